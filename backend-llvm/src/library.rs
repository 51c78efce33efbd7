//! Opens LLVM's shared library when it is first needed.
//!
//! Loading it takes 20 ms and 50 MB, which a run on the stock emulator should not pay. So the build
//! script defines each function of its C API as a jump through a table, and the table is filled here.
//! A program that calls LLVM itself reaches the same stubs, so one that finds no address opens the library.

#[cfg(stubs)]
pub(crate) use late::open;

#[cfg(not(stubs))]
pub(crate) fn open() -> Result<(), wamgen_ir::Error> {
    Ok(())
}

#[cfg(stubs)]
mod late {
    use std::path::Path;
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use libloading::Library;
    use wamgen_ir::Error;

    // Each stub puts its place in the table in r11, which carries no argument, and comes to `2:`.
    std::arch::global_asm!(
        include_str!(concat!(env!("OUT_DIR"), "/stubs.s")),
        "2: cmp qword ptr [r11], 0",
        "jne 3f",
        // Seven words and the return address leave the stack aligned.
        ".irp register, rdi, rsi, rdx, rcx, r8, r9, r11", r"push \register", ".endr",
        "sub rsp, 64",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7", r"movsd qword ptr [rsp + 8 * \n], xmm\n", ".endr",
        "call {open}",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7", r"movsd xmm\n, qword ptr [rsp + 8 * \n]", ".endr",
        "add rsp, 64",
        ".irp register, r11, r9, r8, rcx, rdx, rsi, rdi", r"pop \register", ".endr",
        "3: jmp qword ptr [r11]",
        table = sym TABLE,
        open = sym open_for_stub,
    );

    const COUNT: usize = include!(concat!(env!("OUT_DIR"), "/count.rs"));
    static TABLE: [AtomicUsize; COUNT] = [const { AtomicUsize::new(0) }; COUNT];

    /// A missing library ends the process, as it would have if the program had been linked with it.
    extern "C" fn open_for_stub() {
        if let Err(error) = open() {
            eprintln!("{error}");
            std::process::abort();
        }
    }

    const NAMES: &str = include_str!(concat!(env!("OUT_DIR"), "/names.txt"));

    /// Says why LLVM cannot be used, which a stub could not.
    pub(crate) fn open() -> Result<(), Error> {
        static LIBRARY: OnceLock<Result<Library, libloading::Error>> = OnceLock::new();
        let refuse =
            |cause| crate::failure(format!("{cause}; install LLVM 22 (on Debian, libllvm22)"));
        LIBRARY.get_or_init(load).as_ref().map(drop).map_err(refuse)
    }

    fn load() -> Result<Library, libloading::Error> {
        let path = Path::new(env!("WAMGEN_LLVM_LIBRARY"));
        let name = path.file_name().unwrap_or_default();
        // SAFETY: this is the library that the crate was built against, wherever it is installed.
        let library = unsafe { Library::new(name).or_else(|_| Library::new(path)) }?;
        for (place, name) in TABLE.iter().zip(NAMES.lines()) {
            // SAFETY: the symbol is only taken as an address.
            let address = *unsafe { library.get::<usize>(name.as_bytes()) }?;
            place.store(address, Ordering::Release);
        }
        Ok(library)
    }
}
