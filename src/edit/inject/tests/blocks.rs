//! `into` the blocks and lists of each grammar.

use super::{check, check_all, sorted};
use crate::edit::Anchor::Into;
use crate::edit::tests::{at, inject_in};
use crate::edit::{Inject, Which};

#[test]
#[rustfmt::skip]
fn members_take_the_separator_that_their_language_wants() {
    check_all(|anchor| at(Into(anchor)), &[
        ["a.ts", "class A {", "b() {\n  c();\n}", "class A {\n  a() {}\n«\n  b() {\n    c();\n  }\n»}\n"],
        ["a.ts", "class A", "b = 2", "class A extends B<{ c: 1 }> {\n  a = 1;\n«  b = 2;\n»}\n"],
        ["a.ts", "class A", "b = 2", "class A {\n  a = 1\n«  b = 2\n»}\n"],
        ["a.ts", "interface A", "b: 2,", "interface A {\n  a: 1;\n«  b: 2;\n»}\n"],
        ["A.java", "class A", "int b() {\n    return 0;\n}", "class A {«\n    int b() {\n        return 0;\n    }\n»}\n"],
        ["A.java", "class A", "int[] b = {1}", "class A {\n  void a() {}\n«  int[] b = {1};\n»}\n"],
        ["a.rs", "impl A", "fn b() {}", "impl A {\n    fn a() -> Result<u8, E> {}\n«    fn b() {}\n»}\n"],
        ["a.rs", "match a", "B => b()", "fn f() {\n  match a {\n    A => {}\n«    B => b(),\n»    _ => {}\n  }\n}\n"],
        ["a.rs", "vec![", "b", "fn f() { vec![a::<A, B>()«, b»]; }\n"],
        ["a.py", "def f", "import b\na.add(b)", "def f():\n    a = A()\n«    import b\n    a.add(b)\n»    return a\n"],
        ["a.go", "func f()", "g()", "package a\nfunc f() {\n\tfor {\n\t\tbreak\n\t}\n«\tg()\n»}\n"],
        ["a.go", "func f()", "g()", "package a\nfunc f() {\nw:\n\tfor {\n\t\tbreak w\n\t}\n«\tg()\n»}\n"],
        ["a.go", "func f()", "g()", "package a\nfunc f() {\n«\tg()\n»w:\n\tfor {\n\t\tselect {\n\t\tdefault:\n\t\t\tbreak\n\t\t}\n\t}\n}\n"],
        ["A.java", "void f()", "g();", "class A {\n  void f() {\n    while (true) {\n      break;\n    }\n«    g();\n»  }\n}\n"],
        ["a.kts", "repositories", "b()", "repositories {\n    a()\n«    b()\n»}\n"],
        ["a.kt", "class A", "fun b() {}", "class A(val a: Int) {\n    val c = 1\n«    fun b() {}\n»}\n"],
        ["a.kt", "class A", "fun c() {}", "enum class A {\n  B;\n  fun b() {}\n«  fun c() {}\n»}\n"],
        ["a.kt", "class A", "C", "enum class A(val a: Int) {\n  B«, C»;\n  fun b() {}\n}\n"],
        ["a.go", "func f()", "b()", "package a\nfunc f() map[int]interface{} {\n\ta()\n«\tb()\n»}\n"],
        ["a.ts", "const a", "c", "const a: { b: 1 }[] = [b«, c»] as const;\n"],
        ["A.java", "enum A {", "int c;", "enum A {\n  B;\n  int b;\n«  int c;\n»}\n"],
        ["a.cs", "enum A", "C", "enum A\n{\n  #region a\n  B«,\n  C»\n  #endregion\n}\n"],
        ["a.cs", "class A", "int C;", "class A {\n#if B\n  int B;\n#endif\n«  int C;\n»}\n"],
        ["a.go", "type A struct", "B int", "package a\ntype A struct {\n\tA int // a\n«\tB int\n»}\n"],
        ["a.go", "var a", "2", "package a\nvar a = []int{\n\t1,\n«\t2,\n»}\n"],
        ["a.php", "return [", "'b' => 2", "<?php\nreturn [\n  'a' => 1,\n«  'b' => 2,\n»];\n"],
        ["a.css", ".a", "top: 0", ".a { color: red«; top: 0» }\n"],
        ["a.tf", "resource \"a\" \"b\"", "d = 2", "resource \"a\" \"b\" {\n  c = 1\n«  d = 2\n»}\n"],
        ["a.tf", "tags = {", "d = 2", "tags = {\n  c = 1\n«  d = 2\n»}\n"],
        ["a.vue", "components:", "B", "<script>\nexport default { components: { A«, B» } }\n</script>\n"],
    ]);
}

