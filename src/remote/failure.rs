//! Why a transfer failed, and so what is worth trying next.

use std::thread;
use std::time::Duration;

use super::redact::redact;
use crate::error::Error;

const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_millis(1000)];

pub type Attempt<T> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// A busy server or a broken connection: the same again may work.
    Passing(Error),
    /// Another way may work, as git knows more kinds of authentication, proxy and server.
    ThisWay(Error),
    Final(Error),
}

impl Failure {
    pub fn stalled(silence: Duration) -> Self {
        let seconds = silence.as_secs_f32();
        let error = Error::failed(format!(
            "the server was silent for the limit of {seconds} s"
        ));
        Self::Final(error.hint("on a slow link, set PAT_NETWORK_TIMEOUT to more seconds"))
    }

    pub fn cut_off(cause: &(dyn std::error::Error + 'static)) -> Self {
        Self::Passing(describe(cause).context("the connection was cut off"))
    }

    pub fn into_error(self) -> Error {
        let (Self::Passing(error) | Self::ThisWay(error) | Self::Final(error)) = self;
        error
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

impl From<gix::Error> for Failure {
    fn from(error: gix::Error) -> Self {
        Self::ThisWay(describe(error.probable_cause()))
    }
}

/// The root of a library's error: the layers above it say only which call failed.
pub fn describe(mut error: &(dyn std::error::Error + 'static)) -> Error {
    while let Some(source) = error.source() {
        error = source;
    }
    let text = error.to_string();
    Error::failed(redact(text.split(" (os error").next().unwrap_or(&text)))
}

/// Tries again after a passing failure, with growing pauses.
pub fn retrying<T>(mut attempt: impl FnMut() -> Attempt<T>) -> Attempt<T> {
    for pause in PAUSES {
        match attempt() {
            Err(Failure::Passing(_)) => thread::sleep(pause),
            outcome => return outcome,
        }
    }
    attempt().map_err(|failure| match failure {
        Failure::Passing(error) => {
            let tries = PAUSES.len() + 1;
            Failure::Final(error.hint(format!("pat tried {tries} times; try again later")))
        }
        failure => failure,
    })
}
