//! HTTP as the user has set it up for git: proxy, certificates, headers and credentials.
//! Repositories, archives and indexes all go through it.

mod download;
mod login;
mod proxy;
mod response;
mod tls;

use std::cell::RefCell;
use std::io::ErrorKind;
use std::rc::Rc;
use std::time::Duration;

use reqwest::blocking::{Client, Response};
use reqwest::header::{AUTHORIZATION, HeaderMap, HeaderName, HeaderValue};
use reqwest::{StatusCode, Url};

pub use self::download::{Payload, download};
use self::login::Login;
pub use self::proxy::proxy_for;
pub use self::response::encoding;
use super::failure::{Attempt, Failure, causes, describe};
use super::session::Session;
use crate::context::git::{GitConfig, Setting};
use crate::error::{Error, Result};
use crate::os::environment;

const REDIRECTS: usize = 20;

pub const LOGIN_HINT: &str =
    "check the URL, and the credentials that git's credential helper has for this server";
pub const CERTIFICATE_HINT: &str =
    "name a private authority's certificate with `git config --global http.sslCAInfo FILE`";

/// Settings under `http` that only the installed git applies.
const GIT_ONLY_SETTINGS: [&str; 8] = [
    "cookieFile",
    "curloptResolve",
    "pinnedPubkey",
    "proxySSLCert",
    "sslCertPasswordProtected",
    "sslCertType",
    "sslCipherList",
    "sslVersion",
];

pub struct HttpClient {
    /// Without credentials.
    pub url: Url,
    /// With its user name, which a config section or a credential helper may go by.
    user_url: Url,
    config: Rc<GitConfig>,
    /// The last client and its proxy. A redirect may lead to a host that needs another proxy.
    client: RefCell<Option<(Option<Url>, Client)>>,
    /// The `Authorization` header, and the URL of the one server that may see it.
    authorization: RefCell<Option<(Url, String)>>,
    /// Whether a 404 may mean that the file is private, as it does on GitHub and GitLab.
    logs_in_on_404: bool,
    interactive: bool,
    timeout: Duration,
}

impl HttpClient {
    pub fn new(session: &Session, config: &Rc<GitConfig>, url: &str) -> Result<Self> {
        let mut url = Url::parse(url).map_err(|error| describe(&error).context("invalid URL"))?;
        let authorization = login::from_url(&url);
        url.set_password(None).ok();
        let user_url = url.clone();
        url.set_username("").ok();
        Ok(Self {
            authorization: RefCell::new(authorization.map(|value| (url.clone(), value))),
            config: Rc::clone(config),
            client: RefCell::default(),
            logs_in_on_404: false,
            interactive: session.cx.interactive,
            timeout: session.timeout,
            user_url,
            url,
        })
    }

