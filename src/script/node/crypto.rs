//! Hashes and random bytes.

use rquickjs::{Ctx, Exception, Function, Object, Value};

use crate::engine::hash;
use crate::resources::limits;
use crate::script::javascript::convert::{from_bytes, to_bytes};

pub fn natives<'js>(ctx: &Ctx<'js>, native: &Object<'js>) -> rquickjs::Result<()> {
    native.set("digest", Function::new(ctx.clone(), digest)?)?;
    native.set("random", Function::new(ctx.clone(), random)?)
}

fn digest<'js>(ctx: Ctx<'js>, algorithm: String, data: Value<'js>) -> rquickjs::Result<Value<'js>> {
    let digest = hash::digest(&algorithm, &to_bytes(&data)?).ok_or_else(|| {
        Exception::throw_message(
            &ctx,
            &format!("pat does not support the hash `{algorithm}`"),
        )
    })?;
    from_bytes(&ctx, &digest)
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
