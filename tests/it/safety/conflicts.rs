//! Files that are in the way, or that change while pat is running.

#[cfg(unix)]
use std::os::unix::fs::MetadataExt;

use super::world::script;
use crate::support::Sandbox;
#[cfg(unix)]
use crate::support::terminal::{CTRL_C, DOWN, ENTER, Terminal};

fn three_in_the_way() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["a", "b", "c"] {
        sandbox
            .put(name, "mine\n")
            .simple(".patterns/p", name, "theirs\n");
    }
    sandbox.put(".patterns/p/new", "x");
    sandbox
}

#[test]
fn without_a_terminal_all_are_named_and_nothing_is_written() {
    let sandbox = three_in_the_way();
    let before = sandbox.state();
    insta::assert_snapshot!(sandbox.pat("p"), @r"
    exit 3
    --- stdout
    --- stderr
    using p from local (.patterns)
    error: 3 files exist, with other content:
             a
             b
             c
     = help: pass --force to overwrite, --skip-existing to keep, or --diff to compare
    ");
    sandbox.exits(3, "p --dry-run").says("overwrite a");
    sandbox.exits(3, "p --diff").says("-mine\n+theirs");
    assert_eq!(sandbox.state(), before);
}

#[cfg(unix)]
#[test]
fn a_terminal_offers_diff_skip_and_all() {
    let sandbox = three_in_the_way();
    let mut terminal = Terminal::spawn(sandbox.command("p"));
    terminal
        .expect("a exists")
        .expect("abort")
        .send("d")
        .send(ENTER);
    terminal.expect("-mine").expect("+theirs").expect("abort");
    terminal
        .send(DOWN)
        .send(ENTER)
        .expect("b exists")
        .expect("abort");
    assert!(!sandbox.exists("new"));
    terminal.send("al").send(ENTER).exits(0);
    let texts = ["a", "b", "c"].map(|name| sandbox.read(name));
    assert_eq!(texts, ["mine\n", "theirs\n", "theirs\n"]);
}

#[cfg(unix)]
#[test]
fn to_abort_or_interrupt_forgets_earlier_answers() {
    for (keys, code) in [("ab\r", 3), (CTRL_C, 130)] {
        let sandbox = three_in_the_way();
        let before = sandbox.state();
        let mut terminal = Terminal::spawn(sandbox.command("p"));
        terminal.expect("a exists").expect("abort").send(ENTER);
        terminal
            .expect("b exists")
            .expect("abort")
            .send(keys)
            .exits(code);
        assert_eq!(sandbox.state(), before);
    }
}

#[cfg(unix)]
#[test]
fn an_edit_made_during_a_question_is_a_conflict_too() {
    let sandbox = Sandbox::new();
    let steps = r#"steps = [{ inject = "list", at = "end", text = "x" }, { write = "a" }]"#;
    sandbox
        .put("a", "mine")
        .put("list", "1\n")
        .pattern("p", steps);
    let mut terminal = Terminal::spawn(sandbox.command("p"));
    terminal.expect("a exists").expect("abort");
    sandbox.put("list", "2\n");
    terminal.send(ENTER).expect("list changed").expect("abort");
    terminal.send("s").send(ENTER).exits(0);
    assert_eq!([sandbox.read("a"), sandbox.read("list")], ["", "2\n"]);
}

#[cfg(unix)]
#[test]
fn a_stale_read_is_a_conflict_and_rolls_back() {
    let sandbox = Sandbox::new();
    let body = "c.writeFile('first', ''); const old = c.readFile('a')
        c.command('sh', ['-c', 'echo 2 > a']); c.writeFile('a', old + 'x')";
    script(&sandbox, "p", body);
    sandbox.put("a", "1\n").exits(3, "p").says("a changed");
    assert_eq!(sandbox.read("a"), "2\n");
    assert!(!sandbox.exists("first"));
}

#[test]
fn only_a_read_entitles_a_script_to_replace_a_file() {
    let sandbox = Sandbox::new();
    sandbox.put("a", "mine").put("b", "other");
    for body in [
        "fs.statSync('a'); c.writeFile('a', 'x')",
        "fs.chmodSync('a', 0o755); c.writeFile('a', 'x')",
        "fs.copyFileSync('b', 'a')",
        "fs.renameSync('b', 'a')",
        "c.writeFile('a', 'x'); try { c.command('true') } catch {}",
    ] {
        script(&sandbox, "p", body);
        let before = sandbox.state();
        sandbox.exits(3, "p");
        sandbox.ok("p --skip-existing");
        assert_eq!([sandbox.read("a"), sandbox.read("b")], ["mine", "other"]);
        assert_eq!(sandbox.state().len(), before.len(), "{body}");
    }
    // What it reads here is its own pending write, not the user's file.
    script(
        &sandbox,
        "p",
        "c.writeFile('a', 'x'); c.writeFile('a', c.readFile('a') + 'y')",
    );
    sandbox.exits(3, "p");
    script(&sandbox, "p", "c.writeFile('a', c.readFile('a') + '!')");
    sandbox.ok("p --skip-existing").says("edit a");
}

#[test]
fn the_patterns_wish_meets_the_users() {
    for (exists, option, expected) in [
        ("skip", "--force", "mine"),
        ("overwrite", "", "theirs"),
        ("overwrite", "--skip-existing", "mine"),
    ] {
        let sandbox = Sandbox::new();
        let steps = format!("steps = [{{ write = 'a', text = 'theirs', exists = '{exists}' }}]");
        sandbox
            .put("a", "mine")
            .pattern("p", &steps)
            .ok(&format!("p {option}"));
        assert_eq!(sandbox.read("a"), expected, "{exists} {option}");
    }
}

#[cfg(unix)]
#[test]
fn the_same_content_is_not_rewritten() {
    let sandbox = Sandbox::new();
    sandbox
        .put("a", "x")
        .chmod("a", 0o700)
        .simple(".patterns/p", "a", "x");
    let stamp = || {
        let metadata = sandbox.path("a").metadata().unwrap();
        (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
    };
    let before = stamp();
    for line in ["p", "p --force", "p --skip-existing"] {
        assert_eq!(sandbox.ok(line).stdout, "same a\n");
    }
    assert_eq!(stamp(), before);
}

#[test]
fn force_replaces_neither_a_folder_by_a_file_nor_the_reverse() {
    for (mine, theirs) in [("d", "d/a"), ("d/a", "d")] {
        let sandbox = Sandbox::new();
        sandbox.put(mine, "mine").simple(".patterns/p", theirs, "x");
        sandbox.exits(3, "p --force").says("d is a").says("must go");
        assert_eq!(sandbox.read(mine), "mine");
    }
}

#[cfg(unix)]
#[test]
fn an_edit_keeps_the_link_the_mode_and_other_names_of_the_file() {
    let sandbox = Sandbox::new();
    sandbox
        .put("real", "1\n")
        .chmod("real", 0o460)
        .symlink("link", "real");
    std::fs::hard_link(sandbox.path("real"), sandbox.path("../store")).unwrap();
    sandbox
        .pattern(
            "p",
            r#"steps = [{ inject = "link", at = "end", text = "2" }]"#,
        )
        .ok("p");
    assert!(sandbox.path("link").is_symlink());
    assert_eq!(
        (sandbox.read("real").as_str(), sandbox.mode("real")),
        ("1\n2\n", 0o460)
    );
    assert_eq!(sandbox.read("../store"), "1\n");
}

#[test]
fn moves_and_copies_carry_the_content_of_their_moment() {
    let sandbox = Sandbox::new();
    let body = "fs.renameSync('a', 't'); fs.renameSync('b', 'a'); fs.renameSync('t', 'b')
        fs.copyFileSync('c', 'd'); c.writeFile('c', c.readFile('c') + '!')";
    script(&sandbox, "p", body);
    sandbox.put("a", "A").put("b", "BB").put("c", "C").ok("p");
    assert_eq!(
        ["a", "b", "c", "d"].map(|p| sandbox.read(p)),
        ["BB", "A", "C!", "C"]
    );
}

#[test]
fn a_helpers_read_entitles_no_other_script() {
    let sandbox = Sandbox::new();
    let helpers = "module.exports = { v: () => require('fs').readFileSync('notes').length }";
    sandbox
        .put(".patterns/_pattern/helpers.js", helpers)
        .put("notes", "mine");
    sandbox.put(
        ".patterns/w/pattern.js",
        "module.exports = c => c.writeFile('notes', 'x')",
    );
    sandbox
        .pattern(
            "p",
            "steps = [{ write = 'o', text = '{{v}}' }, { use = 'w' }]",
        )
        .exits(3, "p");
    assert_eq!(sandbox.read("notes"), "mine");
}
