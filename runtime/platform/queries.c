/* The C API: engines and queries. */
#include "embedding.h"
#include "settings.h"

#include <string.h>

/* ---- Files: only the standard output streams can be taken over ---- */

static int32_t host_open(struct wam_host *host, const char *path, int32_t mode) {
    (void)host;
    return wam_open(NULL, path, mode);
}

static int32_t host_close(struct wam_host *host, int32_t descriptor) {
    (void)host;
    return wam_close(NULL, descriptor);
}

static intptr_t host_read(struct wam_host *host, int32_t descriptor, uint8_t *buffer, intptr_t size) {
    (void)host;
    return wam_read(NULL, descriptor, buffer, size);
}

static bool is_taken_over(struct wam_host *host, int32_t descriptor) {
    return ((wamgen_engine *)host)->write && (descriptor == 1 || descriptor == 2);
}

static intptr_t host_write(struct wam_host *host, int32_t descriptor, const uint8_t *buffer, intptr_t size) {
    wamgen_engine *engine = (wamgen_engine *)host;
    if (!is_taken_over(host, descriptor)) return wam_write_as_guest(descriptor, buffer, size);
    engine->write(engine->write_data, (int)descriptor, (const char *)buffer, (size_t)size);
    return size;
}

static int64_t host_seek(struct wam_host *host, int32_t descriptor, int64_t offset, int32_t origin) {
    return is_taken_over(host, descriptor) ? WAM_FAILED : wam_seek(NULL, descriptor, offset, origin);
}

static bool host_is_terminal(struct wam_host *host, int32_t descriptor) {
    return !is_taken_over(host, descriptor) && wam_is_terminal(NULL, descriptor);
}

/* ---- Taking turns ---- */

static wamgen_result refuse(wamgen_engine *engine, const char *reason) {
    engine->refusal = reason;
    return WAMGEN_REFUSED;
}

/* Runs the function of the predicate that was called, and gives the command that answers the call. */
static int32_t answer_call(wamgen_engine *engine, wam_word *ball) {
    struct wam_definition definition = engine->definitions[engine->report.number];
    struct wam_term_view goal;
    wam_inspect(engine->state, engine->report.term, &goal);
    wamgen_term few[8] = {0}, *arguments = goal.count <= 8 ? few : wam_allocate((size_t)goal.count * sizeof *arguments);
    bool ready = arguments != NULL;
    for (intptr_t i = 0; ready && i < goal.count; i++) ready = wam_hold(engine->state, goal.parts[i], &arguments[i]);
    engine->is_throwing = false;
    bool succeeded = ready && definition.function(engine, arguments, definition.data);
    if (arguments != few) wam_free(arguments);
    if (!arguments) {
        wamgen_term memory = wamgen_atom(engine, "memory");
        wamgen_term parts[2] = {wamgen_compound(engine, "resource_error", 1, &memory), wamgen_variable(engine)};
        wamgen_throw(engine, wamgen_compound(engine, "error", 2, parts));
    }
    if (!engine->is_throwing) return succeeded ? WAM_SUCCEED_CALL : WAM_FAIL_CALL;
    /* Throwing no term is an instantiation error. */
    if (!wam_held(engine->state, engine->ball, ball)) wam_make_variable(engine->state, ball);
    return WAM_THROW_FROM_CALL;
}

static wamgen_result converse(wamgen_engine *engine, int32_t command, wam_word term) {
    static const wamgen_result results[] = {
        [WAM_HAS_HALTED] = WAMGEN_HALTED,           [WAM_IS_IDLE] = WAMGEN_TRUE,
        [WAM_HAS_SOLUTION] = WAMGEN_TRUE,           [WAM_HAS_FAILED] = WAMGEN_FALSE,
        [WAM_HAS_RAISED] = WAMGEN_EXCEPTION,        [WAM_WAS_INTERRUPTED] = WAMGEN_INTERRUPTED,
        [WAM_HAS_NO_MEMORY] = WAMGEN_OUT_OF_MEMORY,
    };
    if (engine->report.event == WAM_CALLS_HOST) return refuse(engine, "a predicate's function cannot run the engine");
    wam_resume(engine->state, command, term, &engine->report);
    while (engine->report.event == WAM_CALLS_HOST) {
        command = answer_call(engine, &term);
        wam_resume(engine->state, command, term, &engine->report);
    }
    engine->refusal = NULL;
    return results[engine->report.event];
}

