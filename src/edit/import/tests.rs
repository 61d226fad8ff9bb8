//! Imports, case by case. Each is also run twice, and with CRLF.

use std::path::Path;

use proptest::prelude::{prop_assert, prop_assert_eq, proptest};
use proptest::{collection::vec, sample::select};

use super::{Import, Imports, import_into};
use crate::edit::tests::{at, edits};
use crate::edit::{Anchor, Target, inject};
use crate::error::Result;

/// `MODULE`, `MODULE: a, b` or `MODULE = default`.
fn request(short: &str) -> Import {
    let (rest, default) = short
        .split_once(" = ")
        .map_or((short, None), |(rest, name)| (rest, Some(name)));
    let (from, names) = rest.split_once(": ").unwrap_or((rest, ""));
    Import {
        from: from.into(),
        names: names.split_terminator(", ").map(String::from).collect(),
        default: default.map(String::from),
    }
}

fn add(file: &str, text: &str, short: &str) -> Result<String> {
    let mut imports = Imports::open(text, Path::new(file))?;
    imports.add(&request(short))?;
    Ok(imports.finish())
}

/// In each case's text, what is new stands between `«` and `»`.
#[track_caller]
fn adds(file: &str, cases: &[(&str, &str)]) {
    for (short, marked) in cases {
        let before: String = marked.split(['«', '»']).step_by(2).collect();
        edits(&before, &marked.replace(['«', '»'], ""), |text| {
            add(file, text, short)
        });
    }
}

#[test]
fn modules_in_javascript() {
    adds(
        "a.ts",
        &[
            ("m: b, z as y", "import {a, «b, »c«, z as y»} from 'm'\n"),
            (
                "m: b",
                "import {\n  a, // why\n«  b,\n»  // about c\n  c,\n} from 'm';\n",
            ),
            ("m: a", "import D«, { a }» from 'm';\n"),
            ("m = D", "import «D, »{ a } from 'm';\n"),
            (
                "m: a",
                "import * as m from 'm';\n«import { a } from 'm';\n»",
            ),
            (
                "m = * as m",
                "import {a} from 'a'\n«import * as m from 'm'\n»",
            ),
            (
                "m: type T",
                "import { a } from 'm';\n«import type { T } from 'm';\n»",
            ),
            ("m: type U", "import { a, type T«, type U» } from 'm';\n"),
            ("m: type a", "import { a } from 'm';\n"),
            (
                "m: a",
                "import type { T } from 'm';\n«import { a } from 'm';\n»",
            ),
            ("fs: a", "import { a } from 'node:fs';\n"),
            (
                "b = b",
                "import 'zone';\n«import b from 'b';\n»import c from 'c';\n\nimport d from './d';\n",
            ),
            (
                "./a = a",
                "import c from 'c';\n\n«import a from './a';\n»// @ts-ignore\nimport d from './d';\n",
            ),
            (
                "./a.css",
                "import './z.css';\nimport z from 'z';\n«import './a.css';\n»",
            ),
            (
                "m: a",
                "#!/usr/bin/env node\n'use client'\n«\nimport { a } from 'm'\n»\nrun()\n",
            ),
            (
                "m: a",
                "// @ts-nocheck\n«\nimport { a } from \"m\";\n\n»/** Runs. */\nfunction run() {}\n",
            ),
            ("m: a", "«import { a } from \"m\";\n»"),
        ],
    );
    let promoted = add("a.ts", "import type { A, B } from 'm';\n", "m: A").unwrap();
    assert_eq!(
        promoted,
        "import type { B } from 'm';\nimport { A } from 'm';\n"
    );
}

