//! Parses the inside of one tag into a [`Call`], with the `handlebars` crate.
//!
//! The crate gets the tag's words as they were written. The exceptions are words that handlebars.js
//! accepts and the crate would refuse or misread: see [`TagParser::needs_placeholder`].

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use handlebars::template::{HelperTemplate, Parameter, Template, TemplateElement};
use serde_json::Value;

use super::token::{Token, TokenKind};
use super::{Call, Expression, Literal, Path, SourceText};
use crate::error::{Error, Result};
use crate::resources::limits;

/// Starts a placeholder. It is a letter to the crate, and white space to handlebars.js, so no word
/// of a template can be mistaken for one.
const PLACEHOLDER: &str = "\u{feff}";
const CACHED_TAGS: usize = 4096;

thread_local! {
    /// A pattern's files repeat the same few tags, and the crate's parser is the slowest part of
    /// reading one. There is one map for each [`Form`].
    static CACHE: RefCell<[HashMap<String, Arc<Call>>; 2]> = RefCell::default();
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `name argument key=value`
    NameFirst,
    /// `argument key=value`, as in a partial's tag, where the name is itself an expression.
    ArgumentsOnly,
}

/// The call in a tag with this content, if one was parsed before.
pub fn cached_call(content: &str) -> Option<Arc<Call>> {
    CACHE.with_borrow(|caches| caches[Form::NameFirst as usize].get(content).cloned())
}

/// Parses the `tokens` that were read from the span `content`.
pub fn parse_call(
    source: SourceText,
    content: Range<usize>,
    tokens: &[Token],
    form: Form,
) -> Result<Arc<Call>> {
    CACHE.with_borrow_mut(|caches| {
        let cache = &mut caches[form as usize];
        let text = &source.text[content.clone()];
        if let Some(call) = cache.get(text) {
            return Ok(call.clone());
        }
        let call = Arc::new(TagParser::new(source, content, tokens, form).parse()?);
        if cache.len() == CACHED_TAGS {
            cache.clear();
        }
        cache.insert(text.to_owned(), call.clone());
        Ok(call)
    })
}

struct TagParser<'a> {
    source: SourceText<'a>,
    content: Range<usize>,
    tokens: &'a [Token],
    form: Form,
    /// The token behind each word that the crate was given. Its tree has no positions, which
    /// errors need.
    words: HashMap<Cow<'a, str>, &'a Token>,
}

impl<'a> TagParser<'a> {
    fn new(source: SourceText<'a>, content: Range<usize>, tokens: &'a [Token], form: Form) -> Self {
        Self {
            source,
            content,
            tokens,
            form,
            words: HashMap::new(),
        }
    }

    fn parse(mut self) -> Result<Call> {
        self.check_punctuation()?;
        let template = Template::compile(&self.tag_text()).map_err(|_| self.malformed())?;
        match template.elements.as_slice() {
            [TemplateElement::HtmlExpression(parsed)] => self.call(parsed),
            _ => Err(self.malformed()),
        }
    }

    /// Refuses an empty tag, a bracket in place of the name, and a depth that would overflow the
    /// crate's stack.
    fn check_punctuation(&self) -> Result<()> {
        let Some(first) = self.tokens.first() else {
            return Err(self.error("expected a name here"));
        };
        if self.form == Form::NameFirst && first.is('(') {
            return Err(self.malformed());
        }
        let mut depth = 0_usize;
        for token in self.tokens {
            depth += usize::from(token.is('('));
            depth = depth.saturating_sub(usize::from(token.is(')')));
            if depth > limits::NESTING {
                let limit = limits::NESTING;
                return Err(self.error(format!("brackets nest deeper than the limit of {limit}")));
            }
        }
        Ok(())
    }

