//! Finds the entries that have to be taken out of a file for it to become other data.

use super::data::Data;

/// An entry of the table or list at `path`.
pub struct Removal {
    pub path: Vec<String>,
    pub index: usize,
    /// `None` for an item of a list.
    pub key: Option<String>,
}

impl Removal {
    /// The first entry of `current` that `wanted` lacks. The only entry of a collection is not
    /// taken out, since the collection is then replaced as a whole.
    pub fn first(current: &Data, wanted: &Data) -> Option<Self> {
        let entry = |index, key: Option<&String>| Self {
            path: Vec::new(),
            index,
            key: key.cloned(),
        };
        match (current.without_anchor(), wanted.without_anchor()) {
            (Data::List(items), Data::List(wanted)) if items.len() > 1 => {
                let index = items.iter().position(|item| !wanted.contains(item))?;
                Some(entry(index, None))
            }
            (Data::Table(table), Data::Table(wanted)) => {
                table.iter().enumerate().find_map(|(index, (key, value))| {
                    let Some(wanted) = wanted.get(key) else {
                        return (table.len() > 1).then(|| entry(index, Some(key)));
                    };
                    let mut inner = Self::first(value, wanted)?;
                    inner.path.insert(0, key.clone());
                    Some(inner)
                })
            }
            _ => None,
        }
    }

    pub fn apply(&self, root: &mut Data) {
        let mut data = root.content_mut();
        for key in &self.path {
            let Data::Table(table) = data else { return };
            data = table[key].content_mut();
        }
        match data {
            Data::Table(table) => drop(table.shift_remove_index(self.index)),
            Data::List(items) => drop(items.remove(self.index)),
            _ => {}
        }
    }
}
