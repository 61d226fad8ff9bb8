//! What `inject` and `edit` report, and how they work in a batch.

use crate::support::Sandbox;

fn with_steps(steps: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.pattern("p", &format!("steps = [{steps}]"));
    sandbox
}

#[test]
fn a_list_that_never_closes_is_shown_and_nothing_is_written() {
    let sandbox = with_steps("{ write = 'new' }, { inject = 'a.ts', into = 'x = [', text = 'b' }");
    sandbox.put("a.ts", "\nx = [a\n");
    sandbox
        .exits(1, "p")
        .says("this list is never closed")
        .says("a.ts:2");
    assert!(!sandbox.exists("new"));
}

#[test]
fn check_finds_a_bad_into_step() {
    with_steps("{ inject = 'a', into = '[', regex = true, text = 'b' }")
        .exits(1, "check p")
        .says("invalid regular expression");
    with_steps("{ inject = 'a', into = '[', inline = true, text = 'b' }")
        .exits(1, "check p")
        .says("leave out `inline`");
}

#[test]
fn check_finds_options_that_do_not_apply() {
    with_steps("{ inject = 'a', at = 'end', which = 'last', text = 'b' }")
        .exits(1, "check p")
        .says("`which`");
    with_steps("{ inject = 'a', after = 'x', which = 'second', text = 'b' }")
        .exits(1, "check p")
        .says("outermost");
    with_steps("{ inject = 'a', after = 'x', separator = ',', text = 'b' }")
        .exits(1, "check p")
        .says("only `into`");
}

#[test]
fn text_that_cannot_be_sorted_is_refused() {
    let sandbox =
        with_steps("{ inject = 'a.dart', after = '// list', sorted = true, text = 'b();' }");
    sandbox.put("a.dart", "// list\na(]\n");
    sandbox
        .exits(1, "p")
        .says("cannot be sorted")
        .says("a.dart:2");
}

#[test]
fn an_edit_that_breaks_a_file_is_shown_and_nothing_is_written() {
    for step in [
        "inject = 'a.py', after = 'import os', text = 'def f(:'",
        "edit = 'a.py', find = 'f()', with = 'f(:'",
    ] {
        let sandbox = with_steps(&format!("{{ write = 'new' }}, {{ {step} }}"));
        sandbox.put("a.py", "import os\nf()\n");
        for command in ["p", "p --diff"] {
            sandbox
                .exits(1, command)
                .says("syntax error")
                .says("a.py:2")
                .says("check_syntax = false");
        }
        assert!(!sandbox.exists("new"));

        let sandbox = with_steps(&format!("{{ {step}, check_syntax = false }}"));
        sandbox.put("a.py", "import os\nf()\n").ok("p");
        assert!(sandbox.read("a.py").contains("f(:"));
    }
}

#[test]
fn only_what_the_whole_run_leaves_is_checked() {
    let sandbox = with_steps(
        "{ inject = 'a.js', before = 'a()', text = 'if (x) {' },
         { inject = 'a.js', at = 'end', text = '} // x' }",
    );
    sandbox.put("a.js", "a();\n").ok("p");
    assert_eq!(sandbox.read("a.js"), "if (x) {\na();\n} // x\n");
}

#[test]
fn a_step_that_is_not_checked_excuses_no_other() {
    let sandbox = with_steps(
        "{ inject = 'a.js', after = '// one', text = 'new syntax ?;', check_syntax = false },
         { inject = 'a.js', after = '// two', text = 'b({{n}});' }",
    );
    sandbox.put("a.js", "// one\n\na();\n\n// two\n");
    sandbox.exits(1, "p n=1+").says("a.js:7");
    sandbox.ok("p n=1");
}

#[test]
fn a_file_too_large_to_parse_is_refused_unless_the_step_is_not_checked() {
    let large = "a();\n".repeat(2 << 20);
    let step = |more| {
        with_steps(&format!(
            "{{ edit = 'a.js', find = 'z', with = 'y'{more} }}"
        ))
    };
    step("")
        .put("a.js", &(large.clone() + "z\n"))
        .exits(1, "p")
        .says("8 MiB")
        .says("check_syntax = false");
    step(", check_syntax = false")
        .put("a.js", &(large + "z\n"))
        .ok("p");
}

#[test]
fn an_entry_of_a_block_shows_in_the_diff_and_is_undone() {
    let sandbox =
        with_steps("{ inject = 'a.py', into = 'class A', which = 'last', text = 'b = 1' }");
    let before = "class A:\n    a = 1\nclass A:\n    a = 2\n";
    sandbox.put("a.py", before);
    sandbox.ok("p --diff").says("     a = 2\n+    b = 1");
    sandbox.ok("p");
    assert_eq!(sandbox.read("a.py"), format!("{before}    b = 1\n"));
    sandbox.ok("undo");
    assert_eq!(sandbox.read("a.py"), before);
}

#[test]
fn a_deletion_that_finds_nothing_warns_unless_it_is_optional() {
    let step = |more| with_steps(&format!("{{ edit = 'f', find = 'x', with = ''{more} }}"));
    step("")
        .put("f", "a")
        .ok("p")
        .says("warning")
        .says("optional = true");
    step(", optional = true")
        .put("f", "a")
        .ok("p")
        .never_says("warning");
}

#[test]
fn each_step_of_a_batch_sees_what_the_others_wrote() {
    let sandbox = with_steps(
        "{ inject = 'a.ts', before = '// end', sorted = true, text = 'use({{n}});' },
         { edit = 'a.ts', find = 'use(c)', with = 'use(d)', optional = true },
         { inject = 'a.ts', into = 'all = [', text = '{{n}}' }",
    );
    sandbox
        .put("a.ts", "all = [];\n\n// end\n")
        .put("rows.yaml", "- n: c\n- n: a\n- n: b\n- n: a\n");
    sandbox.ok("p --answers rows.yaml");
    assert_eq!(
        sandbox.read("a.ts"),
        "all = [c, a, b];\n\nuse(a);\nuse(b);\nuse(d);\n// end\n"
    );
}

#[test]
fn a_statement_does_not_become_an_argument() {
    let sandbox = Sandbox::new();
    sandbox.pattern(
        "p",
        "steps = [{ inject = 'a.js', into = 'g(', text = 'b();' }]",
    );
    sandbox.put("a.js", "g(function () {\n  a();\n});\n");
    sandbox.exits(1, "p").says("is a statement");
}
