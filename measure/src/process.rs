//! Runs one process, and measures its time and memory.

use std::fs::File;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fmt, io, mem, thread};

/// A program that writes more than this is stopped before it fills the disk.
const MOST_OUTPUT: u64 = 1 << 30;
/// How often the size of its output is looked at.
const WATCH_PERIOD: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub wall_ms: f64,
    /// User and system time, of all threads.
    pub cpu_ms: f64,
    pub peak_mb: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Ended(ExitStatus),
    TimedOut(Duration),
    Flooded,
}

/// Runs a command, which writes its output and its errors to these files, for at most `timeout`.
pub fn time(
    command: &mut Command,
    files: [File; 2],
    timeout: Duration,
) -> io::Result<(Ending, Sample)> {
    command.stdout(files[0].try_clone()?).stderr(files[1].try_clone()?);
    let start = Instant::now();
    let mut child = command.spawn()?;
    let (id, (sender, receiver)) = (child.id(), mpsc::channel());
    // A thread that only waits notes the very moment of the end.
    thread::spawn(move || sender.send(await_end(id).map(|()| start.elapsed())));
    let is_flooded = |file: &File| file.metadata().is_ok_and(|it| it.len() > MOST_OUTPUT);
    let (stopped, elapsed) = loop {
        let ending = match receiver.recv_timeout(WATCH_PERIOD) {
            Ok(elapsed) => break (None, elapsed?),
            Err(error @ RecvTimeoutError::Disconnected) => return Err(io::Error::other(error)),
            Err(_) if start.elapsed() > timeout => Ending::TimedOut(timeout),
            Err(_) if files.iter().any(is_flooded) => Ending::Flooded,
            Err(_) => continue,
        };
        child.kill()?;
        break (Some(ending), start.elapsed());
    };
    let (status, usage) = reap(id)?;
    let milliseconds = |time: libc::timeval| time.tv_sec as f64 * 1e3 + time.tv_usec as f64 / 1e3;
    let sample = Sample {
        wall_ms: elapsed.as_secs_f64() * 1e3,
        cpu_ms: milliseconds(usage.ru_utime) + milliseconds(usage.ru_stime),
        peak_mb: usage.ru_maxrss as f64 / 1024.0,
    };
    Ok((stopped.unwrap_or(Ending::Ended(status)), sample))
}

/// Leaves the process to be reaped, so that until then its number can be no other's.
fn await_end(id: u32) -> io::Result<()> {
    // SAFETY: zero bytes are a `siginfo_t`, and the pointer is to a live one.
    persist(|| unsafe {
        libc::waitid(libc::P_PID, id, &mut mem::zeroed(), libc::WEXITED | libc::WNOWAIT)
    })
}

/// `Child::wait` does not return the resources used, so this asks the kernel directly.
fn reap(id: u32) -> io::Result<(ExitStatus, libc::rusage)> {
    // SAFETY: `rusage` holds only integers, so all zeroes is a value of it.
    let (mut status, mut usage) = (0, unsafe { mem::zeroed() });
    // SAFETY: both pointers are to live locals of the types that `wait4` writes.
    persist(|| unsafe { libc::wait4(id as libc::pid_t, &mut status, 0, &mut usage) })?;
    Ok((ExitStatus::from_raw(status), usage))
}

/// Repeats a system call that a signal has interrupted.
fn persist(mut call: impl FnMut() -> libc::c_int) -> io::Result<()> {
    while call() < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(())
}

/// Completes "it ...".
impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ending::Ended(status) => match status.code() {
                Some(code) => write!(f, "ended with exit status {code}"),
                None => write!(f, "was ended by signal {}", status.signal().unwrap_or(0)),
            },
            Ending::TimedOut(limit) => write!(f, "did not end within {limit:?} (see --timeout)"),
            Ending::Flooded => write!(f, "wrote more than {} GiB", MOST_OUTPUT >> 30),
        }
    }
}
