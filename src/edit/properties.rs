//! What holds for every injection and replacement.

use std::path::Path;

use proptest::prelude::{Strategy, any, prop_assert, prop_assert_eq, proptest};
use proptest::{collection::vec, sample::select};
use serde_json::json;

use super::tests::{at, inject, inject_in, replace};
use super::{Anchor, Inject, Merge, MergeRules, Target, merge_into};
use crate::syntax::{Language, Syntax};
use crate::testing::seeded::seeded;

/// Made of few pieces, so that anchors, texts and targets often overlap.
pub fn text(most: usize) -> impl Strategy<Value = String> {
    let pieces = [
        "a", "b", "é", "mod x;", "// m", "}", " ", "  ", "\t", "\n", "\n", "\r\n",
    ];
    vec(select(pieces.to_vec()), 0..most).prop_map(|pieces| pieces.concat())
}

/// Scraps of many languages, which seldom make sense together.
fn code(most: usize) -> impl Strategy<Value = String> {
    let pieces = [
        "a", "é", "import b", "@", "#[", "# ", "//", "/*", "*/", "/", "\"", "'", "`", "${", "\\",
        "(", ")", "[", "]", "{", "}", ",", ";", ": ", "|", "<<A", "A", "end", "  ", "\n", "\n",
        "\n", "\n",
    ];
    vec(select(pieces.to_vec()), 0..most).prop_map(|pieces| pieces.concat())
}

/// A file's name, what comes before an opening, that, and what closes it; an entry, and its separator.
#[rustfmt::skip]
const CONTAINERS: [(&str, [&str; 3], &str, &str); 16] = [
    ("a.ts", ["", "class A {", "}\n"], "N() {}", ""),
    ("a.ts", ["x = ", "[", "];\n"], "{ a: 'N' }", ","),
    ("a.py", ["", "class A:", "b = 1\n"], "N: int", ""),
    ("a.py", ["", "f(", ")\n"], "N=1", ","),
    ("a.rs", ["", "struct A {", "}\n"], "N: Map<A, B>", ","),
    ("a.rs", ["", "fn f() -> u8 {", "    1\n}\n"], "N()", ";"),
    ("a.go", ["package a\n", "var a = B{", "}\n"], "N: 1", ","),
    ("a.go", ["package a\n", "import (", ")\n"], "\"N\"", ""),
    ("A.java", ["", "class A {", "}\n"], "int N", ";"),
    ("a.kt", ["", "enum class A {", "}\n"], "N", ","),
    ("a.cs", ["", "class A {", "}\n"], "int N { get; }", ""),
    ("a.php", ["<?php\n", "return [", "];\n"], "'N' => 1", ","),
    ("a.rb", ["", "draw do", "end\n"], "get :N", ""),
    ("a.css", ["", "a {", "}\n"], "N: 1px", ";"),
    ("a.xml", ["", "<a>", "</a>\n"], "<N/>", ""),
    ("a.tf", ["", "locals {", "}\n"], "N = 1", ""),
];

