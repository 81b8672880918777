/* Parameters and arguments. A parameter's type is checked only when it is used. */

enum kind { NIL, INTEGER, CHARACTER, TAPE };

struct value {
    enum kind kind;
    int64_t number;
};

enum modifiers { PLAIN, COLON, AT, COLON_AT };

/* A number is cut to a size that no tape reaches, so that sums cannot overflow. */
static int64_t integer_or(struct value parameter, int64_t absent) {
    const int64_t far = (int64_t)1 << 40;
    if (parameter.kind == NIL) return absent;
    if (parameter.kind != INTEGER) crash();
    return parameter.number > far ? far : parameter.number < -far ? -far : parameter.number;
}

static int64_t natural_or(struct value parameter, int64_t absent) {
    if (integer_or(parameter, absent) < 0) crash();
    return integer_or(parameter, absent);
}

static uint64_t count_or(struct value parameter, int64_t absent) {
    return integer_or(parameter, absent) < 0 ? 0 : (uint64_t)integer_or(parameter, absent);
}

/* Properties of characters. */

static int32_t look_up(const struct run *runs, size_t count, uint32_t code) {
    while (count > 1) {
        size_t half = count / 2;
        if (runs[half].first <= code) runs += half, count -= half;
        else count = half;
    }
    return runs->value;
}

static int width_of(cell code) {
    return code >= ' ' && code <= '~' ? 1 : look_up(widths, COUNT(widths), code);
}

static int64_t width_between(const cell *from, const cell *to) {
    int64_t width = 0;
    while (from < to) width += width_of(*from++);
    return width;
}

/* Columns. */

static int64_t column_at(const cell *out) {
    static int64_t column;
    const cell *at = out;
    if (measured > printed(out)) measured = 0;
    while (at > next + measured && at[-1] != '\n') at--;
    if (at == next || at[-1] == '\n') column = 0;
    for (; at < out; at++) column = *at == '\t' ? column / 8 * 8 + 8 : column + width_of(*at);
    measured = printed(out);
    return column;
}

/* ~& */
static cell *fresh_line(cell *out, struct value parameter) {
    uint64_t count = count_or(parameter, 1);
    return repeat(out, '\n', count - (count > 0 && column_at(out) == 0));
}

/* ~t */
static cell *tabulate(cell *out, int is_relative, const struct value parameters[2]) {
    int64_t target = natural_or(parameters[0], 1), step = natural_or(parameters[1], 1);
    int64_t column = column_at(out), spaces = target - column;
    if (is_relative) spaces = target + (step ? (step - (column + target) % step) % step : 0);
    else if (spaces <= 0) spaces = step ? step - (column - target) % step : 0;
    return repeat(out, ' ', (uint64_t)spaces);
}

/* Case conversion. */

static cell to_upper(cell code) {
    return (cell)((int32_t)code + look_up(upper_distances, COUNT(upper_distances), code));
}

static cell to_lower(cell code) {
    return (cell)((int32_t)code + look_up(lower_distances, COUNT(lower_distances), code));
}

/* ~( on all that has been printed since `mark`. */
static void convert_case(const cell *out, size_t mark, enum modifiers modifiers) {
    int wants_capital = modifiers != PLAIN;
    for (cell *at = cut_back(mark); at < out; at++) {
        if (modifiers == COLON) {
            int is_in_word = look_up(alphanumerics, COUNT(alphanumerics), *at);
            if (is_in_word) *at = wants_capital ? to_upper(*at) : to_lower(*at);
            wants_capital = !is_in_word;
        } else if (modifiers == COLON_AT) {
            *at = to_upper(*at);
        } else {
            *at = to_lower(*at);
            if (wants_capital && to_upper(*at) != *at) *at = to_upper(*at), wants_capital = 0;
        }
    }
}

/* Padding. The parameters of a field are its width, its step, its least padding and its fill. */

static int64_t in_whole_steps(int64_t amount, struct value parameter) {
    if (amount <= 0) return 0;
    int64_t step = integer_or(parameter, 1);
    if (step == 0) crash();
    return (step > 0 ? amount + step - 1 : amount) / step * step;
}

/* Puts `count` copies of `fill` after the first `place` cells that have been printed. */
static cell *insert(cell *out, size_t place, struct value fill, int64_t count) {
    if (count <= 0) return out;
    if (fill.kind != NIL && fill.kind != CHARACTER) crash();
    out = reserve(out, (uint64_t)count);
    memmove(next + place + count, next + place, (printed(out) - place) * sizeof(cell));
    repeat(cut_back(place), fill.kind == NIL ? ' ' : (cell)fill.number, (uint64_t)count);
    return out + count;
}

/* An open ~<. Its clauses end at the places in `clause_ends` from `first_clause` on. */
struct field {
    struct value parameters[4], line[2];
    size_t start, first_clause;
    int has_line;
};

static struct field fields[CLAUSE_COUNT];

static size_t clause_ends[CLAUSE_COUNT];

static size_t field_count;

static size_t clause_count;