    /// The tag for the crate. It has three braces, because between two the crate takes a name such
    /// as `elsewhere` for `else where`.
    fn tag_text(&mut self) -> String {
        let mut text = String::from("{{{");
        if self.form == Form::ArgumentsOnly {
            text.extend([PLACEHOLDER, " "]);
        }
        for (index, token) in self.tokens.iter().enumerate() {
            let word = match self.needs_placeholder(index) {
                true => Cow::Owned(format!("{PLACEHOLDER}{index}")),
                false => Cow::Borrowed(token.text(self.source)),
            };
            text.extend([&*word, " "]);
            self.words.insert(word, token);
        }
        text + "}}}"
    }

    /// Whether the token at `index` has to be hidden from the crate, and read by [`Token::read`].
    fn needs_placeholder(&self, index: usize) -> bool {
        let token = &self.tokens[index];
        let text = token.text(self.source);
        let next = self.tokens.get(index + 1);
        let is_key = next.is_some_and(|next| next.is('='));
        let is_name = match index {
            0 => self.form == Form::NameFirst,
            _ => self.tokens[index - 1].is('('),
        };
        let has_arguments = is_name && next.is_some_and(|next| !next.is(')'));
        match token.kind {
            TokenKind::Punctuation(_) => false,
            // The crate has no quoted names, and reads strings as JSON, where `"a\n"` has an escape.
            TokenKind::String => is_name || is_key || text.contains(|c| c == '\\' || c < ' '),
            // Its tree could not tell a repeated word from the first, and keeps one value for a key.
            TokenKind::Word if self.words.contains_key(text) => true,
            // It takes no path as a helper's name or a key, as in `{{lib.format x}}`.
            TokenKind::Word if is_key || has_arguments => !is_identifier(text),
            TokenKind::Word => !is_plain_literal(text) && !is_plain_path(text),
        }
    }

    fn call(&self, parsed: &HelperTemplate) -> Result<Call> {
        let head = match parsed.name.as_name() {
            Some(PLACEHOLDER) => Path {
                span: 0..self.content.len(),
                ..Path::default()
            },
            word => self.name(word)?,
        };
        let mut arguments = Vec::new();
        for parameter in &parsed.params {
            arguments.push(self.expression(parameter)?);
        }
        let mut hash = Vec::new();
        for (key, parameter) in &parsed.hash {
            hash.push((self.name(Some(key))?, self.expression(parameter)?));
        }
        // Helpers see the keys in the order in which they were written.
        hash.sort_by_key(|(key, _)| key.span.start);
        let hash = hash.into_iter().map(|(key, value)| (key.name, value));
        Ok(Call {
            head,
            arguments,
            hash: hash.collect(),
        })
    }

    fn expression(&self, parameter: &Parameter) -> Result<Expression> {
        match parameter {
            Parameter::Subexpression(inner) => match inner.as_element() {
                TemplateElement::Expression(parsed) => {
                    Ok(Expression::Call(Box::new(self.call(parsed)?)))
                }
                _ => Err(self.malformed()),
            },
            Parameter::Literal(value) => Ok(Expression::Literal(match value {
                Value::String(text) => Literal::Text(text.clone()),
                Value::Number(number) => Literal::Number(number.as_f64().unwrap_or_default()),
                Value::Bool(value) => Literal::Bool(*value),
                Value::Null => Literal::Null,
                Value::Array(_) | Value::Object(_) => return Err(self.malformed()),
            })),
            // The crate's own segments do not tell `this.name` from `name`, which may be a helper.
            path => {
                let token = self.token(path.as_name())?;
                token.read(self.source, self.content.start)
            }
        }
    }

    /// The name of a variable, a helper or a key. A literal is a name here: `{{"first name"}}`.
    fn name(&self, word: Option<&str>) -> Result<Path> {
        let (token, start) = (self.token(word)?, self.content.start);
        let name = match token.read(self.source, start)? {
            Expression::Path(path) => return Ok(path),
            literal => literal.as_name().unwrap_or_default(),
        };
        Ok(Path {
            parts: vec![name.clone()],
            name,
            span: token.span.start - start..token.span.end - start,
            ..Path::default()
        })
    }

