//! A file's permissions, as a manifest gives them.

use schemars::JsonSchema;
use serde::de::Error;
use serde::{Deserialize, Deserializer};

/// The permission bits, written in octal as for `chmod`.
#[derive(Clone, Copy, JsonSchema)]
#[schemars(with = "serde_json::Value", inline, description = "")]
#[schemars(extend("type" = ["string", "integer"], "pattern" = "^0?[4-7][0-7]{2}$"))]
pub struct Mode(pub u32);

impl<'de> Deserialize<'de> for Mode {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer).unwrap_or_default();
        let digits = text.strip_prefix('0').filter(|_| text.len() == 4);
        let digits = digits.unwrap_or(&text);
        let is_shaped = digits.len() == 3 && digits.bytes().all(|byte| byte.is_ascii_digit());
        match u32::from_str_radix(digits, 8).ok().filter(|_| is_shaped) {
            Some(bits) if bits & 0o400 != 0 => Ok(Self(bits)),
            // pat could not read such a file to compare it or to undo the run.
            Some(_) => Err(D::Error::custom(
                "`mode` has to let the owner read the file, so it starts with 4, 5, 6 or 7",
            )),
            None => Err(D::Error::custom(
                r#"`mode` has to be three digits from 0 to 7, such as "600" or "755""#,
            )),
        }
    }
}
