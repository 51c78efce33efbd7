//! The `wamgen` command.

/// The generator makes millions of small objects, and takes a fifth less time with this.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    wamgen::cli::main()
}
