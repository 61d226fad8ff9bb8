//! Dates and times as `Intl.DateTimeFormat` writes them for en-US.
//!
//! A combination of options whose layout is not known here is refused rather than guessed.

use jiff::ZonedDateTime;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Style {
    Numeric,
    #[serde(rename = "2-digit")]
    TwoDigit,
    Narrow,
    Short,
    Medium,
    Long,
    Full,
    ShortOffset,
    LongOffset,
}

use Style::{Full, Long, LongOffset, Medium, Narrow, Numeric, Short, ShortOffset, TwoDigit};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DateOptions {
    pub time_zone: String,
    date_style: Option<Style>,
    time_style: Option<Style>,
    weekday: Option<Style>,
    era: Option<Style>,
    year: Option<Style>,
    month: Option<Style>,
    day: Option<Style>,
    hour: Option<Style>,
    minute: Option<Style>,
    second: Option<Style>,
    fractional_second_digits: Option<usize>,
    time_zone_name: Option<Style>,
    hour12: Option<bool>,
    hour_cycle: Option<String>,
}

#[derive(Serialize)]
pub struct Part {
    r#type: &'static str,
    value: String,
}

/// What is not supported, to follow "pat does not support".
type Unsupported = String;

/// The zones that en-US has names for: the abbreviation, the hours from UTC, and the long name.
const US_ZONES: [(&str, i32, &str); 13] = [
    ("AST", -4, "Atlantic Standard Time"),
    ("ADT", -3, "Atlantic Daylight Time"),
    ("EST", -5, "Eastern Standard Time"),
    ("EDT", -4, "Eastern Daylight Time"),
    ("CST", -6, "Central Standard Time"),
    ("CDT", -5, "Central Daylight Time"),
    ("MST", -7, "Mountain Standard Time"),
    ("MDT", -6, "Mountain Daylight Time"),
    ("PST", -8, "Pacific Standard Time"),
    ("PDT", -7, "Pacific Daylight Time"),
    ("AKST", -9, "Alaska Standard Time"),
    ("AKDT", -8, "Alaska Daylight Time"),
    ("HST", -10, "Hawaii-Aleutian Standard Time"),
];

pub fn format(time: &ZonedDateTime, mut options: DateOptions) -> Result<Vec<Part>, Unsupported> {
    options.expand_styles();
    let date = date_parts(time, &options)?;
    let mut clock = time_parts(time, &options)?;
    let only_weekday = date.len() == 1 && options.weekday.is_some();
    let separator = match options.month {
        Some(Long) => " at ",
        _ if only_weekday && options.hour.is_some() && options.time_zone_name.is_none() => " ",
        _ => ", ",
    };
    if let Some(style) = options.time_zone_name {
        append(
            &mut clock,
            " ",
            part("timeZoneName", zone_name(time, style)?),
        );
    }
    let mut parts = date;
    append(&mut parts, separator, clock);
    Ok(parts)
}

impl DateOptions {
    /// Replaces `dateStyle` and `timeStyle` with the fields that they stand for.
    fn expand_styles(&mut self) {
        if let Some(style) = self.date_style {
            self.weekday = (style == Full).then_some(Long);
            self.year = Some(if style == Short { TwoDigit } else { Numeric });
            self.day = Some(Numeric);
            self.month = Some(match style {
                Short => Numeric,
                Medium => Short,
                _ => Long,
            });
        }
        if let Some(style) = self.time_style {
            self.hour = Some(Numeric);
            self.minute = Some(TwoDigit);
            self.second = (style != Short).then_some(TwoDigit);
            self.time_zone_name = match style {
                Full => Some(Long),
                Long => Some(Short),
                _ => None,
            };
        }
    }
}

fn part(kind: &'static str, value: impl Into<String>) -> Vec<Part> {
    vec![Part {
        r#type: kind,
        value: value.into(),
    }]
}

/// Adds `more`, with `separator` before it if there is something on both sides.
fn append(parts: &mut Vec<Part>, separator: &str, more: Vec<Part>) {
    if !parts.is_empty() && !more.is_empty() {
        parts.extend(part("literal", separator));
    }
    parts.extend(more);
}

/// One field in `style`, or nothing if it was not asked for. `name` is its long form in words.
fn field(kind: &'static str, style: Option<Style>, number: i32, name: &str) -> Vec<Part> {
    let first_letters = |count| name.chars().take(count).collect::<String>();
    match style {
        None => Vec::new(),
        Some(Numeric) => part(kind, number.to_string()),
        Some(TwoDigit) => part(kind, format!("{:02}", number % 100)),
        Some(Narrow) => part(kind, first_letters(1)),
        Some(Short) => part(kind, first_letters(3)),
        Some(_) => part(kind, name),
    }
}

