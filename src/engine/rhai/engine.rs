//! Runs scripts and conditions, and stops those that pass a limit.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rhai::packages::{Package, StandardPackage};
use rhai::{Dynamic, EvalAltResult, ImmutableString, Module, ModuleResolver, Position, Scope};
use serde_json::{Map, Value};

use super::failure::{Failure, Thrown, fatal};
use super::values::from_json;
use crate::error::Result;
use crate::resources::stop::Reason;
use crate::resources::{budget, limits, watchdog};

/// The part of the main thread's stack that a script may use. Rhai counts the calls of functions,
/// but not those of `eval`.
const STACK_BYTES: usize = limits::STACK_BYTES / 2;

thread_local! {
    /// Building this is most of what an engine costs.
    static STANDARD_LIBRARY: Rc<Module> = StandardPackage::new().as_shared_module();
}

pub struct Script {
    pub text: String,
    /// The file that errors name.
    pub file: PathBuf,
}

pub struct Engine(rhai::Engine);

impl Engine {
    pub fn new() -> Self {
        watchdog::start();
        let mut engine = rhai::Engine::new_raw();
        engine
            .register_global_module(STANDARD_LIBRARY.with(Rc::clone))
            .set_max_call_levels(limits::NESTING)
            .set_max_expr_depths(2 * limits::NESTING, limits::NESTING)
            .set_max_string_size(limits::TEXT_BYTES as usize)
            .set_max_array_size(limits::LIST_ITEMS)
            .set_max_map_size(limits::LIST_ITEMS);
        // Waiting changes no result, and would escape the limit on time.
        engine.register_fn("sleep", |_: rhai::INT| ());
        engine.register_fn("sleep", |_: rhai::FLOAT| ());
        engine.register_fn(
            "replace",
            |text: &mut ImmutableString, find: &str, with: &str| replace(text, find, with),
        );
        engine.register_fn(
            "replace",
            |text: &mut ImmutableString, find: char, with: &str| {
                replace(text, &find.to_string(), with)
            },
        );
        let stack_end = watchdog::stack_position().saturating_sub(STACK_BYTES);
        engine.on_progress(move |_| {
            if watchdog::stack_position() < stack_end {
                return Some(Dynamic::from(Reason::Stack.error()));
            }
            budget::check().err().map(Dynamic::from)
        });
        Self(engine)
    }

    /// For adding functions and modules.
    pub fn rhai(&mut self) -> &mut rhai::Engine {
        &mut self.0
    }

    /// `find` gives the script that an `import` names.
    pub fn allow_imports(&mut self, find: impl Fn(&str) -> Result<Script> + 'static) {
        self.0.set_module_resolver(Imports {
            find,
            depth: Cell::new(0),
        });
    }

    /// Only parses the script.
    pub fn check(&self, script: &Script) -> Result<()> {
        let _meter = budget::meter(&script.file);
        let parsed = self.0.compile(script.code()).map(drop);
        parsed.map_err(|error| script.failure(error.into()).error)
    }

    /// Gives the value of the script's last statement.
    pub fn run(&self, script: &Script) -> Result<Dynamic, Failure> {
        let _meter = budget::meter(&script.file);
        let result = self.0.eval::<Dynamic>(script.code());
        result.map_err(|thrown| script.failure(*thrown))
    }

    /// Whether `expression` is true. It is not if it fails, as it does on a missing variable. Only
    /// an expression that cannot be parsed, or that passes a limit, gives an error.
    pub fn holds(&self, expression: &str, variables: &Map<String, Value>) -> Result<bool, Failure> {
        let _meter = budget::meter(Path::new(""));
        let mut scope = Scope::new();
        for (name, value) in variables {
            scope.push_dynamic(name.as_str(), from_json(value));
        }
        match self
            .0
            .eval_expression_with_scope::<bool>(&mut scope, expression)
        {
            Err(thrown) if thrown.is_catchable() => Ok(false),
            result => result.map_err(|thrown| Failure::new(*thrown, expression, Path::new(""))),
        }
    }
}

/// Rhai's own `replace` looks at the size of its result only after building it.
fn replace(text: &mut ImmutableString, find: &str, with: &str) -> Result<(), Thrown> {
    if text.is_empty() {
        return Ok(());
    }
    limits::check_replaced_size(text, find, with)
        .map_err(|_| EvalAltResult::ErrorDataTooLarge("Length of string".into(), Position::NONE))?;
    *text = text.replace(find, with).into();
    Ok(())
}

impl Script {
    /// The text without a `#!` line. The line's ending stays, so that lines keep their numbers.
    fn code(&self) -> &str {
        match self.text.starts_with("#!") {
            true => self.text.find('\n').map_or("", |end| &self.text[end..]),
            false => &self.text,
        }
    }

    fn failure(&self, thrown: EvalAltResult) -> Failure {
        Failure::new(thrown, &self.text, &self.file)
    }
}

struct Imports<F> {
    find: F,
    depth: Cell<usize>,
}

impl<F: Fn(&str) -> Result<Script> + 'static> ModuleResolver for Imports<F> {
    fn resolve(
        &self,
        engine: &rhai::Engine,
        _: Option<&str>,
        path: &str,
        position: Position,
    ) -> Result<Rc<Module>, Thrown> {
        const DEEPEST: usize = 16;
        let throw = |message: String| EvalAltResult::ErrorRuntime(message.into(), position);
        if self.depth.get() == DEEPEST {
            return Err(throw(format!("the imports of `{path}` form a cycle")).into());
        }
        let script = (self.find)(path).map_err(|error| throw(error.to_string()))?;
        let load = || -> Result<Module, Thrown> {
            let mut tree = engine.compile(script.code())?;
            tree.set_source(path);
            Module::eval_ast_as_new(Scope::new(), &tree, engine)
        };
        self.depth.set(self.depth.get() + 1);
        let module = load();
        self.depth.set(self.depth.get() - 1);
        module
            .map(Rc::new)
            .map_err(|thrown| fatal(script.failure(*thrown).error))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::{Engine, Script};
    use crate::resources::budget::Budget;

    #[test]
    fn a_script_that_never_ends_is_stopped_whatever_it_catches() {
        let script = Script {
            text: "let n = 0;\nloop { try { sleep(1000); n += 1; } catch {} }".into(),
            file: "hook.rhai".into(),
        };
        let budget = Budget::new(Duration::from_millis(50));
        let failure = budget.apply(|| Engine::new().run(&script)).err().unwrap();
        assert!(failure.is_fatal);
        assert!(failure.error.message.contains("longer than the limit"));
        assert_eq!(failure.error.place.as_ref().unwrap().line, 2);
    }
}
