//! Where templates are found, and where they write.

use super::{project, run_like_hygen};
use crate::support::Sandbox;

const ADD: &str = "---\nto: src/<%= name %>\n---\n";

#[test]
fn paths_start_beside_the_templates() {
    let sandbox = project(&[ADD]);
    sandbox.cd("deep").ok("g new a");
    sandbox.cd("deep").ok("g/new b --dest .");
    assert!(sandbox.exists("src/a") && sandbox.exists("deep/src/b"));
}

#[test]
fn a_setting_leaves_paths_at_the_current_folder() {
    let sandbox = Sandbox::new();
    sandbox.put("../shared/g/new/t", ADD);
    sandbox
        .cd("a")
        .env("HYGEN_TMPLS", "../../shared")
        .ok("g new x");
    sandbox.put("gen/g/new/t", ADD).put(
        ".hygen.js",
        "module.exports = { templates: `${__dirname}/gen` }",
    );
    sandbox.cd("b").ok("g new y");
    assert!(sandbox.exists("a/src/x") && sandbox.exists("b/src/y"));
}

#[test]
fn a_remote_brings_its_templates_and_helpers() {
    let sandbox = Sandbox::new();
    sandbox.put(
        "../kit/_templates/g/new/t",
        "---\nto: <%= h.where() %>\n---\n",
    );
    sandbox
        .put(
            "../kit/.hygen.js",
            "exports.helpers = { where: () => 'here' }",
        )
        .commit("../kit");
    sandbox.ok("add-remote acme ../kit").says("acme/g/new");
    sandbox.ok("acme/g new").says("create here");
    sandbox.ok("g new").says("same here");
}

#[test]
fn actions_are_listed_and_sphinx_pages_are_not() {
    let sandbox = project(&[ADD]);
    sandbox
        .put("_templates/d/_default/t", "")
        .put("docs/_templates/layout.html", "")
        .put("docs/_templates/autosummary/class.rst", "");
    assert_eq!(
        sandbox.cd("docs").ok("list --source local").stdout,
        "d      local\ng/new  local\n"
    );
}

#[test]
fn show_gives_the_paths_and_commands() {
    let sandbox = project(&[ADD, "---\nsh: make\n---\n"]);
    sandbox
        .ok("show g new")
        .says("src/<%= name %>")
        .says("make");
}

#[test]
fn a_generator_without_an_action_lists_its_actions() {
    project(&[ADD]).exits(2, "g").says("g/new");
}

#[test]
fn hygen_js_names_the_folder_of_templates() {
    let sandbox = project(&[]);
    sandbox.put(".hygen.js", "exports.templates = __dirname + '/gen'");
    sandbox.put("gen/g/new/t", ADD);
    run_like_hygen(&sandbox, "g new a");
    assert_eq!(sandbox.read("src/a"), "");
}

#[test]
fn a_subaction_chooses_files_by_name() {
    let sandbox = project(&["---\nto: zero\n---\n", "---\nto: one\n---\n"]);
    sandbox.put("_templates/g/new/deep/1.t", "---\nto: deep\n---\n");
    run_like_hygen(&sandbox, "g new:1");
    assert!(!sandbox.exists("zero"));
    assert_eq!(sandbox.read("one"), "");
    assert_eq!(sandbox.read("deep"), "");
    sandbox.exits(2, "g new:other").says("no template's name");
}

#[test]
fn hygenignore_leaves_files_out() {
    let sandbox = project(&["---\nto: kept\n---\n"]);
    sandbox.put("_templates/g/new/1.bak", "---\nto: ignored\n---\n");
    sandbox.put("_templates/g/new/.hygenignore", "*.bak");
    run_like_hygen(&sandbox, "g new");
    assert_eq!(sandbox.read("kept"), "");
    assert!(!sandbox.exists("ignored"));
}

#[test]
fn the_default_action_takes_the_name() {
    let sandbox = project(&["---\nto: never\n---\n"]);
    sandbox.put(
        "_templates/g/_default/t",
        "---\nto: <%= name %>\n---\n<%= action %>",
    );
    run_like_hygen(&sandbox, "g thing");
    assert_eq!(sandbox.read("thing"), "_default");
    assert!(!sandbox.exists("never"));
}

#[test]
fn a_generator_beats_a_lower_pattern_of_its_name() {
    let sandbox = Sandbox::new();
    sandbox
        .put("_templates/gitignore/new/t", ADD)
        .ok("gitignore new a")
        .says("create src/a");
}

const WHO: &str = "---\nto: out\n---\n<%= generator %> <%= action %>";

#[test]
fn a_generator_may_have_a_slash() {
    let sandbox = Sandbox::new();
    sandbox.put("_templates/db/table/new/t", WHO);
    assert_eq!(
        sandbox.ok("list --source local").stdout,
        "db/table/new  local\n"
    );
    run_like_hygen(&sandbox, "db/table new");
    assert_eq!(sandbox.read("out"), "db/table new");
}

#[test]
fn an_action_may_have_a_slash() {
    let sandbox = Sandbox::new();
    sandbox.put("_templates/db/table/new/t", WHO);
    run_like_hygen(&sandbox, "db table/new");
    assert_eq!(sandbox.read("out"), "db table/new");
}

#[test]
fn a_generator_with_a_slash_may_have_a_default_action() {
    let sandbox = Sandbox::new();
    sandbox.put("_templates/db/table/_default/t", WHO);
    run_like_hygen(&sandbox, "db/table");
    assert_eq!(sandbox.read("out"), "db/table _default");
}

#[test]
fn an_action_with_all_its_templates_in_subfolders_is_listed_once() {
    let sandbox = Sandbox::new();
    sandbox
        .put("_templates/g/new/src/t", ADD)
        .put("_templates/g/new/test/t", ADD);
    assert_eq!(sandbox.ok("list --source local").stdout, "g/new  local\n");
}

#[test]
fn a_remotes_path_may_be_the_folder_of_templates() {
    let sandbox = Sandbox::new();
    sandbox.put("../kit/stencils/g/new/t", ADD).commit("../kit");
    sandbox.ok("add-remote kit ../kit --path stencils");
    sandbox.ok("kit/g/new a").says("create src/a");
}

#[test]
fn pages_with_front_matter_are_no_templates() {
    let sandbox = Sandbox::new();
    sandbox
        .put("../site/posts/2020/a.md", "---\ntitle: a\n---\n")
        .commit("../site");
    sandbox
        .ok("add-remote site ../site")
        .never_says("site/posts");
}

#[test]
fn only_a_trusted_remote_uses_the_projects_packages() {
    let sandbox = Sandbox::new();
    sandbox
        .put("node_modules/place/index.js", "module.exports = 'here'")
        .put(
            "../kit/.hygen.js",
            "exports.helpers = { place: require('place') }",
        )
        .put(
            "../kit/_templates/g/new/t",
            "---\nto: <%= h.place %>\n---\n",
        )
        .commit("../kit");
    sandbox.ok("add-remote kit ../kit");
    sandbox.exits(1, "kit/g/new").says("only a trusted pattern");
    sandbox.ok("kit/g/new --trust").says("create here");
}
