/* An interpreter, for the lifetimes that reach a directive too rare to have been translated. */

/* One directive, or with the symbol 0 a text. Its parameters, or its characters, are `count` of the
   operands from `first` on. For an opener or a separator, `link` is the token that ends the clause. */
struct token {
    char symbol;
    enum modifiers modifiers;
    size_t first, count, link;
    cell *(*spell)(cell *, cell);
    cell *(*read)(cell *);
};

/* A parameter is a value, or `v` or `#`. */
struct operand {
    char source;
    struct value value;
};

/* The list that arguments are taken from. */
struct list {
    enum { WHOLE_TAPE, CHARACTERS, NOT_A_LIST } contents;
    int64_t start, pointer, end;
};

/* How control leaves a token. OVERRUN is a ~:[ without the clause that it chose: only a break can
   still avoid a crash. */
enum flow { GOES_ON, BROKEN, OVERRUN };

static struct {
    const struct token *tokens;
    const struct operand *operands;
    struct list list;
    cell *out;
    int has_more_lists, is_buffering, broke_with_colon;
    /* Where CLISP's cursor stands after a break. It drifts a little for each bracket that is left. */
    size_t cursor;
    /* One more than the place after a ~. newline, while a newline printed there would be absorbed. */
    size_t elastic;
} walk;

static void require_list(void) {
    if (walk.list.contents == NOT_A_LIST) crash();
}

static struct value take_argument(void) {
    require_list();
    if (walk.list.pointer++ == walk.list.end) crash();
    if (walk.list.contents == CHARACTERS) return (struct value){CHARACTER, tape[walk.list.pointer - 1]};
    return (struct value){tape == tape_end ? NIL : TAPE, 0};
}

static struct list elements_of(struct value value) {
    if (value.kind == CHARACTER) return (struct list){NOT_A_LIST, 0, 0, 1};
    return (struct list){CHARACTERS, 0, 0, value.kind == TAPE ? tape_end - tape : 0};
}

static void move_by(int64_t distance) {
    int64_t target = walk.list.pointer + distance;
    walk.list.pointer = target < walk.list.start ? walk.list.start : target;
    if (target > walk.list.end) walk.list.pointer = walk.list.end;
}

/* Resolves the parameters of a directive, and gives the first seven. */
static void resolve(const struct token *token, struct value parameters[7]) {
    memset(parameters, 0, 7 * sizeof *parameters);
    for (size_t index = 0; index < token->count; index++) {
        const struct operand *operand = &walk.operands[token->first + index];
        struct value value = operand->source == 'v' ? take_argument() : operand->value;
        if (operand->source == '#') {
            require_list();
            value = (struct value){INTEGER, walk.list.end - walk.list.pointer};
        }
        if (index < 7) parameters[index] = value;
    }
}

static int breaks(const struct token *token, const struct value values[3]) {
    struct value low = values[0], middle = values[1], high = values[2];
    if (high.kind != NIL)
        return high.kind != TAPE && low.kind == high.kind && middle.kind == high.kind &&
               low.number <= middle.number && middle.number <= high.number;
    if (middle.kind != NIL) return low.kind == middle.kind && low.number == middle.number;
    if (low.kind != NIL) return low.kind == INTEGER && low.number == 0;
    return token->modifiers & COLON ? !walk.has_more_lists : walk.list.pointer == walk.list.end;
}

/* Lets a ~. newline absorb a newline that has been printed straight after it. */
static void settle_elastic(void) {
    if (walk.elastic == 0 || printed(walk.out) < walk.elastic) return;
    cell *after = cut_back(walk.elastic - 1);
    if (*after == '\n') memmove(after, after + 1, (size_t)(--walk.out - after) * sizeof(cell));
    walk.elastic = 0;
}

