//! Quotes and folds strings where PyYAML does.

use std::fmt::Write;

/// The output, and what is known of its last line.
pub struct Writer {
    pub out: String,
    pub column: usize,
    pub width: usize,
    /// The last thing written was white space, or needs none after it.
    after_space: bool,
    /// The line has nothing but indentation and dashes so far.
    pub in_indentation: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quotes {
    None,
    Single,
    Double,
}

pub fn is_break(character: char) -> bool {
    matches!(character, '\n' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_printable(character: char) -> bool {
    matches!(character, '\n' | ' '..='~' | '\u{85}' | '\u{A0}'..='\u{FFFD}' | '\u{10000}'..='\u{10FFFE}')
        && character != '\u{FEFF}'
}

/// The least quotes that the syntax allows for `text`.
pub fn quotes_needed(text: &str, in_flow: bool, is_key: bool) -> Quotes {
    let characters: Vec<char> = text.chars().collect();
    let has_break = text.contains(is_break);
    let mixes_space_and_break = characters
        .windows(2)
        .any(|pair| pair.contains(&' ') && pair.iter().any(|c| is_break(*c)));
    // PyYAML itself leaves NEL unescaped, and then reads it back as a space.
    let needs_escape = |c: char| !is_printable(c) || c == '\u{85}';
    if mixes_space_and_break || text.contains(needs_escape) || (is_key && has_break) {
        return Quotes::Double;
    }
    let is_indicator = |(index, character): (usize, &char)| {
        let space_follows = characters.get(index + 1).is_none_or(|next| *next == ' ');
        match (index, character) {
            (_, ':') | (0, '?') => in_flow || space_follows,
            (0, '-') => space_follows,
            (0, _) => "#,[]{}&*!|>'\"%@`".contains(*character),
            (_, '#') => characters[index - 1] == ' ',
            _ => in_flow && ",?[]{}".contains(*character),
        }
    };
    let needs_quotes = has_break
        || text.starts_with(' ')
        || text.ends_with(' ')
        || text.starts_with("---")
        || text.starts_with("...")
        || characters.iter().enumerate().any(is_indicator);
    if needs_quotes {
        Quotes::Single
    } else {
        Quotes::None
    }
}

impl Writer {
    pub fn new(width: usize) -> Self {
        Self {
            out: String::new(),
            column: 0,
            width,
            after_space: true,
            in_indentation: true,
        }
    }

    fn push(&mut self, text: &str) {
        self.out.push_str(text);
        self.column += text.chars().count();
    }

    /// Writes `text` directly after what is there.
    pub fn attach(&mut self, text: &str) {
        self.push(text);
        (self.after_space, self.in_indentation) = (false, false);
    }

    /// Writes `text`, after a space if there is none.
    pub fn word(&mut self, text: &str) {
        self.push(if self.after_space { "" } else { " " });
        self.attach(text);
    }

    /// Writes an opening bracket.
    pub fn open(&mut self, bracket: &str) {
        self.word(bracket);
        self.after_space = true;
    }

    /// Writes `-`, `?` or `:`, after which a block may begin on the same line.
    pub fn marker(&mut self, marker: &str) {
        let in_indentation = self.in_indentation;
        self.word(marker);
        self.in_indentation = in_indentation;
    }

    fn line_break(&mut self, character: char) {
        self.out.push(character);
        (self.column, self.after_space, self.in_indentation) = (0, true, true);
    }

    /// Moves to the column `indent`, on a new line if need be.
    pub fn indent(&mut self, indent: usize) {
        if !self.in_indentation
            || self.column > indent
            || (self.column == indent && !self.after_space)
        {
            self.line_break('\n');
        }
        if self.column < indent {
            self.push(&" ".repeat(indent - self.column));
            self.after_space = true;
        }
    }

    /// Writes a string, continuing at `indent` when it is folded. A key has no such column.
    pub fn string(&mut self, text: &str, quotes: Quotes, indent: Option<usize>) {
        match quotes {
            Quotes::None => {
                self.word("");
                self.folded(text, indent);
            }
            Quotes::Single => {
                self.word("'");
                self.folded(&text.replace('\'', "''"), indent);
                self.attach("'");
            }
            Quotes::Double => self.double_quoted(text, indent),
        }
    }

    /// Once a line is too long, its next single space becomes a line break.
    fn folded(&mut self, text: &str, indent: Option<usize>) {
        let characters: Vec<char> = text.chars().collect();
        let runs: Vec<&[char]> = characters
            .chunk_by(|a, b| (*a == ' ', is_break(*a)) == (*b == ' ', is_break(*b)))
            .collect();
        for (index, run) in runs.iter().enumerate() {
            let is_inner = index > 0 && index + 1 < runs.len();
            match (*run, indent) {
                ([' '], Some(indent)) if is_inner && self.column > self.width => {
                    self.indent(indent)
                }
                ([first, ..], Some(indent)) if is_break(*first) => {
                    if *first == '\n' {
                        self.line_break('\n');
                    }
                    run.iter().for_each(|character| self.line_break(*character));
                    self.indent(indent);
                }
                _ => self.attach(&run.iter().collect::<String>()),
            }
        }
    }

    fn double_quoted(&mut self, text: &str, indent: Option<usize>) {
        self.word("\"");
        let characters: Vec<char> = text.chars().collect();
        // The characters from `start` on are not written yet.
        let mut start = 0;
        let pending = |range: std::ops::Range<usize>| characters[range].iter().collect::<String>();
        for (index, character) in characters.iter().enumerate() {
            if let Some(escape) = escape(*character) {
                self.attach(&pending(start..index));
                self.attach(&escape);
                start = index + 1;
            }
            let is_inner = index > 0 && index + 1 < characters.len();
            let may_fold = is_inner && (*character == ' ' || start >= index);
            if let Some(indent) =
                indent.filter(|_| may_fold && self.column + index > self.width + start)
            {
                self.attach(&pending(start..index.max(start)));
                self.attach("\\");
                start = start.max(index);
                self.indent(indent);
                self.attach(if characters[start] == ' ' { "\\" } else { "" });
            }
        }
        self.attach(&pending(start..characters.len()));
        self.attach("\"");
    }
}

fn escape(character: char) -> Option<String> {
    let named = "\0\x07\x08\t\n\x0B\x0C\r\x1B\"\\\u{85}\u{2028}\u{2029}".chars();
    if let Some((_, letter)) = named
        .zip("0abtnvfre\"\\NLP".chars())
        .find(|(known, _)| *known == character)
    {
        return Some(format!("\\{letter}"));
    }
    let mut out = String::new();
    let _ = match u32::from(character) {
        ..0x1_0000 if is_printable(character) => return None,
        code @ ..0x100 => write!(out, "\\x{code:02X}"),
        code @ ..0x1_0000 => write!(out, "\\u{code:04X}"),
        code => write!(out, "\\U{code:08X}"),
    };
    Some(out)
}
