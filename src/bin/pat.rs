fn main() -> std::process::ExitCode {
    pat::main()
}
