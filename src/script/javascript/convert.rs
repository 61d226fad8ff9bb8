//! Values between Rust and JavaScript.

use rquickjs::object::Property;
use rquickjs::{Coerced, Ctx, Exception, FromJs, IntoJs, Object, TypedArray, Value};
use serde_json::Value as Json;

/// As `JSON.stringify` sees the value; `undefined` and functions are null.
pub fn to_json(value: &Value<'_>) -> rquickjs::Result<Json> {
    if let Some(text) = value.as_string() {
        return text.to_string_lossy().map(Json::String);
    }
    let Some(text) = value.ctx().json_stringify(value.clone())? else {
        return Ok(Json::Null);
    };
    serde_json::from_str(&text.to_string_lossy()?).map_err(|error| {
        Exception::throw_type(value.ctx(), &format!("pat cannot take this value: {error}"))
    })
}

pub fn from_json<'js>(ctx: &Ctx<'js>, json: &Json) -> rquickjs::Result<Value<'js>> {
    match json {
        Json::String(text) => text.as_str().into_js(ctx),
        _ => ctx.json_parse(json.to_string()),
    }
}

/// Gives `object` an ordinary property, whatever accessor it has or inherits by that name.
pub fn define<'js>(object: &Object<'js>, key: &str, value: Value<'js>) -> rquickjs::Result<()> {
    let property = Property::from(value).writable().enumerable().configurable();
    object.prop(key, property)
}

/// `String(value)`, with U+FFFD for half a surrogate pair.
pub fn to_text(value: &Value<'_>) -> rquickjs::Result<String> {
    let text = Coerced::<rquickjs::String>::from_js(value.ctx(), value.clone())?;
    // Checking that it is UTF-8 is much faster than looking for what to replace.
    text.0.to_string().or_else(|_| text.0.to_string_lossy())
}

/// The bytes of a `Uint8Array`, or a string as UTF-8.
pub fn to_bytes(value: &Value<'_>) -> rquickjs::Result<Vec<u8>> {
    match value.as_object().and_then(Object::as_typed_array::<u8>) {
        // SAFETY: the bytes are copied before any JavaScript can run and detach them.
        Some(array) => Ok(unsafe { array.as_bytes() }.unwrap_or_default().to_vec()),
        None => to_text(value).map(String::into_bytes),
    }
}

/// A `Uint8Array` in the engine's own memory, where the limit counts it.
pub fn from_bytes<'js>(ctx: &Ctx<'js>, bytes: &[u8]) -> rquickjs::Result<Value<'js>> {
    TypedArray::<u8>::new_copy(ctx.clone(), bytes).map(TypedArray::into_value)
}

/// `Object.assign`.
pub fn assign<'js>(target: &Object<'js>, from: &Object<'js>) -> rquickjs::Result<()> {
    from.props::<rquickjs::Atom, Value>()
        .try_for_each(|member| member.and_then(|(key, value)| target.set(key, value)))
}
