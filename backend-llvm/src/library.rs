//! Opens LLVM's shared library when it is first needed.
//!
//! Loading it takes 20 ms and 50 MB, which a run on the stock emulator should not pay. So the build
//! script defines each function of its C API as a jump through a table, and the table is filled here.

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

    use libloading::Library;
    use wamgen_ir::Error;

    std::arch::global_asm!(include_str!(concat!(env!("OUT_DIR"), "/stubs.s")));

    unsafe extern "C" {
        static mut wamgen_llvm_functions: [usize; 0];
    }

    const NAMES: &str = include_str!(concat!(env!("OUT_DIR"), "/names.txt"));

    /// Must have succeeded before anything calls LLVM.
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
        let table = (&raw mut wamgen_llvm_functions).cast::<usize>();
        for (index, name) in NAMES.lines().enumerate() {
            // SAFETY: the symbol is only taken as an address.
            let address = *unsafe { library.get::<usize>(name.as_bytes()) }?;
            // SAFETY: the table has a word for each name, and no stub runs until it is filled.
            unsafe { table.add(index).write(address) };
        }
        Ok(library)
    }
}
