//! Which certificates pat accepts and presents, from git's `http.ssl*` settings and variables.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{CryptoProvider, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, ClientConfig, DigitallySignedStruct, SignatureScheme};

use crate::context::git::{Setting, UrlConfig};
use crate::error::{Error, IoContext, Result};
use crate::os::{Slashed, environment};
use crate::text;

pub fn config(http: &UrlConfig) -> Result<ClientConfig> {
    let path = |variable: &str, name: &str| {
        let value = environment::non_empty(variable);
        value.map(PathBuf::from).or_else(|| http.get(name)?.path())
    };
    let mut named = Vec::new();
    for (variable, name) in [
        ("GIT_SSL_CAINFO", "sslCAInfo"),
        ("GIT_PROXY_SSL_CAINFO", "proxySSLCAInfo"),
    ] {
        if let Some(file) = path(variable, name) {
            named.extend(certificates(&file)?);
        }
    }
    if let Some(folder) = path("GIT_SSL_CAPATH", "sslCAPath") {
        let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
        named.extend(files.flat_map(|file| certificates(&file.path()).unwrap_or_default()));
    }
    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds with a C compiler alone"
    )]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let verifier = Verifier {
        is_enabled: http.get("sslVerify").and_then(Setting::boolean) != Some(false)
            && environment::variable("GIT_SSL_NO_VERIFY").is_none(),
        named,
        provider: Arc::clone(&provider),
        platform: OnceLock::new(),
    };
    let builder = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| Error::failed(error.to_string()))?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier));
    let Some(certificate) = path("GIT_SSL_CERT", "sslCert") else {
        return Ok(builder.with_no_client_auth());
    };
    let key_file = path("GIT_SSL_KEY", "sslKey").unwrap_or_else(|| certificate.clone());
    let unusable = || {
        Error::failed(format!("cannot use the client key {}", key_file.slashed()))
            .hint("pat needs an unencrypted PEM key that matches http.sslCert")
    };
    let key = PrivateKeyDer::from_pem_slice(text::read(&key_file)?.as_bytes());
    builder
        .with_client_auth_cert(certificates(&certificate)?, key.map_err(|_| unusable())?)
        .map_err(|_| unusable())
}

fn certificates(file: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let bytes = std::fs::read(file).cannot("read", file)?;
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    Ok(CertificateDer::pem_slice_iter(bytes).flatten().collect())
}

/// Accepts what the system's authorities or the named ones have signed.
#[derive(Debug)]
struct Verifier {
    is_enabled: bool,
    named: Vec<CertificateDer<'static>>,
    provider: Arc<CryptoProvider>,
    /// Loaded on first use: plain HTTP needs none, and some systems have no certificates.
    platform: OnceLock<Option<rustls_platform_verifier::Verifier>>,
}

impl Verifier {
    /// `openssl req -x509` makes a certificate that is its own authority. curl accepts it from a
    /// server if the user has named it, and rustls does not.
    fn is_named(&self, certificate: &CertificateDer) -> bool {
        let system =
            environment::variable("SSL_CERT_FILE").and_then(|it| certificates(it.as_ref()).ok());
        let mut known = self.named.iter().chain(system.iter().flatten());
        known.any(|known| known.as_ref() == certificate.as_ref())
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        intermediates: &[CertificateDer],
        server: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if !self.is_enabled {
            return Ok(ServerCertVerified::assertion());
        }
        let platform = self.platform.get_or_init(|| {
            let (named, provider) = (self.named.clone(), Arc::clone(&self.provider));
            rustls_platform_verifier::Verifier::new_with_extra_roots(named, provider).ok()
        });
        let outcome = match platform {
            Some(it) => it.verify_server_cert(certificate, intermediates, server, ocsp, now),
            None => Err(CertificateError::UnknownIssuer.into()),
        };
        match outcome {
            // An expired certificate is another kind of error, and stays one.
            Err(rustls::Error::InvalidCertificate(CertificateError::Other(_)))
                if self.is_named(certificate) =>
            {
                let parsed = ParsedCertificate::try_from(certificate)?;
                rustls::client::verify_server_name(&parsed, server)?;
                Ok(ServerCertVerified::assertion())
            }
            // The system's check may be unable to use the named authorities, as under Wine.
            Err(rustls::Error::InvalidCertificate(CertificateError::UnknownIssuer))
                if cfg!(windows) && !self.named.is_empty() =>
            {
                let mut roots = rustls::RootCertStore::empty();
                roots.add_parsable_certificates(self.named.iter().cloned());
                let parsed = ParsedCertificate::try_from(certificate)?;
                let algorithms = self.provider.signature_verification_algorithms.all;
                rustls::client::verify_server_cert_signed_by_trust_anchor(
                    &parsed,
                    &roots,
                    intermediates,
                    now,
                    algorithms,
                )?;
                rustls::client::verify_server_name(&parsed, server)?;
                Ok(ServerCertVerified::assertion())
            }
            outcome => outcome,
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        let algorithms = &self.provider.signature_verification_algorithms;
        verify_tls12_signature(message, certificate, signature, algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        let algorithms = &self.provider.signature_verification_algorithms;
        verify_tls13_signature(message, certificate, signature, algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        let algorithms = &self.provider.signature_verification_algorithms;
        algorithms.supported_schemes()
    }
}
