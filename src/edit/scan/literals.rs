//! Where a string ends, in each of the ways that languages write one.

use super::language::Family::{self, *};
use super::tokens::{TokenKind, Tokens, is_word_char};
use crate::edit::splice::{indentation, indentation_at, is_blank};

/// How deep strings are followed into each other's interpolations.
const NESTING: usize = 8;
/// The longest string, in bytes, that is looked for after a mark that may also be an operator.
const LOOKAHEAD: usize = 4096;

/// The kind and the length of the string that starts with `first`, if one does.
pub fn string(tokens: &Tokens, first: char) -> Option<(TokenKind, usize)> {
    let (rest, family) = (tokens.rest(), tokens.language.family);
    let closed = |length: Option<usize>| length.map(|length| (TokenKind::String, length));
    let certain = |length| closed(length).or(Some((TokenKind::Unclosed, rest.len())));
    let until = |from: usize, end: &str| rest[from..].find(end).map(|at| from + at + end.len());
    match (family, first) {
        (Markdown, '`' | '~') if tokens.previous.is_empty() => {
            let fence = &rest[..rest.len() - rest.trim_start_matches(first).len()];
            (fence.len() >= 3).then(|| certain(until(fence.len(), fence)))?
        }
        _ if tokens.language.is_prose() => None,
        (Yaml, '|' | '>') if tokens.may_open() => closed(block_scalar(tokens)),
        (Go, '`') => certain(until(1, "`")),
        (Lua, '[') if rest.starts_with("[[") => certain(until(2, "]]")),
        (Php, '?') if rest.starts_with("?>") => closed(until(2, "<?").or(Some(rest.len()))),
        (Rust, 'r' | 'b' | 'c') => {
            let hashes = rest
                .strip_prefix(['b', 'c'])
                .unwrap_or(rest)
                .strip_prefix('r')?;
            let body = hashes.trim_start_matches('#').strip_prefix('"')?;
            let end = format!("\"{}", &hashes[..hashes.len() - body.len() - 1]);
            certain(until(rest.len() - body.len(), &end))
        }
        // Otherwise it is a lifetime or a label.
        (Rust, '\'') if !rest[1..].starts_with('\\') && rest.chars().nth(2) != Some('\'') => None,
        (C, 'R') if rest.starts_with("R\"") => {
            let (name, _) = tokens.rest_of_line()[2..].split_once('(')?;
            certain(until(3 + name.len(), &format!("){name}\"")))
        }
        (Ruby | Perl, _) if tokens.char_before() == '$' => None,
        (JavaScript | Ruby | Perl, '/') if expects_value(tokens) => closed(regex(tokens)),
        (Ruby, '%') if expects_value(tokens) || tokens.char_before() == ' ' => {
            let body = rest[1..].strip_prefix(['w', 'W', 'i', 'I', 'q', 'Q', 'r', 'x', 's']);
            let body = body.unwrap_or(&rest[1..]);
            // Lists of words keep their brackets, so that `into` finds them.
            let is_list = rest[1..].starts_with(['w', 'W', 'i', 'I']);
            let opens = body.starts_with(['(', '[', '{', '/', '|', '!']) && !is_list;
            closed(
                opens
                    .then(|| delimited(body))?
                    .map(|n| rest.len() - body.len() + n),
            )
        }
        (Perl, 'q' | 'm' | 's' | 't' | 'y') => closed(perl_quote(tokens)),
        (JavaScript, '`') => certain(quoted(tokens, "`", true)),
        (_, '"' | '\'') if tokens.may_open() && tokens.char_before() != '\\' => {
            let triple = if first == '"' { "\"\"\"" } else { "'''" };
            let has_triples = matches!(family, Python | Toml | Java | Kotlin | CSharp | Elixir);
            if has_triples && rest.starts_with(triple) {
                return certain(quoted(tokens, triple, true));
            }
            let is_apostrophe = first == '\''
                && is_word_char(tokens.char_before())
                && match family {
                    JavaScript => !matches!(tokens.previous, "from" | "import" | "case" | "return"),
                    C => tokens.previous.starts_with(|c: char| c.is_ascii_digit()),
                    Unknown | Perl => true,
                    _ => false,
                };
            let spans_lines = matches!(family, Rust | Ruby | Php | Perl | Shell | Sql | Elixir)
                || is_verbatim(tokens);
            match quoted(tokens, &rest[..1], spans_lines) {
                _ if is_apostrophe => None,
                None if spans_lines => certain(None),
                length => closed(length),
            }
        }
        _ => None,
    }
}

