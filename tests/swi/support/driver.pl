% Shows what each goal of a table does, so that two systems can be compared:
%
%     :- include(support/driver).
%     case(atom_length(abc, _)).
%     compiled_case(_ is 7 / 2).
%
%     swipl -g main -t halt table.pl
%     wamgen run --dialect swi table.pl -g main
%
% A case is called. A compiled case is called too, and is also the body of a clause. Of an error only
% the formal part is shown. A table may define other predicates for its cases to call.

:- discontiguous case/1, compiled_body/2.

term_expansion(compiled_case(Goal), [case(Goal), Clause, case(compiled_body(Number, Variables))]) :-
    flag(compiled_cases, Number, Number + 1),
    term_variables(Goal, Variables),
    Clause = (compiled_body(Number, Variables) :- Goal).

main :- forall(case(Goal), show_case(Goal)).

% A goal may have endless solutions.
most_solutions(24).

show_case(Goal) :-
    show_line('?- ', Goal),
    term_variables(Goal, Variables),
    most_solutions(Most),
    catch(forall(limit(Most, Goal), show_line('   ', Variables)), Ball, show_ball(Ball)).

% Each reader has its own names for what is wrong with a text.
show_ball(error(syntax_error(_), _)) :- !, show_line('   error ', syntax_error).
show_ball(error(Formal, _)) :- !, show_line('   error ', Formal).
show_ball(Ball) :- show_line('   threw ', Ball).

show_line(Prefix, Term) :-
    \+ \+ ( copy_term(Term, Copy), numbervars(Copy, 0, _), format("~N~w~q~n", [Prefix, Copy]) ).
