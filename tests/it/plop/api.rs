//! What a plopfile can do with `plop`.

use super::{NAME, agree, project, scenario};
use crate::support::{Sandbox, peers};

scenario!(helpers_partials_and_getters:
    project(
        "const path = require('path'), pascal = plop.getHelper('pascalCase')
         plop.addHelper('pascalCase', text => pascal(text) + '!')
         plop.setHelper('is', function (a, b, options) { return a === b ? options.fn(this) : options.inverse(this) })
         plop.addPartial('foot', '-- {{name}}')
         plop.handlebars.registerHelper('direct', () => 'D')
         plop.setWelcomeMessage('hi')
         plop.setGenerator(undefined, { description: 'd' })
         const facts = [plop.getHelperList(), plop.getPartialList(), plop.getActionTypeList(), plop.getWelcomeMessage(),
           plop.getGeneratorList().map(g => g.name + g.description), path.basename(plop.getPlopfilePath()), path.basename(plop.getDestBasePath())]",
        NAME,
        "[{ type: 'add', path: 'a', template: facts.join('|') + ` {{pascalCase name}} {{#is name 'a b'}}{{> foot}}{{/is}} {{direct}} {{pkg 'files[1]'}}{{pkg 'no.such'}}` }]",
    ).put("package.json", r#"{"files": ["x", "y"]}"#),
    "g 'a b'" => "a" = "is|foot||hi|generator-1d|work|work AB! -- a b D y",
);

scenario!(load_takes_what_is_asked_for:
    Sandbox::new()
        .put("plopfile.mjs", "export default async plop => {
            await plop.load('./packs/one.js', { suffix: '?' }, { generators: { inner: 'two words' }, helpers: ['mark'] })
            await plop.load(['pack'])
            plop.setGenerator('list', {})
            globalThis.names = [...plop.getGeneratorList().map(g => g.name), ...plop.getHelperList(), ...plop.getPartialList()]
        }")
        .put("packs/one.js", "module.exports = (plop, config) => {
            plop.setHelper('mark', text => text + config.suffix); plop.setHelper('other', () => '')
            plop.setGenerator('inner', { prompts: [{ name: 'name' }], actions: () => [{ type: 'add', path: 'a', templateFile: 't', data: { names } }] })
        }")
        .put("packs/t", "{{mark name}} {{names}}")
        .put("node_modules/pack/index.js", "module.exports = plop => {
            plop.setDefaultInclude({ partials: true }); plop.setPartial('p', ''); plop.setGenerator('hidden', {})
        }"),
    "'two words' N" => "a" = "N? two words,list,mark,p",
);

scenario!(the_plopfile_path_can_move:
    project("plop.setPlopfilePath(__dirname + '/sub')", "[]", "[{ type: 'add', path: 'a', templateFile: 't' }]").put("sub/t", "T"),
    "g" => "sub/a" = "T",
);

#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn packages_from_node_modules_work_as_under_plop() {
    let make = || {
        let sandbox = project(
            "const fse = require('fs-extra'), { globSync } = require('glob'), _ = require('lodash'), pluralize = require('pluralize')",
            NAME,
            "[
              { type: 'add', path: 't/new.txt', template: 'n' },
              async ({ name }) => {
                await fse.copy('t', 'copy')
                fse.outputJsonSync('deep/list.json', [globSync('copy/**/*.txt').sort(), _.startCase(pluralize(name))])
                await fse.remove('t/old.txt')
              },
            ]",
        );
        sandbox
            .put("t/old.txt", "o")
            .symlink("node_modules", peers());
        sandbox
    };
    agree(make, "g userCategory");
}
