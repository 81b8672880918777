/* Input, in UTF-8. Each reader prints what it reads. */

static unsigned char input[1 << 14];

static size_t input_next, input_length;

/* The next byte, which stays unread, or EOF. */
static int peek_byte(void) {
    if (input_next == input_length) {
        flush_output();
#ifdef HAS_POSIX
        ssize_t count;
        do count = read(0, input, sizeof input);
        while (count < 0 && errno == EINTR);
        if (count < 0) stop(1, "The input could not be read.");
        input_length = (size_t)count;
#else
        input_length = fread(input, 1, 1, stdin);
        if (ferror(stdin)) stop(1, "The input could not be read.");
#endif
        input_next = 0;
    }
    return input_length > 0 ? input[input_next] : EOF;
}

/* The next character, U+FFFD if it is malformed, or EOF. */
static long decode(void) {
    long code = peek_byte();
    if (code != EOF) input_next++;
    if (code < 0x80) return code;
    if (code < 0xC2 || code > 0xF4) return 0xFFFD;
    int more = code < 0xE0 ? 1 : code < 0xF0 ? 2 : 3;
    int low = code == 0xE0 ? 0xA0 : code == 0xF0 ? 0x90 : 0x80;
    int high = code == 0xED ? 0x9F : code == 0xF4 ? 0x8F : 0xBF;
    for (code &= 0x3F >> more; more > 0; more--, low = 0x80, high = 0xBF) {
        int byte = peek_byte();
        if (byte < low || byte > high) return 0xFFFD;
        code = code << 6 | (byte & 0x3F);
        input_next++;
    }
    return code;
}

static cell *read_char(cell *out) {
    long code = decode();
    if (code == EOF) crash();
    return repeat(out, (cell)code, 1);
}

/* This waits for a pipe or a file, so that runs repeat, but not for a terminal. */
static cell *read_char_no_hang(cell *out) {
#ifdef HAS_POSIX
    struct pollfd terminal = {0, POLLIN, 0};
    if (input_next == input_length && isatty(0) && poll(&terminal, 1, 0) == 0) {
        flush_output();
        return out;
    }
#endif
    long code = decode();
    return code == EOF ? out : repeat(out, (cell)code, 1);
}

static cell *read_line(cell *out) {
    long code;
    out = read_char(out);
    while (out[-1] != '\n' && (code = decode()) != EOF) out = repeat(out, (cell)code, 1);
    return out;
}
