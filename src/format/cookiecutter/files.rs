//! Renders the project's folder: names, contents, line endings, and what is only copied.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::binary;
use super::config::Config;
use crate::engine::jinja::{Context, Engine, TemplateText};
use crate::error::{Error, Place, Result};
use crate::format::Run;
use crate::format::tree::{self, EntryKind, Item, Listing, Renderer, Skip, Threads};
use crate::glob::GlobList;
use crate::os::Slashed;
use crate::plan::Exists;

/// How much of a file Python has read when cookiecutter asks it for the line ending.
const FIRST_READ: usize = 8192;

/// The templates of a project, in the order that cookiecutter renders them.
pub struct Templates<'a> {
    pub root: &'a Path,
    pub listing: Listing,
    /// `_copy_without_render`.
    raw: GlobList,
    line_ending: Option<&'static str>,
}

impl<'a> Templates<'a> {
    pub fn list(config: &'a Config, root: &'a Path) -> Result<Self> {
        let raw = GlobList::fnmatch(&config.strings("_copy_without_render")?)?;
        // A link to a file becomes a copy. One to a folder stays empty, unless it is only copied.
        let is_followed = |link: &Path, _: &Path| {
            !link.is_dir() || link.strip_prefix(root).is_ok_and(|it| raw.covers(it))
        };
        let skip = Skip {
            links: Some((&config.source, &is_followed)),
            ..Skip::default()
        };
        let mut listing = Listing::of(root, skip)?;
        for entry in &mut listing.entries {
            if let EntryKind::Link(target) = &entry.kind {
                if is_followed(&entry.path, target) {
                    tree::check_followable(&entry.path, &config.source)?;
                }
                tree::inside_source(&entry.path, &config.source)?;
                entry.kind = EntryKind::EmptyFolder;
            }
        }
        (listing.entries).sort_by(|a, b| a.relative.parent().cmp(&b.relative.parent()));
        Ok(Self {
            root,
            listing,
            raw,
            line_ending: config.line_ending()?,
        })
    }

    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.listing.entries.iter().map(|entry| Item {
            entry,
            is_raw: self.raw.covers(&entry.relative)
                || binary::has_binary_extension(&entry.relative),
        })
    }
}

/// Renders the templates with the answers of one run.
pub struct Project<'a> {
    templates: &'a Templates<'a>,
    engine: &'a Engine,
    context: &'a Context,
    /// Where each folder of templates goes, and whether the names in it are left as they are.
    folders: BTreeMap<&'a Path, Option<(PathBuf, bool)>>,
    /// The files with tags that were copied because they look binary.
    unrendered: Mutex<HashSet<PathBuf>>,
    exists: Exists,
}

impl<'a> Project<'a> {
    pub fn new(
        templates: &'a Templates,
        engine: &'a Engine,
        context: &'a Context,
        folder: &Path,
    ) -> Result<Self> {
        let mut project = Self {
            templates,
            engine,
            context,
            folders: BTreeMap::from([(Path::new(""), Some((folder.to_owned(), false)))]),
            unrendered: Mutex::default(),
            exists: Exists::Ask,
        };
        for entry in &templates.listing.entries {
            let above = entry.relative.ancestors().skip(1);
            let new: Vec<_> = above
                .take_while(|path| !project.folders.contains_key(path))
                .collect();
            for relative in new.into_iter().rev() {
                let output = project.output_path(relative)?;
                project.folders.insert(
                    relative,
                    output.map(|path| (path, templates.raw.covers(relative))),
                );
            }
        }
        Ok(project)
    }

    /// Adds the project to the plan. In a folder that `is_new`, only a hook can have left a file.
    pub fn write(mut self, run: &Run, is_new: bool) -> Result<()> {
        self.exists = if is_new {
            Exists::Overwrite
        } else {
            Exists::Ask
        };
        let items: Vec<Item> = self.templates.items().collect();
        tree::render(run, &items, self.templates.root, Threads::Many(&self))?;
        // A folder stays even if the names of all its files came out empty.
        for (folder, _) in self.folders.values().flatten() {
            run.view.mkdir(folder)?;
        }
        self.warnings()
            .iter()
            .for_each(|warning| run.cx.console.warn(warning));
        Ok(())
    }

