//! `pat update` on a project that came from a template.

use super::{MANIFEST, hooked, require_tree};

#[test]
fn a_tracked_project_updates_from_its_answers_alone() {
    let script =
        r#"variable::set("city", variable::prompt("Where?")); system::command("echo >> $LOG");"#;
    let facts = "{{city}} {{extra}} {{crate_type}} {{authors}} {{within_cargo_project}}";
    let text = |first: &str, last: &str| format!("{first}\n-\n{last}\n");
    let sandbox = hooked(
        "pre",
        script,
        &[("Cargo.toml", MANIFEST), ("a", &text("one", "end"))],
    );
    let sandbox = sandbox.env("LOG", sandbox.path("../log"));
    sandbox.put("../t/facts", facts).commit("../t");
    sandbox
        .put("Cargo.toml", "[workspace]\nmembers = []\n")
        .ok("add-remote t ../t");
    sandbox.ok("t --track --trust --name 'My App' --lib -d extra=x --where Oslo");

    sandbox
        .put("my-app/a", text("one", "mine"))
        .put("Cargo.toml", "[workspace]\n");
    sandbox
        .put("../t/a", text("two", "end"))
        .put("../t/new", facts)
        .commit("../t");
    sandbox
        .env("GIT_AUTHOR_NAME", "other")
        .ok("update --no-commands");

    let facts = "Oslo x lib test <test@example.com> true";
    let expected = [
        ("Cargo.toml", "[package]\nname = \"my-app\"\n"),
        ("a", "two\n-\nmine\n"),
        ("facts", facts),
        ("new", facts),
    ];
    require_tree(&sandbox, "my-app", &expected);
    assert_eq!(sandbox.read("Cargo.toml"), "[workspace]\n");
    assert_eq!(sandbox.read("../log"), "\n");
}
