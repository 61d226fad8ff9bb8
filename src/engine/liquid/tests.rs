use std::collections::BTreeSet;
use std::path::Path;

use liquid_core::Renderable;
use liquid_core::runtime::RuntimeBuilder;
use proptest::prelude::{prop, proptest};
use serde_json::json;

use super::language::LANGUAGE;
use super::{Host, Outcome, Template};
use crate::error::Result;

fn render(text: &str) -> Result<Outcome> {
    let variables = json!({"a": "x y"});
    let template = Template::parse(text, Path::new("file"))?;
    template.render(
        variables.as_object().unwrap(),
        &Host::default(),
        &mut BTreeSet::new(),
    )
}

/// What the Liquid crate gives by itself.
fn render_directly(text: &str) -> Option<String> {
    let elements = liquid_core::parser::parse(text, &LANGUAGE).ok()?;
    let globals = liquid_core::object!({"a": "x y"});
    let runtime = RuntimeBuilder::new().set_globals(&globals).build();
    liquid_core::Template::new(elements).render(&runtime).ok()
}

const SCRAPS: [&str; 17] = [
    "a line of plain text, long enough to be kept from the parser",
    "é { 'quoted' } % and more than enough text to be worth it }}",
    " ",
    "\r\n",
    "\t",
    "{{ a }}",
    "{{- a | append: '}}' -}}",
    "{%- if a -%} yes, and again a text that is long enough to be replaced {% endif %}",
    "{% capture c %} captured text that is long enough to be replaced as well {% endcapture %}{{ c | upcase }}",
    "{% for i in (1..2) %} repeated text that is long enough to be replaced too\n{%- endfor %}",
    "{% raw %}{{ a }} raw text that is long enough to be replaced, but is not{% endraw %}",
    "{% case a %} text before the first branch, which is long enough too {% when 'x y' %}w{% endcase %}",
    "{%- for i in (a.size..4) -%} {{ i }} {% endfor %}",
    "{% raw %}{{ 'endraw' }}{% for i in (1..2) %}{% endraw %}",
    "{% comment %}{% for i in (1..2) %}{% endfor %}{% endcomment %}",
    "{",
    "\"",
];

proptest! {
    #![proptest_config(crate::testing::seeded::seeded(128))]

    #[test]
    fn keeping_text_from_the_parser_changes_no_result(
        scraps in prop::collection::vec(prop::sample::select(&SCRAPS[..]), 1..8),
    ) {
        let text = scraps.concat();
        let ours = match render(&text) {
            Ok(Outcome::Text(text)) => Some(text),
            _ => None,
        };
        assert_eq!(ours, render_directly(&text), "{text}");
    }
}

#[test]
fn only_a_missing_variable_is_undefined() {
    assert!(matches!(render("{{ b.c }}"), Ok(Outcome::Undefined(name)) if name == "b"));
    assert!(matches!(render("{{ a.c }}"), Ok(Outcome::Failed(_))));
    assert!(matches!(
        render("{% if b %}{% endif %}"),
        Ok(Outcome::Text(_))
    ));
}

#[test]
fn a_syntax_error_has_its_line() {
    for text in [
        "\n\n{{ a b }}",
        "\n{{ a }}\n{{ a | nope }}",
        "\n\n{% nope %}",
    ] {
        let error = render(text).err().unwrap();
        assert_eq!(error.place.as_ref().unwrap().line, 3, "{text}: {error}");
    }
}

#[test]
fn what_would_exhaust_the_machine_is_refused() {
    let doubling =
        "{% assign s = a %}{% for i in (1..99) %}{% assign s = s | append: s %}{% endfor %}";
    for text in [
        "{% if a %}".repeat(5000).as_str(),
        "{% comment %}".repeat(5000).as_str(),
        "{{ 99999999999999999999 }}",
        "{% for i in (1..99999999999) %}{% endfor %}",
        doubling,
    ] {
        let message = render(text).err().unwrap().to_string();
        assert!(
            message.contains("limit") || message.contains("too large"),
            "{message}"
        );
    }
}
