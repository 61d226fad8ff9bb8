//! Tab, through pat's own protocol and in real shells.

use super::with_plugin;
use crate::support::Sandbox;
#[cfg(unix)]
use crate::support::terminal::Terminal;

fn world() -> Sandbox {
    let sandbox = with_plugin("walrus", "");
    let prompts = "{ name = 'style', choices = ['css', 'sass'], message = 'How' }, { name = 'withTests', type = 'confirm' },
        { name = 'parts', type = 'multiselect', choices = ['head', 'foot'] }";
    sandbox
        .pattern(
            "vue/card",
            &format!("description = 'A card'\nprompts = [{prompts}]"),
        )
        .pattern("broken", "=");
    sandbox.put(
        ".patterns/script/pattern.js",
        "module.exports = c => c.prompt([{ name: 'size', type: 'list', choices: ['big'] }])",
    );
    sandbox.put(
        "plopfile.js",
        "module.exports = p => p.setGenerator('two $words', { prompts: [{ name: 'title' }] })",
    );
    sandbox.put(
        "_templates/model/new/prompt.js",
        "module.exports = [{ type: 'input', name: 'table' }]",
    );
    sandbox.simple("../repo/zebra", "v", "").commit("../repo");
    sandbox.ok("add-remote acme ../repo");
    sandbox
}

/// What pat offers at the end of `line`, whose words are separated by `|`.
#[track_caller]
fn offers(sandbox: &Sandbox, line: &str) -> String {
    let mut command = sandbox.env("PAT_COMPLETE", "fish").command("-- pat");
    let outcome = sandbox.run(command.args(line.split('|'))).exits(0);
    assert_eq!(outcome.stderr, "");
    let is_own_option = |offer: &&str| offer.starts_with('-') && line.ends_with('|');
    Vec::from_iter(outcome.stdout.lines().filter(|offer| !is_own_option(offer)))
        .join(", ")
        .replace('\t', ": ")
}

#[cfg(unix)]
#[test]
fn the_commands_for_tracked_runs_offer_their_patterns() {
    let sandbox = world();
    sandbox.ok("--track acme/zebra");
    for command in ["status", "update", "remove"] {
        assert!(offers(&sandbox, &format!("{command}|ac")).contains("acme/zebra"));
    }
}

#[cfg(unix)]
#[test]
fn pat_offers_what_fits_each_place() {
    let sandbox = world();
    for (line, expected) in [
        ("vu", "vue/card: A card"),
        ("-f|run|vu", "vue/card: A card"),
        ("show|vu", "vue/card: A card"),
        ("vue|c", "card: A card"),
        ("bro", "broken"),
        ("acme/", "acme/zebra"),
        ("zeb", "zebra"),
        ("--source|global|vu", ""),
        ("--source|buil", "builtin"),
        ("wal", "walrus: Plugin"),
        ("und", "undo: Take back the last run in this project"),
        ("vue/card|--st", "--style: How"),
        ("vue/card|--no-w", "--no-with-tests: withTests"),
        (
            "vue/card|--dry",
            "--dry-run: List what would change, and change nothing",
        ),
        ("vue/card|--style|", "css, sass"),
        ("run|vue|card|--style=s", "--style=sass"),
        ("vue/card|--parts|head,f", "head,foot"),
        ("vue/card|s", "sass"),
        ("script|--size|", "big"),
        ("two $words|--ti", "--title: title"),
        ("model|new|--ta", "--table: table"),
        ("completions|z", "zsh"),
    ] {
        assert_eq!(
            offers(&sandbox, line).trim_end_matches(": "),
            expected,
            "{line}"
        );
    }
    for command in ["fetch", "trust", "remove-remote", "remotes"] {
        assert!(offers(&sandbox, &format!("{command}|")).starts_with("acme: "));
    }
}

#[test]
fn it_stays_silent_and_offline_whatever_is_wrong() {
    let sandbox = world();
    std::fs::remove_dir_all(sandbox.path("../pat-home/cache")).unwrap();
    assert_eq!(offers(&sandbox, "acme/"), "");
    assert_eq!(
        offers(
            &sandbox,
            &format!("--source|file://{}/repo|z", sandbox.root.display())
        ),
        ""
    );
    assert!(!sandbox.exists("../pat-home/cache/remotes/scratch"));
    sandbox.put(".patterns/config.toml", "=");
    assert_eq!(offers(&sandbox, "fetch|"), "");
}

