//! Helpers for numbered files.

use serde_json::Value;

use super::list::whole_number;
use crate::error::{Error, Result};

/// The longest name that a file can have.
const WIDEST: usize = 255;

pub fn add(arguments: &[&Value]) -> Result<Value> {
    let sum = whole_number(arguments[0])?.checked_add(whole_number(arguments[1])?);
    let sum = sum.ok_or_else(|| Error::failed("the sum is too large"))?;
    Ok(sum.into())
}

pub fn pad(arguments: &[&Value]) -> Result<Value> {
    let number = whole_number(arguments[0])?;
    match usize::try_from(whole_number(arguments[1])?) {
        Ok(width @ ..=WIDEST) => Ok(format!("{number:0width$}").into()),
        _ => Err(Error::failed(format!(
            "the width has to be from 0 to {WIDEST}"
        ))),
    }
}
