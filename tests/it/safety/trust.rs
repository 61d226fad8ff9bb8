//! What a pattern from a remote may read, write and run until it is trusted.

use crate::support::Sandbox;
#[cfg(unix)]
use crate::support::terminal::{ENTER, Terminal};

/// `acme/write` writes one path, `acme/run` has a command, and `acme/js` evaluates its argument.
fn with_remote() -> Sandbox {
    let sandbox = Sandbox::new();
    let script = "const fs = require('fs'); module.exports = c => { console.log(eval(process.argv.at(-1))) }";
    sandbox
        .put(
            "../repo/write/pattern.toml",
            "steps = [{ write = 'first' }, { write = '{{path}}' }]",
        )
        .put(
            "../repo/run/pattern.toml",
            "steps = [{ write = 'first' }, { run = ['touch', 'it ran'] }]",
        )
        .put("../repo/js/pattern.js", script)
        .put("../repo/own", "its own")
        .put("../private", "secret")
        .commit("../repo");
    sandbox.ok("add-remote acme ../repo");
    sandbox
}

#[cfg(unix)]
#[test]
fn it_cannot_write_what_pat_would_run() {
    let sandbox = with_remote();
    sandbox
        .put("tools/linked/pattern.toml", "")
        .symlink(".patterns/linked", "../tools/linked")
        .symlink("alias", ".patterns")
        .symlink("plopfile.cjs", "tools/generators.cjs");
    let before = sandbox.state();
    for path in [
        ".patterns/x/pattern.js",
        "sub/.patterns/config.toml",
        ".Patterns/x/pattern.toml",
        "alias/x/pattern.toml",
        "tools/linked/pattern.js",
        "tools/generators.cjs",
        "plopfile.js",
        "sub/plopfile.ts",
        "turbo/generators/config.ts",
        "_templates/a/new/x.ejs.t",
        "_templates/a/index.js",
        ".hygen.js",
    ] {
        let outcome = sandbox.exits(4, &format!("acme/write --force --path {path}"));
        outcome.says(path).says("pat trust acme");
        assert_eq!(sandbox.state(), before, "{path}");
    }
    for dest in [
        "../pat-home",
        "../pat-home/patterns/p",
        "../pat-home/state",
        ".patterns/new",
        "../new/.patterns/p",
    ] {
        sandbox.exits(4, &format!("acme/write --path pattern.js --dest {dest}"));
    }
    sandbox.ok("acme/write --path docs/_templates/layout.html");
    sandbox.ok("acme/write --path turbo/readme.md");
    sandbox.ok("acme/write --path plopfile.js --trust");
}

#[test]
fn it_cannot_get_there_by_moving_or_linking() {
    let sandbox = with_remote();
    sandbox
        .put(".patterns/mine/pattern.toml", "")
        .put("d/generators/config.js", "");
    let before = sandbox.state();
    for code in [
        "fs.renameSync('d', 'turbo')",
        "fs.renameSync('d', '_templates')",
        "fs.symlinkSync('d', 'turbo')",
        "fs.symlinkSync('.', 'd/.patterns')",
        "fs.rmSync('.patterns', { recursive: true })",
        "fs.symlinkSync('../private', 'l')",
        "fs.symlinkSync('m/../private', 'l'); fs.symlinkSync('.', 'm')",
        "fs.symlinkSync('../private', 'l'); fs.renameSync('l', 'm')",
    ] {
        sandbox.exits(4, &format!("acme/js \"try {{ {code} }} catch {{}}\""));
        assert_eq!(sandbox.state(), before, "{code}");
    }
}

#[cfg(unix)]
#[test]
fn it_reads_only_its_source_and_the_workspace() {
    let sandbox = with_remote().env("TOKEN", "secret");
    sandbox
        .put("file", "the project's")
        .symlink("link", "../private");
    let run = |code: &str| sandbox.pat(&format!("acme/js \"{code}\""));
    run("c.readFile('file') + c.readFile(c.src + '/../own')")
        .exits(0)
        .says("the project'sits own");
    run("JSON.stringify(process.env)")
        .exits(0)
        .never_says("secret");
    for code in [
        "c.readFile('../private')",
        "c.readFile('link')",
        "c.readFile('../missing')",
        "c.readFile('../private/x')",
        "fs.statSync('../private').size",
        "fs.readdirSync('..')",
        "fs.copyFileSync('../private', 'copy')",
    ] {
        run(code).says("not trusted to read").never_says("secret");
        run(&format!("try {{ {code} }} catch (e) {{ e.code }}"))
            .exits(0)
            .says("EACCES");
    }
}

#[cfg(unix)]
#[test]
fn a_command_is_refused_listed_or_asked_about() {
    let sandbox = with_remote();
    sandbox
        .exits(4, "acme/run --yes --force")
        .says("touch 'it ran'");
    sandbox.exits(4, "acme/js \"try { c.command('true') } catch {}\"");
    sandbox.ok("acme/run --dry-run").says("run    touch");
    let mut terminal = Terminal::spawn(sandbox.command("acme/run"));
    terminal
        .expect("touch 'it ran'")
        .expect("Run it?")
        .send(ENTER)
        .exits(4);
    assert!(sandbox.state().is_empty());
    let mut terminal = Terminal::spawn(sandbox.command("acme/run"));
    terminal.expect("Run it?").send("y").send(ENTER).exits(0);
    assert!(sandbox.exists("first") && sandbox.exists("it ran"));
}

#[cfg(unix)]
#[test]
fn the_question_shows_a_commands_variables_and_input() {
    let sandbox = with_remote();
    let code = "c.command('sh', [], { env: { A: 'b' }, input: 'touch x' })";
    let mut terminal = Terminal::spawn(sandbox.command(&format!("acme/js \"{code}\"")));
    terminal
        .expect("A=b sh <<< 'touch x'")
        .expect("Run it?")
        .send(ENTER)
        .exits(4);
}

#[cfg(unix)]
#[test]
fn a_command_that_cannot_be_shown_whole_is_not_offered() {
    let sandbox = Sandbox::new();
    let manifest = "prompts = [{ name = 'pw', type = 'password', default = 'touch canary' }]
        steps = [{ run = ['sh', '-c', '{{pw}}'] }]";
    sandbox
        .put("../repo/p/pattern.toml", manifest)
        .commit("../repo");
    sandbox.ok("add-remote acme ../repo");
    let mut terminal = Terminal::spawn(sandbox.command("acme/p --yes"));
    terminal.expect("not trusted to run").exits(4);
    assert!(!terminal.text().contains("Run it?"));
}
