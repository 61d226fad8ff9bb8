//! A failure in work that is part Rust and part script.

use rquickjs::Ctx;

use crate::error::{Error, Place};
use crate::script::javascript::{caught, throw_catchable};

pub enum Fault {
    Own(Error),
    /// An exception on its way out, and the tag whose helper threw it.
    Script(rquickjs::Error, Option<Box<Place>>),
}

impl Fault {
    /// For a script, which may catch it.
    pub fn thrown(self, ctx: &Ctx) -> rquickjs::Error {
        match self {
            Self::Own(error) => throw_catchable(ctx, error),
            Self::Script(error, _) => error,
        }
    }

    /// For the user. An exception with no line of its own is shown at its tag.
    pub fn into_error(self, ctx: &Ctx) -> Error {
        let (error, tag) = match self {
            Self::Own(error) => return error,
            Self::Script(error, tag) => (caught(ctx, error), tag),
        };
        match tag.filter(|_| error.place.as_ref().is_none_or(|place| place.line == 0)) {
            Some(tag) => error.moved_to(*tag),
            None => error,
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Own(error)
    }
}

impl From<rquickjs::Error> for Fault {
    fn from(error: rquickjs::Error) -> Self {
        Self::Script(error, None)
    }
}
