//! Features of V8 that scripts use and QuickJS lacks.
//!
//! Each is installed only once code that names it is compiled, since they would slow down every
//! script's start, and the legacy captures every match.

use memchr::memmem;
use rquickjs::Ctx;

use super::builtin::embedded;

/// What follows `RegExp` where one of its legacy properties is read.
const LEGACY_PROPERTIES: [&str; 7] = [
    ".$",
    "[",
    ".input",
    ".lastMatch",
    ".lastParen",
    ".leftContext",
    ".rightContext",
];

pub fn install_for(ctx: &Ctx<'_>, code: &[u8]) -> rquickjs::Result<()> {
    let reads_captures = memmem::find_iter(code, "RegExp").any(|at| {
        let rest = &code[at + "RegExp".len()..];
        LEGACY_PROPERTIES
            .iter()
            .any(|name| rest.starts_with(name.as_bytes()))
    });
    if reads_captures {
        embedded(
            ctx,
            "legacy_captures.js",
            include_str!("legacy_captures.js"),
        )?;
    }
    if memmem::find(code, b"prepareStackTrace").is_some() {
        embedded(ctx, "call_sites.js", include_str!("call_sites.js"))?;
    }
    Ok(())
}
