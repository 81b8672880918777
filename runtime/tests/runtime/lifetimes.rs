//! The loop of lifetimes: output, endings, limits and observation.

use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, Sender, channel};

use sixmat_runtime::reference::{Lifetime, Outcome, Source};
use sixmat_runtime::{Cause, Crash, Ending, Engine, Input, Options, Program, Span};

fn run(program: &str, configure: impl FnOnce(&mut Options)) -> (String, Ending) {
    let mut options = Options::default();
    (options.engine, options.max_lifetimes) = (Engine::Reference, Some(2));
    configure(&mut options);
    let mut output = Vec::new();
    let ending = Program::parse(program)
        .unwrap()
        .run(&options, &mut io::empty(), &mut output)
        .unwrap();
    (String::from_utf8(output).unwrap(), ending)
}

fn span(start: u32, end: u32) -> Span {
    Span {
        start,
        end,
        context: 0,
    }
}

/// Writes to a channel.
struct Speaker(Sender<u8>);

impl Write for Speaker {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes
            .iter()
            .try_for_each(|byte| self.0.send(*byte))
            .map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads what a [`Speaker`] has already written.
struct Listener(Receiver<u8>);

impl Read for Listener {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        buffer[0] = self.0.try_recv().map_err(io::Error::other)?;
        Ok(1)
    }
}

impl Input for Listener {}

#[test]
fn output_is_what_follows_the_last_form_feed() {
    assert_eq!(
        run("a~|b~|é", |_| {}),
        ("éé".to_owned(), Ending::LifetimeLimit)
    );
    assert_eq!(
        run("a~|b", |options| options.whole_tape = true).0,
        "a\x0cba\x0cb"
    );
}

#[test]
fn the_first_tape_can_be_given() {
    assert_eq!(
        run("~{~c~}!", |options| options.first_tape = "a".to_owned()).0,
        "a!a!!"
    );
}

#[test]
fn a_crash_discards_its_lifetime_and_says_where_it_was() {
    let tape = "éb".to_owned();
    let crash = Crash {
        cause: Cause::EndlessLoop,
        span: span(19, 22),
        lifetime: 2,
        tape,
        pointer: Some(1),
    };
    assert_eq!(
        run("~:[\u{e9}b~;x~]~:*~1{~*~@{x~}~}", |_| {}),
        ("éb".to_owned(), Ending::Crashed(crash))
    );
}

#[test]
fn padding_past_the_memory_limit_is_refused_before_it_is_made() {
    for directive in [
        "~99999999999a",
        "~99999999999%",
        "~99999999999t",
        "~99999999999<",
    ] {
        let program = directive.replace('<', "<a~>");
        assert_eq!(
            run(&program, |_| {}).1,
            Ending::MemoryLimit {
                lifetime: 1,
                span: span(0, 13)
            }
        );
    }
}

#[test]
fn a_tape_may_fill_the_memory_limit_but_not_pass_it() {
    let (output, ending) = run("~{~c~}x", |options| {
        (options.max_memory, options.max_lifetimes) = (24, None)
    });
    assert_eq!(
        (output.as_str(), ending),
        (
            "xxxxxx",
            Ending::MemoryLimit {
                lifetime: 4,
                span: span(6, 7)
            }
        )
    );
}

#[test]
fn output_is_flushed_before_input_is_awaited() {
    let (sender, receiver) = channel();
    let mut options = Options::default();
    options.max_lifetimes = Some(5);
    let program = Program::parse("~:[a~;~:*~/read-char/~]").unwrap();
    let ending = program.run(&options, &mut Listener(receiver), &mut Speaker(sender));
    assert_eq!(ending.unwrap(), Ending::LifetimeLimit);
}

#[test]
fn a_program_that_has_gone_quiet_is_still_flushed_and_ended_by_a_closed_pipe() {
    let (closed, _) = channel();
    let program = Program::parse("~:[a~;~|~]").unwrap();
    let result = program.run(&Options::default(), &mut io::empty(), &mut Speaker(closed));
    assert_eq!(result.unwrap_err().kind(), io::ErrorKind::BrokenPipe);
}

#[test]
fn an_observer_sees_each_step_and_can_stop_the_lifetime() {
    let program = Program::parse("~{~c~}!").unwrap();
    let mut input = io::empty();
    let source = &mut Source::new(&mut input);
    let lifetime = Lifetime {
        tree: program.tree(),
        tape: &['a', 'b'],
        source,
        options: &Options::default(),
    };
    let mut steps = Vec::new();
    let outcome = lifetime.observe(Vec::new(), |step| {
        steps.push((step.span.start, step.pointer, step.printed.len()));
        if steps.len() == 3 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    assert_eq!(outcome.unwrap(), Outcome::Stopped);
    assert_eq!(steps, [(0, None, 0), (2, Some(0), 0), (2, Some(1), 1)]);
}
