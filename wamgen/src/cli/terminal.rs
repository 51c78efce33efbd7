//! Line editing and history for the top level.

use std::collections::VecDeque;
use std::io::{IsTerminal, Read};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use wamgen_runtime::{FileError, Host, Interrupter, System};

/// Gives an engine its standard input a line at a time. The prompt is the line that it has left unfinished.
pub(crate) struct Terminal {
    editor: DefaultEditor,
    history: Option<PathBuf>,
    interrupter: Interrupter,
    prompt: Vec<u8>,
    unread: VecDeque<u8>,
}

impl Terminal {
    /// `None` unless a person is at both ends.
    pub fn open(interrupter: Interrupter) -> Option<Terminal> {
        if !std::io::stdin().is_terminal() || !std::io::stdout().is_terminal() {
            return None;
        }
        let config = Config::builder().max_history_size(1000).ok()?.auto_add_history(false).build();
        let mut editor = DefaultEditor::with_config(config).ok()?;
        let folder = crate::session::user_folder("XDG_STATE_HOME", ".local/state");
        let history = folder
            .filter(|folder| std::fs::create_dir_all(folder).is_ok())
            .map(|folder| folder.join("history"));
        // There is none the first time.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Some(Terminal { editor, history, interrupter, prompt: Vec::new(), unread: VecDeque::new() })
    }

    fn read_line(&mut self) -> Result<(), FileError> {
        let prompt = String::from_utf8_lossy(&std::mem::take(&mut self.prompt)).into_owned();
        match self.editor.readline(&prompt) {
            Ok(line) => {
                // What the user types for a running program may be private.
                if prompt.starts_with(['?', '|']) && self.editor.add_history_entry(&line).is_ok() {
                    let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
                }
                self.unread = (line + "\n").into_bytes().into();
                Ok(())
            }
            Err(ReadlineError::Eof) => Ok(()),
            Err(ReadlineError::Interrupted) => {
                self.interrupter.interrupt();
                Err(FileError::Interrupted)
            }
            Err(_) => Err(FileError::Failed),
        }
    }
}

impl Host for Terminal {
    fn read(&mut self, descriptor: i32, buffer: &mut [u8]) -> Result<usize, FileError> {
        if descriptor != 0 {
            return System.read(descriptor, buffer);
        }
        if self.unread.is_empty() {
            self.read_line()?;
        }
        self.unread.read(buffer).map_err(|_| FileError::Failed)
    }

    fn write(&mut self, descriptor: i32, bytes: &[u8]) -> Result<(), FileError> {
        if descriptor == 1 || descriptor == 2 {
            let finished = bytes.iter().rposition(|&byte| byte == b'\n');
            finished.inspect(|_| self.prompt.clear());
            self.prompt.extend(&bytes[finished.map_or(0, |newline| newline + 1)..]);
        }
        System.write(descriptor, bytes)
    }
}
