//! `grep` and `sed`. Their regular expressions are JavaScript's, so the engine does the matching.

use rquickjs::function::{Constructor, This};
use rquickjs::{Function, Object, Value};

use super::call::{Call, Outcome, Output};
use super::{entries, lines};
use crate::script::javascript::{caught, to_text};

/// The first operand as a `RegExp`, and the method of strings that is to use it.
fn prepare<'js>(call: &mut Call<'js>, method: &str) -> Outcome<(Value<'js>, Function<'js>)> {
    let Some(pattern) = call.leading.first().cloned() else {
        return call.fail("no pattern given");
    };
    let globals = call.ctx.globals();
    let regexp: Constructor = globals.get("RegExp")?;
    let pattern = match method == "search" && call.has("i") {
        true => regexp.construct((pattern, "i"))?,
        false => regexp.construct((pattern,))?,
    };
    let strings: Object = globals.get::<_, Object>("String")?.get("prototype")?;
    Ok((pattern, strings.get(method)?))
}

pub fn grep(call: &mut Call) -> Outcome<Output> {
    let (pattern, search) = prepare(call, "search")?;
    let matches = |text: &str| {
        let at = search.call::<_, i32>((This(text), pattern.clone()));
        at.map(|at| at >= 0)
    };
    let context = |side| match call.value(side).or(call.value('C')) {
        Some(count) => count.parse::<usize>().map_err(|_| count.to_owned()),
        None => Ok(0),
    };
    let (before, after) = match (context('B'), context('A')) {
        (Ok(before), Ok(after)) => (before, after),
        (Err(count), _) | (_, Err(count)) => {
            call.record(format!("{count}: invalid context length argument"), 2);
            return Ok(Output::NOTHING);
        }
    };
    let mut groups: Vec<String> = Vec::new();
    for (name, text) in lines::inputs(call, "no paths given", 2)? {
        if call.has("l") {
            groups.extend(matches(&text)?.then(|| name + "\n"));
            continue;
        }
        let lines: Vec<&str> = text.split('\n').collect();
        let hit = |line: &&str| matches(line).map(|found| found != call.has("v"));
        let hits: Vec<bool> = lines.iter().map(hit).collect::<Result<_, _>>()?;
        let mut follows_shown = false;
        for (at, line) in lines.iter().enumerate() {
            // What follows the last line ending may be a hit, but is never shown as context.
            let reach = if at + 1 == lines.len() { 0 } else { after };
            let last = at.saturating_add(before).min(lines.len() - 1);
            let shown = hits[at.saturating_sub(reach)..=last].contains(&true);
            if shown && !follows_shown {
                groups.push(String::new());
            }
            if let Some(group) = groups.last_mut().filter(|_| shown) {
                if call.has("n") {
                    *group += &format!("{}{}", at + 1, if hits[at] { ':' } else { '-' });
                }
                group.extend([line, "\n"]);
            }
            follows_shown = shown;
        }
    }
    Ok(Output::Text(match groups.is_empty() {
        true if call.code == 0 => return call.fail(""),
        true => "\n".to_owned(),
        false => groups.join(if call.has("ABC") { "--\n" } else { "" }),
    }))
}

pub fn sed(call: &mut Call) -> Outcome<Output> {
    let (pattern, replace) = prepare(call, "replace")?;
    let is_valid = |it: &&Value| it.is_string() || it.is_function() || it.is_number();
    let Some(replacement) = call.leading.get(1).filter(is_valid).cloned() else {
        return call.fail("invalid replacement string");
    };
    let edit_line =
        |line: &str| to_text(&replace.call((This(line), pattern.clone(), replacement.clone()))?);
    let edit = |text: &str| {
        let lines: rquickjs::Result<Vec<_>> = text.split('\n').map(edit_line).collect();
        lines.map(|lines| lines.join("\n"))
    };
    let mut outputs = Vec::new();
    for (name, text) in lines::inputs(call, "no files given", 2)? {
        match edit(&text)? {
            edited if !call.has("i") => outputs.push(edited),
            edited if edited == text => {}
            // Reading it as UTF-8 may have lost bytes, which the file has to keep.
            _ if text.contains(char::REPLACEMENT_CHARACTER) => {
                let edit = |text: &str| edit(text).map_err(|error| caught(&call.ctx, error));
                call.view().edit_text(&call.at(&name), edit)?;
            }
            edited => entries::write(call, &name, edited.into_bytes())?,
        }
    }
    Ok(Output::Text(outputs.join("\n")))
}
