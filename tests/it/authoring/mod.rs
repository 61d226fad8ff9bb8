//! `pat new-pattern`, `pat check`, and the built-in patterns.

mod advice;
mod capture;
mod kits;

use proptest::prelude::proptest;
use proptest::{collection::vec, sample::select};

use crate::support::{Sandbox, seeded};

#[test]
fn a_new_pattern_works_and_passes_its_check() {
    let root = Sandbox::new();
    for (name, options, folder) in [
        ("a/b", "", ".patterns"),
        ("c", "--js", ".patterns"),
        ("d", "--global", "../pat-home/patterns"),
    ] {
        let sandbox = root.cd(format!("deep/{name}"));
        sandbox
            .ok(&format!("new-pattern {name} {options}"))
            .says("try it");
        assert!(root.exists(format!("{folder}/{name}")));
        sandbox.ok(&format!("{name} 'My Note'"));
        assert_eq!(sandbox.read("my-note.md"), "# My Note\n");
        sandbox.ok(&format!("check {name}")).says("1 example");
        sandbox.exits(3, &format!("new-pattern {name} {options}"));
    }
    root.exits(2, "new-pattern ../out");
}

#[cfg(unix)]
#[test]
fn existing_files_become_a_pattern() {
    let sandbox = Sandbox::new();
    sandbox.git("init -q");
    sandbox
        .put(".gitignore", "*.log")
        .put("ui/user-card/a.log", "")
        .put("ui/user-card/UserCard.png", b"\0UserCard");
    sandbox.put(
        "ui/user-card/UserCard.ts",
        "USER_CARD userCard user_card 'user card' Acme {{x}} username\r\n",
    );
    let line = "new-pattern card --from ui/user-card --word UserCard --word Acme=company";
    insta::assert_snapshot!(sandbox.ok(&format!("{line} --dry-run")), @r"
    exit 0
    --- stdout
    create .patterns/card/pattern.toml
    create .patterns/card/ui/{{kebabCase name}}/{{pascalCase name}}.png
    create .patterns/card/ui/{{kebabCase name}}/{{pascalCase name}}.ts.hbs
    --- stderr
    `UserCard` became the answer `name` in 8 places
    `Acme` became the answer `company` in 1 place
    dry run: nothing was changed
    ");
    assert!(!sandbox.exists(".patterns"));
    sandbox.ok(line);
    sandbox.ok("card 'news item' Initech");
    assert_eq!(
        sandbox.read("ui/news-item/NewsItem.ts"),
        "NEWS_ITEM newsItem news_item 'news item' Initech {{x}} username\r\n"
    );
    assert_eq!(sandbox.bytes("ui/news-item/NewsItem.png"), b"\0UserCard");
    sandbox
        .exits(2, "new-pattern other --from ui --word Absent")
        .says("none of the files");
    sandbox
        .pat("new-pattern other --from absent --word x")
        .says("absent");
}

const SCRAPS: &[&str] = &[
    "UserCard",
    "userCard",
    "user-card",
    "USER_CARD",
    "user card",
    "userCards",
    "User",
    "x",
    "X",
    "1",
    " ",
    "\n",
    "\r\n",
    "{",
    "}",
    "{{",
    "}}",
    "\\",
    "\\{{",
    "~",
    "#",
    "!",
    "é",
    "\u{feff}",
    ".hbs",
];

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_original_word_gives_back_the_original_bytes(name in vec(select(SCRAPS), 0..4), text in vec(select(SCRAPS), 0..24)) {
        let sandbox = Sandbox::new();
        let mut name = name.concat().replace(['\n', '\r'], "");
        if cfg!(windows) {
            name = name.replace(|c| c < ' ' || r#"<>:"/\|?*"#.contains(c), "") + "z";
        }
        sandbox.put(format!("src/a{name}"), text.concat()).put("src/UserCard", "");
        sandbox.ok("new-pattern p --from src --word UserCard");
        sandbox.ok("p UserCard --dest copy");
        assert_eq!(sandbox.cd("copy/src").state(), sandbox.cd("src").state());
    }
}

#[test]
fn check_finds_every_mistake_in_one_pass() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "keys",
        "descripton = ''\nsteps = [\n{ write = 'a', mkdir = 'b' },\n{ say = '{{#if' },\n]",
    );
    sandbox.pattern(
        "names",
        "prompts = [{ name = 'name', pattern = '(' }]\nsteps = [\n{ render = '.' },\n{ edit = 'f', find = '[', with = '', regex = true },\n{ use = 'absent' },\n{ use = 'names' },\n]",
    );
    sandbox
        .put(".patterns/names/a", "{{nmae}}")
        .put(".patterns/names/b", "{{shout name}}")
        .put(".patterns/names/_pattern/partials/c.hbs", "{{/if}}");
    sandbox
        .pattern("warned", "prompts = [{ name = 'name' }]")
        .put(".patterns/warned/a", "use App\\{{name}};");
    sandbox.put(".patterns/script/pattern.js", "module.exports = (");
    let outcome = sandbox.exits(1, "check");
    let headlines = outcome
        .stderr
        .lines()
        .filter(|line| line.starts_with(['e', 'w']) || line.contains("--> "));
    insta::assert_snapshot!(Vec::from_iter(headlines).join("\n") + "\n" + &outcome.stdout, @r"
    error: unknown key `descripton`
     --> .patterns/keys/pattern.toml:1:1
    error: step 1: it has two verbs, `write` and `mkdir`
     --> .patterns/keys/pattern.toml:3:16
    error: step 2 (say): this tag is not closed by `}}`
     --> .patterns/keys/pattern.toml:4:10
    error: invalid regular expression: unclosed group
     --> .patterns/names/pattern.toml:1:39
    error: this closes `if`, but no block is open
     --> .patterns/names/_pattern/partials/c.hbs:1:1
    error: unknown variable `nmae`
     --> .patterns/names/a:1:3
    error: step 1 (render): unknown helper `shout`
     --> .patterns/names/b:1:3
    error: step 2 (edit): invalid regular expression `[`: unclosed character class
     --> .patterns/names/pattern.toml:4:22
    error: step 3 (use): there is no pattern `absent`
     --> .patterns/names/pattern.toml:5:3
    error: step 4 (use): patterns use each other in a cycle: names → names
     --> .patterns/names/pattern.toml:6:3
    error: SyntaxError: Expected `)` but found `EOF`
     --> .patterns/script/pattern.js:1:19
    warning: this backslash keeps the tag as text, and is itself dropped
     --> .patterns/warned/a:1:8
    warning: nothing uses the answer `name`
     --> .patterns/warned/pattern.toml:1:21
    error: 3 of 4 failed the check
    failed keys (3 errors)
    failed names (7 errors)
    failed script (1 error)
    ok     warned (2 warnings)
    ");
    sandbox.ok("check warned");
}

