//! SSH, with the user's own config and agent, against a real sshd.

use std::process::Stdio;

use super::server::Listener;
use super::{publish, published, refused, version, without_git};
use crate::support::Sandbox;

/// Starts sshd, and writes `../ssh_config`, in which it is the host `forge`.
fn start_sshd(sandbox: &Sandbox, server_extra: &str) -> Listener {
    let root = sandbox.root.display();
    for key in ["host", "user"] {
        let arguments = [
            "-q",
            "-t",
            "ed25519",
            "-N",
            "",
            "-f",
            &format!("{root}/{key}"),
        ];
        sandbox
            .run(sandbox.program("ssh-keygen").args(arguments))
            .exits(0);
    }
    // sshd refuses to start as root without this folder, which only its service creates.
    std::fs::create_dir_all("/run/sshd").ok();
    let config =
        format!("HostKey {root}/host\nAuthorizedKeysFile {root}/user.pub\nStrictModes no\n");
    sandbox.put(
        "../sshd_config",
        config + "PasswordAuthentication no\n" + server_extra,
    );
    let server = sandbox.cd("..");
    let listener = Listener::for_program(move || {
        let mut sshd = server.program("/usr/sbin/sshd");
        sshd.args(["-i", "-e", "-f"])
            .arg(server.path("sshd_config"));
        sshd
    });
    let port = listener.port;
    sandbox.put(
        "../known_hosts",
        format!("[127.0.0.1]:{port} {}", sandbox.read("../host.pub")),
    );
    let config = format!(
        "HostName 127.0.0.1\nPort {port}\nUserKnownHostsFile {root}/known_hosts\nIdentityFile {root}/key\n"
    );
    sandbox.put("../ssh_config", config);
    // ssh finds `~/.ssh` through the password database, not through HOME.
    sandbox.git(&format!(
        "config --global core.sshCommand '/usr/bin/ssh -F {root}/ssh_config'"
    ));
    listener
}

fn hand_over_key(sandbox: &Sandbox) {
    std::fs::copy(sandbox.path("../user"), sandbox.path("../key")).unwrap();
}

#[test]
#[ignore = "needs OpenSSH's client and server"]
fn the_users_config_and_key_reach_a_repository() {
    for server_extra in ["AcceptEnv GIT_PROTOCOL\n", ""] {
        let sandbox = published();
        let _sshd = start_sshd(&sandbox, server_extra);
        let url = format!("forge:{}/srv/repo", sandbox.root.display());
        refused(&sandbox, 1, &format!("acme {url}"), "Permission denied");
        hand_over_key(&sandbox);
        let user = without_git(&sandbox);
        user.ok(&format!("add-remote acme {url}"));
        refused(
            &user,
            1,
            &format!("other {url}-not"),
            "does not appear to be a git repository",
        );

        let second = publish(&sandbox, "2");
        publish(&sandbox, "3");
        user.ok("fetch").says("moved");
        assert_eq!(version(&user, "acme/p"), "3");
        assert_eq!(version(&user, &format!("acme/p --ref {second}")), "2");
        let full = url.replacen("forge:", "ssh://forge", 1);
        assert_eq!(
            version(&user, &format!("p --source {full} --ref {}", &second[..8])),
            "2"
        );

        sandbox.put("../known_hosts", "");
        user.exits(1, "fetch").says("Host key verification failed");
    }
}

#[test]
#[ignore = "needs OpenSSH's client and server"]
fn an_agent_and_a_wrapper_script_work() {
    let sandbox = published();
    let _sshd = start_sshd(&sandbox, "");
    let (root, user) = (sandbox.root.display(), sandbox.cd(".."));
    let wrapper = format!("#!/bin/sh\nexec ssh -F {root}/ssh_config \"$@\"\n");
    sandbox
        .put("../wrapper", wrapper)
        .chmod("../wrapper", 0o755);
    // The agent lives as long as this shell.
    let script = format!(
        "ssh-add -q user && pat add-remote one forge:{root}/srv/repo &&
         GIT_SSH_COMMAND={root}/wrapper pat add-remote two forge:{root}/srv/repo"
    );
    let mut agent = user.program("ssh-agent");
    user.run(agent.args(["sh", "-c", &script]).stdin(Stdio::null()))
        .exits(0)
        .says("one/p")
        .says("two/p");
}

#[test]
#[ignore = "needs OpenSSH's client and server"]
fn a_silent_ssh_server_is_given_up() {
    let sandbox = published();
    let _sshd = start_sshd(&sandbox, "ForceCommand read line\n");
    hand_over_key(&sandbox);
    refused(
        &sandbox.env("PAT_NETWORK_TIMEOUT", "2"),
        1,
        "acme forge:repo",
        "silent",
    );
}
