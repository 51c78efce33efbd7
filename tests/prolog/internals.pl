% The library's own predicates are out of a program's reach, and their names are free.

'$solve'(own, solve).
'$order'(own, order, _).
'$bag_add'(own).
'$step'(own).
'$choice'(own).

:- dynamic('$loaded'/1).
'$loaded'(own).

% Setting this flag stops the warnings about unknown procedures.
:- set_prolog_flag(unknown, error).

internal('$cut'(1)).                    % of the compiler
internal('$exit_catch'(1)).             % a built-in
internal('$count_up'(a, b, c)).         % an instruction
internal('$solve_then'(!, true, 1)).    % called by the machine
internal('$directive'(true, here)).     % called by a program's first steps
internal('$module'(_, _)).              % dynamic
internal(solve_opaque(true)).

% As the library's code names it.
hidden(Goal, Hidden) :-
    Goal =.. [Name|Arguments], atom_concat($, Stem, Name),
    atomic_list_concat(['$library', Stem], ' ', Spelled), Hidden =.. [Spelled|Arguments].

test(compiled, in_a_body(cut), error(existence_error(procedure, '$cut'/1))).
test(compiled, in_a_body(built_in), error(existence_error(procedure, '$rethrow'/2))).
test(called, Goal, error(existence_error(procedure, _))) :- internal(Goal).
test(asserted, ( assertz(( rule(Goal) :- Goal, true )), call(rule, Goal) ),
     error(existence_error(procedure, _))) :- internal(Goal).
test(spelled, Hidden, error(existence_error(procedure, _))) :- internal(Goal), hidden(Goal, Hidden).
test(unlisted, predicate_property(Goal, _), false) :- internal(Goal).

test(defined, own_names(A, B, C, D, E), all([A, B, C, D, E], [[own, own, own, own, own]])).
test(defined, findall(X, '$loaded'(X), L), all(L, [[own]])).
test(compiled_in_place, in_place(L), all(L, [[(<)-own]])).
test(data, print('$text'(a)), output('\'$text\'(a)')).

in_a_body(cut) :- '$cut'(1).
in_a_body(built_in) :- '$rethrow'(a, 1).

own_names(A, B, C, D, E) :-
    '$solve'(A, _), '$order'(B, _, _), '$bag_add'(C), '$step'(D), '$choice'(New), E = New.

in_place(List) :- findall(Order-X, ( compare(Order, 1, 2), '$bag_add'(X) ), List).
