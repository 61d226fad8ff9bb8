//! The methods of lists, tuples and dictionaries.

use crate::engine::jinja::value::{Args, Dict, Entries, Seq, SeqKind, Value, sort_by_key};
use crate::error::{Error, Result};

type Method<T> = fn(&T, Args) -> Result<Value>;

pub fn seq_method(seq: &Seq, name: &str) -> Option<Method<Seq>> {
    Some(match name {
        "count" if seq.is_indexed() => |seq, args| {
            let wanted = args.one("value")?;
            Ok(seq
                .get()
                .iter()
                .filter(|item| **item == wanted)
                .count()
                .into())
        },
        "index" if seq.is_indexed() => |seq, args| {
            let [wanted, start] = args.bind(["value", "start"])?;
            let start = clamp(start.optional_int()?.unwrap_or(0), seq);
            position(seq, &wanted.required()?, start).map(Value::from)
        },
        _ if seq.kind != SeqKind::List => return None,
        "append" => |list, args| {
            let item = args.one("object")?;
            list.change(|items| items.push(item)).map(nothing)
        },
        "extend" => |list, args| {
            let more = args.one("iterable")?.items()?;
            list.change(|items| items.extend_from_slice(&more))
                .map(nothing)
        },
        "insert" => |list, args| {
            let [index, item] = args.bind(["index", "object"])?;
            let (index, item) = (
                clamp(index.required()?.expect_int()?, list),
                item.required()?,
            );
            list.change(|items| items.insert(index, item)).map(nothing)
        },
        "remove" => |list, args| {
            let index = position(list, &args.one("value")?, 0)?;
            list.change(|items| items.remove(index)).map(nothing)
        },
        "pop" => |list, args| {
            let [index] = args.bind(["index"])?;
            let (index, length) = (
                index.optional_int()?.unwrap_or(-1),
                list.get().len() as i128,
            );
            if !(-length..length).contains(&index) {
                return Err(Error::failed(format!(
                    "the list has no item {index} to pop"
                )));
            }
            list.change(|items| items.remove(index.rem_euclid(length) as usize))
        },
        "clear" => |list, args| {
            args.none()
                .and_then(|()| list.change(Vec::clear))
                .map(nothing)
        },
        "copy" => |list, args| args.none().map(|()| Value::list(list.get().iter())),
        "reverse" => |list, args| {
            args.none()?;
            list.change(|items| items.reverse()).map(nothing)
        },
        "sort" => |list, mut args| {
            let reverse = args.take("reverse").flag()?;
            args.none()?;
            let pairs = list.get().iter().map(|item| (item.clone(), ())).collect();
            let sorted = sort_by_key(pairs, reverse)?
                .into_iter()
                .map(|(item, ())| item);
            list.change(|items| *items = sorted.collect()).map(nothing)
        },
        _ => return None,
    })
}

pub fn dict_method(name: &str) -> Option<Method<Dict>> {
    Some(match name {
        "keys" => |dict, args| {
            args.none()
                .map(|()| Value::seq(SeqKind::Keys, dict.get().keys()))
        },
        "values" => |dict, args| {
            args.none()
                .map(|()| Value::seq(SeqKind::Values, dict.get().values()))
        },
        "items" => |dict, args| {
            args.none()?;
            Ok(Value::seq(SeqKind::Items, dict.pairs()))
        },
        "get" => |dict, args| {
            let [key, default] = args.bind(["key", "default"])?;
            let found = dict.get().get(key.required()?.as_key()?).cloned();
            Ok(found.or(default.value).into())
        },
        "copy" => |dict, args| {
            args.none()?;
            Ok(Value::Dict(Dict::new(
                (*dict.get()).clone(),
                dict.is_ordered_dict,
            )))
        },
        "update" => |dict, args| {
            let more = entries_of(args)?;
            dict.change(|entries| entries.extend(more)).map(nothing)
        },
        "__setitem__" => |dict, args| {
            let [key, value] = args.bind(["key", "value"])?;
            let (key, value) = (key.required()?.as_key()?.clone(), value.required()?);
            dict.change(|entries| entries.insert(key, value))
                .map(nothing)
        },
        "setdefault" => |dict, args| {
            let [key, default] = args.bind(["key", "default"])?;
            let key = key.required()?.as_key()?.clone();
            dict.change(|entries| entries.entry(key).or_insert(default.value.into()).clone())
        },
        "pop" => |dict, args| {
            let [key, default] = args.bind(["key", "default"])?;
            let key = key.required()?.as_key()?.clone();
            let found = dict.change(|entries| entries.shift_remove(&key))?;
            let missing = || Error::failed(format!("the dictionary has no key {key:?}"));
            found.or(default.value).ok_or_else(missing)
        },
        "popitem" => |dict, args| {
            args.none()?;
            let last = dict.change(Entries::pop)?;
            let (key, value) = last.ok_or_else(|| Error::failed("the dictionary is empty"))?;
            Ok(Value::tuple([key, value]))
        },
        "clear" => |dict, args| {
            args.none()
                .and_then(|()| dict.change(Entries::clear))
                .map(nothing)
        },
        "fromkeys" => |_, args| {
            let [keys, value] = args.bind(["iterable", "value"])?;
            let (keys, value) = (keys.required()?.items()?, Value::from(value.value));
            let keys: Result<Vec<_>> = keys.iter().map(Value::as_key).collect();
            Ok(Value::dict(
                keys?.into_iter().map(|key| (key, value.clone())),
            ))
        },
        _ => return None,
    })
}

/// What the arguments of `dict(...)` or `update(...)` hold.
pub fn entries_of(mut args: Args) -> Result<Entries> {
    let named = std::mem::take(&mut args.named);
    let [source] = args.bind(["mapping"])?;
    let mut entries = Entries::new();
    match source.value {
        None => {}
        Some(Value::Dict(dict)) => entries.clone_from(&dict.get()),
        Some(pairs) => {
            for pair in pairs.defined()?.items()?.iter() {
                let pair = pair.unpack(2)?;
                entries.insert(pair[0].as_key()?.clone(), pair[1].clone());
            }
        }
    }
    entries.extend(named.into_iter().map(|(name, value)| (name.into(), value)));
    Ok(entries)
}

fn nothing<T>(_: T) -> Value {
    Value::None
}

fn clamp(index: i128, seq: &Seq) -> usize {
    let length = seq.get().len() as i128;
    (index + if index < 0 { length } else { 0 }).clamp(0, length) as usize
}

fn position(seq: &Seq, wanted: &Value, start: usize) -> Result<usize> {
    match seq.get()[start..].iter().position(|item| item == wanted) {
        Some(index) => Ok(start + index),
        None => Err(Error::failed(format!("{wanted:?} is not in the list"))),
    }
}
