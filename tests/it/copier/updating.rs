//! `pat update` on projects whose record is copier's answers file or cruft's `.cruft.json`.

#[cfg(unix)]
use super::peer::peer;
use super::{release, template, url};
use crate::support::Sandbox;
#[cfg(unix)]
use crate::support::require_same_trees;

const APP: &str = "name = {{ name }}\n1\n2\n3\n4\n5\n6\n7\nlast\n";
const ANSWERS: &str = ".copier-answers.yml";

fn change(sandbox: &Sandbox, file: &str, from: &str, to: &str) {
    let text = sandbox.read(file);
    assert!(text.contains(from), "{file} lacks {from}");
    sandbox.put(file, text.replacen(from, to, 1));
}

/// A project of `v1.0` with an edit, whose template has a `v1.1` with `config` and another edit.
fn outdated(config: &str) -> Sandbox {
    let sandbox = template("name: x", &[("app.jinja", APP)]);
    release(&sandbox, "v1.0");
    sandbox.ok(&format!("--track {} -y name=shop", url(&sandbox)));
    change(&sandbox, "app", "1\n", "mine\n");
    sandbox.put("../t/copier.yml", config);
    change(&sandbox, "../t/app.jinja", "last", "theirs");
    release(&sandbox, "v1.1");
    sandbox
}

#[test]
fn the_answers_file_is_the_only_record_and_is_kept_up() {
    let sandbox = outdated("name: x\nport: 80");
    change(&sandbox, ANSWERS, "# Changes", "# Mine\n# Changes");
    sandbox
        .exits(1, "update --check")
        .says("v1.0 (the newest is v1.1)");
    sandbox.ok("update");
    assert!(sandbox.read("app").contains("mine") && sandbox.read("app").contains("theirs"));
    let url = url(&sandbox);
    let answers = format!("_commit: v1.1\n_src_path: {url}\nname: shop\nport: 80\n");
    assert!(
        sandbox.read(ANSWERS).starts_with("# Mine") && sandbox.read(ANSWERS).ends_with(&answers)
    );
    assert!(!sandbox.exists(".patterns"));
    sandbox.ok("update --check");
}

#[test]
fn a_template_without_an_answers_file_gets_a_record_of_pats() {
    let sandbox = Sandbox::new();
    sandbox
        .put("../t/copier.yml", "name: x")
        .put("../t/a.jinja", "1");
    release(&sandbox, "v1");
    sandbox.ok(&format!("--track {} -y", url(&sandbox)));
    sandbox.put("../t/a.jinja", "2");
    release(&sandbox, "v2");
    sandbox.ok("update");
    assert_eq!(sandbox.read("a"), "2");
}

#[test]
fn an_answers_file_in_a_subfolder_and_with_another_name_is_found() {
    let sandbox = template("name: x", &[("a.jinja", "{{ name }}")]);
    release(&sandbox, "v1");
    sandbox.ok(&format!("{} -y --dest services/a", url(&sandbox)));
    let renamed = "services/a/.copier-answers.web.yml";
    std::fs::rename(
        sandbox.path("services/a").join(ANSWERS),
        sandbox.path(renamed),
    )
    .unwrap();
    sandbox.ok("update name=shop");
    assert_eq!(sandbox.read("services/a/a"), "shop");
    assert!(sandbox.read(renamed).ends_with("name: shop\n"));
    assert!(!sandbox.exists("services/a/.copier-answers.yml"));
}

#[test]
fn a_project_from_after_the_newest_release_is_not_taken_back() {
    let sandbox = outdated("name: x");
    sandbox.put("../t/later", "").commit("../t");
    sandbox.ok("update --ref HEAD");
    let before = sandbox.state();
    sandbox.ok("update");
    assert!(sandbox.exists("later") && sandbox.state() == before);
}

#[test]
fn markers_that_are_left_fail_the_check() {
    let sandbox = outdated("name: x");
    change(&sandbox, "app", "last", "mine too");
    sandbox.exits(3, "update");
    sandbox.exits(1, "update --check").says("conflicts");
}

#[test]
fn a_file_to_skip_is_left_alone() {
    let sandbox = outdated("name: x\n_skip_if_exists: [app]");
    sandbox.ok("update");
    assert!(!sandbox.read("app").contains("theirs"));
}

#[cfg(unix)]
#[test]
fn migrations_and_tasks_run_once_in_their_order_and_only_with_trust() {
    let sandbox = outdated(
        r#"
name: x
_message_after_update: Now at {{ _commit }}
_tasks: [echo task $COPIER_OPERATION >> log]
_migrations:
  - {version: v1.0, command: echo passed >> log}
  - {version: v1.1, command: echo $STAGE $VERSION_FROM $VERSION_TO >> log}
  - {version: v1.1, before: [tail -1 app >> log]}
  - {version: v2, command: echo future >> log}
"#,
    );
    let before = sandbox.state();
    sandbox.exits(4, "update");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("update --trust").says("Now at v1.1");
    sandbox.ok("update --trust");
    assert_eq!(sandbox.read("log"), "last\ntask update\nafter v1.0 v1.1\n");
}

#[cfg(unix)]
#[test]
fn a_migration_can_change_an_answer_before_the_files() {
    let command = "sed -i.old s/shop/store/ .copier-answers.yml";
    let sandbox = outdated(&format!(
        "name: x\n_migrations: [{{version: v1.1, before: [{command}]}}]"
    ));
    sandbox.ok("update --trust");
    assert!(sandbox.read("app").starts_with("name = store\nmine\n"));
}