static void run_directive(const struct token *token, const struct value parameters[7]) {
    int64_t distance;
    switch (token->symbol) {
    case '*':
        if (token->modifiers & AT) walk.list.pointer = walk.list.start;
        if (token->modifiers == COLON) distance = -integer_or(parameters[0], 1);
        else distance = natural_or(parameters[0], token->modifiers == PLAIN);
        if (distance != 0 || token->modifiers == COLON) require_list();
        move_by(distance);
        break;
    case '%': case '|': case '~':
        walk.out = repeat(walk.out, token->symbol == '%' ? '\n' : token->symbol == '|' ? '\f' : '~',
                          count_or(parameters[0], 1));
        break;
    case '&':
        if (count_or(parameters[0], 1) > 0) walk.elastic = 0;
        walk.out = fresh_line(walk.out, parameters[0]);
        break;
    case '.':
        if (count_or(parameters[0], 1) == 0) break;
        if (count_or(parameters[0], 1) == 1 && walk.elastic) break;
        walk.out = repeat(walk.out, '\n', count_or(parameters[0], 1));
        settle_elastic();
        walk.elastic = printed(walk.out) + 1;
        break;
    case 't':
        walk.out = tabulate(walk.out, token->modifiers & AT, parameters);
        break;
    case '\n':
        if (token->modifiers & AT) walk.out = repeat(walk.out, '\n', 1);
        break;
    case '_':
        break;
    case 'i':
        integer_or(parameters[0], 0);
        if (parameters[0].number >= (int64_t)1 << 48 || parameters[0].number < -((int64_t)1 << 48)) crash();
        break;
    case '/':
        take_argument();
        if (walk.is_buffering) crash();
        walk.out = token->read(walk.out);
        break;
    default:
        if (token->symbol == 'p' && (token->modifiers & COLON)) require_list(), move_by(-1);
        walk.out = print(walk.out, token->symbol, token->modifiers, token->spell, take_argument(), parameters);
    }
}

static size_t closer_of(size_t bracket) {
    while (walk.tokens[bracket].link) bracket = walk.tokens[bracket].link;
    return bracket;
}

static enum flow run_clause(size_t bracket);

/* Runs a clause that an overrun cannot leave, and says whether a break left it. */
static int run_scope(size_t bracket) {
    enum flow flow = run_clause(bracket);
    if (flow == OVERRUN) crash();
    return flow == BROKEN;
}

static enum flow run_conditional(size_t opener, struct value selector) {
    const struct token *tokens = walk.tokens;
    size_t chosen = opener, closer = closer_of(opener);
    enum modifiers modifiers = tokens[opener].modifiers;
    if (modifiers == COLON_AT || (modifiers == PLAIN && selector.kind != INTEGER)) crash();
    if (modifiers == PLAIN) {
        for (; selector.number != 0 && chosen != closer; selector.number--) {
            chosen = tokens[chosen].link;
            if (tokens[chosen].modifiers & COLON) break;
        }
        if (chosen == closer) return GOES_ON;
    } else if (take_argument().kind == NIL) {
        if (modifiers == AT) return GOES_ON;
    } else if (modifiers == AT) {
        move_by(-1);
    } else if ((chosen = tokens[opener].link) == closer) {
        return OVERRUN;
    }
    enum flow flow = run_clause(chosen);
    if (modifiers == AT && flow == GOES_ON && tokens[opener].link != closer) crash();
    if (flow != BROKEN) return flow;
    if (modifiers == AT && walk.cursor <= closer && tokens[walk.cursor].link) crash();
    if (walk.cursor < tokens[0].link) walk.cursor = closer_of(walk.cursor) + 1;
    return BROKEN;
}

static void run_loop(size_t opener, struct value limit) {
    const enum modifiers modifiers = walk.tokens[opener].modifiers;
    const size_t closer = walk.tokens[opener].link;
    uint64_t most = limit.kind == INTEGER && limit.number > 0 ? (uint64_t)limit.number : count_or(limit, 0);
    if (closer == opener + 1) take_argument();
    struct list inner = modifiers & AT ? walk.list : elements_of(take_argument()), outer = walk.list;
    walk.list = inner;
    if (!(modifiers & AT)) require_list();
    for (uint64_t turn = 0; limit.kind == NIL || turn < most; turn++) {
        int is_exhausted = walk.list.pointer == walk.list.end;
        if (is_exhausted && !(turn == 0 && (walk.tokens[closer].modifiers & COLON))) break;
        /* With more turns than the pointer has places, the loop can never end. */
        if (closer == opener + 1 || (limit.kind == NIL && (int64_t)turn > inner.end - inner.start)) crash();
        if (modifiers & COLON) {
            struct value none = {NIL, 0}, element = is_exhausted && !(modifiers & AT) ? none : take_argument();
            struct list lists = walk.list;
            int had_more_lists = walk.has_more_lists;
            walk.list = elements_of(element), walk.has_more_lists = lists.pointer < lists.end;
            int ends_loop = run_scope(opener) && walk.broke_with_colon;
            walk.list = lists, walk.has_more_lists = had_more_lists;
            if (ends_loop) break;
        } else {
            if (!(modifiers & AT)) walk.list.start = walk.list.pointer;
            if (run_scope(opener)) break;
        }
    }
    if (!(modifiers & AT)) walk.list = outer;
}

