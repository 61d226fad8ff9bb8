//! Jinja's filters for lists and dictionaries.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::Filter;
use crate::engine::jinja::budget;
use crate::engine::jinja::python::{self, subscript};
use crate::engine::jinja::random::Random;
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Args, SeqKind, Text, Value, sort_by_key};
use crate::error::{Error, Result};

pub const FILTERS: &[(&str, Filter)] = &[
    ("length", length),
    ("count", length),
    ("join", join),
    ("list", |_, value, args| {
        args.none()
            .and_then(|()| Ok(Value::list(value.items()?.iter())))
    }),
    ("first", first),
    ("last", |runtime, value, args| {
        args.none()
            .and_then(|()| Ok(or_missing(runtime, value.items()?.last().cloned())))
    }),
    ("random", random),
    ("reverse", reverse),
    ("sort", sort),
    ("unique", unique),
    ("min", |runtime, value, args| {
        extreme(runtime, &value, args, Ordering::Less)
    }),
    ("max", |runtime, value, args| {
        extreme(runtime, &value, args, Ordering::Greater)
    }),
    ("sum", sum),
    ("batch", batch),
    ("slice", slice),
    ("groupby", |runtime, value, args| {
        group_by(runtime, &value, args, SeqKind::Group)
    }),
    ("items", items),
    ("dictsort", dict_sort),
];

/// Follows the `attribute` argument of a filter, such as `author.name`, from an item.
pub struct Getter<'a> {
    runtime: &'a Runtime<'a>,
    path: Vec<Value>,
    default: Option<Value>,
    ignores_case: bool,
}

impl<'a> Getter<'a> {
    pub fn new(runtime: &'a Runtime, attribute: Option<Value>) -> Self {
        let step = |name: &str| {
            name.parse::<usize>()
                .map_or_else(|_| name.into(), Value::from)
        };
        let path = match attribute {
            Some(Value::Str(path)) => path.split('.').map(step).collect(),
            other => other.into_iter().collect(),
        };
        Self {
            runtime,
            path,
            default: None,
            ignores_case: false,
        }
    }

    pub fn or(self, default: Option<Value>) -> Self {
        Self { default, ..self }
    }

    fn case_sensitive(self, is_sensitive: bool) -> Self {
        let ignores_case = !is_sensitive;
        Self {
            ignores_case,
            ..self
        }
    }

    pub fn get(&self, item: &Value) -> Result<Value> {
        budget::check()?;
        let mut value = item.clone();
        for step in &self.path {
            value = match (subscript(self.runtime, &value, step)?, &self.default) {
                (Value::Undefined(_), Some(default)) => default.clone(),
                (found, _) => found,
            };
        }
        Ok(match value.as_str() {
            Some(text) if self.ignores_case => text.to_lowercase().into(),
            _ => value,
        })
    }

    /// Each item after its key.
    fn keyed(&self, items: &Value) -> Result<Vec<(Value, Value)>> {
        items
            .items()?
            .iter()
            .map(|item| Ok((self.get(item)?, item.clone())))
            .collect()
    }
}

pub fn generator(items: impl IntoIterator<Item = Result<Value>>) -> Result<Value> {
    let items: Result<Vec<_>> = items.into_iter().collect();
    Ok(Value::seq(SeqKind::Generator, items?))
}

pub fn or_missing(runtime: &Runtime, item: Option<Value>) -> Value {
    item.unwrap_or_else(|| runtime.undefined(Error::failed("the list is empty")))
}

fn length(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    value.length().map(Value::from)
}

fn join(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [separator, attribute] = args.bind(["d", "attribute"])?;
    let separator = separator.value.unwrap_or_else(|| "".into());
    let parts = Getter::new(runtime, attribute.given()).keyed(&value)?;
    let parts = || parts.iter().map(|(part, _)| part);
    let is_markup = |part: &Value| matches!(part, Value::Str(text) if text.is_markup);
    let escapes = runtime.autoescape.get() && parts().chain([&separator]).any(is_markup);
    let text = if escapes { Value::escaped } else { Value::text };
    let joined = python::join(parts().map(text), &text(&separator)?)?;
    Ok(Text::new(&joined).with_markup(escapes).into())
}

fn first(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    let first = match &value {
        Value::Seq(seq) if seq.kind == SeqKind::Generator => {
            seq.change(|items| (!items.is_empty()).then(|| items.remove(0)))?
        }
        _ => value.items()?.first().cloned(),
    };
    Ok(or_missing(runtime, first))
}

fn random(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    Ok(or_missing(
        runtime,
        runtime.random().choose(&value.items()?),
    ))
}

fn reverse(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    let kind = match &value {
        Value::Str(_) => return value.slice([None, None, Some(-1)]),
        Value::Seq(seq) if seq.kind == SeqKind::Generator => SeqKind::List,
        _ => SeqKind::Generator,
    };
    Ok(Value::seq(kind, value.items()?.iter().rev()))
}

