//! Renders the names and the contents of a template's files.
//!
//! A variable that does not exist becomes an empty text, for the later files too, and that makes
//! `{% if it %}` true there. So all files are first rendered apart, on all cores, and then those
//! that read such a variable are rendered again, in order.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::config::Config;
use super::files::{Data, File, Files, Node};
use super::hooks::Hooks;
use super::ignore::Rendered;
use crate::answers::Answers;
use crate::console::Unit;
use crate::engine::liquid::{self, Host, Outcome, Template};
use crate::error::{Error, Place, Result};
use crate::format::Run;
use crate::os::Slashed;
use crate::resources::parallel;

/// The most bytes in a file's name.
const LONGEST_NAME: usize = 255;
/// The most variables that one text may use without their existing.
const MOST_UNDEFINED: usize = 1000;

/// One file or folder after rendering.
#[derive(Default)]
struct Output {
    /// `None` if its name is empty.
    path: Option<PathBuf>,
    /// `None` if the content stays as it is.
    data: Option<Data>,
    read: BTreeSet<String>,
    /// The variables that it made empty texts.
    defined: Vec<String>,
    warnings: Vec<Error>,
    needs_script: bool,
}

pub fn render(run: &Run, config: &Config, rendered: &Rendered, hooks: &Hooks) -> Result<()> {
    let is_hook = |path: &Path| {
        let mut hooks = config.hooks.all();
        hooks.any(|hook| path == Path::new(hook.get_ref().as_str()))
    };
    let root = hooks.files().borrow().root.clone();
    let mut items = Vec::from_iter(hooks.files().borrow().nodes.clone());
    items.retain(|(path, _)| !is_hook(path));
    let total = Some(items.len() as u64);
    let progress = run.cx.console.progress("Rendering", total, Unit::Files);
    let (first_variables, clock) = (hooks.variables().borrow().clone(), run.clock);
    let first_outputs = parallel::map(&items, |(path, node)| {
        let host = Host {
            clock: clock.clone(),
            script: None,
        };
        let variables = RefCell::new(first_variables.clone());
        progress.advance(1);
        Renderer::new(&variables, &host).item(&root, path, node, rendered.contains(path))
    });

    let host = Host {
        clock: clock.clone(),
        script: Some(hooks.filter()),
    };
    let mut defined = BTreeSet::new();
    let mut has_run_scripts = false;
    let mut moved = Vec::new();
    for ((path, node), first) in items.iter().zip(first_outputs) {
        if hooks.is_filter(path) {
            continue;
        }
        let mut output = first?;
        has_run_scripts |= output.needs_script;
        if has_run_scripts || !output.read.is_disjoint(&defined) {
            let Some(node) = hooks.files().borrow().get(path).cloned() else {
                continue;
            };
            let renderer = Renderer::new(hooks.variables(), &host);
            output = renderer.item(&root, path, &node, rendered.contains(path))?;
        }
        for name in output.defined {
            hooks
                .variables()
                .borrow_mut()
                .entry(name.as_str())
                .or_insert("".into());
            defined.insert(name);
        }
        hooks.note_read(output.read);
        for warning in &output.warnings {
            run.cx.console.warn(warning);
        }
        let node = match (node, output.data) {
            (Node::File(file), Some(data)) => Node::File(File {
                origin: file.origin.clone(),
                data,
            }),
            _ => node.clone(),
        };
        if output.path.as_ref() == Some(path) {
            hooks.files().borrow_mut().nodes.insert(path.clone(), node);
        } else {
            moved.push((path, output.path, node));
        }
    }
    move_all(&mut hooks.files().borrow_mut(), moved)
}

/// A file that gets the name of another replaces it. A renamed folder is there only for its files.
fn move_all(files: &mut Files, moved: Vec<(&PathBuf, Option<PathBuf>, Node)>) -> Result<()> {
    for (from, ..) in &moved {
        files.nodes.remove(*from);
    }
    for (_, to, node) in moved {
        let (Some(to), Node::File(file)) = (to, node) else {
            continue;
        };
        let is_blocked = matches!(files.get(&to), Some(Node::Folder))
            || to
                .ancestors()
                .skip(1)
                .any(|above| files.file(above).is_some());
        if is_blocked {
            let message = format!("a file and a folder both have a name in {}", to.slashed());
            return Err(Error::failed(message).at(Place::file(file.origin)));
        }
        files.insert(to, Node::File(file));
    }
    Ok(())
}

