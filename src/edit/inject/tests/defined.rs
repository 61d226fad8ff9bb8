//! What a file says or defines is not added again.

use super::{check, outcome};
use crate::edit::Anchor::{After, Before, End, Into, Start};
use crate::edit::tests::{at, inject_in};

#[test]
fn layout_and_quotes_do_not_count() {
    check(
        "a.ts",
        at(Start),
        "import { a } from 'a';",
        "import {\n  a,\n} from \"a\"\n",
    );
    check(
        "a.ts",
        at(Before("// more")),
        "  { a: 'b' },",
        "x = [\n  {\n    a: \"b\",\n  },\n  // more\n];\n",
    );
}

#[test]
#[rustfmt::skip]
fn another_value_stays_with_a_warning() {
    for (file, anchor, text, content) in [
        ("a.php", Into("["), "'a' => 2", "<?php\nreturn ['a' => 1];\n"),
        ("a.ts", Into("class A"), "a() { b() }", "class A {\n  a() {}\n}\n"),
        ("a.ts", After("x = {"), "  'a': 2,", "x = {\n  a: 1,\n}\n"),
        ("a.py", End, "DEBUG = False", "DEBUG = True\n"),
        (".env", After("# b"), "A=2", "export A=1\n\n# b\n"),
        ("requirements.txt", End, "flask>=3", "Flask==2\n"),
        ("Gemfile", End, "gem 'pg', '2'", "group :a do\n  gem \"pg\"\nend\n"),
        ("pyproject.toml", Into("dependencies = ["), "\"a>=2\"", "[project]\ndependencies = [\"a\"]\n"),
        ("pyproject.toml", After("dependencies = ["), "  \"a>=2\",", "[project]\ndependencies = [\n  \"a\",\n]\n"),
        ("compose.yml", After("environment:"), "    - A=2", "web:\n  environment:\n    - A=1\n"),
        ("compose.yml", After("environment:"), "  - A=2", "web:\n  environment:\n  - A=1\n"),
        ("a.csproj", Into("<G>"), "<PackageReference Include=\"A\" Version=\"2\"/>", "<G>\n  <PackageReference Include=\"a\"/>\n</G>\n"),
        ("a.csproj", Into("<ItemGroup>"), "<PackageReference Include=\"B\" Version=\"2\"/>", "<P>\n<ItemGroup>\n</ItemGroup>\n<ItemGroup>\n  <PackageReference Include=\"B\"/>\n</ItemGroup>\n</P>\n"),
        ("a.props", After("<ItemGroup>"), "<PackageVersion Include=\"B\"/>", "<P>\n<ItemGroup>\n</ItemGroup>\n<ItemGroup Condition=\"a\">\n  <PackageVersion Include=\"B\"/>\n</ItemGroup>\n</P>\n"),
        ("build.gradle.kts", Into("dependencies {"), "api(\"g:b:2\")", "dependencies {\n  api(\"g:a:1\")\n}\ndependencies {\n  api(\"g:b:1\")\n}\n"),
        ("pom.xml", Into("<all>"), "<plugin><artifactId>a</artifactId><b/></plugin>", "<all>\n  <plugin>\n    <artifactId>a</artifactId>\n  </plugin>\n</all>\n"),
        ("a.yml", After("a:"), "  b: 2", "a:\n  b: 1\n"),
        ("a.toml", After("[a]"), "b = 2", "[a]\nb = 1\n"),
        ("a.json", Into("{"), "\"a\": 2", "{ \"a\": 1 }\n"),
    ] {
        assert_eq!(inject_in(file, content, text, &at(anchor)).unwrap(), content);
        assert!(outcome(file, content, text, at(anchor)).warning.is_some(), "{file}");
    }
}

#[test]
fn a_name_may_be_defined_again_where_the_language_allows_it() {
    let into = at(Into("class A"));
    check(
        "A.java",
        into,
        "void a(int b) {}",
        "class A {\n  void a() {}\n«  void a(int b) {}\n»}\n",
    );
    check(
        "a.js",
        into,
        "set a(b) {}",
        "class A {\n  get a() {}\n«  set a(b) {}\n»}\n",
    );
    check("a.py", at(End), "A = A + [1]", "A = []\n«A = A + [1]\n»");
    check(
        "a.toml",
        at(After("[b]")),
        "x = 2",
        "[a]\nx = 1\n[b]\n«x = 2\n»",
    );
}

#[test]
fn only_what_is_missing_is_added() {
    let result = inject_in(".env", "A=1\n", "A=2\nB=2", &at(End));
    assert_eq!(result.unwrap(), "A=1\nB=2\n");
    check(
        "a.py",
        at(Start),
        "import a\nimport b",
        "«import a\n»import b\n",
    );
}

#[test]
#[rustfmt::skip]
fn a_package_may_be_defined_again_for_another_case() {
    super::check_all(|anchor| at(Into(anchor)), &[
        ["a.csproj", "<ItemGroup Condition=\"a\">", "<PackageReference Include=\"B\"/>", "<P>\n<ItemGroup Condition=\"a\">\n  <A/>\n«  <PackageReference Include=\"B\"/>\n»</ItemGroup>\n<ItemGroup Condition=\"b\">\n  <PackageReference Include=\"B\"/>\n</ItemGroup>\n</P>\n"],
        ["build.gradle.kts", "dependencies {", "api(\"g:b:2\")", "dependencies {\n  api(\"g:a:1\")\n«  api(\"g:b:2\")\n»}\nsubprojects {\n  dependencies {\n    api(\"g:b:1\")\n  }\n}\n"],
    ]);
}
