//! The one budget of time and memory, in every engine and parser, under a cap on both.

use super::limits::capped;
use crate::script::script;
use crate::support::{Outcome, Sandbox};

#[track_caller]
fn refused(sandbox: &Sandbox, line: &str) -> Outcome {
    let before = sandbox.state();
    let outcome = capped(sandbox, 2048, line).exits(1);
    assert_eq!(sandbox.state(), before);
    outcome
}

#[track_caller]
fn refused_liquid(text: &str) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.put("t/cargo-generate.toml", "").put("t/f", text);
    refused(&sandbox, "./t --name out")
}

#[track_caller]
fn refused_rhai(code: &str) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.put("t/cargo-generate.toml", "hooks.pre = ['h.rhai']");
    refused(sandbox.put("t/h.rhai", code), "./t --name out")
}

#[test]
fn a_liquid_range_is_refused_however_its_end_is_written() {
    let list = "{% assign n = '99999999999' | split: ',' %}";
    for text in [
        "\n{% for i in (1..n[0]) %}{% endfor %}",
        "{% for m in n %}\n{%- tablerow i in (1..m) %}{% endtablerow %}{% endfor %}",
        "{% raw %}{{{% endraw %}{{ 1 }}\n{% for i in (-9999999..n.size) %}{% endfor %}",
    ] {
        refused_liquid(&format!("{list}{text}"))
            .says("this range is longer than the limit")
            .says("t/f:2");
    }
}

#[test]
fn a_short_liquid_range_may_have_large_ends() {
    let sandbox = Sandbox::new();
    let text = "{% assign n = 2000000 %}{% for i in (n..2000001) %}{{ i }} {% endfor %}";
    sandbox.put("t/cargo-generate.toml", "").put("t/f", text);
    sandbox.ok("./t --name out");
    assert_eq!(sandbox.read("out/f"), "2000000 2000001 ");
}

#[test]
fn liquid_values_that_keep_growing_are_refused() {
    refused_liquid("{% assign a = 'a,b' | split: ',' %}{% for i in (1..60) %}{% assign a = a | concat: a %}{% endfor %}")
        .says("more items than the limit")
        .says("t/f:1");
    let text =
        "{% assign s = 'a' %}{% for i in (1..20) %}{% assign s = s | append: s %}{% endfor %}";
    for growth in [
        "{% capture c %}{% for i in (1..99999) %}{{ s }}{% endfor %}{% endcapture %}",
        "{{ 'aaaa' | replace: 'a', s | truncate: 9999 | replace: 'a', s }}",
    ] {
        refused_liquid(&format!("{text}{growth}"))
            .says("512 MiB")
            .says("t/f");
    }
}

#[test]
fn rhai_that_recurses_is_refused() {
    for code in [
        "\nlet s = \"eval(s)\"; eval(s);",
        "\nlet f = |f| f.call(f); f.call(f);",
        "\nfn f(x) { [x].map(|y| f(y)) } f(1);",
    ] {
        refused_rhai(code)
            .says("deeper than the limit")
            .says("h.rhai:2");
    }
}

#[test]
#[cfg(unix)]
fn a_value_too_deep_to_free_is_refused() {
    refused_rhai("let f = || 1; for i in 0..300000 { let g = f; f = || g; }")
        .says("limit of the stack")
        .says("h.rhai");
}

#[test]
fn one_rhai_call_cannot_pass_the_limits() {
    for find in ["\"a\"", "'a'"] {
        refused_rhai(&format!(
            "let s = \"a\"; s.pad(300000, \"a\");\ns.replace({find}, s + \"\");"
        ))
        .says("64 MiB")
        .says("h.rhai:2");
    }
    refused_rhai("let s = \"a\"; for i in 0..22 { s += s; }\nlet a = []; a.pad(999, 0); a.map(|x| { let t = s + x; || t });")
        .says("512 MiB");
}

