//! The files of the engine that records. It can read them, but its standard input is empty and all that it
//! writes is dropped.

use std::ffi::CStr;

use wamgen_runtime::{FileError, Host, Mode, System};

/// Only this much of the end of standard error is kept.
const LONGEST_MESSAGE: usize = 2000;

#[derive(Default)]
pub(super) struct Sandbox {
    /// The last line says why, if the engine stops early.
    pub standard_error: Vec<u8>,
}

impl Host for Sandbox {
    fn open(&mut self, path: &CStr, mode: Mode) -> Result<i32, FileError> {
        let is_device =
            path.to_bytes().starts_with(b"/dev/") && !path.to_bytes().starts_with(b"/dev/shm/");
        System.open(if mode == Mode::ForReading && !is_device { path } else { c"/dev/null" }, mode)
    }

    fn close(&mut self, descriptor: i32) -> Result<(), FileError> {
        if descriptor <= 2 { Ok(()) } else { System.close(descriptor) }
    }

    fn read(&mut self, descriptor: i32, buffer: &mut [u8]) -> Result<usize, FileError> {
        if descriptor == 0 { Ok(0) } else { System.read(descriptor, buffer) }
    }

    fn write(&mut self, descriptor: i32, bytes: &[u8]) -> Result<(), FileError> {
        if descriptor == 2 {
            self.standard_error.extend(bytes);
            self.standard_error.drain(..self.standard_error.len().saturating_sub(LONGEST_MESSAGE));
        }
        Ok(())
    }

    fn seek(&mut self, descriptor: i32, offset: i64, origin: i32) -> Result<i64, FileError> {
        if descriptor <= 2 {
            Err(FileError::Failed)
        } else {
            System.seek(descriptor, offset, origin)
        }
    }

    fn is_terminal(&mut self, _: i32) -> bool {
        false
    }
}