wamgen_result wamgen_query(wamgen_engine *engine, wamgen_term goal) {
    wam_word term = 0;
    if (engine->report.event == WAM_HAS_SOLUTION) return refuse(engine, "the last query has not been closed");
    if (!wam_held(engine->state, goal, &term) && !wam_is_raising(engine->state)) return refuse(engine, "the goal is no term");
    return converse(engine, WAM_SOLVE_GOAL, term);
}

wamgen_result wamgen_next(wamgen_engine *engine) {
    return converse(engine, WAM_NEXT_SOLUTION, 0);
}

wamgen_result wamgen_close(wamgen_engine *engine) {
    wamgen_result outcome = WAMGEN_TRUE;
    do {
        wamgen_result result = converse(engine, WAM_CLOSE_QUERY, 0);
        if (result == WAMGEN_HALTED || result == WAMGEN_REFUSED) return result;
        if (outcome == WAMGEN_TRUE && result != WAMGEN_FALSE) outcome = result;
    } while (engine->report.event != WAM_IS_IDLE);
    engine->variables = 0;
    return outcome;
}

bool wamgen_throw(wamgen_engine *engine, wamgen_term ball) {
    engine->ball = ball;
    engine->is_throwing = true;
    return false;
}

void wamgen_interrupt(wamgen_engine *engine) {
    wam_interrupt(engine->state);
}

/* ---- What went wrong ---- */

wamgen_term wamgen_exception(wamgen_engine *engine) {
    wamgen_term ball = 0;
    return engine->report.event == WAM_HAS_RAISED && wam_hold(engine->state, engine->report.term, &ball) ? ball : 0;
}

static const char *sentence(wamgen_engine *engine, size_t *length) {
    int32_t event = engine->report.event;
    if (!engine->refusal && (event == WAM_HAS_RAISED || event == WAM_WAS_INTERRUPTED || event == WAM_HAS_NO_MEMORY)) {
        struct wam_term_view view;
        wam_inspect(engine->state, engine->report.sentence, &view);
        *length = view.length;
        return view.name;
    }
    const char *text = engine->refusal ? engine->refusal : event == WAM_HAS_HALTED ? "the program has halted" : "";
    *length = strlen(text);
    return text;
}

size_t wamgen_message(wamgen_engine *engine, char *buffer, size_t size) {
    size_t length;
    const char *text = sentence(engine, &length);
    return wam_copy_text(text, length, buffer, size);
}

int wamgen_exit_status(wamgen_engine *engine) {
    return engine->report.event == WAM_HAS_HALTED ? (int)engine->report.number : 0;
}

static void complain(wamgen_engine *engine) {
    size_t length;
    const char *text = sentence(engine, &length);
    host_write(&engine->host, 2, (const uint8_t *)"Error: ", 7);
    host_write(&engine->host, 2, (const uint8_t *)text, (intptr_t)length);
    host_write(&engine->host, 2, (const uint8_t *)"\n", 1);
}

/* ---- Changing the program ---- */

/* Anything but success is left to be read. */
static wamgen_result perform(wamgen_engine *engine, int32_t command, wam_word term) {
    wamgen_result result = converse(engine, command, term);
    return result == WAMGEN_TRUE ? wamgen_close(engine) : result;
}

