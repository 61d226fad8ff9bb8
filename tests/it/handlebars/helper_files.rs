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