#[test]
fn commonjs_and_components() {
    adds(
        "a.js",
        &[
            ("m: b as c", "const { a«, b: c» } = require('m');\n"),
            (
                "m = m",
                "var a = require('a')\n«var m = require('m')\n»\na()\n",
            ),
            (
                "m: a",
                "«const { a } = require('m');\n\n»module.exports = 'x';\n",
            ),
            (
                "m: b",
                "const { a, ...rest } = require('m');\n«const { b } = require('m');\n»",
            ),
        ],
    );
    adds(
        "A.vue",
        &[
            (
                "m: a",
                "<script>\nexport default {}\n</script>\n<script setup>\n«  import { a } from 'm'\n\n»  const b = 'b'\n</script>\n",
            ),
            (
                "m: a",
                "<script setup>\n«import { a } from \"m\";\n»</script>\n",
            ),
        ],
    );
    adds(
        "A.svelte",
        &[(
            "m = M",
            "«<script>\nimport M from \"m\";\n</script>\n\n»<p></p>\n",
        )],
    );
    adds(
        "A.astro",
        &[("m = M", "«---\nimport M from \"m\";\n---\n\n»<p></p>\n")],
    );
    adds(
        "a.js",
        &[(
            "./a = a",
            "import b from 'b';\nimport './setup';\n«import a from './a';\n»",
        )],
    );
    adds(
        "A.astro",
        &[(
            "m = M",
            "---\n«import M from 'm';\n»---\n<script>\nimport a from 'a'\n</script>\n",
        )],
    );
}

#[test]
fn python() {
    adds(
        "a.py",
        &[
            ("m: B", "from m import A, «B, »c  # noqa\n"),
            ("m: b", "from m import (\n    a,\n«    b,\n»)\n"),
            ("m: c", "from m import a, \\\n    b«, c»\n"),
            (
                "re",
                "import os\n«import re\n»from io import A\n\nimport yaml\n",
            ),
            (
                "numpy = np",
                "import os\n«\nimport numpy as np\n»\nfrom . import a\n",
            ),
            (
                ".b: B",
                "import yaml\n\nfrom .a import A\n«from .b import B\n»",
            ),
            (
                "__future__: annotations",
                "\"\"\"Doc.\"\"\"\n«\nfrom __future__ import annotations\n»\nimport os\n",
            ),
            (
                "PIL",
                "from __future__ import annotations\n«\nimport PIL\n»",
            ),
            (
                "os",
                "# -*- coding: utf-8 -*-\n«\nimport os\n\n\n»class A:\n    pass\n",
            ),
            ("m: a", "from m import *\n«from m import a\n»"),
            ("os.path", "import os\n«import os.path\n»"),
            (
                "yaml",
                "try:\n    import yaml\nexcept ImportError:\n    yaml = None\n",
            ),
            (
                "m: A",
                "«from m import A\n\n»if TYPE_CHECKING:\n    from m import A\n",
            ),
            (
                "app: b",
                "import yaml\n«from app import b\n»\ndef f(): pass\n\nfrom app import late\n",
            ),
        ],
    );
    let long = format!("from m import {}\n", "a".repeat(72));
    let wrapped = format!("from m import (\n    {},\n    b,\n)\n", "a".repeat(72));
    assert_eq!(add("a.py", &long, "m: b").unwrap(), wrapped);
}

#[test]
fn rust() {
    adds(
        "a.rs",
        &[
            ("std::io: Write", "use std::io::«{»Read«, Write}»;\n"),
            (
                "std::io: Write",
                "use std::{fmt, io::{self, Read«, Write»}};\n",
            ),
            (
                "std::fs: File",
                "use std::{\n    fmt,\n«    fs::File,\n»    io::Read,\n};\n",
            ),
            ("std::io", "use std::io::{self, Read};\n"),
            ("a: B as _", "use a::B;\n"),
            (
                "serde: S",
                "use std::fmt;\n\n«use serde::S;\n»use toml::V;\n\nuse crate::A;\n",
            ),
            ("a: C", "«use a::C;\n\n»pub use a::B;\n"),
            (
                "a: C",
                "//! Doc.\n#![no_std]\n«\nuse a::C;\n»\n/// Doc.\nfn f() {}\n",
            ),
            ("a: C", "//! Doc.\n\n«use a::C;\n\n»#[test]\nfn f() {}\n"),
            ("a: C", "#[cfg(unix)]\nuse a::B;\n«use a::C;\n»use b::D;\n"),
            ("parse: parse", "«use parse::parse;\n\n»mod parse;\n"),
        ],
    );
}

