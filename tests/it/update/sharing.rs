//! Many records in one project.

use proptest::prelude::*;

use crate::support::{Sandbox, seeded};

const WIRING: &str = r#"prompts = [{ name = "name" }, { name = "db" }, { name = "auth", type = "confirm" }]
steps = [
    { write = "{{name}}.js" },
    { inject = "boot.js", at = "start", text = "// wired" },
    { inject = "boot.js", at = "end", text = "r.add({{name}})" },
    { when = "auth", inject = "auth.js", at = "end", text = "load(auth)" },
    { merge = "p.json", value.dependencies."{{db}}" = "1" },
]"#;

fn wired(runs: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .put("boot.js", "r.start()\n")
        .put("auth.js", "// all\n");
    sandbox.put("p.json", "{ \"dependencies\": { \"mine\": \"1\" } }\n");
    sandbox.pattern("s", WIRING);
    for run in runs {
        sandbox.ok(&format!("--track s {run}"));
    }
    sandbox
}

fn dependencies(sandbox: &Sandbox) -> Vec<String> {
    let data: serde_json::Value = serde_json::from_str(&sandbox.read("p.json")).unwrap();
    let mut names = Vec::from_iter(data["dependencies"].as_object().unwrap().keys().cloned());
    names.sort();
    names
}

#[test]
fn a_shared_line_and_each_runs_own_are_swapped_once() {
    let sandbox = wired(&["a pg auth=false", "b pg auth=false"]);
    let changed = WIRING
        .replace("r.add", "r.mount")
        .replace("wired", "mounted");
    sandbox.pattern("s", &changed).ok("update");
    assert_eq!(
        sandbox.read("boot.js"),
        "// mounted\nr.start()\nr.mount(a)\nr.mount(b)\n"
    );
}

#[test]
fn a_shared_result_goes_with_the_last_record_that_has_it() {
    let sandbox = wired(&["a redis auth=true", "b redis auth=true"]);
    sandbox.ok("update a.js db=pg auth=false");
    assert_eq!(dependencies(&sandbox), ["mine", "pg", "redis"]);
    assert_eq!(sandbox.read("auth.js"), "// all\nload(auth)\n");
    sandbox.ok("update b.js db=pg auth=false");
    assert_eq!(dependencies(&sandbox), ["mine", "pg"]);
    assert_eq!(sandbox.read("auth.js"), "// all\n");
}

#[test]
fn of_a_step_that_is_gone_only_the_keys_that_the_user_had_stay() {
    let sandbox = Sandbox::new();
    sandbox.put("c.toml", "a = 1\n");
    sandbox.pattern(
        "p",
        "steps = [{ merge = 'c.toml', value = { a = 1, b = 2 } }]",
    );
    sandbox.ok("--track p");
    sandbox
        .pattern("p", "steps = [{ write = 'x' }]")
        .ok("update");
    assert_eq!(sandbox.read("c.toml"), "a = 1\n");
}

#[test]
fn an_imported_name_stays_while_another_run_or_the_user_has_it() {
    let sandbox = Sandbox::new();
    let manifest = "steps = [{ write = '{{name}}.txt' }, { import = 'i.js', from = 'm', names = ['mine', '{{what}}'] }]";
    sandbox
        .put("i.js", "import { mine } from 'm';\n")
        .pattern("p", manifest);
    sandbox.ok("--track p name=a what=x");
    sandbox.ok("--track p name=b what=x");
    sandbox.ok("update a.txt what=y");
    assert_eq!(sandbox.read("i.js"), "import { mine, x, y } from 'm';\n");
    sandbox
        .pattern("p", "steps = [{ write = '{{name}}.txt' }]")
        .ok("update");
    assert_eq!(sandbox.read("i.js"), "import { mine } from 'm';\n");
}

#[test]
fn an_edit_that_keeps_its_marker_is_swapped_and_taken_out() {
    let sandbox = Sandbox::new();
    let manifest = |call| {
        format!(
            r#"steps = [{{ edit = "r", find = "// more", with = "{call}({{{{name}}}})\n// more" }}]"#
        )
    };
    sandbox.put("r", "// more\n").pattern("s", &manifest("add"));
    sandbox.ok("--track s a");
    sandbox.ok("--track s b");
    sandbox.pattern("s", &manifest("mount")).ok("update");
    assert_eq!(sandbox.read("r"), "mount(a)\nmount(b)\n// more\n");
    sandbox
        .pattern("s", "steps = [{ say = 'none' }]")
        .ok("update");
    assert_eq!(sandbox.read("r"), "// more\n");
}

#[test]
fn an_edits_text_arrives_though_one_is_the_start_of_the_other() {
    let sandbox = Sandbox::new();
    sandbox.put("a.ini", "port = 1\n");
    sandbox.pattern(
        "s",
        "steps = [{ edit = 'a.ini', find = 'port = 1', with = 'port = {{port}}' }]",
    );
    sandbox.ok("--track s port=8080");
    for port in [80, 8080, 1000, 10] {
        sandbox.ok(&format!("update s port={port}"));
        assert_eq!(sandbox.read("a.ini"), format!("port = {port}\n"));
    }
}

