//! The commands that pass lines on: `cat`, `head`, `tail`, `sort` and `uniq`.

use std::cmp::Reverse;
use std::ops::Range;

use super::call::{Call, Outcome, Output};
use super::entries;
use crate::plan::FileKind;
use crate::resources::limits;
use crate::script::javascript::sort_key;

/// The text of the pipe, named `-`, and of each file. A missing one is reported with `code`.
pub fn inputs(call: &mut Call, if_none: &str, code: i32) -> Outcome<Vec<(String, String)>> {
    let mut inputs = Vec::new();
    if !call.pipe.is_empty() {
        inputs.push(("-".to_owned(), call.pipe.clone()));
    } else if call.paths.is_empty() {
        return call.fail(if_none);
    }
    let mut size = 0;
    for path in call.paths.clone() {
        match call.kind(&path) {
            None => call.missing(&path, code)?,
            Some(FileKind::Folder) => call.complain(format!("{path}: Is a directory"), code)?,
            Some(_) => {
                let text = call.read(&path)?;
                size += text.len() as u64;
                limits::check_text_size(size)?;
                inputs.push((path, text));
            }
        }
    }
    Ok(inputs)
}

pub fn cat(call: &mut Call) -> Outcome<Output> {
    let inputs = inputs(call, "no paths given", 1)?;
    if !call.errors.is_empty() {
        call.errors.truncate(1);
        return Ok(Output::NOTHING);
    }
    let text: String = inputs.into_iter().map(|(_, text)| text).collect();
    if !call.has("n") {
        return Ok(Output::Text(text));
    }
    let lines = (1..).zip(text.split_inclusive('\n'));
    let numbered = lines.map(|(number, line): (u64, _)| format!("{number:>6}\t{line}"));
    Ok(Output::Text(numbered.collect()))
}

fn count(call: &mut Call) -> Outcome<isize> {
    let count = call.value('n').unwrap_or("10").to_owned();
    let parsed = count.parse();
    parsed.or_else(|_| call.fail(format!("invalid number of lines: {count}")))
}

pub fn head(call: &mut Call) -> Outcome<Output> {
    let count = count(call)?;
    excerpt(call, |lines| match usize::try_from(count) {
        Ok(count) => 0..count.min(lines),
        Err(_) => 0..lines.saturating_add_signed(count),
    })
}

pub fn tail(call: &mut Call) -> Outcome<Output> {
    let count = count(call)?.unsigned_abs();
    let from_start = call.value('n').is_some_and(|count| count.starts_with('+'));
    excerpt(call, |lines| match from_start {
        true => count.saturating_sub(1).min(lines)..lines,
        false => lines.saturating_sub(count)..lines,
    })
}

/// The lines of each input that `choose` picks, given how many there are.
fn excerpt(call: &mut Call, choose: impl Fn(usize) -> Range<usize>) -> Outcome<Output> {
    let mut output = String::new();
    for (_, text) in inputs(call, "no paths given", 1)? {
        if !output.is_empty() && !output.ends_with('\n') {
            output.push('\n');
        }
        let lines: Vec<&str> = text.split_inclusive('\n').collect();
        output += &lines[choose(lines.len())].concat();
    }
    Ok(Output::Text(output))
}

fn terminated<S: AsRef<str>>(lines: impl IntoIterator<Item = S>) -> String {
    let lines = lines.into_iter();
    let text: String = lines.map(|line| format!("{}\n", line.as_ref())).collect();
    if text.is_empty() { "\n".into() } else { text }
}

pub fn sort(call: &mut Call) -> Outcome<Output> {
    let inputs = inputs(call, "no files given", 1)?;
    let lines = inputs
        .iter()
        .flat_map(|(_, text)| text.trim_end().split('\n'));
    let mut lines: Vec<&str> = lines.collect();
    let by_number = call.has("n");
    lines.sort_by_cached_key(|line| {
        let (mut digits, mut rest) = ("", *line);
        if by_number {
            let line = line.trim_start();
            rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
            digits = line[..line.len() - rest.len()].trim_start_matches('0');
            rest = rest.trim_start();
        }
        let letters = sort_key(&rest.to_lowercase());
        (digits.len(), digits, letters, Reverse(sort_key(rest)))
    });
    if call.has("r") {
        lines.reverse();
    }
    Ok(Output::Text(terminated(lines)))
}

pub fn uniq(call: &mut Call) -> Outcome<Output> {
    let target = call.paths.get(1).cloned();
    call.paths.truncate(1);
    let inputs = inputs(call, "no input given", 1)?;
    let (Some((_, text)), 0) = (inputs.last(), call.code) else {
        return Ok(Output::NOTHING);
    };
    let lines: Vec<&str> = text.trim_end().split('\n').collect();
    let alike = |one: &&str, other: &&str| match call.has("i") {
        true => one.to_lowercase() == other.to_lowercase(),
        false => one == other,
    };
    let runs = lines.chunk_by(alike);
    let shown = runs.filter(|run| run.len() > 1 || !call.has("d"));
    let text = terminated(shown.map(|run| match call.has("c") {
        true => format!("{:>7} {}", run.len(), run[0]),
        false => run[0].to_owned(),
    }));
    match target {
        Some(target) => entries::write(call, &target, text.into()).map(|()| Output::NOTHING),
        None => Ok(Output::Text(text)),
    }
}