#[test]
fn aliases_are_limited_wherever_yaml_is_read() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(8));
    let aliases = "a0: &a0 [x]\n".to_owned() + &String::from_iter((1..14).map(level));
    let limit = "the aliases repeat more than the limit";
    let sandbox = Sandbox::new();
    sandbox.put(".patterns/t/copier.yml", &aliases);
    for line in ["t", "show t", "t --help"] {
        refused(&sandbox, line).says(limit).says("copier.yml:8");
    }
    capped(&sandbox, 2048, "list").exits(0);

    sandbox
        .put(".patterns/t/copier.yml", "a: 1")
        .put("a.yml", &aliases);
    capped(&sandbox, 2048, "t --answers a.yml")
        .exits(2)
        .says(limit);
    sandbox.put(
        ".copier-answers.yml",
        aliases + "_commit: v1\n_src_path: t\n",
    );
    refused(&sandbox, "update").says(limit);
}

#[test]
fn a_step_that_multiplies_a_text_is_refused() {
    let (many, groups) = ("a".repeat(60_000), "$0".repeat(60_000));
    for (step, limit) in [
        (
            format!("render = '.', replace = {{ a = '{many}' }}"),
            "64 MiB",
        ),
        (
            format!("edit = 'f', regex = true, find = 'a+', with = '{groups}'"),
            "64 MiB",
        ),
        (
            format!(
                "write = 'g', text = \"{{{{split (replace '{many}' 'a' '{}') ''}}}}\"",
                &many[..99]
            ),
            "more parts than the limit",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.put("f", &many).put(".patterns/p/new", &many);
        sandbox.pattern("p", &format!("steps = [{{ {step} }}]"));
        refused(&sandbox, "p").says(limit);
    }
}

#[test]
fn a_chain_of_use_that_doubles_is_refused() {
    let sandbox = Sandbox::new();
    for n in 0..40 {
        let [one, other] = ["a", "b"].map(|to| format!("{{ use = 'p{}', to = '{to}' }}", n + 1));
        sandbox.pattern(&format!("p{n}"), &format!("steps = [{one}, {other}]"));
    }
    sandbox.pattern("p40", "steps = []");
    refused(&sandbox, "p0").says("`use` runs more patterns than the limit");
    capped(&sandbox, 2048, "check p0").exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_the_system_refuses_ends_the_run_and_rolls_it_back() {
    let sandbox = script(
        "const fs = require('fs'); fs.writeFileSync('old', 'new'); fs.writeFileSync('new', '');\
         require('child_process').execSync('true'); return 'x'.repeat(4e8).toUpperCase()",
    );
    let before = sandbox.put("old", "old").state();
    capped(&sandbox, 256, "p --force")
        .exits(1)
        .says("more memory than the system's limit")
        .says("rolled back");
    assert_eq!(sandbox.state(), before);
}

/// Comparing two long texts at every position, which is one call in QuickJS.
const SLOW_CALL: &str = "'a'.repeat(1e7).indexOf('a'.repeat(1e6) + 'b')";

#[test]
fn one_slow_call_meets_the_clock_when_a_script_is_listed() {
    let sandbox = Sandbox::new();
    sandbox.put(".patterns/p/pattern.js", SLOW_CALL);
    refused(&sandbox, "show p")
        .says("limit of 1 s")
        .says("pattern.js");
}

#[test]
#[ignore = "takes 30 s"]
fn one_slow_call_meets_the_clock() {
    refused(&script(SLOW_CALL), "p").says("limit of 30 s");
}

#[test]
#[ignore = "takes 30 s"]
fn short_templates_share_the_clock() {
    let sandbox = Sandbox::new();
    let list = vec!["1"; 300].join(",");
    let text = "{{#each l}}{{#each @root.l}}{{#each @root.l}}{{/each}}{{/each}}{{/each}}";
    let manifest = format!(
        "values.l = [{list}]\nsteps = [{{ each = 'l', write = 'f{{{{index}}}}', text = '{text}' }}]"
    );
    refused(sandbox.pattern("p", &manifest), "p").says("limit of 30 s");
}
