% Limits on depth and calls, the loader's enquiries, and small built-ins.

:- discontiguous term_expansion/2.
:- include(support/driver).

natural(0).
natural(s(N)) :- natural(N).

down(0) :- !.
down(N) :- M is N - 1, down(M).

top :- middle, ( fail -> spin ; true ).
middle :- bottom.
bottom.
spin :- spin.

step(N0, N) :- N is N0 + 1.

hidden:secret(1).

length(own, version).

loaded(Text) :- open('part.pl', write, Out), write(Out, Text), close(Out), consult(part).

base_of(Head, Base) :- source_file(Head, File), file_base_name(File, Base).

goal_expansion(helped(X), helper(X)) :- compile_aux_clauses([helper(1), helper(2)]).
term_expansion(end_of_file, [at_end(Base), end_of_file]) :-
    prolog_load_context(file, File), file_base_name(File, Base), Base == 'habits.pl'.

helping(X) :- helped(X).

:- multifile file_search_path/2.
file_search_path(data, '/tables').

:- use_module(library(arithmetic)).
:- use_module(library(http/html_write)).
:- arithmetic_function(twice/1).

twice(X, Y) :- Y is 2 * X.
doubled(X, Y) :- Y is twice(twice(X + 1)) + 1, twice(X) < 10.

peek(Codes), Codes --> "a", { Codes = `bc` }.

in(Module, X) :- Module:secret(X), \+ Module:secret(none).

:- meta_predicate qualified(:, -).
qualified(Term, Term).
qualified_in(Module, Term) :- qualified(Module:a, Term).

bold(Content) --> html(b(Content)).
page(Content) :- phrase(html(Content), Tokens), print_html(Tokens).

printed(Term) :- setup_call_cleanup(portray_text(true), print(Term), portray_text(false)).

quoted(Text, Term) :- loaded(Text), term_to_atom(Term, '"a"'), set_prolog_flag(double_quotes, string).

case(doubled(X, _)) :- member(X, [1, 5]).
case(arithmetic_expression_value(Expression, _)) :- member(Expression, [twice(2) + 1, _]).
case(phrase(peek(_), `ax`, _)).
case(in(hidden, _)).
case(length([a], _)).
case(qualified_in(hidden, _)).
case(current_predicate(Indicator)) :-
    member(Indicator, [hidden:top/0, hidden:top/_, hidden:top/1, atom_length/2, succ/2, secret/1]).
case(page(Content)) :-
    member(Content, [[h1(a), p([class = [x, y]], ["1<2", &(amp), \bold(c), \["<i>"], '~w'-[d]]), hr([])],
                     ul([li(a(href = p + [k = 'é y', l(1)], '"')), li(img([src('a"&'), hidden]))]),
                     table(tr([td(1), td(pre(code(x)))])), script('a<b'), _]).
case(printed(Term)) :-
    member(Term, [f(`ab`, `a\nb`, [a, b, c], [1, 2, 3]), `abcdefghijklmnopqrstuvwxyzabcdefghijklmnopqrstuvwxyz`]).
case(set_portray_text(min_length, _, 3)).
case(atomics_to_string([a, "b", 1], _)).
case(atomics_to_string([a, Item], ", ", _)) :- member(Item, [b, _]).
case(call_with_depth_limit(Goal, Limit, _)) :-
    member(Goal-Limit, [top-9, top-3, top-2, natural(_)-3, down(3)-9, spin-9, fail-9, true-9, _-9, top-a]).
case(call_with_depth_limit(Goal, 9, _)) :- member(Goal, [hidden:secret(_), hidden:top, in(hidden, _)]).
case(\+ \+ call_with_depth_limit(( hidden:qualified(a, hidden:a), call(user:step, 1, 2) ), 9, _)).
case(call_with_inference_limit(Goal, 100, _)) :-
    member(Goal, [top, spin, fail, member(_, [1, 2]), findall(N, natural(N), _), \+ spin, throw(up)]).
case(blob(Term, _)) :- member(Term, [a, "a", 1, _]).
case(atom_prefix(abc, Prefix)) :- member(Prefix, [ab, b, "a", _]).
case(call_dcg(Body, 1, _)) :- member(Body, [step, ( step, step ), ( step ; [] ), _]).
case(write_length(f('A'), _, Options)) :- member(Options, [[], [quoted(true)], [max_length(2)]]).
case(\+ \+ ( open_string("a b. c.", In), read_clause(In, c, []) )).
case(( notrace, notrace(member(_, [1, 2])), \+ tracing, trim_stacks, garbage_collect_clauses )).
case(base_of(Head, _)) :- member(Head, [top, natural(_), nothing]).
case(( loaded('part(1).'), part(_), unload_file('part.pl') )).
case(( ensure_loaded(part), part(_) )).
case(( import(hidden:secret/1), secret(_) )).
case(helping(_)).
case(at_end(_)).
case(expand_file_search_path(Name, _)) :- member(Name, [data(a), b]).
case(expects_dialect(swi)).
case(exists_source(library(clp/clpfd))).
case(quoted(':- set_prolog_flag(double_quotes, codes).', _)).
case(quoted(':- module(part, []). :- set_prolog_flag(double_quotes, codes).', _)).
case(hex_bytes(Text, Bytes)) :- member(Text-Bytes, ['0aFF'-_, "00"-_, `1z`-_, abc-_, _-[1, 171], _-_]).
case(predicate_property(Head, Property)) :-
    member(Head, [natural(0), atom_length(_, _)]),
    member(Property, [interpreted, iso, line_count(_), number_of_rules(_)]).
case(Goal) :-
    member(Goal, [msort([b, a], 3), sort([], a), keysort([a-1], [x]), findall(X, member(X, [1]), a),
                  setof(X, member(X, [1]), [1|a]), term_variables(f(_), a)]).
case(( dynamic([made/1], [volatile(true)]), thread_local(own/1), \+ made(_), \+ own(_) )).
case(( loaded(':- module(part, [text/1]). :- set_prolog_flag(back_quotes, string). text(`a`).'), text(_),
       term_to_atom(_, '`a`'), current_prolog_flag(back_quotes, _) )).