/// Presses Tab at the end of each line, and has the shell show the words that pat would then get.
#[cfg(unix)]
fn press_tab(sandbox: &Sandbox, shell: &str, arguments: &[&str]) {
    let mut command = sandbox.program(shell);
    command.args(arguments);
    let mut terminal = Terminal::spawn(command);
    let home = sandbox.root.join("home").display().to_string();
    for (typed, completed) in [
        ("vu", "vue/card"),
        ("acme/", "acme/zebra"),
        ("vue/card --st", "vue/card|--style"),
        ("vue/card --style s", "vue/card|--style|sass"),
        ("vue/card --style=s", "vue/card|--style=sass"),
        ("fetch a", "fetch|acme"),
        ("two", "two $words"),
        ("'two $", "two $words"),
        ("make:m", "make:model"),
        ("make:", "make:model"),
        ("make:model --ki", "make:model|--kind"),
        ("make:model --kind=a:", "make:model|--kind=a:one"),
        (
            "vue/card --style=css --wi",
            "vue/card|--style=css|--with-tests",
        ),
        (
            "vue/card --answers ~/my",
            &format!("vue/card|--answers|{home}/my answers.json"),
        ),
        (
            "vue/card --dest ~/do\tx",
            &format!("vue/card|--dest|{home}/docs/x"),
        ),
    ] {
        // Ctrl-A goes to the start of the line, to put the program that shows the words there.
        terminal
            .expect("ready>")
            .send(&format!("pat {typed}\t\x01words \r"));
        terminal.expect(&format!("got pat|{completed}."));
    }
}

fn with_shell() -> Sandbox {
    let sandbox = world();
    sandbox
        .pattern(
            "make:model",
            "prompts = [{ name = 'kind', choices = ['a:one', 'b:two'] }]",
        )
        .put("../home/docs/keep", "")
        .put("../home/my answers.json", "")
        .put("../bin/words", "#!/bin/sh\nIFS='|'; echo \"got $*.\"\n")
        .chmod("../bin/words", 0o755);
    sandbox
}

#[cfg(unix)]
const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/completions");

#[cfg(unix)]
#[test]
#[ignore = "needs bash"]
fn tab_in_bash() {
    let sandbox = with_shell();
    sandbox.put("../rc", r#"PS1='ready>'; eval "$(pat completions bash)""#);
    press_tab(&sandbox, "bash", &["--noprofile", "--rcfile", "../rc"]);
}

/// macOS has bash 3.2. It has no `compopt`, and does not break `COMP_WORDS` at `=` or `:`, though
/// it replaces only what follows them.
#[test]
#[ignore = "needs bash"]
fn the_script_for_bash_works_as_bash_3_calls_it() {
    let sandbox = with_shell();
    let script = sandbox.ok("completions bash").stdout;
    let script = script.replace("${BASH_VERSINFO[0]}", "3");
    for (line, piece, reply) in [
        ("pat vu", "vu", "vue/card"),
        ("pat vue/card --style=s", "s", "sass"),
        ("pat make:", "", "model"),
    ] {
        let call = format!(
            "enable -n compopt; {script}
             COMP_LINE='{line}' COMP_WORDS=({line})
             COMP_POINT=${{#COMP_LINE}} COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _clap_complete_pat pat '{piece}'; printf %s \"${{COMPREPLY[@]}}\""
        );
        let outcome = sandbox.run(sandbox.program("bash").args(["-c", &call]));
        assert_eq!(outcome.stdout, reply, "{line}");
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs zsh"]
fn tab_in_zsh_sourced_or_from_fpath() {
    for setup in [
        "compinit -u; source <(pat completions zsh)".to_owned(),
        format!("fpath+={SCRIPTS}; compinit -u"),
    ] {
        let sandbox = with_shell();
        sandbox.put(
            "../home/.zshrc",
            format!("PS1='ready>'; bindkey -e; autoload compinit; {setup}"),
        );
        press_tab(&sandbox, "zsh", &["-d"]);
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs fish"]
fn tab_in_fish() {
    let sandbox = with_shell();
    // With this folder there, fish does not start a job to read every man page.
    sandbox.cd("../home/.local/share/fish/generated_completions");
    sandbox.cd("../home/.cache/fish/generated_completions");
    let setup = "function fish_prompt; printf 'ready>'; end; set fish_autosuggestion_enabled 0; pat completions fish | source";
    press_tab(&sandbox, "fish", &["--init-command", setup]);
}

#[cfg(unix)]
#[test]
#[ignore = "needs elvish"]
fn tab_in_elvish() {
    let sandbox = with_shell();
    sandbox.put(
        "../rc.elv",
        "set edit:prompt = { put 'ready>' }; eval (pat completions elvish | slurp)",
    );
    let mut command = sandbox.program("elvish");
    command.args([
        "-rc",
        "../rc.elv",
        "-sock",
        "/nonexistent/sock",
        "-db",
        "/nonexistent/db",
    ]);
    Terminal::spawn(command)
        .expect("ready>")
        .send("pat vue/card --style \t")
        .expect("sass");
}
