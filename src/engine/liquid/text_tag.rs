//! Keeps long runs of plain text away from the parser, which is slow for each character.
//!
//! Each run is replaced by a tag that holds its range in the source, and that prints the range.

use std::fmt::Write as _;
use std::io::Write;
use std::ops::Range;
use std::rc::Rc;

use liquid_core::{
    Error, Language, ParseTag, Renderable, Result, Runtime, TagReflection, TagTokenIter,
};

use super::range_tag;
use super::tags::tags;

const NAME: &str = "pat-text";
/// A shorter run is parsed sooner than the tag that would replace it.
const SHORTEST: usize = 48;

/// The register that holds the text of the template being rendered.
#[derive(Default)]
pub struct SourceRegister(pub Rc<str>);

/// The text that Liquid is given: with short runs, and with a check in front of each range.
pub fn rewrite(text: &str) -> String {
    // The content of these blocks is not parsed as Liquid, so it has to stay as it is.
    let first_kept = tags(text).find(|tag| matches!(tag.keyword(), Some("raw" | "comment" | NAME)));
    let raw_end = text.rfind("endraw").unwrap_or(0);
    let may_be_raw = first_kept
        .as_ref()
        .map_or(0..0, |tag| tag.span.start..raw_end);
    let mut short = String::new();
    let push = |short: &mut String, run: Range<usize>| match first_kept {
        Some(_) => short.push_str(&text[run]),
        None => push_run(short, text, run),
    };
    let mut position = 0;
    for tag in tags(text) {
        push(&mut short, position..tag.span.start);
        if !may_be_raw.contains(&tag.span.start) {
            short.extend(range_tag::before(&tag));
        }
        short.push_str(tag.text);
        position = tag.span.end;
    }
    push(&mut short, position..text.len());
    short
}

/// The next two arguments, which are a range of the template's source.
pub fn span_argument(arguments: &mut TagTokenIter) -> Result<Range<usize>> {
    let mut offset = || -> Result<usize> {
        let word = arguments.expect_next("An offset was expected.")?;
        let offset = word.as_str().trim().parse();
        offset.map_err(|_| Error::with_msg("An offset was expected."))
    };
    Ok(offset()?..offset()?)
}

/// White space at both ends stays, since the tags beside it may trim it.
fn push_run(short: &mut String, text: &str, range: Range<usize>) {
    let run = &text[range.clone()];
    let length = run.trim().len();
    if length < SHORTEST {
        return short.push_str(run);
    }
    let start = range.end - run.trim_start().len();
    let end = start + length;
    let (before, after) = (&text[range.start..start], &text[end..range.end]);
    let _ = write!(short, "{before}{{%{NAME} {start} {end}%}}{after}");
}

#[derive(Clone)]
pub struct TextTag;

impl TagReflection for TextTag {
    fn tag(&self) -> &str {
        NAME
    }

    fn description(&self) -> &str {
        "Prints a range of the template's source."
    }
}

impl ParseTag for TextTag {
    fn parse(&self, mut arguments: TagTokenIter, _: &Language) -> Result<Box<dyn Renderable>> {
        Ok(Box::new(Text(span_argument(&mut arguments)?)))
    }

    fn reflection(&self) -> &dyn TagReflection {
        self
    }
}

#[derive(Debug)]
struct Text(Range<usize>);

impl Renderable for Text {
    fn render_to(&self, writer: &mut dyn Write, runtime: &dyn Runtime) -> Result<()> {
        let source = runtime.registers().get_mut::<SourceRegister>();
        let text = source.0.get(self.0.clone()).unwrap_or_default();
        let written = writer.write_all(text.as_bytes());
        written.map_err(|error| Error::with_msg(error.to_string()))
    }
}
