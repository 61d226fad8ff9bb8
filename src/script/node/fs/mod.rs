//! The system calls under `fs`, made on the plan. They fail where the real ones would, since
//! scripts and packages branch on the error's code.

mod system_error;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::ErrorKind::{
    self, AlreadyExists, DirectoryNotEmpty, InvalidInput, IsADirectory, NotADirectory, NotFound,
};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use rquickjs::{Ctx, Function, IntoJs, Object, Value};

use crate::error::{Error, Result};
use crate::glob::Dialect;
use crate::plan::{self, Content, Exists, FileKind, Stat, View, Write};
use crate::script::javascript::convert::{from_bytes, to_bytes};
use crate::script::javascript::library::{EmbeddedFile, embedded_files};
use crate::script::javascript::state::host;
use crate::script::javascript::{absolute, path_text};
use system_error::throw_system;

pub const FILES: &[EmbeddedFile] = embedded_files![
    "fs.js",
    "fs_async.js",
    "fs_descriptors.js",
    "fs_stats.js",
    "fs_streams.js",
    "fs_sync.js" => natives,
    "fs_trees.js" => tree_natives,
];

/// A larger file is copied when the plan is applied, and never held in memory.
const SMALL_FILE_BYTES: u64 = 1 << 20;

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    macro_rules! export {
        ($($function:ident)*) => {
            $(native.set(stringify!($function), Function::new(ctx.clone(), $function)?)?;)*
        };
    }
    export!(chmod copy exists mkdir read readdir readlink realpath remove rename rmdir stat symlink unlink write);
    Ok(())
}

/// Runs `work` on the absolute forms of `paths`, and throws its failure as Node would.
fn call<const N: usize, T>(
    ctx: &Ctx<'_>,
    syscall: &str,
    paths: [&str; N],
    work: impl FnOnce(&View, [PathBuf; N]) -> Result<T>,
) -> rquickjs::Result<T> {
    let result = if paths.contains(&"") {
        refuse(NotFound)
    } else {
        work(&host(ctx).view, paths.map(|path| absolute(ctx, path)))
    };
    result.map_err(|error| throw_system(ctx, error, syscall, &paths))
}

fn refuse<T>(kind: ErrorKind) -> Result<T> {
    Err(Error::failed(kind.to_string()).with_io(kind))
}

fn is_folder(stat: &Stat) -> bool {
    matches!(stat.kind, FileKind::Folder)
}

/// What `look` finds at `path`, which has to exist.
fn existing(
    view: &View,
    path: &Path,
    look: fn(&View, &Path) -> Result<Option<Stat>>,
) -> Result<Stat> {
    match look(view, path)? {
        Some(stat) => Ok(stat),
        None => require_parent(view, path).and_then(|()| refuse(NotFound)),
    }
}

/// The plan makes missing folders by itself, and Node does not.
fn require_parent(view: &View, path: &Path) -> Result<()> {
    match path.parent() {
        Some(parent) if !is_folder(&existing(view, parent, View::stat)?) => refuse(NotADirectory),
        _ => Ok(()),
    }
}

/// Whether there is a file to replace at `path`. Fails if none can be written there.
fn writable(view: &View, path: &Path, exclusive: bool) -> Result<bool> {
    match view.stat(path)? {
        Some(_) if exclusive => refuse(AlreadyExists),
        Some(stat) if is_folder(&stat) => refuse(IsADirectory),
        Some(_) => Ok(true),
        None => require_parent(view, path).map(|()| false),
    }
}

fn exists(ctx: Ctx<'_>, path: String) -> bool {
    !path.is_empty() && matches!(host(&ctx).view.stat(&absolute(&ctx, path)), Ok(Some(_)))
}

/// The mode, the size, the time of change in milliseconds, and a number that tells files apart.
fn stat(ctx: Ctx<'_>, path: String, syscall: String) -> rquickjs::Result<Vec<f64>> {
    let look = if syscall == "lstat" {
        View::link_stat
    } else {
        View::stat
    };
    call(&ctx, &syscall, [&path], |view, [path]| {
        let stat = existing(view, &path, look)?;
        let mut hasher = DefaultHasher::new();
        plan::normalize(&path).hash(&mut hasher);
        let modified = stat.modified.duration_since(UNIX_EPOCH).unwrap_or_default();
        let mode = type_bits(&stat.kind) | (stat.mode & 0o7777);
        let inode = hasher.finish() >> (u64::BITS - f64::MANTISSA_DIGITS);
        Ok(vec![
            mode.into(),
            stat.len as f64,
            modified.as_secs_f64() * 1000.0,
            inode as f64,
        ])
    })
}

