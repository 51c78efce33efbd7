//! The `wamgen` command.

fn main() -> std::process::ExitCode {
    wamgen::cli::main()
}
