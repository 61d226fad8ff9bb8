//! Inquirer, `@inquirer/prompts` and their plugins, over pat's questions.

use crate::script::javascript::modules::builtin::{EmbeddedFile, embedded_files};
use crate::script::questions;

pub const FILES: &[EmbeddedFile] = embedded_files![
    "answer.js",
    "inquirer.js" => questions::natives,
    "plugins.js",
    "prompts.js",
    "question.js",
    "question_types.js",
    "search.js",
];
