//! YAML as data that keeps tags, aliases and `<<`.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use crate::data::yaml::{self, Document, Kind, Node, Scalar, Style};
use crate::edit::merge::data::{Anchor, Anchors, Content, Data, has_day, merge_key};
use crate::error::{Error, Place, Result};

/// The one document to merge into. Empty ones, as after a last `---`, do not count.
pub fn document<'a>(text: &'a str, file: &Path) -> Result<Option<Document<'a>>> {
    let documents = yaml::parse(text, file)?.into_iter();
    let (empty, filled): (Vec<_>, Vec<_>) = documents.partition(Document::is_empty);
    if let [_, second, ..] = &filled[..] {
        return Err(
            Error::failed(format!("the file holds {} YAML documents", filled.len()))
                .at(Place::span(file, text, second.root().span()))
                .hint("`merge` cannot tell which one is meant; use `inject` or `edit`"),
        );
    }
    Ok(filled.into_iter().chain(empty).next())
}

pub fn read(text: &str, file: &Path) -> Result<Content> {
    let Some(document) = document(text, file)? else {
        return Ok(Data::Null.into());
    };
    let mut reader = Reader {
        names: anchor_names(document.root()),
        anchors: Anchors::new(),
    };
    Ok(Content {
        root: reader.data(document.root()),
        anchors: reader.anchors,
    })
}

/// A name for each anchor, by its node. A file may use one name for several, so they are numbered.
fn anchor_names(root: Node) -> HashMap<usize, String> {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    let mut names = HashMap::new();
    for node in root.subtree() {
        if let Some(name) = node.anchor() {
            let number = uses.entry(name).or_default();
            *number += 1;
            names.insert(node.id(), format!("{name} {number}"));
        }
    }
    names
}

/// A mapping's entries, each with its name in the data. That is the key's text, but a key that a
/// pattern cannot name gets one that starts with a NUL.
pub fn named_entries<'a>(mapping: Node<'a>) -> impl Iterator<Item = (String, Node<'a>, Node<'a>)> {
    let mut taken = HashSet::new();
    let mut merge_keys = 0..;
    mapping
        .entries()
        .enumerate()
        .map(move |(index, (key, value))| {
            let name = key.resolved();
            let name = if key.is_merge_key() {
                merge_key(merge_keys.next().unwrap_or_default())
            } else if name.kind() == Kind::Scalar && taken.insert(name.text()) {
                name.text().to_owned()
            } else {
                let words: Vec<_> = key.subtree().map(Node::text).collect();
                format!("\0{index} {words:?}")
            };
            (name, key, value)
        })
}

struct Reader {
    names: HashMap<usize, String>,
    anchors: Anchors,
}

impl Reader {
    fn name(&self, node: Node) -> String {
        self.names.get(&node.id()).cloned().unwrap_or_default()
    }

    fn data(&mut self, node: Node) -> Data {
        let mut data = match node.kind() {
            Kind::Alias => return Data::Alias(self.name(node.resolved())),
            Kind::Scalar => scalar(node),
            Kind::Sequence => Data::List(node.children().map(|item| self.data(item)).collect()),
            Kind::Mapping => Data::table(named_entries(node).map(|(name, key, value)| {
                // Reading a key records the anchors in it.
                if key.is_aliased() || key.kind() != Kind::Scalar {
                    self.data(key);
                }
                (name, self.data(value))
            })),
        };
        let is_core = matches!(
            node.standard_tag(),
            Some("map" | "seq" | "str" | "null" | "bool" | "int" | "float")
        );
        if let Some(tag) = node.tag().filter(|tag| !is_core && *tag != "!") {
            data = Data::Tagged(tag.into(), Box::new(data));
        }
        if !node.is_aliased() {
            return data;
        }
        let anchor = Anchor {
            fingerprint: data.fingerprint(&self.anchors),
            data: data.clone(),
        };
        self.anchors.insert(self.name(node), anchor);
        Data::Anchored(Box::new(data))
    }
}

fn scalar(node: Node) -> Data {
    let text = node.text();
    let is_bare = node.style() == Style::Plain && node.tag().is_none();
    match node.scalar() {
        Scalar::Null => Data::Null,
        Scalar::Bool(flag) => Data::Bool(flag),
        // `0644` is octal to some programs and decimal to others, so it equals neither number.
        Scalar::Integer(8..) if text.starts_with('0') && !text.contains(['x', 'o']) => {
            Data::Tagged("!!int".into(), Box::new(Data::Text(text.to_owned())))
        }
        Scalar::Integer(number) => Data::Integer(number),
        Scalar::Float(number) => Data::Float(number),
        Scalar::Text(_) if is_bare && is_date(text) => Data::Date(text.to_owned()),
        Scalar::Text(_) => Data::Text(text.to_owned()),
    }
}

fn is_date(text: &str) -> bool {
    text.as_bytes().get(4) == Some(&b'-') && has_day(text) == Some(true)
}
