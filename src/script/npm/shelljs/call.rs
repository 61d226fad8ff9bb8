//! One call of a command: its options, its operands, and the errors that it has met.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rquickjs::{Coerced, Ctx, Object, Value};

use super::{Builtin, expand};
use crate::error::Error;
use crate::os::forward_slashes;
use crate::plan::{self, FileKind, View};
use crate::resources::limits;
use crate::script::javascript::paths::Style;
use crate::script::javascript::{Host, host, resolve_from, to_text};

pub enum Output {
    Text(String),
    List(Vec<String>),
    /// Names for `ls -l`, each with its path.
    Long(Vec<(String, String)>),
    Truth(bool),
    Null,
}

impl Output {
    pub const NOTHING: Self = Self::Text(String::new());
}

/// Why a command ended early.
pub enum Stop {
    /// Its error is among the call's errors.
    Reported,
    Refused(Error),
    Thrown(rquickjs::Error),
}

pub type Outcome<T = ()> = Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<rquickjs::Error> for Stop {
    fn from(error: rquickjs::Error) -> Self {
        Self::Thrown(error)
    }
}

pub struct Call<'js> {
    pub ctx: Ctx<'js>,
    host: Rc<Host>,
    /// ShellJS's `config`, with what `shell.js` adds for the commands.
    pub setting: Object<'js>,
    /// In the order given. One from an object, `{'-n': 5}`, has a value.
    options: Vec<(char, Option<String>)>,
    /// The operands that are no paths, such as a regular expression.
    pub leading: Vec<Value<'js>>,
    pub paths: Vec<String>,
    /// The output of the command before, if this one is its method.
    pub pipe: String,
    pub errors: Vec<String>,
    pub code: i32,
}

impl<'js> Call<'js> {
    pub fn new(ctx: &Ctx<'js>, setting: Object<'js>) -> rquickjs::Result<Self> {
        Ok(Self {
            ctx: ctx.clone(),
            host: host(ctx),
            pipe: to_text(&setting.get("pipe")?)?,
            setting,
            options: Vec::new(),
            leading: Vec::new(),
            paths: Vec::new(),
            errors: Vec::new(),
            code: 0,
        })
    }

    pub fn read_arguments(&mut self, builtin: &Builtin, arguments: Vec<Value<'js>>) -> Outcome {
        let mut arguments = arguments.into_iter().peekable();
        if let Some(first) = arguments.peek() {
            let options = options_in(first)?;
            let unknown = options
                .iter()
                .flatten()
                .find(|(letter, _)| !builtin.options.contains(*letter) && *letter != '-');
            match unknown.map(|(letter, _)| *letter) {
                // `chmod('-w', file)` starts with a mode.
                Some(_) if builtin.name == "chmod" => {}
                Some(letter) => return self.fail(format!("option not recognized: {letter}")),
                None => {
                    arguments.next_if(|_| options.is_some());
                    self.options = options.unwrap_or_default();
                }
            }
        }
        let counts = match builtin.name {
            "head" | "tail" => "n",
            "grep" => "ABC",
            _ => "",
        };
        let wants_count =
            |(letter, value): &(char, Option<_>)| counts.contains(*letter) && value.is_none();
        if self.options.iter().any(wants_count) {
            let count = arguments.next().as_ref().map(to_text).transpose()?;
            for option in self.options.iter_mut().filter(|option| wants_count(option)) {
                option.1.clone_from(&count);
            }
        }
        self.leading = arguments.by_ref().take(builtin.literal).collect();
        for argument in arguments.filter(|argument| !argument.is_undefined()) {
            let word = to_text(&argument)?;
            let paths = match self.is_set("noglob") {
                true => vec![word],
                false => expand::glob(self.view(), &self.host.cwd, word, self.is_set("dot"))?,
            };
            self.paths.extend(paths);
        }
        Ok(())
    }

    pub fn is_set(&self, setting: &str) -> bool {
        let truth = self.setting.get::<_, Coerced<bool>>(setting);
        truth.is_ok_and(|truth| truth.0)
    }

    /// Whether any of these options was given.
    pub fn has(&self, letters: &str) -> bool {
        self.last_of(letters).is_some()
    }

    pub fn last_of(&self, letters: &str) -> Option<char> {
        let mut given = self.options.iter().map(|(letter, _)| *letter);
        given.rfind(|letter| letters.contains(*letter))
    }

