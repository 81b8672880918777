//! Where a running program's input comes from.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

use sixmat_runtime::Input;

use super::failure::Failure;
use super::files::is_standard_stream;

/// Opens the file at `path`, or else standard input.
pub(super) fn open(path: Option<&Path>) -> Result<Box<dyn Input>, Failure> {
    Ok(match path.filter(|path| !is_standard_stream(path)) {
        Some(path) => Box::new(Waiting(
            File::open(path).map_err(|error| Failure::file("read", path, &error))?,
        )),
        None if io::stdin().is_terminal() => Box::new(Terminal::default()),
        None => Box::new(Waiting(io::stdin())),
    })
}

/// A file or a pipe. Every reader waits for it, so that runs repeat.
struct Waiting<R>(R);

impl<R: Read> Read for Waiting<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R: Read> Input for Waiting<R> {}

/// A terminal, which can be asked whether anything has been typed.
#[derive(Default)]
struct Terminal {
    /// Started by the first question, so that a program which never asks takes no type-ahead.
    listener: Option<Receiver<Vec<u8>>>,
    typed: VecDeque<u8>,
}

fn listen() -> Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = io::stdin().read(&mut buffer) {
            if sender.send(buffer[..count].to_vec()).is_err() {
                break;
            }
        }
    });
    receiver
}

impl Read for Terminal {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(listener) = &self.listener else {
            return io::stdin().read(buffer);
        };
        if self.typed.is_empty() {
            self.typed.extend(listener.recv().unwrap_or_default());
        }
        self.typed.read(buffer)
    }
}

impl Input for Terminal {
    fn would_wait(&mut self) -> bool {
        match self.listener.get_or_insert_with(listen).try_recv() {
            Ok(bytes) => self.typed.extend(bytes),
            Err(TryRecvError::Empty) => return self.typed.is_empty(),
            Err(TryRecvError::Disconnected) => {}
        }
        false
    }
}
