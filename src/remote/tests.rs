//! What formats and `pat update` need from a remote: its newest release, the description of its
//! commit, and the tree of a given commit. The format here is made up; the repositories are real.

use std::cell::Cell;
use std::fs;
use std::process::Command;

use super::{Network, Remote, Tree};
use crate::console::Silent;
use crate::context::{AllFormatFiles, Context, Folders, FormatFiles};
use crate::os::environment;

const FORMATS: &[FormatFiles] = &[
    FormatFiles {
        markers: &["pattern.toml"],
        ..FormatFiles::NONE
    },
    FormatFiles {
        markers: &["released.yml"],
        is_project_template: true,
        follows_releases: true,
        ..FormatFiles::NONE
    },
];

struct World {
    _folder: tempfile::TempDir,
    cx: Context,
    seconds: Cell<u64>,
}

impl World {
    /// With the repository `repo`, which has the file `marker`.
    fn new(marker: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap();
        fs::create_dir(root.join("repo")).unwrap();
        fs::write(root.join("repo").join(marker), "").unwrap();
        let world = Self {
            _folder: folder,
            seconds: Cell::new(1_700_000_000),
            cx: Context {
                folders: Folders {
                    home: None,
                    config: root.join("config"),
                    cache: root.join("cache"),
                    state: root.join("state"),
                },
                cwd: root,
                console: &Silent,
                secrets: Default::default(),
                tree_names: Default::default(),
                interactive: false,
                format_files: AllFormatFiles(FORMATS),
            },
        };
        world.git("init -q -b main");
        world
    }

    fn git(&self, line: &str) -> String {
        let date = format!("{} +0000", self.seconds.replace(self.seconds.get() + 1));
        let output = Command::new("git")
            .args(["-c", "user.name=t", "-c", "user.email=t@example.com"])
            .args(line.split(' '))
            .current_dir(self.cx.cwd.join("repo"))
            .env_clear()
            .envs(environment::variable("PATH").map(|path| ("PATH", path)))
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .env("GIT_COMMITTER_DATE", date)
            .output()
            .unwrap();
        assert!(output.status.success(), "git {line}: {output:?}");
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    fn commit(&self, name: &str) -> String {
        fs::write(self.cx.cwd.join("repo").join(name), "").unwrap();
        self.git("add -A");
        self.git("commit -qm change");
        self.git("rev-parse HEAD")
    }

    fn tree(&self, reference: Option<&str>, network: Network) -> Tree {
        let remote = Remote::once("repo", reference, None, &self.cx.cwd).unwrap();
        remote.tree(&self.cx, network).unwrap()
    }

    fn default_commit(&self) -> String {
        self.tree(None, Network::Allowed).commit.unwrap()
    }
}

#[test]
fn the_default_is_the_head_until_there_is_a_release() {
    let world = World::new("released.yml");
    world.commit("a");
    world.git("tag v2.0.0rc1");
    assert_eq!(world.commit("b"), world.default_commit());
    let release = world.commit("c");
    world.git("tag -a v1.10.0 -m release");
    world.commit("d");
    world.git("tag v1.9.0");
    assert_eq!(world.default_commit(), release);
}

#[test]
fn a_source_of_another_format_stays_at_its_head() {
    for markers in [["plain", "a"], ["released.yml", "p/pattern.toml"]] {
        let world = World::new(markers[0]);
        fs::create_dir(world.cx.cwd.join("repo/p")).unwrap();
        world.commit(markers[1]);
        world.git("tag v1");
        assert_eq!(world.commit("b"), world.default_commit());
    }
}

#[test]
fn a_pin_at_the_head_does_not_move_back_to_an_older_release() {
    let mut world = World::new("released.yml");
    world.commit("a");
    world.git("tag v1");
    let head = world.commit("b");
    world.cx.format_files = AllFormatFiles(&FORMATS[..1]);
    assert_eq!(world.default_commit(), head);
    world.cx.format_files = AllFormatFiles(FORMATS);
    assert_eq!(world.default_commit(), head);
}

#[test]
fn the_description_is_gits_and_is_kept_for_offline_use() {
    let world = World::new("released.yml");
    let agrees_with_git = || {
        let expected = Some(world.git("describe --tags --always"));
        for network in [Network::Allowed, Network::Never] {
            assert_eq!(world.tree(Some("main"), network).description, expected);
        }
    };
    world.commit("a");
    agrees_with_git();
    world.git("tag light");
    agrees_with_git();
    world.commit("b");
    agrees_with_git();
    for tag in ["a-light", "-a m-old -m x", "-a z-new -m x"] {
        world.git(&format!("tag {tag}"));
    }
    agrees_with_git();
    world.git("switch -qc side");
    world.commit("c");
    world.git("tag on-side");
    world.git("switch -q main");
    world.commit("d");
    world.commit("e");
    world.git("merge -q --no-edit side");
    agrees_with_git();
}

#[test]
fn a_given_commit_comes_from_the_cache_or_is_fetched() {
    let world = World::new("released.yml");
    world.commit("a");
    world.git("tag v1");
    let old = world.commit("b");
    let described = world.git("describe --tags");
    let new = world.commit("c");
    world.tree(Some("main"), Network::Allowed);
    assert!(
        world
            .tree(Some(&new), Network::Never)
            .root
            .join("c")
            .exists()
    );

    let fetched = world.tree(Some(&described), Network::Allowed);
    assert_eq!(fetched.commit, Some(old.clone()));
    fs::remove_dir_all(world.cx.cwd.join("repo")).unwrap();
    assert_eq!(world.tree(Some(&old), Network::Allowed).root, fetched.root);
}
