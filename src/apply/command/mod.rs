//! Runs one of a pattern's commands, and stops it on a timeout or when pat is interrupted.

mod shim;
#[cfg(windows)]
mod windows;

use std::ffi::{OsStr, OsString};
use std::io::{self, PipeWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ExitStatus, Stdio};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::{lock, signals};
use crate::context::Shim;
use crate::error::{Error, IoContext, Result};
use crate::os::{Slashed, environment};
use crate::resources::limits;

/// How long a command gets to stop by itself before it is asked to, and then before it is killed.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default)]
pub struct Command {
    pub argv: Vec<String>,
    /// Whether the arguments are quoted already. Only Windows has a use for that.
    #[cfg_attr(unix, expect(dead_code))]
    pub is_quoted: bool,
    pub cwd: PathBuf,
    /// The whole environment, if not pat's own.
    pub env: Option<Vec<(String, String)>>,
    pub input: Option<Vec<u8>>,
    /// Whether to collect its output, which otherwise goes to standard error.
    pub capture: bool,
    /// Whether captured standard error is part of standard output, in the order it was written.
    pub merge_output: bool,
    pub timeout: Option<Duration>,
    pub shim: Option<Shim>,
}

#[derive(Debug, Default)]
pub struct Finished {
    pub code: Option<i32>,
    pub signal: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

impl Command {
    /// `line`, as the system's shell reads it.
    pub fn shell(line: impl Into<String>, cwd: impl Into<PathBuf>) -> Self {
        let (shell, option) = if cfg!(windows) {
            ("cmd", "/C")
        } else {
            ("/bin/sh", "-c")
        };
        Self {
            argv: vec![shell.to_owned(), option.to_owned(), line.into()],
            cwd: cwd.into(),
            ..Self::default()
        }
    }

    /// The words as one would type them at a shell; for [`Self::shell`], just the line.
    pub fn line(argv: &[String]) -> String {
        if let Some(line) = shell_line(argv) {
            return line.to_owned();
        }
        // A package such as execa has quoted this line for `cmd` by itself.
        if let [shell @ .., option, line] = argv
            && cfg!(windows)
            && option == "/c"
            && line.starts_with('"')
        {
            return format!("{} /c {line}", Self::line(shell));
        }
        let quoted = |word: &String| {
            let is_plain = |c: char| c.is_alphanumeric() || "-_./:=@%+,".contains(c);
            if !word.is_empty() && word.chars().all(is_plain) {
                word.clone()
            } else if cfg!(windows) {
                format!("\"{}\"", word.replace('"', "\"\""))
            } else {
                format!("'{}'", word.replace('\'', r"'\''"))
            }
        };
        argv.iter().map(quoted).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn run(mut self, interactive: bool, callers: &OsStr) -> Result<Finished> {
        let merged = (self.capture && self.merge_output)
            .then(io::pipe)
            .transpose();
        let (merged, writer) = merged.cannot("run a command in", &self.cwd)?.unzip();
        let (mut child, _shim_folder) = self.start(interactive, callers, writer)?;
        #[cfg(windows)]
        let job = windows::Job::around(&child);
        if let (Some(mut pipe), Some(input)) = (child.stdin.take(), self.input.take()) {
            // A command is free to leave its input unread.
            thread::spawn(move || drop(pipe.write_all(&input)));
        }
        let stdout = child.stdout.take().map(collect).or(merged.map(collect));
        let stderr = child.stderr.take().map(collect);
        let deadline = self.timeout.and_then(|t| Instant::now().checked_add(t));
        let program = Path::new(&self.argv[0]);
        #[cfg(unix)]
        let terminate = |child: &Child| {
            use rustix::process::{Pid, Signal, kill_process};
            Ok(kill_process(Pid::from_child(child), Signal::TERM)?)
        };
        #[cfg(windows)]
        let terminate = |_: &Child| {
            job.iter().for_each(windows::Job::terminate);
            Ok(())
        };
        let status = wait(&mut child, deadline, terminate).cannot("wait for", program)?;
        // What the command left running in the background can keep the pipes open.
        let deadline = deadline.map(|deadline| deadline.max(Instant::now()) + GRACE / 10);
        let output = |reader: Option<JoinHandle<Vec<u8>>>| {
            let reader = reader.filter(|reader| until(deadline, || reader.is_finished()));
            let bytes = reader.and_then(|reader| reader.join().ok());
            let bytes = bytes.unwrap_or_default();
            limits::check_text_size(bytes.len() as u64)
                .map_err(|error| error.context(format!("the output of {}", program.slashed())))
                .map(|()| bytes)
        };
        #[cfg(unix)]
        let signal = std::os::unix::process::ExitStatusExt::signal(&status);
        #[cfg(not(unix))]
        let signal = None;
        Ok(Finished {
            code: status.code(),
            signal,
            stdout: output(stdout)?,
            stderr: output(stderr)?,
        })
    }

    /// The `PATH` that the command gets.
    fn path(&self) -> Option<OsString> {
        let Some(env) = &self.env else {
            return environment::variable("PATH");
        };
        let is_path =
            |name: &str| name == "PATH" || (cfg!(windows) && name.eq_ignore_ascii_case("PATH"));
        let (_, path) = env.iter().rfind(|(name, _)| is_path(name))?;
        Some(path.into())
    }

    fn start(
        &self,
        interactive: bool,
        callers: &OsStr,
        merged: Option<PipeWriter>,
    ) -> Result<(Child, Option<TempDir>)> {
        let Some((program, arguments)) = self.argv.split_first() else {
            return Err(Error::failed("the command is empty").with_io(io::ErrorKind::InvalidInput));
        };
        let shim = (self.shim.as_ref()).map(|shim| shim::install(shim, self.path()));
        let shim = shim.transpose()?;
        #[cfg(unix)]
        let mut command = std::process::Command::new(program);
        #[cfg(unix)]
        command.args(arguments);
        #[cfg(windows)]
        let mut command = match shell_line(&self.argv).filter(|_| program == "cmd") {
            Some(line) => windows::shell(line, &self.cwd)?,
            None => {
                let path = (shim.as_ref()).map_or_else(|| self.path(), |it| Some(it.path.clone()));
                let path = path.or_else(|| environment::variable("PATH"));
                let folders = crate::os::search_path(path.as_deref());
                if self.is_quoted {
                    windows::quoted(program, arguments, &self.cwd, &folders)?
                } else {
                    windows::program(program, arguments, &self.cwd, &folders)?
                }
            }
        };
        command.current_dir(&self.cwd);
        match &self.env {
            Some(env) => command.env_clear().envs(env.iter().map(|(k, v)| (k, v))),
            None => command.env("PWD", &self.cwd),
        };
        if std::env::split_paths(callers).count() > limits::NESTING {
            let limit = limits::NESTING;
            let message =
                format!("commands that run pat are nested deeper than the limit of {limit}");
            return Err(Error::failed(message).hint("look for a pattern that runs itself"));
        }
        command.env(lock::CALLERS, callers);
        let shim_folder = shim.map(|shim| shim.offer_to(&mut command));
        command.stdin(match self.input {
            Some(_) => Stdio::piped(),
            None if interactive && !self.capture => Stdio::inherit(),
            None => Stdio::null(),
        });
        if let Some(pipe) = merged {
            let copy = pipe.try_clone().cannot("run", Path::new(program))?;
            command.stdout(pipe).stderr(copy);
        } else if self.capture {
            command.stdout(Stdio::piped()).stderr(Stdio::piped());
        } else {
            command.stdout(io::stderr());
        }
        let child = command.spawn().map(|child| (child, shim_folder));
        child.map_err(|error| {
            if !self.cwd.is_dir() {
                Error::io(&format!("run {program} in"), &self.cwd, &error)
            } else if error.kind() == io::ErrorKind::NotFound {
                Error::io("run", Path::new(program), &error)
                    .hint("install it, or pass --no-commands")
            } else {
                Error::io("run", Path::new(program), &error)
            }
        })
    }
}

/// The line, if `argv` is what [`Command::shell`] makes.
fn shell_line(argv: &[String]) -> Option<&str> {
    let [shell, option, line] = argv else {
        return None;
    };
    matches!(
        (&**shell, &**option),
        ("/bin/sh", "-c") | ("cmd", "/C" | "/c")
    )
    .then_some(line)
}

/// Closes the pipe just past the limit, which stops a command that prints forever.
fn collect(pipe: impl Read + Send + 'static) -> JoinHandle<Vec<u8>> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.take(limits::TEXT_BYTES + 1).read_to_end(&mut bytes);
        bytes
    })
}

