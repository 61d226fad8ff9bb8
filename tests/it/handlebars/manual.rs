//! The examples in `docs/templates.md` give what it says they give.

use crate::support::Sandbox;

const MANUAL: &str = include_str!("../../../docs/templates.md");

#[test]
fn the_helper_tables_are_true() {
    let (mut template, mut expected) = (String::new(), String::new());
    let tables = MANUAL
        .split("\n## ")
        .find(|part| part.starts_with("Helpers"))
        .unwrap();
    for row in tables.lines().filter(|line| line.starts_with("| `")) {
        let cells = Vec::from_iter(row.split('|').map(|cell| cell.trim().trim_matches('`')));
        for pair in cells[1..].chunks_exact(2) {
            match pair[0] {
                tag if tag.starts_with("{{") => template += tag,
                name if name.ends_with("Case") => {
                    template += &format!("{{{{{name} 'XMLHttp request 2'}}}}")
                }
                _ => continue,
            }
            template += "\n";
            expected.extend([pair[1], "\n"]);
        }
    }
    assert!(expected.lines().count() > 30);
    let sandbox = Sandbox::new();
    sandbox.simple(".patterns/p", "out", &template).ok("p");
    assert_eq!(sandbox.read("out"), expected);
}

#[test]
fn the_helper_file_works() {
    let code = MANUAL
        .split("```js\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let sandbox = Sandbox::new();
    sandbox
        .simple(
            ".patterns/p",
            "out",
            "{{#times 2}}{{@index}}{{shout name}}{{/times}}",
        )
        .put(".patterns/p/_pattern/helpers.js", code)
        .ok("p --name a");
    assert_eq!(sandbox.read("out"), "0A!1A!");
}
