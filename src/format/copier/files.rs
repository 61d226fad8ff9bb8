//! Renders the content of a template's files, and adds them to the plan.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::outputs::{Group, Groups, Planner};
use super::scope::Scope;
use super::templates::Templates;
use super::variables::Variables;
use crate::engine::jinja::TemplateText;
use crate::error::Result;
use crate::format::Run;
use crate::format::tree::{self, Body, EntryKind, Item, Renderer, Threads};
use crate::glob::GlobList;
use crate::os::Slashed;
use crate::plan::Exists;
use crate::text::Encoding;

pub struct Project<'a> {
    templates: &'a Templates<'a>,
    scope: &'a Scope<'a>,
    dest: &'a Path,
    groups: Groups,
    /// `_skip_if_exists`.
    skipped: GlobList,
    excluded: Arc<GlobList>,
    /// An answers file of the same template, which is replaced without a question.
    pub replaced: Option<PathBuf>,
}

impl<'a> Project<'a> {
    /// `operation` is `copy` or `update`.
    pub fn new(
        templates: &'a Templates,
        variables: &'a Variables,
        dest: &'a Path,
        operation: &str,
    ) -> Result<Self> {
        let scope = &variables.scope;
        let with_operation = scope.with("_copier_operation", operation);
        let spec = |key: &str, patterns: Vec<String>| {
            let rendered = patterns.iter().map(|text| with_operation.text(key, text));
            let rendered = rendered.collect::<Result<Vec<_>>>();
            let list = rendered.and_then(|texts| GlobList::pathspec(&texts));
            list.map_err(|error| scope.config.blame(error, key))
        };
        let excluded = spec("_exclude", templates.exclusions()?)?;
        Ok(Self {
            templates,
            scope,
            dest,
            groups: Planner::new(templates, scope, &variables.answers_file).plan(&excluded)?,
            skipped: spec("_skip_if_exists", scope.config.strings("_skip_if_exists")?)?,
            excluded: Arc::new(excluded),
            replaced: None,
        })
    }

    pub fn renderers(&self) -> impl Iterator<Item = GroupRenderer<'_>> {
        self.groups.iter().map(|(name, group)| GroupRenderer {
            project: self,
            name,
            group,
        })
    }

    pub fn write(&self, run: &Run) -> Result<()> {
        let (excluded, dest) = (Arc::clone(&self.excluded), self.dest.to_owned());
        run.receipt
            .excluded
            .borrow_mut()
            .push(Box::new(move |path| {
                path.strip_prefix(&dest)
                    .is_ok_and(|way| excluded.matches(way))
            }));
        run.view.mkdir(self.dest)?;
        for renderer in self.renderers() {
            let source = &self.templates.config.source;
            let render = || tree::render(run, &renderer.items(), source, Threads::Many(&renderer));
            run.for_item(renderer.name.to_owned(), render)?;
        }
        let mut folders = self.groups.values().flat_map(|group| &group.folders);
        folders.try_for_each(|folder| run.view.mkdir(&self.dest.join(folder)))
    }
}

pub struct GroupRenderer<'a> {
    project: &'a Project<'a>,
    name: &'a str,
    group: &'a Group,
}

impl GroupRenderer<'_> {
    pub fn items(&self) -> Vec<Item<'_>> {
        let templates = self.project.templates;
        let entries = templates.listing.entries.iter();
        let entries = entries.filter(|entry| self.group.files.contains_key(&entry.relative));
        Vec::from_iter(entries.map(|entry| Item {
            entry,
            is_raw: !templates.is_template(&entry.relative),
        }))
    }
}

impl Renderer for GroupRenderer<'_> {
    fn path(&self, item: Item) -> Result<Option<PathBuf>> {
        let (templates, entry) = (self.project.templates, item.entry);
        if matches!(entry.kind, EntryKind::Link(_)) && !templates.preserves_links {
            tree::check_followable(&entry.path, &templates.config.source)?;
        }
        let path = self.group.files.get(&entry.relative);
        Ok(path.map(|path| self.project.dest.join(path)))
    }

    fn link_target(&self, item: Item, target: &Path) -> Result<Option<PathBuf>> {
        match target.to_str().filter(|_| !item.is_raw) {
            Some(text) => Ok(Some(self.text(item, text)?.into())),
            None => Ok(Some(target.to_owned())),
        }
    }

    /// Without a suffix, copier renders all that is UTF-8 and copies the rest.
    fn changes_text(&self, item: Item) -> bool {
        let templates = self.project.templates;
        let is_utf8 = || {
            let file = templates.listing.keep(item.entry);
            file.is_ok_and(|it| {
                matches!(
                    it.body,
                    Body::Text(_, Encoding::Utf8 | Encoding::Utf8WithMark)
                )
            })
        };
        !item.is_raw && (!templates.suffix.is_empty() || is_utf8())
    }

    fn is_named_as_template(&self, item: Item) -> bool {
        !item.is_raw && !self.project.templates.suffix.is_empty()
    }

    fn text(&self, item: Item, text: &str) -> Result<String> {
        let source = TemplateText {
            name: &format!("file {} {}", item.entry.relative.slashed(), self.name),
            text,
            file: &item.entry.path,
        };
        let rendered = self
            .project
            .scope
            .engine
            .render(source, &self.group.context);
        rendered.map(Into::into)
    }

    fn exists(&self, path: &Path) -> Exists {
        let project = self.project;
        let relative = path.strip_prefix(project.dest).unwrap_or(path);
        if project.skipped.matches(relative) {
            Exists::Skip
        } else if project.replaced.as_deref() == Some(relative) {
            Exists::Overwrite
        } else {
            Exists::Ask
        }
    }

    fn keeps_modes(&self) -> bool {
        true
    }

    fn try_in_parallel(&self, render: &mut dyn FnMut()) -> bool {
        self.group.context.read_only(render).is_some()
    }
}
