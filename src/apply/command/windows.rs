//! Starts and ends a command on Windows, where `cmd` has rules of its own and there are no signals.

use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::path::{Component, Path, PathBuf, Prefix};
use std::process::{Child, Command};
use std::ptr;

use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, TerminateJobObject,
};

use crate::error::{Error, Result};
use crate::os::{self, Slashed, environment};

/// Runs `line` in `cmd`, which does not read quotes as other programs do.
pub fn shell(line: &str, cwd: &Path) -> Result<Command> {
    refuse_network_folder(cwd)?;
    let line = line.trim();
    if line.contains(['\r', '\n']) {
        let error = Error::failed("cmd would run only the first line of the command");
        return Err(error.hint("write it on one line, with `&&` between its parts"));
    }
    let mut command =
        Command::new(environment::variable("ComSpec").unwrap_or_else(|| "cmd.exe".into()));
    // With /s, cmd takes off the outer quotes and leaves the rest as it is.
    command.raw_arg(format!("/d /s /c \"{line}\""));
    Ok(command)
}

/// Runs the program `name`, which is looked for in `folders` unless it is a path.
pub fn program(
    name: &str,
    arguments: &[String],
    cwd: &Path,
    folders: &[PathBuf],
) -> Result<Command> {
    let found = match name.contains(['/', '\\']) {
        true => os::find_program(name, &[cwd.to_owned()]),
        false => os::find_program(name, folders),
    };
    if found.as_deref().is_some_and(is_batch_file) {
        refuse_network_folder(cwd)?;
        refuse_active_text(name, arguments)?;
    }
    let mut command = Command::new(found.unwrap_or_else(|| name.into()));
    command.args(arguments);
    Ok(command)
}

/// Like [`program`], for arguments that go on the command line as they are.
pub fn quoted(
    name: &str,
    arguments: &[String],
    cwd: &Path,
    folders: &[PathBuf],
) -> Result<Command> {
    let stem = Path::new(name).file_stem().unwrap_or_default();
    if stem.eq_ignore_ascii_case("cmd") {
        refuse_network_folder(cwd)?;
    }
    let mut command = program(name, &[], cwd, folders)?;
    command.raw_arg(arguments.join(" "));
    Ok(command)
}

fn is_batch_file(program: &Path) -> bool {
    let extension = program.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("cmd") || extension.eq_ignore_ascii_case("bat")
}

/// The standard library quotes a batch file's arguments. But the file's own lines read them again,
/// and there a quote can end the quoting, and a pair of `%` or `!` can stand for a variable.
fn refuse_active_text(name: &str, arguments: &[String]) -> Result<()> {
    let all = arguments.concat();
    let problem = if all.contains(['\r', '\n']) {
        "a line break"
    } else if all.contains('"') {
        "a double quote"
    } else if all.matches('%').count() > 1 {
        "more than one `%`"
    } else if all.matches('!').count() > 1 {
        "more than one `!`"
    } else {
        return Ok(());
    };
    let message = format!("cannot pass {problem} to {name}: a batch file may not take it as text");
    Err(Error::failed(message).hint("change the answer, or pass --no-commands and run it yourself"))
}

fn refuse_network_folder(cwd: &Path) -> Result<()> {
    match cwd.components().next() {
        Some(Component::Prefix(start)) if matches!(start.kind(), Prefix::UNC(..)) => {
            let message = format!("cmd cannot start in the network folder {}", cwd.slashed());
            Err(Error::failed(message).hint("give the share a drive letter, with `net use`"))
        }
        _ => Ok(()),
    }
}

/// A command's process and all that it starts. To end only the first would often end only `cmd`.
pub struct Job(OwnedHandle);

impl Job {
    pub fn around(child: &Child) -> Option<Self> {
        // SAFETY: neither attributes nor a name are required.
        let handle = unsafe { CreateJobObjectW(ptr::null(), ptr::null()) };
        if handle.is_null() {
            return None;
        }
        // SAFETY: the handle is open, and nothing else owns it.
        let job = Self(unsafe { OwnedHandle::from_raw_handle(handle) });
        // SAFETY: both handles are open.
        let is_assigned = unsafe { AssignProcessToJobObject(handle, child.as_raw_handle()) } != 0;
        is_assigned.then_some(job)
    }

    pub fn terminate(&self) {
        // SAFETY: the handle is open.
        unsafe { TerminateJobObject(self.0.as_raw_handle(), 1) };
    }
}
