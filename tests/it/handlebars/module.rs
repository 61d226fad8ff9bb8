//! The `handlebars` module, as a script uses it.

use crate::support::Sandbox;

fn script(body: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let code = format!(
        "const H = require('handlebars'), {{ equal, throws }} = require('assert')
         const render = (text, data, options, runtime) => H.compile(text, options)(data, runtime)
         module.exports = ({{ writeFile }}) => {{\n{body}\nwriteFile('done', '') }}"
    );
    sandbox.put(".patterns/p/pattern.js", code);
    sandbox
}

/// Runs `body`, whose assertions are those of Node's `assert`.
#[track_caller]
fn holds(body: &str) {
    let sandbox = script(body);
    sandbox.ok("p");
    assert!(sandbox.exists("done"));
}

#[test]
fn values_are_escaped_unless_they_are_safe() {
    holds(
        r#"
        equal(render('{{a}} {{{a}}} {{&a}} {{b}}[{{c.d}}]', { a: `<"'=&>`, b: new H.SafeString('<b>') }),
          `&lt;&quot;&#x27;&#x3D;&amp;&gt; <"'=&> <"'=&> <b>[]`)
        equal(render('{{a}}', { a: '<' }, { noEscape: true }), '<')
        equal(H.Utils.escapeExpression(null) + H.escapeExpression('`'), '&#x60;')
        "#,
    );
}

#[test]
fn templates_see_live_objects_but_not_their_prototypes() {
    holds(
        "
        class Person { own = 1; get inherited() { return 2 } }
        equal(render('{{own}}{{inherited}}{{constructor}}', new Person()), '1')
        equal(render('{{inherited}}{{constructor}}', new Person(), {}, { allowProtoPropertiesByDefault: true, allowProtoMethodsByDefault: true }), '2')
        equal(render('{{f}} {{#each s}}{{.}}{{/each}} {{t.length}}', { n: 1, f() { return this.n }, s: new Set('ab'), t: 'abc' }), '1 ab 3')
        const cycle = { name: 'c' }; cycle.self = cycle
        equal(render('{{self.self.name}}', cycle), 'c')
        ",
    );
}

#[test]
fn helpers_get_blocks_hashes_and_data() {
    holds(
        "
        H.registerHelper({
          list: (items, o) => items.map((item, index) => o.fn(item, { data: { ...H.createFrame(o.data), index }, blockParams: [item] })).join(o.hash.by) || o.inverse({}),
          every(...all) { return H.helpers.each.apply(this, all) },
          set(key, value, o) { o.data.root[key] = value },
        })
        equal(render('{{#list xs by=\"+\" as |x|}}{{@index}}{{x}}{{../n}}{{/list}}{{#list no}}{{else if 1}}!{{/list}}', { xs: ['a', 'b'], no: [], n: '.' }), '0a.+1b.!')
        equal(render('{{#every xs}}{{@index}}{{.}}{{/every}}{{set \"k\" 5}}{{k}}', { xs: ['a'] }), '0a5')
        equal(H.create().helpers.list, undefined)
        H.registerHelper('helperMissing', (...all) => `[${all.pop().name}]`)
        equal(render('{{a}}{{b 1}}', {}), '[a][b]')
        ",
    );
}

#[test]
fn partials_are_texts_templates_or_functions() {
    holds(
        r"
        H.registerPartial({ a: '{{n}}\n{{n}}\n', b: H.compile('[{{> @partial-block}}]'), c: data => data.n + 1 })
        equal(render(' {{> a}}\n{{#> b}}{{> c}}{{/b}}{{> d n=3}}', { n: 1 }, {}, { partials: { d: '{{n}}' } }), ' 1\n 1\n[2]3')
        equal(render(' {{> a}}', { n: 1 }, { preventIndent: true }), ' 1\n1\n')
        ",
    );
}

#[test]
fn options_change_how_names_are_found() {
    holds(
        "
        equal(render('{{#a}}{{b}}{{/a}}', { a: {}, b: 1 }, { compat: true }), '1')
        throws(() => render('{{a}}', {}, { strict: true }), /not defined/)
        throws(() => render('{{a 1}}', {}), /Missing helper/)
        throws(() => render('{{#if}}', {}), /never closed/)
        throws(() => H.precompile(''), /precompile is not supported/)
        ",
    );
}

#[test]
fn an_uncaught_template_error_shows_the_template() {
    let sandbox = script(r"render('one\n{{shuot name}}', {}, { srcName: 'card.hbs' })");
    sandbox.exits(1, "p").says("card.hbs:2").says("shuot");
}

#[test]
fn runaway_templates_end_in_an_error() {
    for body in [
        "H.registerPartial('p', '{{> p}}'); render('{{> p}}')",
        "H.registerHelper('again', () => render('{{again}}')); render('{{again}}')",
        "H.registerHelper('no', function (o) { return o.inverse(this) }); render('{{#no}}' + '{{else no}}'.repeat(5000) + '{{/no}}')",
    ] {
        script(body).exits(1, "p").says("deep");
    }
}

#[test]
fn a_block_that_a_helper_keeps_leaks_nothing() {
    holds(
        "
        const data = {}
        H.registerHelper('keep', function (options) { this.kept = options })
        render('{{#keep}}x{{/keep}}', data)
        throws(() => data.kept.fn({}), /its block/)
        ",
    );
}
