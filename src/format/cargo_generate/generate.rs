//! One run of a template: the hooks, the questions and the files, in cargo-generate's order.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::arguments::Arguments;
use super::builtins::Builtins;
use super::config::Config;
use super::files::Files;
use super::hooks::Hooks;
use super::ignore::{self, Rendered};
use super::questions::{self, GenerateOptions, PROJECT_NAME, Questions};
use super::{locate, name, render, workspace};
use crate::answers::{Answers, Asker};
use crate::console::{Console, Silent};
use crate::error::{Error, Kind, Place, Result};
use crate::format::{Pattern, Run};
use crate::plan::{self, Exists, FileKind};

pub fn generate(pattern: &Pattern, run: &Run) -> Result<()> {
    // What an update has to say comes from comparing the versions.
    let console: &'static dyn Console = match run.update {
        Some(_) => &Silent,
        None => run.cx.console,
    };
    let (asker, values) = read_arguments(run)?;
    let root = choose_template(pattern, &asker)?;
    let config = Config::find(&root, &pattern.path)?;
    let mut questions = Questions::new(&config, &asker, values)?;
    let options = questions.options()?;
    let mut builtins = Builtins::find(run, &asker)?;

    let mut variables = builtins.variables();
    let crate_type = if options.is_lib { "lib" } else { "bin" };
    variables.insert("crate_type".into(), crate_type.into());
    variables.insert("is_init".into(), options.init.into());
    let given_name = questions.given_name(&options)?;
    if let Some(name) = &given_name {
        variables.insert(PROJECT_NAME.into(), name.as_str().into());
    }
    let taken = questions.all().into_iter().map(|question| question.name);
    let files = Files::of_template(&root)?;
    let hooks = Hooks::new(run, &asker, console, files, variables, taken.collect());
    hooks.run_all(&config.hooks.init, &config)?;

    let name = settle_name(run, &config, &hooks, &questions, &options)?;
    let folder = match options.init {
        true => run.dest.clone(),
        false => new_folder(run, given_name.as_ref().unwrap_or(&name), &options)?,
    };
    hooks.set_destination(&folder);
    let mut variables = hooks.variables().take();
    variables.extend([
        (
            PROJECT_NAME.into(),
            name::project_name(&name, options.keeps_name).into(),
        ),
        ("crate_name".into(), name::crate_name(&name).into()),
        builtins.locate(run, &folder),
    ]);
    let rules = questions.ask_placeholders(&mut variables, console)?;
    for (name, value) in questions.extra_values(&hooks.files().borrow())? {
        variables.entry(name).or_insert(value);
    }
    hooks.variables().replace(variables);
    hooks.run_all(&config.hooks.pre, &config)?;

    ignore::remove_ignored(&mut hooks.files().borrow_mut(), &rules)?;
    render::render(run, &config, &Rendered::new(&rules, &config)?, &hooks)?;
    hooks.run_all(&config.hooks.post, &config)?;
    if run.callers.is_empty() {
        asker.refuse_leftovers()?;
    }

    let (files, read) = hooks.finish(&config);
    builtins.remember(&asker, &read);
    if files.nodes.is_empty() {
        run.view.mkdir(&folder)?;
    }
    files.write(run, &folder)?;
    if options.joins_workspace {
        workspace::join(run, &folder)?;
    }
    Ok(())
}

/// An asker with the ordinary answers, and the values that were given in cargo-generate's ways.
fn read_arguments(run: &Run) -> Result<(Rc<Asker>, Answers)> {
    let reads_environment = run.update.is_none();
    let arguments = Arguments::parse(run.asker.arguments(), &run.cx.cwd, reads_environment)?;
    let asker = match run.callers.is_empty() {
        true => run.asker.with_arguments(&arguments.rest),
        false => run.asker.clone(),
    };
    let values = arguments.into_values(&questions::named_answers(&asker));
    Ok((asker, values))
}

fn choose_template(pattern: &Pattern, asker: &Asker) -> Result<PathBuf> {
    locate::template(&pattern.path, |question| {
        // Otherwise `--lib` would take the word after it as its value.
        let mut flags = questions::options(&[]);
        flags.retain(|option| option.default == Some(false.into()));
        asker.declare(&flags)?;
        let answer = questions::require(asker, question)?;
        Ok(answer.as_str().unwrap_or_default().to_owned())
    })
}

/// The name that was given or that an init hook set, or else the one that the user types.
fn settle_name(
    run: &Run,
    config: &Config,
    hooks: &Hooks,
    questions: &Questions,
    options: &GenerateOptions,
) -> Result<String> {
    let known = hooks.variables().borrow().get(PROJECT_NAME).cloned();
    let Some(name) = known.as_ref().and_then(|name| name.as_str()) else {
        return questions.ask_name(options, &run.dest);
    };
    match name::complaint(name, options.keeps_name) {
        None => Ok(name.to_owned()),
        Some(complaint) => {
            let message = format!("an init hook set the invalid name `{name}`: {complaint}");
            Err(Error::failed(message).at(Place::file(config.file())))
        }
    }
}

fn new_folder(run: &Run, given: &str, options: &GenerateOptions) -> Result<PathBuf> {
    let name = name::project_name(given, options.keeps_name);
    let folder = run.dest.join(&name);
    if run.view.existing() == Exists::Ask && is_taken(run, &folder)? {
        let message = format!("{} already exists", plan::shown(&folder, &run.cx.cwd));
        return Err(Error::new(Kind::Conflict, message)
            .hint("choose another name, or write into it with --force or --skip-existing"));
    }
    if name != given && run.update.is_none() {
        let note = format!("`{given}` becomes `{name}`; --keep-name prevents that");
        run.cx.console.note(&note);
    }
    Ok(folder)
}

/// A folder that this plan made, or an earlier round of `--watch`, is not taken.
fn is_taken(run: &Run, folder: &Path) -> Result<bool> {
    if run.view.is_planned(folder) || run.view.has_read_in(folder) {
        return Ok(false);
    }
    Ok(match run.view.stat(folder)? {
        None => false,
        Some(found) if found.kind == FileKind::Folder => !run.view.read_dir(folder)?.is_empty(),
        Some(_) => true,
    })
}
