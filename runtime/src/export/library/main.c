/* Runs one lifetime, and gives the end of what it printed. */
static cell *lifetime(void);

COLD static void refuse_options(void) {
    stop(2, "The options are --max-lifetimes N and --whole-tape.");
}

static uint64_t parse_count(const char *word) {
    if (!word || !*word || word[strspn(word, "0123456789")]) refuse_options();
    return strtoull(word, NULL, 10);
}

int main(int argc, char **argv) {
    uint64_t lifetimes = UINT64_MAX;
    int shows_whole_tape = 0;
    for (int index = 1; index < argc; index++) {
        if (strcmp(argv[index], "--whole-tape") == 0) shows_whole_tape = 1;
        else if (strcmp(argv[index], "--max-lifetimes") == 0) lifetimes = parse_count(argv[++index]);
        else refuse_options();
    }
#ifdef SIGPIPE
    signal(SIGPIPE, SIG_IGN);
#endif
    const cell *out = grow(0, 0);
    for (size_t work = 0;; lifetimes--, out = lifetime()) {
        turn_over(out);
        const cell *shown = shows_whole_tape ? tape : tape_end;
        while (shown > tape && shown[-1] != '\f') shown--;
        show(shown, tape_end);
        if (lifetimes == 0) break;
        /* Output waits for a few milliseconds of work at most, so that it is seen in good time. */
        work += (size_t)(tape_end - tape) + 64;
        if (work >= (size_t)1 << 22) flush_output(), work = 0;
        machine.start = machine.at = tape, machine.out = next;
    }
    flush_output();
    return 0;
}

/* The program. Each of its parts begins with ENTER, and says by LEAVE which is next. */

enum { FINISHED = -1 };

#define ENTER \
    const cell *start = machine.start, *at = machine.at, *const end = tape_end; \
    cell *out = machine.out; \
    (void)start, (void)at, (void)end, (void)out

#define LEAVE(part) return machine.at = at, machine.out = out, (part)

/* Crashes unless there are so many cells from the pointer on. */
#define NEED(count) do { if (end - at < (count)) crash(); } while (0)

#define PRINT(text) out = put(out, text, sizeof text - 1)
