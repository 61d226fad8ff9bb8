//! Files with a grammar.

use super::{conflicts, gives, merged};

#[test]
fn a_decorator_stays_on_its_function() {
    let base = "import web\n\ndef admin():\n    return 1\n";
    let new = "import web\n\ndef health():\n    return 0\n\ndef admin(user):\n    return 1\n";
    let decorated = |text: &str| text.replace("def admin", "@login\ndef admin");
    gives("v.py", [base, &decorated(base), new], &decorated(new));
}

#[test]
fn imports_and_their_names_merge() {
    let sides = [
        "import b\n\nf()\n",
        "import b\nimport y\n\nf()\n",
        "import b\nimport n\n\nf()\n",
    ];
    gives("a.py", sides, "import b\nimport y\nimport n\n\nf()\n");
    let import = |names: &str| format!("import {{ {names} }} from 'm';\n");
    let sides = ["a", "a, y", "a, n"].map(import);
    gives(
        "a.ts",
        sides.each_ref().map(String::as_str),
        &import("a, y, n"),
    );
    let sides = [
        "use a;\nuse b;\n",
        "use x;\nuse a;\nuse b;\n",
        "use a;\nuse b;\nuse x;\n",
    ];
    gives("a.rs", sides, sides[1]);
}

#[test]
fn methods_and_keys_that_both_add_merge() {
    let class = |more: &str| format!("class A {{\n  void a() {{}}\n{more}}}\n");
    let sides = ["", "\n  void y() {}\n", "\n  void n() {}\n"].map(class);
    let expected = class("\n  void y() {}\n\n  void n() {}\n");
    gives("A.java", sides.each_ref().map(String::as_str), &expected);
    let config =
        |keys: &str| format!("<p>a</p>\n<script>\nexport default {{ {keys} }}\n</script>\n");
    let sides = ["a: 1", "a: 1, y: 1", "a: 2, n: 1"].map(config);
    gives(
        "A.vue",
        sides.each_ref().map(String::as_str),
        &config("a: 2, y: 1, n: 1"),
    );
}

#[test]
fn statements_that_both_add_at_one_place_conflict() {
    conflicts("a.js", ["go()\n", "go()\nmine()\n", "go()\ntheirs()\n"]);
    conflicts(
        "a.rs",
        ["enum E { A }\n", "enum E { A, Y }\n", "enum E { A, N }\n"],
    );
}

#[test]
fn a_function_that_both_add_does_not_stand_twice() {
    let base = "a()\nb()\n";
    let [yours, new] = ["def f():\n    y()\n", "def f():\n    n()\n"];
    conflicts(
        "a.py",
        [base, &format!("{yours}{base}"), &format!("{base}{new}")],
    );
}

#[test]
fn a_statement_stays_in_its_block() {
    let base = "if debug:\n    trace()\ndump()\n";
    conflicts(
        "a.py",
        [
            base,
            &base.replace("dump", "    dump"),
            &format!("{base}serve()\n"),
        ],
    );
    let base = "def f():\n    a()\ndef g():\n    b()\n";
    conflicts(
        "a.py",
        [base, &format!("{base}    mine()\n"), "def f():\n    a()\n"],
    );
    let base = "def f():\n  a()\n  b()\n";
    let (yours, new) = (
        "def f():\n  a()\n  y()\n  b()\n",
        "def f():\n    a()\n    b()\n",
    );
    gives(
        "a.py",
        [base, yours, new],
        "def f():\n    a()\n    y()\n    b()\n",
    );
}

#[test]
fn a_new_block_around_old_lines_is_no_new_width() {
    let base = "def f():\n    a()\n    b()\n";
    let wrapped = "def f():\n    with lock:\n        a()\n        b()\n";
    conflicts("a.py", [base, wrapped, &format!("{base}    c()\n")]);
    conflicts("a.py", [wrapped, base, &format!("{wrapped}        c()\n")]);
}

#[test]
fn a_formatted_file_takes_a_change() {
    let base = "use('a', 1)\nlisten(80)\n";
    let yours = "use(\n  \"a\",\n  1,\n);\nlisten(80);\n";
    let new = "use('a', 1)\nuse('b', 2)\nlisten(81)\n";
    gives(
        "a.js",
        [base, yours, new],
        "use(\n  \"a\",\n  1,\n);\nuse('b', 2)\nlisten(81);\n",
    );
}

