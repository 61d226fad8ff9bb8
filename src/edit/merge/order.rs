//! Where `sorted` puts a new key or item.

use super::data::{Data, Segment, Table};
use super::items::is_option;
use super::rules::{FileRules, Identity};

/// How many entries tell whether a table is in order, or a list is a command line.
const SAMPLE: usize = 20;

#[derive(PartialEq, PartialOrd)]
enum Rank {
    Number(f64),
    Text(String),
    /// What has no order, and a `!glob`, which works only below those that it is an exception to.
    Last,
}

/// The index for a new key in the table at `path`.
pub fn key_index(path: &[Segment], table: &Table, key: &str, value: &Data) -> usize {
    // A new `dependencies` does not belong above a package's `name`.
    let ranks = table.keys().take(SAMPLE).map(|key| key_rank(key));
    if path.is_empty() && value.is_collection() && !ranks.is_sorted() {
        return table.len();
    }
    let rank = key_rank(key);
    table.partition_point(|other, _| key_rank(other) <= rank)
}

fn key_rank(key: &str) -> Rank {
    let number = key.parse::<u32>().map(|number| Rank::Number(number.into()));
    number.unwrap_or_else(|_| Rank::Text(key.to_lowercase()))
}

/// The index for a new item in the list at `path`.
pub fn item_index(how: FileRules, path: &[Segment], items: &[Data], item: &Data) -> usize {
    let rank = |item: &Data| match how.identity(path, item) {
        Some(Identity::Defines(definition)) => Rank::Text(definition.name.to_lowercase()),
        Some(Identity::Key(value)) => value_rank(value),
        None => value_rank(item.resolved(how.anchors)),
    };
    let own = rank(item);
    // In a command line, any two words may be an option and its value.
    match own == Rank::Last || is_option(item) || items.iter().take(SAMPLE).any(is_option) {
        true => items.len(),
        false => items.partition_point(|other| rank(other) <= own),
    }
}

fn value_rank(value: &Data) -> Rank {
    match value {
        Data::Integer(number) => Rank::Number(*number as f64),
        Data::Float(number) => Rank::Number(*number),
        Data::Text(text) | Data::Date(text) if !text.starts_with('!') => {
            Rank::Text(text.to_lowercase())
        }
        _ => Rank::Last,
    }
}
