/* The two tapes. A lifetime reads one and prints the other. */

struct buffer {
    cell *cells;
    size_t size;
};

static struct buffer tape_buffer, next_buffer;

/* The tape that is being read, and the first cell of the next. */
static cell *tape, *tape_end, *next;

/* Printing may pass this by UNCHECKED_CELLS, so only loops have to look at it. */
static cell *next_limit;

/* What one function of the program hands to the next: the start of the list that directives take
   their arguments from, the pointer into it, and the end of what has been printed. */
static struct {
    const cell *start, *at;
    cell *out;
} machine;

/* A tape begins this far into its buffer, so that it can grow at the front without being moved. */
enum { MARGIN = 4096 };

COLD static void stop(int status, const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(status);
}

/* Output, in UTF-8. */

static unsigned char output[1 << 16];

static size_t output_length;

static void flush_output(void) {
    size_t length = output_length;
    output_length = 0;
    if (length > 0 && (fwrite(output, 1, length, stdout) < length || fflush(stdout) != 0)) {
#ifdef EPIPE
        if (errno == EPIPE) exit(0);
#endif
        stop(1, "The output could not be written.");
    }
}

static size_t encode(unsigned char *bytes, uint32_t code) {
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t index = length - 1; index > 0; index--, code >>= 6)
        bytes[index] = (unsigned char)(0x80 | (code & 0x3F));
    bytes[0] = (unsigned char)(length == 1 ? code : code | 0xF00u >> length);
    return length;
}

static void show(const cell *from, const cell *to) {
    while (from < to) {
        if (sizeof output - output_length < 4) flush_output();
        size_t fitting = (sizeof output - output_length) / 4;
        const cell *last = (size_t)(to - from) < fitting ? to : from + fitting;
        unsigned char *bytes = output + output_length;
        for (; from < last; from++) {
            if (*from < 0x80) *bytes++ = (unsigned char)*from;
            else bytes += encode(bytes, CHARACTER_IN(*from));
        }
        output_length = (size_t)(bytes - output);
    }
}

/* Ending. */

/* A program fails by crashing on a tape that opens as one of its failures does. */
static void report_failure(void) {
    for (const struct failure *failure = failures; failure->line; failure++) {
        const cell *at = tape;
        unsigned char bytes[4];
        size_t matched = 0;
        while (at < tape_end && matched < failure->opening_length) {
            size_t length = encode(bytes, CHARACTER_IN(*at));
            if (length > failure->opening_length - matched) break;
            if (memcmp(bytes, failure->opening + matched, length) != 0) break;
            matched += length, at++;
        }
        if (matched < failure->opening_length) continue;
        fputs(failure->line, stderr);
        for (; failure->has_text && at < tape_end && CHARACTER_IN(*at) != failure->text_end; at++)
            fwrite(bytes, 1, encode(bytes, CHARACTER_IN(*at)), stderr);
        stop(1, "");
    }
}

/* An error in FORMAT, which is how a program ends. */
COLD static void crash(void) {
    flush_output();
    report_failure();
    exit(0);
}

COLD static void run_out_of_memory(void) {
    flush_output();
    stop(3, "The tape outgrew the memory that it may have.");
}

/* Printing the next tape. */

/* Makes room for `count` cells after the first `length`, and gives the end of those. */
NOINLINE static cell *grow(size_t length, uint64_t count) {
    if (length > LONGEST_TAPE || count > LONGEST_TAPE - length) run_out_of_memory();
    size_t room = 2 * (length + (size_t)count) + MARGIN;
    if (room > LONGEST_TAPE) room = LONGEST_TAPE;
    next_buffer.size = MARGIN + room + UNCHECKED_CELLS;
    if (next_buffer.size > SIZE_MAX / sizeof(cell)) run_out_of_memory();
    next_buffer.cells = realloc(next_buffer.cells, next_buffer.size * sizeof(cell));
    if (!next_buffer.cells) run_out_of_memory();
    next = next_buffer.cells + MARGIN;
    next_limit = next + room;
    return next + length;
}

static size_t printed(const cell *out) {
    return (size_t)(out - next);
}

static inline cell *reserve(cell *out, uint64_t count) {
    int fits = out <= next_limit && count <= (size_t)(next_limit - out);
    return fits ? out : grow(printed(out), count);
}

static cell *repeat(cell *out, cell code, uint64_t count) {
    out = reserve(out, count);
    while (count-- > 0) *out++ = code;
    return out;
}

NOINLINE static cell *widen(cell *out, const char *text, size_t length) {
    for (size_t index = 0; index < length; index++) out[index] = (unsigned char)text[index];
    return out + length;
}

static inline cell *put(cell *out, const char *text, size_t length) {
    return sizeof(cell) == 1 ? (cell *)memcpy(out, text, length) + length : widen(out, text, length);
}

/* A long copy is put off until the lifetime ends, since most of a long tape stays as it is. */
struct gap {
    size_t place, length;
    const cell *from;
};

enum { MOST_GAPS = 64, LONG_COPY = 256 };

static struct gap gaps[MOST_GAPS];

static size_t gap_count;

static cell *copy(cell *out, const cell *from, size_t length) {
    out = reserve(out, length);
    return (cell *)memcpy(out, from, length * sizeof(cell)) + length;
}

