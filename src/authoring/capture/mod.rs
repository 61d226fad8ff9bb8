//! Makes a pattern of existing files. Run with the original words, it gives back their bytes.

mod conventions;
mod encoded;
mod foreign;
mod member;
mod naming;
mod occurrence;
mod originals;
mod sentence;
mod spelling;
mod templater;
mod usage;
mod word;

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::draft::{Draft, DraftEntry};
use crate::context::Context;
use crate::error::{Error, IoContext, Result};
use crate::os::Slashed;
use crate::plan;
use crate::plan::Content;
use crate::resources::limits;
use crate::text;
use crate::text::case::Case;
use originals::Original;
use templater::{Findings, Templater};
pub use word::Word;

/// Files that pat, git or cargo would read inside the pattern. They get `.hbs` to prevent that.
const ACTIVE_NAMES: [&str; 3] = [".gitignore", ".gitattributes", "Cargo.toml"];

const LISTED_LINES: usize = 20;

pub fn capture(cx: &Context, paths: &[PathBuf], words: &[Word]) -> Result<Draft> {
    check_distinct(words)?;
    let originals = originals::find(cx, paths)?;
    let mut templater = Templater::new(words, originals.keys().map(PathBuf::as_path))?;
    for (path, original) in &originals {
        let full = cx.cwd.join(path);
        if matches!(original, Original::File(metadata) if metadata.len() <= limits::TEXT_BYTES)
            && let Ok((text, _)) = text::decode(fs::read(&full).cannot("read", &full)?)
        {
            templater.survey(&full, &text);
        }
    }
    templater.end_survey()?;
    let mut capture = Capture {
        cx,
        templater,
        raw: Vec::new(),
    };
    let mut draft = Draft::default();
    for (path, original) in originals {
        let (name, entry) = capture.entry(&path, original)?;
        draft.0.insert(name, entry);
    }
    let findings = &capture.templater.findings;
    report(cx, words, findings)?;
    let sources = paths
        .iter()
        .map(|path| plan::shown(&cx.cwd.join(path), &cx.cwd));
    let manifest = manifest(
        &sources.collect::<Vec<_>>(),
        words,
        &findings.values,
        &capture.raw,
    );
    Ok(draft.text("pattern.toml", &manifest))
}

fn report(cx: &Context, words: &[Word], findings: &Findings) -> Result<()> {
    for (word, count) in words.iter().zip(&findings.counts) {
        if *count == 0 {
            return Err(Error::usage(format!(
                "`{}` is in none of the files and none of their names",
                word.text
            ))
            .hint("it has to stand as a word: `user` is in `userId`, but not in `username`"));
        }
        let places = if *count == 1 { "place" } else { "places" };
        let Word { text, answer } = word;
        (cx.console).note(&format!(
            "`{text}` became the answer `{answer}` in {count} {places}"
        ));
    }
    if !findings.guesses.is_empty() {
        cx.console.note(&format!(
            "the case for a name of several words is a guess; check these lines:{}",
            list_lines(&findings.guesses)
        ));
    }
    if !findings.members.is_empty() {
        // A long list is cut, so one line for each member comes first.
        let mut seen = HashSet::new();
        let (firsts, repeats): (Vec<_>, Vec<_>) = findings
            .members
            .iter()
            .partition(|(member, _)| seen.insert(member));
        let places = firsts
            .iter()
            .chain(&repeats)
            .map(|(_, place)| place.clone());
        cx.console.note(&format!(
            "replaced in a member that may be a library's; check these lines:{}",
            list_lines(&Vec::from_iter(places))
        ));
    }
    if !findings.left_alone.is_empty() {
        cx.console.note(&format!(
            "left as it is where it seems to be part of data or of another name:{}",
            list_lines(&findings.left_alone)
        ));
    }
    Ok(())
}

fn list_lines(places: &[String]) -> String {
    let mut places = places.to_vec();
    places.dedup();
    let mut list = String::new();
    for place in places.iter().take(LISTED_LINES) {
        let _ = write!(list, "\n  {place}");
    }
    if places.len() > LISTED_LINES {
        let _ = write!(list, "\n  and {} more", places.len() - LISTED_LINES);
    }
    list
}

fn check_distinct(words: &[Word]) -> Result<()> {
    for (index, word) in words.iter().enumerate() {
        if let Some(earlier) = words[..index]
            .iter()
            .find(|other| other.answer == word.answer)
        {
            return Err(Error::usage(format!(
                "both `{}` and `{}` would become the answer `{}`",
                earlier.text, word.text, word.answer
            ))
            .hint(format!(
                "name the second one: `--word {}=ANSWER`",
                word.text
            )));
        }
    }
    Ok(())
}

