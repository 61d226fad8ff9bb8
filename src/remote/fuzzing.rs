//! Fuzz targets for what a remote is named by, declared in and packed in.

use std::fs;
use std::path::Path;

use tar::{Builder, EntryType, Header};

use super::address::Address;
use super::declaration::edit::{with_remote, without_remote};
use super::lock::Lock;
use super::unpack::{Rules, Unpacker};
use super::{Remote, archive, is_url, redact};
use crate::context::config::{Config, RemoteEntry};
use crate::context::git::newest_release;
use crate::testing::fuzzing::{Sandbox, accepted, fields};
use crate::{format, os};

/// A URL, a ref, and a URL relative to the first.
pub fn address(input: &[u8]) {
    let [url, reference, relative] = fields(input);
    let nowhere = Path::new("/nowhere");
    redact(&url);
    newest_release(reference.lines());
    let reference = Some(&*reference).filter(|it| !it.is_empty());
    let Some(remote) = accepted(Remote::once(&url, reference, None, nowhere)) else {
        return;
    };
    assert!(!remote.alias.is_empty() && !remote.alias.starts_with('-'));
    remote.url_as_given();
    let Some(address) = accepted(remote.address()) else {
        return;
    };
    address.canonical();
    // What is saved in a config is read again later.
    if is_url(address.url()) {
        assert_eq!(Address::parse(address.url(), nowhere).unwrap(), address);
    }
    if let Ok(parsed) = url::Url::parse(address.url())
        && address.is_web()
        && parsed.password().is_some()
        && let Ok(public) = url::Url::parse(&address.public())
    {
        assert_eq!(public.password(), None);
    }
    accepted(address.join(&relative));
}

/// A `config.toml`, which is also read as a lock. Adding or removing a remote changes no other.
pub fn config(input: &[u8]) {
    let [text] = fields(input);
    let sandbox = Sandbox::new();
    let load = |text: &str| Config::load(&sandbox.put("config.toml", text), false);
    accepted(Lock::read(&sandbox.put("remotes.lock", &text)));
    let Some(old) = accepted(load(&text)).flatten() else {
        return;
    };
    let entry = RemoteEntry {
        url: "gh:a/b".to_owned(),
        ..RemoteEntry::default()
    };
    if !old.remotes.contains_key("added")
        && let Some(changed) = accepted(with_remote(&text, "added", &entry))
    {
        let mut expected = old.remotes.clone();
        expected.insert("added".to_owned(), entry);
        assert_eq!(load(&changed).unwrap().unwrap().remotes, expected);
    }
    for alias in old.remotes.keys() {
        if let Some(changed) = accepted(without_remote(&text, alias)) {
            let mut expected = old.remotes.clone();
            expected.shift_remove(alias);
            let new = load(&changed).unwrap().unwrap();
            assert_eq!((&new.remotes, &new.defaults), (&expected, &old.defaults));
        }
    }
}

/// A zip or a gzipped tar, or else the lines of [`tar_from_lines`]. No link may lead outside.
pub fn archive(input: &[u8]) {
    let sandbox = Sandbox::new();
    let file = match input {
        [b'P', b'K', ..] | [0x1f, 0x8b, ..] => sandbox.put("archive", input),
        _ => sandbox.put("archive", tar_from_lines(input)),
    };
    let root = sandbox.root.join("tree");
    let mut unpacker = Unpacker::new(root, format::files(), Rules::Current).unwrap();
    let unpacked = archive::unpack(&file, &mut unpacker).and_then(|()| unpacker.finish(true));
    assert_eq!(fs::read_dir(&sandbox.root).unwrap().count(), 2);
    let Some(unpacked) = accepted(unpacked) else {
        return;
    };
    let walk = ignore::WalkBuilder::new(&unpacked.root)
        .standard_filters(false)
        .build();
    for real in walk.filter_map(|entry| os::real_path(entry.ok()?.path()).ok()) {
        assert!(real.starts_with(&unpacked.root), "{real:?}");
    }
}

/// A fuzzer cannot guess the checksums of a tar. So each line is an entry: the letter of its type,
/// its name, and its content or its link's target, with a space between them and `|` for a newline.
fn tar_from_lines(input: &[u8]) -> Vec<u8> {
    let mut builder = Builder::new(Vec::new());
    for line in input.split(|byte| *byte == b'\n') {
        let line = Vec::from_iter(line.iter().map(|&it| if it == b'|' { b'\n' } else { it }));
        let mut parts = line.splitn(3, |byte| *byte == b' ');
        let [kind, name, rest] = std::array::from_fn(|_| parts.next().unwrap_or_default());
        let kind = EntryType::new(kind.first().copied().unwrap_or_default());
        let (target, content) = match kind {
            EntryType::Link | EntryType::Symlink => (rest, &[][..]),
            _ => (&[][..], rest),
        };
        // The crate's own setters refuse the names that matter most here.
        let fill = |field: &mut [u8; 100], bytes: &[u8]| {
            let length = bytes.len().min(field.len());
            field[..length].copy_from_slice(&bytes[..length]);
        };
        let mut header = Header::new_gnu();
        fill(&mut header.as_old_mut().name, name);
        fill(&mut header.as_old_mut().linkname, target);
        header.set_entry_type(kind);
        header.set_size(content.len() as u64);
        header.set_cksum();
        builder.append(&header, content).unwrap();
    }
    builder.into_inner().unwrap()
}
