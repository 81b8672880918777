//! `--watch`: does a subcommand again whenever one of its files changes.
//!
//! Files are polled. There are few of them, and polling sees every way in which editors save: in
//! place, by renaming, through a link, or on another machine.

use std::path::{Path, PathBuf};
use std::process::{self, Child, Command};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{env, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::failure::Failure;
use super::files::is_standard_stream;
use super::loader::{FileLoader, Snapshot};
use super::report;

const POLL_INTERVAL: Duration = Duration::from_millis(100);

/// Holds a watcher's process id, for the process that does one run for it with the same command line.
const WATCHER: &str = "SIXMAT_IS_WATCHED";

/// The files of one subcommand.
pub(super) struct Watcher<'a> {
    /// Lists the files that the command line names. Those in a folder may come and go.
    pub(super) named: &'a dyn Fn() -> Vec<PathBuf>,
    /// Knows which files they include.
    pub(super) loader: &'a FileLoader,
}

/// Whether this process was started by [`Watcher::restart_process`]. If so, it will end with the
/// watcher, whatever ends that.
pub(super) fn join_watcher() -> bool {
    let watcher = env::var(WATCHER).ok().and_then(|id| id.parse().ok());
    watcher.map(exit_once_orphaned).is_some()
}

/// Catching SIGHUP in the watcher instead would undo `nohup`, and SIGKILL cannot be caught.
#[cfg(unix)]
fn exit_once_orphaned(parent: u32) {
    // Without the thread, the run still works.
    let _ = thread::Builder::new().spawn(move || {
        while std::os::unix::process::parent_id() == parent {
            thread::sleep(POLL_INTERVAL / 4);
        }
        process::exit(1);
    });
}

/// Windows ends every process of a console that is closed.
#[cfg(not(unix))]
fn exit_once_orphaned(_parent: u32) {}

impl Watcher<'_> {
    /// Does `work` now and after each change. It says whether all is well.
    pub(super) fn repeat(&self, mut work: impl FnMut() -> Result<bool, Failure>) -> Failure {
        self.cycle(|| {
            let verdict = if work()? { "No errors" } else { "Failed" };
            report::status(&format!("[{verdict}; waiting for changes]"));
            Ok(|| {})
        })
    }

    /// Carries out this command line in another process, now and after each change, since only a
    /// process can be stopped whatever it is doing. `find_includes` has the loader read them.
    pub(super) fn restart_process(&self, find_includes: impl Fn()) -> Failure {
        let signal = Arc::new(AtomicUsize::new(0));
        for number in [SIGINT, SIGTERM] {
            let flag = Arc::clone(&signal);
            if let Err(error) = signal_hook::flag::register_usize(number, flag, number as usize) {
                return error.into();
            }
        }
        let signal = &signal;
        // Once the binary has been installed again, the system no longer knows its path.
        let sixmat = match env::current_exe() {
            Ok(path) => path,
            Err(error) => return error.into(),
        };
        self.cycle(|| {
            find_includes();
            let mut run = Run::start(&sixmat);
            Ok(move || {
                if let number @ 1.. = signal.load(Ordering::Relaxed) {
                    run = None;
                    let _ = signal_hook::low_level::emulate_default_handler(number as i32);
                }
                run.take_if(Run::report_end);
            })
        })
    }

    /// Calls `start`, and then what it gives at each poll, until a file changes; and so on.
    fn cycle<Poll: FnMut()>(&self, mut start: impl FnMut() -> Result<Poll, Failure>) -> Failure {
        if (self.named)().iter().any(|path| is_standard_stream(path)) {
            return Failure::Usage("`--watch` cannot watch standard input".to_owned());
        }
        loop {
            // Each file's state is noted before it is read, so that no change is missed.
            let named = Snapshot::of((self.named)());
            let mut poll = match start() {
                Ok(poll) => poll,
                Err(failure) => return failure,
            };
            let included = self.loader.take_snapshot();
            let changed = loop {
                thread::sleep(POLL_INTERVAL);
                poll();
                let changed = named.first_difference(&Snapshot::of((self.named)()));
                if let Some(path) = changed.or_else(|| included.first_change()) {
                    break path;
                }
            };
            drop(poll);
            // A save may take several steps.
            thread::sleep(POLL_INTERVAL);
            report::status(&format!("\n[{} changed]", changed.display()));
        }
    }
}

/// A running program, which is ended when this is dropped.
struct Run(Child);

impl Run {
    /// A failure is reported, and the next change brings another try.
    fn start(sixmat: &Path) -> Option<Run> {
        let child = Command::new(sixmat)
            .args(env::args_os().skip(1))
            .env(WATCHER, process::id().to_string())
            .spawn();
        let report = |error| {
            report::status(&format!(
                "[cannot start the program: {error}; waiting for changes]"
            ))
        };
        child.map(Run).map_err(report).ok()
    }

    /// Says how the program ended, if it has.
    fn report_end(&mut self) -> bool {
        let status = self.0.try_wait().ok().flatten();
        let report = |status: &_| report::status(&format!("\n[{status}; waiting for changes]"));
        status.inspect(report).is_some()
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
