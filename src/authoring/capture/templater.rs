//! Turns texts and paths into the templates that give them back.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::Path;

use super::conventions::{self, Conventions};
use super::encoded;
use super::foreign::ForeignNames;
use super::member::{Definitions, Owner};
use super::naming::Naming;
use super::occurrence::{Finder, Occurrence};
use super::spelling::{self, Form};
use super::usage::{PathNames, Usage};
use super::word::Word;
use crate::error::Result;
use crate::os::Slashed;

/// Every file goes through [`Self::survey`], and [`Self::end_survey`] follows, before any becomes a
/// template.
pub struct Templater<'a> {
    words: &'a [Word],
    finder: Finder,
    path_names: PathNames,
    conventions: Conventions,
    definitions: Definitions,
    /// Each name that has a word: that word, the name without it, and whether it is in the plural.
    names: HashSet<(usize, String, bool)>,
    pub findings: Findings,
}

#[derive(Default)]
pub struct Findings {
    /// How often each word was replaced.
    pub counts: Vec<usize>,
    /// The `[values]` that the templates use, each with its template.
    pub values: BTreeMap<String, String>,
    /// The lines where the case is a guess.
    pub guesses: Vec<String>,
    /// The lines where a replaced name may be a library's, each after its receiver and name.
    pub members: Vec<(String, String)>,
    /// The lines where a word was left as it is.
    pub left_alone: Vec<String>,
}

impl<'a> Templater<'a> {
    pub fn new<'p>(words: &'a [Word], paths: impl Iterator<Item = &'p Path>) -> Result<Self> {
        let finder = Finder::new(spelling::spellings(words, &BTreeSet::new()))?;
        let mut path_names = PathNames::default();
        let mut conventions = Conventions::default();
        let mut names = HashSet::new();
        for path in paths {
            path_names.add(path);
            for found in finder.find(&with_slashes(path)) {
                names.insert(name_around(&found));
                conventions.note_path(&found, Usage::in_path(&found), Naming::of(path));
            }
        }
        let findings = Findings {
            counts: vec![0; words.len()],
            ..Findings::default()
        };
        Ok(Self {
            words,
            finder,
            path_names,
            conventions,
            definitions: Definitions::default(),
            names,
            findings,
        })
    }

    /// Learns how the file at the absolute path `full` uses the words.
    pub fn survey(&mut self, full: &Path, text: &str) {
        let naming = Naming::of(full);
        let foreign = ForeignNames::of(full, text);
        self.conventions.note_file(naming, text);
        let (all, syntax) = self.finder.find_in_file(full, text);
        for found in all {
            if !self.is_coincidence(&found, naming, &foreign) {
                let usage = Usage::in_text(&found, naming, &self.path_names);
                self.conventions.note_use(&found, usage, naming);
                if usage != Usage::Prose && !found.is_in_comment() {
                    self.names.insert(name_around(&found));
                }
                if let Some(syntax) = &syntax {
                    self.definitions.note(&found, syntax);
                }
            }
        }
    }

    /// Where two names differ only in a word's number, they have to differ for `equipment` too.
    pub fn end_survey(&mut self) -> Result<()> {
        let has_twin = |(word, rest, is_plural): &&(usize, String, bool)| {
            *is_plural && self.names.contains(&(*word, rest.clone(), false))
        };
        let distinct = BTreeSet::from_iter(self.names.iter().filter(has_twin).map(|name| name.0));
        let answers = distinct.iter().map(|&word| &*self.words[word].answer);
        (self.findings.values).extend(answers.map(spelling::distinct_plural));
        self.finder = Finder::new(spelling::spellings(self.words, &distinct))?;
        Ok(())
    }

    /// Every spelling of a word becomes a tag, and every `{{` is kept from being one. `shown` is
    /// the file's name in the findings.
    pub fn text(&mut self, full: &Path, shown: &Path, text: &str) -> String {
        let naming = Naming::of(full);
        let foreign = ForeignNames::of(full, text);
        let mut tags = Vec::new();
        let (mut line, mut counted) = (1, 0);
        for found in self.finder.find_in_file(full, text).0 {
            line += text[counted..found.start].matches('\n').count();
            counted = found.start;
            let place = || format!("{}:{line}", shown.slashed());
            let owner = self.definitions.owner(&found);
            if owner == Owner::Library || self.is_coincidence(&found, naming, &foreign) {
                self.findings.left_alone.push(place());
                continue;
            }
            let usage = Usage::in_text(&found, naming, &self.path_names);
            if owner == Owner::Unknown && usage != Usage::Path {
                let member = found.run(|c| c.is_alphanumeric() || c == '_' || c == '.');
                self.findings.members.push((member, place()));
            }
            if self.conventions.is_guess(&found, usage, naming) {
                self.findings.guesses.push(place());
            }
            let form = self.form(&found, usage);
            tags.push((found, form));
        }
        self.findings.replace(text, &tags)
    }

    /// The template for a whole path, in which a word may span folders. It has `/` between names.
    pub fn path(&mut self, path: &Path) -> String {
        let text = with_slashes(path);
        let mut tags = Vec::new();
        for found in self.finder.find(&text) {
            let form = self.form(&found, Usage::in_path(&found));
            tags.push((found, form));
        }
        self.findings.replace(&text, &tags)
    }

    fn form<'f>(&self, found: &Occurrence<'f>, usage: Usage) -> &'f Form {
        if found.spelling.is_ambiguous() {
            self.conventions.lower_case_form(found, usage)
        } else {
            conventions::evident_form(found, &self.words[found.spelling.word].text, usage)
        }
    }

    /// Whether the text only looks like the word.
    fn is_coincidence(&self, found: &Occurrence, naming: Naming, foreign: &ForeignNames) -> bool {
        // In code, `user.card` and `User card` are two names, not the word `UserCard`.
        let is_two_names = found.spelling.text.contains([' ', '.'])
            && !self.words[found.spelling.word].is_qualified()
            && naming.is_code()
            && !found.is_quoted()
            && !found.is_in_comment()
            && found
                .after
                .trim_start()
                .starts_with(['=', ';', ')', '(', ',', '}']);
        is_two_names || encoded::holds(found) || foreign.holds(found, naming)
    }
}

