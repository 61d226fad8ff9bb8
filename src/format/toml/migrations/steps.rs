//! Runs the steps of one migration on the project.

use std::cell::RefCell;
use std::io::ErrorKind;

use crate::error::{Kind, Result};
use crate::format::toml::manifest::{Action, Step};
use crate::format::toml::scope::Scope;
use crate::format::toml::steps;
use crate::format::toml::templates::Templates;
use crate::format::{Migrated, Migrating, Migration, Run};

pub fn apply(migration: &Migration, how: &Migrating, run: &Run) -> Result<Migrated> {
    let asker = Some(run.asker.clone());
    let mut templates = Templates::load(&migration.pattern, run.cx, &run.view, asker)?;
    templates.engine.clock = run.clock.clone();
    templates.engine.seed = run.seed.clone();
    let mut scope = Scope::new(&templates, run);
    scope.root = how.root.map(str::to_owned);
    let variables = migration.variables.as_object().into_iter().flatten();
    for (name, value) in variables.chain(migration.answers.iter().flatten()) {
        if name != "pat" {
            scope.set(name, value.clone());
        }
    }
    let (manifest, commands) = (&templates.manifest, RefCell::new(Vec::new()));
    let written = (manifest.migrations.iter()).filter(|it| it.name.value == migration.name);
    for (written, step) in written.flat_map(|it| it.steps.iter().map(move |step| (it, step))) {
        let outcome = steps::repeat(&mut scope, step, &|scope| match &step.action {
            Action::Run(action) => {
                let command = steps::command_of(scope, action)?;
                (commands.borrow_mut()).extend(command.map(|it| (it, action.optional)));
                Ok(())
            }
            _ if !how.changes_files => Ok(()),
            Action::Fail(_) => steps::act(scope, step),
            _ => change(scope, step, migration, how),
        });
        outcome.map_err(|error| written.blame(step.blame(error, manifest)))?;
    }
    Ok(Migrated {
        moves: scope.moves.take(),
        commands: commands.into_inner(),
        messages: run.receipt.messages.take(),
    })
}

fn change(scope: &mut Scope, step: &Step, migration: &Migration, how: &Migrating) -> Result<()> {
    let (action, console) = (&step.action, scope.run.cx.console);
    // Several records may have one pattern, as a base that they share. What a template
    // gives is not known from the step.
    if action.template().is_none() && !matches!(action, Action::Render(_)) {
        let texts = Vec::from_iter(action.texts().iter().map(|it| scope.text(it).ok()));
        let place = (&migration.pattern.path, step.span.start, &scope.base);
        if texts.iter().all(Option::is_some) && !(how.is_new)(format!("{place:?}{texts:?}")) {
            return Ok(());
        }
    }
    let Err(error) = steps::act(scope, step) else {
        return Ok(());
    };
    let is_misfit = matches!(error.kind, Kind::Failed | Kind::Conflict);
    // The user may have deleted the file, and one from a skipped release is yet to arrive.
    if is_misfit && (how.yields || error.io == Some(ErrorKind::NotFound)) {
        let (name, number, cause) = (&migration.name, step.number, error.cause());
        console.note(&format!(
            "migration `{name}` leaves out step {number}: {cause}"
        ));
        return Ok(());
    }
    Err(match is_misfit {
        true => {
            error.hint("change your files to fit, or leave the step out with `--conflict yours`")
        }
        false => error,
    })
}
