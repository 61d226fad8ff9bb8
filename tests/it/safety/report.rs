//! What a run prints, and the options that narrow it.

use super::world::script;
#[cfg(unix)]
use super::world::{self, shell};
use crate::support::Sandbox;

#[cfg(unix)]
const STEPS: &str = r#"steps = [
    { write = "src/a.ts", text = "a" },
    { run = ["echo", "two words"] },
    { inject = "src/a.ts", at = "end", text = "more" },
    { write = "src/a.test.ts" },
    { write = "docs/a.md" },
]"#;

#[cfg(unix)]
#[test]
fn a_dry_run_lists_what_the_run_does() {
    let sandbox = Sandbox::new();
    world::mixed(&sandbox);
    let preview = sandbox.ok("mixed --dry-run");
    assert!(!sandbox.exists("../pat-home/state"));
    let outcome = sandbox.ok("mixed");
    assert_eq!(preview.stdout, outcome.stdout);
    insta::assert_snapshot!(outcome.stdout, @r"
    edit      edited
    create    large
    overwrite link
    create    new/deep/small
    overwrite replaced
    remove    gone/deep/tool
    remove    gone/link
    remove    to-file/inner
    overwrite to-file
    overwrite to-folder/
    create    to-folder/inner
    create    empty/
    ");
}

#[cfg(unix)]
#[test]
fn each_path_is_listed_once_and_commands_in_their_place() {
    let sandbox = Sandbox::new();
    let preview = sandbox.pattern("p", STEPS).ok("p -n");
    let outcome = sandbox.ok("p");
    assert_eq!(preview.stdout, outcome.stdout);
    insta::assert_snapshot!(outcome, @r"
    exit 0
    --- stdout
    create src/a.ts
    run    echo 'two words'
    create src/a.test.ts
    create docs/a.md
    --- stderr
    using p from local (.patterns)
    running echo 'two words'
    two words
    ");
}

#[cfg(unix)]
#[test]
fn json_is_alone_on_standard_output() {
    let sandbox = Sandbox::new();
    let document = sandbox
        .pattern("p", STEPS)
        .cd("sub")
        .ok("p --json --dest .. --only a.ts")
        .json();
    let expected = serde_json::json!({
        "pattern": "p", "source": "local", "dry_run": false,
        "changes": [{ "action": "create", "path": "../src/a.ts" }],
        "commands": [["echo", "two words"]],
    });
    assert_eq!(document, expected);
}

#[cfg(unix)]
#[test]
fn only_takes_names_folders_and_globs() {
    for (only, expected) in [
        ("'*.test.ts'", "src src/a.test.ts"),
        ("docs", "docs docs/a.md"),
        ("'src/*'", "src src/a.test.ts src/a.ts"),
        ("./src/a.ts --only '**/*.md'", "docs docs/a.md src src/a.ts"),
        ("nothing", ""),
    ] {
        let sandbox = Sandbox::new();
        let out = sandbox.pattern("p", STEPS).cd("out");
        let outcome = sandbox.ok(&format!("p --dest out --only {only}"));
        let paths: Vec<_> = out
            .state()
            .keys()
            .map(|path| path.display().to_string())
            .collect();
        assert_eq!(paths.join(" "), expected);
        assert_eq!(outcome.stderr.contains("matches none"), expected.is_empty());
    }
    Sandbox::new().pattern("p", STEPS).exits(2, "p --only '['");
}

#[test]
fn a_failure_after_a_command_rolls_back_and_lists_nothing() {
    let sandbox = Sandbox::new();
    let steps = r#"steps = [{ inject = "a", at = "end", text = "2" }, { run = ["true"] }, { inject = "a", after = "nowhere", text = "3" }]"#;
    let outcome = sandbox.put("a", "1\n").pattern("p", steps).exits(1, "p");
    assert_eq!(outcome.says("rolled back").stdout, "");
    assert_eq!(sandbox.read("a"), "1\n");
}

#[test]
fn a_preview_that_needs_a_commands_result_ends_with_a_note() {
    let sandbox = Sandbox::new();
    let steps = r#"steps = [{ write = "a" }, { run = ["touch", "b"] }, { inject = "b", at = "end", text = "x" }]"#;
    sandbox.pattern("toml", steps);
    script(
        &sandbox,
        "js",
        "c.writeFile('a', ''); c.command('touch', ['b']); c.readFile('b')",
    );
    for pattern in ["toml", "js"] {
        sandbox
            .ok(&format!("{pattern} -n"))
            .says("create a")
            .says("preview");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "a", "x");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    sandbox.run(sandbox.command("p").stdout(writer)).exits(0);
    assert_eq!(sandbox.read("a"), "x");
}

#[cfg(unix)]
#[test]
fn new_files_follow_the_umask() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "p",
        "steps = [{ write = 'd/a' }, { write = 'd/b', executable = true }]",
    );
    shell(&sandbox, "umask 027; pat p").exits(0);
    assert_eq!(
        ["d", "d/a", "d/b"].map(|path| sandbox.mode(path)),
        [0o750, 0o640, 0o750]
    );
}

#[test]
fn only_never_takes_half_of_a_move_away() {
    let sandbox = Sandbox::new();
    sandbox
        .pattern(
            "p",
            "steps = [{ move = 'old', to = 'new' }, { write = 'b/c' }]",
        )
        .put("old/a", "mine");
    sandbox.ok("p --only old");
    assert_eq!(sandbox.read("old/a"), "mine");
    sandbox.ok("p --only old/../b");
    assert!(sandbox.exists("b/c") && !sandbox.exists("new"));
    sandbox.ok("p --only .");
    assert!(sandbox.exists("new/a") && !sandbox.exists("old"));
}
