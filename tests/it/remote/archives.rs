//! `.tar.gz` and `.zip` remotes, intact and damaged.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use proptest::prelude::{any, prop_assert, proptest};
use sha2::{Digest, Sha256};
use tar::EntryType;

#[cfg(unix)]
use super::server::Server;
use super::{cached_folder, published, refused, version};
#[cfg(unix)]
use super::{publish, teammate, without_git};
use crate::support::{Sandbox, seeded};

/// Kind, name, and content or target. The names are written as they are, however bad.
fn tar(entries: &[(EntryType, &str, &str)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for &(kind, name, text) in entries {
        let mut header = tar::Header::new_gnu();
        let (content, target) = if kind.is_file() {
            (text, "")
        } else {
            ("", text)
        };
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.as_old_mut().linkname[..target.len()].copy_from_slice(target.as_bytes());
        header.set_entry_type(kind);
        header.set_mode(0o644);
        header.set_size(content.len() as u64);
        header.set_cksum();
        archive.append(&header, content.as_bytes()).unwrap();
    }
    archive.into_inner().unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn checksum(bytes: &[u8]) -> String {
    Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

const FILE: EntryType = EntryType::Regular;
const INTACT: [(EntryType, &str, &str); 2] =
    [(FILE, "kit/p/pattern.toml", ""), (FILE, "kit/p/v", "1")];

#[cfg(unix)]
#[test]
fn an_archive_of_a_commit_has_the_commits_digest() {
    let sandbox = published();
    let repository = sandbox.cd("../srv/repo");
    repository
        .put("p/run", "x")
        .chmod("p/run", 0o755)
        .symlink("p/link", "v")
        .commit(".");
    let server = Server::start(&sandbox);
    sandbox.ok("add-remote git ../srv/repo");
    for (alias, file) in [
        ("tar", "kit.tar.gz"),
        ("tgz", "kit.tgz"),
        ("zip", "kit.zip"),
    ] {
        repository.git(&format!("archive --prefix=kit-1.0/ -o ../{file} HEAD"));
        let sum = checksum(&sandbox.bytes(format!("../srv/{file}"))).to_uppercase();
        without_git(&sandbox).ok(&format!(
            "add-remote {alias} {}/{file}?v=1 --sha256 {sum}",
            server.url
        ));
        assert_eq!(version(&sandbox, &format!("{alias}/p")), "1");
    }
    let remotes = sandbox.ok("remotes --json").json();
    assert!(
        (1..4).all(|index| remotes[index]["digest"] == remotes[0]["digest"]),
        "{remotes:#}"
    );
    server.requests();
    sandbox.ok("fetch").says("zip is up to date");
    assert!(server.requests().is_empty());
}

#[test]
fn archives_as_tools_really_write_them() {
    let sandbox = Sandbox::new();
    let dotted = [
        (EntryType::Directory, "./", ""),
        (FILE, "./README", "1"),
        (FILE, "./p/pattern.toml", "replaced by the later one"),
        (EntryType::Link, "./p/v", "./README"),
        (FILE, "./p/pattern.toml", ""),
        (FILE, "./.git/config", ""),
    ];
    let padded = [gzip(&tar(&INTACT)), vec![0; 512]].concat();
    let windows = zip(&[
        ("kit\\p\\pattern.toml", ""),
        ("kit\\p\\v", "1"),
        ("__MACOSX/._kit", ""),
    ]);
    for (file, bytes) in [
        ("a.tar.gz", gzip(&tar(&dotted))),
        ("b.tgz", padded),
        ("c.ZIP", windows),
    ] {
        sandbox
            .put(format!("../{file}"), bytes)
            .ok(&format!("add-remote acme ../{file}"));
        assert_eq!(version(&sandbox, "acme/p"), "1");
        assert!(!cached_folder(&sandbox).join(".git").exists());
        sandbox.ok("remove-remote acme");
    }
}

#[test]
fn a_wrong_checksum_or_option_is_refused() {
    let sandbox = published();
    let bytes = gzip(&tar(&INTACT));
    sandbox.put("../kit.tar.gz", &bytes);
    let zeros = "0".repeat(64);
    refused(
        &sandbox,
        1,
        &format!("acme ../kit.tar.gz --sha256 {zeros}"),
        &checksum(&bytes),
    );
    refused(
        &sandbox,
        2,
        "acme ../kit.tar.gz --sha256 abc",
        "64 hexadecimal digits",
    );
    refused(&sandbox, 2, "acme ../kit.tar.gz --ref main", "no branches");
    refused(
        &sandbox,
        2,
        &format!("acme ../srv/repo --sha256 {zeros}"),
        "--ref COMMIT",
    );
}

#[cfg(unix)]
#[test]
fn a_pinned_archive_may_be_compressed_anew_but_not_changed() {
    let sandbox = published();
    let server = Server::start(&sandbox);
    let pack = |level| {
        sandbox
            .cd("../srv/repo")
            .git(&format!("archive -{level} --prefix=k/ -o ../k.zip HEAD"))
    };
    pack(9);
    sandbox.ok(&format!("add-remote acme {}/k.zip --project", server.url));
    pack(0);
    assert_eq!(version(&teammate(&sandbox), "acme/p"), "1");
    publish(&sandbox, "2");
    pack(9);
    std::fs::remove_dir_all(sandbox.path("../teammate/cache")).unwrap();
    teammate(&sandbox)
        .exits(1, "acme/p")
        .says("the lock file says");
    sandbox.ok("fetch").says("changed acme/p");
    assert_eq!(version(&teammate(&sandbox), "acme/p"), "2");
}

#[cfg(unix)]
#[test]
fn a_pinned_key_is_never_passed_over() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.put("../srv/kit.tar.gz", gzip(&tar(&INTACT))));
    sandbox.git("config --global http.pinnedPubkey sha256//AAAA");
    let line = format!("acme {}/kit.tar.gz", server.url);
    refused(&sandbox, 1, &line, "pinnedPubkey");
}

#[cfg(unix)]
#[test]
fn a_private_archive_uses_the_credential_helper() {
    let sandbox = Sandbox::new();
    let server = Server::start(sandbox.put("../srv/kit.tar.gz", gzip(&tar(&INTACT))));
    server.require("me:s3cret");
    sandbox.git(
        "config --global credential.helper '!f() { echo username=me; echo password=s3cret; }; f'",
    );
    let line = format!(
        "add-remote acme '{}/kit.tar.gz?token=hush&v=1' --project",
        server.url
    );
    sandbox.ok(&line).says("kit.tar.gz?v=1").never_says("hush");
    assert!(
        sandbox
            .state()
            .values()
            .all(|content| !content.contains("hush"))
    );
}

#[test]
fn entries_cannot_leave_their_folder() {
    let sandbox = Sandbox::new();
    let outside = sandbox.cd("../outside");
    let (folder, file) = (
        outside.cwd.to_str().unwrap(),
        format!("{}/x", crate::support::slashed(&outside.cwd)),
    );
    outside.put("secret", "s");
    let secret = format!("{folder}/secret");
    let before = outside.state();
    let cases: [(&[_], _); 7] = [
        (
            &[(FILE, "../../../../../../outside/x", "x")],
            "outside the remote's folder",
        ),
        (&[(FILE, &file, "x")], "outside the remote's folder"),
        (
            &[
                (EntryType::Symlink, "kit/l", folder),
                (FILE, "kit/l/x", "x"),
            ],
            "both a folder and",
        ),
        (
            &[
                (FILE, "kit/l/x", "x"),
                (EntryType::Symlink, "kit/l", folder),
            ],
            "both a folder and",
        ),
        (&[(EntryType::Symlink, "kit/p/l", "../..")], "leads out"),
        (
            &[(EntryType::Link, "kit/p/l", &secret)],
            "outside the remote's folder",
        ),
        (&[(EntryType::Fifo, "kit/p/pipe", "")], "not a file"),
    ];
    for (entries, why) in cases {
        sandbox.put("../bad.tar.gz", gzip(&tar(&[&INTACT, entries].concat())));
        refused(&sandbox, 1, "acme ../bad.tar.gz", why);
    }
    sandbox.put("../bad.zip", zip(&[("..\\..\\x", "x")]));
    refused(
        &sandbox,
        1,
        "acme ../bad.zip",
        "outside the remote's folder",
    );
    assert_eq!(outside.state(), before);
}

#[test]
fn what_is_no_whole_archive_is_refused() {
    let sandbox = Sandbox::new();
    let (intact, zipped) = (gzip(&tar(&INTACT)), zip(&[("p/v", "1")]));
    let mut huge = tar::Header::new_gnu();
    huge.set_path("big").unwrap();
    huge.set_size(2 << 30);
    huge.set_cksum();
    for (bytes, why) in [
        (&intact[..intact.len() / 2], "cut short"),
        (&intact[..intact.len() - 4], "cut short"),
        (&gzip(&tar(&[(FILE, "v", "some text")])[..515]), "cut short"),
        (&zipped[..zipped.len() - 10], "cut short"),
        (b"", "cut short"),
        (b"<!doctype html>", "neither"),
        (&gzip(huge.as_bytes()), "1 GiB"),
        (&gzip(&tar(&[])), "empty"),
    ] {
        refused(
            sandbox.put("../bad.tar.gz", bytes),
            1,
            "acme ../bad.tar.gz",
            why,
        );
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_flipped_byte_is_refused_or_harmless(at: proptest::sample::Index, flip in 1..=255u8, is_zip in any::<bool>()) {
        let sandbox = Sandbox::new();
        let mut bytes = match is_zip {
            true => zip(&[("kit/p/pattern.toml", ""), ("kit/p/v", "1")]),
            false => gzip(&tar(&INTACT)),
        };
        *at.get_mut(&mut bytes) ^= flip;
        let outcome = sandbox.put("../kit.zip", bytes).pat("add-remote acme ../kit.zip");
        prop_assert!(matches!(outcome.code, 0 | 1), "{outcome}");
        // A zip has no checksum for its names, but it has one for its content.
        if outcome.code == 0 && sandbox.pat("acme/p").code == 0 && sandbox.exists("v") {
            prop_assert!(sandbox.read("v") == "1");
        }
    }
}
