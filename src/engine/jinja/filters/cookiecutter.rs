//! The filters and functions that cookiecutter bundles.

use super::{Filter, slug};
use crate::engine::jinja::budget;
use crate::engine::jinja::python::json;
use crate::engine::jinja::random::Random;
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Args, Value};
use crate::engine::uuid;
use crate::error::Result;

pub const FILTERS: &[(&str, Filter)] = &[("jsonify", jsonify), ("slugify", slug::slugify)];

fn jsonify(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [indent] = args.bind(["indent"])?;
    let style = json::Style::new(&indent.value.unwrap_or(Value::Int(4)), true)?;
    style.dump(&value).map(Value::from)
}

pub fn random_ascii_string(runtime: &Runtime, args: Args) -> Result<Value> {
    let [length, punctuation] = args.bind(["length", "punctuation"])?;
    let (length, punctuation) = (length.size()?, punctuation.flag()?);
    budget::check_text(length)?;
    let is_allowed =
        |c: &char| c.is_ascii_alphabetic() || (punctuation && c.is_ascii_punctuation());
    let alphabet: Vec<char> = ('!'..='~').filter(is_allowed).collect();
    runtime.random_text(|random| {
        let draw =
            |_| budget::check().map(|()| alphabet[random.below(alphabet.len() as u128) as usize]);
        (0..length).map(draw).collect()
    })
}

pub fn uuid4(runtime: &Runtime, args: Args) -> Result<Value> {
    args.none()?;
    runtime.random_text(|random| {
        let words = [(); 4].map(|()| random.next_word().to_be_bytes());
        Ok(uuid::text(words.as_flattened(), 4))
    })
}
