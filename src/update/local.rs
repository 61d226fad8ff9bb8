//! The versions of a folder of patterns, which has no commit of its own.
//!
//! A version is named by a digest of the folder. pat keeps a copy of each one that a record names
//! in the user's state folder. A teammate has no such copy, and gets it from git's history.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::{history, record};
use crate::context::{Context, PATTERNS_FOLDER};
use crate::error::{IoContext, Result};
use crate::os;
use crate::plan;
use crate::text::hex;

/// That of all the files, and that of those which git does not ignore, if it differs.
pub type Digests = (String, Option<String>);

pub fn digests(folder: &Path) -> Result<Digests> {
    let mut files = files(folder, folder.ends_with(PATTERNS_FOLDER))?;
    let (digest, count) = (digest_of(folder, &files)?, files.len());
    if plan::work_tree(folder).is_some() {
        let mut walk = ignore::WalkBuilder::new(folder);
        walk.hidden(false).ignore(false).follow_links(true);
        walk.filter_entry(|it| {
            ![".git", "node_modules", record::FOLDER]
                .iter()
                .any(|name| it.file_name() == *name)
        });
        let in_git = HashSet::<PathBuf>::from_iter(walk.build().flatten().map(|it| it.into_path()));
        files.retain(|file| in_git.contains(&folder.join(file)));
    }
    let in_git = (files.len() < count).then(|| digest_of(folder, &files));
    Ok((digest, in_git.transpose()?))
}

/// Keeps a copy of `folder`, whose digest is `digest`.
pub fn save(cx: &Context, folder: &Path, digest: &str) -> Result<()> {
    let copy = copy_of(cx, digest);
    if copy.is_dir() {
        return Ok(());
    }
    let scratch = scratch(cx)?;
    for file in files(folder, folder.ends_with(PATTERNS_FOLDER))? {
        let from = folder.join(&file);
        copy_file(&from, &scratch.path().join(file)).cannot("keep a copy of", &from)?;
    }
    install(&scratch, &copy)
}

/// A folder with the version `digest` of `folder`, if one can be had.
pub fn find(
    cx: &Context,
    folder: &Path,
    digest: &str,
    in_git: Option<&str>,
) -> Result<Option<PathBuf>> {
    let is_version = |copy: &Path| {
        let files = files(copy, folder.ends_with(PATTERNS_FOLDER));
        files
            .and_then(|files| digest_of(copy, &files))
            .is_ok_and(|found| found == digest || Some(&*found) == in_git)
    };
    let copy = copy_of(cx, digest);
    if is_version(&copy) {
        return Ok(Some(copy));
    }
    for commit in history::commits(folder, &["."]) {
        let (scratch, archive) = (scratch(cx)?, history::git(folder, &["archive", &commit]));
        let unpack = |bytes: Vec<u8>| tar::Archive::new(bytes.as_slice()).unpack(scratch.path());
        if archive.is_some_and(|bytes| unpack(bytes).is_ok()) && is_version(scratch.path()) {
            // A copy that is there is damaged.
            fs::remove_dir_all(&copy).ok();
            install(&scratch, &copy)?;
            return Ok(Some(copy));
        }
    }
    Ok(None)
}

pub fn copy_of(cx: &Context, digest: &str) -> PathBuf {
    store(cx).join(digest.trim_start_matches("sha256:"))
}

pub fn store(cx: &Context) -> PathBuf {
    cx.folders.state.join("versions")
}

fn scratch(cx: &Context) -> Result<TempDir> {
    let store = store(cx);
    let made = fs::create_dir_all(&store).and_then(|()| TempDir::new_in(&store));
    made.cannot("write to", &store)
}

/// Another pat may have made the same copy in the meantime.
fn install(scratch: &TempDir, copy: &Path) -> Result<()> {
    let rename = || match fs::rename(scratch.path(), copy) {
        Err(_) if copy.is_dir() => Ok(()),
        renamed => renamed,
    };
    os::retry_change(rename).cannot("create", copy)
}

/// The files and links that can affect a run, by their sorted path from `folder`.
fn files(folder: &Path, has_settings: bool) -> Result<Vec<PathBuf>> {
    let is_left_out = |path: &Path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_setting = has_settings
            && path.parent() == Some(Path::new(""))
            && matches!(&*name, record::FOLDER | "config.toml" | "remotes.lock");
        is_setting
            || path.ends_with(Path::new(PATTERNS_FOLDER).join(record::FOLDER))
            || matches!(
                &*name,
                ".git" | "node_modules" | ".DS_Store" | "__pycache__"
            )
            || name.ends_with('~')
    };
    let (mut files, mut pending) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(inner) = pending.pop() {
        let current = folder.join(&inner);
        for entry in fs::read_dir(&current).cannot("read", &current)? {
            let entry = entry.cannot("read", &current)?;
            let (path, kind) = (inner.join(entry.file_name()), entry.file_type());
            match kind.cannot("read", &current)? {
                _ if is_left_out(&path) => {}
                kind if kind.is_dir() || leads_to_outer_folder(&entry.path(), folder) => {
                    pending.push(path);
                }
                kind if kind.is_file() || kind.is_symlink() => files.push(path),
                _ => {}
            }
        }
    }
    files.sort_unstable();
    Ok(files)
}

/// A pattern may be linked into the folder from elsewhere, and then its files count too.
fn leads_to_outer_folder(link: &Path, folder: &Path) -> bool {
    link.is_symlink() && os::leads_onward(link) && !os::is_inside(link, folder)
}

fn digest_of(folder: &Path, files: &[PathBuf]) -> Result<String> {
    let mut digest = Sha256::new();
    for file in files {
        let path = folder.join(file);
        let metadata = path.symlink_metadata().cannot("read", &path)?;
        let (kind, content) = if metadata.is_symlink() {
            let target = fs::read_link(&path).cannot("read", &path)?;
            ("link", target.into_os_string().into_encoded_bytes())
        } else if plan::is_executable(&metadata) {
            ("program", fs::read(&path).cannot("read", &path)?)
        } else {
            ("file", fs::read(&path).cannot("read", &path)?)
        };
        // git may have converted line endings for a teammate.
        let content = match String::from_utf8(content) {
            Ok(text) => text.replace("\r\n", "\n").into_bytes(),
            Err(binary) => binary.into_bytes(),
        };
        digest.update(format!(
            "{kind} {} {}\0",
            content.len(),
            record::key(&path, folder)
        ));
        digest.update(content);
    }
    Ok(format!("sha256:{}", hex(&digest.finalize())))
}

fn copy_file(from: &Path, to: &Path) -> io::Result<()> {
    to.parent().map(fs::create_dir_all).transpose()?;
    #[cfg(unix)]
    if from.is_symlink() {
        return std::os::unix::fs::symlink(fs::read_link(from)?, to);
    }
    fs::copy(from, to).map(drop)
}