struct Renderer<'a> {
    /// A script may change them in the middle of a text.
    variables: &'a RefCell<Answers>,
    host: &'a Host,
    output: Output,
}

impl<'a> Renderer<'a> {
    fn new(variables: &'a RefCell<Answers>, host: &'a Host) -> Self {
        Self {
            variables,
            host,
            output: Output::default(),
        }
    }

    fn item(mut self, root: &Path, path: &Path, node: &Node, is_template: bool) -> Result<Output> {
        let mut content = None;
        if let Node::File(file) = node
            && is_template
            && let Some((text, encoding, mode)) = file.text()?
        {
            let mut render = |text: &str| self.text(text.to_owned(), &file.origin);
            let new = render(&text).map_err(hint_at_exclude)?;
            let bytes = encoding.encode_rendered(&text, new, render);
            content = Some((bytes.map_err(|it| it.at(Place::file(&file.origin)))?, mode));
        }
        self.output.path = self.path(path, &root.join(path))?;
        // cargo-generate writes a renamed template as a new file, which has the usual mode.
        let is_renamed = self.output.path.as_deref() != Some(path);
        self.output.data =
            content.map(|(bytes, mode)| Data::InMemory(bytes, mode.filter(|_| !is_renamed)));
        Ok(self.output)
    }

    /// A folder whose name is empty leaves its files in the folder above.
    fn path(&mut self, path: &Path, file: &Path) -> Result<Option<PathBuf>> {
        let mut rendered = PathBuf::new();
        let mut is_empty = false;
        for name in path {
            let Some(name) = name.to_str() else {
                rendered.push(name);
                continue;
            };
            let name = self.text(name.to_owned(), file).map_err(|error| {
                error
                    .context("in the file's name")
                    .moved_to(Place::file(file))
            })?;
            is_empty = name.is_empty();
            rendered.extend((!is_empty).then(|| safe_name(&name)));
        }
        Ok((!is_empty).then_some(rendered))
    }

    fn text(&mut self, text: String, file: &Path) -> Result<String> {
        if !liquid::has_tags(&text) {
            return Ok(text);
        }
        let template = Template::parse(&text, file)?;
        for _ in 0..MOST_UNDEFINED {
            let variables = self.variables.borrow().clone();
            match template.render(&variables, self.host, &mut self.output.read)? {
                Outcome::Text(rendered) => return Ok(rendered),
                Outcome::Undefined(name) => {
                    let mut variables = self.variables.borrow_mut();
                    variables.entry(name.as_str()).or_insert("".into());
                    self.output.defined.push(name);
                }
                Outcome::NeedsScript => {
                    self.output.needs_script = true;
                    return Ok(text);
                }
                Outcome::Failed(error) => {
                    if !is_workflow(&text, &variables) {
                        let warning = error.context("the file is copied without rendering");
                        self.output.warnings.push(hint_at_exclude(warning));
                    }
                    return Ok(text);
                }
            }
        }
        let message = format!("this uses more than {MOST_UNDEFINED} variables that do not exist");
        Err(Error::failed(message).at(Place::file(file)))
    }
}

/// Whether all tags are `${{ … }}` of GitHub's workflows, so that the text is meant to stay.
fn is_workflow(text: &str, variables: &Answers) -> bool {
    liquid::tags(text).all(|tag| {
        let value = tag.words().next().and_then(|name| variables.get(name));
        text[..tag.span.start].ends_with('$') && value.is_none_or(|value| value == "")
    })
}

fn hint_at_exclude(error: Error) -> Error {
    error.hint("if it is no template, list it under `exclude` in cargo-generate.toml")
}

/// With `_` for what cannot be in a name, so that no answer leads to another folder.
fn safe_name(name: &str) -> String {
    if name.chars().all(|sign| sign == '.') {
        return "_".into();
    }
    let is_unsafe = |sign: char| {
        matches!(sign, '\0'..='\x1f' | '\u{80}'..='\u{9f}') || r#"/\?<>:*|""#.contains(sign)
    };
    let mut name = name.replace(is_unsafe, "_");
    name.truncate(name.floor_char_boundary(LONGEST_NAME));
    name
}
