//! The helpers that every `pattern.toml` template has.

mod date;
mod list;
mod number;
mod text;

use serde_json::Value;

use super::datum::Datum;
use super::syntax::{Call, Expression};
use super::walk::Control;
use super::{Engine, plural, singular, value};
use crate::context::Draw;
use crate::engine::uuid;
use crate::error::{Error, Result};
use crate::text::case::Case;

/// How a tag uses a variable, which decides whether it may be missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// It is printed, so it has to be there.
    Value,
    /// It is tested or compared. A field may be missing; an answer may not.
    Test,
    /// Its items are used. As in a test, a field may be missing.
    Items,
    /// There is a fallback.
    Optional,
}

type Arguments<'a> = &'a [&'a Value];

#[derive(Clone, Copy)]
enum Action {
    Case(Case),
    Text(fn(&str) -> String),
    Values(fn(Arguments) -> Result<Value>),
    And,
    Or,
    Default,
    Lookup,
    Date,
    Uuid,
}

#[derive(Clone, Copy)]
pub struct Helper {
    name: &'static str,
    /// Those in brackets are optional, and `...` takes any number.
    parameters: &'static str,
    action: Action,
}

const fn helper(name: &'static str, parameters: &'static str, action: Action) -> Helper {
    Helper {
        name,
        parameters,
        action,
    }
}

const HELPERS: [Helper; 30] = {
    use Action::{Text, Values};
    [
        helper("dashCase", "TEXT", Action::Case(Case::Kebab)),
        helper("properCase", "TEXT", Action::Case(Case::Pascal)),
        helper("capitalize", "TEXT", Text(text::capitalize)),
        helper("initials", "TEXT", Text(text::initials)),
        helper("unaccent", "TEXT", Text(text::unaccent)),
        helper("trim", "TEXT", Text(|text| text.trim().to_owned())),
        helper("raw", "TEXT", Text(str::to_owned)),
        helper("plural", "TEXT", Text(plural)),
        helper("singular", "TEXT", Text(singular)),
        helper("replace", "TEXT FIND WITH", Values(text::replace)),
        helper("split", "TEXT [SEPARATOR]", Values(list::split)),
        helper("join", "LIST [SEPARATOR]", Values(list::join)),
        helper("first", "LIST [COUNT]", Values(list::first)),
        helper("last", "LIST [COUNT]", Values(list::last)),
        helper("slice", "LIST START [END]", Values(list::slice)),
        helper("includes", "LIST ITEM", Values(list::includes)),
        helper("without", "LIST ITEM...", Values(list::without)),
        helper("add", "A B", Values(number::add)),
        helper("pad", "NUMBER WIDTH", Values(number::pad)),
        helper("json", "VALUE [INDENT]", Values(text::json)),
        helper("shellQuote", "VALUE", Values(text::shell_quote)),
        helper("eq", "A B", Values(|x| Ok(value::equal(x[0], x[1]).into()))),
        helper(
            "ne",
            "A B",
            Values(|x| Ok((!value::equal(x[0], x[1])).into())),
        ),
        helper(
            "not",
            "VALUE",
            Values(|x| Ok((!value::truthy(x[0])).into())),
        ),
        helper("and", "VALUE...", Action::And),
        helper("or", "VALUE...", Action::Or),
        helper("default", "VALUE FALLBACK...", Action::Default),
        helper("lookup", "VALUE KEY", Action::Lookup),
        helper("date", "[FORMAT]", Action::Date),
        helper("uuid", "LABEL", Action::Uuid),
    ]
};

/// Every built-in name, for suggestions.
pub fn names() -> impl Iterator<Item = &'static str> {
    let cases = Case::ALL.into_iter().map(Case::helper_name);
    let controls = Control::NAMED.into_iter().map(|(name, _)| name);
    cases
        .chain(controls)
        .chain(HELPERS.map(|helper| helper.name))
}

impl Helper {
    pub fn named(name: &str) -> Option<Self> {
        match Case::ALL
            .into_iter()
            .find(|case| case.helper_name() == name)
        {
            Some(case) => Some(helper(case.helper_name(), "TEXT", Action::Case(case))),
            None => HELPERS.into_iter().find(|helper| helper.name == name),
        }
    }

