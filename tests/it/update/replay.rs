//! Both versions get what the run got: its data, its random values, its root and what it used.

use super::{change, lines, publish, record, remove, rename, template};
use crate::support::Sandbox;

const NAME: &str = "prompts = [{ name = \"name\" }]\n";

fn teammate(sandbox: &Sandbox) -> Sandbox {
    sandbox.env("PAT_HOME", sandbox.path("../teammate"))
}

fn counted_services() -> Sandbox {
    let sandbox = Sandbox::new();
    let manifest = r#"data.all = { glob = "svc/*.conf" }
        data.taken = { glob = "svc/{{name}}.conf" }
        steps = [{ when = "taken", fail = "taken" }, { write = "svc/{{name}}.conf", template = "t" }]"#;
    sandbox.pattern("s", &format!("{NAME}{manifest}"));
    sandbox.put(".patterns/s/t", "port 800{{all.length}}\n");
    sandbox
}

#[test]
fn a_glob_matches_what_it_did_at_the_run() {
    let sandbox = counted_services();
    sandbox.put("both.yaml", "- name: a\n- name: b\n");
    sandbox.ok("--track s --answers both.yaml");
    sandbox.ok("--track s c");
    sandbox.put(
        ".patterns/s/t",
        "port 800{{all.length}}\nprobe 800{{all.length}}\n",
    );
    sandbox.ok("update");
    for (name, port) in [("a", 8000), ("b", 8001), ("c", 8002)] {
        let text = sandbox.read(format!("svc/{name}.conf"));
        assert_eq!(text, format!("port {port}\nprobe {port}\n"));
    }
}

