//! Profiles a program whose lifetimes each run many lines.
//!
//! Only the reference engine can say which, and it is slow. So the run keeps its own engine, and
//! some lifetimes are run a second time to count their directives: at first every one, and then
//! ever fewer. Each sample stands for the lifetimes up to the next.

use std::collections::VecDeque;
use std::mem::take;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use sixmat_runtime::reference::{Lifetime, Outcome, Source, Step};
use sixmat_runtime::{Options, Run, Span, Status};

use super::Profiler;
use super::accounts::{AccountId, Accounts, Charge, Tally};
use crate::backend::FormatProgram;
use crate::language::costs::Costs;

/// Samples come half as often each time that they have taken this many directives and cells, so
/// their cost grows with the logarithm of a run's length.
const WORK_AT_EACH_RATE: u64 = 2_000_000;
/// A longer lifetime is judged by its start.
const LONGEST_SAMPLE: u64 = 50_000_000;

pub(super) struct ByReplay<'a> {
    program: &'a FormatProgram<'a>,
    options: &'a Options,
    accounts: Accounts<'a>,
    payers: FxHashMap<Span, [AccountId; 2]>,
    /// What the finished lifetimes have not read, and how many bytes they have.
    input: VecDeque<u8>,
    bytes_read: u64,
    /// The costs of all the samples before `sample`.
    tally: Tally,
    sample: Sample,
    /// The mean number of lifetimes from one sample to the next, and the work done at that rate.
    gap: u64,
    work: u64,
    random: u64,
    is_estimate: bool,
}

#[derive(Default)]
struct Sample {
    /// How many directives each account ran.
    directives: FxHashMap<AccountId, u64>,
    /// How many lifetimes it stands for so far, and how many more it will.
    lifetimes: u64,
    left: u64,
}

impl Sample {
    fn add_to(&self, tally: &mut Tally) {
        for (&account, &directives) in &self.directives {
            let work = directives as f64 * self.lifetimes as f64;
            tally.add(
                account,
                Charge {
                    count: self.lifetimes,
                    work,
                },
            );
        }
    }
}

impl<'a> ByReplay<'a> {
    pub(super) fn new(
        program: &'a FormatProgram<'a>,
        options: &'a Options,
        accounts: Accounts<'a>,
    ) -> ByReplay<'a> {
        ByReplay {
            program,
            options,
            accounts,
            payers: FxHashMap::default(),
            input: VecDeque::new(),
            bytes_read: 0,
            tally: Tally::default(),
            sample: Sample::default(),
            gap: 1,
            work: 0,
            random: 0x9E37_79B9_7F4A_7C15,
            is_estimate: false,
        }
    }

    /// Replaces the sample by the lifetime that `run` is about to begin.
    fn take_sample(&mut self, run: &Run) {
        take(&mut self.sample).add_to(&mut self.tally);
        let position = run.input_position();
        self.input
            .drain(..(position.bytes - self.bytes_read) as usize);
        self.bytes_read = position.bytes;
        let (mut input, tape) = (
            &*self.input.make_contiguous(),
            Vec::from_iter(run.tape().chars()),
        );
        let lifetime = Lifetime {
            tree: self.program.program.tree(),
            tape: &tape,
            source: &mut Source::resume(&mut input, position),
            options: self.options,
        };
        let (mut counts, mut steps) = (FxHashMap::<Span, u64>::default(), 0);
        let outcome = lifetime.observe(Vec::new(), |step: Step<'_>| {
            *counts.entry(step.span).or_default() += 1;
            steps += 1;
            if steps < LONGEST_SAMPLE {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        self.is_estimate |= matches!(outcome, Ok(Outcome::Stopped));
        for (span, count) in counts {
            let find = || self.accounts.of(self.program.origins.payer(span));
            for account in *self.payers.entry(span).or_insert_with(find) {
                *self.sample.directives.entry(account).or_default() += count;
            }
        }
        self.sample.left = self.next_gap();
        self.work += 1 + steps + tape.len() as u64;
    }

    /// Gaps vary, so that samples cannot keep in step with a program's own cycle.
    fn next_gap(&mut self) -> u64 {
        if self.work >= WORK_AT_EACH_RATE {
            (self.work, self.gap) = (0, self.gap.saturating_mul(2));
        }
        // This is Marsaglia's xorshift. It has a fixed seed, so that a profile repeats.
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        1 + self.random % (self.gap.saturating_mul(2) - 1)
    }
}

impl Profiler for ByReplay<'_> {
    fn advance(&mut self, run: &mut Run, mut lifetimes: u64, output: &mut String) -> Status {
        while lifetimes > 0 {
            // A lifetime that had to wait for input was sampled without it.
            if self.sample.left == 0 || self.sample.lifetimes == 0 {
                self.take_sample(run);
            }
            let before = run.lifetimes();
            let status = run.advance(lifetimes.min(self.sample.left), output);
            let finished = run.lifetimes() - before;
            self.sample.lifetimes += finished;
            self.sample.left -= finished;
            lifetimes -= finished;
            self.is_estimate |= self.sample.lifetimes > 1;
            if !matches!(status, Status::Paused) {
                return status;
            }
        }
        Status::Paused
    }

    fn give_input(&mut self, bytes: &[u8]) {
        self.input.extend(bytes);
    }

    /// Many lines run in every lifetime, so it is the share that tells which are dear.
    fn costs(&self, lifetimes: u64) -> Costs {
        let mut tally = self.tally.clone();
        self.sample.add_to(&mut tally);
        let mut costs = self.accounts.costs(&tally, lifetimes);
        for list in [&mut costs.functions, &mut costs.lines] {
            list.sort_by(|a, b| b.share.total_cmp(&a.share));
        }
        Costs {
            is_estimate: self.is_estimate,
            ..costs
        }
    }
}
