//! A pattern's manifest with all that its templates need: delimiters, partials and helpers.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::manifest::{self, Manifest, Text};
use crate::answers::Asker;
use crate::context::Context;
use crate::engine::handlebars::{CustomHelpers, Delimiters, Engine, SourceText};
use crate::error::{Error, Result};
use crate::format::tree::{self, Listing, Skip};
use crate::format::{Pattern, SUPPORT_FOLDER};
use crate::os::{self, Slashed};
use crate::plan::{self, FileKind, View};
use crate::resources::{limits, parallel};
use crate::script::HelperFiles;
use crate::script::Host;
use crate::text::{self, Encoding};

pub const HELPERS_FILE: &str = "helpers.js";

pub struct Templates<'a> {
    pub pattern: &'a Pattern,
    pub manifest: Arc<Manifest>,
    pub engine: Engine,
    view: View,
    /// The files that make a subfolder a pattern of its own.
    markers: Vec<&'static str>,
    helpers: Option<HelperFiles>,
    listings: RefCell<HashMap<PathBuf, Rc<Listing>>>,
}

impl<'a> Templates<'a> {
    pub fn load(
        pattern: &'a Pattern,
        cx: &Context,
        view: &View,
        asker: Option<Rc<Asker>>,
    ) -> Result<Self> {
        let manifest = pattern.source.manifests.load(&pattern.path)?;
        Self::new(pattern, manifest, cx, view, asker)
    }

    /// Without an asker, `helpers.js` gets only the time that listing allows.
    pub fn new(
        pattern: &'a Pattern,
        manifest: Arc<Manifest>,
        cx: &Context,
        view: &View,
        asker: Option<Rc<Asker>>,
    ) -> Result<Self> {
        let delimiters = manifest
            .delimiters
            .clone()
            .map(|[open, close]| Delimiters { open, close });
        let mut templates = Self {
            pattern,
            manifest,
            engine: Engine::new(delimiters.unwrap_or_default()),
            view: view.clone(),
            markers: cx.format_files.nested_markers().collect(),
            helpers: None,
            listings: RefCell::default(),
        };
        let mut scripts = Vec::new();
        for folder in templates
            .support_folders()
            .iter()
            .rev()
            .filter(|folder| folder.is_dir())
        {
            templates.add_partials(&folder.join("partials"), "")?;
            scripts.extend(Some(folder.join(HELPERS_FILE)).filter(|file| file.is_file()));
        }
        if !scripts.is_empty() {
            scripts.reverse();
            let host = Host {
                view: view.clone(),
                asker,
                ..Host::listing(cx, view.access().clone())
            };
            templates.helpers = Some(HelperFiles::load(host, &scripts)?);
        }
        Ok(templates)
    }

    /// Where `_pattern` folders may be, nearest first: in the pattern, and above it in its source.
    pub fn support_folders(&self) -> Vec<PathBuf> {
        let Pattern { path, source, .. } = self.pattern;
        let levels = path
            .ancestors()
            .take_while(|folder| folder.starts_with(&source.path));
        levels.map(|folder| folder.join(SUPPORT_FOLDER)).collect()
    }

    fn add_partials(&mut self, folder: &Path, prefix: &str) -> Result<()> {
        if !folder.is_dir() || prefix.matches('/').count() > limits::NESTING {
            return Ok(());
        }
        for (name, kind) in self.view.read_dir(folder)? {
            let (file, name) = (
                folder.join(&name),
                format!("{prefix}{}", name.to_string_lossy()),
            );
            if kind == FileKind::Folder {
                self.add_partials(&file, &format!("{name}/"))?;
            } else if let Some(name) = name.strip_suffix(".hbs") {
                let (text, encoding) = self.read(&file)?;
                let text = text::understood(text, encoding, &file)?;
                self.engine.add_partial(name, text, file);
            }
        }
        Ok(())
    }

