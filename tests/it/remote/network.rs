//! Servers that are busy, stall or cut off.

use std::net::TcpStream;
use std::time::{Duration, Instant};

use super::server::{Listener, Reply, Server};
use super::{both_ways, publish, published, refused, version, without_git};
use crate::support::Sandbox;
use crate::support::terminal::Terminal;

fn with_archive(sandbox: &Sandbox) {
    sandbox
        .cd("../srv/repo")
        .git("archive --prefix=kit/ -o ../kit.tar.gz HEAD");
}

#[test]
fn a_passing_failure_is_tried_again() {
    let sandbox = published();
    with_archive(&sandbox);
    let server = Server::start(&sandbox);
    for user in both_ways(&sandbox, &server.url) {
        for (alias, path) in [("git", "repo"), ("archive", "kit.tar.gz")] {
            let mut faults = vec![Reply::Status(503), Reply::CutMidway];
            server.reply(move |request| match request.is_download() {
                true => faults.pop().unwrap_or(Reply::Serve),
                false => Reply::Serve,
            });
            user.ok(&format!("add-remote {alias} {}/{path}", server.url));
            assert_eq!(version(&user, &format!("{alias}/p")), "1");
        }
    }
}

#[test]
fn a_lasting_failure_is_not_tried_again() {
    let sandbox = published();
    let server = Server::start(&sandbox);
    for (status, requests) in [(404, 1), (403, 1), (503, 3)] {
        server.reply(move |_| Reply::Status(status));
        refused(
            &sandbox,
            1,
            &format!("acme {}/kit.tar.gz", server.url),
            &status.to_string(),
        );
        assert_eq!(server.requests().len(), requests);
    }
    // The port of a client socket is taken, and nothing listens on it.
    let client = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
    let closed = client.local_addr().unwrap();
    refused(
        &without_git(&sandbox),
        1,
        &format!("acme http://{closed}/repo"),
        "refused",
    );
    refused(
        &sandbox,
        1,
        &format!("acme http://{closed}/repo"),
        "connect",
    );
}

#[test]
fn a_failed_refresh_keeps_the_only_copy() {
    let sandbox = published();
    let server = Server::start(&sandbox);
    let users = both_ways(&sandbox, &server.url);
    for user in &users {
        user.ok(&format!("add-remote acme {}/repo", server.url));
    }
    publish(&sandbox, "2");
    server.reply(|request| {
        if request.is_download() {
            Reply::CutMidway
        } else {
            Reply::Serve
        }
    });
    for user in &users {
        user.exits(1, "fetch")
            .says("cannot fetch `acme`")
            .says("tried 3 times");
        assert_eq!(version(user, "acme/p"), "1");
    }
}

#[test]
fn silence_ends_at_the_limit() {
    let sandbox = published();
    with_archive(&sandbox);
    std::thread::scope(|scope| {
        for (is_midway, path, way) in [
            (false, "repo", 0),
            (true, "repo", 0),
            (false, "repo", 1),
            (true, "repo", 1),
            (true, "kit.tar.gz", 0),
        ] {
            let sandbox = &sandbox;
            scope.spawn(move || {
                let server = Server::start(sandbox);
                server.reply(move |request| match (is_midway, request.is_download()) {
                    (false, _) => Reply::Stall,
                    (true, true) => Reply::StallMidway,
                    (true, false) => Reply::Serve,
                });
                let user = both_ways(sandbox, &server.url)[way].env("PAT_NETWORK_TIMEOUT", "1");
                let start = Instant::now();
                refused(
                    &user,
                    1,
                    &format!("acme {}/{path}", server.url),
                    "silent for the limit of 1 s",
                );
                assert!(start.elapsed() < Duration::from_secs(25));
            });
        }
    });
}

#[test]
fn a_download_past_the_limit_is_refused_at_once() {
    let sandbox = published();
    with_archive(&sandbox);
    let server = Server::start(&sandbox);
    server.reply(|_| Reply::Announce(2 << 30));
    refused(
        &sandbox,
        1,
        &format!("acme {}/kit.tar.gz", server.url),
        "1 GiB",
    );
}

#[test]
fn a_slow_download_shows_a_bar_on_a_terminal() {
    let sandbox = published();
    with_archive(&sandbox);
    let server = Server::start(&sandbox);
    server.reply(|_| Reply::StallMidway);
    let command = sandbox
        .env("TERM", "xterm")
        .command(&format!("add-remote acme {}/kit.tar.gz", server.url));
    Terminal::spawn(command).expect("fetching acme [=");
}

#[test]
fn remotes_are_fetched_together_and_fail_apart() {
    let sandbox = published();
    let servers = [
        Server::start(&sandbox),
        Server::start(&sandbox),
        Server::start(&sandbox),
    ];
    for (alias, server) in ["a", "b", "c"].iter().zip(&servers) {
        sandbox.ok(&format!("add-remote {alias} {}/repo", server.url));
    }
    publish(&sandbox, "2");
    // The first answers only once the last has been asked.
    let (asked, wait) = std::sync::mpsc::channel();
    let mut wait = Some(wait);
    servers[0].reply(move |_| {
        match wait
            .take()
            .map(|wait| wait.recv_timeout(Duration::from_secs(20)))
        {
            Some(Err(_)) => Reply::Status(404),
            _ => Reply::Serve,
        }
    });
    servers[1].reply(|_| Reply::Status(404));
    servers[2].reply(move |_| {
        asked.send(()).ok();
        Reply::Serve
    });
    without_git(&sandbox)
        .exits(1, "fetch")
        .says("a moved")
        .says("cannot fetch `b`")
        .says("c moved");
    assert_eq!(
        ["a/p", "b/p", "c/p"].map(|name| version(&sandbox, name)),
        ["2", "1", "2"]
    );
}

#[test]
fn a_git_daemon_serves_too() {
    let sandbox = published();
    let root = sandbox.cd("../srv");
    let daemon = Listener::for_program(move || {
        let mut git = root.program("git");
        git.args(["daemon", "--inetd", "--export-all", "--base-path=."]);
        git
    });
    without_git(&sandbox).ok(&format!(
        "add-remote acme git://127.0.0.1:{}/repo",
        daemon.port
    ));
    assert_eq!(version(&sandbox, "acme/p"), "1");
}