    fn token(&self, word: Option<&str>) -> Result<&Token> {
        let token = word.and_then(|word| self.words.get(word).copied());
        token.ok_or_else(|| self.malformed())
    }

    fn error(&self, message: impl Into<String>) -> Error {
        self.source.error(message, self.content.clone())
    }

    fn malformed(&self) -> Error {
        self.error("this is not a Handlebars expression")
            .hint("the form is `helper argument (helper argument) key=value`")
    }
}

/// The crate's names lack the `?` of `{{valid?}}`.
fn is_identifier(word: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '$' | ':');
    !word.is_empty() && word.chars().all(is_letter)
}

/// The crate reads numbers as JSON, which refuses `007` and may round a long fraction differently.
fn is_plain_literal(word: &str) -> bool {
    let is_plain_number = || {
        let number = word.parse::<f64>();
        word.len() < 16 && number.is_ok_and(|number| number.to_string() == word)
    };
    matches!(word, "true" | "false" | "null") || is_plain_number()
}

/// The crate refuses `.`, `..` and `a . b`, takes `[1]` for a list, and reads the start of `1E3`,
/// `true.a` or `as.a` as a literal or a keyword.
fn is_plain_path(word: &str) -> bool {
    let names = word.trim_start_matches('@').trim_start_matches("../");
    let first = names.split(['.', '/']).next().unwrap_or_default();
    !first.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        && !matches!(first, "true" | "false" | "null" | "as" | "else")
        && names.split(['.', '/']).all(is_identifier)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::{prop_assert_eq, proptest};

    use super::{Form, TagParser};
    use crate::engine::handlebars::syntax::token::{self, Token};
    use crate::engine::handlebars::tests::source;
    use crate::testing::seeded::seeded;

    const WORD: &str = concat!(
        r"(@?(\.\./)?[a-cé$?:-]{1,3}([./][a-c1]|\.\[[a ]{1,2}\])?|\.\.|\.|\./a|\[[1a]?\]",
        r"|-?[0-9]{1,18}(\.[05]{1,2}|E1|/a)?|(this|true|null|undefined|else|as|inf|@root)(\.a|x)?",
        r#"|"[a}\\'\n]{0,2}a"|'[ (="]?')"#,
    );

    fn tokens(text: &str) -> Vec<Token> {
        let mut tokens = Vec::new();
        token::tokenize(source(text), 0, None, &mut tokens).unwrap();
        tokens
    }

    fn parser<'a>(text: &'a str, tokens: &'a [Token]) -> TagParser<'a> {
        TagParser::new(source(text), 0..text.len(), tokens, Form::NameFirst)
    }

    #[test]
    fn the_crate_gets_an_ordinary_tag_as_it_was_written() {
        let text = "join ( slice ../pkg.files 1 -1 ) ', ' at = @index all = true ";
        let given = parser(text, &tokens(text)).tag_text();
        assert_eq!(given, format!("{{{{{{{text}}}}}}}"));
    }

    #[test]
    fn keys_keep_their_order_and_their_repeats() {
        let text = "f z=1 b=(g b=2 z=3) z=4";
        let call = parser(text, &tokens(text)).parse().unwrap();
        let keys = Vec::from_iter(call.hash.iter().map(|(key, _)| key.as_str()));
        assert_eq!(keys, ["z", "b", "z"]);
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn a_word_means_the_same_with_and_without_the_crate(
            words in proptest::collection::vec(WORD, 1..5),
        ) {
            let text = words.join(" ");
            let tokens = tokens(&text);
            let read = |token: &Token| token.read(source(&text), 0).unwrap();
            let call = parser(&text, &tokens).parse().unwrap();
            prop_assert_eq!(Some(call.head.name), read(&tokens[0]).as_name());
            prop_assert_eq!(call.arguments, Vec::from_iter(tokens[1..].iter().map(read)));
        }
    }
}