fn type_bits(kind: &FileKind) -> u32 {
    match kind {
        FileKind::File => 0o100_000,
        FileKind::Folder => 0o040_000,
        FileKind::Link => 0o120_000,
    }
}

fn read(ctx: Ctx<'_>, path: String, as_text: bool) -> rquickjs::Result<Value<'_>> {
    let bytes = call(&ctx, "open", [&path], |view, [path]| {
        match view.read(&path) {
            Err(error) if error.io == Some(IsADirectory) => Ok(Err(error)),
            Err(error) if error.io == Some(NotFound) => require_parent(view, &path).and(Err(error)),
            other => other.map(Ok),
        }
    })?;
    // A folder can be opened; it is reading it that fails.
    let bytes = bytes.map_err(|error| throw_system(&ctx, error, "read", &[]))?;
    if as_text {
        return String::from_utf8_lossy(&bytes).into_js(&ctx);
    }
    from_bytes(&ctx, &bytes)
}

/// `flag` is one of Node's, such as `w`, `a` or `wx`. `mode` counts only for a new file.
fn write<'js>(
    ctx: Ctx<'js>,
    path: String,
    data: Value<'js>,
    flag: String,
    mode: Option<u32>,
) -> rquickjs::Result<()> {
    let mut bytes = to_bytes(&data)?;
    call(&ctx, "open", [&path], |view, [path]| {
        let is_there = writable(view, &path, flag.contains('x'))?;
        if flag.contains('r') || (is_there && flag.contains('a')) {
            let mut old = view.read(&path)?;
            if flag.contains('a') {
                old.append(&mut bytes);
            } else {
                old.splice(..bytes.len().min(old.len()), bytes);
            }
            bytes = old;
        }
        let how = Write {
            executable: mode.filter(|_| !is_there).map(|mode| mode & 0o100 != 0),
            // The user's umask decides about group and others, unless the script shuts them out.
            mode: mode.filter(|mode| !is_there && mode & 0o044 != 0o044),
            ..Write::default()
        };
        view.write(&path, Content::Bytes(bytes), how)
    })
}

fn copy(ctx: Ctx<'_>, from: String, to: String, exclusive: bool) -> rquickjs::Result<()> {
    call(&ctx, "copyfile", [&from, &to], |view, [from, to]| {
        let source = existing(view, &from, View::stat)?;
        writable(view, &to, exclusive)?;
        let content = if is_folder(&source) {
            return refuse(IsADirectory);
        } else if source.len > SMALL_FILE_BYTES && !view.is_planned(&from) {
            Content::Copy(from)
        } else {
            Content::Bytes(view.peek(&from)?)
        };
        let how = Write {
            mode: Some(source.mode & 0o777),
            ..Write::default()
        };
        view.write(&to, content, how)
    })
}

/// Gives the first folder that it made.
fn mkdir(ctx: Ctx<'_>, path: String, recursive: bool) -> rquickjs::Result<Option<String>> {
    call(&ctx, "mkdir", [&path], |view, [path]| {
        if view.link_stat(&path)?.is_some() {
            let is_done = recursive && view.stat(&path)?.as_ref().is_some_and(is_folder);
            return if is_done {
                Ok(None)
            } else {
                refuse(AlreadyExists)
            };
        }
        let mut first = path.as_path();
        while let Some(parent) = first.parent().filter(|_| recursive) {
            if view.link_stat(parent)?.is_some() {
                break;
            }
            first = parent;
        }
        require_parent(view, first)?;
        view.mkdir(&path)?;
        Ok(Some(path_text(&plan::normalize(first))))
    })
}

/// The names, and the type of each as in a mode.
fn readdir(
    ctx: Ctx<'_>,
    path: String,
    syscall: String,
) -> rquickjs::Result<rquickjs::convert::List<(Vec<String>, Vec<u32>)>> {
    call(&ctx, &syscall, [&path], |view, [path]| {
        if !is_folder(&existing(view, &path, View::stat)?) {
            return refuse(NotADirectory);
        }
        let entries = view.read_dir(&path)?.into_iter();
        let entries =
            entries.map(|(name, kind)| (name.to_string_lossy().into_owned(), type_bits(&kind)));
        Ok(rquickjs::convert::List(entries.unzip()))
    })
}

