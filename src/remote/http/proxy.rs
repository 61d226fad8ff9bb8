//! Chooses the proxy for a request as git and curl do.
//!
//! reqwest's own choice differs: it prefers the upper-case variables even when they are empty,
//! and it connects directly when it cannot parse a proxy's URL.

use std::net::IpAddr;

use ipnet::IpNet;
use reqwest::Url;
use url::form_urlencoded::byte_serialize;

use crate::context::git::GitConfig;
use crate::error::{Error, Result};
use crate::os::environment;
use crate::remote::address::percent_decode;

const SCHEMES: [&str; 6] = ["http", "https", "socks4", "socks4a", "socks5", "socks5h"];

/// The proxy for a request to `target`, in a fetch of `first` that may have been redirected.
pub fn proxy_for(config: &GitConfig, first: &Url, target: &Url) -> Result<Option<Url>> {
    let configured = config.for_url("http", first).get("proxy");
    let chosen = configured
        .map(|setting| ("git's http.proxy".to_owned(), setting.text().to_owned()))
        .or_else(|| variable(&format!("{}_proxy", target.scheme())))
        .or_else(|| variable("all_proxy"));
    let Some((origin, proxy)) = chosen.filter(|(_, proxy)| !proxy.is_empty()) else {
        return Ok(None);
    };
    let host = target.host_str().unwrap_or_default();
    if variable("no_proxy").is_some_and(|(_, list)| is_exempt(&list, host)) {
        return Ok(None);
    }
    // The value is not shown, since a password in a malformed URL cannot be told from the rest.
    parse(&proxy).map(Some).ok_or_else(|| {
        Error::failed(format!("the proxy in {origin} is not a valid URL"))
            .hint("write it as http://HOST:PORT or http://USER:PASSWORD@HOST:PORT")
    })
}

/// The proxy without its credentials.
pub fn name(proxy: &Url) -> String {
    let host = proxy.host_str().unwrap_or_default();
    format!("{host}:{}", proxy.port_or_known_default().unwrap_or(1080))
}

/// The name and value of the variable in lower case or, if that is empty, in upper case.
fn variable(name: &str) -> Option<(String, String)> {
    [name.to_owned(), name.to_uppercase()]
        .into_iter()
        .find_map(|name| {
            let value = environment::variable(&name)?
                .to_string_lossy()
                .trim()
                .to_owned();
            (!value.is_empty()).then_some((name, value))
        })
}

fn parse(proxy: &str) -> Option<Url> {
    let (scheme, rest) = proxy.split_once("://").unwrap_or(("http", proxy));
    let scheme = match scheme.to_ascii_lowercase().as_str() {
        "socks" => "socks4",
        scheme => SCHEMES.into_iter().find(|known| *known == scheme)?,
    };
    let (login, location) = rest.rsplit_once('@').unwrap_or(("", rest));
    let server = location.split('/').next()?;
    let is_valid = |c: char| c.is_alphanumeric() || "-._:[]".contains(c);
    if server.is_empty() || !server.chars().all(is_valid) {
        return None;
    }
    let has_port = server.rsplit(']').next()?.contains(':');
    let port = if has_port || scheme == "https" {
        ""
    } else {
        ":1080"
    };
    let mut url = Url::parse(&format!("{scheme}://{server}{port}")).ok()?;
    if !login.is_empty() {
        // People write `DOMAIN\user` and other characters without escaping them.
        let escape = |text: &str| {
            let escaped: String = byte_serialize(percent_decode(text).as_bytes()).collect();
            escaped.replace('+', "%20")
        };
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        url.set_username(&escape(user)).ok()?;
        url.set_password(Some(&escape(password))).ok()?;
    }
    Some(url)
}

/// Whether `no_proxy` lists `host`, a domain above it, or a network that holds it.
fn is_exempt(list: &str, host: &str) -> bool {
    let bare = |name: &str| name.trim_matches(['.', '[', ']']).to_ascii_lowercase();
    let host = bare(host);
    list.split([',', ' ']).any(|entry| {
        let entry = bare(entry);
        match host.parse::<IpAddr>() {
            _ if entry == "*" => true,
            Ok(address) => match entry.parse::<IpNet>() {
                Ok(network) => network.contains(&address),
                Err(_) => entry.parse() == Ok(address),
            },
            Err(_) => host == entry || host.ends_with(&format!(".{entry}")),
        }
    })
}

#[cfg(test)]
mod tests {
    use super::{is_exempt, parse};

    #[test]
    fn a_proxy_is_read_as_curl_reads_it() {
        for (text, url) in [
            ("proxy:3128", "http://proxy:3128/"),
            ("proxy", "http://proxy:1080/"),
            ("HTTP://proxy:80/", "http://proxy/"),
            ("socks5h://[::1]", "socks5h://[::1]:1080"),
            (r"http://A\b:p@s%20s@h:1", "http://A%5Cb:p%40s%20s@h:1/"),
        ] {
            assert_eq!(parse(text).unwrap().as_str(), url);
        }
    }

    #[test]
    fn a_malformed_proxy_is_rejected() {
        for text in ["ftp://h:1", "http://", "h:port", "\"h:1\"", "h:99999"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }

    #[test]
    fn no_proxy_lists_domains_and_networks() {
        let list = ".Acme.test, 10.0.0.0/8,::1 other.test.";
        for host in [
            "acme.test",
            "a.acme.test",
            "10.9.8.7",
            "[::1]",
            "other.test",
        ] {
            assert!(is_exempt(list, host), "{host}");
        }
        for host in ["notacme.test", "11.0.0.1", "test"] {
            assert!(!is_exempt(list, host), "{host}");
        }
        assert!(is_exempt("*", "10.0.0.1"));
    }
}
