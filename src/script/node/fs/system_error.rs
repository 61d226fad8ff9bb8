//! A failed file operation as the exception that Node would throw.

use rquickjs::{Ctx, Exception};

use crate::error::Error;
use crate::os::forward_slashes;
use crate::script::javascript::errno::Errno;
use crate::script::javascript::failure::{throw, throw_as};
use crate::script::javascript::{absolute, path_text};

/// Throws `error` as Node's `syscall` on `paths` would have failed.
pub fn throw_system(ctx: &Ctx<'_>, error: Error, syscall: &str, paths: &[&str]) -> rquickjs::Error {
    let Some(kind) = error.io else {
        return throw(ctx, error);
    };
    let errno = Errno::of(kind);
    // On Windows, Node's errors have the absolute path.
    let named = |path: &&str| match cfg!(windows) && !path.is_empty() {
        true => path_text(&absolute(ctx, path)),
        false => (*path).to_owned(),
    };
    let paths = Vec::from_iter(paths.iter().map(named));
    let quoted: Vec<_> = paths.iter().map(|path| format!(" '{path}'")).collect();
    let message = format!(
        "{}: {}, {syscall}{}",
        errno.code,
        errno.meaning,
        quoted.join(" ->")
    );
    let exception = Exception::from_message(ctx.clone(), &message).and_then(|exception| {
        exception.set("errno", -errno.number)?;
        exception.set("code", errno.code)?;
        exception.set("syscall", syscall)?;
        for (key, path) in ["path", "dest"].into_iter().zip(paths) {
            exception.set(key, path)?;
        }
        Ok(exception.into_value())
    });
    // Where pat has advice, as about trust, its own words say more than Node's.
    let report = if error.hints.is_empty() {
        Error::failed(forward_slashes(&message))
    } else {
        error
    };
    exception.map_or_else(|error| error, |exception| throw_as(ctx, exception, report))
}
