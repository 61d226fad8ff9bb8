//! Speaks git's protocol with gix, over streams that pat opens itself, so that each one is timed,
//! counted and limited.

use std::collections::BTreeSet;
use std::net::{TcpStream, ToSocketAddrs};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use gix::ObjectId;
use gix::odb::pack;
use gix::progress::Discard;
use gix::protocol::fetch::{Arguments, Response};
use gix::protocol::transport::client::blocking_io::{HandleProgress, Transport};
use gix::protocol::transport::client::git::{ConnectMode, blocking_io::Connection};
use gix::protocol::transport::{Protocol, Service};
use gix::protocol::{Command, Handshake, LsRefsCommand, handshake::Ref, ls_refs::RefPrefixes};
use gix::url::Scheme;

use super::local::Local;
use super::refs::Refs;
use super::server::{self, Server};
use super::{smart_http, ssh};
use crate::context::git::GitConfig;
use crate::error::Error;
use crate::os::environment;
use crate::remote::address::Address;
use crate::remote::failure::{Attempt, Failure, describe, needs_git};
use crate::remote::http::HttpClient;
use crate::remote::session::{Meter, Session, create_repository};
use crate::resources::limits::REMOTE_BYTES;

struct Native<'a> {
    session: &'a Session<'a>,
    config: Rc<GitConfig>,
    url: gix::Url,
    /// Set for HTTP. All requests share it, so that a password is asked for only once.
    http: Option<Rc<HttpClient>>,
    meter: Rc<Meter>,
    /// A fetch uses it up, since a server may close the connection afterwards.
    connection: Option<(Box<dyn Transport>, Handshake)>,
}

/// Applies the user's `insteadOf` and `protocol.allow`, and picks the transport.
pub(super) fn connect<'a>(
    session: &'a Session<'a>,
    config: &Rc<GitConfig>,
    address: &Address,
    has_git: bool,
) -> Attempt<Box<dyn Server + 'a>> {
    let url = address.git_url();
    let rewritten = config.rewrite_url(&url);
    if let Some(path) = address.local_path().filter(|_| rewritten == url) {
        return Ok(Box::new(Local::open(path)?));
    }
    let url = gix::url::parse(rewritten.as_str())?;
    check_protocol(config, url.scheme.as_str())?;
    let mut http = None;
    match url.scheme {
        Scheme::File => {
            let path = Address::parse(&rewritten, &session.cx.cwd)?;
            return Ok(Box::new(Local::open(path.url().as_ref())?));
        }
        Scheme::Http | Scheme::Https => {
            let client = HttpClient::new(session, config, &rewritten)?;
            if let Some(name) = client.git_only_setting().filter(|_| has_git) {
                return Err(needs_git(&format!("http.{name}")));
            }
            http = Some(Rc::new(client));
        }
        _ => {}
    }
    Ok(Box::new(Native {
        session,
        config: Rc::clone(config),
        url,
        http,
        meter: session.meter(),
        connection: None,
    }))
}

fn check_protocol(config: &GitConfig, protocol: &str) -> Result<(), Error> {
    let is_allowed = match environment::text("GIT_ALLOW_PROTOCOL") {
        Some(list) => list.split(':').any(|allowed| allowed == protocol),
        None => {
            let policy = config.string(&format!("protocol.{protocol}.allow"));
            match policy.or(config.string("protocol.allow")) {
                Some("never") => false,
                Some("user") => {
                    environment::text("GIT_PROTOCOL_FROM_USER").is_none_or(|it| it != "0")
                }
                _ => true,
            }
        }
    };
    if is_allowed {
        return Ok(());
    }
    Err(
        Error::failed(format!("the transport `{protocol}` is not allowed"))
            .hint("see git's protocol.allow setting and GIT_ALLOW_PROTOCOL"),
    )
}

fn agent() -> gix::protocol::command::Feature {
    (
        "agent",
        Some(concat!("git/pat-", env!("CARGO_PKG_VERSION")).into()),
    )
}

