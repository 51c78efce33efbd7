% The code of a whole procedure: a tree of tests on its arguments, and on the terms inside them, that
% leaves only the clauses that could match. Where the tree would grow too large, or a key is no
% constant, the store does the choosing.
%
% A row is row(Patterns, Clause): what a clause's head has in each of the registers that are still to
% be tested. A clause is clause(Label, Code, Rest, Written), and is written where it is first needed.

% The tree may have this many leaves for each clause, which is enough for several columns of a table.
leaves_per_clause(48).

% More keys than this are hashed.
most_tested_keys(3).

procedure_code(Head, Clauses, Code) :-
    functor(Head, _, Arity),
    clause_rows(Clauses, Fail, Cuts, Rows),
    (   Cuts == true
    ->  Code = [get_level_x(0, Arity)|Tree], Saved is Arity + 1
    ;   Code = Tree, Saved = Arity
    ),
    numbers_from(0, Arity, Registers),
    length(Rows, Count),
    leaves_per_clause(Leaves),
    Budget is Count * Leaves,
    select_among(Rows, Registers, Saved, Budget, procedure(Head, Saved), Tree, [label(Fail), fail]),
    number_labels(Code, 0).

clause_rows([], _, _, []).
clause_rows([Head-Body|Clauses], Fail, Cuts, [row(Patterns, clause(_, Code, Rest, _))|Rows]) :-
    copy_term(Head, Copy), Copy =.. [_|Patterns],
    clause_code(Head, Body, Fail, OwnCuts, Code, Rest), !,
    ( OwnCuts == true -> Cuts = true ; true ),
    clause_rows(Clauses, Fail, Cuts, Rows).

numbers_from(First, Count, Numbers) :-
    (   Count =:= 0
    ->  Numbers = []
    ;   Numbers = [First|Rest], Next is First + 1, Fewer is Count - 1, numbers_from(Next, Fewer, Rest)
    ).

% Free is the first register that no test is using.
select_among(Rows, Registers, Free, Budget, Procedure, Code, Rest) :-
    (   Rows = [_, _|_], telling_column(Rows, Registers, Telling, [Register|Others])
    ->  (   split_rows(Telling, Budget, Cases, Open, All, Share)
        ->  Site = site(Register, Others, Free, Share, Procedure),
            write_switch(Cases, Open, All, Site, Code, Rest)
        ;   Procedure = procedure(Head, _), Code = [execute_stored(Head)|Rest]
        )
    ;   Procedure = procedure(_, Saved), try_in_turn(Rows, Saved, Code, Rest)
    ).

% --- Choosing a column ------------------------------------------------------------------------

% Drops columns until the first is one in which the rows differ.
telling_column(Rows, Registers, Telling, TellingRegisters) :-
    Rows = [row([First|_], _)|Others],
    (   member(row([Other|_], _), Others), \+ are_alike(First, Other)
    ->  Telling = Rows, TellingRegisters = Registers
    ;   drop_column(Rows, Shorter), Registers = [_|Later],
        telling_column(Shorter, Later, Telling, TellingRegisters)
    ).

% The same functors in the same places, whatever the variables.
are_alike(A, B) :-
    (   var(A) -> var(B)
    ;   compound(A) -> compound(B), A =.. [Name|As], B =.. [Name|Bs], are_all_alike(As, Bs)
    ;   A == B
    ).

are_all_alike([], []).
are_all_alike([A|As], [B|Bs]) :- are_alike(A, B), are_all_alike(As, Bs).

drop_column([], []).
drop_column([row([_|Patterns], Clause)|Rows], [row(Patterns, Clause)|Shorter]) :-
    drop_column(Rows, Shorter).

% --- Splitting the rows -----------------------------------------------------------------------

% Cases has Key-Rows for each key in the first column, whose arguments become the first columns of those
% rows. Open are the rows for any other key, and All those for a variable. Each branch that has a choice
% to make gets Share of the budget for each of its rows. Fails if that would be too little.
split_rows(Rows, Budget, Cases, Open, All, Share) :-
    sort_rows(Rows, 0, Keyed, NumberedOpen),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    length(Rows, Count), length(NumberedOpen, OpenCount),
    Choosing0 is Count + OpenCount,
    rows_with_a_choice(Groups, OpenCount, Choosing0, Choosing),
    Share is Budget // Choosing,
    Share > 0,
    make_cases(Groups, NumberedOpen, Numbered),
    keysort(Numbered, InOrder),
    pairs_values(InOrder, Cases),
    pairs_values(NumberedOpen, Open),
    drop_column(Rows, All).

sort_rows([], _, [], []).
sort_rows([row([Pattern|Patterns], Clause)|Rows], Number, Keyed, Open) :-
    (   var(Pattern)
    ->  Open = [Number-row(Patterns, Clause)|LaterOpen], Keyed = LaterKeyed
    ;   ( compound(Pattern) -> true ; is_constant(Pattern) ),
        Pattern =.. [Name|Arguments], length(Arguments, Arity), append(Arguments, Patterns, Wider),
        Keyed = [Name/Arity-(Number-row(Wider, Clause))|LaterKeyed], Open = LaterOpen
    ),
    Next is Number + 1,
    sort_rows(Rows, Next, LaterKeyed, LaterOpen).