fn wait(
    child: &mut Child,
    deadline: Option<Instant>,
    terminate: impl FnOnce(&Child) -> io::Result<()>,
) -> io::Result<ExitStatus> {
    if until(deadline, || has_ended(child)) {
        // Windows tells each process of Ctrl-C on a new thread, so the command may die of it first.
        #[cfg(windows)]
        if !child.wait()?.success() {
            until(Some(Instant::now() + GRACE / 10), || false);
        }
        return child.wait();
    }
    // A terminal sends Ctrl-C to the command too, and many take a second signal as an order to
    // skip their cleanup.
    let was_told = signals::received() == Some(signal_hook::consts::SIGINT);
    if !(was_told && ends_within(child, GRACE)) {
        terminate(child)?;
        if !ends_within(child, GRACE) {
            child.kill()?;
        }
    }
    child.wait()
}

fn has_ended(child: &mut Child) -> bool {
    !matches!(child.try_wait(), Ok(None))
}

fn ends_within(child: &mut Child, time: Duration) -> bool {
    let deadline = Instant::now() + time;
    poll(|| has_ended(child), || Instant::now() >= deadline)
}

/// Waits for `done`. False if the deadline or an interrupt came first.
fn until(deadline: Option<Instant>, done: impl FnMut() -> bool) -> bool {
    poll(done, || {
        signals::interrupted() || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    })
}

fn poll(mut done: impl FnMut() -> bool, give_up: impl Fn() -> bool) -> bool {
    let start = Instant::now();
    while !done() {
        if give_up() {
            return false;
        }
        // Pauses grow with the wait, so that they add a tenth to it at most.
        let pause = start.elapsed() / 10;
        thread::sleep(pause.clamp(Duration::from_micros(100), Duration::from_millis(50)));
    }
    true
}
