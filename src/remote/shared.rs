//! Lets the runs of `pat update -r`, each a process of its own, fetch a remote once between them.
//!
//! They share a temporary folder with a file for each fetch. The first to lock it asks the server
//! and writes down the answer, which the others then take.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Remote;
use super::address::Address;
use super::cache::{Tree, UrlCache};
use super::download::Goal;
use super::listing::sha256;
use super::lock::Pin;
use super::release::NewerRelease;
use crate::error::{Error, Kind, Result};
use crate::os::environment;

/// The variable that names the folder.
pub const SHARED_FETCHES: &str = "PAT_SHARED_FETCHES";
/// One failure may lie in a project's own git config. After this many, the server is left alone.
const ATTEMPTS: usize = 3;

#[derive(Default, Deserialize, Serialize)]
struct Answer {
    pin: Option<Pin>,
    newer_release: Option<NewerRelease>,
    /// The message and the hints of each.
    failures: Vec<(String, Vec<String>)>,
}

/// The result of `fetch`, or that of another run which had the same goal.
pub fn fetch_once(
    (remote, address, cache): (&Remote, &Address, &UrlCache),
    goal: Goal,
    fetch: impl FnOnce() -> Result<(Pin, Tree)>,
) -> Result<(Pin, Tree)> {
    let open = |folder| {
        let wanted = match goal {
            Goal::Latest(_) => format!("{:?}", (&remote.entry, remote.ref_may_continue)),
            Goal::Exactly(pin) => pin.folder_name(),
        };
        let name = sha256(format!("{}\0{wanted}", address.canonical()));
        let mut options = File::options();
        options.read(true).write(true).create(true).truncate(false);
        let file = options.open(Path::new(&folder).join(name)).ok()?;
        file.lock().ok().map(|()| file)
    };
    let Some(mut file) = environment::non_empty(SHARED_FETCHES).and_then(open) else {
        return fetch();
    };
    let mut text = String::new();
    file.read_to_string(&mut text).ok();
    let mut answer: Answer = serde_json::from_str(&text).unwrap_or_default();
    let known = match goal {
        Goal::Exactly(pin) => Some(pin),
        // A lock of the first release has another digest for the same commit.
        Goal::Latest(last) => answer.pin.as_ref().filter(|pin| {
            last.is_none_or(|last| last.revision() != pin.revision() || last.digest == pin.digest)
        }),
    };
    if let Some(pin) = known.filter(|pin| pin.is_well_formed()) {
        // Checking the tree holds up no other run.
        if answer.pin.is_some() {
            file.unlock().ok();
        }
        if let Some(mut tree) = cache.verified_tree(pin) {
            tree.newer_release = answer.newer_release.clone();
            return Ok((pin.clone(), tree));
        }
    }
    if answer.pin.is_some() {
        return fetch();
    } else if let Some((message, hints)) = answer.failures.get(ATTEMPTS - 1) {
        return Err(hints.iter().fold(Error::failed(message), Error::hint));
    }
    let outcome = fetch();
    match &outcome {
        Ok((pin, tree)) => {
            (answer.pin, answer.newer_release) = (Some(pin.clone()), tree.newer_release.clone());
        }
        Err(error) if error.kind == Kind::Failed => {
            (answer.failures).push((error.message.clone(), error.hints.clone()));
        }
        Err(_) => {}
    }
    // If it cannot be written, the next run asks the server itself.
    let bytes = serde_json::to_vec(&answer).unwrap_or_default();
    file.rewind().and_then(|()| file.write_all(&bytes)).ok();
    outcome
}
