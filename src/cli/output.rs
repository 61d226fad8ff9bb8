//! Standard output. A reader that closes the pipe early is no error.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::style::paint;
use crate::console::printable_line;
use crate::error::{Error, Result};
use crate::os::Slashed;

/// Prints text that may hold colours, which are dropped where they are not wanted.
pub fn print(text: &str) -> Result<()> {
    if anstream::AutoStream::choice(&io::stdout()) == anstream::ColorChoice::Never {
        // Stripping first makes one write of what would be one for each coloured piece.
        return bytes(anstream::adapter::strip_str(text).to_string().as_bytes());
    }
    check_written(anstream::stdout().write_all(text.as_bytes()))
}

/// Prints exactly these bytes.
pub fn bytes(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    check_written(stdout.write_all(bytes).and_then(|()| stdout.flush()))
}

pub fn json(document: &impl serde::Serialize) -> Result<()> {
    let text = serde_json::to_string_pretty(document)
        .map_err(|error| Error::failed(format!("cannot write JSON: {error}")))?;
    // JSON escapes only the first 32 control characters, and a terminal obeys others too.
    let mut safe = String::with_capacity(text.len() + 1);
    for c in text.chars() {
        match c {
            '\x7f'..='\u{9f}' => safe += &format!("\\u{:04x}", u32::from(c)),
            _ => safe.push(c),
        }
    }
    bytes((safe + "\n").as_bytes())
}

fn check_written(written: io::Result<()>) -> Result<()> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io("write to", Path::new("standard output"), &error))
        }
        _ => Ok(()),
    }
}

pub fn is_terminal() -> bool {
    io::stdout().is_terminal()
}

/// Lines with aligned columns, each in its style. Cells may come from any source.
pub fn table<const N: usize>(indent: &str, styles: [Style; N], rows: &[[String; N]]) -> String {
    /// One very long cell should not push the rest of every other line off the screen.
    const WIDEST: usize = 72;
    let rows: Vec<_> = rows
        .iter()
        .map(|row| row.each_ref().map(|cell| printable_line(cell)))
        .collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].width());
        widths.filter(|width| *width <= WIDEST).max().unwrap_or(0)
    });
    let mut text = String::new();
    for row in rows {
        text += indent;
        let mut gap = 0;
        for ((cell, style), width) in row.iter().zip(styles).zip(widths) {
            if !cell.is_empty() {
                text.extend(std::iter::repeat_n(' ', std::mem::take(&mut gap)));
                text += &paint(style, cell);
            }
            if width > 0 || !cell.is_empty() {
                gap += width.saturating_sub(cell.width()) + 2;
            }
        }
        text.push('\n');
    }
    text
}

/// `path` as the user would write it: from the current folder if it is near, else in full.
pub fn short_path(path: &Path, cwd: &Path) -> String {
    let near = cwd
        .ancestors()
        .take(4)
        .enumerate()
        .find_map(|(up, folder)| {
            let rest = path
                .strip_prefix(folder)
                .ok()
                .filter(|_| folder.parent().is_some())?;
            Some(format!("{}{}", "../".repeat(up), rest.slashed()))
        });
    match near {
        Some(near) if near.is_empty() => ".".into(),
        Some(near) if near.len() <= path.as_os_str().len() => near,
        _ => path.slashed().into_owned(),
    }
}