    pub fn value(&self, option: char) -> Option<&str> {
        let found = self.options.iter().find(|(letter, _)| *letter == option);
        found?.1.as_deref()
    }

    pub fn record(&mut self, message: String, code: i32) {
        self.errors.push(forward_slashes(&message).into_owned());
        if self.code == 0 {
            self.code = code;
        }
    }

    /// Reports an error after which the command goes on, unless errors are fatal.
    pub fn complain(&mut self, message: String, code: i32) -> Outcome {
        self.record(message, code);
        match self.is_set("fatal") {
            true => Err(Stop::Reported),
            false => Ok(()),
        }
    }

    pub fn fail<T>(&mut self, message: impl Into<String>) -> Outcome<T> {
        self.record(message.into(), 1);
        Err(Stop::Reported)
    }

    pub fn missing(&mut self, path: &str, code: i32) -> Outcome {
        self.complain(format!("no such file or directory: {path}"), code)
    }

    pub fn view(&self) -> &View {
        &self.host.view
    }

    pub fn at(&self, path: impl AsRef<Path>) -> PathBuf {
        resolve_from(&self.host.cwd, path)
    }

    /// What `path` leads to. A path that cannot be looked at counts as absent.
    pub fn kind(&self, path: impl AsRef<Path>) -> Option<FileKind> {
        let path = Some(path.as_ref()).filter(|path| !path.as_os_str().is_empty())?;
        let kind = self.view().stat(&self.at(path)).ok()??.kind;
        (kind == FileKind::Folder || !names_folder(path)).then_some(kind)
    }

    /// Like [`Self::kind`], but of a link itself.
    pub fn own_kind(&self, path: impl AsRef<Path>) -> Option<FileKind> {
        let path = path.as_ref();
        if path.as_os_str().is_empty() || names_folder(path) {
            return self.kind(path);
        }
        Some(self.view().link_stat(&self.at(path)).ok()??.kind)
    }

    pub fn is_folder(&self, path: impl AsRef<Path>) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }

    /// The plan would make a missing folder, where the system refuses.
    pub fn has_parent(&self, path: impl AsRef<Path>) -> bool {
        self.at(path).parent().is_some_and(|it| self.is_folder(it))
    }

    pub fn names_in(&self, folder: impl AsRef<Path>) -> Outcome<Vec<(String, FileKind)>> {
        let entries = self.view().read_dir(&self.at(folder))?.into_iter();
        let named = entries.map(|(name, kind)| (name.to_string_lossy().into_owned(), kind));
        Ok(named.collect())
    }

    pub fn read(&self, path: &str) -> Outcome<String> {
        let path = self.at(path);
        limits::check_text_size(self.view().stat(&path)?.map_or(0, |stat| stat.len))?;
        Ok(String::from_utf8_lossy(&self.view().read(&path)?).into_owned())
    }
}

/// Each letter, with its value if it has one.
type Letters = Vec<(char, Option<String>)>;

/// The options in a first argument such as `'-rf'` or `{'-n': 5}`.
fn options_in(first: &Value) -> rquickjs::Result<Option<Letters>> {
    if first.is_string() {
        let word = to_text(first)?;
        let letters = word.strip_prefix('-').filter(|letters| !letters.is_empty());
        return Ok(letters.map(|letters| letters.chars().map(|letter| (letter, None)).collect()));
    }
    let mut options = Vec::new();
    for property in first.as_object().into_iter().flat_map(Object::props) {
        let (key, value): (String, Value) = property?;
        if let Some(letter) = key.strip_prefix('-').and_then(|key| key.chars().next()) {
            let value = (!value.is_bool()).then(|| to_text(&value)).transpose()?;
            options.push((letter, value));
        }
    }
    Ok(Some(options).filter(|options| !options.is_empty()))
}

/// Whether `path` ends with a separator.
pub fn names_folder(path: impl AsRef<Path>) -> bool {
    let text = path.as_ref().to_string_lossy();
    text.ends_with(Style::NATIVE.separators())
}

/// `name` in `folder`, without `.` and `..` where they can go. As in ShellJS, it has slashes on
/// every system.
pub fn joined(folder: &str, name: &str) -> String {
    let path = plan::normalize(&Path::new(folder).join(name));
    match path.to_string_lossy() {
        path if path.is_empty() => ".".to_owned(),
        path => forward_slashes(&path).into_owned(),
    }
}
