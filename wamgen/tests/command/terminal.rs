//! The top level, on a terminal and without one.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};

use crate::support::{Folder, Run, eventually};

struct Terminal {
    keyboard_and_screen: File,
    child: Child,
    unseen: String,
}

impl Terminal {
    fn start(mut command: Command) -> Terminal {
        let (mut near, mut far) = (0, 0);
        // SAFETY: `openpty` gives two new descriptors, which the files then own.
        let (near, far) = unsafe {
            assert_eq!(libc::openpty(&mut near, &mut far, null_mut(), null(), null()), 0);
            (File::from_raw_fd(near), File::from_raw_fd(far))
        };
        // SAFETY: no memory is involved.
        unsafe { libc::fcntl(near.as_raw_fd(), libc::F_SETFL, libc::O_NONBLOCK) };
        let take_terminal = || {
            // SAFETY: these calls involve no memory, and may be made between fork and exec.
            unsafe {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
            }
            Ok(())
        };
        command
            .env("TERM", "xterm")
            .stdin(far.try_clone().unwrap())
            .stdout(far.try_clone().unwrap())
            .stderr(far);
        // SAFETY: the closure neither allocates nor locks.
        let child = unsafe { command.pre_exec(take_terminal) }.spawn().unwrap();
        Terminal { keyboard_and_screen: near, child, unseen: String::new() }
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        eventually(|| {
            let (has_ended, mut bytes) = (self.child.try_wait().unwrap().is_some(), Vec::new());
            // It stops with an error once there is nothing more for now.
            let _ = self.keyboard_and_screen.read_to_end(&mut bytes);
            self.unseen += &String::from_utf8_lossy(&bytes);
            has_ended || self.unseen.contains(text)
        });
        let (_, rest) = self
            .unseen
            .split_once(text)
            .unwrap_or_else(|| panic!("no {text:?} in {:?}", self.unseen));
        self.unseen = rest.to_owned();
        self
    }

    /// Waits until the program reads single keys, and presses these.
    fn press(&mut self, keys: &str) -> &mut Self {
        assert!(eventually(|| {
            // SAFETY: `tcgetattr` fills in the structure, for which zeros are valid.
            unsafe {
                let mut modes: libc::termios = std::mem::zeroed();
                libc::tcgetattr(self.keyboard_and_screen.as_raw_fd(), &mut modes);
                modes.c_lflag & libc::ICANON == 0
            }
        }));
        self.keyboard_and_screen.write_all(keys.as_bytes()).unwrap();
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn editing_history_more_answers_and_ctrl_c() {
    let folder =
        Folder::with(&[("main.pl", "loop :- write(looping), nl, flush_output, repeat, fail.")]);
    let mut terminal = Terminal::start(folder.wamgen("run main.pl"));
    terminal.expect("?- ").press("is 6 * 7.\x01X \r").expect("X = 42");
    terminal.expect("?- ").press("\x1b[A\r").expect("X = 42");
    terminal.expect("?- ").press("member(Y, [1, 2]).\r").expect("Y = 1").press(";").expect("Y = 2");
    terminal.expect("?- ").press("loop.\r").expect("looping");
    terminal.keyboard_and_screen.write_all(b"\x03").unwrap();
    terminal.expect("?- ").press("halt(5).\r");
    assert!(eventually(|| terminal.child.try_wait().unwrap().is_some()));
    assert_eq!(terminal.child.wait().unwrap().code(), Some(5));
    assert!(
        String::from_utf8(folder.read("state/wamgen/history")).unwrap().contains("X is 6 * 7.")
    );
}

#[test]
fn queries_from_a_pipe() {
    let outcome = Folder::new()
        .wamgen("run")
        .feed("X is 1 + 2.\nundefined.\nwrite(after), nl.\n")
        .exits(0)
        .says("undefined/0");
    assert!(outcome.stdout.contains("X = 3") && outcome.stdout.contains("after\n"), "{outcome:?}");
}

#[test]
fn resizing_the_terminal_disturbs_nothing() {
    let folder = Folder::new();
    folder.command("mkfifo").arg("fifo").run().exits(0);
    let mut fifo = File::options().read(true).write(true).open(folder.path("fifo")).unwrap();
    let mut terminal = Terminal::start(folder.wamgen("run"));
    let id = terminal.child.id() as libc::pid_t;
    let resize = || {
        for _ in 0..20 {
            std::thread::sleep(std::time::Duration::from_millis(5));
            // SAFETY: no memory is involved, and the child has not been waited for.
            unsafe { libc::kill(id, libc::SIGWINCH) };
        }
    };
    terminal.expect("?- ").press("member(Y, [1, 2]).\r").expect("Y = 1").press("");
    resize();
    terminal.press(";").expect("Y = 2");
    terminal.expect("?- ").press("open(fifo, read, _S), read(_S, X).\r").expect("\n");
    resize();
    fifo.write_all(b"late.\n").unwrap();
    terminal.expect("X = late");
}