#[test]
fn what_changes_the_tree_is_no_layout() {
    conflicts(
        "a.css",
        ["a .b { c: 1 }\n", "a.b { c: 1 }\n", "a .d { c: 1 }\n"],
    );
    conflicts(
        "a.rs",
        [
            "const A: T = 'a';\n",
            "const A: T = \"a\";\n",
            "const A: U = 'a';\n",
        ],
    );
    conflicts("a.py", ["x = (a,)\n", "x = (a)\n", "y = (a,)\n"]);
    conflicts(
        "a.css",
        ["a { b: 1px }\n", "a { b: 2px }\n", "a { b: 1em }\n"],
    );
    conflicts("a.vue", ["<p>a b</p>\n", "<p>a  b</p>\n", "<p>a c</p>\n"]);
    conflicts("a.py", ["x = 'a b'\n", "x = 'a  b'\n", "y = 'a b'\n"]);
}

#[test]
fn an_argument_does_not_go_to_another_call() {
    conflicts("a.py", ["old(a)\n", "old(a, force=True)\n", "new(a)\n"]);
    let list = |item: &str| format!("<all>\n  <one>\n    <id>{item}\n  </one>\n</all>\n");
    let sides = ["a</id>", "a</id>\n    <scope/>", "b</id>"].map(list);
    conflicts("pom.xml", sides.each_ref().map(String::as_str));
}

#[test]
fn a_space_a_comma_or_quotes_that_change_the_meaning_are_no_layout() {
    conflicts("a.css", [".a .b {}\n", ".a .b, .c {}\n", ".a.b {}\n"]);
    conflicts("a.py", ["v = d[a,]\n", "v = d[a]\n", "v = e[a,]\n"]);
    conflicts("a.yml", ["a: no # x\n", "a: no # y\n", "a: 'no' # x\n"]);
    conflicts("a.xml", ["<t> </t>\n", "<t></t>\n", "<u> </u>\n"]);
}

#[test]
fn the_head_of_a_file_stays_above_the_code() {
    let python = ("a.py", "import os\n", "import abc\n");
    let script = ("a.ts", "import a from 'a';\n", "import b from 'b';\n");
    for ((name, base, added), head) in [
        (python, "#!/usr/bin/env python3\n"),
        (python, "# -*- coding: latin-1 -*-\n"),
        (python, "# Copyright 2020 A\n# All rights reserved.\n"),
        (python, "# What this is for.\n\n"),
        (python, "\"\"\"What this is for.\"\"\"\n"),
        (python, "from __future__ import annotations\n"),
        (script, "// @ts-nocheck\n"),
        (script, "'use client';\n"),
        (script, "/// <reference types=\"node\" />\n"),
        (script, "/**\n * @license MIT\n */\n"),
        (
            ("a.rb", "require 'a'\n", "require 'b'\n"),
            "# frozen_string_literal: true\n",
        ),
        (("a.rs", "use a;\n", "use b;\n"), "//! What this is for.\n"),
        (("a.rs", "use a;\n", "use b;\n"), "#![no_std]\n"),
        (("a.yml", "a: 1\n", "b: 1\n"), "#cloud-config\n"),
    ] {
        let (one, other) = ([head, base].concat(), [added, base].concat());
        for sides in [[base, &one, &other], [base, &other, &one]] {
            let text = merged(name, sides, None);
            assert!(text.starts_with(head) || text.contains("<<<<<<<"), "{text}");
        }
    }
    let sides =
        ["", "import y\n", "import n\n"].map(|it| format!("#!/bin/python\n{it}import os\n"));
    let expected = "#!/bin/python\nimport y\nimport n\nimport os\n";
    gives("a.py", sides.each_ref().map(String::as_str), expected);
}

#[test]
fn an_imported_name_is_not_bound_twice() {
    for (name, base, one, other) in [
        (
            "a.mjs",
            "import 'os';\n",
            "import {j} from 'a';\n",
            "import {j} from 'b';\n",
        ),
        (
            "a.mjs",
            "import 'os';\n",
            "import {j} from 'a';\n",
            "import {j, k} from 'a';\n",
        ),
        (
            "a.py",
            "import os\n",
            "from datetime import time\n",
            "import time\n",
        ),
        (
            "a.py",
            "import os\n",
            "import time\n",
            "def time():\n    pass\n",
        ),
        ("a.rs", "use a::A;\n", "use b::X;\n", "use c::Y as X;\n"),
        ("A.java", "import a.A;\n", "import b.X;\n", "import c.X;\n"),
    ] {
        let below = [base, other].concat();
        conflicts(name, [base, &[base, one].concat(), &below]);
        // git merges this one.
        conflicts(name, [base, &[one, base].concat(), &below]);
    }
    let sides = [
        "import os\n",
        "import os\nimport a.b\n",
        "import os\nimport a.c\n",
    ];
    gives("a.py", sides, "import os\nimport a.b\nimport a.c\n");
}
