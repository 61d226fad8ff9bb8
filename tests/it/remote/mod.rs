//! Remotes, against real repositories and servers that the tests start on loopback.

mod archives;
mod cache;
#[cfg(unix)]
mod clone;
mod config;
#[cfg(unix)]
mod downloads;
#[cfg(unix)]
mod git_config;
#[cfg(unix)]
mod http;
mod locations;
#[cfg(unix)]
mod network;
mod pinning;
#[cfg(unix)]
mod proxy;
mod registry;
#[cfg(unix)]
mod released;
mod releases;
mod repositories;
#[cfg_attr(windows, expect(dead_code, reason = "most of its users need git"))]
pub mod server;
#[cfg(unix)]
mod ssh;
#[cfg(unix)]
mod submodules;
mod teammate;
mod trust;
mod untrusted;

use crate::support::Sandbox;

/// Commits the pattern `p`, which writes `version` into `v`, to `../srv/repo`.
fn publish(sandbox: &Sandbox, version: &str) -> String {
    sandbox
        .simple("../srv/repo/p", "v", version)
        .commit("../srv/repo")
}

/// A world in which version 1 is published.
fn published() -> Sandbox {
    let sandbox = Sandbox::new();
    publish(&sandbox, "1");
    sandbox
}

/// Runs a pattern like `p` and gives the version that it wrote.
#[track_caller]
fn version(sandbox: &Sandbox, line: &str) -> String {
    std::fs::remove_file(sandbox.path("v")).ok();
    sandbox.ok(line);
    sandbox.read("v")
}

/// Another user of the same project.
fn teammate(sandbox: &Sandbox) -> Sandbox {
    sandbox.env("PAT_HOME", sandbox.root.join("teammate"))
}

/// Where only gix can do the work.
#[cfg(unix)]
fn without_git(sandbox: &Sandbox) -> Sandbox {
    sandbox.env("PATH", sandbox.root.join("bin"))
}

/// Where git does the work, because the user's config has a setting for `url` that pat lacks.
#[cfg(unix)]
fn through_git(sandbox: &Sandbox, url: &str) -> Sandbox {
    sandbox
        .env("GIT_CONFIG_COUNT", "2")
        .env("GIT_CONFIG_KEY_0", format!("http.{url}.userAgent"))
        .env("GIT_CONFIG_VALUE_0", "the-real-git")
        .env("GIT_CONFIG_KEY_1", format!("http.{url}.sslVersion"))
        .env("GIT_CONFIG_VALUE_1", "tlsv1.2")
}

#[cfg(unix)]
fn both_ways(sandbox: &Sandbox, url: &str) -> [Sandbox; 2] {
    let git = through_git(sandbox, url).env("PAT_HOME", sandbox.root.join("pat-home-2"));
    [without_git(sandbox), git]
}

/// Requires that adding a remote fails with `code`, says `why`, and saves nothing.
#[track_caller]
fn refused(sandbox: &Sandbox, code: i32, arguments: &str, why: &str) -> crate::support::Outcome {
    let before = sandbox.ok("remotes --json").stdout;
    let outcome = sandbox
        .exits(code, &format!("add-remote {arguments}"))
        .says(why);
    assert_eq!(sandbox.ok("remotes --json").stdout, before);
    outcome
}

/// The cached files of the remote `acme`.
fn cached_folder(sandbox: &Sandbox) -> std::path::PathBuf {
    let remotes = sandbox.ok("remotes --json").json();
    let mut remotes = remotes.as_array().unwrap().iter();
    let acme = remotes.find(|remote| remote["alias"] == "acme").unwrap();
    acme["folder"].as_str().unwrap().into()
}