impl Native<'_> {
    fn connection(&mut self) -> Attempt<(Box<dyn Transport>, Handshake)> {
        if let Some(connection) = self.connection.take() {
            return Ok(connection);
        }
        let has_git_proxy = self.config.get("core.gitProxy").is_some()
            || environment::variable("GIT_PROXY_COMMAND").is_some();
        let mut transport = match (&self.http, &self.url.scheme) {
            (Some(client), _) => smart_http::open(client, &self.meter)?,
            (_, Scheme::Ssh) => ssh::open(self.session, &self.config, &self.url, &self.meter)?,
            (_, Scheme::Git) if has_git_proxy => return Err(needs_git("core.gitProxy")),
            (_, Scheme::Git) => self.open_daemon()?,
            _ => return Err(needs_git("this kind of URL")),
        };
        let no_login = |_| Ok(None);
        let handshake = gix::protocol::handshake(
            &mut transport,
            Service::UploadPack,
            no_login,
            vec![],
            &mut Discard,
        );
        Ok((
            transport,
            handshake.map_err(|error| self.meter.explain(error))?,
        ))
    }

    fn open_daemon(&self) -> Attempt<Box<dyn Transport>> {
        let (host, timeout) = (
            self.url.host_unbracketed().unwrap_or(""),
            self.session.timeout,
        );
        let open = || {
            let mut stream = Err(std::io::ErrorKind::NotFound.into());
            for server in (host, self.url.port.unwrap_or(9418)).to_socket_addrs()? {
                stream = stream.or_else(|_| TcpStream::connect_timeout(&server, timeout));
            }
            let stream = stream?;
            stream.set_read_timeout(Some(timeout))?;
            stream.set_write_timeout(Some(timeout))?;
            std::io::Result::Ok((stream.try_clone()?, stream))
        };
        let (reader, writer) = open().map_err(|error| Failure::FallBackToGit(describe(&error)))?;
        let (reader, host) = (self.meter.watch(reader), Some((host, self.url.port)));
        let (path, mode) = (self.url.path.clone(), ConnectMode::Daemon);
        Ok(Box::new(Connection::new(
            reader,
            writer,
            Protocol::V2,
            path,
            host,
            mode,
            false,
        )))
    }

    fn fetch(&mut self, wants: &BTreeSet<ObjectId>, shallow: bool) -> Attempt<gix::Repository> {
        let (mut transport, handshake) = self.connection()?;
        let hash = wants.first().map_or(gix::hash::Kind::Sha1, ObjectId::kind);
        let path = self.session.fresh_path();
        create_repository(&path, hash)?;

        let version = handshake.server_protocol_version;
        let mut features = Command::Fetch.default_features(version, &handshake.capabilities);
        Response::check_required_features(version, &features)?;
        // With this, progress would come in between all parts of the answer.
        features.retain(|(name, _)| *name != "sideband-all");
        features.push(agent());
        let mut arguments = Arguments::new(version, features, false);
        for want in wants {
            arguments.want(want);
        }
        if shallow && arguments.can_use_deepen() {
            arguments.deepen(1);
        }
        let mut receive = || -> gix::Result<()> {
            let mut reader = arguments
                .send(&mut transport, true)
                .map_err(gix::Error::from_error)?;
            Response::from_line_reader(version, &mut reader, true, false)?;
            let ignore: HandleProgress = Box::new(|_, _| std::ops::ControlFlow::Continue(()));
            reader.set_progress_handler(Some(ignore));
            let options = pack::bundle::write::Options {
                alloc_limit_bytes: REMOTE_BYTES.try_into().ok(),
                ..Default::default()
            };
            pack::Bundle::write_to_directory(
                &mut reader,
                Some(&path.join("objects/pack")),
                &mut Discard,
                &AtomicBool::new(false),
                None::<gix::objs::find::Never>,
                hash,
                options,
            )
            .map(drop)
        };
        receive().map_err(|error| self.meter.explain(error))?;
        server::open(&path)
    }
}

impl Server for Native<'_> {
    fn refs(&mut self, also: Option<&str>) -> Attempt<Refs> {
        let (mut transport, mut handshake) = self.connection()?;
        let advertised = match handshake.refs.take() {
            Some(advertised) => advertised,
            None => {
                let mut prefixes = RefPrefixes::new();
                prefixes.extend(Refs::prefixes(also).into_iter().map(Into::into));
                LsRefsCommand::new(Some(prefixes), &handshake.capabilities, agent())
                    .invoke_blocking(&mut transport, &mut Discard, false)
                    .map_err(|error| self.meter.explain(error))?
            }
        };
        self.connection = Some((transport, handshake));
        let mut refs = Refs::default();
        for advertised in &advertised {
            let (name, target, peeled) = advertised.unpack();
            refs.targets.extend(
                peeled
                    .or(target)
                    .map(|id| (name.to_string(), id.to_owned())),
            );
            if let (Some(tag), Some(_)) = (target, peeled) {
                refs.tag_objects.insert(name.to_string(), tag.to_owned());
            }
            if let (Ref::Symbolic { target, .. }, true) = (advertised, name == "HEAD") {
                refs.head = Some(target.to_string());
            }
        }
        Ok(refs)
    }

    fn fetch_commit(&mut self, commit: ObjectId) -> Attempt<gix::Repository> {
        self.fetch(&BTreeSet::from([commit]), true)
    }

    fn fetch_history(&mut self, refs: &Refs) -> Attempt<gix::Repository> {
        let wants = refs.targets.values().chain(refs.tag_objects.values());
        self.fetch(&wants.copied().collect(), false)
    }
}
