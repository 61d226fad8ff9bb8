//! hygen's templates: EJS with front matter, in a folder for each generator and action.

mod actions;
mod arguments;
mod collection;
mod effects;
mod ejs;
mod files;
mod front_matter;
mod helpers;
mod inject;
mod inputs;
mod mistakes;
mod outline;
mod packages;
mod prompts;
mod render;
mod settings;
mod shim;
mod variables;

use rquickjs::{Ctx, Function, Object};

use super::{Collection, Finder, Findings, Format, Outline, Pattern, Run};
use crate::answers::Question;
use crate::console::Unit;
use crate::context::{CodeFolder, Context, FormatFiles};
use crate::error::{Error, Result};
use crate::script::{Engine, Host, RegExp, caught, fail, is_stopped, to_text};
use actions::Action;
use effects::Effects;
use render::{Rendered, Template};
use variables::Variables;

pub struct Hygen;

impl Format for Hygen {
    fn name(&self) -> &'static str {
        "hygen"
    }

    fn title(&self) -> &'static str {
        "hygen templates"
    }

    fn files(&self) -> FormatFiles {
        FormatFiles {
            script_prefixes: &[".hygen."],
            code_folders: &[CodeFolder {
                path: &[settings::TEMPLATES_FOLDER],
                is_harmless: belongs_to_sphinx,
            }],
            folder_variables: &[settings::TEMPLATES_VARIABLE],
            ..FormatFiles::NONE
        }
    }

    fn collection(&self) -> Option<&dyn Collection> {
        Some(&collection::TemplateFolders)
    }

    fn dry_run_options(&self) -> &'static [&'static str] {
        &["--dry"]
    }

    fn why_untrackable(&self) -> Option<&'static str> {
        Some("hygen's templates are scripts, so pat cannot render their old version again")
    }

    fn takes_flags_first(&self) -> bool {
        true
    }

    fn reads_option(&self, pattern: &Pattern, option: &str, cx: &Context) -> bool {
        let view = Host::listing(cx, pattern.source.access.clone()).view;
        let is_asked = |questions: Vec<Question>| questions.iter().any(|it| it.name == option);
        inputs::of_action(&view, &Action::of(pattern)).contains(option)
            || outline::questions(pattern, cx).is_ok_and(|found| found.is_some_and(is_asked))
    }

    fn outline(&self, pattern: &Pattern, cx: &Context) -> Result<Outline> {
        let questions = outline::questions(pattern, cx).unwrap_or_else(|error| {
            cx.console
                .warn(&error.context("cannot tell the action's questions"));
            None
        });
        outline::outline(pattern, questions, cx)
    }

    fn check(
        &self,
        pattern: &Pattern,
        cx: &Context,
        _: &dyn Finder,
        _: &mut Findings,
    ) -> Result<()> {
        outline::outline(pattern, outline::questions(pattern, cx)?, cx).map(drop)
    }

    fn generate(&self, pattern: &Pattern, run: &Run) -> Result<()> {
        generate(pattern, run)
    }
}

/// Sphinx has a `_templates` too, which holds pages and nothing as deep as an action's files.
fn belongs_to_sphinx(inside: &[&str], is_folder: bool) -> bool {
    match inside {
        [] | [_] if is_folder => true,
        [page] | [_, page] => [".html", ".rst", "_t", ".jinja", "keep", ".gitignore"]
            .iter()
            .any(|end| page.ends_with(end)),
        _ => false,
    }
}

fn generate(pattern: &Pattern, run: &Run) -> Result<()> {
    run.asker.accept_anything();
    let action = Action::of(pattern);
    let variables = Variables::new(&action, run);
    let mut host = run.host_in_dest()?;
    host.asker = Some(variables.asker.clone());
    host.argv = variables.argv.clone();
    host.shim = Some(shim::hygen(pattern, run));
    let engine = Engine::start(host)?;
    let outcome = engine.with(|ctx| {
        packages::provide_all(&ctx);
        let config = settings::load(&ctx, &pattern.source)?;
        let args = variables.complete(&ctx, &action, &config)?;
        let rendered = render_all(&ctx, &action, args, config.clone(), run)?;
        apply_all(&ctx, &action, &rendered, &config, run).map_err(|error| fail(&ctx, error))
    });
    engine.finish(outcome)
}

