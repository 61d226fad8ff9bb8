//! The dialects and the ignore rules, by example and against the tools that they come from.

use std::path::Path;
use std::process::{Command, Stdio};

use proptest::prelude::*;
use serde_json::json;

use super::{Dialect, Glob, GlobList, escape};
use crate::testing::seeded::seeded;

#[track_caller]
fn check(matches: impl Fn(&Path) -> bool, matched: &str, others: &str) {
    for path in matched.split(' ') {
        assert!(matches(path.as_ref()), "misses {path}");
    }
    for path in others.split(' ') {
        assert!(!matches(path.as_ref()), "matches {path}");
    }
}

#[test]
fn fnmatch_crosses_slashes_and_has_no_braces() {
    for (glob, matched, others) in [
        ("*.vue", "a/b.vue .vue", "a.vue.bak"),
        ("?[!a-c][]x]", "éd]", "éb] ééd]"),
        ("{{a}}/[", "{{a}}/[", "a/["),
        ("[^a][z-a!]", "^! a!", "b! az"),
        ("a/*", "a/b/c", "a b/a/c"),
    ] {
        let list = GlobList::fnmatch(&[glob]).unwrap();
        check(|path| list.matches(path), matched, others);
    }
}

#[test]
fn pathspec_judges_each_path_alone() {
    for (lines, matched, others) in [
        ("a *.py[co]", "a x/a a/b x/y.pyc", "ab y.py"),
        ("/a b/c d/**/e", "a/x b/c d/e d/x/y/e/f", "x/a x/b/c d"),
        ("a/ b/* c/**", "a/x y/a/x/z b/x c/x/y", "a b b/x/y c"),
        ("docs !docs/keep #c", "docs docs/a", "docs/keep #c"),
    ] {
        let list = GlobList::pathspec(&[lines.replace(' ', "\r\n")]).unwrap();
        check(|path| list.matches(path), matched, others);
    }
}

#[test]
fn a_shell_glob_has_to_spell_a_leading_dot() {
    for (glob, matched, others) in [
        ("**/*.js", "a.js b/a.js", ".a.js .b/a.js"),
        ("{.a,*}/x", ".a/x b/x", ".b/x"),
        ("{a,b/{c,d}}", "a b/c b/d", "b"),
        (
            "**/.h/(g)/!(a|b).js",
            ".h/(g)/ab.js",
            ".h/g/c.js .h/(g)/a.js",
        ),
    ] {
        let glob = Glob::new(glob, Dialect::Shell { dot: false }).unwrap();
        check(|path| glob.matches(path), matched, others);
    }
}

#[test]
fn braces_that_multiply_are_refused() {
    let error = Glob::new(&"{a,b}".repeat(60), Dialect::Shell { dot: false }).err();
    assert!(error.unwrap().message.contains("limit"));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn an_escaped_name_matches_itself(name in r"[a*?\[\]{},!é-]{1,8}") {
        for dialect in [Dialect::Pat, Dialect::Shell { dot: true }] {
            prop_assert!(Glob::new(&escape(&name), dialect).unwrap().matches(&name));
        }
    }
}

/// Every text of one or two of the `pieces`.
fn combined(pieces: &str, separator: &str) -> Vec<String> {
    let pairs = pieces.split(' ').flat_map(|first| {
        let seconds = pieces.split(' ');
        seconds.map(move |second| format!("{first}{separator}{second}"))
    });
    pieces.split(' ').map(str::to_owned).chain(pairs).collect()
}

#[test]
#[ignore = "needs Python and the packages in tests/peers"]
fn python_matches_the_same_paths() {
    const SCRIPT: &str = "
import fnmatch, json, pathspec, sys
globs, paths = json.load(sys.stdin)
specs = [pathspec.PathSpec.from_lines('gitignore', [glob]) for glob in globs]
json.dump([[[p for p in paths if fnmatch.fnmatchcase(p, glob)], [p for p in paths if spec.match_file(p)]]
           for glob, spec in zip(globs, specs)], sys.stdout)";
    let mut globs = combined(
        r"a * ** ? é [ab] [^a] [é-ü] [ {a,b} .* a/ */ **/ /a /* /** \* a*",
        "",
    );
    globs.extend(combined("a * ** ?/b **/a", "/"));
    let mut paths = combined("a b é .a ab [ {a,b} ^ *", "/");
    paths.extend(["a/b/a", "b/a/b", "a/a/b/a"].map(String::from));
    let mut python = Command::new("python3");
    python.args(["-c", SCRIPT]);
    let mut python = python
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    serde_json::to_writer(python.stdin.take().unwrap(), &json!([globs, paths])).unwrap();
    let output = python.wait_with_output().unwrap().stdout;
    let expected: Vec<[Vec<String>; 2]> = serde_json::from_slice(&output).unwrap();
    assert_eq!(expected.len(), globs.len());
    for (glob, expected) in globs.iter().zip(expected) {
        let lists = [
            GlobList::fnmatch(&[glob]),
            GlobList::pathspec(std::slice::from_ref(glob)),
        ];
        let found = lists.map(Result::unwrap).map(|list| {
            Vec::from_iter(
                paths
                    .iter()
                    .filter(|path| list.matches(path.as_ref()))
                    .cloned(),
            )
        });
        assert_eq!(found, expected, "{glob}");
    }
}

#[cfg(unix)]
#[test]
fn git_ignores_the_same_paths() {
    let scratch = tempfile::tempdir().unwrap();
    let top = scratch.path();
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.args(["-c", "core.excludesFile=", "-c", "core.ignoreCase=false"]);
        String::from_utf8(
            git.args(arguments)
                .current_dir(top)
                .output()
                .unwrap()
                .stdout,
        )
        .unwrap()
    };
    git(&["init"]);
    let paths = combined("a b.js {a,b.js} {{a}}", "/");
    let inner = b"!b.js\n";
    std::fs::create_dir(top.join("a")).unwrap();
    std::fs::write(top.join("a/.gitignore"), inner).unwrap();
    for text in [
        "*.js",
        "a/",
        "/a\r\n!a",
        "{a,b.js}",
        "\u{feff}{{a}}",
        "a/*",
        "**/b.js\n[",
        "\\{*",
    ] {
        std::fs::write(top.join(".gitignore"), text).unwrap();
        let mut rules = super::IgnoreRules::default();
        rules.add_git_file(top, Some(text.into()));
        rules.add_git_file(&top.join("a"), Some(inner.into()));
        let found = paths.iter().filter(|path| {
            let path = top.join(path);
            (path.ancestors()).any(|it| rules.ignores(it, it != path || it.is_dir()))
        });
        let arguments = ["check-ignore"]
            .into_iter()
            .chain(paths.iter().map(String::as_str));
        let expected = git(&Vec::from_iter(arguments));
        assert_eq!(
            Vec::from_iter(found),
            Vec::from_iter(expected.lines()),
            "{text}"
        );
    }
}
