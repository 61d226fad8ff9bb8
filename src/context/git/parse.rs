//! Turns a config file, or git's environment variables, into settings.

use gix::config::File;
use gix::config::file::Metadata;

use super::config::Setting;
use crate::os::environment;

/// The settings of one file, with its includes not yet followed. `None` if it is not valid.
pub fn file_settings(bytes: &[u8]) -> Option<Vec<Setting>> {
    let file = File::from_bytes_no_includes(bytes, Metadata::api(), Default::default()).ok()?;
    let mut settings = Vec::new();
    for section in file.sections() {
        // To git a header is only the start of a key, so `[a.b "c"]` is the same as `[a "b.c"]`.
        let header = section.header();
        let mut prefix = header.name().to_string().to_ascii_lowercase();
        if let Some(subsection) = header.subsection_name() {
            prefix += &format!(".{subsection}");
        }
        let mut names: Vec<_> = section.value_names().map(|it| it.to_lowercase()).collect();
        names.sort_unstable();
        names.dedup();
        for name in names {
            let mut values = Vec::from_iter(section.values(&name).into_iter().map(Some));
            if section.value_implicit(&name) == Some(None) {
                values.pop();
                values.push(None);
            }
            let key = format!("{prefix}.{name}");
            settings.extend(
                values.into_iter().filter_map(|value| {
                    Setting::from_key(&key, value.map(|value| value.to_string()))
                }),
            );
        }
    }
    Some(settings)
}

/// The settings of `GIT_CONFIG_COUNT`, and those of `git -c KEY=VALUE pat`.
pub fn environment_settings() -> Vec<Setting> {
    let count = environment::text("GIT_CONFIG_COUNT");
    let count: usize = count.and_then(|count| count.parse().ok()).unwrap_or(0);
    let numbered = (0..count).map_while(|index| {
        let key = environment::text(format!("GIT_CONFIG_KEY_{index}"))?;
        Setting::from_key(&key, environment::text(format!("GIT_CONFIG_VALUE_{index}")))
    });
    let parameters = environment::text("GIT_CONFIG_PARAMETERS").unwrap_or_default();
    // git writes `'key'='value'`. The mark keeps that `=` apart from one in a subsection.
    let words = shlex::split(&parameters.replace("'='", "\u{1}")).unwrap_or_default();
    let options =
        words.iter().filter_map(
            |word| match (word.split_once('\u{1}'), word.split_once('=')) {
                (None, Some((key, ""))) => Setting::from_key(key, None),
                (Some((key, value)), _) | (None, Some((key, value))) => {
                    Setting::from_key(key, Some(value.to_owned()))
                }
                (None, None) => Setting::from_key(word, None),
            },
        );
    numbered.chain(options).collect()
}
