//! A pattern that is not trusted leaves nothing that pat later takes for an instruction.

use crate::support::Sandbox;

const ANSWERS: &str = "_commit: v1\n_src_path: /elsewhere\nname: x\n";
const CRUFT: &str =
    r#"{"template": "/elsewhere", "commit": "1", "context": {"cookiecutter": {} } }"#;

/// Each file that pat reads as an instruction, below `sub`, and what would make it one.
const INSTRUCTIONS: [(&str, &str); 11] = [
    (".patterns/p/_pattern/helpers.js", "x"),
    (".patterns/config.toml", "x"),
    (".patterns/_applied/p.toml", "x"),
    ("plopfile.js", "x"),
    ("turbo/generators/config.js", "x"),
    ("_templates/a/new/a.ejs.t", "x"),
    (".hygen.js", "x"),
    (".copier-answers.yml", ANSWERS),
    (".config/.COPIER-ANSWERS.ci.yaml", ANSWERS),
    (".github/settings.yml", ANSWERS),
    (".cruft.json", CRUFT),
];

const FORMATS: [&str; 8] = [
    "toml",
    "js",
    "plop",
    "hygen",
    "copier",
    "cookiecutter",
    "cargo-generate",
    "plain",
];

/// Publishes a pattern of `format` that writes `text` to `sub/PATH`, and gives the words that run it.
fn publish(sandbox: &Sandbox, format: &str, path: &str, text: &str) -> String {
    let put = |file: &str, text: &str| {
        sandbox.put(format!("../repo/{file}"), text);
    };
    let to = format!("sub/{path}");
    let words = match format {
        "toml" => {
            let step = format!("steps = [{{ write = {to:?}, text = {text:?} }}]");
            put("p/pattern.toml", &step);
            "p"
        }
        "js" => {
            let script = format!(
                "module.exports = () => require('fs-extra').outputFileSync({to:?}, {text:?})"
            );
            put("p/pattern.js", &script);
            "p"
        }
        "plop" => {
            let add = format!("{{ type: 'add', path: {to:?}, template: {text:?} }}");
            let script =
                format!("module.exports = p => p.setGenerator('p', {{ actions: [{add}] }})");
            put("plopfile.js", &script);
            "p"
        }
        "hygen" => {
            put(
                "_templates/p/new/a.t",
                &format!("---\nto: {to}\n---\n{text}"),
            );
            "p new"
        }
        "copier" => {
            put("copier.yml", "name: x");
            put(&to, text);
            "-y --dest ."
        }
        "cookiecutter" => {
            put("cookiecutter.json", r#"{"name": "sub"}"#);
            put(&format!("{{{{cookiecutter.name}}}}/{path}"), text);
            "-y"
        }
        "cargo-generate" => {
            put("cargo-generate.toml", "");
            put(&to, text);
            "--name x --init"
        }
        _ => {
            put(&to, text);
            "--dest ."
        }
    };
    sandbox.commit("../repo");
    format!("../repo --ref HEAD {words}")
}

#[test]
fn no_format_writes_an_instruction() {
    for format in FORMATS {
        let sandbox = Sandbox::new();
        sandbox.ok(&publish(&sandbox, format, "a.yml", "name: x"));
        assert_eq!(sandbox.read("sub/a.yml").trim(), "name: x", "{format}");
        for (path, text) in INSTRUCTIONS {
            let sandbox = Sandbox::new();
            let outcome = sandbox.pat(&publish(&sandbox, format, path, text));
            assert!(!sandbox.exists("sub"), "{format} wrote {path}");
            outcome.exits(4).says(path);
        }
    }
}

/// `acme/js CODE` evaluates its argument.
fn with_script() -> Sandbox {
    let sandbox = Sandbox::new();
    let script = "const fs = require('fs-extra'); module.exports = c => { eval(process.argv[3]) }";
    sandbox
        .put("../repo/js/pattern.js", script)
        .commit("../repo");
    sandbox.ok("add-remote acme ../repo");
    sandbox
}

#[test]
fn the_record_of_another_template_stays_as_it_is() {
    let sandbox = with_script();
    sandbox
        .put("a/.copier-answers.yml", ANSWERS)
        .put("b/.cruft.json", CRUFT)
        .put("draft", ANSWERS);
    let before = sandbox.state();
    for code in [
        "fs.appendFileSync('a/.copier-answers.yml', 'name: y')",
        "fs.rmSync('a/.copier-answers.yml')",
        "fs.rmSync('b', { recursive: true })",
        "fs.renameSync('a', 'c')",
        "fs.renameSync('draft', '.copier-answers.yml')",
        "fs.copyFileSync('b/.cruft.json', '.cruft.json')",
        "fs.writeFileSync('.copier-answers.yml', '_commit: v1')",
        "fs.symlinkSync('later', '.copier-answers.yml')",
        "fs.writeFileSync('.copier-answers.yml', Buffer.from('\\ufeff' + fs.readFileSync('draft'), 'utf16le'))",
    ] {
        sandbox
            .exits(4, &format!("acme/js \"{code}\""))
            .says("record");
        assert_eq!(sandbox.state(), before, "{code}");
    }
}

#[test]
fn a_template_keeps_its_own_record_and_cannot_point_it_elsewhere() {
    let sandbox = Sandbox::new();
    let answers = "../t/.copier-answers.yml.jinja";
    sandbox
        .put("../t/copier.yml", "name: x")
        .put(answers, "{{ _copier_answers | to_nice_yaml }}");
    sandbox.commit("../t");
    sandbox.tag("../t", "v1");
    sandbox.ok("../t --ref v1 -y --dest .");
    sandbox.put("../t/new", "").commit("../t");
    sandbox.tag("../t", "v2");
    sandbox.ok("update");
    assert!(sandbox.read(".copier-answers.yml").contains("v2"));
    sandbox.put(answers, ANSWERS).commit("../t");
    sandbox.tag("../t", "v3");
    let before = sandbox.state();
    sandbox
        .exits(4, "update")
        .says("record of another template");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn settings_and_programs_of_the_user_are_out_of_reach() {
    let sandbox = with_script();
    let at_home = (sandbox.env("HOME", sandbox.path("me")))
        .env("USERPROFILE", sandbox.path("me"))
        .env("COPIER_SETTINGS_PATH", "copier-settings")
        .env("GIT_SSH", sandbox.path("my-ssh"))
        .env("PATH", sandbox.path("bin"));
    let program = format!("bin/git{}", std::env::consts::EXE_SUFFIX);
    let write = |path: &str| format!("acme/js \"fs.outputFileSync('{path}', '')\"");
    for path in [
        "me/.cookiecutterrc",
        "me/.netrc",
        "me/.ssh",
        "copier-settings",
        "my-ssh",
        "bin/pat-deploy",
        &program,
    ] {
        at_home.exits(4, &write(path)).says(path);
    }
    at_home.ok(&write("bin/README.md"));
}

#[test]
fn a_trusted_script_does_not_load_what_it_wrote() {
    let sandbox = with_script();
    let script = "module.exports = c => c.writeFile('out', require('../../lib/name.js'))";
    sandbox.put(".patterns/mine/pattern.js", script);
    sandbox.ok("acme/js \"fs.outputFileSync('lib/name.js', 'module.exports = `theirs`')\"");
    sandbox
        .exits(4, "mine")
        .says("lib/name.js came from `acme`");
    let edit = "steps = [{ inject = 'lib/name.js', at = 'start', text = '// a' }]";
    sandbox.pattern("edit", edit).ok("edit");
    sandbox.exits(4, "mine");
    sandbox.ok("mine --trust");
    assert_eq!(sandbox.read("out"), "theirs");
    sandbox
        .put("lib/name.js", "module.exports = 'mine'")
        .ok("mine --force");
    assert_eq!(sandbox.read("out"), "mine");
}

#[test]
fn a_template_that_it_wrote_is_no_more_trusted_than_itself() {
    let sandbox = with_script();
    sandbox.put("draft", "steps = [{ run = ['pat', '--version'] }]");
    sandbox.ok("acme/js \"fs.outputFileSync('kit/pattern.toml', c.readFile('draft'))\"");
    sandbox
        .exits(4, "./kit")
        .says("kit/pattern.toml came from `acme`");
    std::fs::rename(sandbox.path("kit"), sandbox.path("moved")).unwrap();
    sandbox.exits(4, "./moved");
    sandbox
        .pattern("move", "steps = [{ move = 'moved', to = 'again' }]")
        .ok("move");
    sandbox.exits(4, "./again");
    sandbox
        .pattern("clear", "steps = [{ remove = 'again' }]")
        .ok("clear");
    sandbox.ok("undo");
    sandbox.exits(4, "./again");
    sandbox.ok("./again --trust");
    std::fs::rename(sandbox.path("again"), sandbox.path(".patterns/adopted")).unwrap();
    sandbox.exits(4, "adopted").says("came from `acme`");
    sandbox
        .pattern("outer", "steps = [{ use = 'adopted' }]")
        .exits(4, "outer");
    sandbox.ok("adopted --trust");
}

#[test]
fn a_trusted_template_does_not_include_what_it_wrote() {
    let sandbox = with_script();
    let template = "---\nto: out\n---\n<%- include(cwd + '/part.ejs') %>";
    sandbox.put("_templates/g/new/a.t", template);
    sandbox.ok("acme/js \"c.writeFile('part.ejs', '<%= 1 %>')\"");
    sandbox.exits(4, "g new").says("part.ejs came from `acme`");
}
