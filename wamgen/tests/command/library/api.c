/* Checks the C API against api.pl. It is compiled as C11 and as C++, for hosts and for a board. */
#include "wamgen.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "image.h"

#define CHECK(condition) ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(1)))

static wamgen_engine *e;
static char written[200], text[200];

static void collect(void *data, int stream, const char *bytes, size_t size) {
    CHECK(data == written && (stream == 1 || stream == 2) && strlen(written) + size < sizeof written);
    strncat(written, bytes, size);
}

static bool has_written(const char *expected) {
    bool same = strcmp(written, expected) == 0;
    if (!same) printf("written: %s\n", written);
    written[0] = 0;
    return same;
}

static bool says(const char *expected) {
    wamgen_message(e, text, sizeof text);
    return strstr(text, expected) != NULL;
}

static bool is_integer(wamgen_term term, int64_t expected) {
    int64_t value;
    return wamgen_get_integer(e, term, &value) && value == expected;
}

static wamgen_result call(const char *name, wamgen_term argument) {
    return wamgen_query(e, wamgen_compound(e, name, 1, &argument));
}

/* sum(+N1, ..., +N9, -Sum) fails if the sum is zero. */
static bool sum(wamgen_engine *engine, const wamgen_term *arguments, void *data) {
    int64_t total = 0, value;
    ++*(int *)data;
    CHECK(wamgen_query(engine, wamgen_atom(engine, "true")) == WAMGEN_REFUSED);
    for (int i = 0; i < 9; i++) {
        if (!wamgen_get_integer(engine, arguments[i], &value)) return wamgen_throw(engine, arguments[i]);
        total += value;
    }
    return total != 0 && wamgen_unify(engine, arguments[9], wamgen_integer(engine, total));
}

static bool stop(wamgen_engine *engine, const wamgen_term *arguments, void *data) {
    (void)arguments, (void)data;
    wamgen_interrupt(engine);
    return true;
}

static void check_terms(void) {
    wamgen_term items[] = {wamgen_integer(e, INT64_MIN), wamgen_integer(e, INT64_MAX), wamgen_float(e, 2.5),
                           wamgen_atom(e, "a\xc3\xa9"), wamgen_variable(e)};
    wamgen_term pair[] = {wamgen_list(e, 5, items), wamgen_variable(e)}, head, rest;
    CHECK(wamgen_query(e, wamgen_compound(e, "collected_copy", 2, pair)) == WAMGEN_TRUE);
    double real;
    CHECK(wamgen_get_list(e, pair[1], &head, &rest) && is_integer(head, INT64_MIN));
    CHECK(wamgen_get_list(e, rest, &head, &rest) && is_integer(head, INT64_MAX));
    CHECK(wamgen_get_list(e, rest, &head, &rest) && wamgen_get_float(e, head, &real) && real == 2.5);
    CHECK(wamgen_get_list(e, rest, &head, &rest) && wamgen_type_of(e, head) == WAMGEN_ATOM);
    CHECK(wamgen_get_name(e, head, text, 3) == 3 && strcmp(text, "a") == 0);
    CHECK(wamgen_get_list(e, rest, &head, &rest) && wamgen_type_of(e, head) == WAMGEN_VARIABLE);
    CHECK(wamgen_is(e, rest, "[]", 0) && !wamgen_get_list(e, rest, &head, &rest));
    head = wamgen_string(e, "[]\0x", 4);
    CHECK(wamgen_type_of(e, head) == WAMGEN_STRING && !wamgen_unify(e, head, rest));
    CHECK(wamgen_get_name(e, head, text, 3) == 4 && !wamgen_is(e, wamgen_string(e, "[]", 2), "[]", 0));
    CHECK(wamgen_arity(e, pair[0]) == 2 && wamgen_argument(e, pair[0], 2) == 0 && is_integer(items[1], INT64_MAX));
    CHECK(wamgen_close(e) == WAMGEN_TRUE && wamgen_type_of(e, pair[0]) == WAMGEN_NO_TERM);

    head = wamgen_variable(e);
    CHECK(call("big", head) == WAMGEN_TRUE && wamgen_type_of(e, head) == WAMGEN_BIG_INTEGER);
    wamgen_close(e);
    CHECK(call("big", 0) == WAMGEN_REFUSED && says("no term"));
}

