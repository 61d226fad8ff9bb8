//! Projects of copier and cruft: hooks, tasks, exclusions, and what their own records cannot hold.

#[cfg(unix)]
use super::require_both;
use super::{change, lines, remove};
use crate::support::{Sandbox, slashed};

const ANSWERS: &str = ".copier-answers.yml";

/// Releases `v1` of a copier template, and makes a project of it.
pub fn copied(config: &str, files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.put("../t/copier.yml", config).put(
        "../t/{{ _copier_conf.answers_file }}.jinja",
        "{{ _copier_answers | to_nice_yaml -}}\n",
    );
    for (file, text) in files {
        sandbox.put(format!("../t/{file}"), text);
    }
    release(&sandbox, "v1");
    sandbox.ok(&format!(
        "file://{} -y --trust",
        slashed(sandbox.path("../t"))
    ));
    sandbox
}

fn release(sandbox: &Sandbox, tag: &str) {
    sandbox.commit("../t");
    sandbox.tag("../t", tag);
}

#[test]
fn a_folder_that_git_never_had_is_not_one_that_the_user_deleted() {
    let sandbox = copied(
        "ci: false",
        &[("ops/jobs/{% if ci %}build{% endif %}", "x")],
    );
    remove(&sandbox, "ops");
    sandbox.ok("update ci=true");
    assert_eq!(sandbox.read("ops/jobs/build"), "x");
}

#[test]
fn a_file_that_is_newly_excluded_stays() {
    let sandbox = copied("name: x", &[("src/main", "run")]);
    let exclude =
        "_exclude: [copier.yml, \"{% if _copier_operation == 'update' %}src{% endif %}\"]";
    release(sandbox.put("../t/copier.yml", exclude), "v2");
    sandbox.ok("update");
    assert_eq!(sandbox.read("src/main"), "run");
}

#[test]
fn the_template_says_where_the_answers_files_project_is() {
    let sandbox = copied(
        "_answers_file: tools/meta/.copier-answers.yml",
        &[("a", "old")],
    );
    release(sandbox.put("../t/a", "new"), "v2");
    sandbox.ok("update");
    assert_eq!(sandbox.read("a"), "new");
    assert!(sandbox.read(format!("tools/meta/{ANSWERS}")).contains("v2"));
}

#[test]
fn the_check_sees_markers_in_a_file_that_the_user_moved() {
    let sandbox = copied("name: x", &[("a.txt", &lines("a"))]);
    super::rename(&sandbox, "a.txt", "docs/a.txt");
    change(&sandbox, "docs/a.txt", 2, "MINE");
    change(&sandbox, "../t/a.txt", 2, "THEIRS");
    release(&sandbox, "v2");
    sandbox.exits(3, "update");
    sandbox.exits(1, "update --check").says("docs/a.txt");
}

