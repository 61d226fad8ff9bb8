//! The committed files that pat generates. `UPDATE=1 cargo test` writes them anew.

use std::path::Path;

use crate::support::Sandbox;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[track_caller]
pub fn require_current(path: &str, content: &[u8]) {
    let file = Path::new(ROOT).join(path);
    let committed = std::fs::read(&file).unwrap_or_default();
    if std::env::var_os("UPDATE").is_some() && committed != content {
        std::fs::create_dir_all(file.parent().unwrap()).unwrap();
        return std::fs::write(file, content).unwrap();
    }
    let (old, new) = (
        String::from_utf8_lossy(&committed),
        String::from_utf8_lossy(content),
    );
    let diff = similar::TextDiff::from_lines(&*old, &*new)
        .unified_diff()
        .to_string();
    assert!(
        committed == content,
        "{path} is out of date; run `UPDATE=1 cargo test`\n{diff}"
    );
}

/// Without the plugins of whoever runs the tests.
fn plain() -> Sandbox {
    Sandbox::new().env("PATH", "")
}

#[test]
fn the_completion_scripts_are_current() {
    for (shell, file) in [
        ("bash", "pat.bash"),
        ("zsh", "_pat"),
        ("fish", "pat.fish"),
        ("powershell", "_pat.ps1"),
        ("elvish", "pat.elv"),
    ] {
        require_current(
            &format!("completions/{file}"),
            plain()
                .ok(&format!("completions {shell}"))
                .stdout
                .as_bytes(),
        );
    }
}

#[test]
fn the_man_pages_are_current() {
    let sandbox = plain();
    let written = sandbox.ok("--generate man --dest man").stdout;
    for page in written.lines() {
        require_current(page, &sandbox.bytes(page));
    }
    let count = |section| {
        std::fs::read_dir(format!("{ROOT}/man/{section}"))
            .unwrap()
            .count()
    };
    assert_eq!(
        count("man1") + count("man5"),
        written.lines().count(),
        "a page in man/ is left over"
    );
}

#[test]
fn the_schema_is_current() {
    require_current(
        "docs/pattern.schema.json",
        plain().ok("--generate schema").stdout.as_bytes(),
    );
}

#[test]
fn the_reference_of_commands_is_current() {
    let sandbox = plain();
    let overview = sandbox.ok("--help").stdout;
    let mut page = format!(
        "# Commands\n\nThis page is what `pat --help` and `pat COMMAND --help` print.\n\n```text\n{overview}```\n"
    );
    let commands = overview.split("Options of a run").next().unwrap().lines();
    for command in commands
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !name.is_empty())
    {
        page += &format!(
            "\n## pat {command}\n\n```text\n{}```\n",
            sandbox.ok(&format!("{command} --help")).stdout
        );
    }
    require_current("docs/cli.md", page.as_bytes());
}
