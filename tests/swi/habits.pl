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

loaded(Text) :- open('part.pl', write, Out), write(Out, Text), close(Out), consult(part).

base_of(Head, Base) :- source_file(Head, File), file_base_name(File, Base).

goal_expansion(helped(X), helper(X)) :- compile_aux_clauses([helper(1), helper(2)]).
term_expansion(end_of_file, [at_end(Base), end_of_file]) :-
    prolog_load_context(file, File), file_base_name(File, Base), Base == 'habits.pl'.

helping(X) :- helped(X).

:- multifile file_search_path/2.
file_search_path(data, '/tables').

case(call_with_depth_limit(Goal, Limit, _)) :-
    member(Goal-Limit, [top-9, top-3, top-2, natural(_)-3, down(3)-9, spin-9, fail-9, true-9, _-9, top-a]).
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
