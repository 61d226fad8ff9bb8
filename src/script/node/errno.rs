//! The system's errors as Node names them.

use std::io::ErrorKind;

use rquickjs::{Ctx, Exception};

use crate::error::Error;
use crate::script::failure::{throw, throw_as};

pub struct Errno {
    pub code: &'static str,
    /// As on Linux.
    number: i32,
    meaning: &'static str,
}

impl Errno {
    pub fn of(kind: ErrorKind) -> Self {
        let (code, number, meaning) = match kind {
            ErrorKind::NotFound => ("ENOENT", 2, "no such file or directory"),
            ErrorKind::PermissionDenied => ("EACCES", 13, "permission denied"),
            ErrorKind::AlreadyExists => ("EEXIST", 17, "file already exists"),
            ErrorKind::NotADirectory => ("ENOTDIR", 20, "not a directory"),
            ErrorKind::IsADirectory => ("EISDIR", 21, "illegal operation on a directory"),
            ErrorKind::InvalidInput => ("EINVAL", 22, "invalid argument"),
            ErrorKind::FileTooLarge => ("EFBIG", 27, "file too large"),
            ErrorKind::StorageFull => ("ENOSPC", 28, "no space left on device"),
            ErrorKind::ReadOnlyFilesystem => ("EROFS", 30, "read-only file system"),
            ErrorKind::InvalidFilename => ("ENAMETOOLONG", 36, "name too long"),
            ErrorKind::DirectoryNotEmpty => ("ENOTEMPTY", 39, "directory not empty"),
            ErrorKind::TimedOut => ("ETIMEDOUT", 110, "connection timed out"),
            // Stable Rust cannot name this kind.
            other if format!("{other:?}") == "FilesystemLoop" => {
                ("ELOOP", 40, "too many symbolic links encountered")
            }
            _ => ("EIO", 5, "i/o error"),
        };
        Self {
            code,
            number,
            meaning,
        }
    }
}

/// Throws `error` as Node's `syscall` on `paths` would have failed.
pub fn throw_system(ctx: &Ctx<'_>, error: Error, syscall: &str, paths: &[&str]) -> rquickjs::Error {
    let Some(kind) = error.io else {
        return throw(ctx, error);
    };
    let errno = Errno::of(kind);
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
            exception.set(key, *path)?;
        }
        Ok(exception.into_value())
    });
    // Where pat has advice, as about trust, its own words say more than Node's.
    let report = if error.hints.is_empty() {
        Error::failed(message)
    } else {
        error
    };
    exception.map_or_else(|error| error, |exception| throw_as(ctx, exception, report))
}
