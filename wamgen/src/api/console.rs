//! An engine's standard output and standard error.

use std::any::Any;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use wamgen_runtime::{FileError, Host, System};

#[derive(Default)]
pub(super) enum Sink {
    #[default]
    Process,
    Captured,
    Writer(Box<dyn Write + Send>),
}

/// What the console leaves for the engine's owner.
#[derive(Default)]
pub(super) struct Leavings {
    pub captured: Vec<u8>,
    /// A panic cannot pass through generated code. It waits here until the query has been closed.
    pub panic: Option<Box<dyn Any + Send>>,
}

#[derive(Clone, Default)]
pub(super) struct Mailbox(Arc<Mutex<Leavings>>);

impl Mailbox {
    pub fn open(&self) -> MutexGuard<'_, Leavings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs the user's code. `None` if it panics.
    pub fn guard<T>(&self, action: impl FnOnce() -> T) -> Option<T> {
        let keep = |panic| _ = self.open().panic.get_or_insert(panic);
        catch_unwind(AssertUnwindSafe(action)).map_err(keep).ok()
    }
}

#[derive(Default)]
pub(super) struct Console {
    pub output: Sink,
    pub error: Sink,
    pub mailbox: Mailbox,
    /// Captured output counts against a limit, as a program can write for ever.
    pub most_captured: usize,
}

impl Console {
    fn is_redirected(&self, descriptor: i32) -> bool {
        let sink = match descriptor {
            1 => &self.output,
            2 => &self.error,
            _ => return false,
        };
        !matches!(sink, Sink::Process)
    }
}

impl Host for Console {
    fn write(&mut self, descriptor: i32, bytes: &[u8]) -> Result<(), FileError> {
        let sink = match descriptor {
            1 => &mut self.output,
            2 => &mut self.error,
            _ => &mut Sink::Process,
        };
        match sink {
            Sink::Process => System::write_as_guest(descriptor, bytes),
            Sink::Captured => {
                let captured = &mut self.mailbox.open().captured;
                if captured.len() + bytes.len() > self.most_captured {
                    return Err(FileError::Failed);
                }
                captured.extend_from_slice(bytes);
                Ok(())
            }
            Sink::Writer(writer) => {
                let written =
                    self.mailbox.guard(|| writer.write_all(bytes).and_then(|()| writer.flush()));
                written.ok_or(FileError::Interrupted)?.map_err(|_| FileError::Failed)
            }
        }
    }

    fn seek(&mut self, descriptor: i32, offset: i64, origin: i32) -> Result<i64, FileError> {
        if self.is_redirected(descriptor) {
            return Err(FileError::Failed);
        }
        System.seek(descriptor, offset, origin)
    }

    fn is_terminal(&mut self, descriptor: i32) -> bool {
        !self.is_redirected(descriptor) && System.is_terminal(descriptor)
    }
}
