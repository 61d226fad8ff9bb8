//! Finds the scripts in a Vue, Svelte or Astro file.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::language::{Language, Words};
use super::languages::{JAVASCRIPT, TSX, TYPESCRIPT};

pub const COMPONENTS: Words = Words("vue svelte astro");

static PARTS: LazyLock<Regex> = LazyLock::new(|| {
    let front_matter = r"\A\s*---[ \t]*(?<front>\r?\n(?:.*?\n)??)---";
    let script =
        r#"^[ \t]*<script(?<tag>(?:\s(?:[^>"']|"[^"]*"|'[^']*')*?)??)(?:/>|>(?<code>.*?)</script)"#;
    Regex::new(&format!("(?ms){front_matter}|<!--.*?-->|{script}")).expect("it is valid")
});

/// The language of a file's scripts, and their bytes.
pub fn find(text: &str) -> (&'static Language, Vec<Range<usize>>) {
    let (mut language, mut scripts) = (&JAVASCRIPT, Vec::new());
    for part in PARTS.captures_iter(text) {
        if let Some(code) = part.name("front") {
            language = &TYPESCRIPT;
            scripts.push(code.range());
        } else if let Some(code) = part.name("code") {
            let tag = part["tag"].replace(['"', '\''], "");
            let value = |name| tag.split_whitespace().find_map(|it| it.strip_prefix(name));
            match value("lang=").or(value("type=")) {
                Some("ts" | "typescript") => language = &TYPESCRIPT,
                Some("tsx") => language = &TSX,
                None | Some("js" | "jsx" | "module" | "text/javascript") => {}
                Some(_) => continue,
            }
            scripts.push(code.range());
        }
    }
    (language, scripts)
}

/// `text` with spaces in place of all but its scripts and line feeds.
pub fn masked(text: &str, scripts: &[Range<usize>]) -> Vec<u8> {
    let blank = |byte| if byte == b'\n' { byte } else { b' ' };
    let mut masked: Vec<u8> = text.bytes().map(blank).collect();
    for script in scripts {
        masked[script.clone()].copy_from_slice(text[script.clone()].as_bytes());
    }
    masked
}
