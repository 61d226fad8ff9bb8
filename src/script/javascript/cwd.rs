//! The script's current folder: `process.cwd`, `process.chdir` and ShellJS's `cd`.

use std::path::Path;
use std::rc::Rc;

use rquickjs::Ctx;

use super::failure;
use super::paths::native::path_text;
use super::state::{absolute, host, state};
use crate::error::Error;
use crate::plan::{self, FileKind};

pub fn cwd_text(ctx: &Ctx<'_>) -> String {
    path_text(&host(ctx).cwd)
}

/// Changes the script's current folder, which may exist only in the plan. pat's own stays.
pub fn set_cwd(ctx: &Ctx<'_>, folder: &Path) -> rquickjs::Result<()> {
    use std::io::ErrorKind::{NotADirectory, NotFound};
    let view = host(ctx).view.clone();
    let folder = absolute(ctx, folder);
    let refuse = |kind: std::io::ErrorKind| Err(Error::io("change to", &folder, &kind.into()));
    let real = view.stat(&folder).and_then(|stat| match stat {
        Some(stat) if matches!(stat.kind, FileKind::Folder) => view.real_path(&folder),
        Some(_) => refuse(NotADirectory),
        None => refuse(NotFound),
    });
    let real = real.map_err(|error| failure::throw(ctx, error))?;
    Rc::make_mut(&mut state(ctx).host.borrow_mut()).cwd = plan::normalize(&real);
    Ok(())
}
