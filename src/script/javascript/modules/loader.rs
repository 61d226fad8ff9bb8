//! Loads a file once, and gives each module its `require`.

use std::path::{Path, PathBuf};

use rquickjs::function::{Opt, This};
use rquickjs::{Array, Ctx, Exception, Function, Object, Value};

use super::builtin;
use super::compile::compile;
use crate::error::{Error, Place};
use crate::os::{Slashed, forward_slashes};
use crate::resources::{limits, watchdog};
use crate::script::javascript::event_loop::await_value;
use crate::script::javascript::failure::{self, throw, throw_as, throw_catchable};
use crate::script::javascript::library::Precedence;
use crate::script::javascript::paths::native::path_text;
use crate::script::javascript::resolve::{self, Request};
use crate::script::javascript::source::{self, Form};
use crate::script::javascript::state::{absolute, host, keep, kept, state};
use crate::script::library;
use crate::text;

/// Loads CommonJS, an ES module, TypeScript or JSON, and gives its exports.
pub fn require_file<'js>(ctx: &Ctx<'js>, file: &Path) -> rquickjs::Result<Value<'js>> {
    let file = absolute(ctx, file);
    state(ctx).modules.entry.get_or_init(|| {
        watchdog::name(&file);
        file.clone()
    });
    let importer = host(ctx).cwd.join("index.js");
    require(ctx, &importer, &path_text(&file), Request::Require)
}

enum Resolved {
    Builtin,
    File(PathBuf),
}

fn find(
    ctx: &Ctx<'_>,
    importer: &Path,
    specifier: &str,
    request: Request,
) -> rquickjs::Result<Resolved> {
    let state = state(ctx);
    let provided = state
        .modules
        .provided
        .borrow()
        .get(specifier)
        .map(|it| it.0);
    if provided == Some(Precedence::Always) || library::exists(specifier) {
        return Ok(Resolved::Builtin);
    }
    let host = host(ctx);
    let from = |importer: &Path| {
        resolve::resolve(
            &state.modules.resolver,
            &host.view,
            importer,
            specifier,
            request,
        )
    };
    // A remote or a global pattern has no packages of its own, and may use the project's.
    let in_project = |error| {
        let may_use = host.view.access().trusted
            && provided.is_none()
            && !specifier.starts_with(['.', '#'])
            && !importer.starts_with(host.view.workspace())
            && !source::is_in_package(importer);
        let folders = [&host.cwd, &host.cx.cwd].into_iter().filter(|_| may_use);
        let mut found = folders.filter_map(|folder| from(&folder.join("index.js")).ok());
        found.next().ok_or(error)
    };
    match from(importer).or_else(in_project) {
        Ok(file) => Ok(Resolved::File(file)),
        Err(_) if provided.is_some() => Ok(Resolved::Builtin),
        Err(error) => {
            // Scripts look in the message for the name as they have spelt it.
            let shown = forward_slashes(specifier);
            let message = error.message.replacen(&*shown, specifier, 1);
            let exception = Exception::from_message(ctx.clone(), &message)?;
            exception.set("code", "MODULE_NOT_FOUND")?;
            Err(throw_as(ctx, exception.into_value(), error))
        }
    }
}

fn require<'js>(
    ctx: &Ctx<'js>,
    importer: &Path,
    specifier: &str,
    request: Request,
) -> rquickjs::Result<Value<'js>> {
    match find(ctx, importer, specifier, request)? {
        Resolved::Builtin => builtin::require_builtin(ctx, specifier),
        Resolved::File(file) => match request {
            Request::Require => load(ctx, &file).and_then(required_exports),
            Request::Import => load(ctx, &file),
        },
    }
}

/// An ES module can choose what `require` gives, with an export named `module.exports`.
fn required_exports(exports: Value<'_>) -> rquickjs::Result<Value<'_>> {
    match exports.as_object() {
        Some(object) if object.contains_key("module.exports")? => object.get("module.exports"),
        _ => Ok(exports),
    }
}

/// `require.cache`: the modules by file name. Scripts delete from it to load a file again.
fn cache<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    if let Some(cache) = kept(ctx, "require.cache") {
        return Object::from_value(cache);
    }
    let cache = Object::new_proto(ctx.clone(), None)?;
    keep(ctx, "require.cache", cache.clone().into_value());
    Ok(cache)
}

