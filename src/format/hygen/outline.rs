//! What a hygen action would ask and do.

use rquickjs::{Ctx, Function};

use super::actions::Action;
use super::render::Template;
use super::{files, inputs, packages, prompts, variables};
use crate::answers::{Kind, Question};
use crate::context::Context;
use crate::error::Result;
use crate::format::{Outline, Pattern};
use crate::script::{Engine, Host, first_questions, is_stopped, require_file};

pub fn outline(
    pattern: &Pattern,
    questions: Option<Vec<Question>>,
    cx: &Context,
) -> Result<Outline> {
    let (action, host) = (
        Action::of(pattern),
        Host::listing(cx, pattern.source.access.clone()),
    );
    let mut outline = Outline {
        takes_other_answers: true,
        ..Outline::default()
    };
    for file in files::of_action(&host.view, &action.folder)? {
        if !files::is_named_as_script(&file) {
            let attributes = Template::read(&host.view, action.folder.join(file))?
                .document
                .attributes;
            let text = |key: &str| Some(attributes.get(key)?.value.as_str()?.trim().to_owned());
            outline
                .files
                .extend(text("to").filter(|to| !outline.files.contains(to)));
            outline
                .commands
                .extend(text("sh").map(|line| vec!["sh".into(), "-c".into(), line]));
        }
    }
    outline.is_partial = questions.is_none();
    outline.questions = questions.unwrap_or_default();
    if !(files::HOOKS.iter()).any(|name| action.folder.join(name).is_file()) {
        outline.description = describe_variables(&action, host)?;
    }
    // The first bare word is the name, whether or not a question asks for it.
    let asked = outline
        .questions
        .iter()
        .position(|question| question.name == "name");
    let name = asked.map(|at| outline.questions.remove(at));
    outline.questions.insert(
        0,
        name.unwrap_or(Question {
            required: false,
            ..Question::new("name", Kind::Text)
        }),
    );
    Ok(outline)
}

/// The questions of the action's script. `None` if it does what only a run may, such as a command.
pub fn questions(pattern: &Pattern, cx: &Context) -> Result<Option<Vec<Question>>> {
    let host = Host::listing_collection(cx, pattern.source.access.clone());
    let mut was_stopped = false;
    let questions = Engine::start(host)?.with(|ctx| {
        let questions = load_questions(&ctx, &Action::of(pattern));
        was_stopped = is_stopped(&ctx);
        questions
    });
    if was_stopped {
        return Ok(None);
    }
    questions.map(Some)
}

fn load_questions(ctx: &Ctx, action: &Action) -> rquickjs::Result<Vec<Question>> {
    let Some(file) = variables::hooks_file(ctx, action) else {
        return Ok(Vec::new());
    };
    packages::provide_all(ctx);
    let start: Function = prompts::hooks(ctx)?.get("start")?;
    let exported = require_file(ctx, &file)?;
    first_questions(ctx, || start.call((exported,)))
}

/// With no script, nothing asks for the variables, so the user has to be told of their flags.
fn describe_variables(action: &Action, host: Host) -> Result<String> {
    let mut names = Vec::from_iter(inputs::of_action(&host.view, action));
    Engine::start(host)?.with(|ctx| {
        names.retain(|name| !ctx.globals().contains_key(name).unwrap_or_default());
        Ok(())
    })?;
    if names.is_empty() {
        return Ok(String::new());
    }
    Ok(format!("Its templates read {}", inputs::as_flags(&names)))
}
