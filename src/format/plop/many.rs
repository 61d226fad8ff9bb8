//! The action `addMany`: a file for each template that a glob matches.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rquickjs::{Coerced, Object, Value};

use super::add;
use super::task::{Result, Task};
use crate::console::Unit;
use crate::error::Error;
use crate::glob::{Dialect, Search};
use crate::plan::{self, FileKind, View};
use crate::script::paths::Style;
use crate::script::{glob_with_slashes, resolve_from, to_text};

/// The action's `globOptions`.
struct GlobOptions {
    cwd: PathBuf,
    dialect: Dialect,
    /// Whether a folder stands for all that is in it.
    expands_folders: bool,
    /// How many folders deep a search goes.
    depth: usize,
    ignore: Vec<String>,
}

pub fn run(task: &Task) -> Result<()> {
    let destination = task.required("destination")?;
    let base = task
        .text("base")?
        .map(|base| render_path(task, &base))
        .transpose()?
        .filter(|base| !base.is_empty());
    let home = task.generator.path("getPlopfilePath")?;
    let root = plan::normalize(&resolve_from(&home, base.as_deref().unwrap_or_default()));
    let globs = texts(task.options.get("templateFiles")?)?;
    let globs = globs
        .iter()
        .map(|glob| render_path(task, glob))
        .collect::<Result<Vec<_>>>()?;
    let options = options(task, home)?;
    let mut files = matching_files(&task.run.view, &globs, &options)?;
    files.retain(|file| {
        file.as_os_str()
            .as_encoded_bytes()
            .starts_with(root.as_os_str().as_encoded_bytes())
    });
    if files.is_empty() {
        let warning = Error::failed(format!("no template matches `{}`", globs.join("`, `")));
        let lacks_braces = matches!(options.dialect, Dialect::Plop { braces: false, .. });
        task.warn(match lacks_braces && globs.iter().any(|glob| glob.contains(',')) {
            true => warning.hint("braces count only with `globOptions: { braceExpansion: true }`"),
            false => warning.hint("the glob starts at the plopfile's folder, and its matches have to lie in `base`"),
        });
    }
    let stripped = stripped_extensions(task)?;
    let progress = task
        .run
        .cx
        .console
        .progress("Rendering", Some(files.len() as u64), Unit::Files);
    for file in &files {
        let inner = plan::relative(file, &root);
        let inner = inner.to_string_lossy();
        let inner = match &base {
            Some(base) => inner.replacen(base, "", 1),
            None => inner
                .split_once(Style::NATIVE.separators())
                .map_or("", |(_, rest)| rest)
                .to_owned(),
        };
        let inner = inner.replace('\\', "/");
        let path = plan::normalize(&Path::new(&destination).join(inner.trim_start_matches('/')));
        add::file(
            task,
            &task.target(&strip(&path, stripped.as_deref()).to_string_lossy())?,
            Some(file),
        )?;
        progress.advance(1);
    }
    Ok(())
}

/// The regular files that `globs` match, sorted. One that starts with `!` takes files away.
fn matching_files(
    view: &View,
    globs: &[String],
    options: &GlobOptions,
) -> Result<BTreeSet<PathBuf>> {
    let (mut wanted, mut unwanted) = (Vec::new(), Vec::new());
    for glob in globs.iter().filter(|glob| !glob.is_empty()) {
        match glob.strip_prefix('!').filter(|rest| !rest.starts_with('(')) {
            Some(glob) => unwanted.push(search(glob, options)?),
            None => wanted.push(search(glob, options)?),
        }
    }
    for glob in &options.ignore {
        unwanted.push(search(glob, options)?);
    }
    let is_wanted = |path: &Path| !unwanted.iter().any(|search| search.matches(path));
    let mut files = BTreeSet::new();
    for search in wanted.iter().filter(|search| is_wanted(&search.root)) {
        let mut found = Vec::from_iter(search.matches(&search.root).then(|| search.root.clone()));
        if view
            .stat(&search.root)?
            .is_some_and(|it| it.kind == FileKind::Folder)
        {
            found.extend(search.run(|folder| {
                let goes_deeper =
                    folder.iter().skip(search.root.iter().count()).count() < options.depth;
                let children = view
                    .read_dir(folder)?
                    .into_iter()
                    .filter_map(|(name, kind)| {
                        let path = folder.join(&name);
                        let is_folder = kind == FileKind::Folder
                            || (kind == FileKind::Link && view.leads_onward(&path));
                        is_wanted(&path).then_some((name, is_folder && goes_deeper))
                    });
                Ok(children.collect())
            })?);
        }
        for path in found {
            files.extend(
                view.link_stat(&path)?
                    .filter(|it| it.kind == FileKind::File)
                    .map(|_| path),
            );
        }
    }
    Ok(files)
}

