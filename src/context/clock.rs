//! The time of a run.

use std::sync::{Arc, OnceLock};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::error::{Error, Result};
use crate::os::environment;

/// One instant, so that all the files of a run carry the same time. The default clock reads
/// `SOURCE_DATE_EPOCH`, else the system's time, when it or a clone is first asked.
#[derive(Clone, Default)]
pub struct Clock(Arc<OnceLock<Result<ZonedDateTime>>>);

impl Clock {
    pub fn at(time: ZonedDateTime) -> Self {
        Self(Arc::new(OnceLock::from(Ok(time))))
    }

    pub fn now(&self) -> Result<&ZonedDateTime> {
        self.0.get_or_init(read).as_ref().map_err(Error::clone)
    }
}

fn read() -> Result<ZonedDateTime> {
    let Some(fixed) = environment::non_empty("SOURCE_DATE_EPOCH") else {
        return Ok(ZonedDateTime::now());
    };
    let seconds = fixed.to_str().and_then(|text| text.trim().parse().ok());
    match seconds.map(Timestamp::from_second) {
        Some(Ok(moment)) => Ok(moment.to_zoned_datetime(TimeZone::UTC)),
        _ => Err(Error::failed("SOURCE_DATE_EPOCH is not a time")
            .hint("set it to whole seconds since 1970, or unset it")),
    }
}
