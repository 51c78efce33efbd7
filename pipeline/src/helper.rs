//! The engine that runs Prolog for the loader, in a sandbox: it can read files, but its standard input is
//! empty and all that it writes is dropped.

use std::collections::VecDeque;
use std::ffi::CStr;
use std::io::Read;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;

use wamgen_bytecode::Linked;
use wamgen_loader::{Helper, Reply};
use wamgen_runtime::{Emulator, Engine, FileError, Host, Launch, Mode, System};

use crate::DEFAULT_MEMORY;

/// Descriptors that the system never gives out.
const REQUESTS: i32 = i32::MAX;
const ANSWERS: i32 = i32::MAX - 1;

/// Only this much of the helper's standard error is kept.
const LONGEST_MESSAGE: usize = 2000;

/// `program` starts as [`wamgen_loader::Start::Helper`].
pub fn start_helper(emulator: Emulator, program: Linked) -> Result<Box<dyn Helper>, String> {
    let ((requests, incoming), (outgoing, replies)) = (channel(), channel());
    let serve = move || {
        let (unread, answer, messages) = Default::default();
        let mut sandbox =
            Sandbox { requests: incoming, replies: outgoing, unread, answer, messages };
        let launch =
            Launch { program: &program, memory_limit: DEFAULT_MEMORY as usize, arguments: &[] };
        Engine::new(&emulator).run(&launch, &mut sandbox);
    };
    let thread = std::thread::Builder::new().spawn(serve).map_err(|error| error.to_string())?;
    Ok(Box::new(Conversation { requests: Some(requests), replies, thread: Some(thread) }))
}

struct Conversation {
    requests: Option<Sender<String>>,
    replies: Receiver<Reply>,
    thread: Option<JoinHandle<()>>,
}

impl Helper for Conversation {
    fn ask(&mut self, requests: &str) -> Option<Reply> {
        self.requests.as_ref()?.send(requests.to_owned()).ok()?;
        self.replies.recv().ok()
    }
}

impl Drop for Conversation {
    /// The engine halts at the end of its requests, and frees its memory for the program itself.
    fn drop(&mut self) {
        self.requests = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

struct Sandbox {
    requests: Receiver<String>,
    replies: Sender<Reply>,
    unread: VecDeque<u8>,
    answer: Vec<u8>,
    messages: Vec<u8>,
}

impl Host for Sandbox {
    fn open(&mut self, path: &CStr, mode: Mode) -> Result<i32, FileError> {
        match path.to_bytes() {
            b"/wamgen/requests" => Ok(REQUESTS),
            b"/wamgen/answers" => Ok(ANSWERS),
            _ if mode == Mode::ForReading && !path.to_bytes().starts_with(b"/dev/") => {
                System.open(path, mode)
            }
            _ => System.open(c"/dev/null", mode),
        }
    }

    fn close(&mut self, descriptor: i32) -> Result<(), FileError> {
        if matches!(descriptor, 0..=2 | REQUESTS | ANSWERS) {
            Ok(())
        } else {
            System.close(descriptor)
        }
    }

    fn read(&mut self, descriptor: i32, buffer: &mut [u8]) -> Result<usize, FileError> {
        match descriptor {
            0 => Ok(0),
            REQUESTS => {
                if self.unread.is_empty() {
                    self.unread = self.requests.recv().unwrap_or_default().into_bytes().into();
                }
                self.unread.read(buffer).map_err(|_| FileError::Failed)
            }
            _ => System.read(descriptor, buffer),
        }
    }

    fn write(&mut self, descriptor: i32, bytes: &[u8]) -> Result<(), FileError> {
        match descriptor {
            2 if self.messages.len() < LONGEST_MESSAGE => self.messages.extend(bytes),
            ANSWERS => self.answer.extend(bytes),
            _ => {}
        }
        if self.answer.ends_with(b"\n") {
            let [answer, messages] = [&mut self.answer, &mut self.messages]
                .map(|bytes| String::from_utf8_lossy(&std::mem::take(bytes)).into_owned());
            self.replies.send(Reply { answer, messages }).map_err(|_| FileError::Failed)?;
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
