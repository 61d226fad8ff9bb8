//! `shell`, by itself and against ShellJS.

use serde_json::json;

use crate::script::{result, script};
#[cfg(unix)]
use crate::{script::agree_unless, support::texts};

#[test]
fn commands_work_on_the_plan() {
    let sandbox = script(
        "const { shell } = c
         shell.mkdir('-p', 'a/b'); shell.cp('-R', c.src + '/tree/*', 'a/b'); shell.sed('-i', /NAME/, 'x', 'a/b/*/*.txt')
         shell.cd('a'); shell.cat('b/d/f.txt').sort().uniq().to('sorted'); shell.echo('end').toEnd('sorted'); shell.cd('..')
         return [shell.find('a').join(), shell.grep('-v', 'x', 'a/sorted').stdout, shell.rm('absent').code, shell.error()]",
    );
    sandbox
        .put(".patterns/p/tree/d/f.txt", "b\nNAME\nb\n")
        .ok("p --dry-run")
        .says("create a/sorted");
    assert!(!sandbox.exists("a"));
    let expected = json!([
        "a,a/b,a/sorted,a/b/d,a/b/d/f.txt",
        "b\nend\n\n",
        1,
        "rm: no such file or directory: absent"
    ]);
    assert_eq!(result(&sandbox, ""), expected);
}

#[test]
fn exec_is_a_command_and_fatal_throws() {
    let sandbox = script(
        "const [cat, sh] = process.platform === 'win32' ? ['type', 'cmd'] : ['cat', 'sh'], path = require('path')
         c.writeFile('a', 'x'); const ran = c.shell.exec(`${cat} a&& exit 2`, { silent: true }), found = `${c.shell.which(sh)}`
         return [ran.stdout, ran.code, path.isAbsolute(found) && path.parse(found).name === sh]",
    );
    assert_eq!(result(&sandbox, ""), json!(["x", 2, true]));
    script("c.shell.set('-e'); c.shell.cat('absent')")
        .exits(1, "p")
        .says("absent");
    script("c.shell.exit(3)").exits(1, "p").says("status 3");
}

/// Each case runs in a new copy of one small tree, and gives its result. The trees are compared too,
/// but for those of failed commands: ShellJS's `ln` then removes a file that pat keeps.
#[cfg(unix)]
fn agree_on(cases: &[Vec<String>]) {
    let body = format!(
        "const shell = require('shelljs'), fs = require('fs'), top = process.cwd()
         shell.config.silent = true
         return {}.map(([name, ...args], n) => {{
           fs.mkdirSync(`${{top}}/${{n}}/d/e`, {{ recursive: true }}); shell.cd(`${{top}}/${{n}}`)
           for (const [file, text] of Object.entries({{ 'a.txt': 'b 2\\nA 10\\nb 2\\n\\n9\\n', 'b.js': 'one', '.h': 'x\\r\\n', 'd/c.txt': 'a\\n' }})) fs.writeFileSync(file, text)
           let ended
           try {{ ended = shell[name](...args) }} catch {{ ended = 'threw' }}
           const code = shell.errorCode(); shell.cd(top)
           if (code || ended === 'threw') fs.rmSync(`${{n}}`, {{ recursive: true }})
           return [name, args, Array.isArray(ended) ? [...ended].sort() : ended?.stdout ?? ended, code]
         }})",
        json!(cases)
    );
    // Where ShellJS itself trips, pat reports a failure. What a failure returns is not compared.
    agree_unless(
        || script(&body),
        |got, expected| {
            got[3] != 0
                && (expected[2] == "threw" || (expected[2].is_null() && got[3] == expected[3]))
        },
    );
}

#[cfg(unix)]
#[test]
#[ignore = "needs Node and the packages in tests/peers"]
fn generated_commands_agree_with_shelljs() {
    let commands = "cat|cat -n|head|head -n 2|tail|tail -n 2|tail -n +2|sort|sort -r|sort -n|uniq|uniq -c|uniq -i|uniq -d|grep b|grep -v b|grep -l a|grep -in a|\
        sed b X|sed -i [0-9]+ <$&>|ls|ls -A|ls -R|ls -d|find|test -e|test -d|test -f|cp|cp -R|cp -n|mv|mv -n|rm|rm -rf|rm -f|mkdir|mkdir -p|touch|touch -c|\
        chmod 700|chmod -R u+x,go-r|ln -s|ln -sf";
    let operands = texts(
        "a.txt ¦b.js ¦d ¦d/ ¦d/e ¦d/c.txt ¦new ¦new/deep ¦*.txt ¦* ¦d/* ¦**/*.txt ¦*.none ",
        2,
        28,
    );
    let cases = commands.split('|').flat_map(|command| {
        operands
            .iter()
            .map(move |operands| format!("{command} {operands}"))
    });
    // pat never lets a folder replace a file.
    let cases =
        cases.filter(|line| !(line.starts_with(['c', 'm']) && line.ends_with(" d/e *.txt ")));
    agree_on(&Vec::from_iter(cases.map(|line| {
        line.split_whitespace().map(str::to_owned).collect()
    })));
}

#[test]
fn sed_keeps_the_bytes_of_a_file_that_is_not_utf8() {
    let sandbox = script("require('shelljs').sed('-i', 'old', 'new', 'a')");
    sandbox.put("a", b"caf\xe9 old\n").ok("p");
    assert_eq!(sandbox.bytes("a"), b"caf\xe9 new\n");
}