#[test]
fn a_name_that_an_update_has_freed_gets_a_record_of_its_own() {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/c", "{{name}}", "old")
        .ok("--track c one");
    sandbox.ok("update c name=two");
    sandbox.ok("--track c one");
    sandbox.put(".patterns/c/{{name}}", "new").ok("update");
    assert_eq!([sandbox.read("one"), sandbox.read("two")], ["new", "new"]);
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn shared_edits_are_those_of_the_runs_latest_answers(
        changes in prop::collection::vec((0..3_usize, 0..3_usize, any::<bool>()), 1..6),
    ) {
        let sandbox = wired(&["r0 d0 auth=true", "r1 d0 auth=false", "r2 d1 auth=true"]);
        let mut answers = [(0, true), (0, false), (1, true)];
        for (run, db, auth) in changes {
            sandbox.ok(&format!("update r{run}.js db=d{db} auth={auth}"));
            answers[run] = (db, auth);
            let mut wanted = Vec::from_iter(answers.iter().map(|it| format!("d{}", it.0)));
            wanted.push("mine".into());
            wanted.sort();
            wanted.dedup();
            prop_assert_eq!(dependencies(&sandbox), wanted);
            let loads = sandbox.read("auth.js").matches("load(auth)").count();
            prop_assert_eq!(loads, usize::from(answers.iter().any(|it| it.1)));
        }
    }
}

#[test]
fn records_of_version_1_share_their_edits_too() {
    let sandbox = wired(&["a pg auth=false", "b pg auth=false"]);
    for entry in std::fs::read_dir(sandbox.path(".patterns/_applied")).unwrap() {
        let file = entry.unwrap().path();
        let mut record: toml::Table = sandbox.read(&file).parse().unwrap();
        let edited = toml::Value::from(vec!["boot.js", "p.json"]);
        // The second run found the first one's line and key.
        if record["answers"]["name"].as_str() == Some("b") {
            record.insert("already_there".into(), edited.clone());
        }
        record.extend([("version".into(), 1.into()), ("edited".into(), edited)]);
        record.remove("edits");
        sandbox.put(&file, record.to_string());
    }
    sandbox.pattern("s", &WIRING.replace("r.add", "r.mount"));
    sandbox.ok("update b.js db=redis");
    assert_eq!(dependencies(&sandbox), ["mine", "pg", "redis"]);
    sandbox.ok("update");
    assert_eq!(
        sandbox.read("boot.js"),
        "// wired\nr.start()\nr.mount(a)\nr.mount(b)\n"
    );
    let records = sandbox.cd(".patterns/_applied").state();
    assert!(
        records
            .values()
            .all(|record| record.contains("version = 2"))
    );
}

#[test]
fn a_steps_result_is_swapped_in_a_file_that_the_update_moves() {
    let (template, step) = (
        r#"prompts = [{ name = "n" }]
steps = [{ write = "{{n}}/i" }]"#,
        r#"prompts = [{ name = "n" }, { name = "p" }]
steps = [{ inject = "{{n}}/i", at = "end", text = "port {{p}}" }]"#,
    );
    for updates in [
        &["s --n b", "t --n b --p 2"][..],
        &["s --n b", "t --p 3", "s --n c", "s --n b", "t --p 2"],
    ] {
        let sandbox = Sandbox::new();
        sandbox.pattern("s", template).pattern("t", step);
        sandbox.ok("--track s --n a");
        sandbox.ok("--track t --n a --p 1");
        for update in updates {
            sandbox.ok(&format!("update {update}"));
        }
        assert_eq!(sandbox.read("b/i").trim(), "port 2", "{updates:?}");
        sandbox.ok("update --check");
    }
}

const SETS_X: &str = r#"steps = [{ merge = "p.json", value.x = "1" }]"#;
const SETS_NOTHING: &str = r#"steps = [{ write = "z" }]"#;

#[test]
fn a_dropped_value_that_replaced_the_users_is_a_conflict() {
    let sandbox = Sandbox::new();
    sandbox
        .put("p.json", r#"{"x":"mine"}"#)
        .pattern("s", SETS_X);
    sandbox.ok("--track s");
    sandbox
        .pattern("s", &SETS_X.replace("value.x", r#"value.y = 0, value.x"#))
        .ok("update");
    sandbox.pattern("s", SETS_NOTHING);
    sandbox.exits(3, "update").says("is not known");
    sandbox.exits(1, "update --check");
    sandbox.put("p.json", r#"{"x":"mine"}"#).ok("update");
    sandbox.ok("update --check");
}

#[test]
fn a_dropped_key_gets_the_value_of_the_record_that_keeps_it() {
    let sandbox = Sandbox::new();
    sandbox
        .put("p.json", "{}")
        .pattern("s", SETS_X)
        .pattern("t", SETS_X);
    sandbox.ok("--track s");
    sandbox.ok("--track t");
    sandbox.pattern("s", &SETS_X.replace('1', "2")).ok("update");
    sandbox.pattern("s", SETS_NOTHING).ok("update");
    assert!(sandbox.read("p.json").contains(r#""1""#));
}