    /// A setting for this URL that this client would ignore.
    pub fn git_only_setting(&self) -> Option<&'static str> {
        let mut names = GIT_ONLY_SETTINGS.into_iter();
        names.find(|name| self.setting(name).is_some_and(|it| !it.text().is_empty()))
    }

    fn setting(&self, name: &str) -> Option<&Setting> {
        self.config.for_url("http", &self.user_url).get(name)
    }

    /// Gets `url`, or posts `body` to it. Follows redirects, and logs in if the server asks.
    pub fn send(&self, url: &Url, headers: &[String], body: Option<&[u8]>) -> Attempt<Response> {
        let mut current = url.clone();
        self.follow(&mut current, headers, body).map_err(|failure| {
            // git would follow the same redirect, and take the extra headers along.
            let would_leak =
                current.origin() != self.url.origin() && self.setting("extraHeader").is_some();
            match failure {
                Failure::FallBackToGit(error) if would_leak => Failure::Fatal(error),
                failure => failure,
            }
        })
    }

    fn follow(&self, url: &mut Url, headers: &[String], body: Option<&[u8]>) -> Attempt<Response> {
        let mut login: Option<Login> = None;
        let mut logins = [login::from_netrc, login::from_helpers].into_iter();
        let mut redirects = 0;
        loop {
            let response = self.send_once(url, headers, body)?;
            let status = response.status();
            if let Some(next) = response::redirect(&response) {
                redirects += 1;
                self.check_redirect(url, &next, redirects)?;
                *url = next;
                continue;
            }
            if status.is_success() {
                if let Some(login) = login {
                    login.approve();
                }
                return Ok(response);
            }
            let is_demand = status == StatusCode::UNAUTHORIZED;
            let may_be_private = self.logs_in_on_404 && matches!(status.as_u16(), 403 | 404);
            if !is_demand && !may_be_private {
                return Err(self.refusal(&response));
            }
            if may_be_private {
                // It is the first server that hands out a working link to those who log in.
                *url = self.url.clone();
            }
            let is_first_server = url.origin() == self.url.origin();
            let server = if is_first_server {
                &self.user_url
            } else {
                &*url
            };
            let may_prompt = self.interactive && is_demand;
            let Some(next) = logins.find_map(|find| find(&self.config, server, may_prompt)) else {
                return Err(self.refusal(&response));
            };
            self.authorization
                .replace(Some((url.clone(), next.header.clone())));
            login = Some(next);
        }
    }

    fn check_redirect(&self, from: &Url, to: &Url, count: usize) -> Result<()> {
        let scheme = to.scheme();
        let problem = if count > REDIRECTS {
            format!("the server redirected more than {REDIRECTS} times")
        } else if scheme != "https" && scheme != from.scheme() {
            format!("the server redirects to {scheme}, which is not secure")
        } else if self.setting("followRedirects").and_then(Setting::boolean) == Some(false) {
            "the server redirects, and git's http.followRedirects is false".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::failed(problem))
    }

    fn send_once(&self, url: &Url, headers: &[String], body: Option<&[u8]>) -> Attempt<Response> {
        let proxy = proxy_for(&self.config, &self.user_url, url)?;
        let client = self.client(&proxy)?;
        let request = match body {
            Some(body) => client.post(url.clone()).body(body.to_owned()),
            None => client.get(url.clone()),
        };
        let request = request.headers(self.headers(url, headers)?);
        request
            .send()
            .map_err(|error| self.unreachable(&error, proxy.as_ref()))
    }

    fn headers(&self, url: &Url, given: &[String]) -> Result<HeaderMap> {
        let mut headers = HeaderMap::new();
        headers.extend(given.iter().filter_map(|line| parse_header(line)));
        let agent = environment::text("GIT_HTTP_USER_AGENT");
        let agent = agent.or_else(|| Some(self.setting("userAgent")?.text().to_owned()));
        headers.extend(agent.and_then(|agent| parse_header(&format!("User-Agent: {agent}"))));

        let is_first_server = url.origin() == self.url.origin();
        let server = if is_first_server { &self.user_url } else { url };
        let mut extra = self.config.for_url("http", server).all("extraHeader");
        // After a redirect, only the headers that were set for the new server are sent.
        extra.retain(|setting| is_first_server || setting.subsection.is_some());
        // An empty value clears the list.
        let kept = extra.rsplit(|setting| setting.text().is_empty()).next();
        for setting in kept.unwrap_or_default() {
            let (name, value) = parse_header(setting.text()).ok_or_else(|| {
                Error::failed("git's http.extraHeader is not of the form `Name: value`")
            })?;
            headers.append(name, value);
        }
        if let Some((server, value)) = &*self.authorization.borrow()
            && server.origin() == url.origin()
            && let Ok(value) = HeaderValue::from_str(value)
        {
            headers.insert(AUTHORIZATION, value);
        }
        Ok(headers)
    }

    fn client(&self, proxy: &Option<Url>) -> Attempt<Client> {
        if let Some((last_proxy, client)) = &*self.client.borrow()
            && last_proxy == proxy
        {
            return Ok(client.clone());
        }
        let failed = |error: reqwest::Error| Failure::FallBackToGit(describe(&error));
        let tls = tls::config(&self.config.for_url("http", &self.user_url));
        let builder = Client::builder()
            .user_agent(concat!("pat/", env!("CARGO_PKG_VERSION")))
            .redirect(reqwest::redirect::Policy::none())
            .tls_backend_preconfigured(tls.map_err(Failure::FallBackToGit)?)
            .http1_title_case_headers()
            .http1_allow_obsolete_multiline_headers_in_responses(true)
            // In the blocking client this limits each wait, not the whole transfer.
            .timeout(self.timeout);
        let builder = match proxy {
            Some(proxy) => builder.proxy(reqwest::Proxy::all(proxy.clone()).map_err(failed)?),
            None => builder.no_proxy(),
        };
        let client = builder.build().map_err(failed)?;
        self.client.replace(Some((proxy.clone(), client.clone())));
        Ok(client)
    }

    fn refusal(&self, response: &Response) -> Failure {
        let status = response.status();
        let error = Error::failed(format!("the server answered {status}"));
        let has_logged_in = self.authorization.borrow().is_some();
        Failure::FallBackToGit(match (status.as_u16(), response::retry_after(response)) {
            // GitHub reports some rate limits as 403.
            (403 | 408 | 429 | 500 | 502..=504, Some(wait)) => {
                return Failure::RetryAfter(error, wait);
            }
            (408 | 429 | 500 | 502..=504, None) => return Failure::Retry(error),
            (401 | 403, _) if has_logged_in => error
                .context("the credentials were refused")
                .hint(LOGIN_HINT),
            (401, _) => error.context("credentials are needed").hint(LOGIN_HINT),
            (404, _) => error.hint("check the URL, and that you have access to it"),
            (407, _) => error.hint("give the proxy as http://USER:PASSWORD@HOST:PORT"),
            _ => error,
        })
    }

    fn unreachable(&self, error: &reqwest::Error, proxy: Option<&Url>) -> Failure {
        let cause = describe(error);
        let is_certificate = causes(error).any(|it| {
            matches!(
                it.downcast_ref(),
                Some(rustls::Error::InvalidCertificate(_))
            )
        });
        let was_reset = causes(error)
            .filter_map(|it| it.downcast_ref::<std::io::Error>())
            .any(|it| it.kind() == ErrorKind::ConnectionReset);
        if error.is_timeout() {
            Failure::stalled(self.timeout)
        } else if is_certificate {
            Failure::FallBackToGit(cause.hint(CERTIFICATE_HINT))
        } else if error.is_builder() || (error.is_connect() && !was_reset) {
            let cause = match proxy {
                Some(proxy) => cause.context(format!("through the proxy {}", proxy::name(proxy))),
                None => cause,
            };
            Failure::FallBackToGit(cause.hint("check the URL and your network or proxy"))
        } else {
            Failure::cut_off(error)
        }
    }
}

fn parse_header(line: &str) -> Option<(HeaderName, HeaderValue)> {
    // curl writes a header with no value as `Name;`.
    let (name, value) = line
        .split_once(':')
        .or_else(|| Some((line.strip_suffix(';')?, "")))?;
    let value = HeaderValue::from_bytes(value.trim().as_bytes());
    Some((name.trim().parse().ok()?, value.ok()?))
}