fn unlink(ctx: Ctx<'_>, path: String) -> rquickjs::Result<()> {
    call(&ctx, "unlink", [&path], |view, [path]| {
        if is_folder(&existing(view, &path, View::link_stat)?) {
            return refuse(IsADirectory);
        }
        view.remove(&path)
    })
}

fn rmdir(ctx: Ctx<'_>, path: String) -> rquickjs::Result<()> {
    call(&ctx, "rmdir", [&path], |view, [path]| {
        require_empty_folder(view, &path, &existing(view, &path, View::link_stat)?)?;
        view.remove(&path)
    })
}

fn require_empty_folder(view: &View, path: &Path, stat: &Stat) -> Result<()> {
    if !is_folder(stat) {
        return refuse(NotADirectory);
    }
    if view.read_dir(path)?.is_empty() {
        Ok(())
    } else {
        refuse(DirectoryNotEmpty)
    }
}

/// Removes a whole tree.
fn remove(ctx: Ctx<'_>, path: String) -> rquickjs::Result<()> {
    call(&ctx, "rm", [&path], |view, [path]| view.remove(&path))
}

fn rename(ctx: Ctx<'_>, from: String, to: String) -> rquickjs::Result<()> {
    call(&ctx, "rename", [&from, &to], |view, [from, to]| {
        require_parent(view, &from)?;
        require_parent(view, &to)?;
        let source = existing(view, &from, View::link_stat)?;
        let (old, new) = (plan::normalize(&from), plan::normalize(&to));
        match view.link_stat(&to)? {
            _ if old == new => return Ok(()),
            _ if new.starts_with(&old) => return refuse(InvalidInput),
            _ if old.starts_with(&new) => return refuse(DirectoryNotEmpty),
            Some(target) if is_folder(&source) => {
                require_empty_folder(view, &to, &target)?;
                view.remove(&to)?;
            }
            Some(target) if is_folder(&target) => return refuse(IsADirectory),
            _ => {}
        }
        view.rename(&from, &to)
    })
}

fn symlink(ctx: Ctx<'_>, target: String, link: String) -> rquickjs::Result<()> {
    call(&ctx, "symlink", [&target, &link], |view, [_, link]| {
        if view.link_stat(&link)?.is_some() {
            return refuse(AlreadyExists);
        }
        require_parent(view, &link)?;
        view.symlink(&link, target.as_ref(), Exists::Ask)
    })
}

fn readlink(ctx: Ctx<'_>, path: String) -> rquickjs::Result<String> {
    call(&ctx, "readlink", [&path], |view, [path]| {
        if !matches!(existing(view, &path, View::link_stat)?.kind, FileKind::Link) {
            return refuse(InvalidInput);
        }
        Ok(path_text(&view.read_link(&path)?))
    })
}

fn realpath(ctx: Ctx<'_>, path: String) -> rquickjs::Result<String> {
    call(&ctx, "realpath", [&path], |view, [path]| {
        existing(view, &path, View::stat)?;
        Ok(path_text(&view.real_path(&path)?))
    })
}

fn chmod(ctx: Ctx<'_>, path: String, mode: u32) -> rquickjs::Result<()> {
    call(&ctx, "chmod", [&path], |view, [path]| {
        existing(view, &path, View::stat)?;
        view.chmod(&path, mode & 0o7777)
    })
}

/// The natives under `fs_trees.js`.
pub fn tree_natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    let glob = |ctx: Ctx<'js>, root: String, glob: String| {
        let found = call(&ctx, "scandir", [&root], |view, [root]| {
            view.glob(&root, &glob, Dialect::Shell { dot: false })
        })?;
        let found = found.iter().map(|path| path_text(path));
        Ok::<Vec<_>, rquickjs::Error>(found.collect())
    };
    native.set("glob", Function::new(ctx.clone(), glob)?)?;
    let await_value =
        |ctx: Ctx<'js>, value: Value<'js>| crate::script::javascript::await_value(&ctx, value);
    native.set("awaitValue", Function::new(ctx.clone(), await_value)?)
}
