//! Plopfiles: generators with prompts and actions, as plop 4 and Turborepo run them.

mod actions;
mod add;
mod api;
mod casing;
mod change;
mod many;
mod plopfiles;
mod prompts;
mod task;
mod turbo;

use rquickjs::{Ctx, Function, Object, Value};

use super::{Collection, Format, Outline, Pattern, Run};
use crate::context::{CodeFolder, Context, FormatFiles};
use crate::error::{Error, Kind, Result};
use crate::script::{self, Engine, Host};

pub struct Plop;

impl Format for Plop {
    fn name(&self) -> &'static str {
        "plop"
    }

    fn title(&self) -> &'static str {
        "plop generator"
    }

    fn files(&self) -> FormatFiles {
        FormatFiles {
            script_prefixes: &["plopfile."],
            code_folders: &[CodeFolder {
                path: &["turbo", "generators"],
                is_harmless: |_, _| false,
            }],
            ..FormatFiles::NONE
        }
    }

    fn collection(&self) -> Option<&dyn Collection> {
        Some(&plopfiles::Plopfiles)
    }

    fn why_untrackable(&self) -> Option<&'static str> {
        Some("a plopfile can do anything, so pat cannot render its old version again")
    }

    fn takes_flags_first(&self) -> bool {
        true
    }

    fn outline(&self, pattern: &Pattern, cx: &Context) -> Result<Outline> {
        outline(pattern, cx)
    }

    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        let Some(arguments) = turbo::without_args_flag(&pattern.path, run.asker.arguments()) else {
            return generate(pattern, run);
        };
        generate(pattern, &run.with_arguments(&arguments))
    }
}

fn generate(pattern: &Pattern, run: &Run) -> Result<()> {
    let engine = Engine::start(run.host(&run.cx.cwd))?;
    let mut tolerated = 0;
    let outcome = engine.with(|ctx| {
        let generator = api::open(&ctx, &pattern.source, &run.dest)?.generator(&pattern.name)?;
        let answers = prompts::ask(&generator, pattern, run)?;
        turbo::add_variables(&answers, &pattern.path, run)?;
        tolerated = actions::run(&generator, answers, run)?;
        Ok(())
    });
    engine.finish(outcome)?;
    if tolerated == 0 || run.view.is_dry_run() {
        return Ok(());
    }
    let actions = if tolerated == 1 { "action" } else { "actions" };
    Err(Error::new(
        Kind::CommandFailed,
        format!("{tolerated} {actions} failed"),
    ))
}

fn outline(pattern: &Pattern, cx: &Context) -> Result<Outline> {
    let source = &pattern.source;
    Engine::start(Host::listing_collection(cx, source.access.clone()))?.with(|ctx| {
        let generator = api::open(&ctx, source, source.start.as_ref().unwrap_or(&cx.cwd))?
            .generator(&pattern.name)?;
        let config = &generator.config;
        let (description, files) = (plopfiles::description(config)?, files(&ctx, config)?);
        let ask: Function = prompts::module(&ctx)?.get("ask")?;
        let questions = script::first_questions(&ctx, || {
            ask.call((config.get::<_, Value>("prompts")?, Vec::<String>::new()))
        });
        Ok(Outline {
            description,
            files,
            is_partial: true,
            takes_other_answers: true,
            questions: questions.unwrap_or_default(),
            ..Outline::default()
        })
    })
}

/// The paths that the actions name. Those that depend on the answers may be missing.
fn files<'js>(ctx: &Ctx<'js>, config: &Object<'js>) -> rquickjs::Result<Vec<String>> {
    let mut actions: Value = config.get("actions")?;
    if let Some(function) = actions.as_function() {
        actions = function
            .call((Object::new(ctx.clone())?,))
            .unwrap_or_else(|_| ctx.catch());
    }
    let actions = actions
        .as_array()
        .into_iter()
        .flat_map(|actions| actions.iter::<Object>().flatten());
    let paths = actions.filter_map(|action| {
        let many = || {
            Some(format!(
                "{}/…",
                action
                    .get::<_, String>("destination")
                    .ok()?
                    .trim_end_matches('/')
            ))
        };
        action.get("path").ok().or_else(many)
    });
    Ok(paths.collect())
}

/// Reads `text` as a glob, and passes it through each casing helper.
#[cfg(test)]
pub fn fuzz(text: &str) {
    use crate::glob::{Dialect, Glob};
    let dialect = Dialect::Plop {
        dot: false,
        braces: true,
        ignores_case: false,
    };
    let _ = Glob::new(text, dialect).map(|glob| glob.matches(text));
    casing::HELPERS
        .iter()
        .for_each(|(_, apply)| drop(apply(text)));
}
