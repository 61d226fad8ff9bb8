//! Evaluates the conditions of `[conditional]`.

use super::config::{Conditional, Config};
use crate::answers::Answers;
use crate::console::Console;
use crate::engine::rhai::Engine;
use crate::error::Result;

type Pending<'a> = Vec<(&'a toml::Spanned<String>, &'a Conditional)>;

/// Takes the conditionals that hold out of `pending`.
pub fn take_true<'a>(
    pending: &mut Pending<'a>,
    config: &Config,
    variables: &Answers,
    console: &dyn Console,
) -> Result<Vec<&'a Conditional>> {
    let mut holding = Vec::new();
    if pending.is_empty() {
        return Ok(holding);
    }
    let engine = Engine::new();
    for (condition, conditional) in std::mem::take(pending) {
        match engine.holds(condition.get_ref(), variables) {
            Ok(true) => holding.push(conditional),
            Ok(false) => pending.push((condition, conditional)),
            Err(failure) => {
                let error = failure.error.moved_to(config.place(condition));
                if failure.is_fatal {
                    return Err(error);
                }
                console.warn(&error.context("this condition counts as false"));
            }
        }
    }
    Ok(holding)
}