/// C#'s `@"…"`.
fn is_verbatim(tokens: &Tokens) -> bool {
    let before = &tokens.text[..tokens.at];
    tokens.language.family == CSharp && (before.ends_with('@') || before.ends_with("@$"))
}

fn interpolation(family: Family, quote: &str) -> Option<&'static str> {
    match (family, quote) {
        (JavaScript, "`") | (Kotlin | Terraform, "\"") => Some("${"),
        (Ruby | Elixir, "\"") => Some("#{"),
        (Shell, "\"") => Some("$("),
        _ => None,
    }
}

fn quoted(tokens: &Tokens, quote: &str, spans_lines: bool) -> Option<usize> {
    let (bytes, family) = (tokens.rest().as_bytes(), tokens.language.family);
    let is_raw = is_verbatim(tokens)
        || family == Sql
        || (matches!(family, Shell | Toml | Yaml) && quote.starts_with('\''))
        || (family == CSharp && quote.len() == 3);
    let code = interpolation(family, quote).filter(|_| tokens.nesting < NESTING);
    let mut at = quote.len();
    while at < bytes.len() {
        let rest = &bytes[at..];
        if rest.starts_with(quote.as_bytes()) {
            let is_doubled = is_verbatim(tokens) && rest.starts_with(b"\"\"");
            if !is_doubled {
                return Some(at + quote.len());
            }
            at += 2;
        } else if rest[0] == b'\\' && !is_raw {
            at += if rest.starts_with(b"\\\r\n") { 3 } else { 2 };
        } else if rest[0] == b'\n' && !spans_lines {
            return None;
        } else if let Some(mark) = code.filter(|mark| rest.starts_with(mark.as_bytes())) {
            let mut inner = Tokens::new(tokens.text, tokens.at + at + 2, tokens.language);
            inner.nesting = tokens.nesting + 1;
            at = inner.closing_bracket(&mark[1..])?.range.end - tokens.at;
        } else {
            at += 1;
        }
    }
    None
}

/// Whether an operand comes next, so that `/` cannot be a division.
fn expects_value(tokens: &Tokens) -> bool {
    let keywords = [
        "return", "case", "when", "if", "unless", "and", "or", "not", "split",
    ];
    match tokens.previous.chars().next_back() {
        None => true,
        Some(last) if is_word_char(last) => {
            // An argument of a call without parentheses: `match /a/`.
            let is_argument = tokens.language.family != JavaScript
                && tokens.char_before() == ' '
                && !tokens.rest()[1..].starts_with([' ', '=']);
            is_argument || keywords.contains(&tokens.previous)
        }
        Some(last) => tokens.previous.len() == 1 && "(,=:[!&|?{;~>+".contains(last),
    }
}