/// Whether `after` is `before` with one run of bytes added.
fn is_one_insertion(before: &str, after: &str) -> bool {
    let head = before
        .bytes()
        .zip(after.bytes())
        .take_while(|(a, b)| a == b)
        .count();
    after.len() >= before.len() && after.as_bytes().ends_with(&before.as_bytes()[head..])
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn an_injection_only_adds_and_only_once(
        target in text(20),
        text in text(6),
        word in select(vec!["a", "é", "// m", "mod"]),
        kind in 0..5usize,
        (inline, indent, sorted) in any::<(bool, bool, bool)>(),
    ) {
        let anchor = [Anchor::Before(word), Anchor::After(word), Anchor::Start, Anchor::End, Anchor::Line(2)][kind];
        let how = Inject { inline, indent, sorted, ..at(anchor) };
        match inject(&target, &text, &how) {
            Ok(once) => {
                prop_assert!(is_one_insertion(&target, &once), "{once:?}");
                prop_assert!(text.lines().all(|line| once.contains(line.trim())), "{once:?}");
                // Inline text that joins the next name cannot be told from a longer name.
                if !(inline && text.contains(' ')) {
                    prop_assert_eq!(inject(&once, &text, &how).unwrap(), once);
                }
            }
            Err(_) => prop_assert!(kind == 4 || !target.contains(word)),
        }
    }

    #[test]
    fn what_a_target_remembers_is_what_a_new_one_finds(
        file in select(vec!["f.ts", "f.rs", "f.py", "f.rb", "f.go", "f.c", "f.yml", "f.sh", "f.pl", "f.md", "f"]),
        content in code(30),
        steps in vec((code(6), 0..7usize, any::<bool>()), 1..4),
    ) {
        let mut target = Target::new(Path::new(file), content);
        for (text, kind, sorted) in steps {
            let anchors = [
                Anchor::Before("a"), Anchor::After("a"), Anchor::Start, Anchor::End,
                Anchor::Into("["), Anchor::Into("{"), Anchor::Between("(", ")"),
            ];
            let how = Inject { sorted, ..at(anchors[kind]) };
            let mut fresh = Target::new(Path::new(file), target.to_text());
            let _ = (super::inject(&mut target, &text, &how), super::inject(&mut fresh, &text, &how));
            prop_assert_eq!(target.text(), fresh.text());
        }
    }

}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_batch_gives_what_single_runs_give(
        content in select(vec![
            "// top\n\nall = [\n];\n",
            "// top\nm();\n// why\nd();\n\nall = [\n  // title\n  m,\n  d, // why\n  /** a */\n  f,\n];\nk();\n",
            "// top\r\nimport \"m\";\r\n\r\nall = [\r\n  m\r\n];\r\n\r\nk(\r\n);\r\n",
        ]),
        kinds in vec(0..12usize, 1..4),
        names in vec("[a-h]{1,2}", 1..30),
    ) {
        let file = Path::new("f.ts");
        let mut target = Target::new(file, content.to_owned());
        for (name, &kind) in names.into_iter().zip(kinds.iter().cycle()) {
            if let Some(entry) = kind.checked_sub(10).map(|at| ["  N,", "  f(N),"][at]) {
                let line = format!("{}{}];", entry.replace('N', &name), target.ending());
                let text = target.to_text();
                let (list, _) = text.split_once("];").unwrap();
                if list.trim_end().ends_with([',', '[']) {
                    target.set_text(text.replacen("];", &line, 1));
                }
                continue;
            }
            let (anchor, sorted, text) = [
                (Anchor::After("// top"), true, "N();"),
                (Anchor::After("// top"), true, "import 'N';"),
                (Anchor::End, true, "N();"),
                (Anchor::Before("];"), true, "  N,"),
                (Anchor::Into("all = ["), true, "N"),
                (Anchor::Into("all = ["), true, "{ path: 'N', a: 1 }"),
                (Anchor::Into("all = ["), false, "N"),
                (Anchor::Before("];"), false, "  N,"),
                (Anchor::After("// top"), false, "const N = 1;"),
                (Anchor::End, false, "N();"),
            ][kind];
            let (text, how) = (text.replace('N', &name), Inject { sorted, ..at(anchor) });
            let mut fresh = Target::new(file, target.to_text());
            super::inject(&mut target, &text, &how).unwrap();
            super::inject(&mut fresh, &text, &how).unwrap();
            prop_assert_eq!(target.text(), fresh.text());
        }
    }

    #[test]
    fn merges_among_other_edits_give_what_single_runs_give(
        (file, content) in select(vec![
            ("f.yml", "t:\n  a: 1\nl:\n- b\nlog:\n  # end\n"),
            ("f.json", "{\r\n  \"t\": {\r\n    \"a\": 1\r\n  },\r\n  \"l\": [\"b\"]\r\n}\r\n"),
            ("f.toml", "l = []\n\n[t]\na = 1\n"),
        ]),
        kinds in vec((0..6usize, any::<[bool; 3]>()), 1..4),
        names in vec("[a-e][a-e]?|[a-h]{2}|[a-h]{3}|no|12|a-b|Ab", 1..40),
    ) {
        let mut target = Target::new(Path::new(file), content.to_owned());
        for (name, &(kind, [sorted, has_key, replace_lists])) in names.iter().zip(kinds.iter().cycle()) {
            let key = has_key.then(|| "n".to_owned());
            let replace_lists = replace_lists && kind % 2 == 0;
            let rules = MergeRules { sorted, key, replace_lists, ..MergeRules::default() };
            let value = match kind {
                0 => json!({ "t": { name: name } }),
                1 => json!({ "l": [name] }),
                2 => json!({ "u": { name: { "v": 1 } } }),
                3 => json!({ "o": [{ "n": name, "v": target.text().len() % 3 }] }),
                4 => json!({ "t": { format!("l{name}"): [target.text().len() % 3] } }),
                _ => {
                    target.set_text(target.to_text().replacen("# end", &format!("- {name}\n  # end"), 1));
                    continue;
                }
            };
            let mut single = Merge::open(target.text(), Path::new(file)).unwrap();
            single.add(value.clone().into(), &rules).unwrap();
            merge_into(&mut target, &value.into(), &rules).unwrap();
            prop_assert_eq!(target.text(), single.finish().unwrap());
        }
    }

    #[test]
    fn a_container_gains_one_entry_and_nothing_else_changes(
        (file, [head, opening, tail], entry, separator) in select(CONTAINERS.to_vec()),
        old in vec(("[a-z]{3}x", 0..4usize), 1..5),
        name in "[a-z]{3}y",
        (sorted, is_closed, is_crlf) in any::<(bool, bool, bool)>(),
    ) {
        let path = Path::new(file);
        let comment = Language::of(path).unwrap().line_comments.first();
        let mut content = format!("{head}{opening}\n");
        for (index, (name, extra)) in old.iter().enumerate() {
            let is_bare = separator == "," && index + 1 == old.len() && !is_closed && file != "a.go";
            let line = format!("    {}{}", entry.replace('N', name), if is_bare { "" } else { separator });
            content += &*match (extra, comment) {
                (1, Some(mark)) => format!("    {mark} above\n{line}\n"),
                (2, Some(mark)) => format!("{line} {mark} beside\n"),
                (3, _) => format!("\n{line}\n"),
                _ => format!("{line}\n"),
            };
        }
        let content = (content + tail).replace('\n', if is_crlf { "\r\n" } else { "\n" });
        let (text, how) = (entry.replace('N', &name), Inject { sorted, ..at(Anchor::Into(opening)) });
        let once = inject_in(file, &content, &text, &how).unwrap();

        let entries = |content: &str| {
            let syntax = Syntax::parse(path, content).unwrap().unwrap();
            assert!(!syntax.has_errors(), "{content}");
            let end = content.find(opening).unwrap() + opening.len();
            let container = syntax.containers_around(end - 1..end).find(|it| it.opener.end == end).unwrap();
            Vec::from_iter(container.entries.iter().map(|it| content[it.code.clone()].to_owned()))
        };
        let mut kept = entries(&once);
        kept.retain(|code| *code != text);
        prop_assert_eq!((kept.len() + 1, &kept), (entries(&once).len(), &entries(&content)));
        let others = |content: &str| {
            let lines = content.lines().filter(|line| !line.trim().is_empty() && !line.contains(&name));
            Vec::from_iter(lines.map(|line| line.replace(',', "")))
        };
        prop_assert_eq!(others(&once), others(&content));
        prop_assert_eq!(inject_in(file, &once, &text, &how).unwrap(), once);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn between_keeps_all_outside_the_markers(
        (head, old, tail) in (text(8), text(8), text(8)),
        text in text(8),
        (inline, indent, sorted) in any::<(bool, bool, bool)>(),
    ) {
        let anchor = Anchor::Between("<", ">");
        let how = Inject { inline, indent, sorted, ..at(anchor) };
        let once = inject(&format!("{head}<{old}>{tail}"), &text, &how).unwrap();
        let (opening, closing) = (head + "<", format!(">{tail}"));
        prop_assert!(once.starts_with(&opening) && once.ends_with(&closing));
        prop_assert_eq!(inject(&once, &text, &how).unwrap(), once);
    }

    #[test]
    fn a_replacement_keeps_all_between_its_matches(
        parts in vec(text(6), 2..5),
        with in select(vec!["", "new", "OLD!", "(OLD)", "OLD, OLD"]),
        regex in any::<bool>(),
    ) {
        let once = replace(&parts.join("OLD|"), "OLD", with, regex).unwrap();
        prop_assert_eq!(&once, &parts.join(&format!("{with}|")));
        prop_assert_eq!(replace(&once, "OLD", with, regex).unwrap(), once);
    }
}
