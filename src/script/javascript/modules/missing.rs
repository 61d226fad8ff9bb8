//! Names the member of a built-in module that a script wanted and pat does not have.
//!
//! Such a member stays `undefined`, since packages test for members in order to do without them.
//! Reading it is only noted, to explain the "not a function" that may follow.

use rquickjs::function::Constructor;
use rquickjs::{Ctx, Function, Object, Value};

use crate::script::javascript::registry::MissingMember;
use crate::script::javascript::state::{keep, kept, state};

/// Loaders and `await` look for these in any module.
const PROBED: [&str; 4] = ["then", "__esModule", "default", "toJSON"];

/// Puts a proxy between `exports` and its prototype, which only a missing member reaches.
pub fn watch<'js>(ctx: &Ctx<'js>, module: &str, exports: &Value<'js>) -> rquickjs::Result<()> {
    let key = format!("watched {module}");
    let Some(exports) = exports.as_object().filter(|_| kept(ctx, &key).is_none()) else {
        return Ok(());
    };
    keep(ctx, &key, Value::new_null(ctx.clone()));
    let module = module.to_owned();
    let get = move |ctx: Ctx<'js>, target: Object<'js>, key: Value<'js>, receiver: Value<'js>| {
        let get: Function = ctx.globals().get::<_, Object>("Reflect")?.get("get")?;
        let value: Value = get.call((target, key.clone(), receiver))?;
        if let Some(name) = key.as_string().filter(|_| value.is_undefined()) {
            let member = MissingMember {
                module: module.clone(),
                name: name.to_string_lossy()?,
            };
            let state = state(&ctx);
            let mut missing = state.modules.missing.borrow_mut();
            if !PROBED.contains(&member.name.as_str()) && !missing.contains(&member) {
                missing.push(member);
            }
        }
        Ok::<_, rquickjs::Error>(value)
    };
    let handler = Object::new(ctx.clone())?;
    handler.set("get", Function::new(ctx.clone(), get)?)?;
    let target = Object::new_proto(ctx.clone(), exports.get_prototype().as_ref())?;
    let proxy: Constructor = ctx.globals().get("Proxy")?;
    let proxy: Object = proxy.construct((target, handler))?;
    exports.set_prototype(Some(&proxy))
}
