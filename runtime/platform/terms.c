/* The C API: making and reading terms. */
#include "embedding.h"

#include <string.h>

/* ---- Making ---- */

static wamgen_term hold(wamgen_engine *engine, wam_word term) {
    wamgen_term handle;
    return wam_hold(engine->state, term, &handle) ? handle : 0;
}

static bool make_atom(wamgen_engine *engine, const char *name, wam_word *term) {
    return name && wam_make_atom(engine->state, name, strlen(name), term);
}

static bool make_compound(wamgen_engine *engine, const char *name, size_t arity, wam_word *term, wam_word **cells) {
    wam_word atom;
    return arity <= INT32_MAX && make_atom(engine, name, &atom) && wam_make_compound(engine->state, atom, (intptr_t)arity, term, cells);
}

wamgen_term wamgen_variable(wamgen_engine *engine) {
    wam_word term;
    return wam_make_variable(engine->state, &term) ? hold(engine, term) : 0;
}

wamgen_term wamgen_atom(wamgen_engine *engine, const char *name) {
    wam_word term;
    return make_atom(engine, name, &term) ? hold(engine, term) : 0;
}

/* An older copy of the machine has no strings, and makes an atom. */
#pragma weak wam_make_string

wamgen_term wamgen_string(wamgen_engine *engine, const char *text, size_t length) {
    wam_word term;
    return text && (wam_make_string ? wam_make_string : wam_make_atom)(engine->state, text, length, &term) ? hold(engine, term) : 0;
}

wamgen_term wamgen_integer(wamgen_engine *engine, int64_t value) {
    wam_word term;
    return wam_make_integer(engine->state, value, &term) ? hold(engine, term) : 0;
}

wamgen_term wamgen_float(wamgen_engine *engine, double value) {
    wam_word term;
    return wam_make_float(engine->state, value, &term) ? hold(engine, term) : 0;
}

wamgen_term wamgen_compound(wamgen_engine *engine, const char *name, size_t arity, const wamgen_term *arguments) {
    wam_word term, *cells;
    if (!make_compound(engine, name, arity, &term, &cells)) return 0;
    for (size_t i = 0; i < arity; i++) {
        wam_word argument;
        if (!wam_held(engine->state, arguments[i], &argument)) return 0;
        cells[i] = argument;
    }
    return hold(engine, term);
}

wamgen_term wamgen_list(wamgen_engine *engine, size_t length, const wamgen_term *items) {
    wam_word list, item, longer, *cells;
    if (!make_atom(engine, "[]", &list)) return 0;
    while (length > 0) {
        if (!wam_held(engine->state, items[--length], &item) || !make_compound(engine, ".", 2, &longer, &cells)) return 0;
        cells[0] = item;
        cells[1] = list;
        list = longer;
    }
    return hold(engine, list);
}

wamgen_term wamgen_parse(wamgen_engine *engine, const char *text) {
    wam_word term, variables;
    engine->variables = 0;
    if (!text || !wam_parse(engine->state, text, strlen(text), &term, &variables)) return 0;
    engine->variables = hold(engine, variables);
    return hold(engine, term);
}

bool wamgen_unify(wamgen_engine *engine, wamgen_term left, wamgen_term right) {
    wam_word first, second;
    return wam_held(engine->state, left, &first) && wam_held(engine->state, right, &second) && wam_unify(engine->state, first, second);
}

/* ---- Reading ---- */

static struct wam_term_view view_of(wamgen_engine *engine, wam_word term) {
    struct wam_term_view view = {0};
    wam_inspect(engine->state, term, &view);
    return view;
}

