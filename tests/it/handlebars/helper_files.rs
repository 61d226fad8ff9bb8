//! `_pattern/helpers.js`.

use crate::support::Sandbox;

fn with_helpers(code: &str, template: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .pattern("p", "prompts = [{ name = 'name', default = 'ada' }]")
        .put(".patterns/p/out.txt", template)
        .put(".patterns/p/_pattern/helpers.js", code);
    sandbox
}

#[test]
fn helpers_take_values_hashes_and_blocks_and_nest() {
    let sandbox = with_helpers(
        "import { basename } from 'node:path'
         export const wrap = (text, { hash }) => hash.left + basename(text) + hash.right
         export const letters = async text => [...text]
         export const kebabCase = () => 'mine'
         export function pair(key, options) { return key ? options.fn({ key }, { blockParams: [7] }) : options.inverse(this) }
         export function owner() { return this.name }",
        "{{wrap 'a/b' left='<' right=name}} {{join (letters name) '.'}} {{kebabCase name}} {{owner}} \
         {{#pair 'k' as |n|}}{{key}}{{n}}{{#pair ''}}{{else}}{{wrap ../name left=1 right=2}}{{/pair}}{{/pair}}",
    );
    sandbox.ok("p");
    assert_eq!(sandbox.read("out.txt"), "<bada a.d.a mine ada k71ada2");
}

#[test]
fn the_nearer_file_wins() {
    let sandbox = with_helpers("exports.a = () => 'near'", "{{a}} {{b}}");
    sandbox.put(
        ".patterns/_pattern/helpers.js",
        "module.exports = { a: () => 'far', b: () => 'far' }",
    );
    sandbox.ok("p");
    assert_eq!(sandbox.read("out.txt"), "near far");
}

#[test]
fn a_failure_is_shown_where_it_happened() {
    let code = "exports.block = function (o) { return o.fn(this) }\nexports.boom = () => null.x";
    let sandbox = with_helpers(code, "{{boom name}}");
    sandbox.exits(1, "p").says("helpers.js:2");
    sandbox.put(".patterns/p/out.txt", "{{#block}}\n\n{{nmae}}{{/block}}");
    sandbox
        .exits(1, "p")
        .says("out.txt:3")
        .says("did you mean `name`?");
    assert!(!sandbox.exists("out.txt"));
}

#[test]
fn a_block_cannot_be_rendered_after_its_call() {
    let code = "let kept; exports.keep = o => { kept = o.fn }; exports.late = () => kept({})";
    let sandbox = with_helpers(code, "{{#keep}}x{{/keep}}{{late}}");
    sandbox.exits(1, "p").says("its block");
}

#[test]
fn a_helper_renders_the_block_around_it_too() {
    let code = "let outer
        exports.around = o => { outer = o.inverse; return o.fn({}) }
        exports.within = o => o.fn({}) + outer({})";
    let template = "{{#around}}{{#within}}a{{/within}}{{else}}b{{/around}}";
    let sandbox = with_helpers(code, template);
    sandbox.ok("p");
    assert_eq!(sandbox.read("out.txt"), "ab");
}

#[test]
fn a_helpers_read_lets_no_step_replace_the_file() {
    for read in [
        "fs.readFileSync('a.json')",
        "fs.promises.readFile('a.json')",
        "fs.createReadStream('a.json').toArray()",
        "fs.closeSync(fs.openSync('a.json', 'r'))",
        "require(process.cwd() + '/a.json')",
        "require('shelljs').cat('a.json')",
    ] {
        for step in ["write = 'a.json', text = '{{look}}'", "render = 'files'"] {
            let code =
                format!("const fs = require('fs'); exports.look = async () => (await {read}, 2)");
            let sandbox = with_helpers(&code, "");
            sandbox
                .pattern("p", &format!("steps = [{{ {step} }}]"))
                .put(".patterns/p/files/a.json", "{{look}}")
                .put("a.json", "1");
            sandbox.exits(3, "p");
            assert_eq!(sandbox.read("a.json"), "1", "{read}");
            sandbox.ok("p --force");
            assert_eq!(sandbox.read("a.json"), "2", "{read}");
        }
    }
}

#[test]
fn a_helper_may_itself_edit_a_file_that_it_has_read() {
    let code = "const fs = require('fs')
        exports.count = () => fs.writeFileSync('n', `${Number(fs.readFileSync('n')) + 1}`)";
    let sandbox = with_helpers(code, "{{count}}");
    sandbox.put("n", "1").ok("p");
    assert_eq!(sandbox.read("n"), "2");
}