#[test]
fn go() {
    adds(
        "a.go",
        &[
            (
                "io",
                "package p\n\nimport (\n\t\"fmt\"\n«\t\"io\"\n»\t\"os\"\n\n\t\"a.com/b\"\n)\n",
            ),
            (
                "a.com/b = c",
                "package p\n\nimport (\n\t\"fmt\"\n«\n\tc \"a.com/b\"\n»)\n",
            ),
            ("fmt", "package p\n«\nimport \"fmt\"\n»\nfunc f() {}\n"),
            (
                "fmt",
                "package p\n\n// #include <a.h>\nimport \"C\"\n«\nimport \"fmt\"\n»",
            ),
        ],
    );
    let block = add("a.go", "package p\n\nimport \"os\"\n", "fmt").unwrap();
    assert_eq!(block, "package p\n\nimport (\n\t\"fmt\"\n\t\"os\"\n)\n");
}

#[test]
fn other_languages() {
    adds(
        "A.java",
        &[
            (
                "java.util: Map",
                "package p;\n\nimport java.util.List;\n«import java.util.Map;\n»\nimport org.A;\n",
            ),
            (
                "org.T: static is",
                "import org.A;\n«\nimport static org.T.is;\n»\nclass B {}\n",
            ),
            (
                "a.B",
                "package p;\n«\nimport a.B;\n»\n/** Doc. */\nclass C {}\n",
            ),
        ],
    );
    adds(
        "A.kt",
        &[(
            "a: B as C",
            "package p\n\n«import a.B as C\n»import b.D\n\nclass E\n",
        )],
    );
    adds(
        "A.cs",
        &[
            (
                "System.IO",
                "using System;\n«using System.IO;\n»using Acme;\n\nnamespace N;\n",
            ),
            (
                "B",
                "namespace N\n{\n    using A;\n«    using B;\n»\n    class C {}\n}\n",
            ),
            ("A.B = C", "«using C = A.B;\n\n»namespace N {}\n"),
        ],
    );
    adds(
        "a.php",
        &[
            ("A: C", "<?php\nnamespace N;\n\nuse A\\B;\n«use A\\C;\n»"),
            ("A: C", "<?php\nuse A\\{B«, C»};\n"),
            (
                "A: function f",
                "<?php\n\ndeclare(strict_types=1);\n«\nuse function A\\f;\n»\nclass F {}\n",
            ),
            (
                "A\\B",
                "<?php\nnamespace N {\n«    use A\\B;\n\n»    class C {}\n}\n",
            ),
        ],
    );
    adds(
        "a.rb",
        &[
            (
                "json",
                "# frozen_string_literal: true\n«\nrequire 'json'\n\n»puts 'a'\n",
            ),
            (
                "./b",
                "require 'z'\nrequire_relative 'a'\n«require_relative 'b'\n»",
            ),
        ],
    );
    adds(
        "a.css",
        &[(
            "b.css",
            "@import url('z.css');\n«@import url('b.css');\n»\na {}\n",
        )],
    );
}

#[test]
fn comments_stay_with_what_they_are_about() {
    adds(
        "a.js",
        &[
            (
                "m = m",
                "«import m from \"m\";\n\n»/** License checks. @param encoding: a name */\nclass A {}\n",
            ),
            (
                "m = m",
                "// Copyright A\n// More.\n«import m from 'm';\n»// eslint-disable-next-line\nimport z from 'z';\n",
            ),
            (
                "m = m",
                "// Either.\nimport z from 'z';\n«import m from 'm';\n»",
            ),
        ],
    );
    adds(
        "a.rs",
        &[("a: B", "«use a::B;\n\n»/** Doc. */\n\nfn f() {}\n")],
    );
    adds(
        "a.py",
        &[("m", "'Doc' 'string.'\n«\nimport m\n\n»\nclass A: pass\n")],
    );
}

