mod dns;
pub mod http_client;
#[cfg(test)]
mod tests;
