//! Ansible's filters for YAML, JSON, Base64 and hashes.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sha1::{Digest, Sha1};

use crate::engine::hash::digest;
use crate::engine::jinja::filters::Filter;
use crate::engine::jinja::options::Extension;
use crate::engine::jinja::python::{decode, encode, json, yaml};
use crate::engine::jinja::runtime::Runtime;
use crate::engine::jinja::value::{Arg, Args, SeqKind, Text, Value};
use crate::engine::uuid;
use crate::error::{Error, Result};
use crate::text::hex;

/// The namespace of the UUIDs that `to_uuid` makes.
const UUID_NAMESPACE: u128 = 0x2085_1c88_ac15_449f_9ee7_7482_9105_da86;

pub const FILTERS: &[(&str, Filter)] = &[
    ("to_yaml", to_yaml),
    ("to_nice_yaml", to_nice_yaml),
    ("from_yaml", |_, value, _| {
        value
            .as_str()
            .map_or_else(|| Ok(value.clone()), |text| yaml::load(text, None))
    }),
    ("from_yaml_all", |_, value, _| match value.as_str() {
        Some(text) => Ok(Value::seq(SeqKind::Generator, yaml::load_all(text, None)?)),
        None => Ok(value),
    }),
    ("to_json", to_json),
    ("to_nice_json", to_nice_json),
    ("from_json", from_json),
    ("b64encode", base64_encode),
    ("b64decode", base64_decode),
    ("md5", |_, value, _| hash(&value, "md5")),
    ("sha1", |_, value, _| hash(&value, "sha1")),
    ("checksum", |_, value, _| hash(&value, "sha1")),
    ("hash", |_, value, args| {
        let [algorithm] = args.bind(["hashtype"])?;
        hash(&value, &algorithm.string_or("sha1")?)
    }),
    ("to_uuid", to_uuid),
];

/// Removes the argument that is next by position, or else the one of that name.
fn take_next(args: &mut Args, name: &'static str) -> Arg {
    let mut arg = args.take(name);
    if !args.positional.is_empty() {
        arg.value = Some(args.positional.remove(0));
    }
    arg
}

fn to_yaml(_: &Runtime, value: Value, mut args: Args) -> Result<Value> {
    let flow = args
        .take("default_flow_style")
        .given()
        .map(|flow| flow.is_true())
        .transpose()?;
    let indent = args.take("indent").size_or(2)?;
    yaml::Style::new(indent, flow, args)?
        .dump(&value)
        .map(Value::from)
}

fn to_nice_yaml(_: &Runtime, value: Value, mut args: Args) -> Result<Value> {
    let indent = take_next(&mut args, "indent")
        .value
        .unwrap_or(Value::Int(4));
    let indent = indent
        .as_int()
        .and_then(|indent| indent.try_into().ok())
        .unwrap_or(0);
    yaml::Style::new(indent, Some(false), args)?
        .dump(&value)
        .map(Value::from)
}

fn to_json(runtime: &Runtime, value: Value, mut args: Args) -> Result<Value> {
    let mut style = json::Style::new(
        &args.take("indent").value.into(),
        args.take("sort_keys").flag()?,
    )?;
    style.takes_objects = runtime.options.has(Extension::Copier);
    style.with_options(args)?.dump(&value).map(Value::from)
}

fn to_nice_json(_: &Runtime, value: Value, mut args: Args) -> Result<Value> {
    let indent = take_next(&mut args, "indent")
        .value
        .unwrap_or(Value::Int(4));
    let sort_keys = take_next(&mut args, "sort_keys").flag_or(true)?;
    let mut nice = args.clone();
    nice.named
        .push((Text::new("separators"), Value::tuple([",", ": "])));
    // Keys that cannot be sorted lead to the plain layout, not to an error.
    let text = json::Style::new(&indent, sort_keys)?
        .with_options(nice)
        .and_then(|style| style.dump(&value));
    text.or_else(|_| {
        json::Style::new(&Value::None, false)?
            .with_options(args)?
            .dump(&value)
    })
    .map(Value::from)
}

fn from_json(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    let json = serde_json::from_str(value.expect_str()?)
        .map_err(|error| Error::failed(format!("invalid JSON: {error}")))?;
    Ok(Value::from_json(&json))
}

fn base64_encode(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [encoding] = args.bind(["encoding"])?;
    Ok(STANDARD
        .encode(encode(
            &value.text()?,
            &encoding.string_or("utf-8")?,
            "strict",
        )?)
        .into())
}

fn base64_decode(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    let [encoding] = args.bind(["encoding"])?;
    let text = value.text()?.replace(
        |c: char| !c.is_ascii_alphanumeric() && !"+/=".contains(c),
        "",
    );
    let bytes = STANDARD
        .decode(text)
        .map_err(|_| Error::failed("the text is not Base64"))?;
    decode(&bytes, &encoding.string_or("utf-8")?).map(Value::from)
}

fn hash(value: &Value, algorithm: &str) -> Result<Value> {
    let digest = digest(&algorithm.to_lowercase(), value.text()?.as_bytes()).ok_or_else(|| {
        Error::failed(format!("pat does not have the hash `{algorithm}`"))
            .hint("it has md5, sha1, sha224, sha256, sha384 and sha512")
    })?;
    Ok(hex(&digest).into())
}

fn to_uuid(_: &Runtime, value: Value, args: Args) -> Result<Value> {
    args.none()?;
    let digest = Sha1::new()
        .chain_update(UUID_NAMESPACE.to_be_bytes())
        .chain_update(&*value.text()?)
        .finalize();
    Ok(uuid::text(&digest, 5).into())
}
