//! How the process that runs an engine takes over its files.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

use crate::{Mode, protocol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileError {
    NotFound = protocol::IO_NOT_FOUND,
    NotPermitted = protocol::IO_NOT_PERMITTED,
    Interrupted = protocol::IO_INTERRUPTED,
    Failed = protocol::IO_FAILED,
    ClosedPipe = protocol::IO_CLOSED_PIPE,
    Signalled = protocol::IO_SIGNALLED,
}

/// The file operations of `platform.h`. Each is the system's own unless it is overridden.
pub trait Host {
    fn open(&mut self, path: &CStr, mode: Mode) -> Result<i32, FileError> {
        // SAFETY: the path ends in a zero.
        decode(unsafe { wam_open(null_mut(), path.as_ptr(), mode) }.into())
            .map(|descriptor| descriptor as i32)
    }

    fn close(&mut self, descriptor: i32) -> Result<(), FileError> {
        // SAFETY: an engine closes only descriptors that it has opened.
        decode(unsafe { wam_close(null_mut(), descriptor) }.into()).map(drop)
    }

    /// Gives zero at the end of the file.
    fn read(&mut self, descriptor: i32, buffer: &mut [u8]) -> Result<usize, FileError> {
        // SAFETY: the size is that of the buffer.
        let count =
            unsafe { wam_read(null_mut(), descriptor, buffer.as_mut_ptr(), buffer.len() as isize) };
        decode(count as i64).map(|count| count as usize)
    }

    fn write(&mut self, descriptor: i32, bytes: &[u8]) -> Result<(), FileError> {
        // SAFETY: the size is that of the bytes.
        decode(unsafe { wam_write(null_mut(), descriptor, bytes.as_ptr(), bytes.len() as isize) }
            as i64)
        .map(drop)
    }

    fn seek(&mut self, descriptor: i32, offset: i64, origin: i32) -> Result<i64, FileError> {
        // SAFETY: no memory is involved.
        decode(unsafe { wam_seek(null_mut(), descriptor, offset, origin) })
    }

    fn is_terminal(&mut self, descriptor: i32) -> bool {
        // SAFETY: no memory is involved.
        unsafe { wam_is_terminal(null_mut(), descriptor) }
    }
}

/// The files of this process.
pub struct System;

impl Host for System {}

impl System {
    /// Writes for an engine that does not own the process: see `guest.c`.
    pub fn write_as_guest(descriptor: i32, bytes: &[u8]) -> Result<(), FileError> {
        // SAFETY: the size is that of the bytes.
        let count = unsafe { wam_write_as_guest(descriptor, bytes.as_ptr(), bytes.len() as isize) };
        decode(count as i64).map(drop)
    }
}

unsafe extern "C" {
    fn wam_open(context: *mut c_void, path: *const c_char, mode: Mode) -> i32;
    fn wam_close(context: *mut c_void, descriptor: i32) -> i32;
    fn wam_read(context: *mut c_void, descriptor: i32, buffer: *mut u8, size: isize) -> isize;
    fn wam_write(context: *mut c_void, descriptor: i32, buffer: *const u8, size: isize) -> isize;
    fn wam_write_as_guest(descriptor: i32, buffer: *const u8, size: isize) -> isize;
    fn wam_seek(context: *mut c_void, descriptor: i32, offset: i64, origin: i32) -> i64;
    fn wam_is_terminal(context: *mut c_void, descriptor: i32) -> bool;
}

fn decode(result: i64) -> Result<i64, FileError> {
    use FileError::{ClosedPipe, Failed, Interrupted, NotFound, NotPermitted, Signalled};
    let mut errors = [NotFound, NotPermitted, Interrupted, ClosedPipe, Signalled].into_iter();
    if result >= 0 {
        Ok(result)
    } else {
        Err(errors.find(|&it| it as i64 == result).unwrap_or(Failed))
    }
}

/// `struct wam_host`, followed by the host that its functions lead to.
#[repr(C)]
pub(crate) struct Bridge<'a> {
    open: unsafe extern "C" fn(&mut Bridge, *const c_char, Mode) -> i32,
    close: extern "C" fn(&mut Bridge, i32) -> i32,
    read: unsafe extern "C" fn(&mut Bridge, i32, *mut u8, isize) -> isize,
    write: unsafe extern "C" fn(&mut Bridge, i32, *const u8, isize) -> isize,
    seek: extern "C" fn(&mut Bridge, i32, i64, i32) -> i64,
    is_terminal: extern "C" fn(&mut Bridge, i32) -> bool,
    host: &'a mut dyn Host,
}

impl<'a> Bridge<'a> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        Bridge { open, close, read, write, seek, is_terminal, host }
    }
}

unsafe extern "C" fn open(bridge: &mut Bridge, path: *const c_char, mode: Mode) -> i32 {
    // SAFETY: the machine passes a path that ends in a zero.
    let path = unsafe { CStr::from_ptr(path) };
    bridge.host.open(path, mode).unwrap_or_else(|error| error as i32)
}

extern "C" fn close(bridge: &mut Bridge, descriptor: i32) -> i32 {
    bridge.host.close(descriptor).map_or_else(|error| error as i32, |()| 0)
}

unsafe extern "C" fn read(
    bridge: &mut Bridge,
    descriptor: i32,
    buffer: *mut u8,
    size: isize,
) -> isize {
    if size <= 0 {
        return 0;
    }
    // SAFETY: the machine passes a buffer of this size, and does not touch it during the call.
    let buffer = unsafe { std::slice::from_raw_parts_mut(buffer, size as usize) };
    bridge.host.read(descriptor, buffer).map_or_else(|error| error as isize, |count| count as isize)
}

unsafe extern "C" fn write(
    bridge: &mut Bridge,
    descriptor: i32,
    bytes: *const u8,
    size: isize,
) -> isize {
    if size <= 0 {
        return 0;
    }
    // SAFETY: the machine passes this many bytes, and does not touch them during the call.
    let bytes = unsafe { std::slice::from_raw_parts(bytes, size as usize) };
    bridge.host.write(descriptor, bytes).map_or_else(|error| error as isize, |()| size)
}

extern "C" fn seek(bridge: &mut Bridge, descriptor: i32, offset: i64, origin: i32) -> i64 {
    bridge.host.seek(descriptor, offset, origin).unwrap_or_else(|error| error as i64)
}

extern "C" fn is_terminal(bridge: &mut Bridge, descriptor: i32) -> bool {
    bridge.host.is_terminal(descriptor)
}