    pub fn custom(&self) -> Option<&dyn CustomHelpers> {
        self.helpers
            .as_ref()
            .map(|helpers| helpers as &dyn CustomHelpers)
    }

    /// Does `work` for each item: on all cores, unless JavaScript helpers tie it to this thread.
    pub(super) fn each<'t, T: Sync, R: Send>(
        &self,
        items: &'t [T],
        work: impl Fn(&'t T, Option<&dyn CustomHelpers>) -> R + Sync,
    ) -> Vec<R> {
        match self.custom() {
            Some(custom) => items.iter().map(|item| work(item, Some(custom))).collect(),
            None => parallel::map(items, |item| work(item, None)),
        }
    }

    /// Does `work` on a string of the manifest. An error gets its place in the file.
    pub fn with_text<T>(
        &self,
        text: &Text,
        work: impl FnOnce(SourceText) -> Result<T>,
    ) -> Result<T> {
        let file = &self.manifest.file;
        work(SourceText {
            text: &text.value,
            file,
        })
        .map_err(|error| match &error.place {
            Some(place) if place.file == *file => {
                let place = self.manifest.place_within(text, place);
                error.moved_to(place)
            }
            _ => error.at(self.manifest.place(&text.span)),
        })
    }

    /// The file or folder that a step names: in the pattern, else in a `_pattern` folder.
    pub fn locate(&self, name: &str) -> Result<PathBuf> {
        let inside = name
            .strip_prefix(SUPPORT_FOLDER)
            .and_then(|rest| rest.strip_prefix('/'));
        let shared = self
            .support_folders()
            .into_iter()
            .map(|folder| folder.join(inside.unwrap_or(name)));
        for path in [self.pattern.path.join(name)].into_iter().chain(shared) {
            let path = plan::normalize(&path);
            if path == self.pattern.path {
                return Ok(path);
            }
            if path.exists() {
                let root = &self.pattern.source.access.source_root;
                if !self.view.access().trusted && !os::is_inside(&path, root) {
                    return Err(Error::failed(format!(
                        "`{name}` lies outside the pattern's source"
                    )));
                }
                return Ok(path);
            }
        }
        let siblings = self.view.read_dir(&self.pattern.path).unwrap_or_default();
        Err(Error::failed(format!("the pattern has no `{name}`"))
            .guess(
                name,
                siblings.iter().map(|(name, _)| name.to_string_lossy()),
            )
            .hint(format!(
                "the path starts at {}",
                self.pattern.path.slashed()
            )))
    }

    /// Reads a template that may be a link to anywhere.
    pub fn read(&self, file: &Path) -> Result<(String, Encoding)> {
        // The plan refuses this if the pattern is not trusted to look there.
        self.view.stat(file)?;
        text::read_with_encoding(file)
    }

    /// What a `render` step finds at `root`.
    pub(super) fn listing(&self, root: PathBuf) -> Result<Rc<Listing>> {
        if let Some(listing) = self.listings.borrow().get(&root) {
            return Ok(listing.clone());
        }
        let listing = Rc::new(self.list(&root, &HashSet::new())?);
        self.listings.borrow_mut().insert(root, listing.clone());
        Ok(listing)
    }

    /// In place of the links in `followed`, and of those that leave the pattern for a file or
    /// folder that its source shares, this lists their targets.
    pub(super) fn list(&self, root: &Path, followed: &HashSet<PathBuf>) -> Result<Listing> {
        let Pattern { path, source, .. } = self.pattern;
        let is_followed = |link: &Path, target: &Path| {
            followed.contains(link)
                || (target.is_relative() && tree::check_link(link, target, path).is_err())
        };
        let skip = Skip {
            names: &[manifest::FILE_NAME, SUPPORT_FOLDER],
            folders_with: &self.markers,
            litter_in: Some(&source.path),
            links: Some((&source.access.source_root, &is_followed)),
        };
        Listing::of(root, skip)
    }
}
