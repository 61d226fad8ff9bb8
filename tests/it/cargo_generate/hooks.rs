//! Rhai hooks and filters.

use super::{hooked, require_tree, template};

#[test]
fn hooks_run_before_the_name_before_rendering_and_after_it() {
    let sandbox = template(
        "[hooks]\ninit = ['h/init.rhai']\npre = ['h/pre.rhai']\npost = ['h/post.rhai']",
        &[
            (
                "h/init.rhai",
                r#"variable::set("project-name", "From Hook");"#,
            ),
            (
                "h/pre.rhai",
                r#"file::write("{{crate_name}}", ["{{project-name}}", 2]);"#,
            ),
            (
                "h/post.rhai",
                r#"file::rename("from_hook", "a"); file::write("b", "{{x}}");"#,
            ),
        ],
    );
    sandbox.ok("../t");
    let expected = [("a", "from-hook\n2\n"), ("b", "{{x}}"), ("h/", "")];
    require_tree(&sandbox, "from-hook", &expected);
}

#[test]
fn a_hook_sets_texts_flags_and_arrays() {
    let script = r#"
        let today = system::date();
        variable::set("text", `${to_shouty_snake_case("a b")} ${today.year}-${today.month}-${today.day}`);
        variable::set("flag", !variable::is_set("nothing"));
        variable::set("list", [variable::get("crate_name"), variable::get("nothing"), "z"]);
    "#;
    let sandbox = hooked(
        "pre",
        script,
        &[("a", "{{text}} {{flag}} {{list | join: ','}}")],
    );
    sandbox.ok("../t app");
    require_tree(&sandbox, "app", &[("a", "A_B 2023-11-14 true app,,z")]);
}

#[test]
fn a_hook_lists_moves_and_deletes_folders() {
    let script = r#"
        for path in file::listdir("old") { if path.ends_with("b") { file::delete(path); } }
        file::rename("old", env::working_directory + "/new");
        file::write("report", `${file::exists("old")} ${file::exists("./new/a/1")}`);
    "#;
    let sandbox = hooked("pre", script, &[("old/a/1", "1"), ("old/b/2", "2")]);
    sandbox.ok("../t app");
    require_tree(
        &sandbox,
        "app",
        &[("new/a/1", "1"), ("report", "false true")],
    );
    assert!(sandbox.exists("../t/old/b/2"));
}

#[test]
fn a_prompt_is_answered_under_the_words_of_its_message() {
    let script = r#"
        let answers = [
            variable::prompt("Your city?"),
            variable::prompt("Your city?", "Rome"),
            variable::prompt("Use CI", false),
            variable::prompt("Licence", "MIT", ["GPL", "MIT"]),
        ];
        file::write("a", answers);
    "#;
    let sandbox = hooked("pre", script, &[]);
    sandbox.exits(2, "../t app").says("--your-city");
    sandbox.ok("../t app --your-city Oslo --use-ci");
    assert_eq!(sandbox.read("app/a"), "Oslo\nRome\ntrue\nMIT\n");
}

#[test]
fn a_hook_imports_a_script_of_the_template() {
    let script =
        r#"import "lib" as lib; file::write("a", lib::twice("x")); file::delete("lib.rhai");"#;
    let sandbox = hooked(
        "pre",
        script,
        &[("lib.rhai", "fn twice(text) { text + text }")],
    );
    sandbox.ok("../t app");
    require_tree(&sandbox, "app", &[("a", "xx")]);
}

#[test]
fn a_script_serves_as_a_filter_and_is_left_out() {
    let script = r#"variable::set("later", "set"); to_pascal_case(variable::get("crate_name"))"#;
    let files = [
        ("a", "{{ 'f.rhai' | rhai }}"),
        ("b", "{{later}}"),
        ("f.rhai", script),
    ];
    let sandbox = template("", &files);
    sandbox.ok("../t my_app");
    require_tree(&sandbox, "my_app", &[("a", "MyApp"), ("b", "set")]);
}

#[test]
fn a_preview_shows_what_an_untrusted_hook_does() {
    let sandbox = hooked(
        "post",
        r#"file::rename("a", "b"); print("renamed");"#,
        &[("a", "x\n")],
    );
    sandbox.commit("../t");
    sandbox.ok("add-remote t ../t");
    sandbox
        .ok("t app --diff")
        .says("b/app/b")
        .says("renamed")
        .never_says("app/a");
    assert!(!sandbox.exists("app"));
}

#[test]
fn an_answer_reaches_a_prompt_whose_variable_has_the_same_name() {
    let script = r#"variable::set("use_ci", variable::prompt("Use CI?", false));"#;
    let sandbox = hooked("pre", script, &[("a", "{{use_ci}}")]);
    sandbox.ok("../t app use_ci=true");
    assert_eq!(sandbox.read("app/a"), "true");
}

#[test]
fn many_large_values_pass_the_limit_on_memory() {
    let copies = String::from_iter((0..80).map(|n| format!("let copy{n} = text + {n};\n")));
    let hook = format!("let text = \"x\"; for n in 0..24 {{ text += text; }}\n{copies}");
    let sandbox = crate::support::Sandbox::new();
    sandbox
        .put("../t/cargo-generate.toml", "hooks.pre = ['h.rhai']")
        .put("../t/h.rhai", hook);
    sandbox.exits(1, "../t --name a").says("512 MiB");
}