static cell *copy_later(cell *out, const cell *from, size_t length) {
    if (length < LONG_COPY || gap_count == MOST_GAPS) return copy(out, from, length);
    out = reserve(out, length);
    gaps[gap_count++] = (struct gap){printed(out), length, from};
    if (gap_count > 1) {
        struct gap *last = &gaps[gap_count - 2];
        if (last->place + last->length == printed(out) && last->from + last->length == from)
            last->length += gaps[--gap_count].length;
    }
    return out + length;
}

/* The column is known up to this many printed cells. */
static size_t measured;

/* Takes back all but the first `length` cells that have been printed. */
static cell *cut_back(size_t length) {
    while (gap_count > 0 && gaps[gap_count - 1].place >= length) gap_count--;
    if (gap_count > 0 && gaps[gap_count - 1].length > length - gaps[gap_count - 1].place)
        gaps[gap_count - 1].length = length - gaps[gap_count - 1].place;
    if (measured > length) measured = 0;
    return next + length;
}

/* Makes the copies that were put off. If most cells of the next tape already lie as they should in
   the old one, it moves the others in around them instead, and gives the place where they start. */
static cell *close_gaps(size_t length) {
    const struct gap *longest = gaps;
    size_t staying = 0, done = 0;
    for (size_t index = 1; index < gap_count; index++)
        if (gaps[index].length > longest->length) longest = &gaps[index];
    ptrdiff_t origin = longest->from - tape_buffer.cells - (ptrdiff_t)longest->place;
    int fits = origin >= 0 && (size_t)origin + length <= tape_buffer.size;
    for (struct gap *gap = gaps; gap < gaps + gap_count; gap++) {
        if (fits && gap->from - tape_buffer.cells - (ptrdiff_t)gap->place == origin) {
            staying += gap->length;
        } else {
            memcpy(next + gap->place, gap->from, gap->length * sizeof(cell));
            gap->length = 0;
        }
    }
    cell *edited = staying > length / 2 ? tape_buffer.cells + origin : NULL;
    for (const struct gap *gap = gaps; gap < gaps + gap_count; gap++) {
        if (!edited) {
            memcpy(next + gap->place, gap->from, gap->length * sizeof(cell));
        } else if (gap->length > 0) {
            memcpy(edited + done, next + done, (gap->place - done) * sizeof(cell));
            done = gap->place + gap->length;
        }
    }
    if (edited) memcpy(edited + done, next + done, (length - done) * sizeof(cell));
    return edited;
}

/* Makes what has been printed the tape. */
static void turn_over(const cell *out) {
    size_t length = printed(out);
    if (length > LONGEST_TAPE) run_out_of_memory();
    tape = gap_count > 0 ? close_gaps(length) : NULL;
    if (!tape) {
        struct buffer spare = tape_buffer;
        tape = next, tape_buffer = next_buffer, next_buffer = spare;
        if (spare.cells) {
            next = spare.cells + MARGIN;
            next_limit = spare.cells + spare.size - UNCHECKED_CELLS;
        } else {
            grow(0, 0);
        }
    }
    tape_end = tape + length;
    gap_count = measured = 0;
}

/* Moving the pointer, which stops at the ends of the list. */

static inline const cell *forward(const cell *at, const cell *end, int64_t count) {
    return end - at > count ? at + count : end;
}

static inline const cell *back(const cell *at, const cell *start, int64_t count) {
    return at - start > count ? at - count : start;
}

/* How many turns of a loop fit in `room`, if each needs some cells and passes `step` of them. */
static inline size_t turns(ptrdiff_t room, ptrdiff_t needed, ptrdiff_t step, uint64_t most) {
    size_t fitting = room < needed ? 0 : (size_t)((room - needed) / step + 1);
    return fitting < most ? fitting : (size_t)most;
}

/* How many of the `count` cells from `at` on come before the first `code`. */
static size_t find(const cell *at, size_t count, cell code) {
    const void *found;
    if (sizeof(cell) == 1) {
        found = memchr(at, (int)code, count);
    } else if (sizeof(cell) == sizeof(wchar_t)) {
        found = wmemchr((const wchar_t *)(const void *)at, (wchar_t)code, count);
    } else {
        size_t passed = 0;
        while (passed < count && at[passed] != code) passed++;
        return passed;
    }
    return found ? (size_t)((const cell *)found - at) : count;
}

/* The same from `at` back. Cells that are bytes are passed over eight at a time. */
static size_t find_back(const cell *at, size_t count, cell code) {
    const uint64_t ones = UINT64_MAX / 255;
    size_t passed = 0;
    for (uint64_t word; sizeof(cell) == 1 && count - passed >= 8; passed += 8) {
        memcpy(&word, at - passed - 7, 8);
        word ^= ones * code;
        if ((word - ones) & ~word & ones << 7) break;
    }
    while (passed < count && *(at - passed) != code) passed++;
    return passed;
}

/* Prints `length` cells from `from` back. */
static cell *copy_back(cell *out, const cell *from, size_t length) {
    out = reserve(out, length);
    for (size_t index = 0; index < length; index++) out[index] = *(from - index);
    return out + length;
}
