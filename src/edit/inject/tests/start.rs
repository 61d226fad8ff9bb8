use super::check;
use crate::edit::Anchor::Start;
use crate::edit::tests::at;

#[test]
fn code_goes_below_all_that_has_to_come_first() {
    for (file, header) in [
        ("a.ts", "// Copyright A\n\n\"use strict\";\n"),
        (
            "a.py",
            "#!/bin/python\n# coding: utf-8\n\"\"\"Doc.\n\"\"\"\nfrom __future__ import (\n    a,\n)\n",
        ),
        ("a.rs", "//! Doc.\n#![allow(\n    a\n)]\n"),
        ("a.go", "//go:build a\n\n// Package a is.\npackage a\n"),
        (
            "a.php",
            "<?php\n\ndeclare(strict_types=1);\n\nnamespace A;\n",
        ),
        ("a.rb", "# frozen_string_literal: true\n"),
        ("a.h", "#ifndef A\n#define A\n"),
        ("a.md", "---\ntitle: A\n---\n"),
        ("Dockerfile", "# syntax=a\n"),
    ] {
        check(file, at(Start), "new", &format!("{header}«new\n»old\n"));
    }
}

#[test]
fn the_start_of_a_component_is_in_its_script() {
    let vue = "<script>\nexport default {}\n</script>\n<script setup>\n«import a from 'a'\n»b()\n</script>\n";
    check("a.vue", at(Start), "import a from 'a'", vue);
    check(
        "a.vue",
        at(Start),
        "<!-- a -->",
        "«<!-- a -->\n»<script>\n</script>\n",
    );
    check(
        "a.astro",
        at(Start),
        "import a from 'a'",
        "---\n«import a from 'a'\n»---\n<p />\n",
    );
}

#[test]
fn code_goes_below_imports_that_have_to_come_first() {
    check(
        "a.go",
        at(Start),
        "var a = 1",
        "package a\nimport \"b\"\n«var a = 1\n»",
    );
    check(
        "a.go",
        at(Start),
        "import \"a\"",
        "package a\n«import \"a\"\n»import \"b\"\n",
    );
}

#[test]
fn the_first_entry_keeps_its_comment() {
    check(
        "a.rs",
        at(Start),
        "use a;",
        "«use a;\n»/// Reads a license.\nfn f() {}\n",
    );
}

#[test]
fn a_comment_or_a_directive_goes_above_code_of_the_header() {
    check(
        "a.go",
        at(Start),
        "// Generated.",
        "«// Generated.\n»package a\n",
    );
    check(
        "a.js",
        at(Start),
        "'use client'",
        "#!/bin/node\n«'use client'\n»import a\n",
    );
}