    pub fn warnings(&self) -> Vec<Error> {
        let files = self
            .unrendered
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let mut files: Vec<_> = files.iter().collect();
        files.sort();
        let warning = |file| {
            Error::failed(
                "this file has tags but is copied as it is, since cookiecutter takes it for binary",
            )
            .at(Place::file(file))
            .hint("it goes by the first 512 bytes; changing those usually helps")
        };
        files.into_iter().map(warning).collect()
    }

    /// `None` if its name, or that of a folder above it, comes out empty.
    fn output_path(&self, relative: &Path) -> Result<Option<PathBuf>> {
        let parent = relative
            .parent()
            .and_then(|parent| self.folders[parent].as_ref());
        let (Some((folder, keeps_names)), Some(name)) = (parent, relative.file_name()) else {
            return Ok(None);
        };
        let Some(text) = name
            .to_str()
            .filter(|name| !keeps_names && self.engine.has_tags(name))
        else {
            return Ok(Some(folder.join(name)));
        };
        let source = TemplateText {
            name: &format!("name {}", relative.slashed()),
            text,
            file: &self.templates.root.join(relative),
        };
        let name = self.engine.render(source, self.context)?;
        // cookiecutter renders the path as a whole, so a slash at the start of a part only doubles one.
        let name = if relative.parent() == Some(Path::new("")) {
            &name
        } else {
            name.trim_start_matches('/')
        };
        Ok((!matches!(name, "" | ".")).then(|| folder.join(name)))
    }
}

impl Renderer for Project<'_> {
    fn path(&self, item: Item) -> Result<Option<PathBuf>> {
        self.output_path(&item.entry.relative)
    }

    fn text(&self, item: Item, text: &str) -> Result<String> {
        let entry = item.entry;
        if binary::looks_binary(text) {
            if self.engine.has_tags(text) && text.contains("cookiecutter") {
                let mut files = self
                    .unrendered
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner);
                files.insert(entry.path.clone());
            }
            return Ok(text.to_owned());
        }
        let source = TemplateText {
            name: &format!("file {}", entry.relative.slashed()),
            text,
            file: &entry.path,
        };
        let rendered = self.engine.render(source, self.context)?;
        Ok(
            match self
                .templates
                .line_ending
                .unwrap_or_else(|| line_ending(text))
            {
                "\n" => Cow::into_owned(rendered),
                ending => rendered.replace('\n', ending),
            },
        )
    }

    fn exists(&self, _: &Path) -> Exists {
        self.exists
    }

    fn keeps_modes(&self) -> bool {
        true
    }

    fn last_one_wins(&self) -> bool {
        true
    }

    fn try_in_parallel(&self, render: &mut dyn FnMut()) -> bool {
        self.context.read_only(render).is_some()
    }
}

/// Of the kinds that the start of the text has, cookiecutter prefers `\r`, then `\n`, then `\r\n`.
fn line_ending(text: &str) -> &'static str {
    let bytes = text.as_bytes();
    let Some(first) = memchr::memchr2(b'\r', b'\n', bytes) else {
        return if cfg!(windows) { "\r\n" } else { "\n" };
    };
    let start = &bytes[..(first + 1).next_multiple_of(FIRST_READ).min(bytes.len())];
    if memchr::memchr_iter(b'\r', start).any(|at| bytes.get(at + 1) != Some(&b'\n')) {
        "\r"
    } else if memchr::memchr_iter(b'\n', start).any(|at| !bytes[..at].ends_with(b"\r")) {
        "\n"
    } else {
        "\r\n"
    }
}

/// The name of the project's folder.
pub fn project_name(root: &Path, engine: &Engine, context: &Context) -> Result<String> {
    let text = root.file_name().unwrap_or_default().to_string_lossy();
    let source = TemplateText {
        name: "project",
        text: &text,
        file: root,
    };
    match engine.render(source, context)? {
        name if name.is_empty() => Err(Error::failed(format!(
            "the name of the project's folder, `{text}`, is empty"
        ))
        .hint("give an answer for the variable in it")),
        name => Ok(name.into_owned()),
    }
}
