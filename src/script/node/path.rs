//! `path`, `path/posix` and `path/win32`.

use rquickjs::function::{Opt, Rest};
use rquickjs::object::Accessor;
use rquickjs::{Ctx, FromJs, Function, IntoJs, Object, Value};

use crate::script::javascript::convert::to_text;
use crate::script::javascript::cwd_text;
use crate::script::javascript::modules::builtin;
use crate::script::javascript::paths::{Parsed, Style};

/// A string argument. Anything else gets Node's error.
pub struct Text(pub String);

impl<'js> FromJs<'js> for Text {
    fn from_js(ctx: &Ctx<'js>, value: Value<'js>) -> rquickjs::Result<Self> {
        if let Some(text) = value.as_string() {
            return text.to_string_lossy().map(Self);
        }
        let invalid =
            Function::from_value(builtin::export(ctx, "errors.js", Some("invalidType"))?)?;
        Err(ctx.throw(invalid.call(("path", "of type string", value))?))
    }
}

pub fn module<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    exports(ctx, Style::NATIVE)
}

pub fn posix<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    in_style(ctx, Style::Posix)
}

pub fn win32<'js>(ctx: &Ctx<'js>) -> rquickjs::Result<Value<'js>> {
    in_style(ctx, Style::Win32)
}

/// For the system's own style, this is the same object as `path`.
fn in_style<'js>(ctx: &Ctx<'js>, style: Style) -> rquickjs::Result<Value<'js>> {
    if style == Style::NATIVE {
        return builtin::require_builtin(ctx, "path");
    }
    exports(ctx, style)
}

fn exports<'js>(ctx: &Ctx<'js>, style: Style) -> rquickjs::Result<Value<'js>> {
    let path = Object::new(ctx.clone())?;
    macro_rules! export {
        ($($name:literal => $function:expr,)*) => {
            $(path.set($name, Function::new(ctx.clone(), $function)?)?;)*
        };
    }
    export! {
        "basename" => move |path: Text, suffix: Opt<Option<Text>>| {
            let suffix = suffix.0.flatten().map(|it| it.0).unwrap_or_default();
            style.basename(&path.0, &suffix).to_owned()
        },
        "dirname" => move |path: Text| style.dirname(&path.0).to_owned(),
        "extname" => move |path: Text| style.extname(&path.0).to_owned(),
        "format" => move |parts: Object<'js>| format(style, &parts),
        "isAbsolute" => move |path: Text| style.is_absolute(&path.0),
        "join" => move |paths: Rest<Text>| style.join(&borrowed(&paths)),
        "normalize" => move |path: Text| style.normalize(&path.0),
        "parse" => move |ctx: Ctx<'js>, path: Text| parse(ctx, style, &path.0),
        "relative" => move |ctx: Ctx<'js>, from: Text, to: Text| {
            style.relative(&cwd_text(&ctx), &from.0, &to.0)
        },
        "resolve" => move |ctx: Ctx<'js>, paths: Rest<Text>| {
            style.resolve(&cwd_text(&ctx), &borrowed(&paths))
        },
        "toNamespacedPath" => move |ctx: Ctx<'js>, path: Value<'js>| match path.is_string() {
            true => style.namespaced(&cwd_text(&ctx), &to_text(&path)?).into_js(&ctx),
            false => Ok(path),
        },
    }
    let (delimiter, own, other) = match style {
        Style::Posix => (":", "posix", "win32"),
        Style::Win32 => (";", "win32", "posix"),
    };
    path.set("sep", style.separator())?;
    path.set("delimiter", delimiter)?;
    path.set(own, path.clone())?;
    let load = move |ctx: Ctx<'js>| builtin::require_builtin(&ctx, &format!("path/{other}"));
    path.prop(other, Accessor::new_get(load).enumerable().configurable())?;
    Ok(path.into_value())
}

fn borrowed(paths: &[Text]) -> Vec<&str> {
    paths.iter().map(|path| path.0.as_str()).collect()
}

fn parse<'js>(ctx: Ctx<'js>, style: Style, path: &str) -> rquickjs::Result<Object<'js>> {
    let (object, parts) = (Object::new(ctx)?, style.parse(path));
    object.set("root", parts.root)?;
    object.set("dir", parts.dir)?;
    object.set("base", parts.base)?;
    object.set("ext", parts.ext)?;
    object.set("name", parts.name)?;
    Ok(object)
}

fn format(style: Style, parts: &Object<'_>) -> rquickjs::Result<String> {
    let part = |key: &str| {
        parts
            .get::<_, Option<Value>>(key)?
            .map_or(Ok(String::new()), |it| to_text(&it))
    };
    Ok(style.format(&Parsed {
        root: &part("root")?,
        dir: &part("dir")?,
        base: &part("base")?,
        ext: &part("ext")?,
        name: &part("name")?,
    }))
}
