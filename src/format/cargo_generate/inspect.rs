//! What can be told of a template without running it.

use std::path::{Path, PathBuf};

use super::config::Config;
use super::files::{Files, Node};
use super::ignore::{self, Rendered};
use super::locate::{self, Found};
use super::{hooks, questions};
use crate::answers::{Answers, Question};
use crate::engine::liquid::{self, Template};
use crate::engine::rhai::Engine;
use crate::error::{Error, Result};
use crate::format::{Findings, Outline, Pattern};
use crate::os::Slashed;
use crate::plan;

pub const DESCRIPTION: &str = "A cargo-generate template";

pub fn outline(pattern: &Pattern) -> Result<Outline> {
    let mut outline = Outline {
        description: DESCRIPTION.into(),
        ..Outline::default()
    };
    let mut placeholders: Vec<Question> = Vec::new();
    match locate::look_in(&pattern.path)? {
        Found::Several(folders) => {
            outline.questions.push(locate::question(&folders, 0));
            outline.is_partial = true;
        }
        Found::Template(root) => {
            let config = Config::find(&root, &pattern.path)?;
            for question in config.questions() {
                let question = question?;
                if !placeholders.iter().any(|it| it.name == question.name) {
                    placeholders.push(question);
                }
            }
            let files = outputs(Files::of_template(&root)?, &config)?;
            let folder = if config.template.init {
                ""
            } else {
                "{{project-name}}/"
            };
            let paths = files.nodes.keys().filter(|path| files.file(path).is_some());
            outline.files.extend(paths.map(|path| {
                let path = path.slashed().into_owned();
                format!("{folder}{path}")
            }));
            outline.is_partial = config.hooks.all().next().is_some();
        }
    }
    let options = questions::options(&placeholders);
    outline
        .questions
        .push(questions::name_question(&placeholders));
    outline
        .questions
        .extend(placeholders.into_iter().chain(options));
    Ok(outline)
}

/// Without the hooks and what is always ignored.
fn outputs(mut files: Files, config: &Config) -> Result<Files> {
    ignore::remove_ignored(&mut files, &config.rules())?;
    for hook in config.hooks.all() {
        files.remove(&plan::normalize(Path::new(hook.get_ref())));
    }
    Ok(files)
}

pub fn check(pattern: &Pattern, findings: &mut Findings) -> Result<()> {
    let mut pending: Vec<PathBuf> = vec![pattern.path.clone()];
    while let Some(folder) = pending.pop() {
        match locate::look_in(&folder) {
            Ok(Found::Template(root)) => check_template(&root, pattern, findings)?,
            Ok(Found::Several(folders)) => {
                let folders = folders.into_iter().map(|it| it.folder);
                pending.extend(folders.filter(|path| *path != folder));
            }
            Err(error) => findings.errors.push(error),
        }
    }
    Ok(())
}

fn check_template(root: &Path, pattern: &Pattern, findings: &mut Findings) -> Result<()> {
    let config = Config::find(root, &pattern.path)?;
    let files = Files::of_template(root)?;
    let errors = &mut findings.errors;
    errors.extend(config.questions().into_iter().filter_map(Result::err));

    let engine = Engine::new();
    for hook in config.hooks.all() {
        let script = hooks::read_script(&files, hook.get_ref(), &pattern.source.access.source_root);
        let script = script.map_err(|error| error.at(config.place(hook)));
        errors.extend(script.and_then(|script| engine.check(&script)).err());
    }
    // What any condition may leave unrendered need not be Liquid.
    let mut rules = config.rules();
    for (condition, conditional) in &config.conditional {
        let failure = engine.holds(condition.get_ref(), &Answers::new()).err();
        errors.extend(failure.map(|it| it.error.moved_to(config.place(condition))));
        rules.add(conditional);
    }
    let rendered = Rendered::new(&rules, &config)?;
    for (path, node) in &outputs(files, &config)?.nodes {
        let Node::File(file) = node else { continue };
        let content = rendered.contains(path).then(|| file.text()).transpose()?;
        let content = content.flatten().map(|(text, ..)| text);
        let names = path.iter().filter_map(|name| name.to_str());
        let texts = names
            .chain(content.as_deref())
            .filter(|it| liquid::has_tags(it));
        let parse = |text: &str| -> Option<Error> { Template::parse(text, &file.origin).err() };
        errors.extend(texts.filter_map(parse));
    }
    Ok(())
}
