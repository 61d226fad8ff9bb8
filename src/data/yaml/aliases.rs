//! Bounds what aliases add to a document, without writing them out.

use std::path::Path;

use super::tree::{Document, Kind, Node};
use crate::error::{Error, Result};

/// How much aliases may add to the data, counted in bytes of text and [`NODE_BYTES`] for each node.
const ALIAS_BYTES: usize = 256 << 20;
const NODE_BYTES: usize = 64;

impl Document<'_> {
    /// Whoever follows aliases calls this first, as aliases of aliases grow exponentially.
    pub fn check_aliases(&self, file: &Path) -> Result<()> {
        let refuse =
            |alias: Node, problem: String| Err(Error::failed(problem).at(alias.place(file)));
        // The size of all that comes before each node, with the aliases written out.
        let mut before = vec![0];
        let mut added = 0;
        for node in self.root().subtree() {
            let mut size = NODE_BYTES + node.text().len();
            if node.kind() == Kind::Alias {
                let anchor = node.resolved().id();
                let Some(end) = before.get(self.nodes[anchor].subtree_end) else {
                    return refuse(node, "an alias repeats a value that holds it".into());
                };
                size = end - before[anchor];
                added += size;
            }
            if added > ALIAS_BYTES {
                let limit = ALIAS_BYTES >> 20;
                return refuse(
                    node,
                    format!("the aliases repeat more than the limit of {limit} MiB of data"),
                );
            }
            before.push(before[node.id()] + size);
        }
        Ok(())
    }
}
