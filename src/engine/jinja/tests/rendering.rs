//! What the engine promises beyond Jinja2's results, and a sample of those.

#[cfg(unix)]
use std::fs;

use super::{engine, host, render, source};
use crate::context::Seed;
use crate::engine::jinja::{
    Context, Engine, EnvironmentOptions, Host, PurePath, TemplateText, Value,
};
use crate::os::environment;

fn cookiecutter(text: &str) -> String {
    render(&engine(EnvironmentOptions::cookiecutter()), text).unwrap()
}

fn copier(text: &str) -> String {
    render(&engine(EnvironmentOptions::copier()), text).unwrap()
}

#[test]
fn values_print_as_in_python() {
    let text = "{{ [none, true, 1.0, 1e16, \"it's\", (1,), {'a': []}] }}";
    assert_eq!(
        cookiecutter(text),
        "[None, True, 1.0, 1e+16, \"it's\", (1,), {'a': []}]"
    );
}

#[test]
fn lists_and_dictionaries_change_in_place() {
    let text = "{% set a = [] %}{% set d = {'a': a} %}\
                {% for n in 1, 2 %}{% do a.append(n) %}{% endfor %}{{ d.update(b=0) }} {{ d }}";
    assert_eq!(cookiecutter(text), "None {'a': [1, 2], 'b': 0}");
}

#[test]
fn both_kinds_of_format_work() {
    let text = "{{ '%-4s|%05.1f' % ('a', 2.25) }} {{ '{0!r:>5}|{n:,}'.format('a', n=12345) }}";
    assert_eq!(cookiecutter(text), "a   |002.2   'a'|12,345");
}

#[test]
fn now_prints_the_callers_instant() {
    let text =
        "{% now 'utc' %} {% now '+02:00', '%H:%M' %} {% now 'local' + 'years=1,hours=1', '%c' %}";
    assert_eq!(
        cookiecutter(text),
        "2024-02-29 14:30 Fri Feb 28 13:30:05 2025"
    );
    assert_eq!(copier("{{ '%Y %j %q' | strftime }}"), "2024 060 %q");
}

#[test]
fn yaml_is_written_as_pyyaml_writes_it() {
    let text = "{{ {'b': ['no', '1.0', 'a: b', ''], 'a': 'x\\ny', 'c': {}} | to_nice_yaml }}";
    let expected = "a: 'x\n\n    y'\nb:\n- 'no'\n- '1.0'\n- 'a: b'\n- ''\nc: {}\n";
    assert_eq!(copier(text), expected);
}

#[test]
fn random_values_depend_on_the_seed_and_the_name_alone() {
    let text = "{{ uuid4() }} {{ random_ascii_string(20) }} {{ range(9999) | random }}";
    let draw = |seed: u8, name| {
        let host = Host {
            seed: Seed::default().derive(&seed.to_string()),
            ..host("".as_ref())
        };
        let engine = Engine::new(EnvironmentOptions::cookiecutter(), host).unwrap();
        render(&engine, "{{ uuid4() }}").unwrap();
        engine
            .render(
                TemplateText {
                    name,
                    ..source(text)
                },
                &Context::default(),
            )
            .unwrap()
    };
    assert_eq!(draw(1, "a"), draw(1, "a"));
    assert_ne!(draw(1, "a"), draw(1, "b"));
    assert_ne!(draw(1, "a"), draw(2, "a"));
}

#[test]
fn an_undefined_name_is_an_error_only_for_cookiecutter() {
    assert_eq!(copier("[{{ nothing }}]"), "[]");
    let error = render(&engine(EnvironmentOptions::cookiecutter()), "{{ nothing }}").unwrap_err();
    assert_eq!(error.message, "`nothing` is undefined");
}

#[test]
fn an_error_shows_the_line_as_it_was_written() {
    let text = "a\r\n{% now 'utc' %}{% do 1 %} {{ 1 | uper }}\r\n";
    let error = render(&engine(EnvironmentOptions::cookiecutter()), text).unwrap_err();
    let place = error.place.as_ref().unwrap();
    assert_eq!(
        (place.line, &place.excerpt[place.span.clone()]),
        (2, "uper")
    );
    assert_eq!(error.hints, ["did you mean `upper`?"]);
}

