//! A stack for the compilers, which recurse as deep as the reader lets a term be.

/// Enough for the deepest term. Pages that are not touched cost nothing, but they count against limits.
const WANTED_BYTES: usize = 512 << 20;
/// A thread's own stack is about this large, so a smaller one is not worth having.
const LEAST_BYTES: usize = 1 << 20;
/// Under a limit, the stack leaves the other parts to the engine and the heap.
const PARTS_OF_LIMIT: u64 = 8;

pub(crate) fn with_large_stack<T>(action: impl FnOnce() -> T) -> T {
    let sizes = std::iter::successors(Some(share_of_limits()), |bytes| Some(bytes / 2));
    // `grow` panics if it cannot have the memory. Asking for twice as much leaves some for the action.
    match sizes.take_while(|&bytes| bytes >= LEAST_BYTES).find(|&bytes| can_map(2 * bytes)) {
        Some(bytes) => stacker::grow(bytes, action),
        None => action(),
    }
}

fn share_of_limits() -> usize {
    let share = |resource| {
        let mut limit =
            libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the pointer is to a live `rlimit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur / PARTS_OF_LIMIT).unwrap_or(WANTED_BYTES)
    };
    share(libc::RLIMIT_AS).min(share(libc::RLIMIT_DATA)).min(WANTED_BYTES)
}

/// The process may be near a limit already, or the system may refuse to overcommit.
fn can_map(bytes: usize) -> bool {
    let (access, kind) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: the mapping is new, and is removed before anything uses it.
    unsafe {
        let area = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
        area != libc::MAP_FAILED && libc::munmap(area, bytes) == 0
    }
}
