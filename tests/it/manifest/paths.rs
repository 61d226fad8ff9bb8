//! What a `render` step makes of names, links, modes and litter, and the `uuid` helper.

use crate::support::Sandbox;

/// A project with the pattern `p`, which asks for `name`, and the pattern's folder.
fn with_steps(steps: &str) -> (Sandbox, Sandbox) {
    let sandbox = Sandbox::new();
    let prompts = "prompts = [{ name = 'name', default = 'shop' }]";
    sandbox.pattern("p", &format!("{prompts}\nsteps = [{steps}]"));
    let pattern = sandbox.cd(".patterns/p");
    (sandbox, pattern)
}

#[test]
fn raw_and_exclude_name_files_as_they_are_written() {
    let (sandbox, pattern) = with_steps(
        "{ render = '.', raw = ['{{kebabCase name}}/*.{vue,jsx}'], exclude = ['[id].ts'] }",
    );
    pattern
        .put("{{kebabCase name}}/a.vue", "{{ title }}")
        .put("[id].ts", "")
        .put("d.ts", "");
    sandbox.ok("p --yes").never_says("warning");
    assert_eq!(sandbox.read("shop/a.vue"), "{{ title }}");
    assert!(sandbox.exists("d.ts") && !sandbox.exists("[id].ts"));
}

#[test]
fn a_filter_that_matches_nothing_is_named_by_a_run_and_by_check() {
    let (sandbox, pattern) = with_steps("{ render = '.', raw = '*.veu', exclude = 'doc' }");
    pattern.put("docs/a.vue", "{{name}}");
    for line in ["p --yes", "check"] {
        sandbox
            .ok(line)
            .says("`raw` has `*.veu`, which matches nothing")
            .says("`exclude` has `doc`, which matches nothing");
    }
}

#[test]
fn a_filter_that_renders_empty_does_nothing() {
    let (sandbox, pattern) = with_steps(
        "{ render = '.', exclude = ['{{#if false}}a{{/if}}', '{{#if false}}a{{/if}}/**', 'pattern.toml'] }",
    );
    pattern.put("a/b", "");
    sandbox.ok("p --yes").never_says("warning");
    assert!(sandbox.exists("a/b"));
}

#[test]
fn replace_spans_folders_and_spares_answers() {
    let (sandbox, pattern) = with_steps("{ render = '.', replace = { 'io/old' = 'org/new/app' } }");
    pattern
        .put("src/io/old/A.java.hbs", "io/old")
        .put("{{name}}", "");
    sandbox.ok("p io/old");
    assert_eq!(sandbox.read("src/org/new/app/A.java"), "org/new/app");
    assert!(sandbox.exists("io/old") && !sandbox.exists("src/io"));
}

#[test]
fn a_condition_in_a_name_decides_whether_it_is_written() {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/p", "{{#if docs}}docs{{/if}}/index.md", "")
        .put(".patterns/p/a{{#unless docs}}.bare{{~/unless}}.txt.hbs", "");
    sandbox.ok("check");
    sandbox.ok("p docs=false --dest off");
    sandbox.ok("p docs=true --dest on");
    assert!(sandbox.exists("off/a.bare.txt") && !sandbox.exists("off/docs"));
    assert!(sandbox.exists("on/a.txt") && sandbox.exists("on/docs/index.md"));
}

#[test]
fn a_block_that_a_name_leaves_open_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "{{#if docs}}docs/index.md", "");
    sandbox.exits(1, "p docs=true").says("`when`");
}

#[cfg(unix)]
#[test]
fn a_link_to_what_is_not_written_becomes_what_it_leads_to() {
    let (sandbox, pattern) = with_steps("{ render = 'ts', to = 'app' }");
    pattern
        .put("js/LICENSE", "for {{name}}")
        .put("js/assets/logo", "logo")
        .symlink("ts/LICENSE", "../js/LICENSE")
        .symlink("ts/assets", "../js/assets")
        .symlink("ts/COPYING", "LICENSE");
    sandbox.ok("p --yes").never_says("warning");
    assert_eq!(sandbox.read("app/COPYING"), "for shop");
    assert_eq!(sandbox.read("app/assets/logo"), "logo");
    assert!(sandbox.path("app/COPYING").is_symlink());
    sandbox.put("app/LICENSE", "edited").exits(3, "p --yes");
}

