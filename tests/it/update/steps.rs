//! Steps that change the project's own files, and commands.

#[cfg(unix)]
use super::publish_change;
use super::{draft, publish, template, track};
use crate::support::Sandbox;

/// Runs a local pattern with the step `old` on `file`, then changes the step to `new`.
fn with_changed_step(file: &str, content: &str, old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .put(file, content)
        .pattern("p", &format!("steps = [{old}]"));
    sandbox.ok("--track p");
    sandbox.pattern("p", &format!("steps = [{new}]"));
    sandbox
}

#[test]
fn each_run_swaps_its_own_line_in_place() {
    let sandbox = Sandbox::new();
    let step = |call| {
        format!(r#"steps = [{{ inject = "i.js", at = "end", text = "{call}({{{{name}}}})" }}]"#)
    };
    sandbox.put("i.js", "// all\n").pattern("c", &step("old"));
    sandbox.ok("--track c two");
    sandbox.ok("--track c one");
    sandbox.put("i.js", sandbox.read("i.js") + "mine()\n");
    sandbox.pattern("c", &step("new")).ok("update");
    assert_eq!(sandbox.read("i.js"), "// all\nnew(two)\nnew(one)\nmine()\n");
}

#[test]
fn a_block_moves_to_its_new_anchor() {
    let old = r#"{ inject = "f", after = "// a", text = "one\ntwo" }"#;
    let sandbox = with_changed_step("f", "// a\n// b\n", old, &old.replace("// a", "// b"));
    sandbox.ok("update");
    assert_eq!(sandbox.read("f"), "// a\n// b\none\ntwo\n");
}

#[test]
fn a_swapped_block_keeps_its_indentation() {
    let old = r#"{ inject = "f.js", after = "// a", indent = true, text = "one()" }"#;
    let new = old.replace("one()", "two(() => {\\n  x\\n})");
    let sandbox = with_changed_step("f.js", "{\r\n    // a\r\n}\r\n", old, &new);
    sandbox.ok("update");
    let expected = "{\r\n    // a\r\n    two(() => {\r\n      x\r\n    })\r\n}\r\n";
    assert_eq!(sandbox.read("f.js"), expected);
}

#[test]
fn an_item_of_a_list_is_swapped() {
    let old = r#"{ inject = "m.ts", into = "imports: [", text = "Old" }"#;
    let sandbox = with_changed_step(
        "m.ts",
        "m({ imports: [A] })\n",
        old,
        &old.replace("Old", "New"),
    );
    sandbox.ok("update");
    assert_eq!(sandbox.read("m.ts"), "m({ imports: [A, New] })\n");
}

#[test]
fn a_member_is_taken_out_with_its_semicolon_and_blank_line() {
    let content = "class A {\n  int a;\n}\n";
    for text in ["int b", "int b;", "// why\\nint b() {\\n  return 1;\\n}"] {
        let old = format!(r#"{{ inject = "A.java", into = "class A", text = "{text}" }}"#);
        let sandbox = with_changed_step("A.java", content, &old, r#"{ say = "done" }"#);
        sandbox.ok("update");
        assert_eq!(sandbox.read("A.java"), content);
    }
}

#[test]
fn a_changed_step_may_not_break_the_syntax() {
    let old = r#"{ inject = "a.js", at = "end", text = "b();" }"#;
    let sandbox = with_changed_step("a.js", "a();\n", old, &old.replace("b()", "b("));
    sandbox.exits(1, "update").says("syntax error");
    assert_eq!(sandbox.read("a.js"), "a();\nb();\n");
}

#[test]
fn a_line_that_the_user_changed_is_not_swapped() {
    let old = r#"{ inject = "f", at = "end", text = "old()" }"#;
    let sandbox = with_changed_step("f", "", old, &old.replace("old", "new"));
    sandbox
        .put("f", "old(mine)\n")
        .exits(3, "update")
        .says("the pattern now adds: new()");
    assert_eq!(sandbox.read("f"), "old(mine)\n");
}

#[test]
fn the_users_comment_on_a_swapped_line_stays() {
    let old = r#"{ inject = "f.js", at = "end", text = "old();" }"#;
    let sandbox = with_changed_step("f.js", "", old, &old.replace("old", "next"));
    sandbox.put("f.js", "old(); // mine\n").ok("update");
    assert_eq!(sandbox.read("f.js"), "next(); // mine\n");
}

#[test]
fn a_line_that_the_user_had_before_the_run_stays() {
    let old = r#"{ inject = "f", at = "end", text = "old()" }"#;
    let sandbox = with_changed_step("f", "old()\n", old, &old.replace("old", "new"));
    sandbox.ok("update").says("its old text stays");
    assert_eq!(sandbox.read("f"), "old()\nnew()\n");
}

#[test]
fn a_line_that_the_user_removed_does_not_come_back() {
    let old = r#"{ inject = "f", at = "end", text = "old()" }"#;
    let sandbox = with_changed_step("f", "", old, &format!(r#"{old}, {{ write = "g" }}"#));
    sandbox.put("f", "").ok("update");
    assert_eq!(
        (sandbox.read("f"), sandbox.exists("g")),
        (String::new(), true)
    );
}

#[test]
fn a_merged_value_is_swapped() {
    let old = r#"{ merge = "p.json", value.deps.a = "1" }"#;
    let sandbox = with_changed_step(
        "p.json",
        "{ \"deps\": { \"mine\": \"1\" } }\n",
        old,
        &old.replace('1', "2"),
    );
    sandbox.ok("update");
    assert_eq!(
        sandbox.read("p.json"),
        "{ \"deps\": { \"mine\": \"1\", \"a\": \"2\" } }\n"
    );
}

#[test]
fn merged_settings_are_swapped_and_taken_out() {
    let old = r#"{ merge = "a.properties", value.db = { a = 1, port = 1 }, sorted = true }"#;
    let new = r#"{ merge = "a.properties", value.db = { b = 1, port = 2 }, sorted = true }"#;
    let sandbox = with_changed_step("a.properties", "# mine\nz=1\n", old, new);
    sandbox.ok("update");
    assert_eq!(
        sandbox.read("a.properties"),
        "db.b=1\ndb.port=2\n# mine\nz=1\n"
    );
}

#[test]
fn merged_keys_and_items_that_are_gone_are_taken_out() {
    let old = r#"{ merge = "c.yml", value = { old = 1, list = ["a"] } }"#;
    let new = r#"{ merge = "c.yml", value = { new = 1, list = ["b"] } }"#;
    let sandbox = with_changed_step("c.yml", "list:\n  - mine\n", old, new);
    sandbox.ok("update");
    assert_eq!(sandbox.read("c.yml"), "list:\n  - mine\n  - b\nnew: 1\n");
}

#[test]
fn a_merged_key_that_the_user_changed_stays() {
    let old = r#"{ merge = "c.toml", value = { a = 1, b = 1 } }"#;
    let sandbox = with_changed_step("c.toml", "", old, &old.replace('1', "2"));
    sandbox.put("c.toml", "a = 7\nb = 1\n").exits(3, "update");
    assert_eq!(sandbox.read("c.toml"), "a = 7\nb = 2\n");
}

#[test]
fn a_key_that_the_user_had_before_the_run_stays() {
    let old = r#"{ merge = "c.toml", value.a = 1 }"#;
    let sandbox = with_changed_step("c.toml", "a = 1\n", old, &old.replace(".a", ".b"));
    sandbox.ok("update");
    assert_eq!(sandbox.read("c.toml"), "a = 1\nb = 1\n");
}

#[test]
fn the_same_line_in_another_place_is_the_users() {
    let old = r#"{ inject = "f.js", after = "function b", text = "  log();" }"#;
    let text = "function a() {\n  log();\n}\nfunction b() {\n}\n";
    let sandbox = with_changed_step("f.js", text, old, &old.replace("log", "warn"));
    sandbox.put("f.js", text).exits(3, "update");
    assert_eq!(sandbox.read("f.js"), text);
}

#[test]
fn a_changed_edit_spares_what_the_user_put_in_its_place() {
    let old = r#"{ edit = "f", regex = true, find = "^port=.*", with = "port=1" }"#;
    let sandbox = with_changed_step("f", "port=0\n", old, &old.replace('1', "2"));
    sandbox.put("f", "port=99\n").exits(3, "update");
    assert_eq!(sandbox.read("f"), "port=99\n");
}

#[test]
fn a_changed_edit_replaces_its_old_result() {
    let old = r#"{ edit = "f", find = "todo", with = "old" }"#;
    let sandbox = with_changed_step("f", "x = todo\n", old, &old.replace("old", "new"));
    sandbox.ok("update");
    assert_eq!(sandbox.read("f"), "x = new\n");
}

#[test]
fn moving_and_removing_the_projects_files_is_not_repeated() {
    let sandbox = Sandbox::new();
    let steps =
        r#"steps = [{ move = "a", to = "b" }, { remove = "junk" }, { write = "out", text = "1" }]"#;
    sandbox
        .put("a", "a")
        .put("junk", "")
        .pattern("p", steps)
        .ok("--track p");
    sandbox.put("a", "mine").put("junk", "mine");
    sandbox.pattern("p", &steps.replace('1', "2")).ok("update");
    assert_eq!(
        ["a", "b", "junk", "out"].map(|file| sandbox.read(file)),
        ["mine", "a", "mine", "2"]
    );
}

#[cfg(unix)]
fn with_commands() -> Sandbox {
    let sandbox = draft();
    let manifest = r#"steps = [
        { render = "." },
        { run = ["sh", "-c", "echo first >>../log"] },
        { run = ["sh", "-c", "echo always >>../log"], on_update = true },
    ]"#;
    publish(sandbox.put(template("pattern.toml"), manifest));
    sandbox.ok("add-remote a ../repo");
    sandbox.ok("--track a/p name=demo --trust");
    publish_change(&sandbox);
    sandbox
}

#[cfg(unix)]
#[test]
fn only_commands_marked_on_update_run_again() {
    let sandbox = with_commands();
    sandbox.ok("update --trust");
    assert_eq!(sandbox.read("../log"), "first\nalways\nalways\n");
}

#[cfg(unix)]
#[test]
fn a_record_grants_no_trust() {
    let sandbox = with_commands();
    let before = sandbox.state();
    sandbox.exits(4, "update");
    assert_eq!(sandbox.state(), before);
}

#[test]
fn an_update_plants_no_pattern() {
    let sandbox = draft();
    track(&sandbox);
    publish(sandbox.put(template("plopfile.js"), ""));
    sandbox.exits(4, "update");
    assert!(!sandbox.exists("plopfile.js"));
}

#[test]
fn a_swap_that_would_break_the_syntax_changes_nothing() {
    let old = r#"{ edit = "f.js", find = "todo", with = "f(1)" }"#;
    let sandbox = with_changed_step("f.js", "let x = todo;\n", old, &old.replace("f(1)", "f(2"));
    sandbox.exits(1, "update").says("syntax");
    assert_eq!(sandbox.read("f.js"), "let x = f(1);\n");
}

#[test]
fn your_file_in_a_folder_that_a_step_moves_is_no_output() {
    let steps = r#"{ write = "a/x", text = "1" }, { move = "a", to = "b" }"#;
    let sandbox = with_changed_step("f", "", steps, &steps.replace('1', "2"));
    sandbox.put("a/mine", "").ok("update");
    assert_eq!(sandbox.read("b/x"), "2");
    assert!(!sandbox.read(super::record(&sandbox)).contains("mine"));
}
