//! `before` and `after`, where the anchor's line is not the edge of a statement.

use super::check_all;
use crate::edit::Anchor::{After, Before};
use crate::edit::tests::at;

#[test]
#[rustfmt::skip]
fn after_does_not_split_a_statement() {
    check_all(|anchor| at(After(anchor)), &[
        ["a.ts", "import {", "import { B } from 'b';", "import {\n  A,\n} from 'a';\n«import { B } from 'b';\n»c();\n"],
        ["a.ts", "import {", "  B,", "import {\n«  B,\n»  A,\n} from 'a';\n"],
        ["a.py", "from a", "import b", "from a import (\n    c,\n)\n«import b\n»"],
        ["a.rb", "x =", "y = 2", "x = <<~A\n  a\nA\n«y = 2\n»"],
        ["a.js", "if (a)", "c();", "if (a)\n  b();\n«c();\n»"],
        ["A.java", "@Id", "  int b;", "class A {\n  @Id\n  int a;\n«  int b;\n»}\n"],
        ["A.java", "void a()", "  private int b;", "class A {\n  void a() {\n  }\n«  private int b;\n»}\n"],
        ["a.js", "export f", "export const b = 1;", "export function f() {\n  a();\n}\n«export const b = 1;\n»"],
        ["a.cs", "class A", "  int B;", "class A\n{\n«  int B;\n»  int C;\n}\n"],
        ["a.py", "def f", "    b()", "def f():\n    'Doc.'\n«    b()\n»    a()\n"],
        ["a.js", "path: 'a'", "  { path: 'b' },", "x = [\n  {\n    path: 'a',\n  }«,\n  { path: 'b' }»\n];\n"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_part_of_a_statement_stays_at_its_line() {
    check_all(|anchor| at(After(anchor)), &[
        ["a.js", "a()", "  .b()", "a()\n«  .b()\n»  .c();\n"],
        ["a.js", "gql`", "  b", "gql`\n«  b\n»  a\n`;\n"],
        ["a.rs", "#[a]", "#[b]", "#[a]\n«#[b]\n»struct A;\n"],
        ["a.js", "// list", "b();", "// list\n«b();\n»a();\n"],
        ["a.js", "describe(", "  it(2);", "describe(() => {\n«  it(2);\n»  it(1);\n});\n"],
    ]);
}

#[test]
#[rustfmt::skip]
fn before_leaves_attributes_and_comments_with_their_item() {
    check_all(|anchor| at(Before(anchor)), &[
        ["a.rs", "mod tests", "mod b;", "mod a;\n\n«mod b;\n»// why\n#[cfg(test)]\nmod tests;\n"],
        ["a.ts", "a(b?)", "  c() {}", "class A {\n«  c() {}\n»  a(): void;\n  a(b?) {}\n}\n"],
        ["a.rs", "fn a", "#[test]", "/// Doc.\n«#[test]\n»fn a() {}\n"],
        ["a.py", "def a", "b = 1", "import x\n«b = 1\n»# why\n@c\ndef a(): pass\n"],
        ["a.js", "import a", "import b from 'b'", "// Copyright A\n«import b from 'b'\n»import a from 'a'\n"],
        ["a.js", "// more", "  b,", "x = [\n  a«,\n  b»\n  // more\n];\n"],
    ]);
}
