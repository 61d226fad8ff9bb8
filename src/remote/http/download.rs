//! Gets one file, an archive or an index, from a URL.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::HttpClient;
use super::response::{Encoding, encoding};
use crate::error::{Error, IoContext, Result};
use crate::remote::address::Address;
use crate::remote::failure::{Attempt, Failure, retrying};
use crate::remote::session::Session;
use crate::remote::unpack::too_large;
use crate::resources::limits::REMOTE_BYTES;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Payload {
    Archive,
    Index,
}

/// Returns a local file with the content: a download in the session's scratch folder, or the
/// file that `insteadOf` maps the URL to.
pub fn download(session: &Session, address: &Address, payload: Payload) -> Result<PathBuf> {
    let config = session.git_config(address)?;
    let rewritten = Address::parse(&config.rewrite_url(address.url()), &session.cx.cwd)?;
    if let Some(file) = rewritten.local_path().filter(|file| file.is_file()) {
        return Ok(file.to_owned());
    }
    // Many people rewrite a whole host to SSH, which serves its repositories but not its files.
    let Some(address) = [&rewritten, address].into_iter().find(|it| it.is_web()) else {
        return Err(Error::failed(
            "an archive or an index needs a path or an HTTP(S) URL",
        ));
    };
    let mut client = HttpClient::new(session, &config, address.url())?;
    client.logs_in_on_404 = true;
    if client.setting("pinnedPubkey").is_some() {
        let message = "pat cannot check git's http.pinnedPubkey for an archive or an index";
        return Err(Error::failed(message).hint("download the file yourself, and name its path"));
    }
    let file = session.scratch.join("download");
    let encoding = retrying(session.cx.console, || save(session, &client, &file))
        .map_err(Failure::into_error)?;
    if encoding == Encoding::Identity || (payload == Payload::Archive && is_gzipped_tar(&file)) {
        return Ok(file);
    }
    let decoded = session.scratch.join("decoded");
    let body = encoding.decode(File::open(&file).cannot("read", &file)?);
    let mut target = File::create(&decoded).cannot("create", &decoded)?;
    match io::copy(&mut body.take(REMOTE_BYTES + 1), &mut target) {
        Ok(length) if length > REMOTE_BYTES => Err(too_large()),
        Ok(_) => Ok(decoded),
        // The header was wrong. If the file is damaged instead, its parser will say so.
        Err(_) => Ok(file),
    }
}

fn save(session: &Session, client: &HttpClient, file: &Path) -> Attempt<Encoding> {
    let response = client.send(&client.url, &[], None)?;
    if response.content_length() > Some(REMOTE_BYTES) {
        return Err(too_large().into());
    }
    let encoding = encoding(&response)?;
    let meter = session.meter();
    meter.total.set(response.content_length());
    let mut target = File::create(file).cannot("create", file)?;
    io::copy(&mut meter.watch(response), &mut target)
        .cannot("write to", &session.cx.folders.cache)
        .map_err(|error| meter.explain(error))?;
    Ok(encoding)
}

/// Some servers label every `.tar.gz` as a tar with a `Content-Encoding`. Its published checksum
/// is that of the compressed file, so it must not be decoded.
fn is_gzipped_tar(file: &Path) -> bool {
    let mut header = [0; 262];
    let read = File::open(file).and_then(|it| Encoding::Gzip.decode(it).read_exact(&mut header));
    read.is_ok() && header.ends_with(b"ustar") && !header.starts_with(b"PK\x03\x04")
}
