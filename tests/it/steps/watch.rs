//! `--watch`.

use crate::support::Sandbox;
use crate::support::terminal::Terminal;

const WAITING: &str = "watching for changes";

#[test]
fn it_follows_data_and_templates_and_asks_once() {
    let sandbox = Sandbox::new();
    sandbox
        .pattern("p", "data.files.glob = 'lib/*.ts'")
        .put("lib/a.ts", "");
    sandbox.put(
        ".patterns/p/lib/index.ts",
        "{{word}}: {{#each files}}{{#if (ne stem 'index')}}{{stem}} {{/if}}{{/each}}",
    );
    let mut terminal = Terminal::spawn(sandbox.command("p --watch"));
    terminal
        .expect("word")
        .send("all\r")
        .expect("create lib/index.ts")
        .expect(WAITING);

    sandbox.put("lib/b.ts", "").put("lib/c.ts", "");
    terminal.expect("edit lib/index.ts").expect(WAITING);
    while sandbox.read("lib/index.ts") != "all: a b c " {
        terminal.expect(WAITING);
    }
    sandbox.put(".patterns/p/lib/index.ts", "{{#if");
    terminal.expect("error").expect(WAITING);
    sandbox.put(".patterns/p/lib/index.ts", "{{word}}!");
    while sandbox.read("lib/index.ts") != "all!" {
        terminal.expect(WAITING);
    }
}

#[test]
fn its_own_output_does_not_set_it_off() {
    let sandbox = Sandbox::new();
    let manifest = "data = { log.file = 'log', files.glob = '*' }\nsteps = [{ write = 'log', text = '{{log}}x', exists = 'overwrite' }, { write = 'new/{{log}}' }]";
    sandbox.pattern("p", manifest).put("log", "a");
    let mut terminal = Terminal::spawn(sandbox.command("p --watch"));
    terminal.expect(WAITING);
    std::thread::sleep(std::time::Duration::from_millis(600));
    assert_eq!(sandbox.read("log"), "ax");
    sandbox.put("log", "b");
    terminal.expect("create").expect("new/b").expect(WAITING);
    assert_eq!(sandbox.read("log"), "bx");
}
