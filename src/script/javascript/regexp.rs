//! JavaScript's regular expressions, for the formats whose patterns are written as such.

use rquickjs::function::{Constructor, This};
use rquickjs::{Ctx, Function, IntoJs, Object, Value};

pub struct RegExp<'js> {
    regexp: Object<'js>,
    exec: Function<'js>,
}

impl<'js> RegExp<'js> {
    /// Without `flags`, a `RegExp` keeps its own.
    pub fn new(source: &Value<'js>, flags: Option<&str>) -> rquickjs::Result<Self> {
        let constructor: Constructor = source.ctx().globals().get("RegExp")?;
        let regexp: Object = constructor.construct((source.clone(), flags))?;
        let exec = regexp.get("exec")?;
        Ok(Self { regexp, exec })
    }

    pub fn of_text(ctx: &Ctx<'js>, source: &str, flags: &str) -> rquickjs::Result<Self> {
        Self::new(&source.into_js(ctx)?, Some(flags))
    }

    pub fn first(&self, text: &str) -> rquickjs::Result<Option<Object<'js>>> {
        self.regexp.set("lastIndex", 0)?;
        self.exec.call((This(self.regexp.clone()), text))
    }

    pub fn is_in(&self, text: &str) -> rquickjs::Result<bool> {
        Ok(self.first(text)?.is_some())
    }
}
