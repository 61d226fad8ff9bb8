//! Ansible's filters for lists and dictionaries.

use crate::engine::jinja::budget;
use crate::engine::jinja::filters::Filter;
use crate::engine::jinja::filters::sequence::group_by;
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Args, Entries, SeqKind, Value};
use crate::error::{Error, Result};

pub const FILTERS: &[(&str, Filter)] = &[
    ("combine", combine),
    ("extract", extract),
    ("subelements", subelements),
    ("ans_groupby", |runtime, value, args| {
        group_by(runtime, &value, args, SeqKind::Tuple)
    }),
    ("flatten", |_, value, args| {
        let [levels] = args.bind(["levels"])?;
        let mut flat = Vec::new();
        flatten(&value.items()?, levels.size_or(usize::MAX)?, 0, &mut flat)?;
        Ok(Value::list(flat))
    }),
];

/// In the version that copier bundles, a null ends its list.
fn flatten(items: &[Value], levels: usize, depth: usize, flat: &mut Vec<Value>) -> Result<()> {
    budget::check_depth(depth)?;
    for item in items {
        match item.usable()? {
            Value::None => break,
            Value::Str(text) if matches!(&**text, "None" | "null") => break,
            Value::Seq(seq) if seq.is_indexed() && depth < levels => {
                flatten(&seq.get(), levels, depth + 1, flat)?
            }
            _ => flat.push(item.clone()),
        }
    }
    Ok(())
}

fn combine(_: &Runtime, value: Value, mut args: Args) -> Result<Value> {
    let (recursive, lists) = (
        args.take("recursive").flag()?,
        args.take("list_merge").string_or("replace")?,
    );
    let terms: Vec<Value> = [value]
        .into_iter()
        .chain(args.positional.drain(..))
        .collect();
    args.none()?;
    let mut dictionaries = Vec::new();
    flatten(&terms, 1, 0, &mut dictionaries)?;
    let last = dictionaries
        .pop()
        .unwrap_or_else(|| Value::dict(Entries::new()));
    let last = last.defined()?.clone();
    dictionaries.iter().rev().try_fold(last, |upper, lower| {
        merge(lower, &upper, recursive, &lists, 0)
    })
}

fn merge(
    lower: &Value,
    upper: &Value,
    recursive: bool,
    lists: &str,
    depth: usize,
) -> Result<Value> {
    budget::check_depth(depth)?;
    let entries = |value: &Value| match value {
        Value::Dict(dict) => Ok((*dict.get()).clone()),
        _ => Err(value.is_not("a dictionary")),
    };
    let mut merged = entries(lower)?;
    if lower == upper {
        return entries(upper).map(Value::dict);
    }
    for (key, new) in entries(upper)? {
        let value = match (merged.get(&key), &new) {
            (Some(old @ Value::Dict(_)), Value::Dict(_)) if recursive => {
                merge(old, &new, true, lists, depth + 1)?
            }
            (Some(Value::Seq(old)), Value::Seq(new))
                if old.kind == SeqKind::List && new.kind == old.kind =>
            {
                merge_lists(&old.get(), &new.get(), lists)?
            }
            _ => new,
        };
        merged.insert(key, value);
    }
    Ok(Value::dict(merged))
}

fn merge_lists(old: &[Value], new: &[Value], how: &str) -> Result<Value> {
    let only_old = old.iter().filter(|item| !new.contains(item));
    Ok(match how {
        "replace" => Value::list(new),
        "keep" => Value::list(old),
        "append" => Value::list(old.iter().chain(new)),
        "prepend" => Value::list(new.iter().chain(old)),
        "append_rp" => Value::list(only_old.chain(new)),
        "prepend_rp" => Value::list(new.iter().chain(only_old)),
        _ => {
            return Err(Error::failed(
                "`list_merge` has to be replace, keep, append, prepend, append_rp or prepend_rp",
            ));
        }
    })
}

fn no_key(key: &Value) -> Error {
    Error::failed(format!("there is no key {key:?}"))
}

fn extract(_: &Runtime, key: Value, args: Args) -> Result<Value> {
    let [container, more_keys] = args.bind(["container", "morekeys"])?;
    let first = container
        .required()?
        .item(&key)
        .ok_or_else(|| no_key(&key))?;
    let keys = match more_keys.given() {
        Some(Value::Seq(keys)) => keys.get().to_vec(),
        single => single.into_iter().collect(),
    };
    let found = keys.iter().try_fold(first, |value, key| {
        value.item(key).ok_or_else(|| no_key(key))
    });
    Ok(found.unwrap_or_else(|error| Value::undefined(false, error)))
}

fn subelements(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [path, skip_missing] = args.bind(["subelements", "skip_missing"])?;
    let elements = match &value {
        Value::Dict(dict) => dict.get().values().cloned().collect(),
        Value::Seq(list) => list.get().to_vec(),
        _ => return Err(value.is_not("a list or a dictionary")),
    };
    let path: Vec<Value> = match path.required()? {
        Value::Str(path) => path.split('.').map(Value::from).collect(),
        keys => keys.items()?.to_vec(),
    };
    let (skip_missing, mut pairs) = (skip_missing.flag()?, Vec::new());
    for element in &elements {
        match path.iter().try_fold(element.clone(), |value, key| {
            value.item(key).ok_or_else(|| no_key(key))
        }) {
            Ok(Value::Seq(list)) => {
                pairs.extend(list.get().iter().map(|item| Value::tuple([element, item])))
            }
            Ok(other) => return Err(other.is_not("a list")),
            Err(_) if skip_missing => {}
            Err(error) => return Err(error),
        }
        budget::check()?;
    }
    Ok(Value::list(pairs))
}
