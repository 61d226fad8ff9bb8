//! Makes text harmless to a terminal.

/// `text` with each control character but the newline and the tab shown as a symbol, so that
/// nothing a source wrote can drive the terminal.
pub fn printable(text: &str) -> String {
    let symbol = |c: char| match c {
        '\n' | '\t' => c,
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('\u{fffd}'),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    };
    text.replace("\r\n", "\n").chars().map(symbol).collect()
}

/// Like [`printable`], for text that has to stay on one line.
pub fn printable_line(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    printable(text).replace('\n', "\u{240a}").replace('\t', " ")
}
