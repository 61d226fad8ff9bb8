//! The fallback: the installed `git`, which reaches whatever `git clone` reaches.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use gix::ObjectId;

use super::output::{Event, Running};
use super::refs::Refs;
use super::server::{self, Server};
use crate::context::git::{GitConfig, Setting};
use crate::error::{Error, IoContext};
use crate::os::environment;
use crate::remote::address::Address;
use crate::remote::failure::{Attempt, Failure};
use crate::remote::http::{CERTIFICATE_HINT, LOGIN_HINT, proxy_for};
use crate::remote::session::{Session, create_repository, lock_terminal};

/// What a hook inherits about its own repository. Config that is passed by variable stays.
const REPOSITORY_VARIABLES: [&str; 12] = [
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_COMMON_DIR",
    "GIT_DIR",
    "GIT_GRAFT_FILE",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_NAMESPACE",
    "GIT_OBJECT_DIRECTORY",
    "GIT_PREFIX",
    "GIT_QUARANTINE_PATH",
    "GIT_SHALLOW_FILE",
    "GIT_WORK_TREE",
];

pub fn is_installed() -> bool {
    let name = format!("git{}", env::consts::EXE_SUFFIX);
    let path = environment::variable("PATH").unwrap_or_default();
    env::split_paths(&path).any(|folder| folder.join(&name).is_file())
}

pub struct Git<'a> {
    session: &'a Session<'a>,
    config: &'a GitConfig,
    url: String,
    is_local: bool,
}

impl<'a> Git<'a> {
    pub fn new(session: &'a Session<'a>, config: &'a GitConfig, address: &Address) -> Self {
        // A path stays a path unless it is rewritten, since `file://` cannot name a bundle.
        let url = address.git_url();
        let is_local = address.local_path().is_some() && config.rewrite_url(&url) == url;
        Self {
            session,
            config,
            url: if is_local {
                address.url().to_owned()
            } else {
                url
            },
            is_local,
        }
    }

    fn fetch(&self, like: ObjectId, options: &[&str], wants: &[&str]) -> Attempt<gix::Repository> {
        let path = self.session.fresh_path();
        create_repository(&path, like.kind())?;
        let fetch = [
            "fetch",
            "--progress",
            "--no-tags",
            "--no-recurse-submodules",
        ];
        self.run(
            &path,
            &[&fetch, options, &["--", &self.url], wants].concat(),
        )?;
        server::open(&path)
    }

    fn command(&self, repository: &Path) -> Command {
        let mut git = Command::new("git");
        for variable in REPOSITORY_VARIABLES {
            git.env_remove(variable);
        }
        git.arg("--git-dir").arg(repository).stdin(Stdio::null());
        // One pack, whose growth shows progress, and no housekeeping or hooks for a scratch folder.
        for setting in [
            "fetch.unpackLimit=1",
            "gc.auto=0",
            "maintenance.auto=false",
            "core.hooksPath=none",
        ] {
            git.args(["-c", setting]);
        }
        self.pass_config(&mut git);
        self.pass_proxy(&mut git);
        git.env("GIT_HTTP_LOW_SPEED_LIMIT", "1");
        git.env(
            "GIT_HTTP_LOW_SPEED_TIME",
            self.session.timeout.as_secs().to_string(),
        );
        if !self.session.cx.interactive {
            git.env("GIT_TERMINAL_PROMPT", "0")
                .env("GCM_INTERACTIVE", "never");
        }
        git
    }

    /// git runs in a scratch repository, where it would miss the project's own settings and
    /// includes. If any of those concern a fetch, it gets the whole config that pat has read.
    fn pass_config(&self, git: &mut Command) {
        let settings = self.config.settings.iter();
        let settings: Vec<_> = settings.filter(|it| concerns_fetching(it)).collect();
        if self.is_local || !settings.iter().any(|it| it.depends_on_repository) {
            return;
        }
        git.env("GIT_CONFIG_GLOBAL", "/dev/null")
            .env("GIT_CONFIG_SYSTEM", "/dev/null")
            .env_remove("GIT_CONFIG_PARAMETERS")
            .env("GIT_CONFIG_COUNT", settings.len().to_string());
        for (index, setting) in settings.into_iter().enumerate() {
            let value = setting.value.as_deref().unwrap_or("true");
            git.env(format!("GIT_CONFIG_KEY_{index}"), setting.key())
                .env(format!("GIT_CONFIG_VALUE_{index}"), value);
        }
    }

    /// git would bypass a proxy that is only in `HTTP_PROXY`, or that an empty variable hides.
    fn pass_proxy(&self, git: &mut Command) {
        if let Ok(url) = self.config.rewrite_url(&self.url).parse::<url::Url>()
            && matches!(url.scheme(), "http" | "https")
            && let Ok(Some(proxy)) = proxy_for(self.config, &url, &url)
        {
            let variable = format!("{}_proxy", url.scheme());
            if environment::non_empty(&variable).is_none() {
                // Without a port, curl would take 1080 where the URL means 80.
                let port = if proxy.port_or_known_default() == Some(80) {
                    ":80"
                } else {
                    ""
                };
                git.env(
                    variable,
                    format!("{}{port}", proxy.as_str().trim_end_matches('/')),
                );
            }
        }
    }