#[test]
fn your_code_does_not_move_from_one_item_of_a_list_to_another() {
    let page = "{% yield page from pages %}{{ page }}{% endyield %}.js";
    let sandbox = copied(
        "pages: {type: json, default: [cart]}",
        &[(page, &lines("page"))],
    );
    change(&sandbox, "cart.js", 2, "MINE");
    sandbox
        .ok(r#"update 'pages=["faq"]'"#)
        .says("keep   cart.js");
    assert_eq!(sandbox.read("faq.js"), lines("page"));
}

#[cfg(unix)]
#[test]
fn a_migration_that_waited_for_a_conflict_runs_once_and_leaves_no_trace() {
    let sandbox = copied("name: x", &[("a", "old\n")]);
    let config = "_migrations: [{version: v2, command: echo two >>../log}, {version: v3, command: echo three >>../log}]";
    sandbox.put("a", "mine\n").put("../t/a", "new\n");
    release(sandbox.put("../t/copier.yml", config), "v2");
    sandbox.exits(3, "update --trust");
    sandbox
        .put("a", "both\n")
        .exits(1, "update --check")
        .says("echo two");
    release(sandbox.put("../t/b", ""), "v3");
    sandbox.ok("update --trust");
    sandbox.ok("update --trust");
    assert_eq!(sandbox.read("../log"), "two\nthree\n");
    assert!(!sandbox.exists(".patterns"));
}

#[cfg(unix)]
#[test]
fn tasks_that_shape_the_files_run_for_both_versions_and_not_in_the_project() {
    let sandbox = copied("_tasks: [mv draft app]", &[("draft", &lines("app"))]);
    change(&sandbox, "app", 2, "MINE");
    change(&sandbox, "../t/draft", 18, "THEIRS");
    release(&sandbox, "v2");
    sandbox.ok("update --trust");
    require_both(&sandbox, "app");
    assert!(!sandbox.exists("draft"));
}

#[cfg(unix)]
#[test]
fn a_key_that_a_hook_draws_is_no_change_of_the_templates() {
    let sandbox = Sandbox::new();
    let hook = "#!/bin/sh\nprintf 'KEY=%08d\\n' $$ >>env\n";
    sandbox.put("../t/cookiecutter.json", r#"{"name": "x"}"#);
    sandbox
        .put("../t/hooks/post_gen_project.sh", hook)
        .put(file("env"), "old\n");
    sandbox.ok("--track ../t -y --trust");
    let before = sandbox.read("x/env");
    sandbox.put(file("env"), "new\n").ok("update --trust");
    assert_eq!(sandbox.read("x/env"), before.replace("old", "new"));
}

/// A project whose hook picks one of two variants, and drops the `Dockerfile` unless it is wanted.
#[cfg(unix)]
fn hooked() -> Sandbox {
    let sandbox = Sandbox::new();
    let hook = "#!/bin/sh\ncp variants/pg.conf db.conf; rm -r variants\n[ {{cookiecutter.docker}} = y ] || rm Dockerfile\n";
    sandbox.put("../t/cookiecutter.json", r#"{"name": "x", "docker": "n"}"#);
    sandbox
        .put("../t/hooks/post_gen_project.sh", hook)
        .put(file("Dockerfile"), "FROM base\n");
    for variant in ["pg", "lite"] {
        sandbox.put(
            file(&format!("variants/{variant}.conf")),
            lines("db") + variant,
        );
    }
    sandbox.commit("../t");
    sandbox.ok("add-remote t ../t");
    sandbox.ok("--track t -y --trust");
    sandbox
}

#[cfg(unix)]
fn file(name: &str) -> String {
    format!("../t/{{{{cookiecutter.name}}}}/{name}")
}

#[cfg(unix)]
#[test]
fn hooks_run_for_both_versions_and_only_with_trust() {
    let sandbox = hooked();
    change(&sandbox, "x/db.conf", 2, "MINE");
    change(&sandbox, &file("variants/pg.conf"), 18, "THEIRS");
    change(&sandbox, &file("variants/lite.conf"), 10, "LITE");
    sandbox.commit("../t");
    let before = sandbox.state();
    sandbox.exits(4, "update docker=y").says("--no-commands");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("update docker=y --trust");
    require_both(&sandbox, "x/db.conf");
    assert!(!sandbox.read("x/db.conf").contains("LITE") && !sandbox.exists("x/variants"));
    assert_eq!(sandbox.read("x/Dockerfile"), "FROM base\n");
}

#[cfg(unix)]
#[test]
fn without_its_hooks_a_change_to_another_variant_goes_nowhere() {
    let sandbox = hooked();
    change(&sandbox, &file("variants/lite.conf"), 10, "LITE");
    sandbox.commit("../t");
    sandbox.ok("update --no-commands");
    assert_eq!(sandbox.read("x/db.conf"), lines("db") + "pg");
}

#[test]
fn a_secret_that_the_template_has_dropped_can_be_given() {
    let config = "pw: {type: str, secret: true, default: hunter22}";
    let sandbox = copied(config, &[("e.env.jinja", "PW={{ pw }}\n")]);
    sandbox.put("../t/e.env.jinja", "PW_FILE=x\n");
    release(sandbox.put("../t/copier.yml", "name: x"), "v2");
    sandbox.exits(2, "update").says("--pw");
    sandbox.ok("update --pw hunter22");
    assert_eq!(sandbox.read("e.env"), "PW_FILE=x\n");
}
