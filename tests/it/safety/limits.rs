//! Each limit, under a cap on memory and processor time. Those of remotes are tested with them.

use crate::script::script;
use crate::support::{Outcome, Sandbox};

/// The cap on memory is for the data segment: address space that is only reserved costs nothing.
/// Windows has no `ulimit`, so there the run has no cap.
pub fn capped(sandbox: &Sandbox, megabytes: u32, line: &str) -> Outcome {
    if cfg!(windows) {
        return sandbox.pat(line);
    }
    let script = format!(
        "ulimit -d {}; ulimit -t 90; exec pat {line}",
        megabytes * 1024
    );
    sandbox.run(
        sandbox
            .env("RAYON_NUM_THREADS", "2")
            .program("sh")
            .args(["-c", &script]),
    )
}

#[track_caller]
fn refused(sandbox: &Sandbox, limit: &str) {
    capped(sandbox, 1024, "p --dest new").exits(1).says(limit);
    assert!(!sandbox.exists("new"));
}

fn sparse(sandbox: &Sandbox, path: &str, megabytes: u64) {
    sandbox.put(path, "");
    std::fs::File::options()
        .write(true)
        .open(sandbox.path(path))
        .unwrap()
        .set_len(megabytes << 20)
        .unwrap();
}

#[test]
fn a_template_or_its_output_past_64_mib() {
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "big", &"x".repeat(65 << 20));
    refused(&sandbox, "64 MiB");
    let list = vec!["1"; 100].join(",");
    sandbox.pattern("p", &format!("values.l = [{list}]"));
    sandbox.put(
        ".patterns/p/big",
        format!(
            "{{{{#each l}}}}{{{{#each @root.l}}}}{}{{{{/each}}}}{{{{/each}}}}",
            "x".repeat(1 << 16)
        ),
    );
    refused(&sandbox, "64 MiB");
    sparse(&sandbox, ".patterns/p/pattern.toml", 2048);
    refused(&sandbox, "64 MiB");
}

#[test]
fn a_binary_file_streams_at_any_size() {
    let sandbox = Sandbox::new();
    sparse(sandbox.pattern("p", ""), ".patterns/p/big", 200);
    capped(&sandbox, 128, "p").exits(0);
    assert_eq!(sandbox.path("big").metadata().unwrap().len(), 200 << 20);
}

#[test]
#[ignore = "takes long without optimisation"]
fn a_plan_past_200_000_files() {
    let sandbox = Sandbox::new();
    let list = vec!["1"; 200_001].join(",");
    refused(
        sandbox.pattern(
            "p",
            &format!("values.l = [{list}]\nsteps = [{{ each = 'l', write = '{{{{index}}}}' }}]"),
        ),
        "200",
    );
}

#[test]
fn nesting_past_64() {
    let sandbox = Sandbox::new();
    let blocks = |depth| "{{#if true}}".repeat(depth) + &"{{/if}}".repeat(depth);
    sandbox.simple(".patterns/p", "t", &blocks(64)).ok("p");
    refused(sandbox.put(".patterns/p/t", blocks(65)), "64");
    refused(
        sandbox
            .put(".patterns/p/t", "{{> me}}")
            .put(".patterns/_pattern/partials/me.hbs", "{{> me}}"),
        "64",
    );
    for depth in 0..70 {
        sandbox.pattern(
            &"p".repeat(depth + 1),
            &format!("steps = [{{ use = '{}' }}]", "p".repeat(depth + 2)),
        );
    }
    refused(&sandbox, "limit of 64");
}

#[test]
fn a_script_past_512_mib() {
    refused(
        &script(
            "const all = []; for (;;) try { all.push('x'.repeat(1e7).toUpperCase()) } catch {}",
        ),
        "512 MiB",
    );
}

#[test]
#[ignore = "takes 30 s"]
fn a_script_past_30_seconds() {
    refused(
        &script("for (;;) try { /(a+)+b/.test('a'.repeat(60)) } catch {}"),
        "30 s",
    );
}

#[test]
fn no_input_overflows_the_stack() {
    let nest = |open: &str, close: &str| open.repeat(100_000) + "1" + &close.repeat(100_000);
    let (list, data) = (nest("[", "]"), |file: &str| {
        format!("data.d.file = '{file}'")
    });
    let merge = |file: &str| format!("steps = [{{ merge = '{file}', value.a = 1 }}]");
    let typed = |code: String| (String::new(), ".patterns/_pattern/lib.ts", code);
    for (manifest, file, text) in [
        (format!("values.a = {list}"), "unused", String::new()),
        (
            format!("values.{}a = 1", "a.".repeat(100_000)),
            "unused",
            String::new(),
        ),
        (
            String::new(),
            ".patterns/p/t",
            format!("{{{{trim {}}}}}", nest("(trim ", ")")),
        ),
        (String::new(), ".patterns/p/t", nest("{{#if a}}", "{{/if}}")),
        (
            String::new(),
            ".patterns/p/t",
            format!(
                "{{{{#if a}}}}{}{{{{/if}}}}",
                "{{else if a}}".repeat(100_000)
            ),
        ),
        (data("d.json"), "d.json", list.clone()),
        (data("d.yaml"), "d.yaml", list.clone()),
        (data("d.yaml"), "d.yaml", "- ".repeat(100_000)),
        (merge("d.json"), "d.json", nest("{\"a\":", "}")),
        (merge("d.yaml"), "d.yaml", format!("b: {list}")),
        (merge("d.toml"), "d.toml", format!("b = {list}")),
        (
            format!("steps = [{{ remove = '{}' }}]", nest("{a,", "}")),
            "unused",
            String::new(),
        ),
        (
            format!(
                "steps = [{{ edit = 'f', regex = true, find = '{}', with = '' }}]",
                nest("(", ")")
            ),
            "f",
            String::new(),
        ),
        typed(list.clone()),
        typed("!".repeat(1_000_000) + "1"),
        typed("1".to_owned() + &"+1".repeat(1_000_000)),
        typed("a=>".repeat(300_000) + "1"),
        (String::new(), ".patterns/_pattern/lib.js", list.clone()),
    ] {
        let sandbox = Sandbox::new();
        sandbox.pattern("p", &manifest).put(file, &text);
        if file.contains("lib") {
            sandbox.put(".patterns/_pattern/helpers.js", "require('./lib')");
        }
        let outcome = capped(&sandbox, 2048, "p");
        assert!(
            matches!(outcome.code, 0..=2),
            "exit {} for {file}: {:.40} {:.40}",
            outcome.code,
            manifest,
            text
        );
    }
    let sandbox = Sandbox::new();
    sandbox
        .put("_templates/g/new/t", format!("---\nto: {list}\n---\n"))
        .exits(1, "g new");
    sandbox
        .put("a.json", &list)
        .exits(2, "gitignore --answers a.json");
}
