//! The natives under `Intl`: the order of texts, their graphemes, and dates.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rquickjs::{Ctx, Function, Object, Value};
use serde_json::json;
use unicode_segmentation::UnicodeSegmentation;

use super::date_format;
use crate::script::javascript::collation::key;
use crate::script::javascript::convert::{from_json, to_json, to_text};

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("compare", Function::new(ctx.clone(), compare)?)?;
    let graphemes = |text: Value<'js>| {
        to_text(&text).map(|text| text.graphemes(true).map(str::to_owned).collect::<Vec<_>>())
    };
    native.set("graphemes", Function::new(ctx.clone(), graphemes)?)?;
    let find = |name: String| find_zone(&name)?.iana_name().map(str::to_owned);
    native.set("findZone", Function::new(ctx.clone(), find)?)?;
    native.set("formatDate", Function::new(ctx.clone(), format_date)?)?;
    let zone = || TimeZone::system().iana_name().unwrap_or("UTC").to_owned();
    native.set("zone", Function::new(ctx.clone(), zone)?)
}

fn find_zone(name: &str) -> Option<TimeZone> {
    // UTC needs no database of zones, which a container may lack.
    if ["UTC", "Etc/UTC", "GMT"]
        .iter()
        .any(|utc| utc.eq_ignore_ascii_case(name))
    {
        return Some(TimeZone::UTC);
    }
    TimeZone::get(name).ok()
}

/// Gives the parts, or a text that says what is not supported.
fn format_date<'js>(
    ctx: Ctx<'js>,
    milliseconds: f64,
    options: Value<'js>,
) -> rquickjs::Result<Value<'js>> {
    let options = serde_json::from_value::<date_format::DateOptions>(to_json(&options)?);
    let parts = options
        .map_err(|error| format!("these options for a date ({error})"))
        .and_then(|options| {
            let instant =
                Timestamp::from_millisecond(milliseconds as i64).map_err(|_| "years past 9999")?;
            let zone = find_zone(&options.time_zone).ok_or("this time zone")?;
            date_format::format(&instant.to_zoned_datetime(zone), options)
        });
    from_json(
        &ctx,
        &parts.map_or_else(|unsupported| json!(unsupported), |parts| json!(parts)),
    )
}

fn compare<'js>(a: Value<'js>, b: Value<'js>, options: Object<'js>) -> rquickjs::Result<i32> {
    let numeric = options.get("numeric")?;
    let (a, b) = (key(&to_text(&a)?, numeric), key(&to_text(&b)?, numeric));
    let sensitivity: String = options.get("sensitivity")?;
    let mut order = a.bases.cmp(&b.bases);
    if matches!(sensitivity.as_str(), "accent" | "variant") {
        order = order.then_with(|| a.accents.cmp(&b.accents));
    }
    if matches!(sensitivity.as_str(), "case" | "variant") {
        let by_case = a.capitals.cmp(&b.capitals);
        order = order.then(if options.get("upperFirst")? {
            by_case.reverse()
        } else {
            by_case
        });
    }
    Ok(order as i32)
}
