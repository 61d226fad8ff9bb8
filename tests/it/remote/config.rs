//! Aliases, and the edits that `add-remote` and `remove-remote` make to a config.

use super::{published, refused, version};
use crate::support::slashed;

const CONFIG: &str = "../pat-home/config.toml";

#[test]
fn a_config_keeps_its_comments_encoding_and_line_endings() {
    let sandbox = published();
    let text = "# café\r\n[defaults]\r\nname = 'x' # why\r\n# the end\r\n";
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    type Encode<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let encodings: [Encode; 3] = [
        &|text| text.into(),
        &|text| format!("\u{feff}{text}").into(),
        &utf16,
    ];
    let added = format!(
        "{text}\r\n[remotes.acme]\r\nurl = \"{}/srv/repo\"\r\n",
        slashed(&sandbox.root)
    );
    for encode in encodings {
        sandbox
            .put(CONFIG, encode(text))
            .ok("add-remote acme ../srv/repo");
        assert_eq!(sandbox.bytes(CONFIG), encode(&added));
        assert_eq!(version(&sandbox, "acme/p"), "1");
        sandbox.ok("remove-remote acme");
        assert_eq!(sandbox.bytes(CONFIG), encode(text));
    }
    let latin1 = Vec::from_iter(text.chars().map(|c| c as u8));
    let refusal = sandbox
        .put(CONFIG, &latin1)
        .exits(1, "add-remote acme ../srv/repo");
    refusal.says("save it as UTF-8");
    assert_eq!(sandbox.bytes(CONFIG), latin1);
}

#[cfg(unix)]
#[test]
fn a_config_in_a_dotfiles_folder_stays_linked() {
    let sandbox = published();
    sandbox
        .put("../dotfiles/pat.toml", "")
        .chmod("../dotfiles/pat.toml", 0o640);
    sandbox
        .symlink(CONFIG, "../dotfiles/pat.toml")
        .ok("add-remote acme ../srv/repo");
    assert!(
        sandbox
            .read("../dotfiles/pat.toml")
            .contains("[remotes.acme]")
    );
    assert_eq!(sandbox.mode("../dotfiles/pat.toml"), 0o640);
}

#[test]
fn a_broken_config_is_not_rewritten() {
    let sandbox = published();
    sandbox
        .put(CONFIG, "[remotes\n")
        .exits(1, "add-remote acme ../srv/repo")
        .says("config.toml");
    assert_eq!(sandbox.read(CONFIG), "[remotes\n");
}

#[test]
fn an_alias_has_to_be_free_and_fit_for_a_name() {
    let sandbox = published();
    sandbox.ok("add-remote acme ../srv/repo");
    sandbox
        .simple("../other/p", "v", "other")
        .commit("../other");
    refused(&sandbox, 2, "acme ../srv/repo", "is taken");
    refused(&sandbox, 2, "acme ../other --project", "is taken");
    for alias in ["list", "add-remote", "help", "local", "global", "builtin"] {
        refused(&sandbox, 2, &format!("{alias} ../other"), "reserved");
    }
    for alias in ["a/b", "..", "''", "'a b'"] {
        refused(
            &sandbox,
            2,
            &format!("{alias} ../other"),
            "cannot be an alias",
        );
    }
    sandbox
        .exits(2, "remove-remote acne")
        .says("did you mean `acme`");
    sandbox.exits(2, "fetch acne").says("did you mean `acme`");
}

#[test]
fn a_projects_remote_goes_before_the_users() {
    let sandbox = published();
    sandbox.ok("add-remote acme ../srv/repo");
    sandbox.ok("add-remote acme ../srv/repo --project");
    assert_eq!(sandbox.ok("remotes --json").json()[0]["scope"], "project");
    sandbox
        .ok("remove-remote acme")
        .says(".patterns/config.toml")
        .says("now stands for");
    assert_eq!(version(&sandbox, "acme/p --offline"), "1");
}

#[test]
fn a_broken_entry_hides_no_other_and_can_be_removed() {
    let sandbox = published();
    sandbox.put(
        CONFIG,
        "[remotes.bad]\nurl = ''\n[remotes.acme]\nurl = '../srv/repo'\n",
    );
    assert_eq!(version(&sandbox, "acme/p"), "1");
    sandbox
        .exits(1, "remotes")
        .says("remote `bad`")
        .says("../srv/repo");
    sandbox.ok("remove-remote bad");
    sandbox.ok("remotes");
}
