//! `chmod`.

use std::path::Path;

use super::call::{Call, Outcome, Output};
use crate::os::Slashed;
use crate::plan::FileKind;
use crate::script::javascript::{host, to_text};

const SET_IDS: u32 = 0o6000;

pub fn chmod(call: &mut Call) -> Outcome<Output> {
    let (Some(mode), [_, ..]) = (call.leading.first(), call.paths.as_slice()) else {
        return call.fail("You must specify a file.");
    };
    let mode = to_text(mode)?;
    for path in call.paths.clone() {
        change(call, &call.at(path), &mode)?;
    }
    Ok(Output::NOTHING)
}

fn change(call: &mut Call, path: &Path, mode: &str) -> Outcome {
    if call.has("R") && call.own_kind(path) == Some(FileKind::Link) {
        return Ok(());
    }
    let Some(stat) = call.view().stat(path)? else {
        return call.fail(format!("File not found: {}", path.slashed()));
    };
    let is_folder = stat.kind == FileKind::Folder;
    let Some(bits) = applied(mode, stat.mode, is_folder) else {
        return call.fail(format!("Invalid symbolic mode change: {mode}"));
    };
    if bits != stat.mode {
        call.view().chmod(path, bits)?;
    }
    if call.has("v") || (call.has("c") && bits != stat.mode) {
        let line = format!("{} -> {bits:o}\n", path.slashed());
        host(&call.ctx).cx.console.say(&line);
    }
    if is_folder && call.has("R") {
        for (name, _) in call.names_in(path)? {
            change(call, &path.join(name), mode)?;
        }
    }
    Ok(())
}

/// `bits` after `mode`, which is octal or like `u+x,go-w`. As in ShellJS, `=` also clears the
/// bits of those whom it does not name.
fn applied(mode: &str, bits: u32, is_folder: bool) -> Option<u32> {
    let kept = |bits: u32| if is_folder { bits & SET_IDS } else { 0 };
    if let Ok(octal) = u32::from_str_radix(mode, 8) {
        return Some(octal & 0o7777 | kept(bits));
    }
    mode.split(',').try_fold(bits, |bits, clause| {
        let (whom, rest) = clause.split_at(clause.find(['+', '-', '='])?);
        let (operator, rights) = rest.split_at(1);
        let whom = whom.chars().try_fold(0, |mask, letter| match letter {
            'u' => Some(mask | 0o5700),
            'g' => Some(mask | 0o3070),
            'o' => Some(mask | 0o1007),
            'a' => Some(0o7777),
            _ => None,
        })?;
        let rights = rights.chars().try_fold(0, |mask, letter| match letter {
            'r' => Some(mask | 0o444),
            'w' => Some(mask | 0o222),
            'X' if !is_folder => Some(mask),
            'x' | 'X' => Some(mask | 0o111),
            's' => Some(mask | SET_IDS),
            't' => Some(mask | 0o1000),
            _ => None,
        })?;
        let mask = if whom == 0 { rights } else { whom & rights };
        Some(match operator {
            "+" => bits | mask,
            "-" => bits & !mask,
            _ => mask | kept(bits),
        })
    })
}
