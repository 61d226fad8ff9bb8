//! What is compared with what, and the targets.

use std::fs::File;
use std::io::{Error, Result, Write};
use std::path::Path;
use std::process::Command;

use crate::clock::{Contender, medians, medians_of};
use crate::table::Target::{Faster, Within};
use crate::table::{self, memory_row, row};
use crate::tools::{self, Format, PAT, Project, put};
use crate::{edits, remotes};

/// For tools that take seconds.
const SLOW_ROUNDS: usize = 3;

pub fn run() -> Result<()> {
    tools::install()?;
    let chosen = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let scratch = tempfile::tempdir_in(chosen.as_deref().unwrap_or("/dev/shm"))?;
    let scratch = scratch.path();
    table::header();
    formats(scratch, 5)?;
    formats(scratch, 1000)?;
    project_templates(scratch, 5)?;
    project_templates(scratch, 1000)?;
    update(scratch)?;
    moves(scratch)?;
    overwrite(scratch)?;
    remotes::compare(scratch)?;
    catalog(scratch)?;
    edits::compare(scratch)?;
    scale(scratch)
}

/// Runs `contender` once, and requires that it writes the files of `expected`.
fn checked(mut contender: Contender, expected: &Project) -> Result<Contender> {
    contender.run()?;
    let mut diff = Command::new("diff");
    diff.arg("-rq")
        .arg(expected.root.join("templates"))
        .arg(&contender.output);
    if !diff.status()?.success() {
        return Err(Error::other("the tools' outputs differ"));
    }
    Ok(contender)
}

fn formats(scratch: &Path, files: usize) -> Result<()> {
    let project = |format| Project::new(scratch, format, files);
    let (plain, plop, hygen) = (
        project(Format::Plain)?,
        project(Format::Plop)?,
        project(Format::Hygen)?,
    );
    let (toml, scaffolder, generate) = (
        project(Format::Toml)?,
        project(Format::Scaffolder)?,
        project(Format::CargoGenerate)?,
    );
    let all = [
        toml.pat(),
        plop.pat(),
        hygen.pat(),
        plain.peer(),
        plop.peer(),
        hygen.peer(),
        scaffolder.peer(),
        generate.peer(),
        project(Format::Kickstart)?.peer(),
    ];
    let mut all = all
        .into_iter()
        .map(|contender| checked(contender, &plain))
        .collect::<Result<Vec<_>>>()?;
    let all = all
        .as_mut_array()
        .ok_or_else(|| Error::other("a contender is missing"))?;
    let [
        toml,
        as_plop,
        as_hygen,
        cp,
        plop,
        hygen,
        scaffolder,
        generate,
        kickstart,
    ] = medians(all.each_mut())?;
    let count = count(files);
    let work = &format!("{count} files, `pattern.toml`");
    if files == 5 {
        row(work, toml, "`cp -r`", cp, Within(2.0));
        row(work, toml, "kickstart", kickstart, Faster(1.8));
        row(work, toml, "hygen", hygen, Faster(25.0));
        row(work, toml, "cargo-generate", generate, Faster(5.0));
    } else {
        row(work, toml, "`cp -r`", cp, Within(1.3));
        row(work, toml, "Scaffolder", scaffolder, Faster(5.0));
        row(work, toml, "cargo-generate", generate, Faster(8.0));
    }
    row(
        &format!("{count} files, a plopfile"),
        as_plop,
        "plop",
        plop,
        Faster(20.0),
    );
    row(
        &format!("{count} files, hygen templates"),
        as_hygen,
        "hygen",
        hygen,
        Faster(if files == 5 { 10.0 } else { 12.0 }),
    );
    Ok(())
}

fn project_templates(scratch: &Path, files: usize) -> Result<()> {
    let plain = Project::new(scratch, Format::Plain, files)?;
    for (format, tool, target) in [
        (Format::Cookiecutter, "cookiecutter", 40.0),
        (Format::Copier, "copier", 40.0),
        (Format::CargoGenerate, "cargo-generate", 5.0),
    ] {
        let project = Project::new(scratch, format, files)?;
        let (mut ours, mut theirs) = (
            checked(project.pat(), &plain)?,
            checked(project.peer(), &plain)?,
        );
        let [ours, theirs] = medians_of(SLOW_ROUNDS, [&mut ours, &mut theirs])?;
        let work = format!("{} files, a {tool} template", count(files));
        row(&work, ours, tool, theirs, Faster(target));
    }
    Ok(())
}

