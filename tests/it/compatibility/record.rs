//! Uses a released binary as a user would, and saves what it leaves as the fixtures of that release.

use std::ffi::OsStr;
use std::fs;

use super::{World, interface, releases, releases_folder, restore, snapshot};
use crate::support::{Outcome, Sandbox};

/// Makes each kind of change that a journal can hold.
const CHANGES: &str = "description = 'Changes of every kind'

[[prompts]]
name = 'author'
message = 'Author'

[[prompts]]
name = 'licence'
choices = ['MIT', 'ISC']

[[steps]]
write = 'new/{{author}}.txt'
text = '{{licence}}'
exists = 'overwrite'

[[steps]]
inject = 'edited.txt'
at = 'end'
text = 'added'

[[steps]]
remove = 'removed*'

[[steps]]
run = ['sh', '-c', 'printf \" formatted\" >> new/{{author}}.txt']
";

/// Is killed after it has changed a file.
const CRASH: &str = "steps = [
  { write = 'edited.txt', text = 'half done', exists = 'overwrite' },
  { run = ['sh', '-c', 'kill -9 $PPID'] },
]
";

const SERVICE: &str = "prompts = [
  { name = 'name' },
  { name = 'port', type = 'number', default = 80 },
  { name = 'tags', type = 'list' },
]
";

const SERVICE_TEMPLATE: &str = "name = {{name}}
workers = 2
since = {{date '%Y'}}
tags = {{#each tags}}{{this}};{{/each}}
timeout = 30
";

/// Changes only the project's own files.
const WIRING: &str = "steps = [
  { inject = 'routes.txt', after = '# routes', text = 'use {{name}}' },
  { merge = 'package.json', value = { dependencies = { '{{name}}' = '^1' } } },
]
";

#[test]
fn every_release_has_all_its_fixtures() {
    if let Some(binary) = std::env::var_os("RECORD_RELEASE") {
        record(&binary);
    }
    assert!(!releases().is_empty());
    for release in releases() {
        for name in ["stored.json", "documents.json", "options.txt"] {
            assert!(release.join(name).is_file(), "{release:?} lacks {name}");
        }
    }
}

/// Runs a binary of pat, released or not, with the arguments in `line`.
pub fn run(binary: &OsStr, sandbox: &Sandbox, line: &str) -> Outcome {
    sandbox.run(sandbox.program(binary).args(shlex::split(line).unwrap()))
}

fn record(binary: &OsStr) {
    let world = World::new();
    let name = std::env::var_os("RELEASE_NAME").expect("RELEASE_NAME is set");
    let release = releases_folder().join(name);
    assert!(!release.exists(), "{release:?} is recorded already");

    write_by_hand(&world);
    use_pat(binary, &world);
    track_runs(binary, &world);
    fs::create_dir_all(&release).unwrap();
    let folders = ["work", "crashed", "tracked", "pat-home"];
    snapshot::save(&world, &folders, &release.join("stored.json"));
    snapshot::save_metadata(&world, "pat-home/cache", &release.join("metadata.json"));

    let documents = interface::documents(binary, &restore(&release));
    let documents = serde_json::to_string_pretty(&documents).unwrap();
    fs::write(release.join("documents.json"), documents + "\n").unwrap();
    let options = Vec::from_iter(interface::options(binary));
    fs::write(release.join("options.txt"), options.join("\n") + "\n").unwrap();
}

/// The files that users write themselves.
fn write_by_hand(world: &World) {
    let own_config = format!(
        "# My settings\nregistries = ['{}/index.json']\n\n[defaults]\nauthor = 'me'\nlicence = 'MIT'\n",
        world.server.url
    );
    world
        .sandbox
        .put("../pat-home/config.toml", own_config)
        .simple("../pat-home/patterns/mine", "mine.txt", "{{author}} {{licence}}")
        .put(".patterns/config.toml", "[defaults]\nlicence = 'ISC'\n")
        .pattern("changes", CHANGES)
        .put(".patterns/script/pattern.js", "module.exports = () => {}\n")
        .put("plopfile.js", "module.exports = plop => plop.setGenerator('plopped', { prompts: [{ name: 'name' }], actions: [{ type: 'add', path: '{{name}}' }] })\n")
        .put("_templates/page/new/page.ejs.t", "---\nto: page.txt\n---\n")
        .put("edited.txt", "original\n")
        .put("removed.sh", "removed\n")
        .chmod("removed.sh", 0o755)
        .symlink("removed-link", "edited.txt");
    world
        .sandbox
        .cd("../crashed")
        .pattern("crash", CRASH)
        .put("edited.txt", "original\n");
}

fn use_pat(binary: &OsStr, world: &World) {
    for line in [
        "add-remote team [SERVER]/team.git --path patterns --project",
        "add-remote tagged [SERVER]/team.git --ref v1 --project",
        "add-remote pack [SERVER]/pack.tar.gz --project",
        "add-remote own [ROOT]/srv/own",
        "trust team",
        "trust own --always",
        "search listed",
        "mine",
        "changes",
    ] {
        run(binary, &world.sandbox, &world.filled_in(line)).exits(0);
    }
    run(binary, &world.sandbox.cd("../crashed"), "crash").exits(-1);
}

/// Leaves a record of each kind, and an update at the top of the project's journal.
fn track_runs(binary: &OsStr, world: &World) {
    let project = world.sandbox.cd("../tracked");
    let pat = |line: &str| run(binary, &project, &world.filled_in(line)).exits(0);
    let template = ".patterns/service/{{name}}.conf";
    project
        .pattern("service", SERVICE)
        .put(template, SERVICE_TEMPLATE)
        .pattern("wiring", WIRING)
        .put("routes.txt", "# routes\nhome\n")
        .put(
            "package.json",
            "{\n  \"dependencies\": {\n    \"own\": \"1\"\n  }\n}\n",
        )
        .pattern("vault", "prompts = [{ name = 'key', type = 'password' }]\n")
        .put(".patterns/vault/vault.env", "KEY={{key}}\n\nMODE=a\n");
    pat("add-remote team [SERVER]/team.git --path patterns --project");
    pat("--track team/note --dest notes");
    pat("--track wiring name=cart");
    pat("--track vault key=hunter2");
    pat("--track service name=billing port=8080 tags=a,b --dest apps");
    project.put(template, SERVICE_TEMPLATE.replace("30", "60"));
    pat("update service");
}
