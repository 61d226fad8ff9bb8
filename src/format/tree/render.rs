//! Turns the entries of a listing into planned files, on all cores where the engine allows.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::links::check_link;
use super::listing::{Body, EntryKind, TreeEntry};
use super::output::{collision, put};
use crate::console::Unit;
use crate::error::{Place, Result};
use crate::format::Run;
use crate::plan::{self, Content, Exists, Write};
use crate::resources::parallel;
use crate::text;

/// How many files are rendered before the plan takes them, which bounds the memory in between.
const BATCH: usize = 512;

/// An entry that is to be written.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub entry: &'a TreeEntry,
    /// Whether its content is no template.
    pub is_raw: bool,
}

/// A template engine with the variables of one run, and its format's rules for names.
pub trait Renderer {
    /// Where the item goes. `None` skips it.
    fn path(&self, item: Item) -> Result<Option<PathBuf>>;

    /// The target that a link gets. `None` skips the link.
    fn link_target(&self, _item: Item, target: &Path) -> Result<Option<PathBuf>> {
        Ok(Some(target.to_owned()))
    }

    /// Whether [`Self::text`] gets the item's text. Other files, and binary ones, are copied.
    fn changes_text(&self, item: Item) -> bool {
        !item.is_raw
    }

    /// Whether the item's name says that it is a template, so that copying it would be wrong.
    fn is_named_as_template(&self, _item: Item) -> bool {
        false
    }

    fn text(&self, item: Item, text: &str) -> Result<String>;

    /// What to do if the output at `path` is there already.
    fn exists(&self, _path: &Path) -> Exists {
        Exists::Ask
    }

    /// Whether a file gets exactly its template's mode, rather than the usual one for its kind.
    fn keeps_modes(&self) -> bool {
        false
    }

    /// Whether two templates may render to one path, which the later one then gets.
    fn last_one_wins(&self) -> bool {
        false
    }

    /// Calls `render`, which renders several items at once. False if a template turned out to
    /// affect later ones, so that the items have to be rendered again, in order.
    fn try_in_parallel(&self, render: &mut dyn FnMut()) -> bool {
        render();
        true
    }
}

#[derive(Clone, Copy)]
pub enum Threads<'a> {
    Many(&'a (dyn Renderer + Sync)),
    /// For an engine that is tied to this thread, or whose templates affect later ones.
    One(&'a dyn Renderer),
}

impl<'a> Threads<'a> {
    pub fn renderer(self) -> &'a dyn Renderer {
        match self {
            Self::Many(renderer) => renderer,
            Self::One(renderer) => renderer,
        }
    }
}

enum Output {
    File {
        content: Content,
        executable: bool,
        mode: Option<u32>,
    },
    Folder,
    Link(PathBuf),
}

/// Plans every item, in their order. No link among them may lead out of the folder `root`.
pub fn render(run: &Run, items: &[Item], root: &Path, threads: Threads) -> Result<()> {
    let renderer = threads.renderer();
    let total = Some(items.len() as u64);
    let progress = run.cx.console.progress("Rendering", total, Unit::Files);
    let mut taken: HashMap<PathBuf, &Path> = HashMap::with_capacity(items.len());
    for batch in items.chunks(BATCH) {
        let results = outputs(batch, threads);
        for (Item { entry, .. }, result) in batch.iter().zip(results) {
            let Some((path, output)) = result? else {
                continue;
            };
            if let EntryKind::Link(target) = &entry.kind {
                check_link(&entry.path, target, root)?;
            }
            let mut exists = renderer.exists(&path);
            if !matches!(output, Output::Folder)
                && let Some(other) = taken.insert(plan::normalize(&path), &entry.path)
            {
                if !renderer.last_one_wins() {
                    return Err(collision(&path, other, &entry.path));
                }
                exists = Exists::Overwrite;
            }
            write(run, entry, &path, output, exists)
                .map_err(|error| error.at(Place::file(&entry.path)))?;
        }
        progress.advance(batch.len() as u64);
    }
    Ok(())
}

/// Renders each part of a path. `render` also gets whether the part is the last. `None` if a part
/// renders empty.
pub fn render_path(
    template: impl IntoIterator<Item = impl AsRef<OsStr>>,
    render: impl Fn(&str, bool) -> Result<String>,
) -> Result<Option<PathBuf>> {
    let mut path = OsString::new();
    let mut names = template.into_iter().peekable();
    while let Some(name) = names.next() {
        let name = name.as_ref();
        let is_last = names.peek().is_none();
        match name
            .to_str()
            .map(|name| render(name, is_last))
            .transpose()?
        {
            Some(name) if name.trim().is_empty() => return Ok(None),
            Some(name) => path.push(name),
            None => path.push(name),
        }
        if !is_last {
            path.push(std::path::MAIN_SEPARATOR_STR);
        }
    }
    Ok(Some(path.into()))
}

fn outputs(items: &[Item], threads: Threads) -> Vec<Result<Option<(PathBuf, Output)>>> {
    if let Threads::Many(renderer) = threads {
        let mut results = Vec::new();
        let mut render = || results = parallel::map(items, |item| output(renderer, *item));
        if renderer.try_in_parallel(&mut render) {
            return results;
        }
    }
    Vec::from_iter(items.iter().map(|item| output(threads.renderer(), *item)))
}

fn output(renderer: &dyn Renderer, item: Item) -> Result<Option<(PathBuf, Output)>> {
    let Some(path) = renderer.path(item)? else {
        return Ok(None);
    };
    let output = match &item.entry.kind {
        EntryKind::File => Some(file(renderer, item)?),
        EntryKind::EmptyFolder => Some(Output::Folder),
        EntryKind::Link(target) => renderer.link_target(item, target)?.map(Output::Link),
    };
    Ok(output.map(|output| (path, output)))
}

fn file(renderer: &dyn Renderer, item: Item) -> Result<Output> {
    let entry = item.entry;
    let file = if renderer.changes_text(item) {
        entry.read()?
    } else {
        Cow::Owned(entry.unread()?)
    };
    let content = match &file.body {
        Body::Binary if renderer.is_named_as_template(item) => {
            let hint = "to copy it as it is, drop the template's suffix from its name";
            return Err(text::not_text(&entry.path).hint(hint));
        }
        Body::Binary => Content::Copy(entry.path.clone()),
        Body::Text(text, encoding) => {
            let render = |text: &str| renderer.text(item, text);
            let bytes = encoding.encode_rendered(text, render(text)?, render);
            Content::Bytes(bytes.map_err(|error| error.at(Place::file(&entry.path)))?)
        }
    };
    Ok(Output::File {
        content,
        executable: file.executable,
        mode: match renderer.keeps_modes() {
            true => file.exact_mode,
            false => file.private_mode,
        },
    })
}

fn write(run: &Run, entry: &TreeEntry, path: &Path, output: Output, exists: Exists) -> Result<()> {
    match output {
        Output::Folder => run.view.mkdir(path),
        Output::Link(target) => run.view.symlink(path, &target, exists),
        Output::File {
            content,
            executable,
            mode,
        } => {
            let how = Write {
                exists,
                executable: executable.then_some(true),
                mode,
            };
            put(run, path, &entry.path, content, how)
        }
    }
}
