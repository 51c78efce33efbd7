//! Joins the standard streams of this process to the UART of a board under qemu.
//!
//! A UART has one stream each way, no end and no exit status, so firmware that is built for `run` says
//! what it means in the codes of [`relay`].

use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use wamgen_pipeline::{Failure, Result};
use wamgen_runtime::boards::relay;

use super::output;

/// Runs qemu, which has the UART on its standard streams, and gives the firmware's exit status.
pub(crate) fn run(mut qemu: Command) -> Result<u8> {
    let name = qemu.get_program().to_string_lossy().into_owned();
    let cannot_run = || wamgen_ir::Error::io(format!("run `{name}`"));
    // qemu remarks on devices that the firmware does not use, which matters only if it stops by itself.
    let mut remarks = tempfile::tempfile().map_err(cannot_run())?;
    qemu.stdin(Stdio::piped()).stdout(Stdio::piped());
    qemu.stderr(remarks.try_clone().map_err(cannot_run())?);
    // SAFETY: `prctl` may be called between `fork` and `exec`, and involves no memory.
    unsafe { qemu.pre_exec(|| Ok(_ = libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL))) };
    let mut child = qemu.spawn().map_err(cannot_run())?;
    let pipes = child.stdout.take().zip(child.stdin.take());
    let outcome = pipes.map_or(Ok(None), |(from, to)| converse(BufReader::new(from), to));
    _ = child.kill();
    _ = child.wait();
    match outcome {
        Ok(Some(status)) => Ok(output::status_after(Ok(()))?.max(status)),
        Err(error) => output::status_after(Err(error)),
        Ok(None) => {
            let mut text = String::new();
            _ = remarks.rewind().and_then(|()| remarks.read_to_string(&mut text));
            let message = format!("`{name}` ended before the firmware did\n{text}");
            Err(Failure::new(message.trim_end()))
        }
    }
}

/// Gives the status, or `None` if the board went away first. An error is that of standard output.
fn converse(mut from: BufReader<impl Read>, mut to: impl Write) -> io::Result<Option<u8>> {
    let mut is_error = false;
    loop {
        let waiting = from.fill_buf().unwrap_or_default();
        let text = waiting.split(|byte| *byte == relay::MARK).next().unwrap_or_default();
        if !text.is_empty() {
            let length = text.len();
            pass_on(text, is_error)?;
            from.consume(length);
            continue;
        }
        let mut next = || from.by_ref().bytes().next()?.ok();
        match next().and_then(|_mark| next()) {
            None => return Ok(None),
            Some(relay::STATUS) => return Ok(next()),
            Some(stream @ (relay::OUTPUT | relay::ERROR)) => is_error = stream == relay::ERROR,
            Some(request @ (relay::INPUT | relay::KEYS)) => {
                let _raw = (request == relay::KEYS).then(RawKeys::begin);
                let input = read_input();
                // If the board has gone, the next read says so.
                _ = to.write_all(&[&[input.len() as u8], &input[..]].concat());
            }
            Some(byte) => pass_on(&[byte], is_error)?,
        }
    }
}

fn pass_on(text: &[u8], is_error: bool) -> io::Result<()> {
    if is_error {
        _ = io::stderr().write_all(text);
        return Ok(());
    }
    io::stdout().write_all(text).and_then(|()| io::stdout().flush())
}

/// Empty at the end of the input.
fn read_input() -> Vec<u8> {
    let mut bytes = vec![0; relay::BYTES.into()];
    let count = loop {
        match io::stdin().read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => break outcome.unwrap_or(0),
        }
    };
    bytes.truncate(count);
    bytes
}

/// While it lasts, the terminal passes on each key and echoes none, as the board does the editing. At
/// other times Ctrl-C ends the command, which is the only way to stop a goal that never ends.
struct RawKeys(libc::termios);

impl RawKeys {
    fn begin() -> Option<RawKeys> {
        // SAFETY: zero bytes are a `termios`, and both calls are given one that outlives them.
        unsafe {
            let mut usual: libc::termios = std::mem::zeroed();
            (libc::tcgetattr(libc::STDIN_FILENO, &mut usual) == 0).then_some(())?;
            let mut raw = usual;
            raw.c_lflag &= !(libc::ICANON | libc::ECHO | libc::ISIG);
            (raw.c_cc[libc::VMIN], raw.c_cc[libc::VTIME]) = (1, 0);
            libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &raw);
            Some(RawKeys(usual))
        }
    }
}

impl Drop for RawKeys {
    fn drop(&mut self) {
        // SAFETY: the settings outlive the call.
        unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &self.0) };
    }
}
