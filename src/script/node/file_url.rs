//! Paths as `file:` URLs and back, without the cost of loading `URL`.

use rquickjs::{Ctx, Function, Object};
use url::Url;

use crate::plan;
use crate::script::state::absolute;

pub fn to_path(url: &str) -> Option<String> {
    let url = Url::parse(url).ok().filter(|url| url.scheme() == "file")?;
    Some(url.to_file_path().ok()?.to_string_lossy().into_owned())
}

fn href(ctx: Ctx<'_>, path: String) -> Option<String> {
    let whole = plan::normalize(&absolute(&ctx, &path));
    let url = if path.ends_with('/') {
        Url::from_directory_path(whole)
    } else {
        Url::from_file_path(whole)
    };
    url.ok().map(String::from)
}

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("href", Function::new(ctx.clone(), href)?)?;
    native.set(
        "toPath",
        Function::new(ctx.clone(), |url: String| to_path(&url))?,
    )
}
