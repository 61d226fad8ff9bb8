pub fn pages() -> std::io::Result<Vec<(String, Vec<u8>)>> {
    Ok(Vec::new())
}
