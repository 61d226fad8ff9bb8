//! Python's `PurePosixPath`, which copier gives templates for its folders.

use super::builtin::Builtin;
use crate::engine::jinja::budget;
use crate::engine::jinja::value::{Object, Value, quote};
use crate::error::Result;

#[derive(Clone)]
pub struct PurePath {
    is_absolute: bool,
    parts: Vec<String>,
}

impl PurePath {
    pub fn new(text: &str) -> Self {
        let parts = text.split('/').filter(|part| !matches!(*part, "" | "."));
        Self {
            is_absolute: text.starts_with('/'),
            parts: parts.map(str::to_owned).collect(),
        }
    }

    /// Joins strings and paths. An absolute one drops those before it.
    pub fn join(pieces: &[Value]) -> Result<Self> {
        let mut joined = String::new();
        for piece in pieces {
            let text = match piece.as_object::<Self>() {
                Some(_) => piece.text()?,
                None => piece.expect_str()?.clone(),
            };
            if text.starts_with('/') {
                joined.clear();
            }
            joined.extend([if joined.is_empty() { "" } else { "/" }, &text]);
            budget::check_text(joined.len() * size_of::<String>())?;
        }
        Ok(Self::new(&joined))
    }

    fn parent(&self) -> Self {
        let mut parent = self.clone();
        parent.parts.pop();
        parent
    }
}

impl Object for PurePath {
    fn type_name(&self) -> &'static str {
        "PurePosixPath"
    }

    fn repr(&self) -> String {
        format!("PurePosixPath({})", quote(&self.text()))
    }

    fn text(&self) -> String {
        match self.parts.join("/") {
            joined if self.is_absolute => format!("/{joined}"),
            joined if joined.is_empty() => ".".to_owned(),
            joined => joined,
        }
    }

    fn attribute(&self, attribute: &str) -> Option<Value> {
        let name = self.parts.last().map_or("", String::as_str);
        let dot = name
            .rfind('.')
            .filter(|at| (1..name.len() - 1).contains(at));
        let (stem, suffix) = name.split_at(dot.unwrap_or(name.len()));
        let method =
            |result: Value| Builtin::value(move |args| args.none().map(|()| result.clone()));
        Some(match attribute {
            "name" => name.into(),
            "stem" => stem.into(),
            "suffix" => suffix.into(),
            "parent" => Value::object(self.parent()),
            "parts" => {
                let root = self.is_absolute.then_some("/");
                Value::tuple(
                    root.into_iter()
                        .chain(self.parts.iter().map(String::as_str)),
                )
            }
            "as_posix" => method(self.text().into()),
            "is_absolute" => method(self.is_absolute.into()),
            "joinpath" => {
                let this = Value::object(self.clone());
                Builtin::value(move |mut args| {
                    args.positional.insert(0, this.clone());
                    Self::join(&args.positional).map(Value::object)
                })
            }
            _ => return None,
        })
    }

    fn compares_as_text(&self) -> bool {
        true
    }
}
