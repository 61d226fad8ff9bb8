//! Hashes and random bytes.

use rquickjs::{Ctx, Exception, Function, Object, Value};
use sha2::Digest;

use crate::resources::limits;
use crate::script::javascript::convert::{from_bytes, to_bytes};

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("digest", Function::new(ctx.clone(), digest)?)?;
    native.set("random", Function::new(ctx.clone(), random)?)
}

fn digest<'js>(ctx: Ctx<'js>, algorithm: String, data: Value<'js>) -> rquickjs::Result<Value<'js>> {
    let data = to_bytes(&data)?;
    match algorithm.as_str() {
        "md5" => from_bytes(&ctx, &md5::Md5::digest(data)),
        "sha1" => from_bytes(&ctx, &sha1::Sha1::digest(data)),
        "sha224" => from_bytes(&ctx, &sha2::Sha224::digest(data)),
        "sha256" => from_bytes(&ctx, &sha2::Sha256::digest(data)),
        "sha384" => from_bytes(&ctx, &sha2::Sha384::digest(data)),
        "sha512" => from_bytes(&ctx, &sha2::Sha512::digest(data)),
        _ => Err(Exception::throw_message(
            &ctx,
            &format!("pat does not support the hash `{algorithm}`"),
        )),
    }
}

fn random(ctx: Ctx<'_>, size: usize) -> rquickjs::Result<Value<'_>> {
    if size > limits::SCRIPT_BYTES {
        return Err(Exception::throw_range(
            &ctx,
            "that many random bytes do not fit a script's memory",
        ));
    }
    let mut bytes = vec![0; size];
    getrandom::fill(&mut bytes)
        .map_err(|error| Exception::throw_message(&ctx, &error.to_string()))?;
    from_bytes(&ctx, &bytes)
}
