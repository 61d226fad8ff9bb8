//! The blocks that Handlebars has built in: how often their body runs, and in which context.

use super::{Bindings, Dialect, DialectResult, ValueKind};
use crate::engine::handlebars::syntax::Literal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    If,
    Unless,
    Each,
    With,
    /// Mustache's `{{#name}}`, which is one of the others depending on the value.
    Section,
}

impl Control {
    pub const NAMED: [(&str, Self); 4] = [
        ("if", Self::If),
        ("unless", Self::Unless),
        ("each", Self::Each),
        ("with", Self::With),
    ];

    pub fn named(name: &str) -> Option<Self> {
        let found = Self::NAMED.iter().find(|(known, _)| *known == name);
        found.map(|(_, control)| *control)
    }

    /// Calls `body` as often as `value` requires. Returns whether it was called at all.
    pub fn run<D: Dialect>(
        self,
        dialect: &D,
        value: D::Value,
        include_zero: bool,
        data: &D::Value,
        body: &mut dyn FnMut(Bindings<D::Value>) -> DialectResult<(), D>,
    ) -> DialectResult<bool, D> {
        let kind = dialect.kind(&value);
        let is_true = kind.is_truthy() || (include_zero && kind == ValueKind::Zero);
        let bindings = match (self, kind) {
            (Self::Each, _) | (Self::Section, ValueKind::List) => {
                return each(dialect, &value, data, body);
            }
            (Self::If, _) => is_true.then(Bindings::default),
            (Self::Unless, _) => (!is_true).then(Bindings::default),
            (Self::Section, ValueKind::True) => Some(Bindings::default()),
            (_, ValueKind::NullOrFalse | ValueKind::EmptyList) | (Self::With, ValueKind::Blank) => {
                None
            }
            (Self::With | Self::Section, _) => Some(Bindings {
                parameters: Vec::from_iter((self == Self::With).then(|| value.clone())),
                this: Some(value),
                data: None,
            }),
        };
        bindings.map_or(Ok(false), |bindings| body(bindings).map(|()| true))
    }
}

fn each<D: Dialect>(
    dialect: &D,
    value: &D::Value,
    data: &D::Value,
    body: &mut dyn FnMut(Bindings<D::Value>) -> DialectResult<(), D>,
) -> DialectResult<bool, D> {
    let entries = dialect.entries(value)?;
    let count = entries.len();
    for (index, (key, item)) in entries.into_iter().enumerate() {
        let fields = vec![
            ("_parent", data.clone()),
            ("key", key.clone()),
            ("index", dialect.literal(&Literal::Number(index as f64))?),
            ("first", dialect.literal(&Literal::Bool(index == 0))?),
            ("last", dialect.literal(&Literal::Bool(index + 1 == count))?),
        ];
        body(Bindings {
            this: Some(item.clone()),
            data: Some(dialect.extend(data, fields)?),
            parameters: vec![item, key],
        })?;
    }
    Ok(count > 0)
}