#[cfg(unix)]
#[test]
fn a_template_inside_the_project_gets_no_trust_from_an_answers_file() {
    let sandbox = template("_tasks: [touch ran]", &[]);
    release(&sandbox, "v1");
    sandbox.put("../t/later", "");
    release(&sandbox, "v2");
    sandbox.git("clone -q --bare ../t inner");
    sandbox.put(ANSWERS, "_commit: v1\n_src_path: inner\n");
    sandbox.exits(4, "update");
    assert!(!sandbox.exists("ran") && !sandbox.exists("later"));
}

#[test]
fn a_damaged_record_is_named() {
    for (file, text) in [
        (ANSWERS, "_commit: [\n"),
        (ANSWERS, "_commit: v1\n"),
        (".cruft.json", "[]"),
    ] {
        Sandbox::new().put(file, text).exits(1, "update").says(file);
    }
}

#[test]
fn adopting_a_project_writes_only_the_answers_file() {
    let sandbox = outdated("name: x");
    std::fs::remove_file(sandbox.path(ANSWERS)).unwrap();
    sandbox.ok(&format!(
        "update --adopt {} --ref v1.0 name=shop",
        url(&sandbox)
    ));
    assert!(sandbox.read(ANSWERS).contains("_commit: v1.0") && !sandbox.exists(".patterns"));
}

/// A cookiecutter template in `../c`. Gives its commit.
fn cookiecutter(sandbox: &Sandbox) -> String {
    sandbox.put(
        "../c/cookiecutter.json",
        r#"{"name": "shop", "db": {"port": "1"}}"#,
    );
    for file in ["app", "docs/a"] {
        let text = APP.replace("name }}", "cookiecutter.name }}");
        sandbox.put(format!("../c/{{{{cookiecutter.name}}}}/{file}"), text);
    }
    sandbox.commit("../c")
}

fn change_cookiecutter(sandbox: &Sandbox, from: &str, to: &str) -> String {
    for file in ["app", "docs/a"] {
        change(
            sandbox,
            &format!("../c/{{{{cookiecutter.name}}}}/{file}"),
            from,
            to,
        );
    }
    sandbox.commit("../c")
}

#[test]
fn a_cruft_record_is_kept_up_and_what_it_skips_is_left_alone() {
    let sandbox = Sandbox::new();
    let old = cookiecutter(&sandbox);
    sandbox.ok("../c -y");
    let record = serde_json::json!({
        "template": sandbox.root.join("c"),
        "commit": old,
        "checkout": null,
        "context": {"cookiecutter": {"name": "shop", "db": {"port": "1"}, "_commit": old}},
        "skip": ["docs"],
    });
    let record = format!("{record:#}\n");
    sandbox.put("shop/.cruft.json", &record);
    let new = change_cookiecutter(&sandbox, "last", "theirs");
    sandbox.ok("update");
    assert!(sandbox.read("shop/app").contains("theirs"));
    assert!(sandbox.read("shop/docs/a").contains("last"));
    assert_eq!(sandbox.read("shop/.cruft.json"), record.replace(&old, &new));
}

#[cfg(unix)]
#[test]
#[ignore = "needs copier"]
fn pat_and_copier_can_take_turns_on_a_project() {
    let sandbox = template("name: x", &[("app.jinja", APP)]);
    release(&sandbox, "v1");
    let (url, sides) = (url(&sandbox), [sandbox.cd("a"), sandbox.cd("b")]);
    sides[0].git("init -q");
    sides[0].ok(&format!("{url} -y name=shop"));
    peer(
        &sides[1],
        "copier",
        &format!("copy -l -d name=shop {url} ."),
    );
    for (round, line) in ["last", "7"].into_iter().enumerate() {
        for side in &sides {
            change(side, "app", &format!("{}\n", round + 1), "mine\n");
            side.commit(".");
        }
        change(&sandbox, "../t/app.jinja", line, "theirs");
        change(
            &sandbox,
            "../t/copier.yml",
            "name",
            &format!("new{round}: 1\nname"),
        );
        release(&sandbox, &format!("v{}", round + 2));
        peer(&sides[round], "copier", "update -l");
        sides[1 - round].ok("update");
        assert!(sides[0].read("app").contains("theirs"));
        require_same_trees(&sides[0], &sides[1]);
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs cruft"]
fn pat_and_cruft_can_take_turns_on_a_project() {
    let sandbox = Sandbox::new();
    cookiecutter(&sandbox);
    let create = format!("create --no-input {}/c", sandbox.root.display());
    let sides = ["a", "b"].map(|side| {
        peer(&sandbox.cd(side), "cruft", &create);
        sandbox.cd(side).cd("shop")
    });
    for (round, line) in ["last", "7"].into_iter().enumerate() {
        for side in &sides {
            change(side, "app", &format!("{}\n", round + 1), "mine\n");
            side.commit(".");
        }
        change_cookiecutter(&sandbox, line, "theirs");
        peer(&sides[round], "cruft", "update -y");
        sides[1 - round].ok("update");
        peer(&sides[1 - round], "cruft", "check");
        require_same_trees(&sides[0], &sides[1]);
    }
}

#[test]
fn an_answer_with_any_line_break_survives_an_update() {
    for answer in [
        "a\u{2028}b",
        "a\u{2029}",
        "a\u{85}b",
        "\u{2028}it's\n\u{2029}b",
    ] {
        let sandbox = template("v: { type: str, multiline: true }", &[]);
        release(&sandbox, "v1");
        sandbox.put("../a.json", serde_json::json!({ "v": answer }).to_string());
        sandbox.ok(&format!("--track {} --answers ../a.json", url(&sandbox)));
        release(sandbox.put("../t/new.jinja", "{{ v }}"), "v2");
        sandbox.ok("update");
        assert_eq!(sandbox.read("new"), answer);
    }
}