fn load<'js>(ctx: &Ctx<'js>, file: &Path) -> rquickjs::Result<Value<'js>> {
    let (cache, name) = (cache(ctx)?, path_text(file));
    if let Some(module) = cache.get::<_, Option<Object>>(&*name)? {
        return module.get("exports");
    }
    let module = Object::new(ctx.clone())?;
    module.set("id", &*name)?;
    module.set("filename", &*name)?;
    module.set("path", path_text(file.parent().unwrap_or(file)))?;
    module.set("exports", Object::new(ctx.clone())?)?;
    module.set("loaded", false)?;
    module.set("parent", main_module(ctx)?)?;
    module.set("children", Array::new(ctx.clone())?)?;
    module.set("paths", Array::new(ctx.clone())?)?;
    cache.set(&*name, module.clone())?;
    if let Err(error) = fill(ctx, file, &module) {
        let exception = ctx.catch();
        cache.remove(&*name)?;
        return Err(if error.is_exception() {
            ctx.throw(exception)
        } else {
            error
        });
    }
    module.set("loaded", true)?;
    module.get("exports")
}

/// Stands for pat itself, so that no script takes itself for the program.
fn main_module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Object<'js>> {
    let main = Object::new(ctx.clone())?;
    main.set("id", ".")?;
    main.set("filename", path_text(&absolute(ctx, "pat")))?;
    Ok(main)
}

fn fill<'js>(ctx: &Ctx<'js>, file: &Path, module: &Object<'js>) -> rquickjs::Result<()> {
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("node") => {
            let message = format!("pat cannot load the native add-on {}", file.slashed());
            let hint = "use a package that is plain JavaScript, or run Node as a command";
            Err(throw_catchable(ctx, Error::failed(message).hint(hint)))
        }
        Some("json") => {
            // A script may change what it has required and write it back, which is an edit.
            let text = read(ctx, file, !source::is_in_package(file))?;
            module.set("exports", parse_json(ctx, &text, file)?)
        }
        _ => {
            let checked = host(ctx).view.check_author(file);
            checked.map_err(|error| throw(ctx, error))?;
            run(ctx, file, &read(ctx, file, false)?, module)
        }
    }
}

fn read(ctx: &Ctx<'_>, file: &Path, counts: bool) -> rquickjs::Result<String> {
    let view = &host(ctx).view;
    let bytes = if counts {
        view.read(file)
    } else {
        view.peek(file)
    };
    let decoded = bytes.and_then(|bytes| {
        limits::check_text_size(bytes.len() as u64).map_err(|it| it.at(Place::file(file)))?;
        // Minified code can hold a NUL, which makes any other file binary.
        match String::from_utf8(bytes) {
            Ok(text) if !text.starts_with('\u{feff}') => Ok(text),
            Ok(text) => Ok(text['\u{feff}'.len_utf8()..].to_owned()),
            Err(other) => text::decode_certain(other.into_bytes(), file),
        }
    });
    decoded.map_err(|error| throw(ctx, error))
}

fn parse_json<'js>(ctx: &Ctx<'js>, text: &str, file: &Path) -> rquickjs::Result<Value<'js>> {
    ctx.json_parse(text).map_err(|thrown| {
        // QuickJS does not say where, and serde does.
        let Err(error) = serde_json::from_str::<serde::de::IgnoredAny>(text) else {
            return thrown;
        };
        ctx.catch();
        let place = Place::line(file, text, error.line(), error.column());
        throw_catchable(
            ctx,
            Error::failed(format!("invalid JSON: {error}")).at(place),
        )
    })
}

/// The module's function, and whether it was translated.
fn compile_module<'js>(
    ctx: &Ctx<'js>,
    file: &Path,
    text: &str,
) -> rquickjs::Result<(Value<'js>, bool)> {
    if !source::needs_translation(text, file) {
        let code = source::wrap(text).code.into_bytes();
        match compile(ctx, code, file, text, Form::Wrapped) {
            Ok(function) => return Ok((function, false)),
            Err(_) => drop(ctx.catch()),
        }
        failure::check(ctx)?;
    }
    let translation = source::translate(text, file, false);
    let code = translation
        .map_err(|error| throw_catchable(ctx, error))?
        .code;
    let function = compile(ctx, code.into_bytes(), file, text, Form::Translated)?;
    Ok((function, true))
}

