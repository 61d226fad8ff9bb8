//! Works out where each file and folder of a template goes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::scope::Scope;
use super::templates::Templates;
use crate::engine::jinja::{Context, TemplateText};
use crate::error::{Error, Place, Result};
use crate::format::tree::EntryKind;
use crate::glob::GlobList;
use crate::os::{self, Slashed};
use crate::resources::limits;

/// The outputs that share their variables. Each item of a `yield` has a group of its own.
pub struct Group {
    pub context: Context,
    /// From the path of a template to that of its output.
    pub files: BTreeMap<PathBuf, PathBuf>,
    pub folders: Vec<PathBuf>,
}

/// The groups by the items that were yielded, written out. Paths are relative.
pub type Groups = BTreeMap<String, Group>;

/// A path whose first parts have been rendered.
struct Partial {
    path: PathBuf,
    group: String,
    /// Whether it is the answers file, which goes to its own place from any folder.
    is_complete: bool,
}

pub struct Planner<'a> {
    templates: &'a Templates<'a>,
    scope: &'a Scope<'a>,
    answers_file: &'a Path,
    groups: Groups,
}

impl<'a> Planner<'a> {
    pub fn new(templates: &'a Templates, scope: &'a Scope, answers_file: &'a Path) -> Self {
        let mut planner = Self {
            templates,
            scope,
            answers_file,
            groups: Groups::new(),
        };
        planner.add_group(String::new(), scope.context.clone());
        planner
    }

    fn add_group(&mut self, name: String, context: Context) {
        self.groups.entry(name).or_insert(Group {
            context,
            files: BTreeMap::new(),
            folders: Vec::new(),
        });
    }

    pub fn plan(mut self, excluded: &GlobList) -> Result<Groups> {
        let templates = self.templates;
        // Whether each is a folder. copier makes one even if it gets no files.
        let mut sources = BTreeMap::new();
        for entry in &templates.listing.entries {
            let above = entry.relative.ancestors().skip(1);
            sources.extend(above.filter(|it| *it != Path::new("")).map(|it| (it, true)));
            sources.insert(
                &entry.relative,
                matches!(entry.kind, EntryKind::EmptyFolder),
            );
        }
        let names: HashSet<&Path> = sources.keys().copied().collect();
        let mut sources = Vec::from_iter(sources);
        sources.sort_by_key(|(source, _)| source.iter().count());
        let mut taken = HashMap::new();
        for (source, is_folder) in sources {
            if !templates.suffix.is_empty() && names.contains(&*templates.with_suffix(source)) {
                continue;
            }
            let outputs = self.render_path(source);
            let at_source = |error: Error| error.at(Place::file(templates.root.join(source)));
            for Partial { path, group, .. } in outputs.map_err(at_source)? {
                let path = inside_destination(&path).map_err(at_source)?;
                // copier also looks for a template of the rendered name, from the repository's top.
                let is_displaced = !templates.is_template(source)
                    && (templates.config.folder.join(templates.with_suffix(&path))).exists();
                if is_displaced || excluded.matches(&path) {
                    continue;
                } else if !is_folder && let Some(first) = taken.insert(path.clone(), source) {
                    // A template that holds another one has two of these, from different folders.
                    if path == self.answers_file {
                        continue;
                    }
                    let [first, path] = [first, &path].map(|it| it.slashed());
                    let error = Error::failed(format!("this and `{first}` both render to {path}"));
                    return Err(at_source(error.hint("give each its own path")));
                }
                match self.groups.get_mut(&group) {
                    Some(group) if is_folder => group.folders.push(path),
                    Some(group) => drop(group.files.insert(source.to_owned(), path)),
                    None => {}
                }
            }
        }
        Ok(self.groups)
    }

    /// No path if a part renders empty, and several if one has a `yield`.
    fn render_path(&mut self, source: &Path) -> Result<Vec<Partial>> {
        let mut partials = vec![Partial {
            path: PathBuf::new(),
            group: String::new(),
            is_complete: false,
        }];
        let mut written = PathBuf::new();
        for part in &self.templates.without_suffix(source) {
            written.push(part);
            let mut longer = Vec::new();
            for partial in partials {
                if partial.is_complete {
                    longer.push(partial);
                    continue;
                }
                for (name, group) in self.render_part(part, &written, &partial.group)? {
                    let is_complete = name == self.answers_file;
                    let path = if is_complete {
                        name
                    } else {
                        partial.path.join(name)
                    };
                    longer.push(Partial {
                        path,
                        group,
                        is_complete,
                    });
                }
            }
            partials = longer;
        }
        Ok(partials)
    }

    /// The names that `part`, the end of `written`, renders to, each with its group.
    fn render_part(
        &mut self,
        part: &OsStr,
        written: &Path,
        group: &str,
    ) -> Result<Vec<(PathBuf, String)>> {
        let engine = self.scope.engine;
        let Some(text) = part.to_str().filter(|text| engine.has_tags(text)) else {
            return Ok(vec![(part.into(), group.to_owned())]);
        };
        let source = TemplateText {
            name: &format!("name {} {group}", written.slashed()),
            text,
            file: &self.templates.root.join(written),
        };
        let mut names = Vec::new();
        match engine.render_name(source, &self.groups[group].context)? {
            (name, None) => names.push((PathBuf::from(&*name), group.to_owned())),
            (_, Some(yielded)) => {
                for item in yielded.items {
                    let mut context = self.groups[group].context.clone();
                    context.set(&yielded.name, &item);
                    let name = PathBuf::from(&*engine.render_name(source, &context)?.0);
                    let inner = format!("{group} {}={}", yielded.name, item.repr()?);
                    self.add_group(inner.clone(), context);
                    names.push((name, inner));
                    if self.groups.len() > limits::PLAN_FILES {
                        return Err(Error::failed("`yield` makes too many files"));
                    }
                }
            }
        }
        names.retain(|(name, _)| name != Path::new(""));
        Ok(names)
    }
}

/// `path` without `.` and `..`.
fn inside_destination(path: &Path) -> Result<PathBuf> {
    let inside = os::follow_links(path, |_| None).filter(|_| !path.has_root());
    inside.map(|route| route.end).ok_or_else(|| {
        let message = format!("`{}` leads out of the destination", path.slashed());
        Error::failed(message).hint("check the answers that the path uses")
    })
}
