//! Codes for the limits on a run of Matag, Matrexp or MCL.

crate::diagnostic::codes! {
    STEP_LIMIT = "E0801", "The run reached `--max-steps`",
    "A step is one command in Matag and MCL, and one evaluation of a matrix in Matrexp. The run \
     stops before the first step past the limit, keeps its output, and exits with status 3.";

    MEMORY_LIMIT = "E0802", "The run reached `--max-memory`",
    "Numbers, matrices, stacks, queues and unfinished calls all count as the program's data. The \
     run stops before it takes memory past the limit, keeps its output, and exits with status 3.";
}