#[test]
fn an_import_holds_wherever_the_name_is_needed() {
    adds(
        "a.js",
        &[
            (
                "m = m",
                "const a = require('a')\n«const m = require('m')\n»;[1].map(a)\n",
            ),
            (
                "./b = b",
                "const z = require('z')\n«const b = require('./b')\n»z(b)\nconst y = require('./y')\n",
            ),
            (
                "./a/index.js: b",
                "import { a } from './a.js'\n«import { b } from './a/index.js'\n»",
            ),
        ],
    );
    adds(
        "a.py",
        &[(
            "m",
            "«import m\n\n»try:\n    import a\nexcept ImportError:\n    import m\n",
        )],
    );
    adds(
        "a.js",
        &[("m = a", "«import a from \"m\";\n\n»if (x) { let a; }\n")],
    );
    adds("a.cs", &[("B", "global using A;\n«global using B;\n»")]);
    adds("a.php", &[("Exception", "<?php\nrun();\n")]);
    adds(
        "a.css",
        &[
            ("a.css", "@import 'a.css' print;\n«@import 'a.css';\n»"),
            ("b.css", "@import 'a.css' layer(a);\n«@import 'b.css';\n»"),
        ],
    );
}

#[test]
fn what_would_break_the_file_is_refused() {
    for (file, text, short, reason) in [
        ("a.ts", "import { a } from 'x';", "m: a", "already imported"),
        (
            "a.ts",
            "export const { k: [a] } = x;",
            "m: a",
            "defines that name",
        ),
        ("a.ts", "import { a from 'x';", "m: b", "cannot read"),
        ("a.js", "", "m: class", "cannot be a name"),
        ("a.js", "", "m: type T", "cannot be a name"),
        ("a.js", "", "'m'", "cannot be a module"),
        (
            "a.py",
            "if x:\n    a, b = 1, 2\n",
            "m: a",
            "defines that name",
        ),
        (
            "a.py",
            "from datetime import datetime\n",
            "datetime",
            "already imported",
        ),
        (
            "a.rs",
            "#[cfg(test)]\nuse a::B;",
            "a: B",
            "under a condition",
        ),
        (
            "a.go",
            "package p\nimport \"math/rand\"\n",
            "crypto/rand",
            "already imported",
        ),
        ("a.go", "package p\n", "fmt: Println", "takes no `names`"),
        (
            "A.java",
            "class List {}",
            "java.util: List",
            "defines that name",
        ),
        ("a.php", "<?php use A\\user;", "B: User", "already imported"),
        (
            "a.php",
            "<p><?= $a ?></p>",
            "B: User",
            "does not start with",
        ),
        ("a.vue", "<script src='a.js'></script>", "m: a", "no script"),
        ("a.py", "", "__future__: annotation", "cannot be a feature"),
        ("a.py", "with f() as a: pass\n", "m: a", "defines that name"),
        ("a.js", "if (x) { var a }", "m: a", "defines that name"),
        ("a.xml", "<a/>", "m", "XML has no imports"),
        ("a.swift", "", "m", "no grammar"),
    ] {
        let error = add(file, text, short).unwrap_err();
        assert!(error.message.contains(reason), "{file}: {short}: {error}");
    }
}

#[test]
fn a_swap_leaves_what_the_code_still_uses() {
    let mut imports =
        Imports::open("import { a, b, c } from 'm';\nb(c);\n", Path::new("a.js")).unwrap();
    imports
        .swap(&request("m: a, b, c"), Some(&request("n: c")))
        .unwrap();
    assert_eq!(
        imports.finish(),
        "import { b } from 'm';\nimport { c } from 'n';\nb(c);\n"
    );
}

const FILES: [(&str, &str); 6] = [
    (
        "a.ts",
        "// c\n\nimport k, {\n  x, // c\n} from 'm';\n\nrun();\n",
    ),
    ("a.js", "const { x } = require('m')\n\nrun()\n"),
    ("a.py", "'''c'''\n\nfrom m import x  # c\n\nrun()\n"),
    ("a.rs", "//! c\n\nuse m::x;\n\nfn run() {}\n"),
    ("a.java", "package p;\n\nimport m.x;\n\nclass Run {}\n"),
    ("a.php", "<?php\n\nuse m\\{k, x};\n\nrun();\n"),
];