struct Capture<'a> {
    cx: &'a Context,
    templater: Templater<'a>,
    /// The files that are too large to be templates.
    raw: Vec<PathBuf>,
}

impl Capture<'_> {
    fn entry(&mut self, path: &Path, original: Original) -> Result<(PathBuf, DraftEntry)> {
        let mut name = self.path(path)?;
        let own_name = path
            .file_name()
            .and_then(|name| name.to_str())
            .unwrap_or_default();
        let mut needs_suffix = own_name.ends_with(".hbs")
            || ACTIVE_NAMES.contains(&own_name)
            || (self.cx.format_files.nested_markers()).any(|marker| marker == own_name);
        let metadata = match original {
            Original::EmptyFolder => return Ok((name, DraftEntry::Folder)),
            Original::Link(target) => return Ok((name, DraftEntry::Link(self.path(&target)?))),
            Original::File(metadata) => metadata,
        };
        let full = self.cx.cwd.join(path);
        let is_huge = metadata.len() > limits::TEXT_BYTES;
        let template = if is_huge { None } else { self.template(&full)? };
        // The suffix also keeps compilers and test runners away from what is no longer code.
        needs_suffix |= template.is_some();
        if needs_suffix {
            name.as_mut_os_string().push(".hbs");
        }
        self.raw.extend(is_huge.then(|| name.clone()));
        let file = DraftEntry::File {
            content: template.map_or(Content::Copy(full), Content::Bytes),
            executable: plan::is_executable(&metadata),
            mode: plan::private_mode(&metadata),
        };
        Ok((name, file))
    }

    fn path(&mut self, path: &Path) -> Result<PathBuf> {
        if path.to_str().is_none() {
            return Err(
                Error::failed(format!("the name of {} is not UTF-8", path.slashed()))
                    .hint("rename it, or have git ignore it"),
            );
        }
        let mut template = self.templater.path(path);
        if cfg!(windows) {
            // The backslash that escapes braces would split the name in two.
            template = template.replace("\\{{", "{{raw '{{'}}");
        }
        let names = template.split('/').map(|name| match name {
            // A comment hides the name from the rule that leaves this folder out.
            "_pattern" => "_pattern{{!}}",
            name => name,
        });
        Ok(names.collect())
    }

    /// `None` if the file can be copied as it is.
    fn template(&mut self, file: &Path) -> Result<Option<Vec<u8>>> {
        let Ok((text, encoding)) = text::decode(fs::read(file).cannot("read", file)?) else {
            return Ok(None);
        };
        let shown = plan::relative(file, &self.cx.cwd);
        let template = self.templater.text(file, &shown, &text);
        if template == text {
            return Ok(None);
        }
        limits::check_text_size(template.len() as u64)
            .map_err(|error| error.context(file.slashed()))?;
        if let Ok(bytes) = encoding.encode_change(&text, template) {
            return Ok(Some(bytes));
        }
        let warning = format!(
            "left the word as it is in {}, which is not UTF-8",
            file.slashed()
        );
        (self.cx.console).warn(&Error::failed(warning).hint("save the file as UTF-8 first"));
        let literal = encoding.encode_change(&text, templater::literal(&text));
        literal
            .map(Some)
            .map_err(|error| error.context(file.slashed()))
    }
}

fn manifest(
    sources: &[String],
    words: &[Word],
    values: &BTreeMap<String, String>,
    raw: &[PathBuf],
) -> String {
    let quote = |text: String| toml::Value::String(text).to_string();
    let description = match sources {
        [one] => format!("Files like {one}"),
        _ => format!("Files like {} and {} more", sources[0], sources.len() - 1),
    };
    let mut manifest = format!("description = {}\n", quote(description));
    for word in words {
        let Word { text, answer } = word;
        let _ = write!(
            manifest,
            "\n[[prompts]]\nname = \"{answer}\"\nmessage = {}\nhelp = {}\n",
            quote(Case::Sentence.apply(answer)),
            quote(templater::literal(&format!("Takes the place of {text}"))),
        );
        if word.is_qualified() {
            manifest.push_str("pattern = '^\\S+$'\n");
        }
    }
    if !values.is_empty() {
        manifest.push_str("\n# Spellings that no helper gives by itself.\n[values]\n");
    }
    for (name, template) in values {
        let _ = writeln!(manifest, "{name} = {}", quote(template.clone()));
    }
    if !raw.is_empty() {
        let globs = raw.iter().map(|path| crate::glob::escape(&path.slashed()));
        let _ = write!(
            manifest,
            "\n[[steps]]\nrender = \".\"\nraw = {}\n",
            Value::from_iter(globs)
        );
    }
    manifest
}