wamgen_result wamgen_define(wamgen_engine *engine, const wamgen_predicate *predicate) {
    wamgen_result result = wamgen_close(engine);
    if (result != WAMGEN_TRUE) return result;
    if (!predicate->name || !predicate->function || predicate->arity > INT32_MAX) return refuse(engine, "a predicate needs a name, an arity and a function");
    size_t number = engine->definition_count;
    struct wam_definition *definitions = wam_allocate((number + 1) * sizeof *definitions);
    if (!definitions) return WAMGEN_OUT_OF_MEMORY;
    wam_copy(definitions, engine->definitions, number * sizeof *definitions);
    definitions[number] = (struct wam_definition){predicate->function, predicate->data};
    wam_free(engine->definitions);
    engine->definitions = definitions;
    engine->definition_count++;

    wam_word name, pair = 0, *variables, *parts;
    void *state = engine->state;
    if (wam_make_atom(state, "-", 1, &name) && wam_make_compound(state, name, 2, &pair, &parts) &&
        wam_make_atom(state, predicate->name, strlen(predicate->name), &name) &&
        wam_make_compound(state, name, (intptr_t)predicate->arity, &parts[0], &variables)) {
        wam_make_integer(state, (int64_t)number, &parts[1]);
    }
    return perform(engine, WAM_DEFINE_PREDICATE, pair);
}

wamgen_result wamgen_load_image(wamgen_engine *engine, const void *image, size_t size) {
    const char *problem;
    wamgen_result result = wamgen_close(engine);
    if (result != WAMGEN_TRUE) return result;
    wam_load_image(engine->state, image, size, &problem);
    return problem ? refuse(engine, problem) : perform(engine, WAM_RUN_STEPS, 0);
}

/* ---- Starting and stopping ---- */

/* A board's engine has the whole arena. */
static bool is_arena_taken;

static void release(wamgen_engine *engine) {
    if (engine) wam_free(engine->definitions);
    wam_free(engine);
    if (!WAM_HOSTED) {
        wam_free_all();
        is_arena_taken = false;
    }
}

wamgen_engine *wamgen_create(const wamgen_options *given) {
    const wamgen_options options = given ? *given : (wamgen_options){0};
    if (!WAM_HOSTED) {
        if (is_arena_taken) return NULL;
        is_arena_taken = true;
    }
    size_t before_state = (sizeof(wamgen_engine) + 15) / 16 * 16, size = before_state + machine_state_bytes();
    size_t limit = options.memory_limit && (WAM_HOSTED || options.memory_limit < WAM_MEMORY) ? options.memory_limit : WAM_MEMORY;
    wamgen_engine *engine = limit > size ? wam_allocate(size) : NULL;
    if (!engine) {
        release(NULL);
        return NULL;
    }
    wam_clear(engine, size);
    engine->host = (struct wam_host){host_open, host_close, host_read, host_write, host_seek, host_is_terminal};
    engine->launch = (struct wam_launch){wam_program, limit - size, 0, NULL, &engine->host};
    engine->report.event = WAM_IS_IDLE;
    engine->state = (char *)engine + before_state;
    engine->write = options.write;
    engine->write_data = options.write_data;
    bool ready = wam_start(engine->state, &engine->launch);
    for (size_t i = 0; ready && i < options.predicate_count; i++) {
        ready = wamgen_define(engine, &options.predicates[i]) == WAMGEN_TRUE;
        if (!ready) complain(engine);
    }
    if (!ready) {
        wam_stop(engine->state);
        release(engine);
        return NULL;
    }
    /* As in an executable, the program goes on after a directive that goes wrong. */
    wamgen_result result = perform(engine, WAM_RUN_STEPS, 0);
    if (result != WAMGEN_TRUE && result != WAMGEN_HALTED) {
        complain(engine);
        wamgen_close(engine);
    }
    return engine;
}

void wamgen_destroy(wamgen_engine *engine) {
    if (!engine || wamgen_close(engine) == WAMGEN_REFUSED) return;
    wam_stop(engine->state);
    release(engine);
}
