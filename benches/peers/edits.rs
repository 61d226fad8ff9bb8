//! Batches of edits to one file, against a tenth as many.

use std::io::{Error, Result};
use std::path::Path;
use std::process::Command;

use crate::clock::{Contender, medians};
use crate::table::Target::Within;
use crate::table::row;
use crate::tools::{PAT, put};

/// What is measured, the file, its content, and the steps for each row of answers.
const BATCHES: [[&str; 4]; 6] = [
    [
        "sorted items",
        "a.ts",
        "export const all = [\n  a,\n  z,\n];\n",
        "{ inject = 'out/a.ts', into = 'all = [', sorted = true, text = '{{name}}' }",
    ],
    [
        "`inject` and `edit` in turn",
        "a.ts",
        "// imports\n\nexport const all = [\n  a,\n];\n\n// end\n",
        r#"{ inject = 'out/a.ts', after = '// imports', text = 'import {{name}} from "./{{name}}";' },
           { inject = 'out/a.ts', into = 'all = [', text = '{{name}}' },
           { edit = 'out/a.ts', find = '// end', with = "use({{name}});\n// end" }"#,
    ],
    [
        "`inject`, `edit` and `merge` in turn",
        "a.yml",
        "list:\n  - a\ntable:\n  a: 1\nlog:\n  # end\n",
        r#"{ inject = 'out/a.yml', after = 'list:', text = '  - {{name}}' },
           { merge = 'out/a.yml', value.table."{{name}}" = 1 },
           { edit = 'out/a.yml', find = '# end', with = "- {{name}}\n  # end" }"#,
    ],
    [
        "`import` and `inject` in turn",
        "a.ts",
        "import { a } from './a';\n\nexport const all = [\n  a,\n];\n",
        "{ import = 'out/a.ts', from = './{{name}}', names = ['{{name}}'] },
         { inject = 'out/a.ts', into = 'all = [', text = '{{name}}' }",
    ],
    [
        "`inject` and `edit` in one list",
        "a.ts",
        "export const all = [\n  a,\n];\n",
        r#"{ inject = 'out/a.ts', into = 'all = [', text = '{{name}}' },
           { edit = 'out/a.ts', find = '];', with = "  {{name}}x,\n];" }"#,
    ],
    [
        "`inject` and sorted merges in turn",
        "a.yml",
        "list:\n  - a\ntable:\n  a: 1\njobs:\n  - id: a\n    v: 1\n",
        r#"{ inject = 'out/a.yml', after = 'list:', text = '  - {{name}}' },
           { merge = 'out/a.yml', sorted = true, value.table."{{name}}" = 1 },
           { merge = 'out/a.yml', sorted = true, key = 'id', value.jobs = [{ id = '{{name}}', v = 1 }] }"#,
    ],
];

pub fn compare(scratch: &Path) -> Result<()> {
    for (index, [work, file, content, steps]) in BATCHES.into_iter().enumerate() {
        let root = scratch.join(format!("edits-{index}"));
        put(
            root.join(".patterns/p/pattern.toml"),
            &format!("steps = [{steps}]"),
        )?;
        put(root.join("before").join(file), content)?;
        let batch = |rows: usize| -> Result<Contender> {
            let names = (0..rows).map(|row| format!("- name: n{}\n", row * 7919 % 100_000));
            put(
                root.join(format!("{rows}.yaml")),
                &names.collect::<String>(),
            )?;
            let mut command = Command::new(PAT);
            command
                .current_dir(&root)
                .env("PAT_HOME", scratch.join("edits-home"));
            command.args(["p", "--answers", &format!("{rows}.yaml")]);
            let mut contender = Contender::new(command, root.join("out")).over(root.join("before"));
            contender.run()?;
            match std::fs::read_to_string(root.join("out").join(file))?
                .lines()
                .count()
                > rows
            {
                true => Ok(contender),
                false => Err(Error::other("the edits are missing")),
            }
        };
        let [few, many] = medians([&mut batch(100)?, &mut batch(1000)?])?;
        row(
            &format!("1,000 rows, {work}"),
            many,
            "100 rows",
            few,
            Within(12.0),
        );
    }
    Ok(())
}
