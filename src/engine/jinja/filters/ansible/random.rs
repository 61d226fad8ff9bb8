//! Ansible's random filters. With a `seed`, they give what Python gives.

use crate::engine::jinja::budget;
use crate::engine::jinja::filters::Filter;
use crate::engine::jinja::random::{MersenneTwister, Random};
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Args, Value};
use crate::error::{Error, Result};

pub const FILTERS: &[(&str, Filter)] = &[
    ("ans_random", random),
    ("shuffle", shuffle),
    ("random_mac", random_mac),
];

fn draw<T>(
    runtime: &Runtime,
    seed: Option<Value>,
    draw: impl FnOnce(&mut dyn Random) -> T,
) -> Result<T> {
    Ok(match seed {
        Some(seed) => draw(&mut MersenneTwister::new(&seed)?),
        None => draw(&mut *runtime.random()),
    })
}

fn random(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [start, step, seed] = args.bind(["start", "step", "seed"])?;
    let empty = || Error::failed("there is nothing to choose from");
    let Some(end) = value.as_int() else {
        let items = value.items()?;
        return draw(runtime, seed.given(), |random| random.choose(&items))?.ok_or_else(empty);
    };
    let start = start.optional_int()?.unwrap_or(0);
    let step = step.optional_int()?.filter(|step| *step != 0).unwrap_or(1);
    if end == start || (end > start) != (step > 0) {
        return Err(empty());
    }
    let count = end.abs_diff(start).div_ceil(step.unsigned_abs());
    let index = draw(runtime, seed.given(), |random| random.below(count))?;
    Ok(Value::Int(
        start.wrapping_add(step.wrapping_mul(index as i128)),
    ))
}

fn shuffle(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [seed] = args.bind(["seed"])?;
    let Ok(items) = value.items() else {
        return Ok(value);
    };
    let mut items = items.to_vec();
    let seed = seed.given().filter(|seed| seed.is_true().unwrap_or(false));
    draw(runtime, seed, |random| {
        (1..items.len()).rev().try_for_each(|last| {
            items.swap(last, random.below(last as u128 + 1) as usize);
            budget::check()
        })
    })??;
    Ok(Value::list(items))
}

fn random_mac(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [seed] = args.bind(["seed"])?;
    let mut address = value.expect_str()?.to_lowercase();
    let is_byte = |part: &str| {
        part.get(..2)
            .is_some_and(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()))
    };
    let given = address.split(':').count();
    if given > 5 || !address.split(':').all(is_byte) {
        return Err(Error::failed(format!(
            "{value:?} is not the start of a MAC address"
        )));
    }
    let (lowest, end) = (1 << 36, 1 << 40);
    let digits = format!(
        "{:x}",
        lowest + draw(runtime, seed.given(), |random| random.below(end - lowest))?
    );
    for index in 0..6 - given {
        address.extend([":", &digits[2 * index..][..2]]);
    }
    Ok(address.into())
}
