//! A stack for the compilers, which recurse as deep as the reader lets a term be.

pub(crate) fn with_large_stack<T>(action: impl FnOnce() -> T) -> T {
    stacker::grow(stack_bytes(), action)
}

/// Pages that are not touched cost nothing, but they count against a limit on address space.
fn stack_bytes() -> usize {
    const WANTED: usize = 512 << 20;
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a live `rlimit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    usize::try_from(limit.rlim_cur / 8).map_or(WANTED, |share| share.min(WANTED))
}
