//! The tags, blocks and filters that a template may use.

use std::sync::LazyLock;

use liquid_core::{Language, ParseBlock, ParseFilter, ParseTag};
use liquid_lib::stdlib;

use super::filters;
use super::range_tag::RangeTag;
use super::text_tag::TextTag;

/// Built when the first text with a tag is parsed.
pub static LANGUAGE: LazyLock<Language> = LazyLock::new(|| {
    let mut language = Language::empty();
    for tag in tags() {
        let name = tag.reflection().tag().to_owned();
        language.tags.register(name, tag);
    }
    for block in blocks() {
        let name = block.reflection().start_tag().to_owned();
        language.blocks.register(name, block);
    }
    for filter in standard_filters().into_iter().chain(filters::all()) {
        let name = filter.reflection().name().to_owned();
        language.filters.register(name, filter);
    }
    language
});

fn tags() -> Vec<Box<dyn ParseTag>> {
    vec![
        Box::new(stdlib::AssignTag),
        Box::new(stdlib::BreakTag),
        Box::new(stdlib::ContinueTag),
        Box::new(stdlib::CycleTag),
        Box::new(stdlib::DecrementTag),
        Box::new(stdlib::IncludeTag),
        Box::new(stdlib::IncrementTag),
        Box::new(stdlib::RenderTag),
        Box::new(RangeTag),
        Box::new(TextTag),
    ]
}

fn blocks() -> Vec<Box<dyn ParseBlock>> {
    vec![
        Box::new(stdlib::CaptureBlock),
        Box::new(stdlib::CaseBlock),
        Box::new(stdlib::CommentBlock),
        Box::new(stdlib::ForBlock),
        Box::new(stdlib::IfBlock),
        Box::new(stdlib::IfChangedBlock),
        Box::new(stdlib::RawBlock),
        Box::new(stdlib::TableRowBlock),
        Box::new(stdlib::UnlessBlock),
    ]
}

fn standard_filters() -> Vec<Box<dyn ParseFilter>> {
    vec![
        Box::new(stdlib::Abs),
        Box::new(stdlib::Append),
        Box::new(stdlib::AtLeast),
        Box::new(stdlib::AtMost),
        Box::new(stdlib::Capitalize),
        Box::new(stdlib::Ceil),
        Box::new(stdlib::Compact),
        Box::new(stdlib::Concat),
        Box::new(stdlib::Default),
        Box::new(stdlib::DividedBy),
        Box::new(stdlib::Downcase),
        Box::new(stdlib::Escape),
        Box::new(stdlib::EscapeOnce),
        Box::new(stdlib::First),
        Box::new(stdlib::Floor),
        Box::new(stdlib::Join),
        Box::new(stdlib::Last),
        Box::new(stdlib::Lstrip),
        Box::new(stdlib::Map),
        Box::new(stdlib::Minus),
        Box::new(stdlib::Modulo),
        Box::new(stdlib::NewlineToBr),
        Box::new(stdlib::Plus),
        Box::new(stdlib::Prepend),
        Box::new(stdlib::Remove),
        Box::new(stdlib::RemoveFirst),
        Box::new(stdlib::Replace),
        Box::new(stdlib::ReplaceFirst),
        Box::new(stdlib::Reverse),
        Box::new(stdlib::Round),
        Box::new(stdlib::Rstrip),
        Box::new(stdlib::Size),
        Box::new(stdlib::Slice),
        Box::new(stdlib::Sort),
        Box::new(stdlib::SortNatural),
        Box::new(stdlib::Split),
        Box::new(stdlib::Strip),
        Box::new(stdlib::StripHtml),
        Box::new(stdlib::StripNewlines),
        Box::new(stdlib::Times),
        Box::new(stdlib::Truncate),
        Box::new(stdlib::TruncateWords),
        Box::new(stdlib::Uniq),
        Box::new(stdlib::Upcase),
        Box::new(stdlib::UrlDecode),
        Box::new(stdlib::UrlEncode),
        Box::new(stdlib::Where),
    ]
}