fn regex(tokens: &Tokens) -> Option<usize> {
    let bytes = tokens.rest().as_bytes();
    // The end of a JSX tag.
    if bytes.starts_with(b"/>") && !matches!(tokens.previous, "(" | "," | "=") {
        return None;
    }
    let (mut at, mut in_class) = (1, false);
    while at < LOOKAHEAD {
        match bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}

/// The length of text between its first character and that character's counterpart.
fn delimited(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let open = *bytes.first().filter(|byte| byte.is_ascii_punctuation())?;
    let close = match open {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        other => other,
    };
    let (mut at, mut depth) = (1, 1);
    while at < LOOKAHEAD {
        match *bytes.get(at)? {
            b'\\' => at += 1,
            byte if byte == close && depth == 1 => return Some(at + 1),
            byte if byte == close => depth -= 1,
            byte if byte == open => depth += 1,
            _ => {}
        }
        at += 1;
    }
    None
}

/// `q{…}`, `m/…/`, `s/…/…/` and their kin.
fn perl_quote(tokens: &Tokens) -> Option<usize> {
    let rest = tokens.rest();
    let body = rest.trim_start_matches(is_word_char);
    let name = &rest[..rest.len() - body.len()];
    if !body.starts_with(['/', '{', '(', '[', '|', '!', '#', '\'', '"'])
        || matches!(tokens.char_before(), '@' | '%' | '&' | '>' | '-')
    {
        return None;
    }
    match name {
        "q" | "qq" | "qr" | "m" => Some(name.len() + delimited(body)?),
        "s" | "tr" | "y" => {
            let first = delimited(body)?;
            let shares_delimiter = !body.starts_with(['{', '(', '[']);
            let second = first - usize::from(shares_delimiter);
            Some(name.len() + second + delimited(&body[second..])?)
        }
        _ => None,
    }
}

/// YAML's `|` or `>`, with the indented lines below it.
fn block_scalar(tokens: &Tokens) -> Option<usize> {
    let header = tokens.rest_of_line();
    let options = header[1..].split('#').next()?.trim();
    if !options.chars().all(|c| matches!(c, '+' | '-' | '1'..='9')) {
        return None;
    }
    let mut lines = tokens.rest().split_inclusive('\n');
    let (mut at, mut end) = (lines.next()?.len(), header.trim_end().len());
    let mut least = indentation_at(tokens.text, tokens.at).len() + 1;
    let mut is_first = true;
    for line in lines {
        if !is_blank(line) {
            if indentation(line).len() < least {
                break;
            }
            if std::mem::take(&mut is_first) {
                least = indentation(line).len();
            }
            end = at + line.trim_end().len();
        }
        at += line.len();
    }
    Some(end)
}

pub struct Heredoc<'a> {
    /// The word that ends it.
    name: &'a str,
    pub opening_length: usize,
}

/// The `<<NAME` that comes next, if one does.
pub fn heredoc<'a>(tokens: &Tokens<'a>) -> Option<Heredoc<'a>> {
    let rest = tokens.rest();
    let after = rest
        .strip_prefix("<<")
        .filter(|_| tokens.char_before() != '<')?;
    let unmarked = after.strip_prefix(['-', '~']).unwrap_or(after);
    let after = match tokens.language.family {
        Php => after.strip_prefix('<')?.trim_start_matches(' '),
        Shell | Dockerfile => unmarked.trim_start_matches([' ', '\\']),
        Ruby | Perl | Terraform => unmarked,
        _ => return None,
    };
    let bare = after.strip_prefix(['"', '\'']).unwrap_or(after);
    let tail = bare.trim_start_matches(is_word_char);
    let name = &bare[..bare.len() - tail.len()];
    let tail = tail.strip_prefix(&after[..after.len() - bare.len()])?;
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        .then_some(Heredoc {
            name,
            opening_length: rest.len() - tail.len(),
        })
}

/// The length from the line feed that starts `text` to the last here-document's closing word.
pub fn heredoc_bodies(text: &str, heredocs: &[Heredoc]) -> Option<usize> {
    let mut lines = text.split_inclusive('\n');
    let (mut at, mut end) = (0, None);
    for heredoc in heredocs {
        loop {
            let line = lines.next()?;
            at += line.len();
            let tail = line.trim_start().strip_prefix(heredoc.name);
            if let Some(tail) = tail.filter(|t| is_blank(t) || t.starts_with([';', ',', ')'])) {
                end = Some(at - tail.len());
                break;
            }
        }
    }
    end
}