static wamgen_type inspect(wamgen_engine *engine, wamgen_term handle, struct wam_term_view *view) {
    static const wamgen_type types[] = {
        [WAM_VARIABLE_VALUE] = WAMGEN_VARIABLE, [WAM_ATOM_VALUE] = WAMGEN_ATOM,  [WAM_INTEGER_VALUE] = WAMGEN_INTEGER,
        [WAM_BIG_VALUE] = WAMGEN_BIG_INTEGER,   [WAM_REAL_VALUE] = WAMGEN_FLOAT, [WAM_COMPOUND_VALUE] = WAMGEN_COMPOUND,
        [WAM_STRING_VALUE] = WAMGEN_STRING,
    };
    wam_word term;
    bool is_held = wam_held(engine->state, handle, &term);
    *view = is_held ? view_of(engine, term) : (struct wam_term_view){0};
    return is_held ? types[view->kind] : WAMGEN_NO_TERM;
}

static bool has_functor(struct wam_term_view view, const char *name, size_t arity) {
    return name && view.name && view.kind != WAM_STRING_VALUE &&
           (size_t)view.count == arity && view.length == strlen(name) && memcmp(view.name, name, view.length) == 0;
}

wamgen_type wamgen_type_of(wamgen_engine *engine, wamgen_term term) {
    struct wam_term_view view;
    return inspect(engine, term, &view);
}

bool wamgen_is(wamgen_engine *engine, wamgen_term term, const char *name, size_t arity) {
    struct wam_term_view view;
    inspect(engine, term, &view);
    return has_functor(view, name, arity);
}

bool wamgen_get_integer(wamgen_engine *engine, wamgen_term term, int64_t *value) {
    struct wam_term_view view;
    if (inspect(engine, term, &view) != WAMGEN_INTEGER) return false;
    *value = view.integer;
    return true;
}

bool wamgen_get_float(wamgen_engine *engine, wamgen_term term, double *value) {
    struct wam_term_view view;
    wamgen_type type = inspect(engine, term, &view);
    if (type != WAMGEN_FLOAT && type != WAMGEN_INTEGER) return false;
    *value = type == WAMGEN_FLOAT ? view.real : (double)view.integer;
    return true;
}

bool wamgen_get_list(wamgen_engine *engine, wamgen_term term, wamgen_term *head, wamgen_term *tail) {
    struct wam_term_view view;
    inspect(engine, term, &view);
    if (!has_functor(view, ".", 2)) return false;
    *head = hold(engine, view.parts[0]);
    *tail = hold(engine, view.parts[1]);
    return true;
}

size_t wam_copy_text(const char *text, size_t length, char *buffer, size_t size) {
    if (size > 0) {
        size_t copied = length < size ? length : size - 1;
        /* A character is not cut in two. */
        while (copied > 0 && copied < length && (text[copied] & 0xc0) == 0x80) copied--;
        wam_copy(buffer, text, copied);
        buffer[copied] = 0;
    }
    return length;
}

size_t wamgen_get_name(wamgen_engine *engine, wamgen_term term, char *buffer, size_t size) {
    struct wam_term_view view;
    inspect(engine, term, &view);
    return wam_copy_text(view.name, view.length, buffer, size);
}

size_t wamgen_arity(wamgen_engine *engine, wamgen_term term) {
    struct wam_term_view view;
    return inspect(engine, term, &view) == WAMGEN_COMPOUND ? (size_t)view.count : 0;
}

wamgen_term wamgen_argument(wamgen_engine *engine, wamgen_term term, size_t index) {
    struct wam_term_view view;
    return inspect(engine, term, &view) == WAMGEN_COMPOUND && index < (size_t)view.count ? hold(engine, view.parts[index]) : 0;
}

/* The list's items are variable(Name, Variable, Occurrences). */
wamgen_term wamgen_named(wamgen_engine *engine, const char *name) {
    struct wam_term_view list;
    for (inspect(engine, engine->variables, &list); has_functor(list, ".", 2); list = view_of(engine, list.parts[1])) {
        struct wam_term_view item = view_of(engine, list.parts[0]);
        if (has_functor(item, "variable", 3) && has_functor(view_of(engine, item.parts[0]), name, 0)) return hold(engine, item.parts[1]);
    }
    return 0;
}
