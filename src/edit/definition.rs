//! Which setting or package a line or a list's item defines, so that no step defines it twice.

use std::path::Path;

use super::settings::Dialect;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The same for all spellings of one setting or package.
    pub name: String,
    /// When it applies: the marker of a Python requirement.
    condition: Option<String>,
}

impl Definition {
    /// What one line of `file` defines. In an INI file that holds within the line's section.
    pub fn of_line(file: &Path, line: &str) -> Option<Self> {
        let line = line.trim();
        if let Some(dialect) = Dialect::of(file) {
            return setting(dialect, file, line);
        }
        let name = file.file_name()?.to_str()?.to_lowercase();
        let folder = file.parent().and_then(Path::file_name);
        let lists_requirements = name.contains("requirements")
            || name.contains("constraints")
            || folder.is_some_and(|folder| folder == "requirements");
        match (name.as_str(), name.rsplit('.').next()?) {
            (_, "txt" | "in") if lists_requirements => requirement(line),
            ("gemfile" | "gems.rb", _) => first_argument(line.strip_prefix("gem")?),
            ("podfile", _) => first_argument(line.strip_prefix("pod")?),
            ("go.mod", _) => go_module(line),
            (".tool-versions", _) if !line.starts_with('#') => {
                line.split_whitespace().next().map(Self::named)
            }
            ("build.gradle" | "build.gradle.kts", _) => gradle_dependency(line),
            _ => None,
        }
    }

    /// What the text `item` defines in the list that `keys` lead to.
    pub fn of_item(file: &Path, keys: &[&str], item: &str) -> Option<Self> {
        let name = file.file_name()?.to_str()?.to_lowercase();
        let is_pythons = [
            "pyproject.toml",
            "hatch.toml",
            "uv.toml",
            "tox.toml",
            "tox.ini",
        ]
        .into_iter()
        .chain(["setup.cfg", "setup.py", "environment", ".pre-commit-config"])
        .any(|start| name.starts_with(start));
        let holds_requirements = |key: &&str| {
            ["dependencies", "requires", "extras_require"].map(|end| key.ends_with(end))
                != [false; 3]
                || matches!(*key, "dependency-groups" | "deps" | "pip")
        };
        match keys {
            _ if is_pythons && keys.iter().rev().take(2).any(holds_requirements) => {
                requirement(item)
            }
            // A CI matrix lists the values that one variable takes in turn.
            _ if keys.contains(&"matrix") => None,
            [
                ..,
                "environment" | "labels" | "sysctls" | "annotations" | "setenv",
            ]
            | [.., "build", "args"] => variable(item),
            _ => None,
        }
    }

    /// The package that an XML element of Maven's or NuGet's names.
    pub fn of_element(element: &str) -> Option<Self> {
        let (tag, rest) = element
            .trim()
            .strip_prefix('<')?
            .split_once([' ', '>', '\r', '\n'])?;
        // What follows these is about other packages.
        let own = rest
            .split("<exclusions>")
            .next()?
            .split("<dependencies>")
            .next()?
            .split("<configuration>")
            .next()?;
        let after = |start: &str| Some(own.split_once(start)?.1.split(['<', '"']).next()?.trim());
        match tag {
            "PackageReference" | "PackageVersion" => Some(Self {
                name: format!("{tag} {}", after("Include=\"")?.to_lowercase()),
                condition: after("Condition=\"").map(str::to_owned),
            }),
            "dependency" | "plugin" => {
                let parts = ["<groupId>", "<artifactId>", "<type>", "<classifier>"].map(after);
                parts[1].map(|_| Self::named(Vec::from_iter(parts.into_iter().flatten()).join(":")))
            }
            _ => None,
        }
    }

    /// Whether a file that has both defines one thing twice.
    pub fn clashes_with(&self, other: &Self) -> bool {
        let conditions = self.condition.as_ref().zip(other.condition.as_ref());
        self.name == other.name && conditions.is_none_or(|(one, other)| one == other)
    }

    fn named(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            condition: None,
        }
    }
}

fn setting(dialect: Dialect, file: &Path, line: &str) -> Option<Definition> {
    // A value in quotes may go on below the line.
    let start = line.split(['"', '\'', '`']).next()?;
    let sections = dialect.read(start, file).ok()?;
    let key = &sections.first()?.settings.first()?.key;
    let adds_to_itself = [
        format!("${key}:"),
        format!(":${key}"),
        format!("${{{key}}}"),
    ]
    .iter()
    .any(|reference| line.contains(reference));
    let is_repeatable = dialect.is_repeatable(key) || (dialect == Dialect::Env && adds_to_itself);
    (!is_repeatable).then(|| Definition::named(dialect.fold(key)))
}

