//! The rules for globs and links that hold in every place where pat meets one.

use serde_json::json;

use crate::support::{Sandbox, peers};

const FILES: [&str; 5] = ["a.js", "a.test.js", "d.tsx", "[id].tsx", "sub/b.js"];

#[test]
fn a_glob_means_the_same_in_only_exclude_and_remove() {
    for (glob, matched) in [
        ("a{,.test}.js", &["a.js", "a.test.js"][..]),
        ("[id].tsx", &["[id].tsx"]),
        ("[di].tsx", &["d.tsx"]),
        ("./s*/*.js", &["sub/b.js"]),
    ] {
        let sandbox = Sandbox::new();
        let exclude = format!("steps = [{{ render = '../all', exclude = ['{glob}'] }}]");
        sandbox.pattern("exclude", &exclude);
        sandbox.pattern("remove", &format!("steps = [{{ remove = '{glob}' }}]"));
        sandbox.pattern("all", "");
        for file in FILES {
            sandbox.put(format!(".patterns/all/{file}"), "");
            sandbox.put(format!("remove/{file}"), "");
        }
        sandbox.ok(&format!("all --dest only --only '{glob}'"));
        sandbox.ok("exclude --dest exclude");
        sandbox.ok("run remove --dest remove");
        for file in FILES {
            let exists =
                ["only", "exclude", "remove"].map(|it| sandbox.exists(format!("{it}/{file}")));
            let is_match = matched.contains(&file);
            assert_eq!(exists, [is_match, !is_match, !is_match], "{glob} {file}");
        }
    }
}

#[cfg(unix)]
#[test]
fn no_format_reads_the_git_folder_of_its_source() {
    for (marker, settings, file) in [
        ("copier.yml", "a: 1", "f"),
        ("cookiecutter.json", r#"{"a": "o"}"#, "{{cookiecutter.a}}/f"),
        ("pattern.toml", "", "f"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.put(format!("../t/{marker}"), settings);
        sandbox.put("../t/.git/config", "token");
        let up = "../".repeat(file.matches('/').count());
        sandbox.symlink(format!("../t/{file}"), format!("{up}.git/config"));
        sandbox.exits(1, "../t --yes").says("leads out");
    }
    let sandbox = Sandbox::new();
    sandbox
        .put("../t/copier.yml", "a: 1")
        .put("../t/.git/config", "token");
    sandbox.put("../t/f.jinja", "{% include '.git/config' %}");
    sandbox.exits(1, "../t --yes").says("leads out");
}

#[cfg(unix)]
#[test]
fn a_link_to_what_is_excluded_is_rendered_as_its_target() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "p",
        "steps = [{ render = '.', exclude = ['/hidden', '/other'], raw = ['hidden/raw'] }]",
    );
    sandbox
        .put(".patterns/p/hidden/a.hbs", "{{upperCase 'a'}}")
        .put(".patterns/p/hidden/raw", "{{b}}");
    sandbox.put(".patterns/p/other/c", "c");
    sandbox
        .symlink(".patterns/p/hidden/inner", "../other")
        .symlink(".patterns/p/deep/link", "../hidden");
    sandbox.ok("p");
    assert_eq!(sandbox.read("deep/link/a"), "A");
    assert_eq!(sandbox.read("deep/link/raw"), "{{b}}");
    assert_eq!(sandbox.read("deep/link/inner/c"), "c");

    sandbox.symlink(".patterns/p/other/back", "../hidden");
    sandbox.exits(1, "p --dest again").says("holds it");
}

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn fs_glob_finds_what_the_glob_package_finds() {
    let names = "* *.js .* ?.js [!x]* [xy].* !(x).js +(x|y).* {x,.dot}* *.{js,ts} é?.ts";
    let folders = [
        "", "*/", "**/", "a/", ".h/", "**/.h/", "(g)/", "*/(g)/", "{a,b/a}/",
    ];
    let globs = folders.map(|folder| {
        names
            .split(' ')
            .map(move |name| format!("t/{folder}{name}"))
    });
    let sandbox = Sandbox::new();
    for folder in ["", "a/", "b/a/", ".h/", "(g)/", "a/(g)/"] {
        for name in ["x.js", "y.js", "xy.js", ".dot", "éé.ts"] {
            sandbox.put(format!("t/{folder}{name}"), "");
        }
    }
    let globs = json!(Vec::from_iter(globs.into_iter().flatten()));
    let list =
        format!("{globs}.map(glob => glob + ': ' + globSync(glob).sort().join(' ')).join('\\n')");
    let script = format!(
        "const {{ globSync }} = require('fs')\nmodule.exports = ({{ writeFile }}) => writeFile('found', {list})"
    );
    sandbox.put(".patterns/p/pattern.js", script).ok("p");
    let package = json!(peers().join("glob"));
    let list = format!("const {{ globSync }} = require({package}); {list}");
    let node = sandbox
        .run(sandbox.program("node").args(["-p", &list]))
        .exits(0);
    for (ours, theirs) in sandbox.read("found").lines().zip(node.stdout.lines()) {
        assert_eq!(ours, theirs);
    }
}
