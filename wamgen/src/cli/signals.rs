//! What Ctrl-C and the other signals do at each stage of a command.

use std::ffi::c_int;
use std::io::Read;
use std::os::fd::IntoRawFd;
use std::sync::OnceLock;

use wamgen_runtime::Interrupter;

const ENDING: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// A write past `ulimit -f` then fails as on a full disk.
pub(crate) fn ignore_file_size_limit() {
    set_action(libc::SIGXFSZ, libc::SIG_IGN);
}

/// From now on, a signal that ends the process first removes its temporary files.
pub(crate) fn clean_up_when_ended() {
    static PIPE: OnceLock<c_int> = OnceLock::new();
    extern "C" fn pass_on(signal: c_int) {
        if let Some(&pipe) = PIPE.get() {
            // SAFETY: `write` may be called in a handler, and the byte outlives the call.
            unsafe { libc::write(pipe, [signal as u8].as_ptr().cast(), 1) };
        }
    }
    let Ok((mut reader, writer)) = std::io::pipe() else { return };
    let clean_up = move || {
        let mut signal = [0];
        if reader.read_exact(&mut signal).is_ok() {
            wamgen_ir::toolchain::remove_temporaries();
            set_action(signal[0].into(), libc::SIG_DFL);
            // SAFETY: no memory is involved.
            unsafe { libc::raise(signal[0].into()) };
        }
    };
    if std::thread::Builder::new().spawn(clean_up).is_ok() && PIPE.set(writer.into_raw_fd()).is_ok()
    {
        ENDING.into_iter().for_each(|signal| handle_unless_ignored(signal, pass_on));
    }
}

/// As in a built executable: a closed pipe ends the process quietly, and Ctrl-C goes to the engine if
/// there is an `interrupter`.
pub(crate) fn prepare_to_run(interrupter: Option<Interrupter>) {
    static ENGINE: OnceLock<Interrupter> = OnceLock::new();
    extern "C" fn interrupt(_: c_int) {
        ENGINE.get().inspect(|engine| engine.interrupt());
    }
    extern "C" fn leave(_: c_int) {
        // SAFETY: `_exit` may be called in a handler.
        unsafe { libc::_exit(super::ERROR.into()) }
    }
    set_action(libc::SIGPIPE, leave as extern "C" fn(c_int) as libc::sighandler_t);
    if interrupter.is_some_and(|interrupter| ENGINE.set(interrupter).is_ok()) {
        handle_unless_ignored(libc::SIGINT, interrupt);
    }
}

/// Ends the process without the destructors of libraries that another thread is still using.
pub(crate) fn leave_at_once(status: u8) -> ! {
    wamgen_ir::toolchain::remove_temporaries();
    // SAFETY: no memory is involved.
    unsafe { libc::_exit(status.into()) }
}

/// A shell ignores some signals on behalf of a job in the background.
fn handle_unless_ignored(signal: c_int, handler: extern "C" fn(c_int)) {
    if set_action(signal, handler as libc::sighandler_t) == libc::SIG_IGN {
        set_action(signal, libc::SIG_IGN);
    }
}

/// Gives the action that it replaces. A system call that the signal interrupts is not restarted.
fn set_action(signal: c_int, handler: libc::sighandler_t) -> libc::sighandler_t {
    // SAFETY: zero bytes are a `sigaction` with no flags and an empty mask, and each handler in this file
    // does only what a handler may.
    unsafe {
        let (mut action, mut previous): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        action.sa_sigaction = handler;
        libc::sigaction(signal, &action, &mut previous);
        previous.sa_sigaction
    }
}