#[test]
#[rustfmt::skip]
fn a_block_needs_no_brackets() {
    check_all(|anchor| at(Into(anchor)), &[
        ["a.py", "class A", "b: int", "class AB:\n    pass\nclass A(Base):\n    def a(self):\n        pass\n«    b: int\n»\n\nc = 1\n"],
        ["a.py", "from a import", "c", "from a import b«, c»  # why\n"],
        ["a.py", "from a import", "c", "from a import (\n    b,\n«    c,\n»)\n"],
        ["a.py", "def f", "b()", "def f(x):\n    a()«\n    b()»"],
        ["a.rb", "routes.draw do", "get :b", "routes.draw do\n  get :a\n«  get :b\n»end\n"],
        ["a.rb", "class A", "def b\nend", "class A < B\n  a\n«\n  def b\n  end\n»\n  private\n\n  def c; end\nend\n"],
        ["a.rb", "%w[", "b", "X = %w[a« b»]\n"],
        ["a.rb", "attr_reader", ":b", "attr_reader :a«, :b»\n"],
        ["a.xml", "<a>", "<c/>", "<a>\n  <b/>\n«  <c/>\n»</a>\n"],
        ["a.xml", "<a>", "<c/>", "<r>\n  <a>«\n    <c/>\n  »</a>\n</r>\n"],
        ["a.xml", "<a", "y=\"2\"", "<a x=\"1\"« y=\"2\"»></a>\n"],
        ["a.jsx", "<Routes>", "<B />", "x = (\n  <Routes>\n    <A />\n«    <B />\n»  </Routes>\n)\n"],
        ["a.ts", "forRoot([", "b", "Router.forRoot([a«, b»]);\n"],
    ]);
}

#[test]
#[rustfmt::skip]
fn what_has_to_stay_last_does() {
    check_all(|anchor| at(Into(anchor)), &[
        ["a.js", "f({", "b", "function f({ a, «b, »...rest }) {}\n"],
        ["a.js", "function f", "b();", "function f() {\n  a();\n«  b();\n»\n  return 1;\n}\n"],
        ["a.js", "switch (a)", "case 3:\n  break;", "switch (a) {\n  case 1:\n    break;\n«  case 3:\n    break;\n»  case 2:\n  default:\n    b();\n}\n"],
        ["A.java", "int f()", "b();", "class A {\n  int f() {\n«    b();\n»    if (a) { return 1; } else { return 2; }\n  }\n}\n"],
        ["a.rs", "fn f()", "b();", "fn f() -> u8 {\n  a();\n«  b();\n»  match a { _ => 1 }\n}\n"],
        ["a.rs", "fn f()", "b();", "fn f() {\n  if a {} else {}\n«  b();\n»}\n"],
        ["a.rs", "A {", "b: 2", "const X: A = A { a: 1, «b: 2, »..B };\n"],
        ["a.py", "def f(", "b", "def f(a, «b, »c=1, **kw): pass\n"],
        ["a.py", "def f(", "b=2", "def f(a, *args, «b=2, »**kw): pass\n"],
        ["a.go", "f(", "b int", "package a\nfunc f(a int, «b int, »c ...int) {}\n"],
        ["a.kt", "when (a)", "2 -> c", "val x = when (a) {\n  1 -> b\n«  2 -> c\n»  else -> d\n}\n"],
        ["a.rb", "def change", "b(1)", "def change\n  a(1)\n«  b(1)\n»end\n"],
        ["a.rb", "def f", "b(1)", "def f\n  a(1)\n«  b(1)\n»  self\nend\n"],
    ]);
}

#[test]
#[rustfmt::skip]
fn sorted_entries_join_their_kind() {
    check_all(|anchor| sorted(Into(anchor)), &[
        ["a.py", "def f(", "a", "def f(self, «a, »b): pass\n"],
        ["A.java", "class A", "int b;", "class A {\n«  int b;\n»  @Id\n  long c;\n  void a() {}\n}\n"],
        ["a.rs", "impl A", "fn b() {}", "impl A {\n  fn a() {}\n\n«  fn b() {}\n\n»  // why\n  pub fn c() {}\n}\n"],
    ]);
}

#[test]
fn which_chooses_among_the_matches() {
    let which = |which| Inject {
        which,
        ..at(Into("x: ["))
    };
    check(
        "a.js",
        which(Which::Last),
        "b",
        "f({ x: [a], y: { x: [a«, b»] } })\n",
    );
    check(
        "a.js",
        which(Which::Outermost),
        "b",
        "f({ y: { x: [a] }, x: [a«, b»], z: { x: [] } })\n",
    );
    check(
        "a.json",
        which(Which::Outermost),
        "2",
        "{ y: { x: [1] }, x: [1«, 2»] }\n",
    );
}

#[test]
fn text_that_is_no_entry_is_refused_unless_the_step_insists() {
    let (content, how) = ("class A {\n  int a;\n}\n", at(Into("class A")));
    assert!(inject_in("A.java", content, "new syntax ?;", &how).is_err());
    let insists = Inject {
        check_syntax: false,
        ..how
    };
    let result = inject_in("A.java", content, "new syntax ?;", &insists);
    assert_eq!(result.unwrap(), "class A {\n  int a;\n  new syntax ?;\n}\n");
}

#[test]
fn an_error_elsewhere_does_not_stop_an_edit() {
    check(
        "a.js",
        at(Into("x = [")),
        "b",
        "x = [a«, b»];\nfunction f() { let 1 ?; }\n",
    );
}
