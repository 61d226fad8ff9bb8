//! The functions that every template can call.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::{cookiecutter, copier};
use crate::engine::jinja::budget;
use crate::engine::jinja::options::{EnvironmentOptions, Extension};
use crate::engine::jinja::python::{Builtin, PurePath, entries_of};
use crate::engine::jinja::value::{Args, Dict, Object, SeqKind, Value};
use crate::error::{Error, Result};

pub fn global(options: &EnvironmentOptions, name: &str) -> Option<Value> {
    let has_cookiecutter = options.has(Extension::Cookiecutter);
    Some(match name {
        "range" => Builtin::value(range),
        "dict" => Builtin::value(|args| entries_of(args).map(Value::dict)),
        "namespace" => Builtin::value(|args| {
            Ok(Value::object(Namespace(Dict::new(
                entries_of(args)?,
                false,
            ))))
        }),
        "cycler" => Builtin::value(Cycler::value),
        "joiner" => Builtin::value(joiner),
        "uuid4" if has_cookiecutter => Builtin::with_runtime(cookiecutter::uuid4),
        "random_ascii_string" if has_cookiecutter => {
            Builtin::with_runtime(cookiecutter::random_ascii_string)
        }
        "pathjoin" if options.has(Extension::Copier) => Builtin::value(path_join),
        "now" if options.has(Extension::Copier) => Builtin::with_runtime(copier::now),
        "make_secret" if options.has(Extension::Copier) => {
            Builtin::with_runtime(copier::make_secret)
        }
        _ => return None,
    })
}

/// An object whose attributes `set` can change from inside a loop.
pub struct Namespace(Arc<Dict>);

impl Namespace {
    pub fn set(&self, name: &str, value: Value) -> Result<()> {
        self.0
            .change(|entries| entries.insert(name.into(), value))
            .map(|_| ())
    }
}

impl Object for Namespace {
    fn type_name(&self) -> &'static str {
        "Namespace"
    }

    fn attribute(&self, name: &str) -> Option<Value> {
        self.0.field(name)
    }
}

fn range(args: Args) -> Result<Value> {
    let [first, second, step] = args.bind(["start", "stop", "step"])?;
    let bound =
        |number: i128| i64::try_from(number).map_err(|_| Error::failed("the range is too large"));
    let first = bound(first.required()?.expect_int()?)?;
    let (start, stop) = match second.optional_int()? {
        Some(stop) => (first, bound(stop)?),
        None => (0, first),
    };
    let step = bound(step.optional_int()?.unwrap_or(1))?;
    if step == 0 {
        return Err(Error::failed("the step of a range cannot be zero"));
    }
    let count = match (stop > start) == (step > 0) {
        true => stop.abs_diff(start).div_ceil(step.unsigned_abs()),
        false => 0,
    };
    budget::check_room(
        usize::try_from(count)
            .unwrap_or(usize::MAX)
            .saturating_mul(size_of::<Value>()),
    )?;
    let items = (0..count)
        .map(|index| Value::Int(i128::from(start) + i128::from(index) * i128::from(step)));
    Ok(Value::seq(SeqKind::Range { start, stop, step }, items))
}

#[derive(Clone)]
struct Cycler {
    items: Value,
    count: usize,
    position: Arc<AtomicUsize>,
}

impl Cycler {
    fn value(args: Args) -> Result<Value> {
        if args.positional.is_empty() {
            return Err(Error::failed("`cycler` needs values to cycle through"));
        }
        Ok(Value::object(Self {
            count: args.positional.len(),
            items: Value::tuple(args.positional),
            position: Arc::default(),
        }))
    }

    fn at(&self, position: usize) -> Value {
        self.items.item(&(position % self.count).into()).into()
    }
}

impl Object for Cycler {
    fn type_name(&self) -> &'static str {
        "Cycler"
    }

    fn attribute(&self, name: &str) -> Option<Value> {
        let this = self.clone();
        Some(match name {
            "current" => self.at(self.position.load(Ordering::Relaxed)),
            "next" => {
                Builtin::value(move |_| Ok(this.at(this.position.fetch_add(1, Ordering::Relaxed))))
            }
            "reset" => Builtin::value(move |_| {
                this.position.store(0, Ordering::Relaxed);
                Ok(Value::None)
            }),
            _ => return None,
        })
    }
}

fn joiner(args: Args) -> Result<Value> {
    let [separator] = args.bind(["sep"])?;
    let (separator, was_called) = (separator.string_or(", ")?, AtomicBool::new(false));
    Ok(Builtin::value(move |_| {
        match was_called.swap(true, Ordering::Relaxed) {
            true => Ok(separator.clone().into()),
            false => Ok("".into()),
        }
    }))
}

fn path_join(mut args: Args) -> Result<Value> {
    let for_windows = match &*args.take("mode").string_or("posix")? {
        "posix" => false,
        "windows" => true,
        "native" => cfg!(windows),
        _ => {
            return Err(Error::failed(
                "the mode has to be `posix`, `windows` or `native`",
            ));
        }
    };
    let path = PurePath::join(&args.positional)?.text();
    Ok(Value::from(if for_windows {
        path.replace('/', "\\")
    } else {
        path
    }))
}
