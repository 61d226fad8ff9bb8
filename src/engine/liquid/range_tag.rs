//! Refuses a range that is too long before its loop starts, as Liquid builds all of it at once.
//!
//! The tag is put in front of each loop over a range, so it sees the same variables.

use std::io::Write;
use std::ops::Range;

use liquid_core::{
    Error, Expression, Language, ParseTag, Renderable, Result, Runtime, TagReflection,
    TagTokenIter, ValueView,
};

use super::runtime::Stop;
use super::tags::Tag;
use super::text_tag::span_argument;
use crate::resources::limits;

const NAME: &str = "pat-range";

/// What goes in front of `tag`, if that loops over a range.
pub fn before(tag: &Tag) -> Option<String> {
    let [first, last] = tag.range()?;
    let trim = if tag.text.starts_with("{%-") { "-" } else { "" };
    let Range { start, end } = tag.span;
    Some(format!(
        "{{%{trim} {NAME} {start} {end} ({first}..{last}) %}}"
    ))
}

#[derive(Clone)]
pub struct RangeTag;

impl TagReflection for RangeTag {
    fn tag(&self) -> &str {
        NAME
    }

    fn description(&self) -> &str {
        "Checks the length of a range."
    }
}

impl ParseTag for RangeTag {
    fn parse(&self, mut arguments: TagTokenIter, _: &Language) -> Result<Box<dyn Renderable>> {
        let span = span_argument(&mut arguments)?;
        let range = arguments.expect_next("A range was expected.")?;
        let ends = range.expect_range().into_result()?.into();
        Ok(Box::new(Check { span, ends }))
    }

    fn reflection(&self) -> &dyn TagReflection {
        self
    }
}

#[derive(Debug)]
struct Check {
    /// The loop's tag.
    span: Range<usize>,
    ends: [Expression; 2],
}

impl Renderable for Check {
    fn render_to(&self, _: &mut dyn Write, runtime: &dyn Runtime) -> Result<()> {
        let number = |end: &Expression| end.try_evaluate(runtime)?.as_scalar()?.to_integer();
        // An end that is no number is for the loop to report.
        if let [Some(first), Some(last)] = self.ends.each_ref().map(number)
            && last.saturating_sub(first) >= limits::LIST_ITEMS as i64
        {
            *runtime.registers().get_mut::<Stop>() = Stop::LongRange(self.span.clone());
            return Err(Error::with_msg("the range is too long"));
        }
        Ok(())
    }
}
