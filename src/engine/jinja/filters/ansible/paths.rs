//! Ansible's filters for paths. Those that look at the machine do so through the [`Host`].

use std::cell::Cell;
use std::path::{Path, PathBuf};

use crate::engine::jinja::budget;
use crate::engine::jinja::filters::Filter;
use crate::engine::jinja::python::Regex;
use crate::engine::jinja::runtime::{Host, Runtime};
use crate::engine::jinja::value::{Args, Text, Value};
use crate::error::{Error, Result};
use crate::glob::{Dialect, Search};
use crate::os::{self, Slashed};

pub const FILTERS: &[(&str, Filter)] = &[
    ("basename", |_, value, _| {
        Ok(split(&path(&value)?, &['/']).1.into())
    }),
    ("dirname", |_, value, _| {
        Ok(split(&path(&value)?, &['/']).0.into())
    }),
    ("splitext", |_, value, _| {
        Ok(Value::tuple(split_extension(&path(&value)?)))
    }),
    ("win_splitdrive", |_, value, _| {
        Ok(Value::tuple(split_drive(&path(&value)?)))
    }),
    ("win_basename", |_, value, _| {
        Ok(split(split_drive(&path(&value)?)[1], &WINDOWS).1.into())
    }),
    ("win_dirname", |_, value, _| {
        let path = path(&value)?;
        let [drive, rest] = split_drive(&path);
        Ok([drive, split(rest, &WINDOWS).0].concat().into())
    }),
    ("expanduser", expand_user),
    ("expandvars", expand_variables),
    ("realpath", |runtime, value, _| {
        Ok(text_of(&real_path(runtime.host, &path(&value)?)?))
    }),
    ("relpath", relative_path),
    ("fileglob", file_glob),
];

const WINDOWS: [char; 2] = ['/', '\\'];

fn path(value: &Value) -> Result<Text> {
    match value {
        Value::Object(_) => value.text(),
        _ => value.expect_str().cloned(),
    }
}

fn text_of(path: &Path) -> Value {
    (&*path.to_string_lossy()).into()
}

fn split<'a>(path: &'a str, separators: &[char]) -> (&'a str, &'a str) {
    let (folder, name) = path.split_at(path.rfind(separators).map_or(0, |at| at + 1));
    match folder.trim_end_matches(separators) {
        "" => (folder, name),
        trimmed => (trimmed, name),
    }
}

fn split_extension(path: &str) -> [&str; 2] {
    let name = split(path, &['/']).1.trim_start_matches('.');
    let length = name.rfind('.').map_or(0, |at| name.len() - at);
    path.split_at(path.len() - length).into()
}

fn split_drive(path: &str) -> [&str; 2] {
    let length = match path.as_bytes() {
        [b'/' | b'\\', b'/' | b'\\', ..] => path
            .match_indices(WINDOWS)
            .nth(3)
            .map_or(path.len(), |(at, _)| at),
        _ if path.chars().nth(1) == Some(':') => path.ceil_char_boundary(1) + 1,
        _ => 0,
    };
    path.split_at(length).into()
}

fn expand_user(runtime: &Runtime, value: Value, _: Args) -> Result<Value> {
    let path = path(&value)?;
    let rest = path
        .strip_prefix('~')
        .filter(|rest| rest.is_empty() || rest.starts_with('/'));
    let home = runtime
        .host
        .variable(if cfg!(windows) { "USERPROFILE" } else { "HOME" });
    Ok(match rest.zip(home) {
        Some((rest, home)) => [home.trim_end_matches('/'), rest].concat().into(),
        None => path.into(),
    })
}

fn expand_variables(runtime: &Runtime, value: Value, _: Args) -> Result<Value> {
    let (path, mut out) = (path(&value)?, String::new());
    for piece in
        Regex::new(r"\$(?:\{([^}]*)\}|([A-Za-z0-9_]+))|\$|[^$]+", false, false)?.matches(&path)
    {
        let piece = piece?;
        let name = piece.group("1")?.or(piece.group("2")?);
        out.push_str(
            name.and_then(|name| runtime.host.variable(name))
                .as_deref()
                .unwrap_or(piece.whole()),
        );
        budget::check_text(out.len())?;
    }
    Ok(out.into())
}

fn real_path(host: &Host, path: &str) -> Result<PathBuf> {
    let real = os::resolve(&host.current_folder.join(path));
    if let Some(real) = real.filter(|real| host.may_read(real)) {
        return Ok(real);
    }
    Err(Error::failed(format!(
        "`{path}` is outside the template and the workspace"
    ))
    .hint("only a trusted template may look there; pass `--trust` if you trust this one"))
}

fn relative_path(runtime: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [start] = args.bind(["start"])?;
    let start = path(&start.given().unwrap_or_else(|| ".".into()))?;
    let [target, start] = [path(&value)?, start].map(|it| runtime.host.current_folder.join(&*it));
    Ok(text_of(&os::relative(&target, &start)))
}

fn file_glob(runtime: &Runtime, value: Value, _: Args) -> Result<Value> {
    let search = Search::new(Path::new(""), &path(&value)?, Dialect::PythonGlob)?;
    let seen = Cell::new(0);
    let files = search.files(|path| {
        seen.set(seen.get() + path.as_os_str().len().max(256));
        budget::check_room(seen.get())?;
        budget::check()?;
        real_path(runtime.host, &path.slashed())
    })?;
    Ok(Value::list(files.iter().map(|file| text_of(file))))
}