/// `Flask_Login[extra] >= 1 ; python_version < "3.12"`, or conda's `numpy=2`.
fn requirement(text: &str) -> Option<Definition> {
    let text = text.split(" #").next()?.trim();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_.".contains(c));
    let name = &text[..text.len() - rest.len()];
    let is_requirement = name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && (rest.trim_start().chars().next()).is_none_or(|c| "[(<>=!~;@\\".contains(c));
    let marker = rest.split_once(';').map(|(_, marker)| marker);
    is_requirement.then(|| Definition {
        name: name.to_lowercase().replace(['_', '.'], "-"),
        condition: marker.map(|marker| marker.replace([' ', '"', '\'', '\\'], "")),
    })
}

/// `KEY=value`, or a `KEY` that takes its value from outside.
fn variable(item: &str) -> Option<Definition> {
    let name = item.split('=').next()?.trim_end();
    (!name.is_empty() && !name.contains(' ')).then(|| Definition::named(name))
}

fn first_argument(arguments: &str) -> Option<Definition> {
    let quoted = arguments.trim_start_matches([' ', '(']);
    let name = quoted.strip_prefix(['"', '\''])?.split(['"', '\'']).next();
    name.map(Definition::named)
}

/// `require example.com/m v1.2.0`, or that line in a `require (` block.
fn go_module(line: &str) -> Option<Definition> {
    let line = line.split("//").next()?;
    match Vec::from_iter(line.split_whitespace())[..] {
        ["require", path, _] => Some(Definition::named(path)),
        ["go" | "toolchain", _] => line.split_whitespace().next().map(Definition::named),
        [path, version] if path.contains('.') && version.starts_with('v') => {
            Some(Definition::named(path))
        }
        _ => None,
    }
}

/// `implementation("group:artifact:1.0")`. Another configuration or classifier is another entry.
fn gradle_dependency(line: &str) -> Option<Definition> {
    let arguments = line.trim_start_matches(char::is_alphanumeric);
    let configuration = &line[..line.len() - arguments.len()];
    let coordinates = first_argument(arguments)?.name;
    match Vec::from_iter(coordinates.split(':'))[..] {
        [group, artifact] | [group, artifact, _] if !artifact.contains(['/', ' ']) => {
            let name = format!("{configuration} {group}:{artifact}");
            (!configuration.is_empty() && !group.is_empty()).then(|| Definition::named(name))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_clash_if_they_define_one_thing() {
        for (file, one, other, clash) in [
            (".env.local", "export A=1", "A = \"two", true),
            (".env", "PATH=/bin", "PATH=$PATH:/opt", false),
            (".env", "# A=1", "A=1", false),
            ("app.properties", "a.b: 1", "a.b=2", true),
            ("setup.cfg", "Max-Length = 1", "max_length: 2", true),
            ("my.cnf", "max-connections=1", "max_connections = 2", true),
            ("my.cnf", "binlog-do-db=a", "binlog-do-db=b", false),
            ("php.ini", "extension=gd", "extension=intl", false),
            (
                "requirements/dev.txt",
                "Flask_Login==1 # why",
                "flask-login[x]>=2",
                true,
            ),
            ("requirements.txt", "flask", "flask-cors", false),
            ("requirements.txt", "-r a.txt", "-r b.txt", false),
            (
                "requirements.txt",
                "a<2; os_name=='nt'",
                "a; os_name=='posix'",
                false,
            ),
            ("Gemfile", "gem 'pg', '~> 1'", "gem(\"pg\")", true),
            (
                "go.mod",
                "a.com/m v1.0.0 // indirect",
                "require a.com/m v1.2.0",
                true,
            ),
            ("build.gradle", "api 'g:a:1'", "api(\"g:a:2\")", true),
            ("build.gradle", "compileOnly 'g:a:1'", "kapt 'g:a:1'", false),
            ("notes.txt", "flask", "flask", false),
        ] {
            let [a, b] = [one, other].map(|line| Definition::of_line(Path::new(file), line));
            let found = a.zip(b).is_some_and(|(a, b)| a.clashes_with(&b));
            assert_eq!(found, clash, "{file}: {one} and {other}");
        }
    }
}
