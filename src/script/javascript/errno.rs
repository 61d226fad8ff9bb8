//! The system's errors as Node names them.

use std::io::ErrorKind;

pub struct Errno {
    pub code: &'static str,
    /// As on macOS there, and as on Linux elsewhere.
    pub number: i32,
    pub meaning: &'static str,
}

impl Errno {
    pub fn of(kind: ErrorKind) -> Self {
        let either = |linux, macos| {
            if cfg!(target_os = "macos") {
                macos
            } else {
                linux
            }
        };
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
            ErrorKind::InvalidFilename => ("ENAMETOOLONG", either(36, 63), "name too long"),
            ErrorKind::DirectoryNotEmpty => ("ENOTEMPTY", either(39, 66), "directory not empty"),
            ErrorKind::TimedOut => ("ETIMEDOUT", either(110, 60), "connection timed out"),
            // Stable Rust cannot name this kind.
            other if format!("{other:?}") == "FilesystemLoop" => (
                "ELOOP",
                either(40, 62),
                "too many symbolic links encountered",
            ),
            _ => ("EIO", 5, "i/o error"),
        };
        Self {
            code,
            number,
            meaning,
        }
    }
}
