//! `require` and `import`.

use serde_json::json;

use super::{result, script};
use crate::support::Sandbox;

#[test]
fn every_kind_of_file_loads() {
    let sandbox = script(
        "undeclared = 1
         return [undeclared, require('./data').n, require('./folder').n, (await import('./es.mjs')).n, require('./typed').n, require('node:path') === require('path')]",
    );
    let pattern = sandbox.cd(".patterns/p");
    pattern.put("data.json", "\u{feff}{\"n\": 2}").put(
        "folder/index.js",
        "#!/usr/bin/env node\r\nexports.n = 3 // end",
    );
    pattern.put("es.mjs", "import data from './data.json' with { type: 'json' }\nexport const n = await Promise.resolve(data.n * 2)");
    pattern.put(
        "typed.ts",
        "import { Type } from 'absent'\nconst enum N { Five = 5 }\nexport const n: Type = N.Five",
    );
    assert_eq!(result(&sandbox, ""), json!([1, 2, 3, 4, 5, true]));
}

#[test]
fn a_pattern_may_be_an_es_module_with_cycles() {
    let sandbox = Sandbox::new();
    let pattern = sandbox.cd(".patterns/p");
    pattern.put("count.js", "import { step } from './pattern.js'\nexport let count = 0\nexport const add = () => (count += step)");
    pattern.put(
        "pattern.js",
        "import { writeFileSync } from 'node:fs'
         import { fileURLToPath } from 'url'
         import { add, count } from './count.js'
         export const step = 2, description = 'Counts'
         export default ({ src }) => { add(); writeFileSync('out', `${count} ${fileURLToPath(new URL('.', import.meta.url)) === src + '/'}`) }",
    );
    sandbox.ok("list").says("Counts");
    sandbox.ok("p");
    assert_eq!(sandbox.read("out"), "2 true");
}

#[test]
fn packages_resolve_as_in_node() {
    let sandbox = script(
        "return [require('old'), require('@new/kit/sub'), (await import('@new/kit/sub')).default, require('linked')]",
    );
    let modules = sandbox.cd("node_modules");
    modules
        .put("old/package.json", r#"{"main": "lib"}"#)
        .put("old/lib/index.js", "module.exports = 'main'");
    modules.put(
        "@new/kit/package.json",
        r#"{"exports": {"./sub": {"import": "./e.mjs", "require": "./c.cjs"}}}"#,
    );
    modules
        .put("@new/kit/e.mjs", "export default 'import'")
        .put("@new/kit/c.cjs", "module.exports = 'require'");
    modules.put(
        ".store/node_modules/linked/index.js",
        "module.exports = require('sibling')",
    );
    modules
        .put(
            ".store/node_modules/sibling/index.js",
            "module.exports = 'real path'",
        )
        .symlink("linked", ".store/node_modules/linked");
    assert_eq!(
        result(&sandbox, ""),
        json!(["main", "require", "import", "real path"])
    );
}

#[test]
fn fs_extra_works_without_being_installed() {
    let sandbox = script(
        "const fs = require('fs-extra'); await fs.outputJson('a/b.json', [1]); fs.copySync('a', 'c'); return fs.readJson('c/b.json')",
    );
    assert_eq!(result(&sandbox, ""), json!([1]));
}
