//! Questions, files and tasks.

use super::{RUN, release, template, url};
#[cfg(unix)]
use crate::support::terminal::Terminal;

#[test]
fn a_repository_is_used_at_its_newest_release_which_the_answers_file_names() {
    let sandbox = template("name: shop\nport: 80", &[("a.jinja", "{{ port + 1 }}")]);
    release(&sandbox, "v1.10");
    sandbox.put("../t/unreleased", "");
    release(&sandbox, "v2.0rc1");
    let url = url(&sandbox);
    sandbox.ok(&format!("{url} -y --dest out"));
    assert_eq!(sandbox.read("out/a"), "81");
    assert!(!sandbox.exists("out/unreleased") && !sandbox.exists("out/copier.yml"));
    let answers = format!("_commit: v1.10\n_src_path: {url}\nname: shop\nport: 80\n");
    assert!(sandbox.read("out/.copier-answers.yml").ends_with(&answers));
}

#[cfg(unix)]
#[test]
fn a_folder_past_its_newest_release_is_used_as_it_is_with_a_warning() {
    let sandbox = template("name: x", &[]);
    release(&sandbox, "v1");
    sandbox.put("../t/later", "").commit("../t");
    sandbox.ok(RUN).says("--ref v1");
    assert!(sandbox.exists("out/later"));
}

#[test]
fn skipped_and_secret_answers_reach_templates_but_not_the_answers_file() {
    let config = "docs: no\ntheme: {default: plain, when: '{{ docs }}'}\n\
        token: {default: abc, secret: true}";
    let sandbox = template(config, &[("a.jinja", "{{ theme }} {{ token }}")]);
    sandbox.ok(&format!("{RUN} token=hunter2"));
    assert_eq!(sandbox.read("out/a"), "plain hunter2");
    assert!(
        sandbox
            .read("out/.copier-answers.yml")
            .ends_with("/t\ndocs: false\n")
    );
}

#[test]
fn several_choices_keep_the_order_of_the_template() {
    let config = "tools: {multiselect: true, choices: [a, b, c], default: []}";
    let sandbox = template(config, &[("a.jinja", "{{ tools }}")]);
    sandbox.ok(&format!("{RUN} tools=c,a"));
    assert_eq!(sandbox.read("out/a"), "['a', 'c']");
}

#[test]
fn an_answers_file_of_copier_gives_answers() {
    let sandbox = template("name: x", &[("a.jinja", "{{ name }}")]);
    sandbox.put("old.yml", "_commit: v1\n_src_path: gh:a/b\nname: shop\n");
    sandbox.ok(&format!("{RUN} --answers old.yml"));
    assert_eq!(sandbox.read("out/a"), "shop");
}

#[test]
fn a_second_run_starts_from_the_answers_of_the_first() {
    let sandbox = template("name: x\nport: 1", &[]);
    sandbox.ok(&format!("{RUN} name=shop"));
    sandbox.ok(&format!("{RUN} port=2"));
    assert!(
        sandbox
            .read("out/.copier-answers.yml")
            .ends_with("name: shop\nport: 2\n")
    );
}

#[test]
fn the_answers_file_of_another_template_is_a_conflict() {
    let sandbox = template("name: x", &[]);
    sandbox.put("out/.copier-answers.yml", "_src_path: gh:a/b\n");
    sandbox.exits(3, RUN);
}

#[test]
fn the_defaults_in_the_settings_of_copier_count() {
    let sandbox = template("name: x", &[("a.jinja", "{{ name }}")]);
    sandbox.put("settings.yml", "defaults: {name: mine}");
    sandbox.env("COPIER_SETTINGS_PATH", "settings.yml").ok(RUN);
    assert_eq!(sandbox.read("out/a"), "mine");
}

#[test]
fn of_two_templates_for_the_answers_file_the_outer_one_counts() {
    let inner = "a/{{ _copier_conf.answers_file }}.jinja";
    let sandbox = template("name: x", &[(inner, "inner")]);
    sandbox.ok(RUN);
    assert!(
        sandbox
            .read("out/.copier-answers.yml")
            .ends_with("name: x\n")
    );
}

#[test]
fn an_untrusted_template_may_keep_an_empty_folder_for_sphinx() {
    let sandbox = template("name: x", &[("docs/_templates/.gitignore", "")]);
    release(&sandbox, "v1");
    sandbox.ok(&format!("{} -y", url(&sandbox)));
    assert!(sandbox.exists("docs/_templates/.gitignore"));
}

#[test]
fn a_file_to_skip_stays_the_users() {
    let sandbox = template("_skip_if_exists: [.env]", &[(".env", "theirs")]);
    sandbox.put("out/.env", "mine").ok(RUN);
    assert_eq!(sandbox.read("out/.env"), "mine");
}

#[cfg(unix)]
#[test]
fn a_remote_task_needs_trust_and_an_empty_one_does_not() {
    let config = "go: true\n_tasks: ['{% if go %}echo $STAGE $COPIER_OPERATION > log{% endif %}']";
    let sandbox = template(config, &[]);
    release(&sandbox, "v1");
    let run = format!("{} -y --dest", url(&sandbox));
    sandbox.exits(4, &format!("{run} a"));
    assert!(!sandbox.exists("a"));
    sandbox.ok(&format!("{run} b go=no"));
    sandbox.ok(&format!("{run} c --trust"));
    assert_eq!(sandbox.read("c/log"), "task copy\n");
}

#[test]
fn help_lists_the_questions_that_can_be_asked() {
    let config = "kind: {help: What is it?, choices: [lib, app]}\nyear: {default: 1, when: false}";
    let help = template(config, &[]).ok("--source ../t --help");
    help.says("--kind <lib|app>")
        .says("What is it?")
        .never_says("--year");
}

#[test]
fn a_config_with_a_byte_order_mark_and_crlf_works() {
    let sandbox = template(
        "\u{feff}name: x\r\nport: 1\r\n",
        &[("a.jinja", "{{ name }}\r\n")],
    );
    sandbox.ok(RUN);
    assert_eq!(sandbox.read("out/a"), "x\n");
}

#[cfg(unix)]
#[test]
fn a_terminal_in_a_folder_with_files_asks_where_and_takes_an_empty_answer() {
    let config = "note: {type: str, help: Any note?}";
    let sandbox = template(config, &[("a.jinja", "<{{ note }}>")]);
    sandbox.put("mine", "");
    let mut terminal = Terminal::spawn(sandbox.command("--source ../t"));
    terminal
        .expect("Where should the project go?")
        .send("shop\r");
    terminal.expect("Any note?").send("\r").exits(0);
    assert_eq!(sandbox.read("shop/a"), "<>");
}

#[test]
fn a_default_keeps_its_zone_and_its_digits_or_is_refused() {
    let config = "k: {type: yaml, default: 2024-01-02T03:04:05Z}";
    let sandbox = template(config, &[("o.jinja", "{{ k }}")]);
    sandbox.ok(RUN);
    assert_eq!(sandbox.read("out/o"), "2024-01-02 03:04:05+00:00");
    let sandbox = template("k: 18446744073709551617", &[]);
    sandbox.exits(2, RUN).says("64 bits");
}

#[test]
fn yaml_reads_as_pyyaml_does_at_the_end_of_a_file() {
    let config = "t: {type: yaml, default: 2001-1-4t1:02:03Z}\nk: |\n  hello";
    let sandbox = template(config, &[("o.jinja", "{{ t }} [{{ k }}]")]);
    sandbox.ok(RUN);
    assert_eq!(sandbox.read("out/o"), "2001-01-04 01:02:03+00:00 [hello]");
}