    /// Runs git in `repository` and gives its output.
    fn run(&self, repository: &Path, arguments: &[&str]) -> Attempt<String> {
        let Session { cx, timeout, .. } = self.session;
        let mut command = self.command(repository);
        command.args(arguments);
        // Until git says something, it may be asking the user for a password.
        let mut prompting = lock_terminal(cx.interactive);
        let (mut git, _) = Running::start(command).cannot("run", Path::new("git"))?;
        let meter = self.session.meter();
        let (mut output, mut received, mut last_activity) = (Vec::new(), 0, Instant::now());
        loop {
            let event = git.next(Duration::from_millis(100));
            let size = pack_bytes(repository).max(received);
            if size > received {
                meter.count(size - received)?;
            }
            if size > received || !matches!(event, Event::Timeout) {
                (prompting, received, last_activity) = (None, size, Instant::now());
            }
            match event {
                Event::Output(bytes) => {
                    meter.count(bytes.len() as u64)?;
                    output.extend(bytes);
                }
                Event::Timeout if prompting.is_none() && last_activity.elapsed() > *timeout => {
                    return Err(Failure::stalled(*timeout));
                }
                Event::Timeout | Event::Stderr => {}
                Event::End => break,
            }
        }
        if git.wait().cannot("run", Path::new("git"))?.success() {
            return Ok(String::from_utf8_lossy(&output).into_owned());
        }
        Err(classify(&git.error_text(), *timeout))
    }
}

fn concerns_fetching(setting: &Setting) -> bool {
    let sections = [
        "credential",
        "http",
        "protocol",
        "safe",
        "ssh",
        "transfer",
        "url",
    ];
    let core = ["askPass", "gitProxy", "sshCommand"];
    sections.contains(&setting.section.as_str()) || core.iter().any(|name| setting.is("core", name))
}

fn pack_bytes(repository: &Path) -> u64 {
    let packs = std::fs::read_dir(repository.join("objects/pack"))
        .into_iter()
        .flatten()
        .flatten();
    packs
        .filter_map(|pack| pack.metadata().ok())
        .map(|pack| pack.len())
        .sum()
}

/// git exits with 128 for every failure, so only its message tells them apart.
fn classify(error_text: &str, timeout: Duration) -> Failure {
    let says = |words: &[&str]| words.iter().any(|word| error_text.contains(word));
    let error = Error::failed(if error_text.is_empty() {
        "git failed"
    } else {
        error_text
    });
    if says(&["Operation too slow"]) {
        Failure::stalled(timeout)
    } else if says(&["could not read Username", "could not read Password"]) {
        // git's own words would name the user, which may be a token.
        Error::failed("credentials are needed")
            .hint(LOGIN_HINT)
            .into()
    } else if says(&["Authentication failed", "error: 401", "error: 403"]) {
        error
            .context("the credentials were refused")
            .hint(LOGIN_HINT)
            .into()
    } else if says(&["certificate"]) {
        error.hint(CERTIFICATE_HINT).into()
    } else if says(&["not our ref", "unadvertised object", "shallow"]) {
        Failure::FallBackToGit(error)
    } else if says(&[
        "error: 50",
        "error: 429",
        "early EOF",
        "reset by peer",
        "transfer closed",
    ]) {
        Failure::Retry(error)
    } else {
        Failure::FallBackToGit(error.hint("check the URL, and that `git ls-remote` reaches it"))
    }
}

impl Server for Git<'_> {
    fn refs(&mut self, also: Option<&str>) -> Attempt<Refs> {
        let path = self.session.fresh_path();
        create_repository(&path, gix::hash::Kind::Sha1)?;
        let output = self.run(&path, &["ls-remote", "--symref", "--", &self.url])?;
        let prefixes = Refs::prefixes(also);
        let mut refs = Refs::default();
        for (value, name) in output.lines().filter_map(|line| line.split_once('\t')) {
            if let (Some(branch), "HEAD") = (value.strip_prefix("ref: "), name) {
                refs.head = Some(branch.to_owned());
            } else if let Ok(id) = ObjectId::from_hex(value.as_bytes())
                && prefixes.iter().any(|prefix| name.starts_with(prefix))
            {
                // What a tag points at comes after the tag, and replaces it.
                let name = name.trim_end_matches("^{}");
                if let Some(tag) = refs.targets.insert(name.to_owned(), id) {
                    refs.tag_objects.insert(name.to_owned(), tag);
                }
            }
        }
        if refs.targets.is_empty() && !output.trim().is_empty() {
            return Err(Error::failed("the repository uses a hash that pat cannot read").into());
        }
        Ok(refs)
    }

    fn fetch_commit(&mut self, commit: ObjectId) -> Attempt<gix::Repository> {
        self.fetch(commit, &["--depth=1"], &[&commit.to_string()])
    }

    fn fetch_history(&mut self, refs: &Refs) -> Attempt<gix::Repository> {
        let mut wants = vec!["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"];
        let others = refs.targets.keys().map(String::as_str);
        wants
            .extend(others.filter(|name| {
                !name.starts_with("refs/heads/") && !name.starts_with("refs/tags/")
            }));
        let any = refs
            .targets
            .values()
            .next()
            .ok_or_else(|| refs.missing("HEAD"))?;
        self.fetch(*any, &["--update-shallow"], &wants)
    }
}