#[test]
fn examples_are_recorded_and_compared() {
    let sandbox = Sandbox::new();
    let steps = "{ render = '.' }, { inject = 'list', at = 'end', text = '{{name}}' }, { remove = 'old' }, { run = ['false'] }";
    sandbox
        .pattern("p", &format!("steps = [{steps}]"))
        .put(".patterns/p/out", "Hi {{name}} {{date}} {{pat.git.name}}\n");
    let example = sandbox.cd(".patterns/p/_pattern/examples/one");
    example
        .put("answers.json", r#"{"name": "A"}"#)
        .put("before/list", "x\n")
        .put("before/old", "");
    sandbox.exits(1, "check").says("--bless");
    example.put("after/stale", "");
    sandbox.env("PAT_ANSWER_NAME", "B").ok("check --bless");
    assert_eq!(
        [example.read("after/out"), example.read("after/list")],
        ["Hi A 2000-01-01 Author\n", "x\nA\n"]
    );
    assert!(!example.exists("after/old") && !example.exists("after/stale"));
    sandbox.ok("check");
    sandbox
        .put(".patterns/p/out", "Bye\n")
        .exits(1, "check")
        .says("-Hi A 2000-01-01 Author\n+Bye\n");
    assert!(!sandbox.exists("out"));
}

#[test]
fn every_built_in_pattern_has_examples_that_hold() {
    let sandbox = Sandbox::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/registry/patterns");
    // Under Wine, the path of the build lacks a drive.
    let folder = std::path::absolute(folder).unwrap();
    let outcome = sandbox
        .run(sandbox.command("check --source").arg(folder))
        .exits(0)
        .never_says("warning");
    assert_eq!(
        outcome.stdout.matches("example").count(),
        sandbox.ok("list").stdout.lines().count()
    );
}

#[test]
#[ignore = "needs the crates that the new project depends on"]
fn the_rust_program_builds_and_passes_its_tests() {
    let sandbox = Sandbox::new();
    sandbox.ok("rust/cli --name 'hello there'");
    sandbox.cd("hello-there").ok("rust/module net --public");
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo
        .args(["test", "--offline"])
        .current_dir(sandbox.path("hello-there"));
    sandbox
        .run(cargo.env(
            "CARGO_TARGET_DIR",
            concat!(env!("CARGO_TARGET_TMPDIR"), "/hello"),
        ))
        .exits(0)
        .says("test result: ok")
        .never_says("warning:");
}

#[test]
#[ignore = "needs Python"]
fn the_python_package_runs() {
    let sandbox = Sandbox::new();
    sandbox.ok("python/package --name 'my tool' --command --yes");
    let project = sandbox.cd("my-tool").env("PYTHONPATH", "src");
    project
        .run(project.program("python3").args(["-m", "my_tool", "--help"]))
        .exits(0)
        .says("usage");
}
