//! The functions `now` and `make_secret`, which older copier templates call.

use jiff::tz::Offset;

use crate::engine::jinja::python::DateTime;
use crate::engine::jinja::random::Random;
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Args, Value};
use crate::error::Result;

/// The time in UTC.
pub fn now(runtime: &Runtime, args: Args) -> Result<Value> {
    args.none()?;
    let time = Offset::UTC.to_datetime(runtime.host.clock.now()?.timestamp());
    Ok(Value::object(DateTime {
        time,
        is_date: false,
    }))
}

/// 128 hexadecimal digits.
pub fn make_secret(runtime: &Runtime, args: Args) -> Result<Value> {
    args.none()?;
    runtime.random_text(|random| {
        Ok((0..16)
            .map(|_| format!("{:08x}", random.next_word()))
            .collect())
    })
}
