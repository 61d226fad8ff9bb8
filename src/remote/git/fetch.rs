//! Decides which commit a remote stands for, and gets its objects.

use std::path::Path;

use gix::ObjectId;

use super::describe::{ancestors, describe};
use super::refs::{Refs, Release, described_commit};
use super::server::Server;
use super::{native, program, versioned};
use crate::context::git::newest_release;
use crate::error::{Error, Result};
use crate::remote::address::Address;
use crate::remote::failure::{Attempt, Failure, retrying};
use crate::remote::session::Session;

pub struct Request<'a> {
    /// A branch, a tag, a commit or a range. Without one, the head or the newest release.
    pub reference: Option<&'a str>,
    pub folder: Option<&'a Path>,
    /// The commit that the lock names.
    pub pinned: Option<&'a str>,
    /// Set if the cache has that commit.
    pub cached: Option<Cached<'a>>,
}

#[derive(Clone, Copy)]
pub struct Cached<'a> {
    pub description: Option<&'a str>,
}

pub struct Commit {
    pub id: ObjectId,
    pub objects: gix::Repository,
    /// What `git describe --tags --always` prints, for a source that is versioned by its tags.
    pub description: Option<String>,
}

pub fn list_refs(session: &Session, address: &Address) -> Result<Refs> {
    with_server(session, address, &|server| server.refs(None))
}

/// The commit is `None` if the cached one is still right.
pub fn fetch(
    session: &Session,
    address: &Address,
    request: &Request,
) -> Result<(Option<Commit>, Option<Release>)> {
    with_server(session, address, &|server| {
        let refs = server.refs(request.reference)?;
        let release = request.reference.map(|it| refs.release(it));
        let release = release.transpose()?.flatten();
        let tag = release.as_ref().map(|it| format!("refs/tags/{}", it.tag));
        let request = Request {
            reference: tag.as_deref().or(request.reference),
            ..*request
        };
        Ok((get_if_new(session, server, &refs, &request)?, release))
    })
}

fn get_if_new(
    session: &Session,
    server: &mut dyn Server,
    refs: &Refs,
    request: &Request,
) -> Attempt<Option<Commit>> {
    let is_versioned = |commit: &Commit| {
        let formats = session.cx.format_files;
        versioned::is_versioned(&commit.objects, commit.id, request.folder, formats)
    };
    let release = match request.reference {
        None => newest_release(refs.tags()).map(|tag| format!("refs/tags/{tag}")),
        Some(_) => None,
    };
    if is_up_to_date(request, refs, release.as_deref()) {
        return Ok(None);
    }
    let mut commit = get(server, refs, request.reference)?;
    if !is_versioned(&commit) {
        return Ok(Some(commit));
    }
    if let Some(tag) = release.filter(|tag| refs.targets.get(tag) != Some(&commit.id)) {
        let release = get(server, refs, Some(&tag))?;
        // The first release of pat pinned the head. Such a lock does not move backwards.
        let is_older = request.pinned == Some(&commit.id.to_string())
            && commit_time(&release) <= commit_time(&commit);
        if is_versioned(&release) && !is_older {
            commit = release;
        }
    }
    commit.description = Some(describe(server, refs, commit.id)?);
    Ok(Some(commit))
}

/// Whether `earlier` is in the history of `later`. A commit that the server has lost has none.
pub fn is_ancestor(
    session: &Session,
    address: &Address,
    earlier: &str,
    later: &str,
) -> Result<bool> {
    let id = |commit: &str| ObjectId::from_hex(commit.as_bytes()).ok();
    let Some((earlier, later)) = id(earlier).zip(id(later)) else {
        return Ok(false);
    };
    with_server(session, address, &|server| {
        let refs = server.refs(None)?;
        Ok(ancestors(&server.fetch_history(&refs)?, later).contains(&earlier))
    })
}

/// Gets exactly this commit, as a submodule needs.
pub fn fetch_commit(session: &Session, address: &Address, id: ObjectId) -> Result<Commit> {
    with_server(session, address, &|server| {
        let refs = server.refs(None)?;
        get(server, &refs, Some(&id.to_string()))
    })
}

fn is_up_to_date(request: &Request, refs: &Refs, release: Option<&str>) -> bool {
    let Some(Cached { description }) = request.cached else {
        return false;
    };
    let reference = request.reference.or(description.and(release));
    let Ok(Some(commit)) = refs.resolve(reference) else {
        return false;
    };
    // A commit that has been tagged since has another description.
    let tags: Vec<&str> = refs.tags_at(commit).collect();
    request.pinned == Some(&commit.to_string())
        && description.is_none_or(|text| tags.is_empty() || tags.contains(&text))
}

fn commit_time(commit: &Commit) -> Option<i64> {
    let commit = commit.objects.find_commit(commit.id).ok()?;
    Some(commit.time().ok()?.seconds)
}

fn get(server: &mut dyn Server, refs: &Refs, reference: Option<&str>) -> Attempt<Commit> {
    let id = refs.resolve(reference)?;
    if let Some(id) = id {
        match server.fetch_commit(id) {
            Ok(objects) if objects.has_object(id) => return peel(objects, id),
            // Some servers give only what a ref points at, and some cannot cut history short.
            Ok(_) | Err(Failure::FallBackToGit(_)) => {}
            Err(failure) => return Err(failure),
        }
    }
    let objects = server.fetch_history(refs)?;
    let name = id.map_or_else(|| reference.unwrap_or_default().into(), |id| id.to_string());
    let prefix = gix::hash::Prefix::from_hex(described_commit(&name));
    let prefix = prefix.map_err(|_| refs.missing(&name))?;
    if prefix.hex_len() > objects.object_hash().len_in_hex() {
        return Err(refs.missing(&name).into());
    }
    match objects.objects.lookup_prefix(prefix, None)? {
        Some(Ok(id)) => peel(objects, id),
        Some(Err(())) => Err(
            Error::failed(format!("more than one object starts with `{name}`"))
                .hint("give more digits of the commit")
                .into(),
        ),
        None => Err(refs.missing(&name).into()),
    }
}

/// The commit that `id` is, or that it is a tag of.
fn peel(objects: gix::Repository, id: ObjectId) -> Attempt<Commit> {
    let commit = objects.find_object(id)?.peel_to_commit().map(|it| it.id);
    Ok(Commit {
        id: commit.map_err(|_| Error::failed(format!("{id} is not a commit")))?,
        objects,
        description: None,
    })
}

fn with_server<T>(
    session: &Session,
    address: &Address,
    work: &dyn Fn(&mut dyn Server) -> Attempt<T>,
) -> Result<T> {
    let has_git = program::is_installed();
    let (console, config) = (session.cx.console, session.git_config(address)?);
    let connect = || native::connect(session, &config, address, has_git);
    match retrying(console, || work(&mut *connect()?)) {
        Err(Failure::FallBackToGit(_)) if has_git => retrying(console, || {
            work(&mut program::Git::new(session, &config, address))
        }),
        Err(Failure::FallBackToGit(error)) => Err(error
            .hint("pat would have tried git next, but it is not installed")
            .into()),
        outcome => outcome,
    }
    .map_err(Failure::into_error)
}
