//! The `import` step. Its rules for each language have unit tests beside the code.

use crate::support::Sandbox;

fn with_steps(steps: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", &format!("steps = [{steps}]"));
    sandbox
}

#[test]
fn a_list_gives_names_and_undo_takes_them_back() {
    let sandbox = with_steps(r#"{ import = "a.py", from = "m", names = ["{{split name}}"] }"#);
    let before = "\u{feff}from m import b\r\n\r\nrun()";
    sandbox
        .put("a.py", before)
        .ok("p name=c,a --diff")
        .says("+");
    assert_eq!(sandbox.read("a.py"), before);
    sandbox.ok("p name=c,a");
    assert_eq!(sandbox.read("a.py"), before.replace(" b", " a, b, c"));
    sandbox.ok("undo");
    assert_eq!(sandbox.read("a.py"), before);
}

#[test]
fn names_that_come_out_empty_import_nothing() {
    let sandbox = with_steps(r#"{ import = "a.js", from = "m", names = ["{{#if 0}}a{{/if}}"] }"#);
    sandbox.put("a.js", "run()\n").ok("p");
    assert_eq!(sandbox.read("a.js"), "run()\n");
}

#[test]
fn a_name_that_is_taken_stops_the_run_at_its_place() {
    let sandbox =
        with_steps(r#"{ write = "new" }, { import = "a.ts", from = "m", names = ["A"] }"#);
    sandbox
        .put("a.ts", "\nclass A {}\n")
        .exits(1, "p")
        .says("a.ts:2");
    assert!(!sandbox.exists("new"));
}

#[test]
fn check_knows_which_keys_a_language_has() {
    with_steps(r#"{ import = "{{name}}.go", from = "fmt", names = ["A"] }, { import = "a.tf", from = "m" }"#)
        .exits(1, "check p")
        .says("takes no `names`")
        .says("HCL has no imports");
}

#[test]
fn an_update_swaps_the_import_with_the_code_that_uses_it() {
    let steps = |name: &str| {
        format!(
            r#"{{ import = "a.js", from = "./{name}", names = ["{name}"] }}, {{ inject = "a.js", at = "end", text = "{name}();" }}"#
        )
    };
    let sandbox = with_steps(&steps("old"));
    sandbox
        .put("a.js", "import a from 'a';\n\na();\n")
        .ok("--track p");
    sandbox.pattern("p", &format!("steps = [{}]", steps("next")));
    sandbox.ok("update");
    assert_eq!(
        sandbox.read("a.js"),
        "import a from 'a';\nimport { next } from './next';\n\na();\nnext();\n"
    );
}

#[cfg(unix)]
#[test]
#[ignore = "needs Python and Node"]
fn what_is_imported_works_when_the_file_runs() {
    let sandbox = with_steps(
        r#"{ import = "a.py", from = "os.path", names = ["join", "basename as base"] },
        { import = "a.py", from = "__future__", names = ["annotations"] },
        { import = "a.mjs", from = "path", default = "path", names = ["basename as base"] },
        { import = "a.cjs", from = "path", default = "path", names = ["basename as base"] }"#,
    );
    let call = "console.log(base(path.join('a', 'b')), sep)\n";
    sandbox
        .put(
            "a.py",
            "'''Doc.'''\nfrom os.path import sep\nx: Later\nprint(base(join('a', 'b')), sep)\n",
        )
        .put(
            "a.mjs",
            format!("import {{ sep }} from 'node:path'\n{call}"),
        )
        .put(
            "a.cjs",
            format!("const {{ sep }} = require('path')\n{call}"),
        )
        .ok("p");
    for (program, file) in [("python3", "a.py"), ("node", "a.mjs"), ("node", "a.cjs")] {
        let output = std::process::Command::new(program)
            .arg(sandbox.path(file))
            .output()
            .unwrap();
        assert_eq!(output.stdout, b"b /\n", "{}", sandbox.read(file));
    }
}
