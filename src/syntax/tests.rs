use std::path::Path;

use super::language::{Opener, Pattern};
use super::languages::{JAVASCRIPT, LANGUAGES, TSX};
use super::{Rank, Role, Syntax};

fn parse(file: &str, text: &str) -> Syntax {
    Syntax::parse(Path::new(file), text).unwrap().unwrap()
}

/// The entries of the innermost container around `marker`, each with all that attaches to it.
fn entries(file: &str, text: &str, marker: &str) -> Vec<String> {
    let (syntax, at) = (parse(file, text), text.find(marker).unwrap());
    assert!(!syntax.has_errors());
    let container = syntax
        .containers_around(at..at + marker.len())
        .next()
        .unwrap();
    let entries = container.entries.iter();
    entries
        .map(|it| text[it.start..it.tail].to_owned())
        .collect()
}

#[test]
fn every_kind_and_field_of_a_row_is_in_its_grammar() {
    fn kinds(pattern: &Pattern) -> String {
        match pattern {
            Pattern::Kind(kinds) | Pattern::Has(kinds) => kinds.to_string(),
            Pattern::In(outer, inner) => format!("{outer} {}", kinds(inner)),
            Pattern::Final(inner) => kinds(inner),
            Pattern::Starts(_) | Pattern::Test(_) => String::new(),
        }
    }
    for row in LANGUAGES {
        let grammars = match row.name.ends_with("Script") {
            true => vec![(JAVASCRIPT.grammar)(), (TSX.grammar)()],
            false => vec![(row.grammar)()],
        };
        let lists = [
            row.strings,
            row.text,
            row.directives,
            row.transparent,
            row.closers,
            row.wrappers,
            row.jumps,
            row.branches,
            row.cases,
        ];
        let mut words: Vec<String> = lists.map(|it| it.0.to_owned()).into();
        for holder in row.holders {
            words.push(holder.0.0.to_owned());
            if let Opener::After(openers) = holder.1 {
                words.push(openers.0.to_owned());
            }
        }
        let patterns = [row.attributes, row.first, row.imports, row.late, row.last];
        words.extend(patterns.into_iter().flatten().map(kinds));
        words.extend(
            row.names
                .iter()
                .map(|(it, path)| format!("{} {path}", kinds(it))),
        );
        words.extend(row.misplaced.iter().map(|(it, _)| it.0.to_owned()));
        for word in words.join(" ").split_whitespace() {
            let is_known = grammars.iter().any(|grammar| {
                grammar.id_for_node_kind(word, true) != 0
                    || grammar.id_for_node_kind(word, false) != 0
                    || grammar.field_id_for_name(word).is_some()
            });
            assert!(is_known, "{} has no `{word}`", row.name);
        }
    }
}

#[test]
fn comments_and_attributes_belong_to_their_entry() {
    assert_eq!(
        entries(
            "a.rs",
            "enum E {\n  A, // a\n\n  // free\n\n  /// b\n  #[x(1, 2)]\n  B\n}",
            "{"
        ),
        ["A, // a", "/// b\n  #[x(1, 2)]\n  B"]
    );
    assert_eq!(
        entries(
            "a.py",
            "class A:\n  # a\n  @d\n  def a(): pass\n  b = 1\n",
            "class"
        ),
        ["# a\n  @d\n  def a(): pass", "b = 1"]
    );
    assert_eq!(
        entries("a.rb", "x do\n  a <<~T\n    t\n  T\n  b\nend\n", "do"),
        ["a <<~T\n    t\n  T", "b"]
    );
    assert_eq!(
        entries("a.cs", "enum E {\n#if X\n  A,\n#endif\n  B\n}", "{"),
        ["#if X\n  A,\n#endif", "B"]
    );
    assert_eq!(
        entries(
            "a.xml",
            "<a>\n  <!-- b -->\n  <b/>\n  <c>x</c>\n</a>",
            "<a>\n"
        ),
        ["<!-- b -->\n  <b/>", "<c>x</c>"]
    );
    assert_eq!(
        entries("a.tf", "a {\n  # b\n  b = 1\n  c {}\n}\n", "{"),
        ["# b\n  b = 1", "c {}"]
    );
}

#[test]
fn entries_have_a_rank() {
    let syntax = parse("a.py", "'doc'\nimport a\nb()\nraise c\n");
    let ranks: Vec<Rank> = syntax.top_levels()[0]
        .entries
        .iter()
        .map(|it| it.rank)
        .collect();
    assert_eq!(
        ranks,
        [Rank::First(0), Rank::Import, Rank::Ordinary, Rank::Last]
    );
}

#[test]
fn only_the_scripts_of_a_component_are_parsed() {
    let text = "<p>é(</p>\n<script lang=\"ts\" generic=\"T extends A<B>\">\nlet a: T\n</script>\n";
    let syntax = parse("a.vue", text);
    assert!(!syntax.has_errors());
    assert_eq!(
        &text[syntax.top_levels()[0].entries[0].code.clone()],
        "let a: T"
    );
    assert!(parse("a.astro", "---\nlet a = (\n---\n<p/>\n").has_errors());
}

#[test]
fn what_a_grammar_lets_pass_is_an_error_all_the_same() {
    for text in [
        "a\n  b\n",
        "if a:\nb\n",
        "if a:\n    b\n  c\n",
        "if a:\n  b\n   c\n",
    ] {
        assert!(parse("a.py", text).has_errors(), "{text}");
    }
    assert!(!parse("a.py", "if a: b; c\nelse:\n  # x\n    d\n").has_errors());
    assert!(parse("a.js", "function f() { import a from 'a' }").has_errors());
    assert!(!parse("a.ts", "namespace A { export const a = 1 }").has_errors());
}

#[test]
fn a_word_has_a_role() {
    let text = "post(a.post, 'post', `${post}`, <i>post</i>) // post";
    let syntax = parse("a.jsx", text);
    let roles: Vec<Role> = text
        .match_indices("post")
        .map(|(at, _)| syntax.role(at..at + 4))
        .collect();
    assert_eq!(
        roles,
        [
            Role::Name,
            Role::Member,
            Role::String,
            Role::Name,
            Role::Text,
            Role::Comment
        ]
    );
}
