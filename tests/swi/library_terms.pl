% The parts and the variables of terms, options, records, and goals as terms.

:- use_module(library(record)).
:- include(support/driver).
:- include(support/libraries).

collect(Term, [Term|Rest], Rest) :- atom(Term).
renumber(Term, Count, Count, Next) :- atom(Term), Next is Count + 1.
blank_out(Term, hole) :- var(Term).
link_under_a_choice :-
    findall(f(N), between(1, 3, N), List), member(_, [a, b]), nb_linkval(linked, List).

cases([
    sub_term(_, f(a, [b], _)), sub_term(f(_), g(f(1), f(2))), sub_var(X, f(X, g(X))), sub_var(a, f(_)),
    contains_term(f(_), g(f(1), f(2))), contains_term(a, f(_)), contains_var(X, f(X)),
    contains_var(_, f(_)), free_of_term(a, f(b)), free_of_term(a, f(_)), free_of_var(X, f(Y)),
    free_of_var(X, [X]), occurrences_of_term(f(_), g(f(1), f(f(2)), _), _),
    occurrences_of_var(X, f(X, Y, X), _),
    ( Z = g(X, Y), sub_term_shared_variables(Z, f(Z, Y), _) ),
    mapargs(double, f(1, 2), _), mapargs(double, a, _), mapargs(succ, _, f(1)), mapargs(double, _, _),
    mapsubterms(double, f(1, [2, a], _), _), mapsubterms(=, f(1), _),
    mapsubterms_var(blank_out, f(_, a), _), foldsubterms(collect, f(a, g(b, 1), _), _, []),
    foldsubterms(renumber, f(a, g(b)), _, 0, _), same_functor(f(a), _), same_functor(_, g(a, b), _),
    same_functor(a, _, _, _), same_functor(_, _, f, 2), same_functor(f(a), f(a, b)), same_functor(_, _),
    same_functor(1, _), variant(f(X, Y), f(Y, X)), variant(f(X, X), f(X, Y)), subsumes_chk(f(_), f(a)),
    subsumes_chk(f(a), f(_)), subsumes(f(_, b), f(a, b)), term_subsumer(f(a, b, a), f(c, b, c), _),
    term_subsumer(a, g(a), _), term_size(a, _), term_size(f(a, [b]), _), term_size(1.5, _),
    term_factorized(f(g(a), g(a), h(g(a)), b, b), _, _), term_factorized(f(a), _, _),
    \+ \+ ( term_hash(f(a, g(b)), 2, 99, X), term_hash(f(a, g(c)), 2, 99, X), integer(X) ),
    term_hash(f(_), 2, 9, _), \+ \+ ( variant_hash(f(X, Y), Z), variant_hash(f(Y, X), Z) ),
    nonground(f(a, X, Y), _), nonground(a, _), term_singletons(f(X, Y, X, _), _),
    is_most_general_term(f(X, Y)), is_most_general_term(f(X, X)), is_most_general_term([X, Y]),
    is_most_general_term(a), is_most_general_term(1), is_most_general_term(_),
    is_most_general_term(f(a)), copy_term([X], f(X, Y), _, _), ( Z = f(a), same_term(Z, Z) ),
    same_term(f(a), f(a)), same_term(1.5, 1.5), same_term(X, X), same_term(X, Y),
    result(( Z = f(0), ( nb_linkarg(1, Z, g(a)), fail ; true ) ), Z),
    ( \+ \+ link_under_a_choice, \+ \+ numlist(1, 99, _), garbage_collect, nb_getval(linked, _) ),
    result(( Z = g(a), nb_linkval(linked, Z), nb_getval(linked, X), same_term(X, Z) ), X),
    ( set_flag(key, 3), get_flag(key, _) ), get_flag(unset, _), gensym(base, _), gensym(base, _),
    ( reset_gensym(base), gensym(base, _) )
]).

plain(Term) :- write_term(Term, [quoted(true), numbervars(false)]), nl.

cases([
    \+ \+ ( Z = f(X, Y, X), numbervars(Z, 3, _, [singletons(true)]), plain(Z) ),
    numbervars(f(X, Y), 0, _, [functor_name(v)]), var_number('$VAR'(3), _), var_number(_, _),
    varnumbers(f('$VAR'(0), '$VAR'(2), '$VAR'(0), a), _), varnumbers(f('$VAR'(5), '$VAR'(6)), 5, _),
    varnumbers(f('$VAR'(a)), _), varnumbers_names(f('$VAR'(x), '$VAR'(a), '$VAR'(x)), _, _),
    max_var_number(f('$VAR'(3), '$VAR'(7)), 0, _), max_var_number(a, -1, _)
]).

is_goal_option(goal).

last_cases([
    option(a(_), [b(1), a(2), a(3)]), option(a(3), [a(2), a(3)]), option(a(_), [a = 1]),
    option(a(_), []), option(a(_), [a = 1, a(2)]), option(a(_), [], 0), option(a(_), [a(1)], 0),
    option(a(2), [a(1)], 2), option(a(_, _), [a(1, 2)]), option(a, [a]), option(_, [a(1)]),
    select_option(a(_), [b(1), a(2), a(3)], _), select_option(a(_), [a = 1], _),
    select_option(a(_), [], _), select_option(a(_), [b(1)], _, 0),
    select_option(a(_), [a(1), b(1)], _, 0), merge_options([b(1), a = 2], [c(3), b(4)], _),
    merge_options([], [b(1), a = 2], _), merge_options([b(1), a = 2], [], _),
    meta_options(is_goal_option, [goal(g), n(1), goal = h], _)
]).

:- record point(x:integer = 0, y:integer = 0, label), segment(from:point, to).

cases([
    default_point(_), point_x(point(1, 2, a), _), point_label(_, a), point_data(_, point(1, 2, a), _),
    is_point(point(1, _, a)), is_point(point(a, 1, a)), is_point(_), make_point([y(2)], _),
    make_point([y(a)], _), make_point([z(1)], _), make_point([z(1), x(2)], _, _),
    set_x_of_point(5, point(1, 2, a), _), set_x_of_point(a, point(1, 2, a), _),
    ( default_point(P), set_y_of_point(7, P) ),
    ( default_point(P), ( nb_set_y_of_point(7, P), fail ; true ) ),
    set_point_field(label(b), point(1, 2, a), _), set_point_fields([x(3), y(4)], point(1, 2, a), _),
    set_point_fields([x(3), w(4)], point(1, 2, a), _, _), current_record(point, _),
    make_segment([from(point(1, 2, a))], _)
]).

cases([
    comma_list(( a, ( b, c ), d ), _), comma_list(_, [a, b, c]), comma_list(_, []), comma_list(a, _),
    semicolon_list(( a ; b ), _), semicolon_list(_, [a, b]), mkconj(true, a, _), mkconj(a, b, _),
    mkdisj(fail, a, _), mkdisj(a, false, _), mkdisj(a, b, _), pi_head(f/2, _), pi_head(_, m:f(a)),
    pi_head(g//1, _), head_name_arity(f(a), _, _), head_name_arity(_, f, 1),
    most_general_goal(m:f(a), _), once(extend_goal(m:f(a), [b], _)), extend_goal(_, [b], _),
    is_control_goal(( a, b )), is_control_goal(a), is_predicate_indicator(m:f/1),
    is_predicate_indicator(f//a)
]).
