% Checks the programs of tabling.pl: first in peace, and then with exceptions thrown and tables
% abolished in the midst of the work. It prints each wrong query, and then the number of queries.

main :-
    forall(member(Period, [0, 2, 7]),
           ( abolish_all_tables, forall(query(Goal, Answers), check(Period, Goal, Answers)) )),
    findall(Goal, query(Goal, _), Goals), length(Goals, Count),
    write(Count), write(' queries'), nl.

% No answer may come twice.
check(Period, Goal, Expected) :-
    nb_setval(period, Period), nb_setval(calls, 0),
    retried(findall(Goal, Goal, Answers)),
    msort(Answers, Found),
    ( Found == Expected -> true ; writeq(wrong(Period, Goal, Found, Expected)), nl ).

retried(Goal) :- catch(Goal, disturbed, retried(Goal)).

% It acts only so often, so that the work ends.
disturb :-
    nb_getval(period, Period), nb_getval(calls, Before), Calls is Before + 1, nb_setval(calls, Calls),
    (   ( Period =:= 0 ; Calls > 6 * Period ; Calls mod Period =\= 0 ) -> true
    ;   Calls =:= 3 * Period -> abolish_all_tables
    ;   throw(disturbed)
    ).