#[test]
fn a_syntax_error_has_its_line() {
    for text in [
        "\n{{ a b }}",
        "\n{% if a %}\n",
        "\n{% endfor %}",
        "\n{{ 'a }}",
        "\n{# a",
    ] {
        let error = render(&engine(EnvironmentOptions::copier()), text).unwrap_err();
        assert_eq!(error.place.as_ref().unwrap().line, 2, "{text}");
    }
}

#[test]
fn a_block_without_its_end_is_named() {
    for text in [
        "\n{% if a %}\n\n",
        "{% for a in b %}\n{% if a %}\n{% endfor %}",
    ] {
        let error = render(&engine(EnvironmentOptions::copier()), text).unwrap_err();
        assert_eq!(error.hints[0], "the `if` on line 2 has no `endif`");
    }
}

#[test]
fn a_change_to_a_read_only_context_is_noticed_and_not_made() {
    let engine = engine(EnvironmentOptions::cookiecutter());
    let mut context = Context::default();
    context.set("c", Value::dict([("list", Value::list(["a"]))]));
    let run = |text| engine.render(source(text), &context).ok();

    let local = context.read_only(|| run("{% set l = c.list.copy() %}{% do l.append(1) %}{{ l }}"));
    assert_eq!(local.unwrap().unwrap(), "['a', 1]");
    assert!(
        context
            .read_only(|| run("{{ c.list.append('b') }}"))
            .is_none()
    );
    run("{{ c.list.append('c') }}").unwrap();
    assert_eq!(run("{{ c.list }}").unwrap(), "['a', 'c']");
}

#[test]
fn a_name_yields_its_items_and_then_renders_with_each() {
    let engine = engine(EnvironmentOptions::copier());
    let name = source("{% yield item from [{'n': 1}] %}{{ item.n }}{% endyield %}.txt");
    let mut context = Context::default();
    let yielded = engine.render_name(name, &context).unwrap().1.unwrap();
    context.set(&yielded.name, &yielded.items[0]);
    assert_eq!(engine.render_name(name, &context).unwrap().0, "1.txt");
    assert!(engine.render(name, &context).is_err());
}

#[test]
fn paths_have_their_parts() {
    let mut context = Context::default();
    context.set("p", Value::object(PurePath::new("/a/./b.txt")));
    let text = source("{{ p.stem }} {{ p.parent / 'c' }} {{ pathjoin('x', p.name) }}");
    assert_eq!(
        engine(EnvironmentOptions::copier())
            .render(text, &context)
            .unwrap(),
        "b /a/c x/b.txt"
    );
}

#[test]
fn an_unknown_extension_is_named() {
    let error = EnvironmentOptions::copier()
        .add_extension("house.Rules")
        .unwrap_err();
    assert!(error.message.contains("`house.Rules`"));
}

#[cfg(unix)]
#[test]
fn nothing_is_read_from_outside_the_source() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("source");
    fs::create_dir(&source).unwrap();
    fs::write(folder.path().join("secret"), "x").unwrap();
    fs::write(source.join("own"), "{{ 1 + 1 }}").unwrap();
    std::os::unix::fs::symlink("../secret", source.join("link")).unwrap();
    let engine = Engine::new(EnvironmentOptions::copier(), host(&source)).unwrap();

    assert_eq!(
        render(&engine, "{% include 'own' %} {{ 'o*' | fileglob }}").unwrap(),
        "2 ['own']"
    );
    for text in [
        "{% include '../secret' %}",
        "{% import 'link' as l %}",
        "{{ '../*' | fileglob }}",
        "{{ 'link' | realpath }}",
    ] {
        let error = render(&engine, text).unwrap_err();
        assert!(error.message.contains("outside"), "{text}: {error}");
    }
}

#[test]
fn only_a_trusted_template_sees_the_environment() {
    let text = "{{ '$PATH' | expandvars }}";
    assert_eq!(copier(text), "$PATH");
    let host = Host {
        is_trusted: true,
        ..host("".as_ref())
    };
    let trusted = Engine::new(EnvironmentOptions::copier(), host).unwrap();
    assert_eq!(
        render(&trusted, text).unwrap(),
        environment::text("PATH").unwrap()
    );
}
