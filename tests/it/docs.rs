//! Runs the docs as printed.
//!
//! A code block after a line that is "`PATH`:" is a file, and a `console` block is a transcript.
//! `UPDATE=1` rewrites what the transcripts print.

use crate::generated::require_current;
use crate::support::Sandbox;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Clone, Copy, PartialEq)]
enum Page {
    /// Each `##` section starts in an empty project, and shows only standard output.
    Manual,
    /// One session from an empty folder, with all that a terminal shows.
    Session,
}

/// Gives the number of sections that have a transcript.
fn follow(page: &str, kind: Page) -> usize {
    let text = std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap();
    let (mut result, mut tested) = (String::new(), std::collections::BTreeSet::new());
    let (mut sandbox, mut section, mut file) = (start(kind), "", None);
    let mut lines = text.lines();
    while let Some(line) = lines.next() {
        result += &format!("{line}\n");
        if line.starts_with("## ") {
            section = line;
            if kind == Page::Manual {
                sandbox = start(kind);
            }
        }
        if !line.starts_with("```") {
            let named = line
                .strip_prefix('`')
                .and_then(|line| line.strip_suffix("`:"));
            file = if line.is_empty() { file } else { named };
            continue;
        }
        let block = lines.by_ref().take_while(|line| *line != "```");
        let mut block = String::from_iter(block.map(|line| format!("{line}\n")));
        if let Some(path) = file.take() {
            sandbox.put(path, &block);
        } else if line == "```console" {
            tested.insert(section);
            let commands = block.lines().filter_map(|line| line.strip_prefix("$ "));
            block = commands
                .map(|command| transcript(&mut sandbox, command, kind))
                .collect();
        }
        result += &(block + "```\n");
    }
    require_current(page, result.as_bytes());
    tested.len()
}

fn start(kind: Page) -> Sandbox {
    // With fixed dates, a commit has the same hash each time.
    let sandbox = Sandbox::new()
        .env("GIT_AUTHOR_DATE", "1700000000 +0000")
        .env("GIT_COMMITTER_DATE", "1700000000 +0000");
    match kind {
        Page::Manual => sandbox,
        Page::Session => sandbox.cd("../empty"),
    }
}

fn transcript(sandbox: &mut Sandbox, command: &str, kind: Page) -> String {
    let script = match kind {
        Page::Manual => command.to_owned(),
        Page::Session => format!("exec 2>&1; {command}"),
    };
    let outcome = sandbox
        .run(sandbox.program("sh").args(["-c", &script]))
        .exits(0);
    if let Some(folder) = command.strip_prefix("cd ").filter(|it| !it.contains(' ')) {
        *sandbox = sandbox.cd(folder);
    }
    format!("$ {command}\n{}", outcome.stdout)
}

#[test]
fn all_fifteen_recipes_work() {
    assert_eq!(follow("docs/recipes.md", Page::Manual), 15);
}

#[test]
fn the_readme_shows_a_real_session() {
    assert!(follow("README.md", Page::Session) > 0);
}

#[test]
fn the_tutorial_works_from_start_to_end() {
    assert_eq!(follow("docs/tutorial.md", Page::Session), 4);
}

#[test]
fn a_kit_goes_from_v1_to_v2_as_printed() {
    assert_eq!(follow("docs/releasing.md", Page::Session), 4);
}

#[test]
fn the_manuals_examples_work() {
    for page in [
        "answers",
        "authoring",
        "cargo-generate",
        "cookiecutter",
        "copier",
        "injecting",
        "merging",
        "patterns",
        "remotes",
        "running",
        "safety",
        "updating",
        "scripts",
        "templates",
        "typescript",
    ] {
        assert!(
            follow(&format!("docs/{page}.md"), Page::Manual) > 0,
            "{page}"
        );
    }
}

#[test]
#[ignore = "needs Python"]
fn the_example_plugin_works() {
    assert_eq!(follow("docs/shell.md", Page::Manual), 1);
}

#[test]
fn every_link_leads_to_a_page_and_a_heading() {
    let pages = std::fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for page in pages
        .chain([format!("{ROOT}/README.md").into()])
        .filter(|page| page.extension().unwrap() == "md")
    {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
            .filter(|link| !link.contains("://"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let target =
                std::fs::read_to_string(target).unwrap_or_else(|_| panic!("{page:?}: {link}"));
            let anchor = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace('`', "")
            };
            let mut headings = target.lines().filter(|line| line.starts_with('#'));
            assert!(
                heading.is_empty() || headings.any(|line| anchor(line) == heading),
                "{page:?}: {link}"
            );
        }
    }
}