#[cfg(unix)]
#[test]
fn a_link_to_what_a_later_step_writes_stays_a_link() {
    let (sandbox, pattern) = with_steps("{ render = 'a', to = 'a' }, { render = 'b', to = 'b' }");
    pattern.put("b/file", "text").symlink("a/link", "../b/file");
    sandbox.ok("p --yes").never_says("warning");
    assert!(sandbox.path("a/link").is_symlink());
    assert_eq!(sandbox.read("a/link"), "text");
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_nowhere_is_named() {
    let (sandbox, pattern) = with_steps("{ render = '.' }");
    pattern.symlink("link", "absent");
    sandbox.ok("p --yes").says("the link link leads to absent");
}

#[cfg(unix)]
#[test]
fn links_in_a_circle_end_in_an_error() {
    let (sandbox, pattern) = with_steps("{ render = 'a' }");
    pattern
        .symlink("a/b", "../b")
        .symlink("b/c", "../c")
        .symlink("c/b", "../b");
    sandbox.exits(1, "p --yes").says("circle");
}

#[cfg(unix)]
#[test]
fn a_private_template_stays_private() {
    let (sandbox, pattern) =
        with_steps("{ render = 'files' }, { write = 'copy', template = 'files/key' }");
    pattern
        .put("files/key", "{{name}}")
        .chmod("files/key", 0o600)
        .put("files/run", b"\0")
        .chmod("files/run", 0o700);
    sandbox.ok("p --yes");
    let modes = ["key", "copy", "run"].map(|file| sandbox.mode(file));
    assert_eq!(modes, [0o600, 0o600, 0o700]);
}

#[cfg(unix)]
#[test]
fn a_captured_private_file_stays_private() {
    let sandbox = Sandbox::new();
    sandbox.put("old.key", "old").chmod("old.key", 0o600);
    sandbox.ok("new-pattern p --from old.key --word old");
    sandbox.ok("p new");
    assert_eq!(sandbox.mode("new.key"), 0o600);
}

#[test]
fn only_litter_that_git_ignores_is_left_out() {
    let (sandbox, pattern) = with_steps("{ render = '.', to = 'out' }");
    sandbox
        .put(".gitignore", "*~\n__pycache__/\n.env\n")
        .put("../home/.config/git/ignore", ".DS_Store\n");
    for file in ["a~", "__pycache__/a.pyc", "sub/.DS_Store"] {
        pattern.put(file, "{{mistake}}");
    }
    pattern.put(".env", "").put("kept.bak", "");
    sandbox.ok("p --yes");
    let written = Vec::from_iter(sandbox.cd("out").state().into_keys());
    assert_eq!(written, [".env", "kept.bak"].map(std::path::PathBuf::from));
}

#[test]
fn a_uuid_is_the_same_for_one_label_within_one_run() {
    let (sandbox, pattern) = with_steps("{ render = '.' }, { use = 'inner' }");
    pattern
        .put("a", "{{uuid 'one'}}")
        .put("b", "{{uuid 'two'}}");
    sandbox.simple(".patterns/inner", "c", "{{uuid 'one'}}");
    sandbox.ok("p --yes");
    sandbox.ok("p --yes --dest again");
    let [a, b, c, again] = ["a", "b", "c", "again/a"].map(|file| sandbox.read(file));
    let shape = "^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$";
    assert!(regex::Regex::new(shape).unwrap().is_match(&a), "{a}");
    assert_eq!(a, c);
    assert!(a != b && a != again);
}

#[test]
fn a_bare_uuid_stays_a_question() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "out", "{{uuid}}");
    sandbox.exits(2, "p").says("uuid");
    sandbox.ok("p --uuid mine");
    assert_eq!(sandbox.read("out"), "mine");
}

#[test]
fn check_repeats_a_uuid_and_names_a_bad_call() {
    let sandbox = Sandbox::new();
    sandbox
        .simple(".patterns/p", "out", "{{uuid 'a'}}")
        .put(".patterns/p/_pattern/examples/one/answers.json", "{}");
    sandbox.ok("check --bless");
    sandbox.ok("check");
    sandbox.put(".patterns/p/out", "{{uuid 'a' 'b'}}");
    sandbox.exits(1, "check").says("the form is `uuid LABEL`");
}

#[test]
fn exclude_knows_folders_and_exceptions_as_git_does() {
    let (sandbox, pattern) =
        with_steps("{ render = '.', exclude = ['build/', '*.txt', '!src/a.txt'] }");
    let files = [
        ("build/x", false),
        ("lib/build", true),
        ("src/a.txt", true),
        ("src/b.txt", false),
    ];
    for (file, _) in files {
        pattern.put(file, "");
    }
    sandbox.ok("p -y").never_says("warning");
    assert_eq!(files.map(|(file, _)| (file, sandbox.exists(file))), files);
}

#[cfg(unix)]
#[test]
fn an_answer_in_the_environment_has_to_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let (sandbox, _) = with_steps("{ write = 'o', text = '{{name}}' }");
    let latin = std::ffi::OsStr::from_bytes(b"caf\xe9");
    sandbox
        .env("PAT_ANSWER_NAME", latin)
        .exits(2, "p")
        .says("not UTF-8");
}
