//! Reaches a repository through the user's own OpenSSH, and so with their config, keys and agent.

use std::io::{self, Cursor, Read};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::Duration;

use gix::protocol::transport::Protocol;
use gix::protocol::transport::client::blocking_io::Transport;
use gix::protocol::transport::client::git::{ConnectMode, blocking_io::Connection};

use super::native::left_to_git;
use super::output::{Event, Running};
use crate::error::Error;
use crate::remote::failure::{Attempt, Failure};
use crate::remote::session::{Meter, Session, take_terminal};

pub fn open(session: &Session, url: &gix::Url, meter: &Rc<Meter>) -> Attempt<Box<dyn Transport>> {
    let interactive = session.cx.interactive;
    let _terminal = take_terminal(interactive);
    let (running, stdin) = Running::start(command(session, url)?)
        .map_err(|error| Failure::ThisWay(Error::io("run", "ssh".as_ref(), &error)))?;
    let mut reader = Reader {
        running,
        pending: Cursor::default(),
        meter: Rc::clone(meter),
        silence: session.silence,
    };
    // Until the server speaks, the wait may be for the user, who is typing a passphrase.
    reader.refill(if interactive {
        Duration::MAX
    } else {
        session.silence
    })?;
    let stdin = stdin.ok_or_else(|| left_to_git("this ssh"))?;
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

fn command(session: &Session, url: &gix::Url) -> Attempt<Command> {
    let options = session.settings()?.ssh_connect_options()?;
    let program = options.command.unwrap_or_else(|| "ssh".into());
    let first_word = program.to_string_lossy();
    let first_word = first_word.split(' ').next().unwrap_or_default();
    if std::path::Path::new(first_word).file_stem() != Some("ssh".as_ref()) {
        return Err(left_to_git("ssh programs other than OpenSSH"));
    }
    let destination = match (url.user(), url.host_unbracketed().unwrap_or_default()) {
        (Some(user), host) => format!("{user}@{host}"),
        (None, host) => host.to_owned(),
    };
    if destination.starts_with('-') || url.path.starts_with(b"-") {
        return Err(Error::failed("the URL has a host or path that starts with `-`").into());
    }
    let mut ssh = gix::command::prepare(program);
    if !options.disallow_shell {
        ssh = ssh.command_may_be_shell_script();
    }
    let mut ssh = Command::try_from(ssh.args(arguments(session, url, destination)))?;
    ssh.env("GIT_PROTOCOL", "version=2").stdin(Stdio::piped());
    Ok(ssh)
}

fn arguments(session: &Session, url: &gix::Url, destination: String) -> Vec<String> {
    let timeout = format!("-oConnectTimeout={}", session.silence.as_secs());
    let mut arguments = vec!["-oSendEnv=GIT_PROTOCOL".to_owned(), timeout];
    if !session.cx.interactive && std::env::var_os("SSH_ASKPASS").is_none() {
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
    silence: Duration,
}

impl Reader {
    /// gix reads only what it expects, so the end of the stream is always a failure.
    fn refill(&mut self, patience: Duration) -> Attempt<()> {
        loop {
            match self.running.next(patience) {
                Event::Output(bytes) => {
                    self.pending = Cursor::new(bytes);
                    return Ok(());
                }
                Event::Chatter => {}
                Event::Silence => return Err(Failure::stalled(self.silence)),
                Event::End => return Err(self.hang_up()),
            }
        }
    }

    fn hang_up(&mut self) -> Failure {
        let complaint = self.running.complaint();
        if complaint.contains("timed out") {
            return Failure::stalled(self.silence);
        }
        if !self.pending.get_ref().is_empty() {
            let error =
                Error::failed(format!("the connection was cut off\n{complaint}").trim_end());
            let was_refused = complaint.contains("not our ref");
            return if was_refused {
                Failure::ThisWay(error)
            } else {
                Failure::Passing(error)
            };
        }
        // git would run the same ssh, ask for the same passphrase and get the same answer.
        let error = Error::failed(if complaint.is_empty() {
            "ssh failed"
        } else {
            &complaint
        });
        Failure::Final(error.hint("check the URL, and that `git ls-remote` reaches it"))
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            self.refill(self.silence)
                .map_err(|failure| self.meter.fail(failure))?;
        }
        self.pending.read(buffer)
    }
}
