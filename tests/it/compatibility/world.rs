//! The remotes that the fixtures name, and the placeholders for what differs between machines.
//!
//! The fixtures hold commits and checksums of these remotes. Add new ones, and never change these.

use std::os::unix::fs::MetadataExt;

use flate2::{Compression, write::GzEncoder};
use sha2::{Digest, Sha256};

use crate::remote::server::Server;
use crate::support::Sandbox;

const INDEX: &str = r#"{
  "version": 1,
  "remotes": [
    { "name": "listed", "url": "team.git", "ref": "v1", "path": "patterns", "description": "Listed patterns" }
  ]
}
"#;

/// A pattern that runs a command, and so needs trust.
const COMMAND: &str = "steps = [{ write = 'note.txt' }, { run = ['touch', 'ran'] }]\n";

pub struct World {
    pub sandbox: Sandbox,
    pub server: Server,
}

impl World {
    pub fn new() -> Self {
        let sandbox = Sandbox::new()
            .env("GIT_AUTHOR_DATE", "1700000000 +0000")
            .env("GIT_COMMITTER_DATE", "1700000000 +0000");
        publish_team_patterns(&sandbox);
        sandbox
            .put("../srv/own/command/pattern.toml", COMMAND)
            .commit("../srv/own");
        sandbox
            .put("../srv/pack.tar.gz", archive())
            .put("../srv/index.json", INDEX);
        let server = Server::start(&sandbox);
        Self { sandbox, server }
    }

    /// Moves both repositories on, so that their newest commits are no longer the pinned ones.
    pub fn publish_new_versions(&self) {
        self.sandbox
            .put("../srv/team.git/patterns/note/note.txt", "second\n")
            .commit("../srv/team.git");
        self.sandbox
            .simple("../srv/own/added", "added.txt", "")
            .commit("../srv/own");
    }

    pub fn with_placeholders(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for (placeholder, value) in self.placeholders() {
            text = text.replace(&value, placeholder);
        }
        text
    }

    pub fn filled_in(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for (placeholder, value) in self.placeholders() {
            text = text.replace(placeholder, &value);
        }
        text
    }

    /// The hashes are the names that pat gives to folders, so they are part of what is promised.
    fn placeholders(&self) -> Vec<(&'static str, String)> {
        let (root, url) = (self.sandbox.root.display(), &self.server.url);
        let owner = self.sandbox.root.metadata().unwrap();
        let lock = |project| format!("{root}/{project}/.patterns/remotes.lock");
        let record = format!("{root}/tracked/.patterns/_applied/team-note-14a730c48d.toml");
        vec![
            ("[ROOT]", root.to_string()),
            ("[SERVER]", url.clone()),
            ("[OWNER]", format!("[{},{}]", owner.uid(), owner.gid())),
            ("[TEAM]", hash(&format!("{url}/team"), 64)),
            ("[OWN]", hash(&format!("{root}/srv/own"), 64)),
            ("[PACK]", hash(&format!("{url}/pack.tar.gz"), 64)),
            ("[INDEX]", hash(&format!("{url}/index.json"), 64)),
            ("[WORK]", hash(&format!("{root}/work"), 24)),
            ("[CRASHED]", hash(&format!("{root}/crashed"), 24)),
            ("[TRACKED]", hash(&format!("{root}/tracked"), 24)),
            ("[LOCK]", hash(&lock("work"), 16)),
            ("[TRACKED_LOCK]", hash(&lock("tracked"), 16)),
            ("[TRACKED_RECORD]", hash(&record, 16)),
        ]
    }
}

fn hash(text: &str, digits: usize) -> String {
    let bytes = Sha256::digest(text);
    let hex = String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}")));
    hex[..digits].to_owned()
}

/// A repository with all that a digest could depend on: modes, links, attributes and a submodule.
fn publish_team_patterns(sandbox: &Sandbox) {
    sandbox
        .simple("../srv/library/part", "part.txt", "from the submodule\n")
        .commit("../srv/library");
    let team = sandbox.cd("../srv/team.git");
    team.put(".gitattributes", "*.bat text eol=crlf\n")
        .put("README.md", "Patterns\n")
        .put("patterns/command/pattern.toml", COMMAND)
        .simple("patterns/note", "note.txt", "first\n")
        .put("patterns/note/run.bat", "echo\n")
        .put("patterns/note/run.sh", "echo\n")
        .chmod("patterns/note/run.sh", 0o755)
        .symlink("patterns/note/link", "note.txt");
    team.git("init -q -b trunk");
    team.git("-c protocol.file.allow=always submodule add -q ../library patterns/library");
    team.commit(".");
    team.git("tag v1");
}

/// Not compressed, so that its checksum does not depend on the version of the compressor.
fn archive() -> Vec<u8> {
    let mut tar = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::none()));
    for (path, text) in [
        ("pack/packed/pattern.toml", ""),
        ("pack/packed/packed.txt", "from the archive\n"),
    ] {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        header.set_mode(0o644);
        tar.append_data(&mut header, path, text.as_bytes()).unwrap();
    }
    tar.into_inner().unwrap().finish().unwrap()
}
