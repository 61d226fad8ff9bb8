//! The merge beside `git merge-file`, over random edits on both sides.

use std::process::Command;

use proptest::prelude::*;

use super::documents::{FILES, Node, base, edits};
use super::merged;
use crate::testing::seeded::seeded;
use crate::update::merge::chunks::Style;
use crate::update::merge::lines::as_git;

/// git's text, and whether it is clean.
fn git(sides: [&str; 3], style: Style) -> (String, bool) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in ["base", "yours", "pattern"].into_iter().zip(sides) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let style = match style {
        Style::Merge => "--no-diff3",
        Style::Diff3 => "--diff3",
        Style::Zdiff3 => "--zdiff3",
    };
    let output = Command::new("git")
        .args(["merge-file", style, "-p", "yours", "base", "pattern"])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(output.stderr.is_empty(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    (text, output.status.success())
}

/// Each node as its container's name, its own, and its value.
fn facts(root: &Node) -> Vec<(&str, &str, usize)> {
    let parents = root.all().into_iter();
    let pairs = parents.flat_map(|parent| parent.children.iter().map(move |it| (parent, it)));
    pairs
        .map(|(parent, it)| (&*parent.name, &*it.name, it.value))
        .collect()
}

/// The names in one container of `root` that all of `others` have there too.
fn order<'a>(root: &'a Node, container: &str, others: &[&Node]) -> Vec<&'a str> {
    let is_in = |other: &&Node, name| {
        facts(other)
            .iter()
            .any(|it| (it.0, it.1) == (container, name))
    };
    let names = facts(root)
        .into_iter()
        .filter(|it| it.0 == container)
        .map(|it| it.1);
    names
        .filter(|name| others.iter().all(|it| is_in(it, *name)))
        .collect()
}

#[track_caller]
fn require_changes(base: &Node, side: &Node, other: &Node, result: &Node, text: &str) {
    let (old, own, found) = (facts(base), facts(side), facts(result));
    for fact in own.iter().chain(&old).chain(&found) {
        let is_wanted = match (old.contains(fact), own.contains(fact)) {
            (true, false) => false,
            (false, true) => true,
            _ => facts(other).contains(fact),
        };
        assert_eq!(found.contains(fact), is_wanted, "{fact:?} in\n{text}");
    }
    for container in side.all().iter().map(|it| &it.name) {
        let shared = order(side, container, &[other]);
        // Where the other side moved something, or added the same, its order may win.
        let is_own = order(other, container, &[base]) == order(base, container, &[other])
            && shared
                .iter()
                .all(|it| order(base, container, &[]).contains(it));
        let (wanted, got) = (
            order(side, container, &[result]),
            order(result, container, &[side]),
        );
        assert!(!is_own || wanted == got, "{wanted:?} in\n{text}");
    }
}

/// Lines from a small stock, so that many repeat and a difference has several readings.
fn repetitive(lines: &[usize], edits: &[(usize, usize, usize)]) -> String {
    const STOCK: [&str; 8] = [
        "\n", "}\n", "a {\n", "  b\n", "  c\n", "d\n", "e {\n", "f\n",
    ];
    let mut lines = lines.to_vec();
    for &(at, removed, added) in edits {
        let at = at % (lines.len() + 1);
        lines.splice(
            at..lines.len().min(at + removed),
            (0..added % 4).map(|it| it * at + added),
        );
    }
    lines.iter().map(|it| STOCK[it % STOCK.len()]).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    #[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
    fn conflicts_lie_where_git_puts_them(
        base in prop::collection::vec(0..8_usize, 0..60),
        edits in [(); 2].map(|()| prop::collection::vec((0..60_usize, 0..3_usize, 0..32_usize), 1..6)),
        style in prop::sample::select(&[Style::Merge, Style::Diff3, Style::Zdiff3][..]),
    ) {
        let sides = [&[][..], &edits[0], &edits[1]].map(|edits| repetitive(&base, edits));
        let sides = sides.each_ref().map(String::as_str);
        prop_assert_eq!(as_git(sides).marked(style), git(sides, style).0);
    }

    #[test]
    #[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
    fn a_clean_and_sound_result_of_git_stands(
        file in prop::sample::select(&FILES[..]), yours in edits(), new in edits(),
    ) {
        let texts = [base(), base().edited(&yours, 1), base().edited(&new, 2)].map(|it| it.write(file));
        let sides = texts.each_ref().map(String::as_str);
        let (text, is_clean) = git(sides, Style::Merge);
        if is_clean && Node::read(file, &text).is_some() {
            prop_assert_eq!(merged(file, sides, None), text);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn beyond_git_each_change_keeps_its_container_and_order(
        file in prop::sample::select(&FILES[..]), yours in edits(), new in edits(),
    ) {
        let texts = [base(), base().edited(&yours, 1), base().edited(&new, 2)].map(|it| it.write(file));
        let sides = texts.each_ref().map(String::as_str);
        let text = merged(file, sides, None);
        if !text.contains("<<<<<<<") && as_git(sides).clean().as_ref() != Some(&text) {
            let [base, yours, new] = sides.map(|it| Node::read(file, it).unwrap());
            let result = Node::read(file, &text).unwrap_or_else(|| panic!("broken:\n{text}"));
            require_changes(&base, &yours, &new, &result, &text);
            require_changes(&base, &new, &yours, &result, &text);
        }
    }
}
