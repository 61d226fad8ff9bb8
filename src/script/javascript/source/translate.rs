//! Turns an ES module or TypeScript into a function that QuickJS can compile.

use std::path::Path;

use oxc::allocator::Allocator;
use oxc::span::SourceType;

use super::syntax::parse;
use super::translation::Translation;
use super::{esm, typescript};
use crate::error::{Error, Place, Result};

/// The most stack that oxc takes for one level of nesting.
const LEVEL_BYTES: usize = 4 << 10;
/// This much is free on any thread that runs a script.
const SPARE_BYTES: usize = 6 << 20;
/// Stack is only reserved until it is used, but no system reserves any amount.
const MOST_BYTES: u64 = 4 << 30;

pub fn is_in_package(file: &Path) -> bool {
    file.iter().any(|part| part == "node_modules")
}

pub fn is_typescript(file: &Path) -> bool {
    let extension = file.extension().and_then(|extension| extension.to_str());
    matches!(extension, Some("ts" | "mts" | "cts" | "tsx"))
}

/// Whether to go straight to [`translate`]. For other files it is tried if `wrap` does not compile.
pub fn needs_translation(text: &str, file: &Path) -> bool {
    let calls_import = || {
        memchr::memmem::find_iter(text.as_bytes(), "import")
            .any(|at| text[at + "import".len()..].trim_start().starts_with('('))
    };
    is_typescript(file) || file.extension().is_some_and(|it| it == "mjs") || calls_import()
}

/// Any JavaScript or TypeScript. `mapped` makes [`Translation::origin`] work for TypeScript.
pub fn translate(text: &str, file: &Path, mapped: bool) -> Result<Translation> {
    with_enough_stack(text, file, || translate_here(text, file, mapped))
}

/// oxc recurses without a guard, so `work` gets room for the deepest nesting that `text` could have.
pub fn with_enough_stack<T: Send>(
    text: &str,
    file: &Path,
    work: impl Fn() -> Result<T> + Send + Copy,
) -> Result<T> {
    let needed = text
        .bytes()
        .filter(|byte| !byte.is_ascii_alphanumeric())
        .count()
        .saturating_mul(LEVEL_BYTES);
    if needed <= SPARE_BYTES {
        return work();
    }
    std::thread::scope(|scope| {
        let roomy = std::thread::Builder::new().stack_size(needed.saturating_add(SPARE_BYTES));
        match (needed as u64 <= MOST_BYTES).then(|| roomy.spawn_scoped(scope, work)) {
            Some(Ok(thread)) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            // A bundle is large, but not deep.
            _ if is_in_package(file) => work(),
            _ => Err(Error::failed("the module is too large to translate")
                .at(Place::file(file))
                .hint("split it, or move its data into a JSON file")),
        }
    })
}

fn translate_here(text: &str, file: &Path, mapped: bool) -> Result<Translation> {
    let allocator = Allocator::default();
    let stripped = is_typescript(file).then(|| typescript::strip(&allocator, text, file, mapped));
    let stripped = stripped.transpose()?;
    let code = stripped.as_ref().map_or(text, |stripped| &stripped.code);
    let program = parse(&allocator, code, file, SourceType::unambiguous())
        .or_else(|error| parse(&allocator, code, file, SourceType::mjs()).map_err(|_| error))?;
    // TypeScript stays sloppy, as it does under the bundlers that usually run it.
    let mut translation = esm::rewrite(&program, stripped.is_none());
    translation.stripped = stripped;
    Ok(translation)
}