fn run<'js>(ctx: &Ctx<'js>, file: &Path, text: &str, module: &Object<'js>) -> rquickjs::Result<()> {
    let (function, is_translated) = compile_module(ctx, file, text)?;
    let require = make_require(ctx, file, Request::Require)?;
    module.set("require", require.clone())?;
    let link = is_translated.then(|| {
        let link = linker(ctx)?;
        let importer = make_require(ctx, file, Request::Import)?;
        link.call::<_, Value>((module.clone(), importer, source::is_typescript(file)))
    });
    let get = |key: &str| module.get::<_, Value>(key);
    let (exports, filename, folder) = (get("exports")?, get("filename")?, get("path")?);
    let this = This(exports.clone());
    let arguments = (
        this,
        exports,
        require,
        module.clone(),
        filename,
        folder,
        link.transpose()?,
    );
    let result: Value = Function::from_value(function)?.call(arguments)?;
    if is_translated {
        // Top-level `await`: whoever imports this module waits here.
        await_value(ctx, result)?;
    }
    Ok(())
}

/// The function of `link.js`, which gives a translated module its imports and exports.
fn linker<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Function<'js>> {
    if let Some(link) = builtin::loaded(ctx, "link.js") {
        return link?.get();
    }
    let native = Object::new(ctx.clone())?;
    natives(ctx, &native)?;
    builtin::embedded_with(ctx, "link.js", include_str!("link.js"), native)?.get()
}

fn make_require<'js>(
    ctx: &Ctx<'js>,
    file: &Path,
    request: Request,
) -> rquickjs::Result<Function<'js>> {
    let importer = file.to_owned();
    let load = move |ctx: Ctx<'js>, specifier: Value<'js>| {
        require(&ctx, &importer, &specifier_text(&specifier)?, request)
    };
    let importer = file.to_owned();
    let locate = move |ctx: Ctx<'js>, specifier: Value<'js>, options: Opt<Option<Object<'js>>>| {
        let specifier = specifier_text(&specifier)?;
        let folders = options
            .0
            .flatten()
            .map(|it| it.get::<_, Option<Vec<String>>>("paths"));
        let folders = folders.transpose()?.flatten().unwrap_or_default();
        let mut importers = folders.iter().map(|it| absolute(&ctx, it).join("index.js"));
        let first = importers.next().unwrap_or_else(|| importer.clone());
        let found = importers.fold(find(&ctx, &first, &specifier, request), |found, next| {
            found.or_else(|_| {
                ctx.catch();
                find(&ctx, &next, &specifier, request)
            })
        });
        found.map(|found| match found {
            Resolved::Builtin => specifier,
            Resolved::File(file) => path_text(&file),
        })
    };
    let require = Function::new(ctx.clone(), load)?.with_name("require")?;
    require.set("resolve", Function::new(ctx.clone(), locate)?)?;
    require.set("cache", cache(ctx)?)?;
    require.set("main", main_module(ctx)?)?;
    require.set("extensions", Object::new(ctx.clone())?)?;
    Ok(require)
}

fn specifier_text(specifier: &Value<'_>) -> rquickjs::Result<String> {
    match specifier.as_string() {
        Some(text) => text.to_string_lossy(),
        None => Err(Exception::throw_type(
            specifier.ctx(),
            "the name of a module must be a string",
        )),
    }
}

/// The natives under `link.js` and `module.js`.
pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    let create =
        |ctx: Ctx<'js>, file: String| make_require(&ctx, &absolute(&ctx, file), Request::Require);
    native.set("createRequire", Function::new(ctx.clone(), create)?)?;
    let names = library::node_modules;
    native.set("builtinModules", Function::new(ctx.clone(), names)?)?;
    native.set("isLoading", Function::new(ctx.clone(), is_loading)?)
}

fn is_loading<'js>(ctx: Ctx<'js>, exports: Value<'js>) -> rquickjs::Result<bool> {
    for member in cache(&ctx)?.props::<rquickjs::Atom, Object>() {
        let (_, module) = member?;
        if module.get::<_, Value>("exports")? == exports {
            return Ok(module.get::<_, Value>("loaded")?.as_bool() != Some(true));
        }
    }
    Ok(false)
}
