//! Runs a script's command in the shell and with the environment that Node would give it.

use std::collections::HashSet;
use std::path::PathBuf;

use rquickjs::Ctx;

use super::process;
use crate::plan::{Command, Finished};
use crate::script::javascript::failure::throw;
use crate::script::javascript::paths::Style;
use crate::script::javascript::state::{host, state};

type Variables = Vec<(String, String)>;

/// Many programs on Windows cannot start without these, so Node passes them to every command.
const REQUIRED_ON_WINDOWS: [&str; 11] = [
    "HOMEDRIVE",
    "HOMEPATH",
    "LOGONSERVER",
    "PATH",
    "SYSTEMDRIVE",
    "SYSTEMROOT",
    "TEMP",
    "USERDOMAIN",
    "USERNAME",
    "USERPROFILE",
    "WINDIR",
];

/// `line` in the shell that the script names, or else in the system's.
pub fn shell_command(shell: Option<String>, line: String, cwd: PathBuf) -> Command {
    let is_cmd = |shell: &String| {
        let name = Style::NATIVE.basename(shell, "").to_lowercase();
        cfg!(windows) && matches!(&*name, "cmd" | "cmd.exe")
    };
    match shell.filter(|shell| !is_cmd(shell)) {
        Some(shell) => Command {
            argv: vec![shell, "-c".to_owned(), line],
            cwd,
            ..Command::default()
        },
        None => Command::shell(line, cwd),
    }
}

/// Applies the plan so far and runs `command`. `None` if it was only listed.
pub fn run_command(ctx: &Ctx<'_>, mut command: Command) -> rquickjs::Result<Option<Finished>> {
    command.env = match command.env {
        Some(given) if cfg!(windows) => {
            let own = process::changed_environment(ctx)?;
            let own = own.unwrap_or_else(|| host(ctx).view.environment());
            Some(windows_environment(given, own))
        }
        Some(given) => Some(given),
        None => process::changed_environment(ctx)?,
    };
    command.shim = host(ctx).shim.clone();
    let finished = host(ctx).view.run(command);
    let finished = finished.map_err(|error| throw(ctx, error))?;
    if finished.is_none() {
        state(ctx).skipped_command.set(true);
    }
    Ok(finished)
}

/// `given`, and what is required from the script's `own` variables. Of names that differ only in
/// case the first in order counts, so that `{ ...process.env, PATH }` replaces `Path`.
fn windows_environment(mut given: Variables, own: Variables) -> Variables {
    given.sort();
    let is_required = |name: &str| REQUIRED_ON_WINDOWS.contains(&&*name.to_uppercase());
    given.extend(own.into_iter().filter(|(name, _)| is_required(name)));
    let mut seen = HashSet::new();
    given.retain(|(name, _)| seen.insert(name.to_uppercase()));
    given
}
