//! An outline accounts for all of its text, however that is written.

use std::path::Path;

use crate::update::merge::outline::{Entry, Outline};

/// The entry's text, put together from its parts, with each inner entry in angle brackets.
fn shown(text: &str, entry: &Entry) -> String {
    let (mut shown, mut containers) = (String::new(), entry.containers.iter());
    for piece in entry.pieces() {
        shown += &text[piece];
        let Some(container) = containers.next() else {
            break;
        };
        for it in &container.entries {
            let comma = &text[it.range.end..it.trail.start.max(it.range.end)];
            let (space, trail) = (&text[it.space.clone()], &text[it.trail.clone()]);
            shown += &format!("{space}«{}»{comma}{trail}", self::shown(text, it));
        }
        shown += &text[container.closing.clone()];
    }
    shown
}

#[track_caller]
fn reads(name: &str, expected: &str) {
    let text = expected.replace(['«', '»'], "");
    let outline = Outline::read(Path::new(name), &text).unwrap();
    assert_eq!(shown(&text, &outline.root), expected);
}

#[test]
fn yaml() {
    reads(
        "a.yml",
        "«---»\n««a:»\n«b: &x # c\n  «- «k: |\n      é»\n    «l: 1»»\n  «-»\n  «# d»»»\n",
    );
    reads(
        "a.yml",
        "««- «- 1»\n  «- 2»»»\n«---»\n««? a\n: {«b»,  «c: [«d: 1»]»}»»\n",
    );
}

#[test]
fn toml() {
    reads(
        "a.toml",
        "«a.b = [ # c\n  «1», # d\n  «# e»\n]»\n«[[t]]\n«k = {«x.y = 1»}»»\n«# f»\n«[ t . u ] # g»\n",
    );
}

#[test]
fn json_and_ini() {
    reads(
        "a.json",
        "«/* a\n b */»\n«{«\"é\": []», «\"b\": [«1»,]»}»\n",
    );
    reads(
        "tox.ini",
        "«[t]\n«deps =\n  «a»\n  «# b»\n  «c»»\n«k = 1\n  2»»\n",
    );
}

#[test]
fn code() {
    reads(
        "a.py",
        "«@d\ndef f(«a», «b=1»):\n    «g() # c»\n    «# d»»\n«# e»\n",
    );
}
