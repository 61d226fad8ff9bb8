//! The parser under `URL`.

use rquickjs::{Ctx, Function, Object};
use url::{Url, form_urlencoded, quirks};

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("parse", Function::new(ctx.clone(), parse)?)?;
    native.set("change", Function::new(ctx.clone(), change)?)?;
    let parse_query = |query: String| -> Vec<Vec<String>> {
        let pairs = form_urlencoded::parse(query.as_bytes()).into_owned();
        pairs.map(|(name, value)| vec![name, value]).collect()
    };
    native.set("parseQuery", Function::new(ctx.clone(), parse_query)?)?;
    let encode =
        |text: String| form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>();
    native.set("encodeQueryPart", Function::new(ctx.clone(), encode)?)
}

/// Gives `undefined` for what is no URL.
fn parse(ctx: Ctx<'_>, text: String, base: Option<String>) -> rquickjs::Result<Option<Object<'_>>> {
    let url = match base {
        Some(base) => Url::parse(&base).and_then(|base| base.join(&text)),
        None => Url::parse(&text),
    };
    url.ok().map(|url| parts(ctx, &url)).transpose()
}

fn change(
    ctx: Ctx<'_>,
    href: String,
    part: String,
    value: String,
) -> rquickjs::Result<Option<Object<'_>>> {
    let Ok(mut url) = Url::parse(&href) else {
        return Ok(None);
    };
    // By the standard, a value that does not fit leaves the URL as it was.
    match part.as_str() {
        "protocol" => quirks::set_protocol(&mut url, &value).unwrap_or_default(),
        "username" => quirks::set_username(&mut url, &value).unwrap_or_default(),
        "password" => quirks::set_password(&mut url, &value).unwrap_or_default(),
        "host" => quirks::set_host(&mut url, &value).unwrap_or_default(),
        "hostname" => quirks::set_hostname(&mut url, &value).unwrap_or_default(),
        "port" => quirks::set_port(&mut url, &value).unwrap_or_default(),
        "pathname" => quirks::set_pathname(&mut url, &value),
        "search" => quirks::set_search(&mut url, &value),
        "hash" => quirks::set_hash(&mut url, &value),
        _ => return parse(ctx, value, None),
    }
    parts(ctx, &url).map(Some)
}

fn parts<'js>(ctx: Ctx<'js>, url: &Url) -> rquickjs::Result<Object<'js>> {
    let parts = Object::new(ctx)?;
    macro_rules! copy {
        ($($part:ident)*) => { $(parts.set(stringify!($part), quirks::$part(url))?;)* };
    }
    copy!(href origin protocol username password host hostname port pathname search hash);
    Ok(parts)
}
