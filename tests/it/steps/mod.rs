//! The steps other than `render`.

mod features;
mod paths;
#[cfg(unix)]
mod watch;

use crate::support::Sandbox;

fn with_steps(steps: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", &format!("steps = [{steps}]"));
    sandbox
}

#[cfg(unix)]
#[test]
fn write_mkdir_remove_and_say() {
    let sandbox = with_steps(
        "{ write = 'run', template = 'snippet', executable = true }, { write = 'kept', text = 'new', exists = 'skip' },
         { write = 'lost', exists = 'overwrite' }, { mkdir = 'a/b' }, { remove = '{{name}}*' }, { say = 'Done, {{name}}' }",
    );
    sandbox
        .put(".patterns/_pattern/snippet", "{{name}}")
        .put("kept", "old")
        .put("lost", "old")
        .put("[x]1/f", "")
        .put("x1", "");
    insta::assert_snapshot!(sandbox.pat("p '[x]'"), @r"
    exit 0
    --- stdout
    create    run
    skip      kept
    overwrite lost
    create    a/b/
    remove    [x]1/f
    --- stderr
    using p from local (.patterns)
    Done, [x]
    ");
    assert_eq!(
        [
            sandbox.read("run"),
            sandbox.read("kept"),
            sandbox.read("lost")
        ],
        ["[x]", "old", ""]
    );
    assert!(sandbox.mode("run") & 0o100 != 0 && sandbox.exists("x1"));
}

#[test]
fn inject_finds_every_kind_of_place_and_only_once() {
    for (keys, expected) in [
        ("before = 'b'", "a\nm\n  b\nz\n"),
        ("after = 'b', indent = true", "a\n  b\n  m\nz\n"),
        ("after = 'b', inline = true", "a\n  bm\nz\n"),
        ("at = 'start'", "m\na\n  b\nz\n"),
        ("at = 'end'", "a\n  b\nz\nm\n"),
        ("at = 2", "a\nm\n  b\nz\n"),
        ("between = ['a', 'z']", "a\nm\nz\n"),
        ("after = '^[x-z]$', regex = true", "a\n  b\nz\nm\n"),
        ("at = 'end', skip_if = 'z'", "a\n  b\nz\n"),
    ] {
        let sandbox = with_steps(&format!("{{ inject = 'f', text = 'm', {keys} }}"));
        sandbox.put("f", "a\r\n  b\r\nz\r\n").ok("p");
        sandbox.ok("p").says("same f");
        assert_eq!(sandbox.read("f"), expected.replace('\n', "\r\n"), "{keys}");
    }
}

#[test]
fn an_answer_is_neither_a_regex_nor_a_reference() {
    let sandbox =
        with_steps("{ edit = 'f', regex = true, find = '(\\w){{old}}', with = '$1{{new}}' }");
    sandbox.put("f", "a.* ab").ok("p --old '.*' --new '1$1'");
    assert_eq!(sandbox.read("f"), "a1$1 ab");
}

#[test]
fn merge_keeps_each_formats_layout() {
    let value = "value = { list = ['a', '{{item}}'], port = '{{port}}' }";
    let sandbox = Sandbox::new();
    let steps = ["f.jsonc", "f.toml", "f.yml"]
        .map(|file| format!("{{ merge = '{file}', {value} }}"))
        .join(",");
    sandbox.pattern("p", &format!("prompts = [{{ name = 'item' }}, {{ name = 'port', type = 'number' }}]\nsteps = [{steps}]"));
    sandbox.put(
        "f.jsonc",
        "{\n\t// why\n\t\"n\": 1.50,\n\t\"list\": [\"a\"]\n}",
    );
    sandbox
        .put("f.toml", "# why\nn = 0x10\nlist = ['a']\n")
        .put("f.yml", "# why\nn: 1.50\nlist:\n- a\n");
    sandbox.ok("p no 80");
    insta::assert_snapshot!(["f.jsonc", "f.toml", "f.yml"].map(|file| sandbox.read(file)).join("\n---\n").replace('\t', "→"), @r#"
    {
    →// why
    →"n": 1.50,
    →"list": ["a", "no"],
    →"port": 80
    }
    ---
    # why
    n = 0x10
    list = ['a', "no"]
    port = 80

    ---
    # why
    n: 1.50
    list:
    - a
    - "no"
    port: 80
    "#);
    sandbox.ok("p no 80").never_says("edit");
}

#[test]
fn when_and_each_choose_and_repeat() {
    let sandbox =
        with_steps("{ each = 'parts', when = \"ne item 'b'\", write = '{{index}}{{item}}' }");
    assert_eq!(
        sandbox.ok("p --parts a,b,c").stdout,
        "create 0a\ncreate 2c\n"
    );
}

#[test]
fn use_runs_every_format_in_one_plan() {
    let steps = ["toml", "js", "plop", "hy/gen"]
        .map(|name| format!("{{ use = '{name}', to = 'out', answers.extra = '{{{{name}}}}!' }}"));
    let sandbox = with_steps(&steps.join(","));
    sandbox
        .simple(".patterns/toml", "toml", "{{name}}{{extra}}")
        .put(
            "_templates/hy/gen/t",
            "---\nto: hygen\n---\n<%= name + extra %>",
        );
    sandbox.put(".patterns/js/pattern.js", "module.exports = async c => c.writeFile('js', Object.values(await c.prompt([{ name: 'name' }, { name: 'extra' }])).join(''))");
    sandbox.put("plopfile.js", "module.exports = p => p.setGenerator('plop', { prompts: [{ name: 'name' }, { name: 'extra' }], actions: [{ type: 'add', path: 'plop', template: '{{name}}{{extra}}' }] })");
    sandbox.put("out/hygen", "mine").exits(3, "p N");
    assert!(!sandbox.exists("out/toml"));
    sandbox.ok("p N --force");
    assert_eq!(
        ["toml", "js", "plop", "hygen"].map(|file| sandbox.read(format!("out/{file}"))),
        ["NN!"; 4]
    );
}

#[test]
fn use_looks_in_its_own_source_first() {
    let sandbox = Sandbox::new();
    sandbox.put(
        "../pat-home/patterns/p/pattern.toml",
        "steps = [{ use = 'part' }]",
    );
    sandbox
        .simple("../pat-home/patterns/part", "from", "global")
        .simple(".patterns/part", "from", "local")
        .ok("p");
    assert_eq!(sandbox.read("from"), "global");
}

#[cfg(unix)]
#[test]
fn a_command_gets_its_words_without_a_shell() {
    let sandbox = with_steps(
        "{ mkdir = 'd' }, { run = ['touch', '--', '{{split words}}', '{{#if more}}more{{/if}}'], cwd = 'd' },
         { run = ['no-such-program'], optional = true }, { run = ['false'] }, { write = 'never' }",
    );
    sandbox
        .exits(1, "p --words 'a b,$(x)' --no-more")
        .says("warning")
        .says("step 4 (run)")
        .says("pat undo");
    assert_eq!(
        Vec::from_iter(sandbox.cd("d").state().into_keys()),
        ["$(x)", "a b"].map(std::path::PathBuf::from)
    );
    assert!(!sandbox.exists("never"));
}

#[test]
fn a_bad_step_is_named_with_its_line_and_writes_nothing() {
    for (step, message) in [
        ("{ inject = 'f', after = 'nowhere', text = 'x' }", "nowhere"),
        (
            "{ inject = 'absent', at = 'end', text = 'x' }",
            "there is no absent",
        ),
        ("{ inject = 'f', text = 'x' }", "`before`"),
        ("{ inject = 'f', at = 99, text = 'x' }", "99"),
        (
            "{ edit = 'f', find = '(', regex = true, with = '' }",
            "regular expression",
        ),
        (
            "{ edit = 'f', find = 'nowhere', with = 'other' }",
            "nowhere",
        ),
        ("{ write = 'a', mkdir = 'b' }", "`mkdir`"),
        ("{ writ = 'a' }", "did you mean `write`"),
        ("{ write = 'a', txt = '' }", "did you mean `text`"),
        ("{ use = 'p' }", "p → p"),
        ("{ use = 'absent' }", "no pattern `absent`"),
        ("{ write = '../out' }", "outside"),
    ] {
        let sandbox = with_steps(&format!("{{ write = 'first' }},\n{step}"));
        sandbox
            .put("f", "text\n")
            .exits(1, "p")
            .says(message)
            .says("step 2")
            .says("pattern.toml:2");
        assert!(!sandbox.exists("first"), "{step}");
    }
    let sandbox = with_steps("{ merge = 'f.json', value.a = 1 }");
    sandbox
        .put("f.json", "{\n\"a\": }")
        .exits(1, "p")
        .says("step 1 (merge)")
        .says("f.json:2");
}
