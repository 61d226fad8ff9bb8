//! `[[migrations]]`, `renamed_from`, and the stop for a question that is dropped.

use super::{
    change, draft, lines, publish, record, remove, rename, require_both, template, track, tracked,
};
use crate::support::Sandbox;

const MOVE: &str = r#"migrations = [{ name = "src", steps = [{ move = "app", to = "src/app" }] }]"#;

fn release(sandbox: &Sandbox, manifest: &str) {
    publish(sandbox.put(template("pattern.toml"), manifest));
}

/// A project whose `conf` has the port 9000, where the default is 80.
fn with_port() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.put(template("conf"), "port {{port}}\n");
    release(&sandbox, r#"prompts = [{ name = "port", default = "80" }]"#);
    sandbox.ok("add-remote a ../repo");
    sandbox.ok("--track a/p port=9000");
    sandbox.put(template("conf"), "port {{http}}\n");
    sandbox
}

/// A project with the pattern's `app/a`, `app/b` and `app/c`.
fn with_folder() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.simple("../repo/p", "README", "# {{name}}\n");
    for name in ["a", "b", "c"] {
        sandbox.put(template(&format!("app/{name}")), lines(name));
    }
    track(&sandbox);
    rename(&sandbox, &template("app"), &template("src/app"));
    sandbox
}

#[test]
fn answers_pass_through_the_migrations_of_several_releases() {
    let sandbox = with_port();
    release(
        &sandbox,
        r#"prompts = [{ name = "http", default = "80" }, { name = "team", default = "none" }]
        [[migrations]]
        name = "two"
        answers = { web = "{{port}}", team = "{{owner}}" }
        forget = ["port", "owner"]
        steps = [{ write = "was-{{port}}" }]
        [[migrations]]
        name = "three"
        answers = { http = "{{web}}1" }
        forget = ["web"]"#,
    );
    sandbox.ok("update");
    assert_eq!(sandbox.read("conf"), "port 90001\n");
    assert!(sandbox.exists("was-9000"));
    let text = sandbox.read(record(&sandbox));
    assert!(
        text.contains("team = \"none\"") && !text.contains("web"),
        "{text}"
    );
    sandbox.ok("update http=5");
    assert_eq!(sandbox.read("conf"), "port 5\n");
}

