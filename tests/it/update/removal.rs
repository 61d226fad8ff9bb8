//! `pat remove`.

use super::{change, publish, record, remove, tracked};
use crate::support::Sandbox;

fn two_runs() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.put("all", "base\n").pattern(
        "s",
        "steps = [{ write = 'parts/{{name}}' }, { inject = 'all', at = 'end', text = 'shared' },
            { inject = 'all', at = 'end', text = 'load {{name}}' }]",
    );
    sandbox.ok("--track s a");
    sandbox.ok("--track s b");
    sandbox
}

#[test]
fn one_run_goes_and_what_another_needs_stays() {
    let sandbox = two_runs();
    let before = sandbox.state();
    sandbox
        .exits(2, "remove s")
        .says("--all")
        .says("name=\"b\"");
    sandbox.ok("remove parts/a --diff").says("-load a");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("remove parts/a");
    assert!(!sandbox.exists("parts/a") && sandbox.exists("parts/b"));
    assert_eq!(sandbox.read("all"), "base\nshared\nload b\n");
    sandbox.ok("undo");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("remove s --all");
    assert_eq!(sandbox.read("all"), "base\n");
    assert!(!sandbox.exists("parts") && !sandbox.exists(".patterns/_applied"));
}

#[cfg(unix)]
#[test]
fn a_terminal_asks_which_run() {
    let sandbox = two_runs();
    crate::support::terminal::Terminal::spawn(sandbox.command("remove s"))
        .expect("all of them")
        .send("\r")
        .exits(0);
    assert_ne!(sandbox.exists("parts/a"), sandbox.exists("parts/b"));
}

#[test]
fn an_edited_file_stays_and_the_pattern_may_be_retired() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    remove(&sandbox, "../repo/p");
    publish(sandbox.simple("../repo/q", "q", ""));
    sandbox.ok("fetch");
    let outcome = sandbox.ok(&format!("remove {}", record(&sandbox)));
    outcome.says("keep   app").never_says("warning");
    assert!(sandbox.read("app").contains("MINE"));
    assert!(!sandbox.exists("README") && !sandbox.exists(".patterns"));
}

#[test]
fn the_record_is_enough_once_the_pattern_is_gone() {
    let sandbox = two_runs();
    remove(&sandbox, ".patterns/s");
    sandbox.ok("remove parts/b");
    assert_eq!(sandbox.read("all"), "base\nshared\nload a\n");
    assert!(!sandbox.exists("parts/b"));
}

#[test]
fn an_edit_that_the_user_changed_stops_it() {
    let sandbox = two_runs();
    sandbox.put("all", "base\nshared\nload_all a\nload b\n");
    let before = sandbox.state();
    sandbox.exits(3, "remove parts/a").says("--keep-edits");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("remove parts/a --keep-edits").says("keep   all");
    assert!(!sandbox.exists("parts/a") && sandbox.read("all").contains("load_all a"));
}

#[test]
fn a_file_that_one_run_wrote_and_another_edited_goes_with_both() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/z", "conf", "one\n");
    sandbox.pattern(
        "a",
        "steps = [{ inject = 'conf', at = 'end', text = 'two' }]",
    );
    sandbox.put("mine", "mine\n").pattern(
        "m",
        "steps = [{ write = 'mine', text = \"mine\\n\", exists = 'skip' }]",
    );
    for pattern in ["z", "a", "m"] {
        sandbox.ok(&format!("--track {pattern}"));
    }
    sandbox.ok("remove m");
    sandbox.ok("remove conf --dry-run").says("keep   conf");
    sandbox.pattern(
        "a",
        "steps = [{ write = 'b' }, { inject = 'conf', at = 'end', text = 'two' }]",
    );
    sandbox.ok("update a");
    sandbox.ok("remove . --all");
    assert!(!sandbox.exists("conf") && sandbox.exists("mine"));
}

#[test]
fn what_depends_on_a_secret_goes_only_with_the_secret() {
    let sandbox = Sandbox::new();
    sandbox.put("env", "a\n").pattern(
        "p",
        "prompts = [{ name = 'key', type = 'password' }]
         steps = [{ write = 'vault', text = '{{key}}' }, { inject = 'env', at = 'end', text = 'KEY={{key}}' }]",
    );
    sandbox.ok("--track p key=hunter2");
    sandbox.exits(3, "remove p --diff").never_says("hunter2");
    let mistaken = sandbox.env("PAT_ANSWER_KEY", "zzzzzzzzzzzzzzzz");
    mistaken.exits(2, "remove p").says("does not agree");
    sandbox.pattern("q", "steps = [{ inject = 'env', at = 'end', text = 'q' }]");
    sandbox.ok("--track q");
    sandbox.ok("remove q --diff").never_says("hunter2");
    sandbox.pattern("q", "steps = [{ inject = 'env', at = 'end', text = 'r' }]");
    sandbox.ok("update q --diff").never_says("hunter2");
    sandbox.ok("remove q");
    let knowing = sandbox.env("PAT_ANSWER_KEY", "hunter2");
    knowing.ok("remove p --diff").never_says("hunter2");
    knowing.ok("remove p");
    assert!(!sandbox.exists("vault"));
    assert_eq!(sandbox.read("env"), "a\n");
}