#[test]
fn a_guard_that_a_version_adds_does_not_see_the_runs_own_folder() {
    let sandbox = Sandbox::new();
    let write = |text| format!(r#"{{ write = "pkg/{{{{name}}}}/a", text = "{text}" }}"#);
    sandbox.put("pkg/other/a", "");
    sandbox.pattern("p", &format!("{NAME}steps = [{}]", write("old")));
    sandbox.ok("--track p one");
    let guard =
        "data.taken = { glob = 'pkg/{{name}}' }\nsteps = [{ when = 'taken', fail = 'taken' }";
    sandbox.pattern("p", &format!("{NAME}{guard}, {}]", write("new")));
    sandbox.put("pkg/one/mine", "").ok("update");
    assert_eq!(sandbox.read("pkg/one/a"), "new");
    sandbox.exits(1, "update name=other").says("taken");
}

fn with_changed_data(commits: bool) -> Sandbox {
    let sandbox = Sandbox::new();
    let manifest = |image| {
        format!(
            "data.pkg = {{ file = 'p.json' }}\nsteps = [{{ write = 'out', text = '{{{{pkg.node}}}}-{image}' }}]"
        )
    };
    sandbox
        .put("p.json", r#"{"node": 18}"#)
        .pattern("p", &manifest("slim"));
    sandbox.ok("--track p");
    if commits {
        sandbox.commit(".");
    }
    sandbox
        .put("p.json", r#"{"node": 20}"#)
        .pattern("p", &manifest("alpine"));
    sandbox
}

#[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
#[test]
fn a_file_that_was_read_comes_from_pats_own_folder_or_from_gits_history() {
    for sandbox in [with_changed_data(false), teammate(&with_changed_data(true))] {
        sandbox.ok("update");
        assert_eq!(sandbox.read("out"), "18-alpine");
    }
}

#[test]
fn an_old_rendering_that_fails_its_hash_is_not_trusted() {
    let sandbox = counted_services();
    sandbox.ok("--track s a");
    let file = record(&sandbox);
    let lost = sandbox.read(&file).replace(r#""svc/*.conf" = []"#, "");
    sandbox.put(&file, lost).put("svc/b.conf", "");
    sandbox.put(
        ".patterns/s/t",
        "port 800{{all.length}}\n\nprobe 800{{all.length}}\n",
    );
    sandbox
        .exits(3, "update")
        .says("cannot be rendered as it was");
    assert!(sandbox.read("svc/a.conf").contains("port 8000"));
}

#[test]
fn the_authors_name_stays_in_a_teammates_update() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "a", "{{pat.git.name}}\n");
    sandbox.env("GIT_AUTHOR_NAME", "Ada").ok("--track p");
    assert!(!sandbox.read(record(&sandbox)).contains("git.email"));
    sandbox.put(".patterns/p/a", "by {{pat.git.name}}\n");
    sandbox.env("GIT_AUTHOR_NAME", "Bob").ok("update");
    assert_eq!(sandbox.read("a"), "by Ada\n");
}

fn with_random_key(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "db", text).ok("--track p");
    sandbox
}

#[test]
fn new_lines_get_the_projects_random_value() {
    let sandbox = with_random_key("KEY={{uuid 'k'}}\n");
    let key = sandbox.read("db")[4..40].to_owned();
    assert!(!sandbox.read(record(&sandbox)).contains(&key));
    sandbox.put(
        ".patterns/p/app",
        "{{upperCase (uuid 'k')}} {{uuid 'other'}}",
    );
    sandbox.ok("update");
    let app = sandbox.read("app");
    assert_eq!(app[..36], key.to_uppercase());
    assert_ne!(app[37..], key);
}

#[test]
fn a_random_value_that_cannot_be_read_back_is_a_conflict_only_where_it_is_new() {
    let sandbox = with_random_key("KEY={{upperCase (uuid 'k')}}\n\nold\n");
    let before = sandbox.read("db");
    sandbox.put(".patterns/p/db", "KEY={{upperCase (uuid 'k')}}\n\nnew\n");
    sandbox.put(".patterns/p/app", "{{uuid 'k'}}");
    sandbox.exits(3, "update").says("app needs a random value");
    assert_eq!(sandbox.read("db"), before.replace("old", "new"));
    assert!(!sandbox.exists("app"));
    sandbox.exits(1, "update --check");
}

#[test]
fn without_the_old_version_an_unchanged_file_keeps_its_random_value() {
    let sandbox = with_random_key("KEY={{upperCase (uuid 'k')}}\n");
    let before = sandbox.read("db");
    teammate(sandbox.put(".patterns/p/notes", "")).ok("update");
    assert_eq!(sandbox.read("db"), before);
}

#[test]
fn a_value_with_no_name_keeps_its_line_when_another_is_drawn_before_it() {
    let (sandbox, file) = (Sandbox::new(), ".patterns/p/{{cookiecutter.name}}/env");
    sandbox.put(".patterns/p/cookiecutter.json", r#"{"name": "x"}"#);
    sandbox.put(file, "B={{ uuid4() }}\n").ok("--track p -y");
    let before = sandbox.read("x/env");
    sandbox
        .put(file, "A={{ uuid4() }}\nB={{ uuid4() }}\n")
        .ok("update");
    let after = sandbox.read("x/env");
    assert!(
        after.ends_with(&before) && after[2..38] != before[2..38],
        "{after}"
    );
}

#[cfg_attr(windows, ignore = "needs git, which Wine lacks")]
#[test]
fn an_ignored_file_among_the_patterns_does_not_hide_the_old_version() {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", "steps = [{ write = 'app', template = 't' }]");
    sandbox
        .put(".patterns/p/t", lines("app"))
        .put(".patterns/p/.t.swp", "");
    sandbox.put(".gitignore", "*.swp\n").commit(".");
    sandbox.ok("--track p");
    change(&sandbox, "app", 2, "MINE");
    change(&sandbox, ".patterns/p/t", 18, "THEIRS");
    teammate(&sandbox).ok("update");
    super::require_both(&sandbox, "app");
}

#[test]
fn the_changes_of_a_used_source_arrive() {
    let sandbox = super::draft();
    publish(&sandbox);
    sandbox.ok("add-remote a ../repo");
    sandbox.pattern("outer", "steps = [{ use = 'a/p', answers.name = 'x' }]");
    sandbox.ok("--track outer");
    change(&sandbox, "app", 2, "MINE");
    super::publish_change(&sandbox);
    teammate(&sandbox).ok("update");
    super::require_both(&sandbox, "app");
    teammate(&sandbox).ok("update --check");
}

/// Runs a pattern with one file in an empty folder that is in no project.
fn outside_any_project(file: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .simple(super::PATTERN, file, "{{name}}\n")
        .put("../plain/.keep", "");
    publish(&sandbox);
    sandbox.ok("add-remote a ../repo");
    sandbox.cd("../plain").ok("--track a/p name=shop");
    sandbox
}

#[test]
fn a_folder_that_no_answer_names_is_not_the_projects_root() {
    let sandbox = outside_any_project("src/app");
    publish(sandbox.put(template("README"), "hello"));
    sandbox.cd("../plain").ok("update");
    assert_eq!(sandbox.read("../plain/README"), "hello");
}

#[test]
fn a_version_that_writes_outside_the_projects_folder_is_refused() {
    for drops_folder in [false, true] {
        let sandbox = outside_any_project("{{name}}/app");
        if drops_folder {
            rename(&sandbox, &template("{{name}}/app"), &template("src/app"));
            remove(&sandbox, &template("{{name}}"));
        } else {
            sandbox.put(template("{{name}}-deploy/app"), "other");
        }
        publish(&sandbox);
        let project = sandbox.cd("../plain/shop");
        let before = project.state();
        project.exits(1, "update").says("writes outside");
        assert_eq!(project.state(), before);
    }
}
