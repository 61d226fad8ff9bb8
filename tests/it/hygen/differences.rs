//! Where pat goes beyond hygen: warnings, conflicts, previews, and failures that write nothing.

use super::project;

#[test]
fn a_failure_names_its_line_and_writes_nothing() {
    for (template, message, line) in [
        ("---\nto: b\n---\n\n<%= nmae %>", "nmae is not defined", 5),
        ("---\nto: <%= nmae %>\n---\n", "nmae is not defined", 2),
        ("---\nto: b\n---\n<% if", "not closed", 4),
        ("---\nto: ../outside\n---\n", "outside", 2),
        (
            "---\nto: a\ninject: true\nafter: (\n---\n",
            "no regular expression",
            4,
        ),
        ("---\nsetup: some/repository\n---\n", "no network", 2),
    ] {
        let sandbox = project(&["---\nto: a\n---\n", template]);
        sandbox
            .exits(1, "g new")
            .says(message)
            .says(&format!("1.ejs.t:{line}"));
        assert!(!sandbox.exists("a"), "{template}");
    }
}

#[test]
fn quirks_that_hide_a_mistake_get_a_warning() {
    for (front_matter, body, warning) in [
        ("to: a\ninject: true\nafter: nowhere", "x", "nowhere"),
        (
            "to: absent\ninject: true\nappend: true",
            "x",
            "there is no absent",
        ),
        (
            "to: b\nunless_exist: true",
            "",
            "did you mean `unless_exists`",
        ),
        ("to: b.js", "<%= '<' %>", "HTML entities"),
        ("to: <%= 'null' %>", "", "the text `null`"),
    ] {
        let sandbox = project(&[&format!("---\n{front_matter}\n---\n{body}")]);
        sandbox
            .put("a", "text\n")
            .ok("g new")
            .says("warning")
            .says(warning);
    }
}

#[test]
fn front_matter_that_hygen_overlooks_gets_a_warning() {
    project(&["--- \nto: a\n---\n"])
        .ok("g new")
        .says("finds no front matter");
}

#[test]
fn a_file_in_the_way_is_a_conflict_and_dry_changes_nothing() {
    let sandbox = project(&["---\nto: a\n---\nnew", "---\nto: b\nsh: touch ran\n---\n"]);
    sandbox.ok("g new --dry").says("create a").says("touch ran");
    sandbox.put("b", "mine").exits(3, "g new");
    assert!(!sandbox.exists("a") && !sandbox.exists("ran"));
}

#[test]
fn a_failed_command_fails_the_run() {
    let sandbox = project(&["---\nto: a\nsh: exit 9\n---\n"]);
    sandbox.exits(1, "g new").says("status 9").says("pat undo");
    assert!(sandbox.exists("a"));
}

#[test]
fn files_and_the_environment_give_variables_too() {
    let sandbox = project(&["---\nto: <%= name %>\n---\n<%= kind %>"]).env("PAT_ANSWER_KIND", "k");
    sandbox
        .pat_with_input("g new --answers -", r#"[{"name": "a"}, {"name": "b"}]"#)
        .exits(0);
    assert_eq!([sandbox.read("a"), sandbox.read("b")], ["k", "k"]);
}
