//! Names a commit as `git describe --tags --always` does.

use std::collections::{BinaryHeap, HashMap, HashSet};

use gix::ObjectId;
use gix::prelude::ObjectIdExt;

use super::refs::Refs;
use super::server::Server;
use crate::remote::failure::Attempt;

/// git's default for `--candidates`.
const CANDIDATES: usize = 10;

pub fn describe(server: &mut dyn Server, refs: &Refs, commit: ObjectId) -> Attempt<String> {
    // The usual cases need no history.
    if let [tag] = refs.tags_at(commit).collect::<Vec<_>>()[..] {
        return Ok(tag.to_owned());
    } else if refs.tags().next().is_none() {
        return Ok(commit.to_hex_with_len(7).to_string());
    }
    let objects = server.fetch_history(refs)?;
    let tags = best_tags(&objects, refs);
    if let Some(tag) = tags.get(&commit) {
        return Ok((*tag).to_owned());
    }
    let short = match commit.attach(&objects).shorten() {
        Ok(prefix) => prefix.to_string(),
        Err(_) => commit.to_hex_with_len(7).to_string(),
    };
    let history = ancestors(&objects, commit);
    let tagged = history.iter().filter_map(|id| Some((*id, tags.get(id)?)));
    let distances = tagged
        .take(CANDIDATES)
        .map(|(id, tag)| (history.len() - ancestors(&objects, id).len(), tag));
    Ok(match distances.min_by_key(|(distance, _)| *distance) {
        Some((distance, tag)) => format!("{tag}-{distance}-g{short}"),
        None => short,
    })
}

/// One tag for each tagged commit: the newest annotated one, or else the first by name.
fn best_tags<'a>(objects: &gix::Repository, refs: &'a Refs) -> HashMap<ObjectId, &'a str> {
    let date = |name: &str| {
        let id = refs.tag_objects.get(&format!("refs/tags/{name}"))?;
        let tag = objects.find_tag(*id).ok()?;
        Some(tag.tagger().ok().flatten().map_or(0, |it| it.seconds()))
    };
    let mut best = HashMap::new();
    for name in refs.tags() {
        let commit = refs.targets[&format!("refs/tags/{name}")];
        let known = best.entry(commit).or_insert(name);
        if date(name) > date(known) {
            *known = name;
        }
    }
    best
}

/// `start` and all its ancestors, newest first. A shallow history ends where it ends.
pub fn ancestors(objects: &gix::Repository, start: ObjectId) -> Vec<ObjectId> {
    let (mut found, mut seen) = (Vec::new(), HashSet::from([start]));
    let mut queue = BinaryHeap::from([(0, std::cmp::Reverse(0), start)]);
    while let Some((_, _, id)) = queue.pop() {
        found.push(id);
        let Ok(commit) = objects.find_commit(id) else {
            continue;
        };
        for parent in commit.parent_ids() {
            if seen.insert(parent.detach())
                && let Ok(parent) = objects.find_commit(parent)
            {
                let seconds = parent.time().map_or(0, |time| time.seconds);
                queue.push((seconds, std::cmp::Reverse(seen.len()), parent.id));
            }
        }
    }
    found
}
