use super::{check, sorted};
use crate::edit::Anchor::{After, Before, Between, End};
use crate::edit::tests::inject_in;

#[test]
fn comments_and_attributes_stay_with_their_entry() {
    check(
        "a.js",
        sorted(End),
        "b();",
        "a();\n«b();\n»/*\nwhy\n*/\nc();\n",
    );
    check(
        "a.ts",
        sorted(After("class")),
        "  b = 1;",
        "class A {\n«  b = 1;\n»  @Column({\n    x: 1,\n  })\n  c = 2;\n}\n",
    );
    check(
        "a.py",
        sorted(After("class")),
        "    b = 1",
        "class A:\n    '''Doc.'''\n«    b = 1\n»    @property\n    def c(self): ...\n",
    );
    check(
        "a.cs",
        sorted(After("class")),
        "  int B;",
        "class A\n{\n  int A;\n«  int B;\n»  [Key]\n  int C;\n}\n",
    );
    check(
        "a.go",
        sorted(After("const")),
        "\tA = 1",
        "const (\n«\tA = 1\n»\t// B is two.\n\tB = 2\n)\n",
    );
}

#[test]
fn a_body_is_never_entered() {
    check(
        "a.cs",
        sorted(After("class")),
        "  void B();",
        "class A {\n  void A()\n  {\n  }\n«  void B();\n»}\n",
    );
    check(
        "a.py",
        sorted(End),
        "z = 1",
        "if a:\n    b\n\n    c\nelse:\n    d\n«z = 1\n»",
    );
    check(
        "a.sh",
        sorted(After("# list")),
        "g",
        "# list\ncat <<END\nz\nEND\n«g\n»if a; then\n  b\nfi\n",
    );
    check(
        "a.js",
        sorted(After("// list")),
        "b();",
        "// list\na(`\nz ${c(`}`)}\n`, /[(]/);\n«b();\n»c();\n",
    );
    check(
        "a.rs",
        sorted(After("// list")),
        "b();",
        "// list\na::<'x>(r#\"\nz\"(\n\"#, '(');\n«b();\n»c();\n",
    );
    check(
        "a.yml",
        sorted(After("# list")),
        "b: 1",
        "# list\na:\n- z\n«b: 1\n»c: |\n  it's [\n",
    );
    check(
        "a.c",
        sorted(After("// list")),
        "int b;",
        "// list\nint a;\n«int b;\n»#if X\nint c;\n#endif\n",
    );
    check(
        "a.xml",
        sorted(After("<all>")),
        "  <b/>",
        "<all>\n  <a>\n    <z/>\n  </a>\n«  <b/>\n»</all>\n",
    );
}

#[test]
fn a_new_last_entry_gets_the_separators_right() {
    check(
        "a.json",
        sorted(After("{")),
        "  \"b\": 2,",
        "{\n  \"a\": 1«,\n  \"b\": 2»\n}\n",
    );
    check(
        "A.java",
        sorted(After("enum")),
        "  B,",
        "enum E {\n  A«,\n  B»;\n  int z;\n}\n",
    );
    check(
        "Dockerfile",
        sorted(After("install")),
        "  git \\",
        "RUN install \\\n  curl« \\\n  git»\nUSER a\n",
    );
    check(
        "a.rs",
        sorted(After("new()")),
        "    .b()",
        "App::new()\n    .a()«\n    .b()»;\n",
    );
}

#[test]
fn what_ends_a_block_stays_last() {
    check(
        "a.rs",
        sorted(After("fn")),
        "  z();",
        "fn f() {\n  a();\n«  z();\n»  b()\n}\n",
    );
    check(
        "a.js",
        sorted(After("// list")),
        "  z();",
        "{\n  // list\n  a();\n«  z();\n»  return 1;\n}\n",
    );
    check(
        "a.rs",
        sorted(Before("}")),
        "    Z => 2,",
        "match a {\n    A => 1,\n«    Z => 2,\n»    _ => 0,\n}\n",
    );
}

