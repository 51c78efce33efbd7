% Puts the goals of a suite through the clause compiler, which never sees a goal that is only data.
%
%     wamgen run runner.pl as_clauses.pl iso_atoms.pl -g write_clauses      makes clauses.pl
%     wamgen run runner.pl as_clauses.pl iso_atoms.pl clauses.pl -g run_clauses
%
% The goal of the Nth case becomes the body of the clause for case_N, whose argument has those of its
% variables that the expected result mentions.

write_clauses :-
    findall(test(Name, Goal, Expected), test(Name, Goal, Expected), Cases),
    open('clauses.pl', write, Stream),
    forall(nth1(Number, Cases, test(_, Goal, Expected)),
           ( case_head(Number, Expected, Head), write_clause(Stream, Head, Goal) )),
    close(Stream).

case_head(Number, Expected, Head) :-
    atomic_list_concat([case_, Number], Name),
    term_variables(Expected, Variables),
    Head =.. [Name, Variables].

% A body that no clause may have is left to call/1.
write_clause(Stream, Head, Goal) :-
    ( is_body(Goal) -> Body = Goal ; Body = call(Goal) ),
    write_canonical(Stream, (Head :- Body)), write(Stream, ' .\n').

is_body(Goal) :- var(Goal), !.
is_body(Goal) :- Goal =.. [Control, A, B], memberchk(Control, [',', ;, ->, *->]), !, is_body(A), is_body(B).
is_body(Goal) :- callable(Goal).

run_clauses :-
    findall(test(Name, Expected), test(Name, _, Expected), Cases),
    findall(Verdict,
            (   nth1(Number, Cases, test(Name, Expected)),
                case_head(Number, Expected, Head),
                verdict(own, Name, Head, Expected, Verdict)
            ),
            Verdicts),
    count_verdicts(Verdicts, passed, Passed),
    count_verdicts(Verdicts, failed, Failed),
    format("~d passed, ~d failed~n", [Passed, Failed]).
