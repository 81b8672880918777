//! Runs that are advanced a little at a time.

use sixmat_runtime::{Cause, Ending, Engine, Options, Program, Run, Status};

use crate::random::Generator;

const ENGINES: [Engine; 3] = [Engine::Reference, Engine::Auto, Engine::Native];

fn start(program: &str, engine: Engine) -> Run {
    let mut options = Options::default();
    options.engine = engine;
    Program::parse(program).unwrap().start(&options)
}

#[test]
fn a_run_stops_after_the_lifetimes_asked_for_and_shows_its_tape() {
    for engine in ENGINES {
        let (mut run, mut output) = (start("~{~a~}é", engine), String::new());
        assert_eq!(run.advance(0, &mut output), Status::Paused);
        assert_eq!(run.advance(2, &mut output), Status::Paused);
        assert_eq!((run.lifetimes(), &*run.tape(), &*output), (2, "éé", "ééé"));
        assert_eq!(run.advance(498, &mut output), Status::Paused);
        assert_eq!((run.tape_length(), &*run.tape_part(497..900)), (500, "ééé"));
    }
}

#[test]
fn a_lifetime_that_lacks_input_starts_again_when_it_has_some() {
    for engine in ENGINES {
        let mut run = start("<~/read-char/~:*~/read-char/>", engine);
        let mut output = String::new();
        for byte in "aжb".bytes() {
            assert_eq!(run.advance(9, &mut output), Status::NeedsInput);
            run.give_input(&[byte]);
        }
        assert_eq!(run.advance(9, &mut output), Status::NeedsInput);
        assert_eq!((run.lifetimes(), &*run.tape()), (1, "<aж>"));
        run.give_input(b"c");
        run.end_input();
        let status = run.advance(9, &mut output);
        let Status::Ended(Ending::Crashed(crash)) = &status else {
            panic!("{status:?}");
        };
        assert_eq!((crash.cause, crash.lifetime), (Cause::EndOfInput, 3));
        assert_eq!(run.advance(1, &mut output), status);
        assert_eq!((&*output, &*run.tape()), ("<aж><bc>", "<bc>"));
    }
}

#[test]
fn a_run_in_slices_ends_as_a_whole_one_does() {
    for seed in 0..150 {
        let mut generator = Generator::new(seed);
        let (text, input) = (generator.program(), generator.input());
        let program = Program::parse(&text).unwrap();
        let mut options = Options::default();
        (options.max_lifetimes, options.max_memory) = (Some(6), 40_000);
        options.engine = Engine::Reference;
        let mut expected = Vec::new();
        let ending = program.run(&options, &mut input.as_bytes(), &mut expected);

        options.engine = generator.pick(&ENGINES);
        let (mut run, mut output) = (program.start(&options), String::new());
        let mut bytes = input.bytes();
        let sliced = loop {
            match run.advance(generator.pick(&[1, 2]), &mut output) {
                Status::Ended(ending) => break ending,
                Status::NeedsInput => match bytes.next() {
                    Some(byte) => run.give_input(&[byte]),
                    None => run.end_input(),
                },
                _ => {}
            }
        };
        assert_eq!(
            (sliced, output.into_bytes()),
            (ending.unwrap(), expected),
            "{text}"
        );
    }
}
