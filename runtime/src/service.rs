//! Answering what an engine asks of wamgen itself: the Rust side of the machine's `code/host.ipl`.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub trait Service {
    /// The request is a packed term. `None` declines it.
    fn answer(&mut self, request: &[u8]) -> Option<&[u8]>;
}

/// `wam_attach_host`
pub(crate) type Attach = unsafe extern "C" fn(state: *mut c_void, Serve, context: *mut c_void);

type Serve = unsafe extern "C" fn(
    *mut c_void,
    *mut c_void,
    *const u8,
    usize,
    &mut *const u8,
    &mut usize,
) -> bool;

/// # Safety
///
/// `context` points at a pointer to a service that nothing else is using, and `request` at `length` bytes.
pub(crate) unsafe extern "C" fn serve(
    _state: *mut c_void,
    context: *mut c_void,
    request: *const u8,
    length: usize,
    reply: &mut *const u8,
    reply_length: &mut usize,
) -> bool {
    // SAFETY: the caller vouches for both.
    let (service, request) = unsafe {
        (&mut **context.cast::<*mut dyn Service>(), std::slice::from_raw_parts(request, length))
    };
    // A panic cannot pass through generated code, and the engine can do without any answer.
    let answer = catch_unwind(AssertUnwindSafe(|| {
        service.answer(request).map(|it| (it.as_ptr(), it.len()))
    }));
    answer.ok().flatten().map(|answer| (*reply, *reply_length) = answer).is_some()
}
