//! Draws a question, and feeds it keys until it has an answer.

use std::io::{self, Write};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue};
use serde_json::Value;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::wait;
use crate::answers::Question;
use crate::console::secrets::MASK;
use crate::console::signals::{self, Deferral};
use crate::console::{printable, printable_line};
use crate::error::{Error, Result};

pub const PLAIN: Style = Style::new();
pub const DIM: Style = Style::new().dimmed();
pub const ACTIVE: Style = AnsiColor::BrightCyan.on_default();
const MARK: Style = AnsiColor::BrightGreen.on_default();

/// The most rows of a menu that show at once.
const PAGE: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Alt(char),
    Enter,
    Up,
    Down,
    /// With Ctrl or Alt, if the flag is set.
    Other(KeyCode, bool),
    Paste(String),
}

/// Pieces of text, each in its style.
pub type Row = Vec<(Style, String)>;

/// What a widget shows after the question's message.
#[derive(Default)]
pub struct Frame {
    pub before_cursor: Row,
    pub after_cursor: Row,
    /// Rows under the question. Each is cut to the terminal's width.
    pub rows: Vec<Row>,
    /// Names the keys, unless the question has its own help.
    pub help: &'static str,
}

pub trait Widget {
    /// `page` is how many rows there is room for.
    fn frame(&self, page: usize) -> Frame;
    /// Gives the answer, and how to show it, once a key has submitted it.
    fn press(&mut self, key: Key) -> Result<Option<(Value, String)>>;
}

pub fn run(question: &Question, widget: &mut dyn Widget) -> Result<Value> {
    // Declared first, so that a signal takes effect only after the terminal is restored.
    let _deferral = Deferral::begin();
    let mut screen = Screen::open()?;
    let outcome = converse(&mut screen, question, widget);
    let last = match &outcome {
        Ok(_) if question.is_secret() => heading(">", question, vec![(ACTIVE, MASK.into())]),
        Ok((_, shown)) => heading(">", question, vec![(ACTIVE, printable_line(shown))]),
        Err(_) => heading("?", question, Vec::new()),
    };
    let mut rows = wrap(&last, size().0);
    rows.push(Row::new());
    screen.draw(&rows, (rows.len() - 1, 0));
    outcome.map(|(answer, _)| answer)
}

fn converse(
    screen: &mut Screen,
    question: &Question,
    widget: &mut dyn Widget,
) -> Result<(Value, String)> {
    let mut is_typing_ahead = false;
    loop {
        if !is_typing_ahead {
            screen.show(question, widget);
        }
        let read = || Ok::<_, io::Error>((event::read()?, event::poll(Duration::ZERO)?));
        let event;
        (event, is_typing_ahead) = wait::for_input(read)?.map_err(wait::failure)?;
        match key(event) {
            None => {}
            Some(Key::Ctrl('c') | Key::Other(KeyCode::Esc, _)) => return Err(Error::interrupted()),
            Some(Key::Ctrl('z')) => {
                screen.draw(&[], (0, 0));
                with_terminal_restored(signals::suspend)?;
            }
            Some(key) => {
                if let Some(answer) = widget.press(key)? {
                    return Ok(answer);
                }
            }
        }
    }
}

fn key(event: Event) -> Option<Key> {
    let key = match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => key,
        Event::Paste(text) => return Some(Key::Paste(text)),
        _ => return None,
    };
    let ctrl = key.modifiers.contains(KeyModifiers::CONTROL);
    let alt = key.modifiers.contains(KeyModifiers::ALT);
    Some(match (key.code, ctrl, alt) {
        // An Enter that is typed between two questions arrives as a line feed, which is Ctrl-J.
        (KeyCode::Enter, ..) | (KeyCode::Char('j'), true, false) => Key::Enter,
        (KeyCode::Up, ..) | (KeyCode::Char('p'), true, false) => Key::Up,
        (KeyCode::Down, ..) | (KeyCode::Char('n'), true, false) => Key::Down,
        (KeyCode::Char(c), true, false) => Key::Ctrl(c),
        (KeyCode::Char(c), false, true) => Key::Alt(c),
        // Windows reports AltGr as Ctrl with Alt.
        (KeyCode::Char(c), ..) => Key::Char(c),
        (code, ..) => Key::Other(code, ctrl || alt),
    })
}

/// Lends the terminal to another program in the middle of a question.
pub fn with_terminal_restored<T>(work: impl FnOnce() -> T) -> Result<T> {
    wait::restore_terminal();
    let result = work();
    take_terminal()?;
    Ok(result)
}

fn take_terminal() -> Result<()> {
    terminal::enable_raw_mode().map_err(wait::failure)?;
    // An old Windows console has no bracketed paste, and works without.
    let _ = execute!(io::stderr(), event::EnableBracketedPaste);
    Ok(())
}

