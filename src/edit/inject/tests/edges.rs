//! `before` and `after`, where the anchor's line is not the edge of a statement.

use super::check_all;
use crate::edit::Anchor::{After, Before, Into};
use crate::edit::tests::{at, inject_in};

#[test]
#[rustfmt::skip]
fn after_does_not_split_a_statement() {
    check_all(|anchor| at(After(anchor)), &[
        ["a.ts", "import {", "import { B } from 'b';", "import {\n  A,\n} from 'a';\n«import { B } from 'b';\n»c();\n"],
        ["Dockerfile", "RUN a", "COPY b b", "RUN a && \\\n    b\n«COPY b b\n»CMD c\n"],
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
        ["a.tsx", "<Z", "  <Y />", "a = <ul>\n  <X />\n«  <Y />\n»  {/* z */}\n  <Z />\n</ul>;\n"],
        ["a.vue", "<Z", "  <Y />", "<template>\n«  <Y />\n»  <!-- z -->\n  <Z />\n</template>\n"],
        ["a.swift", "var z", "  var b = 1", "struct U {\n«  var b = 1\n»  /// z\n  @Published\n  var z = 1\n}\n"],
        ["a.sh", "--z", "b", "«b\n»a \\\n  --z\n"],
        ["a.yml", "z:", "b: 2", "a: 1\n«b: 2\n»# about z\nz: 3\n"],
        ["a.yml", "z:", "b: 2", "# BEGIN keys\n«b: 2\n»z: 3\n"],
        ["Makefile", "clean:", "b: a", "a:\n\tx\n\n«b: a\n»# Removes x\nclean:\n\trm x\n"],
        ["a.js", "// more", "  b,", "x = [\n  a«,\n  b»\n  // more\n];\n"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_separator_that_only_the_grammar_can_do_without_is_written() {
    check_all(|anchor| at(After(anchor)), &[
        ["a.go", "\"a\",", "\t\"b\"", "package a\n\nvar x = []string{\n\t\"a\",\n«\t\"b\",\n»}\n"],
        ["a.go", "A: 1", "\tB: 2", "package a\n\nvar x = T{\n\tA: 1, // why\n«\tB: 2,\n»}\n"],
        ["a.go", "f(", "\tb", "package a\n\nvar x = f(\n«\tb,\n»)\n"],
        ["a.go", "a int", "\tb int", "package a\n\nfunc f(\n\ta int,\n«\tb int,\n») {}\n"],
        ["a.rs", "a!", "    g();", "fn f() {\n    a!(1)«;\n    g();»\n}\n"],
    ]);
    let block = inject_in("a.tf", "a { b = 1 }\n", "c = 2", &at(Into("a {")));
    assert_eq!(block.unwrap(), "a {\n  b = 1\n  c = 2\n}\n");
}

#[test]
#[rustfmt::skip]
fn nothing_follows_the_value_of_a_block() {
    for (file, anchor, text, content) in [
        ("a.rs", After("format!"), "    g();", "fn f() -> String {\n    format!(\"a\")\n}\n"),
        ("a.rs", After("h("), "    g();", "fn f() -> u8 {\n    h(1)\n}\n"),
        ("a.rs", Before("// more"), "    g();", "fn f() -> u8 {\n    h(1)\n    // more\n}\n"),
        ("a.rs", After("if a"), "    g();", "fn f() -> u8 {\n    if a { 1 } else { 2 }\n}\n"),
        ("a.rs", Into("fn f"), "return 2;", "fn f() -> u8 {\n    h(1)\n}\n"),
        ("a.rb", After("a + 1"), "  g", "def f\n  a + 1\nend\n"),
        ("a.kt", After("it + 1"), "  g()", "val a = b.map {\n  it + 1\n}\n"),
    ] {
        let error = inject_in(file, content, text, &at(anchor)).expect_err(content);
        assert!(format!("{error:?}").contains("the value of its block"), "{error:?}");
    }
    check_all(|anchor| at(Before(anchor)), &[
        ["a.rb", "# more", "  b 2", "def f\n  a 1\n«  b 2\n»  # more\nend\n"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_word_that_only_the_grammar_takes_for_an_entry_is_refused() {
    for (file, anchor, content) in [
        ("a.cs", "int B {", "class A { int B { get; set; } }\n"),
        ("A.java", "f() {", "class A {\n  void f() {\n    g();\n  }\n}\n"),
        ("a.go", "f() {", "package a\n\nfunc f() {\n\tg()\n}\n"),
    ] {
        assert!(inject_in(file, content, "word", &at(Into(anchor))).is_err(), "{file}");
    }
}
