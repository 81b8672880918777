//! Every rewrite that the optimiser makes, and the record of those that it made.

use std::fmt;

/// Defines [`Rewrite`] from rows of: name, reason, level, example and what the example becomes.
macro_rules! rewrites {
    ($($variant:ident: $name:literal, $reason:literal, $level:ident, $before:literal => $after:literal;)*) => {
        /// A kind of change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Rewrite {
            $(#[doc = $reason] $variant,)*
        }

        /// The name of each [`Rewrite`] and the reason why it is sound.
        pub(super) const TABLE: &[(&str, &str)] = &[$(($name, $reason)),*];

        #[cfg(test)]
        pub(super) const EXAMPLES: &[(Rewrite, super::Level, &str, &str)] =
            &[$((Rewrite::$variant, super::Level::$level, $before, $after)),*];
    };
}

rewrites! {
    OmitDefaults: "omit-defaults", "a default or unused parameter need not be written", Default,
        "~{~5,1,0,' a~1&~}" => "~{~5a~&~}";
    DropNoOp: "drop-no-op", "the directive does nothing", Default,
        "a~0%~_b" => "ab";
    FuseFrames: "fuse-frames", "neighbouring outer blocks can share one look at the tape", Default,
        "~:[a~;~]~:*~1{~c~}~:*~1{~c~}" => "~:[a~;~:*~1{~c~@*~c~}~]";
    WalkTape: "walk-tape", "a frame that uses up the tape needs no count or inner loop", Default,
        "~1{~@{~c,~}~}" => "~{~c,~}";
    UnwrapStep: "unwrap-step", "a read or a skip after a peek makes its care for the end of the tape needless", Default,
        "~{~<~v,'a^~c~#[~@*~:;~*~]~>~#@*~#[~:;~#@*~:*~]~*~}" => "~{~<~v,'a^~c~*~>~}";
    DropUnreachable: "drop-unreachable", "nothing runs after a certain break or crash", Default,
        "a~?b" => "a~?";
    MergeMoves: "merge-moves", "moves that cannot hit an end add up, and text commutes with them", Default,
        "~{~c~:*-~*~}" => "~{~c-~}";
    DropDeadMove: "drop-dead-move", "nothing looks at the pointer before it is set again", Default,
        "~1{~c~3*~}" => "~1{~c~}";
    DecideTest: "decide-test", "the bounds, or an earlier test, settle whether it breaks", Default,
        "~{~^~c~2,3^~}" => "~{~c~}";
    RespellTest: "respell-test", "a shorter test agrees on every value that can occur", Default,
        "~{~c~#,0,0^,~}" => "~{~c~^,~}";
    DropFinalTest: "drop-final-test", "breaking at the end of a block is the same as finishing it", Default,
        "~1{~c~#,3^~}" => "~1{~c~}";
    DropGuard: "drop-guard", "the next read crashes at the end of the tape just as this one would", Default,
        "~{~*~v^~:*~c~}" => "~{~*~c~}";
    PrintKnown: "print-known", "the tests have shown which character this is", Default,
        "~{~v,'`,'a^~:*~'a,'b,v^~:*~c~}" => "~{~v,'`,'a^~:*~'a,'b,v^a~}";
    InlineBlock: "inline-block", "the block never breaks, or ends where the block around it does", Default,
        "~{~1@{~c~:}~}" => "~{~c~}";
    HoistPrefix: "hoist-prefix", "what comes before a block's first test need not be inside it", Default,
        "~{~1@{a~v,'a^b~:}~}" => "~{a~<~v,'a^b~>~}";
    ShorterBlock: "shorter-block", "a block that prints nothing before it breaks may as well buffer", Default,
        "~{~1@{~v,'a^b~:}~}" => "~{~<~v,'a^b~>~}";
    DecideBranch: "decide-branch", "only one clause of the conditional can run", Default,
        "~{~#[a~:;~c~]~}" => "~{~c~}";
    ShorterBranch: "shorter-branch", "a test, a guarded block or fewer clauses make the same choice", Default,
        "~{~c~#[~;~0^~;~]-~}" => "~{~c~#,1^-~}";
    SimplifyLoop: "simplify-loop", "the loop never runs, only skips, or is shorter written out", Default,
        "~{~2@{~c~}~c~5@{~*~}~}" => "~{~c~c~c~5*~}";
    FoldConstant: "fold-constant", "converting or padding fixed text gives fixed text", Default,
        "~:@(ab~)~3<c~>" => "AB  c";
    SpellText: "spell-text", "a character is shorter than its directive, and a count than a long run", Default,
        "a~%b~|~|~|~|" => "a\nb~4|";
    ShareTests: "share-tests", "clauses that test one character can share tests, prefixes and bodies", Golf,
        "~:[~/read/~;~:*~{~<~v,'`,'a^~:*~'a,'b,v^x~>~:*~<~v,'a,'b^~:*~'b,'c,v^x~>~}~]"
        => "~:[~/read/~;~:*~{~<~v,'`,'`^~:*~'c,'c,v^x~>~}~]";
    FoldRepeats: "fold-repeats", "a loop or padding is shorter than the repeats", Golf,
        "================" => "~16@{=~}";
    UnwrapCrash: "unwrap-crash", "a crash need not look at a tape that is known to be there", Golf,
        "~:[hi~;~:*~1{~?~}~]" => "~:[hi~;~?~]";
}

/// How often each rewrite was made, and how many characters it saved.
#[derive(Debug, Default)]
pub(crate) struct Ledger {
    rows: [Row; TABLE.len()],
}

#[derive(Clone, Copy, Debug, Default)]
struct Row {
    uses: u64,
    saved: i64,
}

impl Ledger {
    /// Notes that `rewrite` turned `before` characters into `after`.
    pub(super) fn record(&mut self, rewrite: Rewrite, before: usize, after: usize) {
        let row = &mut self.rows[rewrite as usize];
        row.uses += 1;
        row.saved += before as i64 - after as i64;
    }

    pub(super) fn total_uses(&self) -> u64 {
        self.rows.iter().map(|row| row.uses).sum()
    }

    pub(super) fn total_saved(&self) -> i64 {
        self.rows.iter().map(|row| row.saved).sum()
    }

    #[cfg(test)]
    pub(super) fn uses(&self, rewrite: Rewrite) -> u64 {
        self.rows[rewrite as usize].uses
    }
}

/// A table of the rewrites that were made, with a line for their total.
impl fmt::Display for Ledger {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            out,
            "{:<16} {:>7} {:>8}  reason",
            "rewrite", "uses", "saved"
        )?;
        for ((name, reason), row) in TABLE.iter().zip(self.rows).filter(|(_, row)| row.uses > 0) {
            writeln!(out, "{name:<16} {:>7} {:>8}  {reason}", row.uses, row.saved)?;
        }
        writeln!(
            out,
            "{:<16} {:>7} {:>8}",
            "total",
            self.total_uses(),
            self.total_saved()
        )
    }
}