fn sort(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [reverse, case_sensitive, attribute] =
        args.bind(["reverse", "case_sensitive", "attribute"])?;
    let case_sensitive = case_sensitive.flag()?;
    let attributes: Vec<Option<Value>> = match attribute.given() {
        Some(Value::Str(names)) => names.split(',').map(|name| Some(name.into())).collect(),
        other => vec![other],
    };
    let getter = |attribute| Getter::new(runtime, attribute).case_sensitive(case_sensitive);
    let getters: Vec<Getter> = attributes.into_iter().map(getter).collect();
    let mut pairs = Vec::new();
    for item in value.items()?.iter() {
        let key: Result<Vec<_>> = getters.iter().map(|getter| getter.get(item)).collect();
        pairs.push((Value::list(key?), item.clone()));
    }
    Ok(Value::list(
        sort_by_key(pairs, reverse.flag()?)?
            .into_iter()
            .map(|(_, item)| item),
    ))
}

fn keyed_by_arguments(runtime: &Runtime, value: &Value, args: Args) -> Result<Vec<(Value, Value)>> {
    let [case_sensitive, attribute] = args.bind(["case_sensitive", "attribute"])?;
    Getter::new(runtime, attribute.given())
        .case_sensitive(case_sensitive.flag()?)
        .keyed(value)
}

fn unique(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let (mut seen, mut kept) = (HashSet::new(), Vec::new());
    for (key, item) in keyed_by_arguments(runtime, &value, args)? {
        if seen.insert(key.as_key()?.clone()) {
            kept.push(Ok(item));
        }
    }
    generator(kept)
}

fn extreme(runtime: &Runtime, value: &Value, args: Args, better: Ordering) -> Result<Value> {
    let mut best: Option<(Value, Value)> = None;
    for (key, item) in keyed_by_arguments(runtime, value, args)? {
        match &best {
            Some((best, _)) if key.compare(best)? != Some(better) => {}
            _ => best = Some((key, item)),
        }
    }
    Ok(or_missing(runtime, best.map(|(_, item)| item)))
}

fn sum(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [attribute, start] = args.bind(["attribute", "start"])?;
    let (getter, start) = (
        Getter::new(runtime, attribute.given()),
        start.value.unwrap_or(Value::Int(0)),
    );
    value
        .items()?
        .iter()
        .try_fold(start, |sum, item| sum.plus(&getter.get(item)?))
}

fn batch(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [size, fill] = args.bind(["linecount", "fill_with"])?;
    let (size, fill) = (size.size()?, fill.given());
    if size == 0 {
        return Err(Error::failed("a batch needs at least one item"));
    }
    generator(value.items()?.chunks(size).map(|batch| {
        let filling = fill.iter().cycle().take(size - batch.len());
        Value::checked_list(batch.iter().chain(filling))
    }))
}

fn slice(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [count, fill] = args.bind(["slices", "fill_with"])?;
    let (count, fill, items) = (count.size()?, fill.given(), value.items()?);
    let size = items
        .len()
        .checked_div(count)
        .ok_or_else(|| Error::failed("division by zero"))?;
    let longer = items.len() % count;
    let start = |index: usize| index * size + index.min(longer);
    generator((0..count).map(|index| {
        budget::check()?;
        let filling = fill.iter().filter(|_| index >= longer);
        Ok(Value::list(
            items[start(index)..start(index + 1)].iter().chain(filling),
        ))
    }))
}

pub fn group_by(runtime: &Runtime, value: &Value, args: Args, kind: SeqKind) -> Result<Value> {
    let [attribute, default, case_sensitive] =
        args.bind(["attribute", "default", "case_sensitive"])?;
    let getter = Getter::new(runtime, Some(attribute.required()?)).or(default.given());
    let getter = getter.case_sensitive(case_sensitive.flag()?);
    let sorted = sort_by_key(getter.keyed(value)?, false)?;
    let getter = getter.case_sensitive(true);
    let groups = sorted.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let items = Value::list(group.iter().map(|(_, item)| item));
        Ok(Value::seq(kind, [getter.get(&group[0].1)?, items]))
    });
    groups.collect::<Result<Vec<_>>>().map(Value::list)
}

fn pairs(value: &Value) -> Result<Vec<Value>> {
    match value {
        Value::Dict(dict) => Ok(dict
            .get()
            .iter()
            .map(|(key, value)| Value::tuple([key, value]))
            .collect()),
        _ => Err(value.is_not("a dictionary")),
    }
}

fn items(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    let pairs = if value.is_undefined() {
        Vec::new()
    } else {
        pairs(&value)?
    };
    Ok(Value::seq(SeqKind::Generator, pairs))
}

fn dict_sort(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [case_sensitive, by, reverse] = args.bind(["case_sensitive", "by", "reverse"])?;
    let position = match &*by.string_or("key")? {
        "key" => 0,
        "value" => 1,
        _ => return Err(Error::failed("`by` has to be `key` or `value`")),
    };
    let getter =
        Getter::new(runtime, Some(Value::Int(position))).case_sensitive(case_sensitive.flag()?);
    let sorted = sort_by_key(getter.keyed(&Value::list(pairs(&value)?))?, reverse.flag()?)?;
    Ok(Value::list(sorted.into_iter().map(|(_, pair)| pair)))
}
