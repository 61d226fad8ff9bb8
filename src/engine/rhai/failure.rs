//! Turns what a script threw into an error with a place.

use std::path::Path;

use rhai::{EvalAltResult, NativeCallContext as Call, ParseErrorType};

use crate::error::{Error, Place};
use crate::resources::limits;

/// An error inside a script. One that is made from a text can be caught there.
pub type Thrown = Box<EvalAltResult>;

pub struct Failure {
    pub error: Error,
    /// Whether it came from a limit or from pat, rather than from the script's own logic.
    pub is_fatal: bool,
}

/// Ends the script with `error`, whatever the script catches.
pub fn fatal(error: Error) -> Thrown {
    EvalAltResult::ErrorSystem(String::new(), Box::new(error)).into()
}

/// Adds the place of the call to an error of a module's function, which Rhai leaves without one.
pub fn at_call<T>(call: &Call, result: Result<T, Thrown>) -> Result<T, Thrown> {
    result.map_err(|mut thrown| {
        thrown.set_position(call.call_position());
        thrown
    })
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self {
            error,
            is_fatal: false,
        }
    }
}

impl Failure {
    pub(super) fn new(thrown: EvalAltResult, text: &str, file: &Path) -> Self {
        let (mut thrown, mut position) = (thrown, rhai::Position::NONE);
        // A position inside an imported function belongs to another file, and one inside `eval` to none.
        let mut is_here = true;
        loop {
            let own = thrown.take_position();
            if is_here && !own.is_none() {
                position = own;
            }
            thrown = match thrown {
                EvalAltResult::ErrorInFunctionCall(name, source, inner, _) => {
                    is_here &= source.is_empty() && name != "eval";
                    *inner
                }
                EvalAltResult::ErrorInModule(_, inner, _) => {
                    is_here = false;
                    *inner
                }
                _ => break,
            };
        }
        let is_fatal = match &thrown {
            EvalAltResult::ErrorParsing(problem, _) => *problem == ParseErrorType::ExprTooDeep,
            other => other.is_system_exception(),
        };
        let error = describe(thrown);
        let place = match position.line() {
            Some(line) => Place::line(file, text, line, position.position().unwrap_or(1)),
            None => Place::file(file),
        };
        Self {
            error: error.at(place),
            is_fatal,
        }
    }
}

fn describe(thrown: EvalAltResult) -> Error {
    match thrown {
        EvalAltResult::ErrorSystem(_, cause) => match cause.downcast::<Error>() {
            Ok(error) => *error,
            Err(cause) => Error::failed(cause.to_string()),
        },
        EvalAltResult::ErrorTerminated(reason, _) => reason
            .try_cast::<Error>()
            .unwrap_or_else(|| Error::failed("the script was stopped")),
        EvalAltResult::ErrorRuntime(value, _) if !value.is_unit() => {
            Error::failed(value.to_string())
        }
        EvalAltResult::ErrorParsing(ParseErrorType::ExprTooDeep, _) => {
            Error::failed("this expression nests deeper than the limit")
        }
        EvalAltResult::ErrorParsing(problem, _) => {
            Error::failed(format!("invalid Rhai: {problem}"))
        }
        EvalAltResult::ErrorStackOverflow(_) => Error::failed(format!(
            "the script's calls are nested deeper than the limit of {}",
            limits::NESTING
        )),
        EvalAltResult::ErrorDataTooLarge(what, _) => {
            let limit = match what.contains("string") {
                true => format!("{} MiB", limits::TEXT_BYTES >> 20),
                false => limits::LIST_ITEMS.to_string(),
            };
            Error::failed(format!(
                "{} is over the limit of {limit}",
                what.to_lowercase()
            ))
        }
        other => Error::failed(other.to_string()),
    }
}
