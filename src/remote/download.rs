//! Brings one revision of a remote into the cache, and checks it against its pin.

use std::cmp::Ordering;
use std::path::Path;

use super::address::Address;
use super::cache::{Tree, UrlCache};
use super::lock::Pin;
use super::session::Session;
use super::unpack::{self, Rules, Unpacked, Unpacker};
use super::{Remote, archive, git, location, shared};
use crate::context::Context;
use crate::context::config::RemoteEntry;
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub enum Goal<'a> {
    /// What the entry names now. The last pin spares a download if nothing moved.
    Latest(Option<&'a Pin>),
    Exactly(&'a Pin),
}

pub fn download(
    cx: &Context,
    remote: &Remote,
    address: &Address,
    cache: &UrlCache,
    goal: Goal,
) -> Result<(Pin, Tree)> {
    let alias = &remote.alias;
    let fetch = || attempt(cx, remote, address, cache, goal);
    let fetched = shared::fetch_once((remote, address, cache), goal, fetch);
    let checked = fetched.and_then(|(pin, tree)| match goal {
        Goal::Latest(Some(last)) if !remote.once => {
            check_release(alias, last, &pin).map(|()| (pin, tree))
        }
        _ => Ok((pin, tree)),
    });
    checked.map_err(|error| {
        let error = error.context(format!("cannot fetch `{alias}` from {}", address.public()));
        match goal {
            Goal::Exactly(pin) if !remote.once => error.hint(format!(
                "`{alias}` is pinned to {}; `pat fetch {alias}` moves it to what the server has now",
                pin.version()
            )),
            _ if !address.is_archive() && location::looks_like_a_page(address.url()) => error.hint(
                "if this is a web page, give the repository's URL with --ref and --path instead",
            ),
            _ => error,
        }
    })
}

/// A release is expected to stay as it is, so a lock follows no tag that was moved or deleted.
fn check_release(alias: &str, last: &Pin, new: &Pin) -> Result<()> {
    let reference = new.reference.as_deref().unwrap_or_default();
    let accept = |error: Error| {
        let quoted = shlex::try_quote(reference).unwrap_or_default();
        error.hint(format!("`{alias}` stays as it is pinned; `pat fetch {alias} --ref {quoted}` takes what the server has"))
    };
    new.refuse_moved_tag(last).map_err(accept)?;
    if new.compare(last).is_some_and(Ordering::is_lt) {
        let (last, new) = (last.version(), new.version());
        return Err(accept(Error::failed(format!(
            "the release {last} was withdrawn: `{reference}` leads to {new}, which is older"
        ))));
    }
    Ok(())
}

fn attempt(
    cx: &Context,
    remote: &Remote,
    address: &Address,
    cache: &UrlCache,
    goal: Goal,
) -> Result<(Pin, Tree)> {
    let mut entry = remote.entry.clone();
    let (last, mut cached) = match goal {
        Goal::Latest(last) => (last, last.and_then(|pin| cache.verified_tree(pin))),
        Goal::Exactly(pin) => {
            let (alias, revision) = (&remote.alias, pin.version());
            let url = address.public();
            cx.console
                .note(&format!("fetching {alias} at {revision} from {url}"));
            entry.reference.clone_from(&pin.commit);
            entry.path.clone_from(&pin.path);
            (Some(pin), None)
        }
    };
    let named = entry.sha256.as_ref().or(entry.reference.as_ref());
    if let (Some(pin), Some(tree), Some(named)) = (last, &cached, named)
        && named.eq_ignore_ascii_case(pin.revision())
    {
        return Ok((pin.clone(), tree.clone()));
    }
    // The first release ignored `.gitattributes`, so its trees are fetched once more.
    cached.take_if(|tree| tree.is_from_first_release);

    let session = Session::new(cx, &remote.alias)?;
    if remote.ref_may_continue && matches!(goal, Goal::Latest(_)) {
        extend_ref(&mut entry, &git::list_refs(&session, address)?);
    }
    let folder = entry.path.as_deref().map(Path::new).map(unpack::inside);
    let folder = folder.transpose()?;
    let folder = folder.as_deref();
    let (mut tag, mut newer_release) = (None, None);
    let (revision, description, mut unpacked) = if address.is_archive() {
        let (file, checksum) = archive::get(&session, address, entry.sha256.as_deref())?;
        let is_pinned = matches!(goal, Goal::Exactly(_));
        let pin = last.filter(|pin| is_pinned || pin.revision() == checksum);
        let unpacked = unpack(&session, folder, pin, &|to| archive::unpack(&file, to))?;
        (checksum, None, unpacked)
    } else {
        let request = git::Request {
            reference: entry.reference.as_deref(),
            folder,
            pinned: last.map(Pin::revision),
            cached: cached.as_ref().map(|tree| git::Cached {
                description: tree.description.as_deref(),
            }),
        };
        let (commit, release) = git::fetch(&session, address, &request)?;
        if let Some(release) = release {
            (tag, newer_release) = (Some(release.tag), release.newer);
        }
        let Some(commit) = commit else {
            let unchanged = last.cloned().zip(cached);
            let (pin, mut tree) =
                unchanged.ok_or_else(|| Error::failed("the server sent no commit"))?;
            tree.newer_release = newer_release;
            return Ok((Pin { tag, ..pin }, tree));
        };
        let id = commit.id.to_string();
        let pin = last.filter(|pin| pin.revision() == id);
        let write = |to: &mut Unpacker| git::checkout(&session, address, &commit, folder, to);
        let unpacked = unpack(&session, folder, pin, &write)?;
        (id, commit.description, unpacked)
    };

    let digest = unpacked.digest.clone();
    let pin = match goal {
        // An archive may have been compressed again. It is the content that is pinned.
        Goal::Exactly(pin) if pin.digest == digest => pin.clone(),
        Goal::Exactly(pin) => {
            return Err(Error::failed(format!(
                "its content has the digest {digest}, but the lock file says {}",
                pin.digest
            )));
        }
        Goal::Latest(_) => Pin {
            tag,
            ..Pin::new(&entry, revision, address.is_archive(), digest)
        },
    };
    for warning in unpacked.warnings.drain(..) {
        cx.console.warn(&warning.context(&remote.alias));
    }
    let mut tree = cache.install(&pin, unpacked, description, &session.scratch)?;
    tree.newer_release = newer_release;
    Ok((pin, tree))
}

/// Unpacks by today's rules, unless only those of the first release give the digest of `pin`.
fn unpack(
    session: &Session,
    folder: Option<&Path>,
    pin: Option<&Pin>,
    write: &dyn Fn(&mut Unpacker) -> Result<()>,
) -> Result<Unpacked> {
    let by = |rules| {
        let mut unpacker = Unpacker::new(session.fresh_path(), session.cx.format_files, rules)?;
        write(&mut unpacker)?;
        if let Some(folder) = folder {
            unpacker.copy_link_targets(folder)?;
            unpacker.narrow(folder)?;
        }
        unpacker.finish(folder.is_some())
    };
    let is_pinned = |outcome: &Result<Unpacked>| {
        pin.is_none_or(|pin| outcome.as_ref().is_ok_and(|it| it.digest == pin.digest))
    };
    let current = by(Rules::Current);
    if is_pinned(&current) {
        return current;
    }
    let old = by(Rules::FirstRelease);
    if is_pinned(&old) { old } else { current }
}

/// Moves the first parts of the entry's path to its ref, if that makes a branch or a tag.
fn extend_ref(entry: &mut RemoteEntry, refs: &git::Refs) {
    let whole = location::joined(entry.reference.as_deref(), entry.path.as_deref());
    let names = refs.branches().chain(refs.tags());
    let matches = names.filter(|name| Path::new(&whole).starts_with(name));
    if let Some(name) = matches.max_by_key(|name| name.len()) {
        entry.path = whole.get(name.len() + 1..).map(str::to_owned);
        entry.reference = Some(name.to_owned());
    }
}
