//! Several runs in one workspace at once.

#[cfg(unix)]
use std::io::{BufRead, BufReader};

#[cfg(unix)]
use super::world::{PAUSE, wait_for};
use super::world::{finish, in_memory, script, spawn};
use crate::support::Sandbox;
#[cfg(unix)]
use crate::support::terminal::{ENTER, Terminal};

const ADD: &str = r#"steps = [{ inject = "list", at = "end", text = "item {{n}};" }]"#;

#[test]
fn twelve_injections_at_once_all_land() {
    let (sandbox, _scratch) = in_memory();
    sandbox.put("list", "").pattern("add", ADD);
    script(
        &sandbox,
        "js",
        "c.writeFile('list', c.readFile('list') + `item ${c.argv.n};\\n`)",
    );
    let start = |n: usize| spawn(&sandbox, &format!("{} --n {n}", ["add", "js"][n % 2]));
    for run in (0..12).map(start).collect::<Vec<_>>() {
        finish(&sandbox, run).exits(0);
    }
    let list = sandbox.read("list");
    assert!(
        (0..12).all(|n| list.contains(&format!("item {n};"))),
        "{list}"
    );
    for _ in 0..12 {
        sandbox.ok("undo");
    }
    assert_eq!(sandbox.read("list"), "");
}

#[cfg(unix)]
#[test]
fn a_run_at_its_questions_blocks_no_one() {
    let sandbox = Sandbox::new();
    sandbox.put("list", "").pattern("add", ADD);
    let mut asking = Terminal::spawn(sandbox.command("add"));
    asking.expect("? ");
    sandbox.ok("add --n 1").never_says("waiting");
    asking.send("2").send(ENTER).exits(0);
    assert_eq!(sandbox.read("list"), "item 1;\nitem 2;\n");
}

#[cfg(unix)]
#[test]
fn a_run_that_has_to_wait_says_so_and_leaves_the_live_one_alone() {
    let sandbox = Sandbox::new();
    let slow = format!("steps = [{{ write = 'list' }}, {PAUSE}]");
    sandbox.pattern("slow", &slow).pattern("add", ADD);
    let slow = spawn(&sandbox, "slow");
    wait_for(&sandbox, "../started");
    sandbox.ok("list").never_says("rolled back");
    sandbox.ok("add --n 1 --dry-run");
    let mut second = spawn(&sandbox, "add --n 1 --quiet");
    let mut said = BufReader::new(second.stderr.as_mut().unwrap()).lines();
    assert!(said.any(|line| line.unwrap().contains("waiting for another pat")));
    sandbox.put("../go", "");
    finish(&sandbox, slow).exits(0);
    finish(&sandbox, second).exits(0);
    assert_eq!(sandbox.read("list"), "item 1;\n");
}

#[test]
fn a_command_may_itself_run_pat() {
    let sandbox = Sandbox::new();
    let outer = r#"steps = [{ write = "list" }, { run = ["pat", "add", "--n", "1"] }]"#;
    sandbox
        .pattern("outer", outer)
        .pattern("add", ADD)
        .ok("outer");
    assert_eq!(sandbox.read("list"), "item 1;\n");
}

#[test]
fn runs_in_nested_workspaces_take_turns() {
    let (sandbox, _scratch) = in_memory();
    let deep = ADD.replace("list", "lib/list");
    sandbox.pattern("add", &deep).pattern("lib-add", ADD);
    sandbox.put("lib/list", "").put("lib/.patterns/.keep", "");
    let start = |n: usize| match n % 2 {
        0 => spawn(&sandbox, &format!("add --n {n}")),
        _ => spawn(&sandbox, &format!("lib-add --n {n} --dest lib")),
    };
    for run in (0..24).map(start).collect::<Vec<_>>() {
        finish(&sandbox, run).exits(0);
    }
    assert_eq!(sandbox.read("lib/list").lines().count(), 24);
}

#[test]
fn a_command_may_run_pat_in_a_workspace_inside_or_around_its_own() {
    let sandbox = Sandbox::new();
    let outer = r#"steps = [{ run = ["pat", "add", "--n", "{{n}}", "--dest", "{{to}}"] }]"#;
    sandbox.pattern("outer", outer).pattern("add", ADD);
    sandbox
        .put("list", "")
        .put("lib/list", "")
        .put("lib/.patterns/.keep", "");
    sandbox.ok("outer --n 1 --to lib");
    sandbox.cd("lib").ok("outer --n 2 --to ..");
    assert_eq!(sandbox.read("lib/list"), "item 1;\n");
    assert_eq!(sandbox.read("list"), "item 2;\n");
}

#[cfg(unix)]
#[test]
fn runs_with_different_state_folders_fail_rather_than_lose_a_line() {
    let (sandbox, _scratch) = in_memory();
    sandbox.put("list", "").pattern("add", ADD);
    let start = |n: usize| {
        let own = sandbox.env("PAT_HOME", sandbox.path(format!("../home-{n}")));
        spawn(&own, &format!("add --n {n}"))
    };
    let runs = Vec::from_iter((0..24).map(start));
    let ends = Vec::from_iter(runs.into_iter().map(|run| finish(&sandbox, run).code));
    let list = sandbox.read("list");
    for (n, code) in ends.into_iter().enumerate() {
        let expected = if list.contains(&format!("item {n};")) {
            0
        } else {
            3
        };
        assert_eq!(code, expected, "{n} in {list}");
    }
}