impl Findings {
    fn replace(&mut self, text: &str, tags: &[(Occurrence, &Form)]) -> String {
        let mut template = String::with_capacity(text.len());
        let mut copied = 0;
        for (found, form) in tags {
            push_literal(&mut template, &text[copied..found.start]);
            push_tag(&mut template, &form.tag);
            copied = found.start + found.spelling.text.len();
            self.counts[found.spelling.word] += 1;
            if let Some(expression) = &form.value {
                self.values
                    .insert(form.tag.clone(), format!("{{{{{expression}}}}}"));
            }
        }
        push_literal(&mut template, &text[copied..]);
        template
    }
}

fn name_around(found: &Occurrence) -> (usize, String, bool) {
    let spelling = found.spelling;
    let name = found.run(|c| c.is_alphanumeric() || c == '_' || c == '-');
    let style = format!("<{:?}>", spelling.forms[0].style);
    (
        spelling.word,
        name.replacen(&spelling.text, &style, 1),
        spelling.is_plural,
    )
}

fn with_slashes(path: &Path) -> String {
    Vec::from_iter(path.iter().map(|name| name.to_string_lossy())).join("/")
}

/// The template that is `text` whatever the answers.
pub fn literal(text: &str) -> String {
    let mut template = String::new();
    push_literal(&mut template, text);
    template
}

fn push_literal(template: &mut String, text: &str) {
    for (index, part) in text.split("{{").enumerate() {
        match index {
            0 => {}
            // A second backslash would escape the first and not the braces.
            _ if template.ends_with('\\') => push_tag(template, "raw '{{'"),
            _ => template.push_str("\\{{"),
        }
        template.push_str(part);
    }
}

fn push_tag(template: &mut String, expression: &str) {
    template.push_str(match template.chars().next_back() {
        Some('\\') => "\\{{",
        // Three braces would open another kind of tag; `~` takes the space away again.
        Some('{') => " {{~",
        _ => "{{",
    });
    template.push_str(expression);
    template.push_str("}}");
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use proptest::prelude::{prop_assert_eq, proptest};
    use proptest::{collection::vec, sample::select};
    use serde_json::json;

    use super::Templater;
    use crate::engine::handlebars::{Delimiters, Engine, SourceText};

    /// `text` as a pattern made from `word` gives it for `answer`.
    fn rerun(file: &str, text: &str, word: &str, answer: &str) -> String {
        let file = Path::new(file);
        let words = [word.parse().unwrap()];
        let mut templater = Templater::new(&words, [file].into_iter()).unwrap();
        templater.survey(file, text);
        templater.end_survey().unwrap();
        let text = &templater.text(file, file, text);
        let engine = Engine::new(Delimiters::default());
        let mut data = json!({ "name": answer });
        for (name, text) in &templater.findings.values {
            data[name] = engine
                .render(SourceText { text, file }, &data, None)
                .unwrap()
                .into();
        }
        engine
            .render(SourceText { text, file }, &data, None)
            .unwrap()
    }

    #[test]
    fn every_case_and_the_plural_follow_the_answer() {
        assert_eq!(
            rerun(
                "a.ts",
                "IUserCard useUserCards USER_CARD user-card usercard 'User card'",
                "UserCard",
                "news entry"
            ),
            "INewsEntry useNewsEntries NEWS_ENTRY news-entry newsentry 'News entry'"
        );
    }

    #[test]
    fn a_word_of_one_part_takes_its_case_from_its_surroundings() {
        let rerun = |file, text| rerun(file, text, "user", "big cat");
        assert_eq!(
            rerun(
                "a.ts",
                "user userId get_user user-row './user' User USER username superuser"
            ),
            "bigCat bigCatId get_big_cat big-cat-row './big-cat' BigCat BIG_CAT username superuser"
        );
        assert_eq!(rerun("a.py", "def f(user):"), "def f(big_cat):");
        assert_eq!(rerun("a.md", "one user"), "one big cat");
    }

    const PIECES: [&str; 26] = [
        "{",
        "{",
        "}",
        "{{",
        "}}",
        "\\",
        "~",
        "!",
        " ",
        "\n",
        "\r\n",
        "'",
        "s",
        "-",
        "UserCard",
        "user_card",
        "USER_CARD",
        "user",
        "XMLParser",
        "xml-parser",
        "Größe",
        "GRÖSSE",
        "XmlPARSER",
        "USER",
        "my_co.user",
        "my_co/user",
    ];

    proptest! {
        #![proptest_config(crate::testing::seeded::seeded(500))]

        #[test]
        fn the_original_word_gives_the_original_text(
            pieces in vec(select(&PIECES[..]), 0..24),
            word in select(&["UserCard", "user", "XMLParser", "Größe", "user card", "USER", "my_co.user"][..]),
        ) {
            let text = pieces.concat();
            prop_assert_eq!(rerun("a.ts", &text, word, word), text);
        }
    }
}
