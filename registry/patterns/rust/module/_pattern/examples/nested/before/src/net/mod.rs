mod dns;
#[cfg(test)]
mod tests;