/// The usable columns, and the rows. The last column stays empty, as terminals differ on what
/// follows a character there.
fn size() -> (usize, usize) {
    match terminal::size() {
        Ok((columns @ 8.., rows @ 1..)) => (usize::from(columns) - 1, rows.into()),
        _ => (79, 24),
    }
}

fn heading(mark: &str, question: &Question, rest: Row) -> Row {
    let message = printable(question.message.trim_end()).replace('\t', " ");
    let start = [(MARK, mark.to_owned()), (PLAIN, format!(" {message} "))];
    start.into_iter().chain(rest).collect()
}

/// The terminal in raw mode.
struct Screen {
    /// How many rows below the start of the question the cursor is.
    cursor_row: usize,
}

impl Screen {
    fn open() -> Result<Self> {
        take_terminal()?;
        Ok(Self { cursor_row: 0 })
    }

    fn show(&mut self, question: &Question, widget: &dyn Widget) {
        let (width, height) = size();
        let help = question.help.as_deref().map(printable_line);
        let message_rows = wrap(&heading("?", question, Vec::new()), width).len();
        let frame = widget.frame(height.saturating_sub(message_rows + 2).clamp(1, PAGE));
        let mut line = heading("?", question, frame.before_cursor);
        let before = wrap(&line, width);
        let cursor = (before.len() - 1, before.last().map_or(0, row_width));
        line.extend(frame.after_cursor);
        let mut rows = wrap(&line, width);
        rows.extend(frame.rows.iter().map(|row| cut(row, width)));
        let help = help.as_deref().unwrap_or(frame.help);
        if !help.is_empty() {
            rows.extend(wrap(&vec![(ACTIVE, format!("[{help}]"))], width));
        }
        // Rows that scroll off the top could not be redrawn.
        let hidden = rows.len().saturating_sub(height).min(cursor.0);
        rows.truncate(hidden + height);
        self.draw(&rows[hidden..], (cursor.0 - hidden, cursor.1));
    }

    /// Replaces what was drawn last. A terminal that cannot be written to is noticed on reading.
    fn draw(&mut self, rows: &[Row], (row, column): (usize, usize)) {
        let has_colour =
            anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
        let paint = |(style, text): &(Style, String)| match has_colour {
            true => format!("{style}{text}{style:#}"),
            false => text.clone(),
        };
        let lines: Vec<String> = rows
            .iter()
            .map(|row| row.iter().map(paint).collect())
            .collect();
        let write = || -> io::Result<()> {
            let mut out = io::BufWriter::new(io::stderr());
            move_up(&mut out, self.cursor_row)?;
            queue!(
                out,
                cursor::MoveToColumn(0),
                Clear(ClearType::FromCursorDown)
            )?;
            out.write_all(lines.join("\r\n").as_bytes())?;
            move_up(&mut out, rows.len().saturating_sub(row + 1))?;
            execute!(out, cursor::MoveToColumn(column as u16))
        };
        let _ = write();
        self.cursor_row = row;
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        wait::restore_terminal();
    }
}

/// Terminals take a move of zero rows for a move of one.
fn move_up(out: &mut impl Write, rows: usize) -> io::Result<()> {
    match rows {
        0 => Ok(()),
        _ => queue!(out, cursor::MoveUp(rows as u16)),
    }
}

fn row_width(row: &Row) -> usize {
    row.iter().map(|(_, text)| text.width()).sum()
}

/// Breaks a row at each newline, and wherever it is wider than `width`. Gives at least one row.
fn wrap(row: &Row, width: usize) -> Vec<Row> {
    let (mut rows, mut current, mut used) = (Vec::new(), Row::new(), 0);
    for (style, text) in row {
        let mut piece = String::new();
        for grapheme in text.graphemes(true) {
            if grapheme == "\n" || used + grapheme.width() > width {
                current.push((*style, std::mem::take(&mut piece)));
                rows.push(std::mem::take(&mut current));
                used = 0;
            }
            if grapheme != "\n" {
                piece.push_str(grapheme);
                used += grapheme.width();
            }
        }
        current.push((*style, piece));
    }
    rows.push(current);
    rows
}

fn cut(row: &Row, width: usize) -> Row {
    if row_width(row) <= width {
        return row.clone();
    }
    let mut first = wrap(row, width - 1).swap_remove(0);
    first.push((DIM, "…".into()));
    first
}

/// The rows of a list that show around the active one, each with the mark in front of it.
pub fn window(count: usize, active: Option<usize>, page: usize) -> Vec<(usize, &'static str)> {
    let start = active.unwrap_or(0).saturating_sub(page / 2);
    let start = start.min(count.saturating_sub(page));
    let end = count.min(start + page);
    let mark = |index| match index {
        _ if Some(index) == active => "> ",
        _ if index == start && start > 0 => "^ ",
        _ if index + 1 == end && end < count => "v ",
        _ => "  ",
    };
    (start..end).map(|index| (index, mark(index))).collect()
}