/// As in hygen, every template is rendered before the first one takes effect.
fn render_all<'js>(
    ctx: &Ctx<'js>,
    action: &Action,
    args: Object<'js>,
    config: Object<'js>,
    run: &Run,
) -> rquickjs::Result<Vec<Rendered<'js>>> {
    let defaults: Option<Object> = config.get("localsDefaults").unwrap_or_default();
    let scopes = Vec::from_iter([args.clone(), ctx.globals()].into_iter().chain(defaults));
    let renderer: Function = render::module(ctx)?
        .get::<_, Function>("renderer")?
        .call((args, config))?;
    let files = templates(ctx, action, run).map_err(|error| fail(ctx, error))?;
    let progress = run
        .cx
        .console
        .progress("Rendering", Some(files.len() as u64), Unit::Files);
    let rendered = files.into_iter().map(|file| {
        progress.advance(1);
        let read = || Template::read(&run.view, action.folder.join(&file));
        render::render(&renderer, read().map_err(|error| fail(ctx, error))?).map_err(|error| {
            if is_stopped(ctx) {
                return error;
            }
            let error = caught(ctx, error);
            let missing = read().map(|template| inputs::missing(&template, &scopes));
            match missing.as_deref() {
                Ok([]) | Err(_) => fail(ctx, error),
                Ok(names) => {
                    let flags = inputs::as_flags(names);
                    fail(
                        ctx,
                        error.hint(format!("variables are given as flags: {flags}")),
                    )
                }
            }
        })
    });
    rendered.collect()
}

/// The files of the action, or those of them that its subaction matches.
fn templates(ctx: &Ctx, action: &Action, run: &Run) -> Result<Vec<String>> {
    let (scripts, mut files): (Vec<_>, Vec<_>) = (files::of_action(&run.view, &action.folder)?
        .into_iter())
    .partition(|file| files::is_named_as_script(file));
    for file in scripts.iter().map(|file| action.folder.join(file)) {
        if files::read(&run.view, &file).is_ok_and(|text| text.starts_with("---")) {
            run.cx.console.warn(&mistakes::named_as_script(&file));
        }
    }
    let Some(subaction) = &action.subaction else {
        return Ok(files);
    };
    let pattern = RegExp::of_text(ctx, subaction, "");
    let pattern = pattern.map_err(|error| {
        Error::usage(format!(
            "`{subaction}` is no regular expression: {}",
            caught(ctx, error)
        ))
    })?;
    files.retain(|file| pattern.is_in(&format!("/{file}")).unwrap_or_default());
    if files.is_empty() {
        let message = format!("no template's name matches `{subaction}`");
        return Err(Error::usage(message).hint("leave out the colon to run the whole action"));
    }
    Ok(files)
}

fn apply_all<'js>(
    ctx: &Ctx<'js>,
    action: &Action,
    all: &[Rendered<'js>],
    config: &Object<'js>,
    run: &Run,
) -> Result<()> {
    let configured: Option<String> = config.get("cwd").unwrap_or_default();
    let mut effects = Effects {
        ctx,
        view: &run.view,
        base: run
            .dest
            .join(configured.filter(|_| !run.dest_given).unwrap_or_default()),
        templates: action.templates.clone(),
        overwrites: settings::variable("HYGEN_OVERWRITE").is_some(),
        skipped_command: false,
    };
    let mut messages = Vec::new();
    for rendered in all {
        mistakes::in_template(rendered)
            .iter()
            .for_each(|warning| run.cx.console.warn(warning));
        effects.apply(rendered)?;
        if rendered.is_truthy("message") {
            messages.extend(to_text(&rendered.value("message")));
        }
    }
    let messages = messages
        .iter()
        .map(|markup| crate::script::chalk::colorful(markup));
    run.receipt.messages.borrow_mut().extend(messages);
    Ok(())
}

/// Passes `text` through each of this format's parsers.
#[cfg(test)]
pub fn fuzz(text: &str, words: &[String]) {
    if let Ok(document) = front_matter::parse(text, "t".as_ref()) {
        assert!(document.body(text).len() <= text.len());
    }
    if let Ok(program) = ejs::compile(text, "%") {
        assert!(
            program
                .strays
                .into_iter()
                .all(|span| text.get(span).is_some())
        );
    }
    arguments::Arguments::parse(words).operands();
    words.iter().for_each(|word| helpers::fuzz(word));
}
