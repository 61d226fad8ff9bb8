//! The small working patterns that `pat new-pattern` starts from.

use super::draft::Draft;

const MANIFEST: &str = r#"description = "A note with a title"

[[prompts]]
name = "name"
message = "Name"

# Names and text under files/ are templates. A final .hbs is dropped.
[[steps]]
render = "files"

# A step can also change a file that is already there:
#
# [[steps]]
# inject = "README.md"
# at = "end"
# text = "- [{{titleCase name}}]({{kebabCase name}}.md)"
"#;

const SCRIPT: &str = r#"const path = require('path');

module.exports = async ({ src, dest, prompt, compileFile }) => {
  const answers = await prompt([{ name: 'name', message: 'Name' }]);
  const file = `${answers.name.trim().toLowerCase().replace(/\s+/g, '-')}.md`;
  compileFile(path.join(src, 'note.md.hbs'), answers, path.join(dest, file));
};

module.exports.description = 'A note with a title';
"#;

pub fn manifest() -> Draft {
    with_example()
        .text("pattern.toml", MANIFEST)
        .text("files/{{kebabCase name}}.md.hbs", "# {{titleCase name}}\n")
}

pub fn script() -> Draft {
    // A script's Handlebars escapes HTML unless the tag has three braces.
    with_example()
        .text("pattern.js", SCRIPT)
        .text("note.md.hbs", "# {{{name}}}\n")
}

fn with_example() -> Draft {
    let answers = "{ \"name\": \"First Note\" }\n";
    Draft::default()
        .text("_pattern/examples/basic/answers.json", answers)
        .text(
            "_pattern/examples/basic/after/first-note.md",
            "# First Note\n",
        )
}
