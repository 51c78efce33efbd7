% Getting code for the clauses of the store. machine/database/running.ipl says when.
%
% A static procedure goes to the host's optimising compiler if there is one. Anything else goes to the
% quick compiler, which is the rest of this folder:
%
%   goals.pl       a body to a few kinds of goal
%   variables.pl   where each variable lives
%   terms.pl       matching and building terms
%   clauses.pl     the code of one clause
%   heap.pl        checks for room
%   waking.pl      where the hooks of attributed variables run
%   selection.pl   the tests that choose among the clauses of a procedure
%
% If a compiler declines, or memory is short, the clauses go on running from the store.

% '$pending'(Name, Arity): a static procedure that the optimising compiler has yet to see.
% '$waiting'(Name, Arity): one that it is to see when it is hot. '$seen_cells'(Count) counts both kinds.
:- private_dynamic(['$pending'/2, '$waiting'/2, '$seen_cells'/1]).

% '$precompiled'(Name, Arity, Generation): the program has code for it, as it will be in that generation.
:- private_dynamic('$precompiled'/3).

% A board compiles nothing, and lacks these.
:- optional(['$stored_size'/2, '$wanted_clause'/4, '$give_code'/2, '$give_clause_code'/1, '$can_name'/2,
             '$run_wanted_clause'/2, '$withhold_code'/1, '$restore_code'/1, '$ask_host'/2,
             '$ask_host_for_code'/1, '$postpone'/1]).

% A longer procedure is a table: the store's indexes serve it better than code, in far less memory.
most_optimised_clauses(2000).

% The quick compiler's tests are fewer, and some of its work grows faster than a clause.
most_quick_clauses(256).
most_quick_cells(16384).

'$compile_procedure'(Goal) :-
    \+ ( catch(compile_procedure(Goal), error(resource_error(_), _), true), fail ),
    call(Goal).

'$compile_clause'(Goal, Level) :-
    \+ ( catch(compile_clause(Goal), error(resource_error(_), _), true), fail ),
    '$run_wanted_clause'(Goal, Level).

compile_procedure(Goal) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    '$stored_size'(Head, size(Count, Cells, Generation)),
    (   retract('$precompiled'(Name, Arity, Generation)) -> '$restore_code'(Head)
    ;   '$has_host', \+ '$rehearsing', is_optimisable(Head), optimise(Name, Arity) -> true
    ;   most_quick_clauses(MostClauses), Count =< MostClauses,
        most_quick_cells(MostCells), Cells =< MostCells,
        findall(Head-Body, resolved_clause(Head, Body), Clauses),
        procedure_code(Head, Clauses, Code)
    ->  '$give_code'(Head, Code)
    ).

compile_clause(Goal) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    most_quick_cells(MostCells),
    '$wanted_clause'(Goal, MostCells, Head, Stored),
    body_to_run(Name, Stored, Body),
    clause_code(Head, Body, Fail, _, Code, [label(Fail), fail]), !,
    number_labels(Code, 0),
    '$give_clause_code'(Code).

resolved_clause(Head, Body) :-
    '$search_clauses'(Head, Stored, plain),
    functor(Head, Name, _),
    body_to_run(Name, Stored, Body).

number_labels([], _).
number_labels([Item|Items], Number) :-
    ( Item = label(Number) -> Next is Number + 1 ; Next = Number ),
    number_labels(Items, Next).

% --- The optimising compiler ------------------------------------------------------------------

is_optimisable(Head) :-
    '$plain_kind'(Head, consulted),
    '$stored_size'(Head, size(Count, _, _)),
    Count > 0, most_optimised_clauses(Most), Count =< Most.

% All that are pending go together, since the compiler learns from how they call each other. But to
% compile all of a large program takes longer than most runs of it. So beyond this many cells, which
% take about ten milliseconds, each procedure waits until it has been called often, and goes alone.
most_eager_cells(4000).

optimise(Name, Arity) :-
    functor(Head, Name, Arity),
    (   '$waiting'(Name, Arity), \+ '$pending'(Name, Arity)
    ->  optimise_together([Head])
    ;   retractall('$pending'(Name, Arity)),
        findall(Other, ( retract('$pending'(N, A)), functor(Other, N, A), is_optimisable(Other) ),
                Others),
        ( retract('$seen_cells'(Before)) -> true ; Before = 0 ),
        add_cells([Head|Others], Before, Cells),
        assertz('$seen_cells'(Cells)),
        most_eager_cells(Most),
        ( Cells =< Most -> optimise_with(Head, Others) ; postpone_each([Head|Others]) )
    ).

add_cells([], Cells, Cells).
add_cells([Head|Heads], Before, Cells) :-
    '$stored_size'(Head, size(_, Own, _)), Sum is Before + Own, add_cells(Heads, Sum, Cells).

postpone_each([]).
postpone_each([Head|Heads]) :-
    functor(Head, Name, Arity),
    ( '$waiting'(Name, Arity) -> true ; assertz('$waiting'(Name, Arity)) ),
    '$postpone'(Head),
    postpone_each(Heads).

% If the compiler refuses one of the others, each is tried alone when its turn comes.
optimise_with(Head, Others) :-
    ( optimise_together([Head|Others]) -> true ; Others \== [], optimise_together([Head]) ).

optimise_together(Heads) :-
    findall((Head :- Body), ( member(Head, Heads), resolved_clause(Head, Body) ), Clauses),
    '$replaced_procedures'(Replaced),
    '$ask_host_for_code'(compile(Replaced, Clauses)).

% --- Code that came with the program ----------------------------------------------------------

'$withhold'(Name/Arity, Generation) :-
    functor(Head, Name, Arity),
    '$withhold_code'(Head),
    assertz('$precompiled'(Name, Arity, Generation)).
