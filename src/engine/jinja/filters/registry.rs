//! Finds filters and tests by name, and has the filters that call others by name.

use super::sequence::{Getter, generator};
use super::{Filter, ansible, cookiecutter, html, number, predicates, sequence, text};
use crate::engine::jinja::budget;
use crate::engine::jinja::options::{EnvironmentOptions, Extension};
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Args, Text, Value};
use crate::error::{Error, Result};

const SELECTING: &[(&str, Filter)] = &[
    ("map", map),
    ("select", |runtime, value, args| {
        select(runtime, &value, args, false, true)
    }),
    ("reject", |runtime, value, args| {
        select(runtime, &value, args, false, false)
    }),
    ("selectattr", |runtime, value, args| {
        select(runtime, &value, args, true, true)
    }),
    ("rejectattr", |runtime, value, args| {
        select(runtime, &value, args, true, false)
    }),
];

fn filters(options: &EnvironmentOptions) -> impl Iterator<Item = &'static (&'static str, Filter)> {
    let own = [
        text::FILTERS,
        sequence::FILTERS,
        SELECTING,
        number::FILTERS,
        html::FILTERS,
    ];
    let cookiecutter = options
        .has(Extension::Cookiecutter)
        .then_some(cookiecutter::FILTERS);
    let ansible = options.has(Extension::Ansible).then_some(ansible::FILTERS);
    own.into_iter()
        .chain(cookiecutter)
        .chain(ansible.into_iter().flatten())
        .flatten()
}

pub fn apply(runtime: &Runtime, name: &str, value: Value, args: Args) -> Result<Value> {
    match filters(runtime.options).find(|(known, _)| *known == name) {
        Some((_, filter)) => filter(runtime, value, args),
        None => {
            let names = filters(runtime.options).map(|(name, _)| name);
            Err(Error::failed(format!("unknown filter `{name}`")).guess(name, names))
        }
    }
}

pub fn test(runtime: &Runtime, name: &str, value: &Value, args: Args) -> Result<bool> {
    let names = || {
        predicates::TESTS
            .iter()
            .map(|(name, _)| *name)
            .chain(["filter", "test"])
    };
    match predicates::TESTS.iter().find(|(known, _)| *known == name) {
        Some((_, predicate)) => predicate.holds(value, args),
        None if name == "filter" => {
            Ok(filters(runtime.options).any(|(known, _)| value.as_str() == Some(known)))
        }
        None if name == "test" => Ok(names().any(|known| value.as_str() == Some(known))),
        None => Err(Error::failed(format!("unknown test `{name}`")).guess(name, names())),
    }
}

/// Removes the first argument, which names a filter or a test.
fn take_name(args: &mut Args) -> Result<Option<Text>> {
    let first = (!args.positional.is_empty()).then(|| args.positional.remove(0));
    first.map(|name| name.expect_str().cloned()).transpose()
}

/// The items, where any false value counts as having none.
fn items_of(value: &Value) -> Result<Vec<Value>> {
    Ok(if value.is_true()? {
        value.items()?.to_vec()
    } else {
        Vec::new()
    })
}

fn map(runtime: &Runtime, value: Value, mut args: Args) -> Result<Value> {
    let items = items_of(&value)?.into_iter();
    budget::check_depth(args.positional.len())?;
    if let Some(name) = take_name(&mut args)? {
        return generator(
            items.map(|item| {
                budget::check().and_then(|()| apply(runtime, &name, item, args.clone()))
            }),
        );
    }
    let [attribute, default] = args.bind(["attribute", "default"])?;
    let getter = Getter::new(runtime, Some(attribute.required()?)).or(default.given());
    generator(items.map(|item| getter.get(&item)))
}

fn select(
    runtime: &Runtime,
    value: &Value,
    mut args: Args,
    by_attribute: bool,
    wanted: bool,
) -> Result<Value> {
    if by_attribute && args.positional.is_empty() {
        return Err(Error::failed("the name of an attribute is missing"));
    }
    let getter = Getter::new(runtime, by_attribute.then(|| args.positional.remove(0)));
    let name = take_name(&mut args)?;
    let mut selected = Vec::new();
    for item in items_of(value)? {
        let subject = getter.get(&item)?;
        let passes = match &name {
            Some(name) => test(runtime, name, &subject, args.clone())?,
            None => subject.is_true()?,
        };
        if passes == wanted {
            selected.push(Ok(item));
        }
    }
    generator(selected)
}