static void check_solutions(void) {
    wamgen_term x = wamgen_variable(e);
    CHECK(call("guarded", x) == WAMGEN_TRUE && is_integer(x, 1));
    CHECK(call("guarded", x) == WAMGEN_REFUSED && says("not been closed"));
    CHECK(wamgen_next(e) == WAMGEN_TRUE && is_integer(x, 2) && has_written(""));
    CHECK(wamgen_close(e) == WAMGEN_TRUE && has_written("clean"));
    CHECK(call("guarded", wamgen_integer(e, 9)) == WAMGEN_FALSE && wamgen_next(e) == WAMGEN_FALSE && has_written("clean"));
    wamgen_close(e);
}

static void check_errors(void) {
    CHECK(call("total", wamgen_integer(e, 0)) == WAMGEN_FALSE);
    CHECK(call("total", wamgen_atom(e, "oops")) == WAMGEN_EXCEPTION);
    CHECK(wamgen_is(e, wamgen_exception(e), "oops", 0) && says("unhandled exception: oops"));
    CHECK(call("absent", wamgen_variable(e)) == WAMGEN_EXCEPTION && says("unknown procedure absent/1"));
    CHECK(call("grow", wamgen_atom(e, "[]")) == WAMGEN_OUT_OF_MEMORY);
    wamgen_close(e);

    wamgen_term huge = wamgen_variable(e);
    while (huge) huge = wamgen_list(e, 1, &huge);
    CHECK(call("big", huge) == WAMGEN_OUT_OF_MEMORY && wamgen_close(e) == WAMGEN_TRUE);

    const wamgen_predicate stopper = {"stop", 0, stop, NULL}, built_in = {"catch", 3, stop, NULL};
    CHECK(wamgen_define(e, &built_in) == WAMGEN_EXCEPTION && wamgen_define(e, &stopper) == WAMGEN_TRUE);
    CHECK(wamgen_query(e, wamgen_atom(e, "stop_and_spin")) == WAMGEN_INTERRUPTED);
    wamgen_close(e);
}

static void check_text_and_images(void) {
    CHECK(wamgen_load_image(e, image, sizeof image - 1) == WAMGEN_REFUSED);
    CHECK(wamgen_load_image(e, image, sizeof image) == WAMGEN_TRUE && has_written("image"));
    wamgen_term goal = wamgen_parse(e, "added(_, Value)"), value = wamgen_named(e, "Value");
    CHECK(wamgen_named(e, "Other") == 0 && wamgen_query(e, goal) == WAMGEN_TRUE && is_integer(value, 7));
    wamgen_close(e);
    CHECK(wamgen_query(e, wamgen_parse(e, "added(")) == WAMGEN_EXCEPTION && says("syntax error"));
    wamgen_close(e);
}

int main(void) {
    static wamgen_options options;
    static int calls;
    const wamgen_predicate predicate = {"sum", 10, sum, &calls};
    options.memory_limit = 100;
    CHECK(wamgen_create(&options) == NULL);
    options.memory_limit = 4 << 20;
    options.write = collect;
    options.write_data = written;
    options.predicates = &predicate;
    options.predicate_count = 1;
    for (int round = 0; round < 3; round++) {
        calls = 0;
        CHECK((e = wamgen_create(&options)) != NULL);
        CHECK(has_written("9") && calls == 1);
        check_terms();
        check_solutions();
        check_errors();
        check_text_and_images();
        CHECK(call("halt", wamgen_integer(e, 5)) == WAMGEN_HALTED && wamgen_exit_status(e) == 5);
        CHECK(call("big", wamgen_variable(e)) == WAMGEN_HALTED);
        wamgen_destroy(e);
    }
    puts("passed");
    return 0;
}