#[test]
fn blank_lines_by_the_anchor_do_not_hide_the_list() {
    check(
        "a.py",
        sorted(Before("# end")),
        "import b",
        "import a\n«import b\n»import c\n\n# end\n",
    );
    check(
        "a.js",
        sorted(After("// list")),
        "z(1);",
        "// list\n«z(1);\n»\nconst a = 1;\n",
    );
}

#[test]
fn entries_with_blank_lines_between_them_are_one_list() {
    check(
        "a.rs",
        sorted(End),
        "\nfn b() {}",
        "fn a() {}\n\n«fn b() {}\n\n»fn c() {}\n",
    );
}

#[test]
fn a_list_in_a_comment_is_sorted_line_by_line() {
    check(
        "a.js",
        sorted(After("Names")),
        " * b",
        "/* Names\n * a\n« * b\n» * c\n */\n",
    );
}

#[test]
fn an_entry_that_never_ends_is_refused() {
    for file in ["a.js", "a.dart"] {
        let result = inject_in(
            file,
            "// list\na(\nc();\n",
            "b();",
            &sorted(After("// list")),
        );
        assert!(result.unwrap_err().to_string().contains("cannot be sorted"));
    }
}

#[test]
fn between_sorts_whole_entries_and_keeps_the_last_without_a_comma() {
    let text = "// why\nb: {\n  z: 1\n},\na: 2";
    check(
        "a.js",
        sorted(Between("<", ">")),
        text,
        "//<\n«a: 2,\n// why\nb: {\n  z: 1\n}\n»//>\n",
    );
}

#[test]
fn between_a_pair_of_brackets_replaces_the_lists_inside_too() {
    let result = inject_in(
        "a.js",
        "a = [\n  [1],\n];\n",
        "  [2],",
        &sorted(Between("a = [", "]")),
    );
    assert_eq!(result.unwrap(), "a = [\n  [2],\n];\n");
}

#[test]
fn an_anchor_for_an_entry_passes_over_a_docstring() {
    check(
        "a.py",
        sorted(Before("import ")),
        "import b",
        "\"\"\"\nimport it first\n\"\"\"\nimport a\n«import b\n»",
    );
}

#[test]
fn a_block_that_is_not_indented_is_one_entry() {
    check(
        "a.rb",
        sorted(End),
        "b",
        "a\nbegin\nclass C\nend\nrescue\nend\n«b\n»c\n",
    );
}

#[test]
fn members_are_sorted_by_name_among_their_kind() {
    check(
        "A.java",
        sorted(After("class")),
        "  String b;",
        "class A {\n  int a;\n«  String b;\n»  // c\n  int c;\n  void aa() {}\n}\n",
    );
    check(
        "a.py",
        sorted(After("class")),
        "\n    def b(self):\n        pass\n",
        "class A:\n    # why\n    z = 1\n\n«    def b(self):\n        pass\n\n»    def c(self):\n        pass\n",
    );
}

#[test]
fn an_exception_stays_below_the_patterns() {
    check(
        ".gitignore",
        sorted(After("# a")),
        "!a.log",
        "# a\n*.log\ndist\n«!a.log\n»",
    );
}

#[test]
fn a_key_is_sorted_by_its_name_and_a_group_of_cases_by_its_first() {
    use crate::edit::Anchor::Into;
    check(
        "a.rb",
        sorted(Into("H = {")),
        "b: 2",
        "H = {\n  :a => 1,\n«  b: 2,\n»  :c => 3,\n}\n",
    );
    let cases =
        "switch (x) {\n  case 'a':\n  case 'c':\n    return 1;\n«  case 'b':\n    return 2;\n»}\n";
    check(
        "a.ts",
        sorted(Into("switch")),
        "case 'b':\n  return 2;",
        cases,
    );
}
