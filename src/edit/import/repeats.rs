//! What a batch has added to a file in the likeness of what it added before. An import needs to see
//! few of these: those with its name or module, and its neighbours.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;
use std::ops::Range;

use super::order::Origin;
use super::request::{Import, is_in_name};
use crate::edit::splice::{Splice, is_blank};
use crate::syntax::Language;

/// How many imports of each kind, and how many that share a module or a name with a new one, are
/// enough to show the file's habits.
const EXAMPLES: usize = 3;
/// Past this many bytes, the names in an import are repeats, rather than the import as a whole.
const LONGEST: usize = 400;

#[derive(Default)]
pub struct Repeats {
    /// Nothing until the first import, so that other batches keep no record.
    pub(super) language: Option<&'static Language>,
    /// In the order of the file.
    all: Vec<Repeat>,
    /// How many imports of each kind were added.
    counts: HashMap<u64, usize>,
}

pub(super) struct Repeat {
    range: Range<usize>,
    /// Of code that is no import, the hashes of its words.
    words: Vec<u64>,
    imports: Vec<Subject>,
}

/// What one import is about. Imports that could be the same, or clash, share a hash.
pub(super) struct Subject {
    /// Imports of one kind are written and grouped alike.
    kind: u64,
    module: u64,
    /// The module with the name that is taken from it.
    path: u64,
    local_name: Option<u64>,
    /// Roughly what it is ordered by.
    order: String,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c| !is_in_name(c));
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}

impl Subject {
    /// Nothing if `import` is not valid.
    pub(super) fn of(import: &Import, language: &Language) -> Option<Self> {
        let style = language.import_style.as_ref()?;
        let binding = import.bindings(language, style).ok()?.pop()?;
        // One module may be written with or without these.
        let is_optional =
            |word: &str| matches!(word, "node" | "index" | "js" | "jsx" | "ts" | "tsx" | "rb");
        let module = hash(Vec::from_iter(
            words(&binding.module).filter(|it| !is_optional(it)),
        ));
        let (path, name) = (binding.path(style), binding.name().unwrap_or_default());
        let origin = Origin::of(&path, style) as u8;
        Some(Self {
            kind: hash((
                origin,
                discriminant(&binding.what),
                binding.alias.is_some(),
                &binding.modifier,
            )),
            module,
            path: hash((module, name.to_lowercase())),
            local_name: binding
                .local_name(style)
                .and_then(|it| words(it).last())
                .map(hash),
            order: format!("{path} {name}").to_lowercase(),
        })
    }
}

impl Repeats {
    /// Records an insertion of whole entries, which are like two that were inserted there before.
    pub(in crate::edit) fn note_code(&mut self, insertion: &Splice) {
        let Some(style) = self.language.and_then(|it| it.import_style.as_ref()) else {
            return;
        };
        let words = Vec::from_iter(words(&insertion.text));
        let keyword = style.keyword.trim_start_matches('@');
        if !words
            .iter()
            .any(|word| word == keyword || word.starts_with("require"))
        {
            let start = insertion.range.start;
            self.insert(Repeat {
                range: start..start + insertion.text.len(),
                words: words.into_iter().map(hash).collect(),
                imports: Vec::new(),
            });
        }
    }

    /// Takes out the import that `change` is about to add to.
    pub(super) fn take_around(&mut self, change: &Splice) -> Option<Repeat> {
        let index = self
            .all
            .partition_point(|it| it.range.end <= change.range.end);
        let holds = |it: &Repeat| it.range.start < change.range.start && !it.imports.is_empty();
        self.all
            .get(index)
            .is_some_and(holds)
            .then(|| self.all.remove(index))
    }

    /// Records the change that an import has made, perhaps inside the repeat `around`.
    pub(super) fn note_import(
        &mut self,
        subject: Subject,
        change: &Splice,
        around: Option<Repeat>,
    ) {
        let Splice { range, text } = change;
        let count = self.counts.entry(subject.kind).or_default();
        *count += 1;
        // A blank line starts a group, which later imports have to see.
        let is_repeat = *count > EXAMPLES
            && range.is_empty()
            && text.contains('\n')
            && !text.lines().any(is_blank);
        match around.filter(|it| it.range.len() < LONGEST) {
            Some(mut repeat) => {
                repeat.range.end = repeat.range.end + text.len() - range.len();
                repeat.imports.push(subject);
                self.insert(repeat);
            }
            None if is_repeat => self.insert(Repeat {
                range: range.start..range.start + text.len(),
                words: Vec::new(),
                imports: vec![subject],
            }),
            None => {}
        }
    }

    fn insert(&mut self, repeat: Repeat) {
        let index = self
            .all
            .partition_point(|it| it.range.start < repeat.range.start);
        self.all.insert(index, repeat);
    }

    /// Follows the replacement of the bytes `old` by `length` others.
    pub(in crate::edit) fn follow(&mut self, old: &Range<usize>, length: usize) {
        let first = self.all.partition_point(|it| it.range.end <= old.start);
        let end = self.all.partition_point(|it| it.range.start < old.end);
        self.all.drain(first..end);
        for Repeat { range, .. } in &mut self.all[first..] {
            *range = range.start + length - old.len()..range.end + length - old.len();
        }
    }

    /// The bytes that an import of `new` can do without, in order.
    pub(super) fn without_bearing_on(&self, new: &Subject) -> Vec<Range<usize>> {
        let mut is_needed = vec![false; self.all.len()];
        let (mut same_module, mut same_name) = (0, 0);
        let (mut previous, mut next, mut last) = (None, None, None);
        for (index, repeat) in self.all.iter().enumerate() {
            is_needed[index] = new
                .local_name
                .is_some_and(|name| repeat.words.contains(&name));
            for old in &repeat.imports {
                let shares_name = old.local_name.is_some() && old.local_name == new.local_name;
                let shares_module = old.module == new.module;
                same_name += usize::from(shares_name);
                same_module += usize::from(shares_module);
                is_needed[index] |= old.path == new.path
                    || (shares_name && same_name <= EXAMPLES)
                    || (shares_module && same_module <= EXAMPLES);
                if old.kind == new.kind {
                    let place = (old.order.as_str(), index);
                    match old.order <= new.order {
                        true => previous = previous.max(Some(place)),
                        false => next = Some(next.map_or(place, |next| place.min(next))),
                    }
                    last = Some(place);
                }
            }
        }
        for (_, index) in [previous, next, last].into_iter().flatten() {
            is_needed[index] = true;
        }
        let repeats = self.all.iter().zip(is_needed);
        repeats
            .filter(|(_, is_needed)| !is_needed)
            .map(|(it, _)| it.range.clone())
            .collect()
    }
}
