//! The command line that a shell asks about, and the reply in the form that the shell can insert.

use clap_complete::engine::CompletionCandidate;

use crate::cli::completions::{BASH_LINE, BASH_PIECE, ZSH_PREFIX};
use crate::os::environment;

pub struct Line {
    /// Without quotes, from the program's name to the word at the cursor.
    pub words: Vec<String>,
    /// The start of the last word that the shell leaves in place, so a reply must not repeat it.
    kept: String,
    /// Whether the cursor is inside quotes.
    is_quoted: bool,
}

impl Line {
    /// Reads the arguments and variables that the completion script of `shell` passes.
    pub fn from_environment(shell: &str) -> Option<Self> {
        let variable = |name| environment::text(name).filter(|value| !value.is_empty());
        let arguments = std::env::args_os().skip(2);
        let mut words = Vec::from_iter(arguments.map(|word| word.to_string_lossy().into_owned()));
        let index = variable("_CLAP_COMPLETE_INDEX").and_then(|index| index.parse().ok());
        let index = index.unwrap_or(words.len().checked_sub(1)?);
        words.resize(index.min(words.len()) + 1, String::new());
        if shell == "bash" {
            return Self::in_bash(&variable(BASH_LINE)?, &environment::text(BASH_PIECE)?);
        }
        // zsh passes every word as it was typed, and fish only the one at the cursor.
        let as_typed = match shell {
            "zsh" => words.len(),
            "fish" => 1,
            _ => 0,
        };
        for word in words.iter_mut().rev().take(as_typed) {
            *word = unquote(word);
        }
        Some(Self {
            words,
            kept: variable(ZSH_PREFIX).unwrap_or_default(),
            is_quoted: false,
        })
    }

    /// bash breaks words at `:` and `=` too, and replaces only the last piece. So the words come
    /// from `text`, the line up to the cursor, and `replaced` is that piece as it was typed.
    fn in_bash(text: &str, replaced: &str) -> Option<Self> {
        let (words, is_quoted) = split(text)?;
        let (before, _) = split(text.strip_suffix(replaced).unwrap_or(text))?;
        Some(Self {
            kept: before.get(words.len() - 1).cloned().unwrap_or_default(),
            words,
            is_quoted,
        })
    }

    /// bash inserts a reply as it is, so it is escaped here.
    pub fn bash_reply(&self, candidates: &[CompletionCandidate]) -> String {
        let values = candidates.iter().filter_map(|candidate| {
            let value = candidate.get_value().to_str()?.strip_prefix(&self.kept)?;
            Some(match value.strip_prefix("~/") {
                _ if self.is_quoted => value.to_owned(),
                Some(rest) if self.is_at_home() => format!("~/{}", escape(rest)),
                _ => escape(value),
            })
        });
        let separator = environment::text("_CLAP_IFS").unwrap_or_else(|| "\n".into());
        Vec::from_iter(values).join(&separator)
    }

    /// `reply`, which has one candidate on each line, without what the shell leaves in place.
    pub fn without_kept_start(&self, reply: &str) -> String {
        let lines = reply.split_inclusive('\n');
        String::from_iter(lines.map(|line| line.strip_prefix(&self.kept).unwrap_or(line)))
    }

    fn is_at_home(&self) -> bool {
        let typed = self
            .words
            .last()
            .and_then(|word| word.strip_prefix(&self.kept));
        typed.is_some_and(|typed| typed.starts_with("~/"))
    }
}

/// The words of an unfinished line, of which the last may be empty, and whether a quote is open.
fn split(text: &str) -> Option<(Vec<String>, bool)> {
    ["", "'", "\""].into_iter().find_map(|quote| {
        // With an extra letter, a line that ends in a space gets its empty last word.
        let mut words = shlex::split(&format!("{text}x{quote}"))?;
        words.last_mut()?.pop();
        Some((words, !quote.is_empty()))
    })
}

fn unquote(word: &str) -> String {
    let words = split(word).map(|(words, _)| words);
    words.and_then(|mut words| words.pop()).unwrap_or_default()
}

fn escape(word: &str) -> String {
    let mut escaped = String::new();
    for c in word.chars() {
        if !c.is_alphanumeric() && !"/._-+,:=@%".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
