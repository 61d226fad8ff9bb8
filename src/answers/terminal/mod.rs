//! Puts a question to the user on the terminal.
//!
//! inquire asks the yes-or-no questions. Its other prompts have no key map, so text and menus,
//! which need the editing keys and those of Inquirer and Enquirer, are drawn here in its style.

mod editor;
mod filter;
mod line;
mod menu;
mod screen;
mod switch;
mod text;
mod wait;

use serde_json::Value;

use super::question::{Keys, Kind, Question};
use super::{Search, Validate, parse};
use crate::console::secrets::Secrets;
use crate::console::{Console, Silent, printable_line};
use crate::error::{Error, Result};
use menu::Menu;
use screen::Widget;
pub use wait::inquire;

/// Asks until the answer is valid.
pub(super) fn ask(
    question: &Question,
    default: Option<&Value>,
    search: Option<Search>,
    validate: Validate,
    console: &dyn Console,
) -> Result<Value> {
    let has_no_choices = question.choices.is_empty() && search.is_none();
    let mut widget: Box<dyn Widget> = match question.kind {
        Kind::Select if has_no_choices => {
            let name = &question.name;
            return Err(Error::failed(format!(
                "the question `{name}` has no choices"
            )));
        }
        Kind::Multiselect if has_no_choices => return Ok(question.kind.empty()),
        Kind::Select | Kind::Multiselect => Box::new(Menu::new(question, default, search)),
        Kind::Confirm => Box::new(switch::Switch::new(question, default)),
        Kind::Editor => Box::new(editor::Editor::new(question, default)),
        Kind::Text | Kind::Password | Kind::Number | Kind::List | Kind::Group => {
            Box::new(text::Text::new(question, default, search))
        }
    };
    loop {
        let raw = match (question.kind, question.keys) {
            (Kind::Confirm, Keys::Pat | Keys::Inquirer) => {
                let default = default.and_then(Value::as_bool);
                confirm(&question.message, question.help.as_deref(), default)?.into()
            }
            _ => screen::run(question, &mut *widget)?,
        };
        let text = question.as_text(&raw);
        let complaint = match check(question, raw, default.is_some()) {
            Ok(value) => match validate(&value)? {
                None => return Ok(value),
                Some(complaint) => complaint,
            },
            Err(complaint) => complaint,
        };
        // A secret that is refused is likely close to the right one.
        let refused = Secrets::default();
        if question.is_secret() {
            refused.keep(&text);
        }
        console.warn(&Error::usage(refused.mask(&complaint)));
    }
}

/// The answer that the user's input gives, or what is wrong with it.
fn check(question: &Question, raw: Value, has_default: bool) -> Result<Value, String> {
    let is_empty = raw == question.kind.empty();
    let needs_answer = question.required && question.keys != Keys::Inquirer;
    match question.kind {
        Kind::Multiselect if is_empty && needs_answer && question.min.is_none() => {
            Err("choose at least one, with the space bar".into())
        }
        // What a menu gives is a choice already, though maybe one that a search found.
        Kind::Select | Kind::Multiselect => parse::within_limits(question, raw),
        _ if raw == "" && question.keys == Keys::Inquirer => Ok(raw),
        _ if raw == "" && needs_answer && !has_default => Err("an answer is needed".into()),
        _ => parse::parse(question, &raw),
    }
}

/// Asks for yes or no. Enter alone gives `default`, if there is one.
pub fn confirm(message: &str, help: Option<&str>, default: Option<bool>) -> Result<bool> {
    let (message, help) = (printable_line(message), help.map(printable_line));
    inquire(move || {
        let mut confirm = ::inquire::Confirm::new(&message);
        confirm.default = default;
        confirm.help_message = help.as_deref();
        confirm.prompt()
    })
}

/// Asks for a line of text that is not empty.
pub fn line(message: &str, help: &str) -> Result<String> {
    let question = Question {
        help: Some(help.to_owned()),
        ..Question::new(message, Kind::Text)
    };
    // The question comes back for as long as the line is empty, which says enough.
    let answer = ask(&question, None, None, &mut |_| Ok(None), &Silent)?;
    Ok(question.as_text(&answer))
}

/// Lets the user pick one of `items`, each a name and a description, by typing parts of it.
pub fn pick(message: &str, items: Vec<(String, String)>) -> Result<usize> {
    let question = Question::new(message, Kind::Select);
    let index = screen::run(&question, &mut Menu::described(&question, items))?;
    Ok(index.as_u64().unwrap_or_default() as usize)
}
