//! A template that asks too much gets an error, and takes nothing down with it.

use std::time::Duration;

use proptest::collection::vec;
use proptest::sample::select;
use proptest::{prop_assert, proptest};

use super::{engine, render};
use crate::engine::jinja::EnvironmentOptions;
use crate::resources::budget::Budget;
use crate::testing::seeded::seeded;

/// Renders on a stack of the size that pat's threads have.
fn outcome(text: &str, time: Duration) -> Result<String, String> {
    let text = text.to_owned();
    let work =
        move || Budget::new(time).apply(|| render(&engine(EnvironmentOptions::copier()), &text));
    let thread = std::thread::Builder::new().stack_size(16 << 20).spawn(work);
    thread
        .unwrap()
        .join()
        .unwrap()
        .map_err(|error| error.to_string())
}

fn assert_refused(text: &str, reason: &str) {
    let error = outcome(text, Duration::from_secs(60)).unwrap_err();
    assert!(error.contains(reason), "{text}: {error}");
}

#[test]
fn an_endless_loop_is_stopped() {
    let text = "{% set r = range(9999) %}{% for a in r %}{% for b in r %}{% for c in r %}\
                {% endfor %}{% endfor %}{% endfor %}";
    let error = outcome(text, Duration::from_millis(50)).unwrap_err();
    assert!(error.contains("longer than the limit"), "{error}");
}

#[test]
fn text_that_is_too_long_is_refused() {
    for text in [
        "{{ 'x' * 10 ** 30 }}",
        "{{ 'x'.center(10 ** 12) }}",
        "{{ '%999999999999999999999s' % 1 }}",
        "{{ '{:0999999999999,}'.format(1) }}",
        "{{ ('x' * 10 ** 5).replace('x', 'y' * 10 ** 5) }}",
        "{% set s = 'x' * 10 ** 7 %}{% for _ in range(9) %}{{ s }}{% endfor %}",
    ] {
        assert_refused(text, "larger than the limit");
    }
}

#[test]
fn too_much_memory_is_refused() {
    assert_refused("{{ range(10 ** 12) }}", "more memory");
    assert_refused("{{ [0] * 10 ** 12 }}", "more memory");
    let text =
        "{% set l = [] %}{% for _ in range(99) %}{% do l.append('x' * 10 ** 7) %}{% endfor %}";
    assert_refused(text, "more memory");
}

#[test]
fn memory_that_was_given_back_does_not_count() {
    let text = "{% for _ in range(70) %}{% set s = 'x' * 10 ** 7 %}{% endfor %}done";
    assert_eq!(outcome(text, Duration::from_secs(60)).unwrap(), "done");
}

#[test]
fn endless_recursion_is_refused() {
    assert_refused(
        "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
        "nests deeper",
    );
    assert_refused(
        "{% for a in [1] recursive %}{{ loop([1]) }}{% endfor %}",
        "nests deeper",
    );
    assert_refused(
        "{% set l = [] %}{% do l.append(l) %}{{ l | to_json }}",
        "nests deeper",
    );
}

#[test]
fn a_very_deep_value_is_dropped_safely() {
    let text = "{% set n = namespace(l=[]) %}{% for _ in range(100000) %}{% set n.l = [n.l] %}{% endfor %}";
    assert_eq!(outcome(text, Duration::from_secs(60)).unwrap(), "");
}

#[test]
fn very_deep_syntax_is_refused() {
    for text in [
        format!("{{{{ {}1 }}}}", "not ".repeat(50_000)),
        format!("{{{{ 1{} }}}}", "+1".repeat(50_000)),
        format!("{{{{ 1{} }}}}", "+1".repeat(9000)),
        format!("{{{{ {}1 }}}}", "(".repeat(5000)),
        format!("{{% if a %}}{}{{% endif %}}", "{% elif a %}".repeat(5000)),
    ] {
        assert!(outcome(&text, Duration::from_secs(60)).is_err());
    }
}

const SCRAPS: &str = "{{¦}}¦{%¦%}¦{#¦#}¦-¦ ¦\n¦\r¦é¦'¦\"¦\\¦,¦:¦(¦)¦[¦]¦|¦%¦1¦a¦.¦if ¦for ¦ in ¦now ¦do ¦raw¦endraw¦\
    yield a from ¦endyield¦{{ 'é\\¦U¦/' }}¦{% now 'utc', '%¦' %}¦{{ '{¦}'.format(1) }}¦{{ '%¦' % 1 }}¦\
    {{ 'é' | regex_replace('¦', '\\\\¦') }}¦' | from_yaml }}¦' | slugify }}¦&¦;";

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn no_text_makes_it_panic(scraps in vec(select(Vec::from_iter(SCRAPS.split('¦'))), 1..12)) {
        let text = scraps.concat();
        match render(&engine(EnvironmentOptions::copier()), &text) {
            Ok(output) => prop_assert!(text.contains('{') || !output.contains('\r'), "{:?}", text),
            Err(error) => prop_assert!(error.place.is_some()),
        }
    }
}