fn date_parts(time: &ZonedDateTime, options: &DateOptions) -> Result<Vec<Part>, Unsupported> {
    // There is no year 0: the year before 1 AD is 1 BC.
    let (year, eras) = match i32::from(time.year()) {
        year @ 1.. => (year, ["A", "AD", "Anno Domini"]),
        year => (1 - year, ["B", "BC", "Before Christ"]),
    };
    let name = |format| time.strftime(format).to_string();
    let mut weekday = field("weekday", options.weekday, 0, &name("%A"));
    let mut date = field("month", options.month, time.month().into(), &name("%B"));
    let mut day = field("day", options.day, time.day().into(), "");
    let year = field("year", options.year, year, "");
    let (has_month, has_day, has_year) = (!date.is_empty(), !day.is_empty(), !year.is_empty());
    let lacks_month = has_year && has_day && !has_month;
    let lacks_day = !weekday.is_empty() && !has_day && (has_month || has_year);
    let lacks_year = options.era.is_some() && !has_year;
    if lacks_month || lacks_day || lacks_year {
        return Err("this combination of a date's fields".into());
    }
    if !has_month && !has_year {
        append(&mut day, " ", weekday);
        return Ok(day);
    }
    if matches!(options.month, Some(Numeric | TwoDigit)) {
        append(&mut date, "/", day);
        append(&mut date, "/", year);
    } else {
        append(&mut date, " ", day);
        append(&mut date, if has_day { ", " } else { " " }, year);
    }
    if let Some(style) = options.era {
        let era = match style {
            Narrow => eras[0],
            Short => eras[1],
            _ => eras[2],
        };
        append(&mut date, " ", part("era", era));
    }
    append(&mut weekday, ", ", date);
    Ok(weekday)
}

fn time_parts(time: &ZonedDateTime, options: &DateOptions) -> Result<Vec<Part>, Unsupported> {
    let DateOptions {
        hour,
        minute,
        second,
        fractional_second_digits: digits,
        ..
    } = *options;
    let lacks_minute = hour.is_some() && second.is_some() && minute.is_none();
    let lacks_second = digits.is_some() && second.is_none();
    if lacks_minute || lacks_second {
        return Err("this combination of a time's fields".into());
    }
    let hours = i32::from(time.hour());
    let (shown, has_period) = match (options.hour12, options.hour_cycle.as_deref()) {
        (Some(false), _) | (None, Some("h23")) => (hours, false),
        (None, Some("h24")) => ((hours + 23) % 24 + 1, false),
        (None, Some("h11")) => (hours % 12, true),
        _ => ((hours + 11) % 12 + 1, true),
    };
    let has_neighbour = options.weekday.is_some() || options.time_zone_name.is_some();
    if hour.is_some() && minute.is_none() && !has_period && has_neighbour {
        return Err("a 24-hour time without minutes beside a weekday or a zone".into());
    }
    // Only the hour of a 12-hour clock follows its option. Minutes and seconds have two digits
    // unless they stand alone.
    let is_alone = [hour, minute, second].iter().flatten().count() == 1;
    let padding = if is_alone { Numeric } else { TwoDigit };
    let hour_style = hour.map(|style| if has_period { style } else { TwoDigit });
    let mut parts = field("hour", hour_style, shown, "");
    append(
        &mut parts,
        ":",
        field(
            "minute",
            minute.and(Some(padding)),
            time.minute().into(),
            "",
        ),
    );
    append(
        &mut parts,
        ":",
        field(
            "second",
            second.and(Some(padding)),
            time.second().into(),
            "",
        ),
    );
    if let Some(digits) = digits {
        let mut fraction = format!("{:03}", time.millisecond());
        fraction.truncate(digits);
        append(&mut parts, ".", part("fractionalSecond", fraction));
    }
    if hour.is_some() && has_period {
        let period = if hours < 12 { "AM" } else { "PM" };
        append(&mut parts, "\u{202f}", part("dayPeriod", period));
    }
    Ok(parts)
}

fn zone_name(time: &ZonedDateTime, style: Style) -> Result<String, Unsupported> {
    let info = time.time_zone().to_offset_info(time.timestamp());
    let (abbreviation, seconds) = (info.abbreviation(), info.offset().seconds());
    let long_name = match abbreviation {
        "UTC" => Some("Coordinated Universal Time"),
        "GMT" => Some("Greenwich Mean Time"),
        _ => US_ZONES
            .iter()
            .find(|(short, hours, _)| *short == abbreviation && hours * 3600 == seconds)
            .map(|(.., long)| *long),
    };
    let sign = if seconds < 0 { '-' } else { '+' };
    let (hours, minutes) = (seconds.abs() / 3600, seconds.abs() / 60 % 60);
    match (style, long_name) {
        (Short, Some(_)) => Ok(abbreviation.to_owned()),
        (Long, Some(name)) => Ok(name.to_owned()),
        (Short | ShortOffset, _) if minutes == 0 => Ok(format!("GMT{sign}{hours}")),
        (Short | ShortOffset, _) => Ok(format!("GMT{sign}{hours}:{minutes:02}")),
        (LongOffset, _) => Ok(format!("GMT{sign}{hours:02}:{minutes:02}")),
        _ => Err("the long name of this time zone".into()),
    }
}
