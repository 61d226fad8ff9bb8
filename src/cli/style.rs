//! The colours of pat's output. The streams drop them where they are not wanted.

use anstyle::{AnsiColor, Style};
use clap::builder::Styles;

pub const HEADING: Style = AnsiColor::Green.on_default().bold();
/// What the user could type: a pattern's name, a flag, a command.
pub const LITERAL: Style = AnsiColor::Cyan.on_default().bold();
pub const PLACEHOLDER: Style = AnsiColor::Cyan.on_default();
pub const DIM: Style = Style::new().dimmed();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const NOTICE: Style = AnsiColor::Yellow.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();

pub fn paint(style: Style, text: impl std::fmt::Display) -> String {
    format!("{style}{text}{style:#}")
}

pub const CLAP: Styles = Styles::styled()
    .header(HEADING)
    .usage(HEADING)
    .literal(LITERAL)
    .placeholder(PLACEHOLDER);