static void run_field(size_t opener, const struct value parameters[7]) {
    const struct token *tokens = walk.tokens, *separator = &tokens[tokens[opener].link];
    struct value line[7];
    if (tokens[opener].count > 0 && (tokens[closer_of(opener)].modifiers & COLON)) crash();
    open_field(walk.out, parameters);
    for (size_t bracket = opener; tokens[bracket].link; bracket = tokens[bracket].link) {
        int is_broken = run_scope(bracket);
        int reaches_separator = bracket == opener && (!is_broken || walk.cursor == tokens[opener].link);
        if (reaches_separator && separator->symbol == ';' && (separator->modifiers & COLON))
            resolve(separator, line), set_line(line);
        if (is_broken) break;
        end_clause(walk.out);
        walk.elastic = 0;
    }
    walk.out = close_field(tokens[opener].modifiers);
}

/* Runs a ~( or a ~<, whose text is held back until it ends. */
static enum flow run_buffer(size_t opener, const struct value parameters[7]) {
    const size_t start = printed(walk.out), outer_elastic = walk.elastic;
    const int was_buffering = walk.is_buffering;
    int is_broken = 0;
    walk.is_buffering = 1, walk.elastic = 0;
    if (walk.tokens[opener].symbol == '<') {
        run_field(opener, parameters);
    } else {
        is_broken = run_scope(opener);
        convert_case(walk.out, start, walk.tokens[opener].modifiers);
        walk.cursor++;
    }
    walk.is_buffering = was_buffering, walk.elastic = outer_elastic;
    return is_broken ? BROKEN : GOES_ON;
}

static enum flow run_token(size_t index) {
    const struct token *token = &walk.tokens[index];
    struct value parameters[7];
    if (token->symbol == 0) {
        for (size_t place = token->first; place < token->first + token->count; place++)
            walk.out = as_it_is(walk.out, (cell)walk.operands[place].value.number);
        return GOES_ON;
    }
    if (token->symbol == '?') crash();
    resolve(token, parameters);
    switch (token->symbol) {
    case '[': return run_conditional(index, parameters[0]);
    case '(': case '<': return run_buffer(index, parameters);
    case '{': run_loop(index, parameters[0]); return GOES_ON;
    case '^':
        if (!breaks(token, parameters)) return GOES_ON;
        walk.cursor = index + 1, walk.broke_with_colon = token->modifiers & COLON;
        return BROKEN;
    default: run_directive(token, parameters); return GOES_ON;
    }
}

/* Runs the clause that follows an opener or a separator. */
static enum flow run_clause(size_t bracket) {
    enum flow ending = GOES_ON;
    for (size_t index = bracket + 1; index < walk.tokens[bracket].link; index = closer_of(index) + 1) {
        enum flow flow = run_token(index);
        settle_elastic();
        if (flow == BROKEN) return BROKEN;
        if (flow == OVERRUN) ending = OVERRUN;
    }
    return ending;
}

/* Runs a lifetime from its start. The first token stands for a bracket round the whole program. */
static cell *interpret(const struct token *tokens, const struct operand *operands) {
    walk.tokens = tokens, walk.operands = operands;
    walk.list = (struct list){WHOLE_TAPE, 0, 0, 1};
    walk.out = cut_back(0);
    walk.elastic = field_count = clause_count = 0;
    run_scope(0);
    return walk.out;
}