#[test]
fn a_dropped_question_stops_the_update_until_the_new_one_is_answered() {
    let sandbox = with_port();
    release(&sandbox, r#"prompts = [{ name = "http", default = "80" }]"#);
    let before = sandbox.state();
    for line in ["update", "update --yes"] {
        sandbox
            .exits(2, line)
            .says("`port`")
            .says("pat update a/p --http=9000");
    }
    assert_eq!(sandbox.state(), before);
    sandbox.ok("update a/p --http=9000");
    assert_eq!(sandbox.read("conf"), "port 9000\n");
}

#[test]
fn a_dropped_question_is_no_stop_if_nothing_can_be_lost() {
    let renamed = r#"prompts = [{ name = "http", default = "80" }]"#;
    let forgotten = format!("{renamed}\nmigrations = [{{ name = 'm', forget = ['port'] }}]");
    let other_type = r#"prompts = [{ name = "http", type = "confirm", default = true }]"#;
    for (port, manifest) in [("80", renamed), ("1", &forgotten), ("1", other_type)] {
        let sandbox = with_port();
        sandbox.ok(&format!("update --offline port={port}"));
        release(&sandbox, manifest);
        sandbox.ok("update");
    }
}

#[test]
fn a_move_takes_the_users_files_and_changes_along() {
    let sandbox = with_folder();
    change(&sandbox, "app/a", 2, "MINE");
    change(&sandbox, "app/c", 2, "MINE");
    rename(&sandbox, "app/c", "app/own/c");
    remove(&sandbox, "app/b");
    sandbox
        .put("app/mine", "mine\n")
        .put(template("src/app/new"), "new\n");
    for name in ["a", "b", "c"] {
        change(
            &sandbox,
            &template(&format!("src/app/{name}")),
            18,
            "THEIRS",
        );
    }
    release(&sandbox, MOVE);
    let before = sandbox.state();
    sandbox.ok("update --dry-run").says("src/app/mine");
    assert_eq!(sandbox.state(), before);
    sandbox.ok("update");
    require_both(&sandbox, "src/app/a");
    require_both(&sandbox, "src/app/own/c");
    assert_eq!(
        sandbox.read("src/app/mine") + &sandbox.read("src/app/new"),
        "mine\nnew\n"
    );
    assert!(!sandbox.exists("app") && !sandbox.exists("src/app/b"));
    sandbox.ok("update --check");
    sandbox.ok("undo");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn another_records_file_is_followed_into_the_moved_folder() {
    let sandbox = with_folder();
    sandbox
        .simple(".patterns/part", "app/part", "one\n")
        .ok("--track part");
    release(&sandbox, MOVE);
    sandbox.put(".patterns/part/app/part", "two\n");
    for lines in [&["update"][..], &["update a/p", "update part"]] {
        lines.iter().for_each(|line| drop(sandbox.ok(line)));
        assert_eq!(sandbox.read("src/app/part"), "two\n");
        assert!(!sandbox.exists("app"));
        sandbox.ok("undo");
    }
}

#[test]
fn a_step_that_does_not_fit_changes_nothing_and_can_be_left_out() {
    let sandbox = tracked();
    release(
        &sandbox,
        r#"[[migrations]]
        name = "m"
        steps = [
          { write = "first" },
          { move = "deleted", to = "elsewhere" },
          { edit = "app", find = "absent", with = "x" },
        ]"#,
    );
    let before = sandbox.state();
    sandbox.exits(1, "update").says("migration `m`: step 3");
    assert_eq!(sandbox.state(), before);
    sandbox
        .ok("update --conflict yours")
        .says("leaves out step 3");
    assert!(sandbox.exists("first"));
}

#[test]
fn paths_start_above_a_project_that_the_run_made() {
    let sandbox = Sandbox::new().cd("../empty");
    sandbox.simple("../repo/p", "{{name}}/old/file", "text\n");
    publish(&sandbox);
    sandbox.ok("--track ../repo/p name=demo");
    rename(&sandbox, "demo", "renamed");
    rename(
        &sandbox,
        &template("{{name}}/old"),
        &template("{{name}}/new"),
    );
    release(
        &sandbox,
        r#"migrations = [{ name = "m", steps = [{ move = "{{name}}/old", to = "{{name}}/new" }] }]"#,
    );
    sandbox
        .put("renamed/old/mine", "")
        .cd("renamed")
        .ok("update");
    assert!(sandbox.exists("renamed/new/mine") && sandbox.exists("renamed/new/file"));
}

#[cfg(unix)]
fn logging(name: &str) -> String {
    format!(r#"{{ run = ["sh", "-c", "echo {name} >>log"] }}"#)
}

#[cfg(unix)]
#[test]
fn commands_run_once_in_order_and_never_for_a_new_project() {
    let sandbox = tracked();
    let first = format!(
        "[[migrations]]\nname = 'one'\nsteps = [{}]\n",
        logging("one")
    );
    let second = first.replace("one", "two");
    release(&sandbox, &format!("{first}{second}"));
    sandbox.exits(1, "update --check").says("echo one");
    sandbox.exits(4, "update");
    sandbox.ok("update --trust");
    release(
        &sandbox,
        &format!("{first}{second}{}", first.replace("one", "three")),
    );
    sandbox.ok("update --trust");
    assert_eq!(sandbox.read("log"), "one\ntwo\nthree\n");
    let new = sandbox.cd("../new");
    new.ok("--track --trust a/p name=new");
    new.ok("update --trust name=other");
    assert!(!new.exists("log"));
}

#[cfg(unix)]
#[test]
fn a_migration_that_fails_halfway_goes_on_from_there() {
    let sandbox = tracked();
    let manifest = |second: &str| {
        let (one, three) = (logging("one"), logging("{{old}}"));
        format!(
            "[[migrations]]\nname = 'm'\nanswers = {{ old = 'three' }}\n\
             steps = [{{ write = 'once' }}, {one}, {second}, {three}, {{ say = 'notes' }}]"
        )
    };
    release(&sandbox, &manifest("{ run = ['false'] }"));
    sandbox
        .exits(1, "update --trust")
        .says("migration `m`: `false` failed")
        .says("notes");
    remove(&sandbox, "once");
    let status = sandbox.pat("status --json").json();
    assert_eq!(status["records"][0]["owed"][0], "false");
    sandbox.exits(1, "update --check").says("false");
    sandbox.exits(1, "update --trust");
    release(&sandbox, &manifest(&logging("two")));
    sandbox.ok("update --no-commands");
    sandbox.ok("update --trust").never_says("notes");
    assert_eq!(sandbox.read("log"), "one\ntwo\nthree\n");
    assert!(!sandbox.exists("once"));
    sandbox.ok("update --check");
}

#[cfg(unix)]
#[test]
fn json_names_the_command_that_a_conflict_puts_off() {
    let sandbox = tracked();
    change(&sandbox, "app", 9, "MINE");
    change(&sandbox, &template("app"), 9, "THEIRS");
    release(
        &sandbox,
        r#"steps = [{ render = "." }, { run = ["touch", "b"], on_update = true }]
        migrations = [{ name = "m", steps = [{ run = ["touch", "a"] }] }]"#,
    );
    let owed = &sandbox.exits(3, "update --trust --json").json()["owed"];
    assert_eq!(*owed, serde_json::json!(["touch a", "touch b"]));
    sandbox.put("app", "settled\n").ok("update --trust");
    assert!(sandbox.exists("a") && sandbox.exists("b"));
}

#[test]
fn a_shared_base_is_migrated_once_and_a_new_feature_not_at_all() {
    let sandbox = Sandbox::new();
    let prompts = |name| format!("prompts = [{{ name = '{name}', default = '80' }}]\n");
    sandbox
        .pattern("base", &prompts("port"))
        .put(".patterns/base/conf", "{{port}}\n")
        .pattern("one", "steps = [{ use = 'base' }]")
        .pattern("two", "steps = [{ use = 'base' }]")
        .put("count", "x");
    sandbox.ok("--track one port=9");
    sandbox.ok("--track two port=9");
    let migration = "[[migrations]]\nname = 'm'\nanswers = { http = '{{port}}' }\nforget = ['port']\n\
        steps = [{ edit = 'count', find = 'x', with = 'xy' }]";
    sandbox
        .pattern("base", &(prompts("http") + migration))
        .put(".patterns/base/conf", "{{http}}!\n")
        .pattern(
            "new",
            "migrations = [{ name = 'm', steps = [{ fail = 'no' }] }]",
        )
        .pattern("two", "steps = [{ use = 'base' }, { use = 'new' }]");
    sandbox.exits(2, "update one").says("two");
    sandbox.ok("update");
    assert_eq!(sandbox.read("conf") + &sandbox.read("count"), "9!\nxy");
    sandbox.ok("update --check");
}

#[test]
fn a_renamed_pattern_keeps_its_old_version_as_the_base() {
    for (folder, name) in [("../repo", "a/p"), (".patterns", "p")] {
        let sandbox = draft();
        publish(&sandbox);
        sandbox.ok("add-remote a ../repo");
        if name == "p" {
            rename(&sandbox, "../repo/p", ".patterns/p");
        }
        sandbox.ok(&format!("--track {name} name=demo"));
        change(&sandbox, "app", 2, "MINE");
        rename(&sandbox, &format!("{folder}/p"), &format!("{folder}/q"));
        change(&sandbox, &format!("{folder}/q/app"), 18, "THEIRS");
        publish(sandbox.put("../repo/version", "2"));
        sandbox.exits(1, "update").says("renamed_from");
        sandbox.put(format!("{folder}/q/pattern.toml"), "renamed_from = ['p']");
        publish(sandbox.put("../repo/version", "3"));
        sandbox.ok("update");
        require_both(&sandbox, "app");
        assert!(sandbox.read(record(&sandbox)).contains("pattern = \"q\""));
    }
}

#[test]
fn a_record_that_is_given_the_new_name_keeps_its_base_too() {
    let sandbox = tracked();
    change(&sandbox, "app", 2, "MINE");
    change(&sandbox, &template("app"), 18, "THEIRS");
    rename(&sandbox, "../repo/p", "../repo/q");
    publish(&sandbox);
    let file = record(&sandbox);
    sandbox.put(
        &file,
        sandbox
            .read(&file)
            .replace("pattern = \"p\"", "pattern = \"q\""),
    );
    sandbox.ok("update");
    require_both(&sandbox, "app");
}

#[test]
fn a_steps_edit_goes_with_its_file_and_a_file_that_is_moved_aside_stays_there() {
    let sandbox = draft();
    let steps = |file, text| {
        format!(
            "steps = [{{ render = '.' }}, {{ inject = '{file}', at = 'end', text = '{text}' }}]\n"
        )
    };
    sandbox
        .put("old/index", "first\n")
        .put(template("pattern.toml"), steps("old/index", "one"));
    track(&sandbox);
    sandbox.put("app", "mine\n");
    let migration = "[[migrations]]\nname = 'm'\nsteps = [{ move = 'old', to = 'new' }, { move = 'app', to = 'app.old' }]";
    release(&sandbox, &(steps("new/index", "two") + migration));
    sandbox.ok("update");
    assert_eq!(sandbox.read("new/index"), "first\ntwo\n");
    assert_eq!(
        sandbox.read("app.old") + &sandbox.read("app"),
        format!("mine\n{}", lines("app"))
    );
}

#[test]
fn check_finds_the_mistakes_in_migrations() {
    for (migrations, complaint) in [
        (
            "{ name = 'm' }, { name = 'm' }",
            "two migrations are named `m`",
        ),
        ("{ name = 'm', stepz = [] }", "stepz"),
        ("{ name = 'm', steps = [{ use = 'x' }] }", "cannot `use`"),
        (
            "{ name = 'm', steps = [{ mv = 'x' }] }",
            "migration `m`: step 1",
        ),
        (
            "{ name = 'm', steps = [{ say = '{{typo}}' }] }",
            "unknown variable `typo`",
        ),
        (
            "{ name = 'm', answers = { port = '{{old}}' } }",
            "unknown variable `old`",
        ),
        (
            "{ name = 'm', answers = { prot = '1' } }",
            "no such question",
        ),
    ] {
        let manifest = format!("prompts = [{{ name = 'port' }}]\nmigrations = [{migrations}]");
        Sandbox::new()
            .pattern("p", &manifest)
            .exits(1, "check")
            .says(complaint);
    }
}