fn search(glob: &str, options: &GlobOptions) -> Result<Search> {
    // The project's own path may hold signs that mean something in a glob.
    let mut folders = options.cwd.ancestors();
    let known = folders.find_map(|it| Some((it, Path::new(glob).strip_prefix(it).ok()?.to_str()?)));
    let (start, glob) = known.unwrap_or((&options.cwd, glob));
    let glob = glob_with_slashes(glob);
    let (drive, glob) = glob.split_at(Style::NATIVE.root(&glob).len());
    let glob = glob.trim_end_matches('/');
    let is_open = options.expands_folders && !glob.ends_with('*');
    let glob = format!("./{glob}{}", if is_open { "/**" } else { "" });
    let mut search = Search::new(&resolve_from(start, drive), &glob, options.dialect)?;
    search.root = plan::normalize(&search.root);
    Ok(search)
}

/// On Windows `path.join('a', '{{b}}')` has a backslash that Handlebars would take for an escape.
fn render_path(task: &Task, path: &str) -> Result<String> {
    match Style::NATIVE {
        Style::Posix => task.render(path),
        Style::Win32 => task.render(&path.replace(r"\{{", "/{{")),
    }
}

/// A text, a list of them, or a function that gives either.
fn texts(mut value: Value) -> rquickjs::Result<Vec<String>> {
    if let Some(function) = value.as_function() {
        value = function.call(())?;
    }
    match value.as_array() {
        Some(items) => items.iter().map(|item| to_text(&item?)).collect(),
        None => value
            .is_string()
            .then(|| to_text(&value))
            .into_iter()
            .collect(),
    }
}

fn options(task: &Task, home: PathBuf) -> rquickjs::Result<GlobOptions> {
    let given: Option<Object> = task.options.get("globOptions")?;
    let given = given.map_or_else(|| Object::new(task.ctx().clone()), Ok)?;
    let flag = |key, default| {
        given
            .get::<_, Option<Coerced<bool>>>(key)
            .map(|flag| flag.map_or(default, |flag| flag.0))
    };
    let cwd: Option<String> = given.get("cwd")?;
    Ok(GlobOptions {
        cwd: cwd.map_or(home, |cwd| {
            plan::normalize(&resolve_from(&task.run.cx.cwd, cwd))
        }),
        dialect: Dialect::Plop {
            dot: flag("dot", false)?,
            braces: flag("braceExpansion", false)?,
            ignores_case: !flag("caseSensitiveMatch", true)?,
        },
        expands_folders: flag("expandDirectories", true)?,
        depth: (given.get::<_, Option<f64>>("deep")?).map_or(usize::MAX, |depth| depth as usize),
        ignore: texts(given.get("ignore")?)?,
    })
}

/// `None` stands for any extension, which is what plop makes of all that is no list.
fn stripped_extensions(task: &Task) -> rquickjs::Result<Option<Vec<String>>> {
    if !task.options.contains_key("stripExtensions")? {
        return Ok(Some(vec!["hbs".into()]));
    }
    let value: Value = task.options.get("stripExtensions")?;
    value.is_array().then(|| texts(value)).transpose()
}

/// A file's only extension stays, unless its name starts with a dot.
fn strip(path: &Path, extensions: Option<&[String]>) -> PathBuf {
    let is_listed = |extension: &std::ffi::OsStr| {
        extensions.is_none_or(|all| all.iter().any(|it| extension == it.as_str()))
    };
    let has_more = path
        .file_stem()
        .is_some_and(|stem| stem.as_encoded_bytes().contains(&b'.'));
    match path.extension().is_some_and(is_listed) && has_more {
        true => path.with_extension(""),
        false => path.to_owned(),
    }
}
