//! Files of `key = value` lines: `.env`, `.properties` and INI.

mod env;
mod ini;
mod properties;

use std::ops::Range;
use std::path::Path;

use crate::error::{Error, Place, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Env,
    Properties,
    Ini(IniDialect),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IniDialect {
    /// What most readers agree on.
    Plain,
    /// The same, but sections are only headings, and `extension` may be repeated.
    Php,
    /// Plain, but `-` and `_` in a key are the same, and some keys may be repeated.
    MySql,
    /// Python's `configparser`: lists on indented lines, no quotes, no comment after a value.
    Python,
    /// git's and npm's: quotes with escapes, and indentation that means nothing.
    Escaped,
}

/// The settings under one header, or above the first.
#[derive(Default)]
pub struct Section {
    pub name: Option<String>,
    /// The header's whole line.
    pub header: Range<usize>,
    pub settings: Vec<Setting>,
}

pub struct Setting {
    pub key: String,
    /// Without quotes and escapes. Nothing for a key that stands alone.
    pub value: Option<String>,
    /// Its whole lines.
    pub lines: Range<usize>,
    pub key_span: Range<usize>,
    /// With its quotes.
    pub value_span: Range<usize>,
    /// The lines of an INI value that goes on below its key, without their commas.
    pub items: Vec<Range<usize>>,
}

const PYTHON_FILES: [&str; 13] = [
    ".bumpversion.cfg",
    ".coveragerc",
    ".flake8",
    ".isort.cfg",
    ".pylintrc",
    ".pypirc",
    "alembic.ini",
    "ansible.cfg",
    "mypy.ini",
    "pylintrc",
    "pytest.ini",
    "setup.cfg",
    "tox.ini",
];

/// In `.env.js` the ending is no environment's name.
const CODE_ENDINGS: [&str; 17] = [
    "bash", "cjs", "fish", "go", "js", "json", "md", "mjs", "php", "ps1", "py", "rb", "sh", "toml",
    "ts", "yaml", "yml",
];

impl Dialect {
    /// By the file's name, also in `php.ini.dist`.
    pub fn of(file: &Path) -> Option<Self> {
        let name = file.file_name()?.to_str()?.to_lowercase();
        let samples = [".dist", ".example", ".sample", ".template"];
        let sampled = samples.iter().find_map(|ending| name.strip_suffix(ending));
        let name = sampled.unwrap_or(&name);
        let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
        Some(match ending {
            _ if PYTHON_FILES.contains(&name) => Self::Ini(IniDialect::Python),
            _ if name.starts_with("php") && ending.starts_with("ini") => Self::Ini(IniDialect::Php),
            "cnf"
                if ["my", ".my", "mariadb"]
                    .iter()
                    .any(|it| name.starts_with(it)) =>
            {
                Self::Ini(IniDialect::MySql)
            }
            "env" | "flaskenv" => Self::Env,
            "properties" => Self::Properties,
            "ini" | "cfg" | "editorconfig" => Self::Ini(IniDialect::Plain),
            "gitconfig" | "gitmodules" | "npmrc" => Self::Ini(IniDialect::Escaped),
            _ if name.starts_with(".env.") && !CODE_ENDINGS.contains(&ending) => Self::Env,
            _ if name == ".dev.vars" || (name == "env" && sampled.is_some()) => Self::Env,
            _ => return None,
        })
    }

    /// The first section is the one without a header.
    pub fn read(self, text: &str, file: &Path) -> Result<Vec<Section>> {
        let headless = |settings| {
            vec![Section {
                settings,
                ..Section::default()
            }]
        };
        let sections = match self {
            Self::Env => env::read(text).map(headless),
            Self::Properties => properties::read(text).map(headless),
            Self::Ini(dialect) => ini::read(text, dialect),
        };
        sections.map_err(|(problem, span)| Error::failed(problem).at(Place::span(file, text, span)))
    }

    /// Whether each line with this key adds to a list.
    pub fn is_repeatable(self, key: &str) -> bool {
        match (self, key) {
            (Self::Env | Self::Properties, _) => false,
            (Self::Ini(IniDialect::Php), "extension")
            | (Self::Ini(IniDialect::Escaped), "fetch") => true,
            (Self::Ini(IniDialect::MySql), _) => {
                let endings = [
                    "_do_db",
                    "_ignore_db",
                    "_rewrite_db",
                    "_do_table",
                    "_ignore_table",
                    "_load_add",
                    "_instrument",
                ];
                endings.iter().any(|it| self.fold(key).ends_with(it))
            }
            _ => key.ends_with("[]") || key == "zend_extension",
        }
    }

    /// What two spellings of one key have in common.
    pub fn fold(self, key: &str) -> String {
        match self {
            Self::Env | Self::Properties => key.to_owned(),
            Self::Ini(IniDialect::Python | IniDialect::MySql) => {
                key.to_lowercase().replace('-', "_")
            }
            Self::Ini(_) => key.to_lowercase(),
        }
    }

    /// Nothing if no key of this dialect can have that name.
    pub fn write_key(self, key: &str, file_text: &str) -> Option<String> {
        match self {
            Self::Env => env::is_name(key).then(|| key.to_owned()),
            Self::Properties => (!key.is_empty()).then(|| properties::write_key(key, file_text)),
            Self::Ini(dialect) => ini::is_key(key, dialect).then(|| key.to_owned()),
        }
    }

    /// `old` is the value that this one replaces, as it is written.
    pub fn write_value(self, value: &str, old: &str, file_text: &str) -> String {
        match self {
            Self::Env => env::write(value, old),
            Self::Properties => properties::write_value(value, file_text),
            Self::Ini(dialect) => ini::write(value, old, dialect),
        }
    }
}

/// What is wrong with a file, and where.
type Fault = (&'static str, Range<usize>);

/// `range` without the spaces and tabs at its ends.
fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let rest = text[range.clone()].trim_start_matches([' ', '\t']);
    let start = range.end - rest.len();
    start..start + rest.trim_end_matches([' ', '\t']).len()
}

/// The value in `range`, up to one of `marks` that follows white space.
fn before_comment(text: &str, range: Range<usize>, marks: &[char]) -> Range<usize> {
    let found = text[range.clone()].match_indices(marks);
    let mut starts = found.map(|(at, _)| range.start + at);
    match starts.find(|at| text[..*at].ends_with([' ', '\t'])) {
        Some(end) if text[range.start..end].trim().is_empty() => range.start..range.start,
        end => trimmed(text, range.start..end.unwrap_or(range.end)),
    }
}

/// Where the quote that opens at `start` has closed.
fn quote_end(text: &str, start: usize, has_escapes: bool) -> Option<usize> {
    let mut signs = text[start..].char_indices();
    let (_, quote) = signs.next()?;
    while let Some((at, sign)) = signs.next() {
        if sign == quote {
            return Some(start + at + 1);
        } else if sign == '\\' && has_escapes {
            signs.next();
        }
    }
    None
}