rows_with_a_choice([], _, Count, Count).
rows_with_a_choice([_-Rows|Groups], OpenCount, Count0, Count) :-
    length(Rows, Own),
    ( Own + OpenCount > 1 -> Count1 is Count0 + Own + OpenCount ; Count1 = Count0 ),
    rows_with_a_choice(Groups, OpenCount, Count1, Count).

% A loop over a list takes the case for a list most often, so that is tested first.
make_cases([], _, []).
make_cases([Name/Arity-Own|Groups], Open, [Order-(Key-Rows)|Cases]) :-
    functor(Key, Name, Arity),
    ( Key = [_|_] -> Order = -1 ; Own = [Order-_|_] ),
    widen_rows(Open, Arity, Widened, Own),
    keysort(Widened, Sorted),
    pairs_values(Sorted, Rows),
    make_cases(Groups, Open, Cases).

widen_rows([], _, Rest, Rest).
widen_rows([Number-row(Patterns, Clause)|Rows], Arity, [Number-row(Wider, Clause)|Widened], Rest) :-
    length(Anything, Arity), append(Anything, Patterns, Wider), widen_rows(Rows, Arity, Widened, Rest).

% --- Writing the tests ------------------------------------------------------------------------

write_switch(Cases, Open, All, Site, Code, Rest) :-
    arg(1, Site, Register),
    length(Cases, Count),
    most_tested_keys(Most),
    (   Count =< Most
    ->  write_key_tests(Cases, Site, Code, [if_type(nonvar, Register, Unbound)|Other]),
        write_case(none-Open, Site, Other, [label(Unbound)|Any]),
        write_case(none-All, Site, Any, Rest)
    ;   Code = [switch_on_key(Register, Table, Otherwise)|Any],
        Any = [jump(Unbound)|Keyed],
        write_cases(Cases, Site, Table, Keyed, [label(Otherwise)|Other]),
        write_case(none-Open, Site, Other, [label(Unbound)|Last]),
        write_case(none-All, Site, Last, Rest)
    ).

write_key_tests([], _, Rest, Rest).
write_key_tests([Key-Rows|Cases], Site, [Test|Code], Rest) :-
    arg(1, Site, Register),
    (   Key = [_|_] -> Test = if_list(Register, Else)
    ;   compound(Key) -> Test = if_struct(Key, Register, Else)
    ;   Test = if_constant(Key, Register, Else)
    ),
    write_case(Key-Rows, Site, Code, [label(Else)|Later]),
    write_key_tests(Cases, Site, Later, Rest).

write_cases([], _, [], Rest, Rest).
write_cases([Key-Rows|Cases], Site, [Key-Label|Table], [label(Label)|Code], Rest) :-
    write_case(Key-Rows, Site, Code, Later), write_cases(Cases, Site, Table, Later, Rest).

% The test has left the machine ready to read the arguments of a compound key.
write_case(Key-Rows, site(_, Others, Free0, Share, Procedure), Code, Rest) :-
    functor(Key, _, Arity),
    numbers_from(Free0, Arity, Inner),
    Free is Free0 + Arity,
    append(Inner, Others, Registers),
    (   Rows = [_, _|_], telling_column(Rows, Registers, _, [First|_]), First >= Free0
    ->  read_arguments(Inner, Code, Tests)
    ;   Code = Tests
    ),
    length(Rows, Count),
    Budget is Count * Share,
    select_among(Rows, Registers, Free, Budget, Procedure, Tests, Rest).

read_arguments([], Rest, Rest).
read_arguments([Register|Registers], [read_x(Register)|Code], Rest) :-
    read_arguments(Registers, Code, Rest).

% --- Trying clauses ---------------------------------------------------------------------------

try_in_turn([], _, [fail|Rest], Rest).
try_in_turn([row(_, Clause)|Rows], Saved, Code, Rest) :-
    (   Rows == []
    ->  go_to_clause(Clause, Code, Rest)
    ;   Code = [try(Saved, Next)|First],
        go_to_clause(Clause, First, [label(Next)|Later]),
        retry_in_turn(Rows, Saved, Later, Rest)
    ).

retry_in_turn([row(_, Clause)|Rows], Saved, [Instruction|Code], Rest) :-
    (   Rows == []
    ->  Instruction = trust(Saved), go_to_clause(Clause, Code, Rest)
    ;   Instruction = retry(Saved, Next),
        go_to_clause(Clause, Code, [label(Next)|Later]),
        retry_in_turn(Rows, Saved, Later, Rest)
    ).

go_to_clause(clause(Label, Own, After, Written), Code, Rest) :-
    (   Written == yes
    ->  Code = [jump(Label)|Rest]
    ;   Written = yes, Code = [label(Label)|Own], After = Rest
    ).