/// A project that copier made. The template then changed a tenth of its files, and the user half
/// of those and as many others.
fn update(scratch: &Path) -> Result<()> {
    let project = Project::new(scratch, Format::Copier, 1000)?;
    let copier = tools::python_tool("copier");
    let answers = project
        .root
        .join("templates/{{ _copier_conf.answers_file }}.jinja");
    put(answers, "{{ _copier_answers | to_nice_yaml -}}\n")?;
    let script = format!(
        r#"commit() {{ git -C $1 add -A; git -C $1 -c user.name=a -c user.email=a@example.com commit -qm $2; git -C $1 tag $2; }}
        git init -q templates; commit templates v1.0
        {copier} copy --defaults --quiet --data word=userCard "$PWD/templates" before
        for file in templates/d[01]/*; do echo '// new' >>$file; done; commit templates v2.0
        for file in before/d[12]/*; do {{ echo '// mine'; cat $file; }} >edited; mv edited $file; done
        git init -q before; commit before mine"#
    );
    project.shell(&script)?;
    let before = project.root.join("before");
    let mut ours = project.contender(PAT, "update out").over(before.clone());
    let mut theirs = project
        .contender(&copier, "update --defaults --quiet out")
        .over(before);
    for contender in [&mut ours, &mut theirs] {
        contender.run()?;
        let merged = std::fs::read_to_string(contender.output.join("d1/f50.ts"))?;
        if !(merged.starts_with("// mine") && merged.ends_with("// new\n")) {
            return Err(Error::other("an update lost a change"));
        }
    }
    let [ours, theirs] = medians_of(SLOW_ROUNDS, [&mut ours, &mut theirs])?;
    row(
        "`pat update`, 1,000 files",
        ours,
        "`copier update`",
        theirs,
        Faster(100.0),
    );
    Ok(())
}

/// Updates where the pattern changed each of 1,000 files, and each was also renamed, moved or deleted.
fn moves(scratch: &Path) -> Result<()> {
    let update = |change: &str| {
        let project = Project::new(scratch, Format::Toml, 1000)?;
        project.shell(&format!(
            r#"git init -q before; mv .patterns before; cd before
            for file in .patterns/p/d*/*; do echo "// $file" >>$file; done
            {PAT} --track --quiet p word=userCard
            git add -A; git -c user.name=a -c user.email=a@example.com commit -qm run
            for file in .patterns/p/d*/*; do echo '// new' >>$file; done
            {change}"#
        ))?;
        let before = project.root.join("before");
        Ok::<_, Error>(
            project
                .contender(PAT, "update --quiet --dest out")
                .over(before),
        )
    };
    let mut edited =
        update("for file in d*/*; do { echo '// mine'; cat $file; } >x; mv x $file; done")?;
    for (work, change) in [
        (
            "renamed by the pattern",
            "cd .patterns/p; mkdir src; mv d* src",
        ),
        ("moved by the user", "mkdir src; mv d* src"),
        ("deleted by the user", "rm -r d*"),
    ] {
        let [ours, theirs] = medians_of(SLOW_ROUNDS, [&mut update(change)?, &mut edited])?;
        let work = format!("`pat update`, 1,000 files {work}");
        row(&work, ours, "1,000 edited files", theirs, Within(4.0));
    }
    Ok(())
}

/// Replacing a file is what makes pat copy it to the journal and sync.
fn overwrite(scratch: &Path) -> Result<()> {
    let files = 1000;
    let (plain, toml) = (
        Project::new(scratch, Format::Plain, files)?,
        Project::new(scratch, Format::Toml, files)?,
    );
    let stale = toml.root.join(".patterns/p");
    let pat = toml.contender(PAT, "p --word userCard --dest out --force");
    let cp = plain.contender("cp", "-r templates/. out");
    let (mut pat, mut cp) = (pat.over(stale.clone()), cp.over(stale));
    if pat.run()?.1.matches("overwrite").count() != files {
        return Err(Error::other("not every file was overwritten"));
    }
    let [pat, cp] = medians([&mut pat, &mut cp])?;
    row("1,000 files overwritten", pat, "`cp -r`", cp, Within(2.5));
    Ok(())
}

fn count(files: usize) -> &'static str {
    if files == 5 { "5" } else { "1,000" }
}

fn catalog(scratch: &Path) -> Result<()> {
    let (alone, crowded) = (
        Project::new(scratch, Format::Toml, 5)?,
        Project::new(scratch, Format::Toml, 5)?,
    );
    for number in 1..1000 {
        let folder = crowded.root.join(format!(".patterns/pattern-{number}"));
        put(
            folder.join("pattern.toml"),
            &format!(
                "description = 'Number {number}'\n\n[[prompts]]\nname = 'word'\nmessage = 'Word'\n"
            ),
        )?;
        put(folder.join("{{word}}.ts"), "{{word}}")?;
    }
    let mut tab = crowded.command(PAT, "-- pat pattern-");
    tab.env("PAT_COMPLETE", "fish");
    let (mut list, mut tab) = (
        crowded.contender(PAT, "list"),
        Contender::new(tab, crowded.root.join("out")),
    );
    let mut grep = crowded.contender("grep", "-r --include=pattern.toml description .patterns");
    for contender in [&mut list, &mut tab, &mut grep] {
        if contender.run()?.1.matches("Number").count() != 999 {
            return Err(Error::other("a list lacks descriptions"));
        }
    }
    let [one, among, list, tab, grep] = medians([
        &mut alone.pat(),
        &mut crowded.pat(),
        &mut list,
        &mut tab,
        &mut grep,
    ])?;
    row(
        "one pattern among 1,000",
        among,
        "it alone",
        one,
        Within(1.3),
    );
    row(
        "`pat list`, 1,000 patterns",
        list,
        "`grep -r`",
        grep,
        Within(2.0),
    );
    row("Tab, 1,000 patterns", tab, "`grep -r`", grep, Within(2.0));
    Ok(())
}

fn scale(scratch: &Path) -> Result<()> {
    let mut small = Project::new(scratch, Format::Toml, 1000)?.pat();
    let mut large = checked(
        Project::new(scratch, Format::Toml, 10_000)?.pat(),
        &Project::new(scratch, Format::Plain, 10_000)?,
    )?;
    let [small_time, large_time] = medians([&mut small, &mut large])?;
    row(
        "10,000 files",
        large_time,
        "1,000 files",
        small_time,
        Within(12.0),
    );
    memory_row("10,000 files", large.peak_memory()?, 100.0);
    let project = Project::new(scratch, Format::Toml, 1)?;
    let (mut file, block) = (
        File::create(project.root.join(".patterns/p/big"))?,
        Vec::from_iter((0..=255).cycle().take(1 << 20)),
    );
    (0..1024).try_for_each(|_| file.write_all(&block))?;
    memory_row("a 1 GiB binary file", project.pat().peak_memory()?, 50.0);
    match project.root.join("out/big").metadata()?.len() {
        0x4000_0000 => Ok(()),
        _ => Err(Error::other("the copy is not whole")),
    }
}
