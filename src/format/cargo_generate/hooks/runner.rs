//! Runs the scripts of a template.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rhai::{Dynamic, Module};
use toml::Spanned;

use super::state::State;
use super::{file, system, variable};
use crate::answers::{Answers, Asker};
use crate::console::Console;
use crate::engine::liquid;
use crate::engine::rhai::{Engine, Failure, Script, Thrown};
use crate::error::{Error, Kind, Result};
use crate::format::Run;
use crate::format::cargo_generate::config::Config;
use crate::format::cargo_generate::files::Files;
use crate::os::{self, environment};
use crate::{plan, text};

/// The files and the variables of a run, and the scripts' access to them.
pub struct Hooks(Rc<State>);

impl Hooks {
    /// `taken` are the names that a script's question cannot have.
    pub fn new(
        run: &Run,
        asker: &Rc<Asker>,
        console: &'static dyn Console,
        files: Files,
        variables: Answers,
        taken: Vec<String>,
    ) -> Self {
        let random = run.seed.derive("working folder").key;
        let suffix = text::hex(&random[..8]);
        let taken = taken.iter().map(|name| (variable::question_name(name), 1));
        // A command knows its folder by the real path, and on macOS the temporary one has a link.
        let temporary = environment::temporary_folder();
        let temporary = crate::os::real_path(&temporary).unwrap_or(temporary);
        Self(Rc::new(State {
            view: run.view.clone(),
            asker: asker.clone(),
            console,
            clock: run.clock.clone(),
            files: RefCell::new(files),
            variables: RefCell::new(variables),
            read: RefCell::default(),
            question_names: RefCell::new(taken.collect()),
            working_folder: temporary.join(format!("pat-{suffix}")),
            destination: RefCell::new(run.dest.clone()),
            filters: RefCell::default(),
            written: Cell::new(0),
            skipped_command: RefCell::default(),
        }))
    }

    pub fn files(&self) -> &RefCell<Files> {
        &self.0.files
    }

    pub fn variables(&self) -> &RefCell<Answers> {
        &self.0.variables
    }

    pub fn set_destination(&self, folder: &Path) {
        self.0.destination.replace(folder.to_owned());
    }

    pub fn note_read(&self, variables: BTreeSet<String>) {
        self.0.read.borrow_mut().extend(variables);
    }

    pub fn run_all(&self, hooks: &[Spanned<String>], config: &Config) -> Result<()> {
        for hook in hooks {
            let script = script(&self.0, hook.get_ref()).map_err(|it| it.at(config.place(hook)))?;
            let result = run(&self.0, &script).map_err(|failure| failure.error)?;
            if result.is_string() && !result.to_string().is_empty() {
                self.0.console.say(&format!("{result}\n"));
            }
        }
        Ok(())
    }

    /// For Liquid's `rhai` filter.
    pub fn filter(&self) -> liquid::Script {
        let state = self.0.clone();
        Rc::new(move |path: &str| match run_filter(&state, path) {
            Ok(text) => Ok(Ok(text)),
            Err(failure) if failure.is_fatal => Err(failure.error),
            Err(failure) => Ok(Err(failure.error)),
        })
    }

    pub fn is_filter(&self, path: &Path) -> bool {
        self.0.filters.borrow().contains(path)
    }

    /// The files without the scripts, and the names of the variables that were read.
    pub fn finish(self, config: &Config) -> (Files, BTreeSet<String>) {
        let mut files = self.0.files.borrow_mut();
        let hooks = config.hooks.all().map(|hook| normal(hook.get_ref()));
        for script in hooks.chain(self.0.filters.take()) {
            files.nodes.remove(&script);
        }
        let files = Files {
            root: files.root.clone(),
            nodes: std::mem::take(&mut files.nodes),
        };
        (files, self.0.read.take())
    }
}

fn normal(path: &str) -> PathBuf {
    plan::normalize(Path::new(path))
}

/// A script among `files`, or one that templates share elsewhere in the folder `source`.
pub fn read_script(files: &Files, path: &str, source: &Path) -> Result<Script> {
    let relative = normal(path);
    if let Some(file) = files.file(&relative) {
        return Ok(Script {
            text: text::decode_certain(file.bytes()?.into_owned(), &file.origin)?,
            file: file.origin.clone(),
        });
    }
    let file = plan::normalize(&files.root.join(&relative));
    if !os::is_inside(&file, source) || !file.exists() {
        return Err(Error::failed(format!(
            "the template has no script `{path}`"
        )));
    }
    let text = text::read(&file)?;
    Ok(Script { text, file })
}

fn script(state: &State, path: &str) -> Result<Script> {
    let inner = Path::new(path).strip_prefix(&state.working_folder);
    let path = inner.ok().and_then(Path::to_str).unwrap_or(path);
    read_script(
        &state.files.borrow(),
        path,
        &state.view.access().source_root,
    )
}

fn run_filter(state: &Rc<State>, path: &str) -> Result<String, Failure> {
    let script = script(state, path)?;
    state.filters.borrow_mut().insert(normal(path));
    run(state, &script)?.into_string().map_err(|found| {
        Error::failed(format!(
            "the filter `{path}` gave `{found}` rather than a string"
        ))
        .into()
    })
}

fn run(state: &Rc<State>, script: &Script) -> Result<Dynamic, Failure> {
    engine(state).run(script).map_err(|failure| {
        let skipped = state.skipped_command.borrow();
        let Some(command) = skipped.as_ref().filter(|_| !failure.is_fatal) else {
            return failure;
        };
        let error = failure
            .error
            .context(format!("without running `{command}`"));
        let error = match state.view.is_dry_run() {
            true => error
                .context("the preview ends here")
                .with_kind(Kind::PreviewEnded),
            false => error,
        };
        Failure {
            error,
            is_fatal: true,
        }
    })
}

fn engine(state: &Rc<State>) -> Engine {
    let mut engine = Engine::new();
    let importer = state.clone();
    engine.allow_imports(move |path| {
        script(
            &importer,
            &Path::new(path).with_extension("rhai").to_string_lossy(),
        )
    });
    let mut env = Module::new();
    let text = |path: &Path| path.to_string_lossy().into_owned();
    env.set_var("working_directory", text(&state.working_folder));
    env.set_var("destination_directory", text(&state.destination.borrow()));

    let console = state.console;
    let rhai = engine.rhai();
    rhai.register_static_module("env", env.into())
        .register_static_module("file", file::module(state).into())
        .register_static_module("system", system::module(state).into())
        .register_static_module("variable", variable::module(state).into())
        .on_print(move |text| console.say(&format!("{text}\n")))
        .on_debug(move |text, _, _| console.say(&format!("{text}\n")))
        .register_fn("abort", |reason: &str| -> Result<String, Thrown> {
            Err(reason.into())
        });
    for (name, change) in liquid::CASES {
        rhai.register_fn(format!("to_{name}"), move |text: &str| change(text));
    }
    engine
}
