/* A 5MAT program, translated to C99 by sixmat.
 *
 * 5MAT applies one Common Lisp FORMAT string to its own output, until FORMAT signals an error. Each
 * application is a lifetime, and what it prints is the next tape. Whatever follows a tape's last
 * form feed is output. The program itself is at the end of this file.
 *
 *     cc -O2 FILE -o program
 *     ./program [--max-lifetimes N] [--whole-tape]
 */

#if defined(__unix__) || defined(__APPLE__)
#define HAS_POSIX
#define _POSIX_C_SOURCE 200809L
#include <poll.h>
#include <unistd.h>
#endif

#include <errno.h>
#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

/* A run stops, with status 3, before a tape has more cells than this. */
#ifndef LONGEST_TAPE
#define LONGEST_TAPE ((size_t)1 << 28)
#endif

#ifdef __GNUC__
#define NOINLINE __attribute__((noinline))
#define COLD __attribute__((cold, noreturn))
#else
#define NOINLINE
#define COLD
#endif

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The line to print if the program crashes on a tape that starts with `opening`, in UTF-8. */
struct failure {
    const char *opening, *line;
    size_t opening_length;
    int has_text;
    uint32_t text_end;
};

/* A property that holds from one character up to the first of the next run. */
struct run {
    uint32_t first;
    int32_t value;
};

struct name {
    uint32_t code;
    const char *text;
};
