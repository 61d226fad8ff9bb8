//! EJS, front matter, variables and prompts.

use super::{agree, project};
use crate::support::scenario;
use crate::support::terminal::{DOWN, ENTER, Terminal};

scenario!(ejs_in_full:
    project(&[
        "---\nto: out\nunknown: <% leak = 1 %>\n---\n<%= name %> <%- name %> <%# no %><%% x %%> <%= leak %>\r\n  <%_ for (n of [1, 2]) { _%>\n<%= n -%>\n<% } // end %><%- include(templates + '/part.ejs', { word: 'hi' }) %>",
        "---\nto: \"<%= locals.absent ? 'never' : null %>\"\n---\n",
        "no front matter",
    ]).put("_templates/part.ejs", "<%= word %>"),
    "g new '<a>'" => "out" = "&lt;a&gt; <a> <% x %> 1\r\n12hi", "never" = None,
);

scenario!(variables_come_from_the_arguments:
    project(&["---\nto: out\n---\n<%- JSON.stringify([name, Name, names, Names, generator, action, _, myFlag, off, n, list, ts, attributes.to]) %>"]),
    "g new person --my-flag --no-off --n 5 --list a --list b" =>
    "out" = r#"["person","Person","people","People","g","new",["g","new","person"],true,false,5,["a","b"],"1","out"]"#,
);

scenario!(files_are_added_kept_and_copied:
    project(&[
        "---\nto: kept\nunless_exists: true\n---\nnew",
        "---\nto: forced\nforce: true\n---\nnew",
        "---\nto: skipped\nskip_if: <%= true %>\n---\n",
        "---\nto: deep/copy\nfrom: raw.txt\n---\nunused",
        "---\nsh: cat > piped && cat forced >> piped\nmessage: '{green done}'\n---\nbody ",
        "---\nsh: exit 1\nsh_ignore_exit: true\necho: hello\n---\n",
    ]).put("kept", "old").put("forced", "old").put("_templates/raw.txt", "<%= raw %>"),
    "g new" => "kept" = "old", "forced" = "new", "skipped" = None, "deep/copy" = "<%= raw %>", "piped" = "body new",
);

scenario!(the_environment_allows_overwriting:
    project(&["---\nto: a\n---\nnew"]).env("HYGEN_OVERWRITE", "1").put("a", "old"),
    "g new" => "a" = "new",
);

scenario!(lines_are_injected:
    project(&[
        "---\nto: a\ninject: true\nafter: ^b\n---\n1\n",
        "---\nto: a\ninject: true\nbefore: 'b\\n1'\neof_last: false\n---\n2\n",
        "---\nto: a\ninject: true\nat_line: 1\nskip_if: '2'\n---\n3",
        "---\nto: b\ninject: true\nprepend: true\n---\ntop",
        "---\nto: b\ninject: true\nappend: true\n---\nend",
    ]).put("a", "a\nb\nc\n").put("b", "x\r\n"),
    "g new" => "a" = "a\n2\nb\n1\n\nc\n", "b" = "top\r\nx\r\nend\r\n",
);

scenario!(hygen_js_gives_helpers_defaults_and_the_folder:
    project(&[])
        .put(".hygen.js", "module.exports = { templates: __dirname + '/gen', localsDefaults: { kind: 'K' }, helpers: {
            shout(text) { return this.changeCase.upper(text) + require('inflection').pluralize('x') } } }")
        .put("gen/g/new/t", "---\nto: out\n---\n<%= h.shout(name) + kind + h.path.basename('a/b') + h.capitalize('c') %>"),
    "g new n" => "out" = "NxesKbC",
);

scenario!(a_subaction_and_hygenignore_choose_files:
    project(&["---\nto: zero\n---\n", "---\nto: one\n---\n"])
        .put("_templates/g/new/deep/1.t", "---\nto: deep\n---\n").put("_templates/g/new/1.bak", "---\nto: ignored\n---\n")
        .put("_templates/g/new/.hygenignore", "*.bak"),
    "g new:1" => "zero" = None, "one" = "", "deep" = "", "ignored" = None,
);

scenario!(the_default_action_takes_the_name:
    project(&["---\nto: never\n---\n"]).put("_templates/g/_default/t", "---\nto: <%= name %>\n---\n<%= action %>"),
    "g thing" => "thing" = "_default", "never" = None,
);

scenario!(params_compute_variables:
    project(&["---\nto: out\n---\n<%= loud %>"])
        .put("_templates/g/new/index.js", "module.exports = { params: async ({ args, h }) => ({ loud: h.changeCase.constant(args.name) }) }"),
    "g new aB" => "out" = "A_B",
);

const DUMP: &str = "---\nto: out\n---\n<%- JSON.stringify([name, ok, kind, parts, tags, n]) %>";
const QUESTIONS: &str = "[
  { type: 'Input', name: 'name', message: 'Name?', validate: v => v.length > 1 || 'too short', result: v => v + '!' },
  { type: 'toggle', name: 'ok', message: 'Sure?', initial: true },
  { type: 'select', name: 'kind', message: 'Kind?', choices: ['a', { name: 'b', message: 'Bee' }] },
  { type: 'MultiSelect', name: 'parts', message: 'Parts?', choices: ['x', 'y'] },
  { type: 'list', name: 'tags', message: 'Tags?' }, { type: 'numeral', name: 'n', message: 'Number?' },
]";

scenario!(flags_skip_questions:
    project(&[DUMP]).put("_templates/g/new/prompt.js", format!("module.exports = {QUESTIONS}")),
    "g new x --no-ok --kind b --parts y --tags p,q --n 1" => "out" = r#"["x",false,"b","y","p,q",1]"#,
);

#[test]
fn a_prompt_function_takes_a_terminal_or_flags() {
    let sandbox = project(&[DUMP]);
    sandbox.put(
        "_templates/g/new/index.js",
        format!("exports.prompt = ({{ prompter }}) => prompter.prompt({QUESTIONS})"),
    );
    let mut terminal = Terminal::spawn(sandbox.command("g new"));
    terminal
        .expect("Name?")
        .send("x\r")
        .expect("too short")
        .expect("Name?")
        .send("xy\r")
        .expect("Sure?")
        .send(ENTER);
    terminal
        .expect("Bee")
        .send(DOWN)
        .send(ENTER)
        .expect("Parts?")
        .send(" \r")
        .expect("Tags?")
        .send("p, q\r");
    terminal.expect("Number?").send("2\r").exits(0);
    assert_eq!(sandbox.read("out"), r#"["xy!",true,"b",["x"],["p","q"],2]"#);
    for name in ["xy", "--name xy", "name=xy"] {
        sandbox
            .ok(&format!("g new {name} --kind b --parts x --tags p,q --n 2"))
            .says("same out");
    }
    sandbox.exits(2, "g new").says("--name").says("--tags");
    sandbox.ok("g/new --help").says("--kind <a|b>");
}