    /// Whether it works without arguments. A text helper used as a block gets the block's body.
    pub fn works_bare(self, is_block: bool) -> bool {
        match self.action {
            Action::Case(_) | Action::Text(_) => is_block,
            Action::Date => !is_block,
            _ => false,
        }
    }

    /// Refuses the wrong number of arguments.
    pub fn check(self, call: &Call) -> Result<()> {
        let parameters = || self.parameters.split(' ');
        let given = call.arguments.len();
        let problem = if !call.hash.is_empty() {
            "takes no `key=value` arguments"
        } else if given
            < parameters()
                .filter(|parameter| !parameter.starts_with('['))
                .count()
        {
            "needs more arguments"
        } else if given > parameters().count() && !self.parameters.ends_with("...") {
            "has too many arguments"
        } else {
            return Ok(());
        };
        let (name, parameters) = (&call.head.name, self.parameters);
        Err(Error::failed(format!("`{name}` {problem}")).hint(format!(
            "the form is `{name} {parameters}`; put a helper inside another in brackets"
        )))
    }

    /// How the helper uses its argument at `index`.
    pub fn usage(self, index: usize, call: &Call) -> Usage {
        match (self.name, index) {
            ("default", _) if index + 1 < call.arguments.len() => Usage::Optional,
            ("and" | "or" | "not" | "eq" | "ne", _) => Usage::Test,
            ("join" | "includes" | "without", 0) => Usage::Items,
            _ => Usage::Value,
        }
    }

    /// Whether only the truth of the arguments matters.
    pub fn is_logical(self) -> bool {
        matches!(self.name, "and" | "or" | "not")
    }

    /// Whether `argument` decides the result, so that later ones need not be looked at.
    pub fn is_decided_by(self, argument: &Datum) -> bool {
        match self.action {
            Action::And => !value::truthy(&argument.json()),
            Action::Or => value::truthy(&argument.json()),
            Action::Default => {
                let value = argument.json();
                value::truthy(&value) || value.is_boolean() || value.is_number()
            }
            _ => false,
        }
    }

    /// `arguments` have passed [`Self::check`], or are the one that decided the result.
    pub fn call<'a>(self, arguments: &[Datum<'a>], engine: &Engine) -> Result<Datum<'a>> {
        let held = Vec::from_iter(arguments.iter().map(Datum::json));
        let values = Vec::from_iter(held.iter().map(|value| &**value));
        let last = || arguments.last().cloned().unwrap_or(Datum::NULL);
        Ok(match self.action {
            Action::Case(case) => Datum::owned(case.apply(&value::text(values[0]))),
            Action::Text(change) => Datum::owned(change(&value::text(values[0]))),
            Action::Values(compute) => Datum::owned(compute(&values)?),
            Action::And | Action::Or => Datum::owned(value::truthy(&last().json())),
            Action::Default => last(),
            Action::Lookup => (arguments[0].field(&value::text(values[1]))).unwrap_or(Datum::NULL),
            Action::Uuid => {
                let label = value::text(values[0]).to_string();
                let fresh = uuid::text(&engine.seed.derive("uuid").derive(&label).key, 4);
                Datum::owned(engine.seed.draw(Draw::Named(label), fresh))
            }
            Action::Date => {
                let format = values.first().map(|format| value::text(format));
                Datum::owned(date::format(&engine.clock, format.as_deref())?)
            }
        })
    }
}

/// The one argument of `if`, `unless`, `each` or `with`.
pub fn subject(call: &Call) -> Result<&Expression> {
    let name = &call.head.name;
    match call.arguments.as_slice() {
        [subject] => Ok(subject),
        _ => Err(
            Error::failed(format!("`{name}` takes exactly one argument")).hint(format!(
                "put a helper in brackets: `#{name} (eq kind 'api')`"
            )),
        ),
    }
}

pub fn not_a_block(call: &Call) -> Error {
    let name = &call.head.name;
    Error::failed(format!("`{name}` works only as a block")).hint(format!(
        "open it with `#{name}` and close it with `/{name}`"
    ))
}
