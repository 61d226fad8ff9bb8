//! Finds credentials where git finds them: in the URL, `~/.netrc` and the credential helpers.

use base64::Engine;
use gix::credentials::helper::{Cascade, NextAction};
use gix::sec::identity::Credentials;
use reqwest::Url;

use crate::context::git::{GitConfig, Setting};
use crate::os::environment;
use crate::remote::address::percent_decode;
use crate::remote::session::lock_terminal;

/// Credentials that the server has not yet accepted.
pub struct Login {
    /// The value of the `Authorization` header.
    pub header: String,
    helpers: Option<(Cascade, NextAction)>,
}

impl Login {
    /// Lets the helpers store credentials that worked. Refused ones are not erased, since git may
    /// yet use them with a scheme that pat lacks.
    pub fn approve(self) {
        if let Some((mut helpers, next)) = self.helpers {
            helpers.invoke(next.store(), Default::default()).ok();
        }
    }
}

pub fn from_url(url: &Url) -> Option<String> {
    let (user, password) = (url.username(), url.password());
    (!user.is_empty() || password.is_some()).then(|| {
        let password = percent_decode(password.unwrap_or_default());
        basic(&percent_decode(user), &password)
    })
}

pub fn from_netrc(_: &GitConfig, url: &Url, _: bool) -> Option<Login> {
    let home = environment::home()?;
    let mut files = [".netrc", "_netrc"].into_iter();
    let text = files.find_map(|name| crate::text::read(&home.join(name)).ok())?;
    let (user, password) = netrc_entry(&text, url.host_str()?)?;
    Some(Login {
        header: basic(user, password),
        helpers: None,
    })
}

/// The login and password for `host`. The `default` entry is ignored: it would go to any server.
fn netrc_entry<'a>(text: &'a str, host: &str) -> Option<(&'a str, &'a str)> {
    let lines = text.lines().filter(|it| !it.trim_start().starts_with('#'));
    let mut words = lines.flat_map(str::split_whitespace);
    let (mut is_wanted, mut user, mut password) = (false, "", None);
    while let Some(keyword) = words.next() {
        let mut value = || Some(words.next()?.trim_matches('"'));
        match keyword {
            "machine" | "default" if is_wanted => break,
            "machine" => is_wanted = value()?.eq_ignore_ascii_case(host),
            "login" if is_wanted => user = value()?,
            "password" if is_wanted => password = value(),
            "login" | "password" | "account" => drop(value()),
            _ => {}
        }
    }
    Some((user, password?))
}

/// Asks git's credential helpers and `GIT_ASKPASS`, and then the user if `may_prompt`.
pub fn from_helpers(config: &GitConfig, url: &Url, may_prompt: bool) -> Option<Login> {
    let mut url = url.clone();
    url.set_query(None);
    let asked = gix::url::parse(url.as_str().trim_end_matches("/info/refs")).ok()?;
    let environment = gix::open::permissions::Environment::all();
    let settings = helper_settings(config, &url)?;
    let (mut helpers, get, mut prompt) =
        gix::config::credential_helpers(asked, &settings, true, |_| true, environment, false)
            .ok()?;
    let forbids_prompts = environment::text("GIT_TERMINAL_PROMPT")
        .is_some_and(|value| matches!(value.as_str(), "0" | "false" | "no" | "off"));
    // A long user name is probably a token, and the prompt would show it.
    if !may_prompt || forbids_prompts || url.username().len() > 30 {
        prompt.mode = gix::prompt::Mode::Disable;
    }
    let _terminal = lock_terminal(may_prompt);
    let outcome = helpers.invoke(get, prompt).ok()??;
    let header = match &outcome.credentials {
        Credentials::UsernamePassword {
            username, password, ..
        } => basic(username, password),
        Credentials::Encoded {
            authtype,
            credential,
            ..
        } => format!("{authtype} {credential}"),
    };
    Some(Login {
        header,
        helpers: Some((helpers, outcome.next)),
    })
}

/// The settings for `url` as a config for gix, which would itself skip a `[credential "URL"]`
/// section that names a folder above the repository.
fn helper_settings(config: &GitConfig, url: &Url) -> Option<gix::config::File> {
    let mut file = gix::config::File::default();
    let mut add = |setting: &Setting| {
        let mut section = file.new_section(&setting.section, None).ok()?;
        let value = setting.value.as_deref().unwrap_or("true");
        section.push(&setting.name, value).ok().map(drop)
    };
    let credential = config.for_url("credential", url);
    for setting in credential.iter().chain(config.get("core.askPass")) {
        add(setting)?;
    }
    Some(file)
}

fn basic(user: &str, password: &str) -> String {
    let pair = base64::engine::general_purpose::STANDARD.encode(format!("{user}:{password}"));
    format!("Basic {pair}")
}

#[cfg(test)]
mod tests {
    use super::netrc_entry;

    #[test]
    fn only_the_hosts_own_netrc_entry_counts() {
        let text = "# machine b\nmachine a login x password machine\n\
                    machine B\n  login me\n  password pw\ndefault login any password one";
        assert_eq!(netrc_entry(text, "b"), Some(("me", "pw")));
        assert_eq!(netrc_entry(text, "c"), None);
    }
}