static void open_field(const cell *out, const struct value parameters[4]) {
    struct field *field = &fields[field_count++];
    memcpy(field->parameters, parameters, sizeof field->parameters);
    field->start = printed(out), field->first_clause = clause_count, field->has_line = 0;
}

static void end_clause(const cell *out) {
    clause_ends[clause_count++] = printed(out);
}

/* ~:; makes the first clause one that is printed only if the field overflows the line. */
static void set_line(const struct value parameters[2]) {
    struct field *field = &fields[field_count - 1];
    memcpy(field->line, parameters, sizeof field->line);
    field->has_line = 1;
}

/* ~> spreads the clauses that were finished over the field. */
static cell *close_field(enum modifiers modifiers) {
    const struct field *field = &fields[--field_count];
    const struct value *parameters = field->parameters;
    const size_t *ends = clause_ends + field->first_clause;
    int64_t pieces = (int64_t)(clause_count - field->first_clause);
    size_t first = field->start;
    clause_count = field->first_clause;
    if (field->has_line && pieces > 0) first = *ends++, pieces--;
    int64_t width = integer_or(parameters[0], 0);
    if (pieces == 0) return insert(cut_back(field->start), field->start, parameters[3], width);
    cell *out = cut_back(ends[pieces - 1]);
    int pads_start = (modifiers & COLON) || (pieces == 1 && !(modifiers & AT));
    int64_t slots = pieces - 1 + pads_start + ((modifiers & AT) != 0);
    int64_t text_width = width_between(next + first, out);
    int64_t needed = text_width + slots * integer_or(parameters[2], 0);
    width += in_whole_steps(needed - width, parameters[1]);
    int keeps_first = 1;
    if (field->has_line) {
        int64_t end = column_at(next + field->start) + width + integer_or(field->line[0], 0);
        keeps_first = end > integer_or(field->line[1], 72);
    }
    for (int64_t padding = width - text_width, slot = slots - 1; slot >= 0; slot--) {
        size_t place = slot < pads_start ? first : ends[slot - pads_start];
        out = insert(out, place, parameters[3], padding / slots + (slot < padding % slots));
    }
    if (keeps_first) return out;
    memmove(cut_back(field->start), next + first, (printed(out) - first) * sizeof(cell));
    return out - (first - field->start);
}

/* Printing arguments. None is ever a number, so the numeric directives only pad. */

static cell *print_text(cell *out, const char *text) {
    return put(reserve(out, strlen(text)), text, strlen(text));
}

static cell *print_name(cell *out, cell code) {
    char numbered[16];
    for (size_t low = 0, high = COUNT(names); low < high;) {
        size_t middle = (low + high) / 2;
        if (names[middle].code == code) return print_text(out, names[middle].text);
        if (names[middle].code < code) low = middle + 1;
        else high = middle;
    }
    sprintf(numbered, (uint32_t)code >> 16 ? "U%08lX" : "U%04lX", (unsigned long)code);
    return print_text(out, numbered);
}

/* ~c */
static cell *as_it_is(cell *out, cell code) {
    return repeat(out, code, 1);
}

/* ~:c */
static cell *by_name(cell *out, cell code) {
    int is_visible = code != ' ' && look_up(graphics, COUNT(graphics), code);
    return is_visible ? as_it_is(out, code) : print_name(out, code);
}

/* ~@c */
static cell *in_lisp_syntax(cell *out, cell code) {
    out = print_text(out, "#\\");
    return code > ' ' && code <= '~' ? as_it_is(out, code) : print_name(out, code);
}

/* Any directive that prints an argument. `spell` prints one character of it. */
static cell *print(cell *out, char symbol, enum modifiers modifiers, cell *(*spell)(cell *, cell),
                   struct value argument, const struct value parameters[7]) {
    const int has_field = symbol == 'a' || symbol == 's' || symbol == 'w';
    const size_t start = printed(out);
    if (symbol == 'p') return print_text(out, modifiers & AT ? "ies" : "s");
    if (argument.kind == CHARACTER) {
        out = spell(out, (cell)argument.number);
    } else if (symbol == 'c') {
        crash();
    } else if (argument.kind == NIL) {
        out = print_text(out, has_field && symbol != 'w' && (modifiers & COLON) ? "()" : "NIL");
    } else {
        for (const cell *at = tape; at < tape_end; at++)
            out = spell(repeat(out, at == tape ? '(' : ' ', 1), *at);
        out = repeat(out, ')', 1);
    }
    if (symbol == 'r' && (parameters[0].kind == NIL || integer_or(parameters[1], 0) || modifiers))
        crash();
    if (symbol == 'r' || symbol == 'c') return out;
    int fill = has_field || symbol == '$' ? 3 : symbol == 'f' ? 4 : strchr("eg", symbol) ? 5 : 1;
    int64_t padding = has_field ? integer_or(parameters[2], 0) : 0;
    int64_t shortfall = integer_or(parameters[0], symbol == '$' ? 2 : 0) - padding;
    shortfall -= width_between(next + start, out);
    padding += has_field ? in_whole_steps(shortfall, parameters[1]) : shortfall;
    return insert(out, has_field && !(modifiers & AT) ? printed(out) : start, parameters[fill], padding);
}