proptest! {
    #![proptest_config(crate::testing::seeded::seeded(60))]

    #[test]
    fn imports_only_add_text_and_can_be_taken_out_again(
        (file, before) in select(FILES.to_vec()),
        modules in vec(select(vec!["a", "m", "z"]), 1..5),
    ) {
        let steps = Vec::from_iter(modules.iter().zip(["y", "A", "b", "Z"]).map(|(module, name)| format!("{module}: {name}")));
        let mut text = before.to_owned();
        for step in &steps {
            let once = add(file, &text, step).unwrap();
            let mut rest = once.chars();
            prop_assert!(once != text && text.chars().all(|c| rest.any(|other| other == c)), "{once}");
            prop_assert_eq!(&add(file, &once, step).unwrap(), &once);
            text = once;
        }
        let mut imports = Imports::open(&text, Path::new(file)).unwrap();
        for step in &steps {
            imports.swap(&request(step), None).unwrap();
        }
        prop_assert_eq!(imports.finish(), before);
    }
}

/// A file, an anchor with a text to inject there, and imports, where `M` and `N` stand for names.
#[rustfmt::skip]
const BATCHES: [(&str, &str, &str, [&str; 4]); 7] = [
    ("a.ts", "import k from 'k';\n\nimport { x } from './x';\n\n// top\n", "const N = 1;", ["./M: N", "M = N", "big: longNameThatFillsTheLineN", "./M.css"]),
    ("a.js", "const z = require('z')\r\nconst k = require('k')\r\n\r\n// top\r\n", "N()", ["./M: N", "M = N", "M: N, Nx", "M"]),
    ("a.py", "import os\n\nfrom m import x\n\n# top\n", "N = 1", ["M: N", "app.M", ".M: N", "big: long_name_that_fills_the_line_N"]),
    ("a.rs", "use std::fmt;\n\n// top\n", "fn N() {}", ["M: N", "crate::M: N", "std::M: N", "big: N"]),
    ("a.java", "package p;\n\nimport m.x;\n\n// top\n", "class N {}", ["M: N", "java.M: N", "big: N", "M: static N"]),
    ("a.go", "package p\n\nimport \"os\"\n\n// top\n", "var N = 1", ["a.com/N", "os/N", "b.org/M = N", "a.com/M/N"]),
    ("a.rb", "require 'k'\n\n# top\n", "N 1", ["M", "./M", "M/N", "./M/N"]),
];

proptest! {
    #![proptest_config(crate::testing::seeded::seeded(40))]

    #[test]
    fn a_batch_gives_what_single_runs_give(
        (file, content, code, imports) in select(BATCHES.to_vec()),
        kinds in vec(0..5usize, 1..4),
        names in vec(("q[a-e][a-e]", "q[a-h][a-h]"), 20..45),
    ) {
        let mut target = Target::new(Path::new(file), content.to_owned());
        for ((module, name), &kind) in names.iter().zip(kinds.iter().cycle()) {
            let fill = |text: &str| text.replace('N', name).replace('M', module);
            let Some(short) = imports.get(kind).map(|it| fill(it)) else {
                inject(&mut target, &fill(code), &at(Anchor::After(" top"))).unwrap();
                continue;
            };
            let before = target.to_text();
            let single = add(file, &before, &short).ok();
            let result = import_into(&mut target, &request(&short));
            prop_assert_eq!(result.ok().map(|()| target.to_text()), single, "{} in\n{}", short, before);
        }
    }
}

#[test]
fn an_import_reads_little_of_what_its_batch_has_added() {
    let mut target = Target::new(Path::new("a.ts"), "all = [\n  a,\n];\n".to_owned());
    for number in (0..60).map(|it| it * 37 % 60) {
        import_into(&mut target, &request(&format!("./m{number}: M{number}"))).unwrap();
        inject(
            &mut target,
            &format!("M{number}"),
            &at(Anchor::Into("all = [")),
        )
        .unwrap();
    }
    let next = super::repeats::Subject::of(&request("./m3x: X"), target.repeats.language.unwrap());
    assert!(target.repeats.without_bearing_on(&next.unwrap()).len() > 100);
}
