//! The built-in actions and their options.

use super::{NAME, agree, project, scenario};

scenario!(add_renders_paths_templates_and_data:
    project("", NAME, r"[
        'a comment',
        { type: 'add', path: 'src/{{dashCase name}}.js', templateFile: 't/{{kind}}.hbs', data: { kind: 'a', name: 'loses' } },
        { type: 'add', path: 'src\\empty' },
        { type: 'add', path: 'late', template: '{{name}} {{{name}}} {{kind}}{{n}}', data: async () => ({ n: 1 }), transform: async (text, data) => text + data.n },
        { type: 'add', path: 'skipped', data: { why: 'no' }, skip: data => data.why },
        { type: 'add', path: 'kept', template: 'x', skip: () => true },
    ]").put("t/a.hbs", "\u{feff}{{properCase name}}\r\n{{#if name}}\r\n{{kind}}\r\n{{/if}}\r\n"),
    "g 'a & b 2'" =>
    "src/a-b-2.js" = "\u{feff}AB_2\r\na\r\n", "src/empty" = "", "late" = "a &amp; b 2 a & b 2 11", "skipped" = None, "kept" = "x",
);

scenario!(add_over_existing_files:
    project("", "[]", "[
        { type: 'add', path: 'a', template: 'new', force: true },
        { type: 'add', path: 'b', template: '{{broken', skipIfExists: true },
        { type: 'add', path: 'c', template: '1', skipIfExists: true },
        { type: 'add', path: 'c', template: '2', skipIfExists: true },
    ]").put("a", "old").put("b", "old").chmod("a", 0o755),
    "g" => "a" = "new", "b" = "old", "c" = "1",
);

scenario!(force_beats_skip_if_exists:
    project("", "[]", "[{ type: 'add', path: 'a', template: 'new', skipIfExists: true }]").put("a", "old"),
    "g --force" => "a" = "new",
);

scenario!(add_many_maps_names_and_keeps_modes_and_binaries:
    project("", NAME, "[
        { type: 'addMany', destination: 'o/{{name}}', base: 't/ui', templateFiles: 't/ui/**', globOptions: { dot: true } },
        { type: 'addMany', destination: 'p', templateFiles: () => ['t/ui', '!**/*.png', '!t/ui/deep'], stripExtensions: ['sh'] },
        { type: 'addMany', destination: 'q', base: 't/ui/', templateFiles: 't/ui/!(only|logo)*', stripExtensions: false, transform: text => text + '.' },
    ]")
    .put("t/ui/{{name}}.ts.hbs", "{{name}}").put("t/ui/only.hbs", "o").put("t/ui/.env.hbs", "e").put("t/ui/deep/x.y.z", "z")
    .put("t/ui/logo.png", "\0{{name}}").put("t/ui/run.a.sh", "r").chmod("t/ui/run.a.sh", 0o755)
    .put("t/ui/mine", "m").chmod("t/ui/mine", 0o700).symlink("t/ui/link", "mine"),
    "g N" =>
    "o/N/N.ts" = "N", "o/N/only.hbs" = "o", "o/N/.env" = "e", "o/N/deep/x.y.z" = "z", "o/N/logo.png" = "\0{{name}}", "o/N/link" = None,
    "p/ui/N.ts.hbs" = "N", "p/ui/run.a" = "r", "p/ui/.env.hbs" = None, "p/ui/deep" = None,
    "q/N.ts" = "N.", "q/only.hbs" = None,
);

scenario!(modify_replaces_as_javascript_does:
    project("", NAME, r"[
        { type: 'modify', path: 'f', pattern: /(?<=a)(\d)/g, template: '[$1{{name}}$$]' },
        { type: 'modify', path: 'f', pattern: 'b.', templateFile: 't' },
        { type: 'modify', path: 'f', transform: (text, { name }) => name + text },
    ]").put("f", "a1 a2 b. b.\r\n").put("t", "<$&>").chmod("f", 0o600),
    "g N" => "f" = "Na[1N$] a[2N$] <b.> b.\r\n",
);

scenario!(append_keeps_one_copy:
    project("", NAME, r"[
        { type: 'append', path: 'a', pattern: /\/\/ list/, template: 'use {{name}}' },
        { type: 'append', path: 'b', template: '{{name}}', separator: ', ', unique: false },
        { type: 'append', path: 'c', template: '{{name}}' },
        { type: 'append', path: 'd', pattern: 'top', template: 'f({{name}})' },
    ]").put("a", "use N\n// list\nuse M\nuse N\n").put("b", "M, N").put("c", "").put("d", "top\nf(N) $$"),
    "g N" => "a" = "use N\n// list\nuse N\nuse M\n", "b" = "M, N, N", "c" = "N", "d" = "top\nf(N)\nf(N) $",
);

scenario!(functions_change_the_answers_and_see_earlier_files:
    project(
        "const fs = require('fs')
         plop.setActionType('stamp', async (answers, config, api) => {
           await new Promise(done => setTimeout(done, 1))
           fs.writeFileSync(config.to, api.renderString('{{word}} ', answers) + fs.readFileSync('a') + config.force)
         })",
        NAME,
        "answers => [
            data => { data.name += '!'; return 'changed' },
            { type: 'add', path: 'a', template: answers.name + '{{name}}' },
            { type: 'stamp', to: 'b', data: { word: 'hi' } },
        ]",
    ),
    "g N" => "a" = "NN!", "b" = "hi NN!false",
);

scenario!(dest_moves_outputs_but_not_templates:
    project("", "[]", "[{ type: 'add', path: 'a', templateFile: 't' }]").put("t", "{{pkg 'name'}}").put("out/package.json", r#"{"name": "inner"}"#),
    "g --dest out" => "out/a" = "inner",
);
