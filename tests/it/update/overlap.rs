//! Where templates, steps and the user's own files meet.

use super::{change, lines, publish_change, remove, rename, require_both, tracked};
use crate::support::Sandbox;

/// A file, its text without and with an addition, and the step that makes that addition.
const ADDITIONS: [[&str; 4]; 3] = [
    [
        "p.json",
        "{\n  \"a\": 1\n}\n",
        "{\n  \"a\": 1,\n  \"z\": 3\n}\n",
        "merge = 'p.json', value.z = 3",
    ],
    [
        "a.txt",
        "a\nend\n",
        "a\nz\nend\n",
        "inject = 'a.txt', before = 'end', text = 'z'",
    ],
    [
        "i.js",
        "import { a } from 'm';\n",
        "import { a, z } from 'm';\n",
        "import = 'i.js', from = 'm', names = ['z']",
    ],
];

fn with_both(file: &str, template: &str, step: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", file, template);
    sandbox.pattern("q", &format!("steps = [{{ {step} }}]"));
    sandbox.ok("--track p");
    sandbox.ok("--track q");
    sandbox
}

#[test]
fn a_step_that_is_gone_leaves_what_a_template_has() {
    for [file, without, with, step] in ADDITIONS {
        for is_apart in [false, true] {
            let sandbox = with_both(file, without, step);
            sandbox.simple(".patterns/p", file, with);
            if is_apart {
                sandbox.ok("update p");
            }
            sandbox.pattern("q", "steps = [{ say = 'x' }]");
            sandbox.ok(if is_apart { "update q" } else { "update" });
            assert_eq!(sandbox.read(file), with);
        }
    }
}

#[test]
fn a_template_leaves_what_a_step_has() {
    for [file, without, with, step] in ADDITIONS {
        let sandbox = with_both(file, with, step);
        sandbox.simple(".patterns/p", file, without).ok("update");
        assert_eq!(sandbox.read(file), with);
        sandbox.ok("update --check");
    }
}

#[test]
fn a_steps_text_that_cannot_be_put_back_is_a_conflict() {
    let [file, _, with, step] = ADDITIONS[1];
    let sandbox = with_both(file, with, step);
    sandbox
        .simple(".patterns/p", file, "a\n")
        .exits(3, "update");
    assert_eq!(sandbox.read(file), with);
    sandbox.exits(1, "update --check");
    sandbox.ok("update --conflict pattern");
    assert_eq!(sandbox.read(file), "a\n");
}

#[test]
fn a_dropped_file_stays_for_the_step_that_edits_it() {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", r#"steps = [{ write = "c.toml", text = "a = 1\n" }]"#);
    sandbox.ok("--track p");
    sandbox.pattern("p", "steps = [{ merge = 'c.toml', value.b = 2 }]");
    sandbox.ok("update").never_says("stays deleted");
    assert_eq!(sandbox.read("c.toml"), "a = 1\nb = 2\n");
}

fn injects(place: &str, words: &str) -> String {
    let step = |word| format!("[[steps]]\ninject = 'a.js'\n{place}\ntext = '{word}()'\n");
    words.chars().map(step).collect()
}

#[test]
fn injected_texts_stand_as_after_a_fresh_run() {
    let text = "start([\n  z(),\n]);\nend();\n";
    for place in ["before = 'end'", "after = ']);'", "into = 'start(['"] {
        for new in ["axbc", "xab", "bcx", "cba"] {
            let [updated, fresh] = [(); 2].map(|()| Sandbox::new());
            updated
                .put("a.js", text)
                .pattern("p", &injects(place, "abc"))
                .ok("--track p");
            updated.pattern("p", &injects(place, new)).ok("update");
            fresh
                .put("a.js", text)
                .pattern("p", &injects(place, new))
                .ok("p");
            assert_eq!(updated.read("a.js"), fresh.read("a.js"), "{place} {new}");
        }
    }
}

#[test]
fn a_new_text_takes_its_turn_and_moves_no_line_of_yours() {
    let (sandbox, place) = (Sandbox::new(), "before = 'end'");
    sandbox
        .put("a.js", "end()\n")
        .pattern("p", &injects(place, "ab"))
        .ok("--track p");
    sandbox.put("a.js", "a()\nb()\nmine()\nend()\n");
    sandbox.pattern("p", &injects(place, "axb")).ok("update");
    assert_eq!(sandbox.read("a.js"), "a()\nx()\nb()\nmine()\nend()\n");
}

#[test]
fn a_file_that_you_had_before_the_pattern_is_never_removed() {
    let sandbox = Sandbox::new();
    sandbox.put("early", "c\n").put("late", "c\n");
    sandbox
        .simple(".patterns/p", "early", "c\n")
        .put(".patterns/p/own", "o\n");
    sandbox.ok("--track p");
    sandbox.ok("--track p");
    sandbox.put(".patterns/p/late", "c\n").ok("update");
    for name in ["early", "late", "own"] {
        remove(&sandbox, &format!(".patterns/p/{name}"));
    }
    sandbox.put(".patterns/p/other", "").ok("update");
    assert!(sandbox.exists("early") && sandbox.exists("late") && !sandbox.exists("own"));
}

#[test]
fn a_file_catches_up_once_its_glob_is_out_of_skip() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    publish_change(&sandbox);
    sandbox.ok("update --skip app");
    sandbox.ok("update --check");
    let record = super::record(&sandbox);
    sandbox.put(
        &record,
        sandbox.read(&record).replace("skip = [\"app\"]", ""),
    );
    sandbox.exits(1, "update --check");
    sandbox.ok("update");
    require_both(&sandbox, "app");
    sandbox.ok("update --check");
}

#[test]
fn a_sibling_is_not_taken_for_a_deleted_file() {
    let (sandbox, text) = (Sandbox::new(), format!("name: {{{{n}}}}\n{}", lines("a")));
    sandbox
        .simple(".patterns/p", "{{n}}/conf", &text)
        .ok("--track p n=z");
    sandbox.ok("--track p n=w");
    let sibling = text.replace("{{n}}", "y");
    remove(sandbox.put("y/conf", &sibling), "z");
    rename(&sandbox, "w/conf", "moved/conf");
    sandbox.put(".patterns/p/{{n}}/conf", text + "new: {{n}}\n");
    sandbox.ok("update").says("stays deleted");
    assert_eq!(sandbox.read("y/conf"), sibling);
    assert!(sandbox.read("moved/conf").ends_with("new: w\n"));
}
