//! Reaches a repository through the user's own OpenSSH, and so with their config, keys and agent.

use std::io::{self, Cursor, Read};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::Duration;

use gix::protocol::transport::Protocol;
use gix::protocol::transport::client::blocking_io::Transport;
use gix::protocol::transport::client::git::{ConnectMode, blocking_io::Connection};

use super::output::{Event, Running};
use crate::context::git::GitConfig;
use crate::error::Error;
use crate::os::environment;
use crate::remote::failure::{Attempt, Failure, needs_git};
use crate::remote::session::{Meter, Session, lock_terminal};

pub fn open(
    session: &Session,
    config: &GitConfig,
    url: &gix::Url,
    meter: &Rc<Meter>,
) -> Attempt<Box<dyn Transport>> {
    let interactive = session.cx.interactive;
    let _terminal = lock_terminal(interactive);
    let (running, stdin) = Running::start(command(session, config, url)?)
        .map_err(|error| Failure::FallBackToGit(Error::io("run", "ssh".as_ref(), &error)))?;
    let mut reader = Reader {
        running,
        pending: Cursor::default(),
        meter: Rc::clone(meter),
        timeout: session.timeout,
    };
    // Until the server speaks, the wait may be for the user, who is typing a passphrase.
    reader.refill(if interactive {
        Duration::MAX
    } else {
        session.timeout
    })?;
    let stdin = stdin.ok_or_else(|| needs_git("this ssh"))?;
    let (path, host, mode) = (url.path.clone(), None::<(&str, _)>, ConnectMode::Process);
    let reader = meter.watch(reader);
    Ok(Box::new(Connection::new(
        reader,
        stdin,
        Protocol::V2,
        path,
        host,
        mode,
        false,
    )))
}

fn command(session: &Session, config: &GitConfig, url: &gix::Url) -> Attempt<Command> {
    let script = environment::variable("GIT_SSH_COMMAND")
        .or_else(|| config.string("core.sshCommand").map(Into::into));
    let program = script.clone().or_else(|| environment::variable("GIT_SSH"));
    let program = program.unwrap_or_else(|| "ssh".into());
    let first_word = program.to_string_lossy();
    let first_word = first_word.split(' ').next().unwrap_or_default();
    if std::path::Path::new(first_word).file_stem() != Some("ssh".as_ref()) {
        return Err(needs_git("ssh programs other than OpenSSH"));
    }
    let destination = match (url.user(), url.host_unbracketed().unwrap_or_default()) {
        (Some(user), host) => format!("{user}@{host}"),
        (None, host) => host.to_owned(),
    };
    if destination.starts_with('-') || url.path.starts_with(b"-") {
        return Err(Error::failed("the URL has a host or path that starts with `-`").into());
    }
    let mut ssh = gix::command::prepare(program);
    if script.is_some() {
        ssh = ssh.command_may_be_shell_script();
    }
    let mut ssh = Command::try_from(ssh.args(arguments(session, url, destination)))?;
    ssh.env("GIT_PROTOCOL", "version=2").stdin(Stdio::piped());
    Ok(ssh)
}

fn arguments(session: &Session, url: &gix::Url, destination: String) -> Vec<String> {
    let timeout = format!("-oConnectTimeout={}", session.timeout.as_secs());
    let mut arguments = vec!["-oSendEnv=GIT_PROTOCOL".to_owned(), timeout];
    if !session.cx.interactive && environment::variable("SSH_ASKPASS").is_none() {
        arguments.push("-oBatchMode=yes".into());
    }
    arguments.extend(url.port.map(|port| format!("-p{port}")));
    let path = gix::url::expand_path::for_shell(url.path.clone());
    let path = gix::quote::single(path.as_ref());
    arguments.extend([destination, format!("git-upload-pack {path}")]);
    arguments
}

struct Reader {
    running: Running,
    pending: Cursor<Vec<u8>>,
    meter: Rc<Meter>,
    timeout: Duration,
}

impl Reader {
    /// gix reads only what it expects, so the end of the stream is always a failure.
    fn refill(&mut self, timeout: Duration) -> Attempt<()> {
        loop {
            match self.running.next(timeout) {
                Event::Output(bytes) => {
                    self.pending = Cursor::new(bytes);
                    return Ok(());
                }
                Event::Stderr => {}
                Event::Timeout => return Err(Failure::stalled(self.timeout)),
                Event::End => return Err(self.hang_up()),
            }
        }
    }

    fn hang_up(&mut self) -> Failure {
        let error_text = self.running.error_text();
        if error_text.contains("timed out") {
            return Failure::stalled(self.timeout);
        }
        if !self.pending.get_ref().is_empty() {
            let error =
                Error::failed(format!("the connection was cut off\n{error_text}").trim_end());
            let was_refused = error_text.contains("not our ref");
            return if was_refused {
                Failure::FallBackToGit(error)
            } else {
                Failure::Retry(error)
            };
        }
        // git would run the same ssh, ask for the same passphrase and get the same answer.
        let error = Error::failed(if error_text.is_empty() {
            "ssh failed"
        } else {
            &error_text
        });
        Failure::Fatal(error.hint("check the URL, and that `git ls-remote` reaches it"))
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            self.refill(self.timeout)
                .map_err(|failure| self.meter.fail(failure))?;
        }
        self.pending.read(buffer)
    }
}
