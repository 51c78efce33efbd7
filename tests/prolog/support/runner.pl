% Runs the cases of one file in tests/prolog, in order. It needs only ISO Prolog and a folder to write in:
%
%     wamgen run support/runner.pl iso_atoms.pl -g run_tests
%
% A case is test(Name, Goal, Expected), where Expected is one of
%
%     true, false           what Goal does
%     error(Formal)         it raises error(F, _), and Formal subsumes F
%     throws(Ball)          it throws something that Ball subsumes
%     output(Atom)          it succeeds, and has written this
%     all(Template, List)   the list of its solutions is a variant of this one
%
% A name of the form Name - gnu(Reason) says that GNU Prolog 1.4.5 does something else, and why.

run_tests :- run_cases(own).

% On GNU Prolog, the cases that are marked must differ and the others must pass.
cross_check :- run_cases(gnu).

run_cases(System) :-
    findall(Verdict, ( test(Name, Goal, Expected), verdict(System, Name, Goal, Expected, Verdict) ), Verdicts),
    count_verdicts(Verdicts, passed, Passed),
    count_verdicts(Verdicts, failed, Failed),
    write(Passed), write(' passed, '), write(Failed), write(' failed'), nl,
    ( Failed =:= 0, Passed > 0 -> halt ; halt(1) ).

count_verdicts([], _, 0).
count_verdicts([Verdict|Verdicts], Wanted, Count) :-
    count_verdicts(Verdicts, Wanted, Rest),
    ( Verdict == Wanted -> Count is Rest + 1 ; Count = Rest ).

verdict(System, Name, Goal, Expected, Verdict) :-
    copy_term(Goal-Expected, Run-Wanted),
    catch(outcome(Wanted, Run, Outcome), Ball, Outcome = throws(Ball)),
    set_input(user_input),
    set_output(user_output),
    ( is_as_expected(Outcome, Expected) -> Agrees = true ; Agrees = false ),
    ( System == gnu, Name = _ - gnu(_) -> Should = false ; Should = true ),
    (   Agrees == Should
    ->  Verdict = passed
    ;   Verdict = failed,
        write_term(failed(Name, Goal, found(Outcome)), [quoted(true), max_depth(30)]), nl
    ).

outcome(all(Template, _), Goal, all(Solutions)) :- !, findall(Template, Goal, Solutions).
outcome(output(_), Goal, Outcome) :- !, ( written_by(Goal, Text) -> Outcome = output(Text) ; Outcome = false ).
outcome(_, Goal, Outcome) :- ( call(Goal) -> Outcome = true ; Outcome = false ).

is_as_expected(throws(Ball), error(Formal)) :- !, subsumes_term(error(Formal, _), Ball).
is_as_expected(throws(Ball), throws(Wanted)) :- !, subsumes_term(Wanted, Ball).
is_as_expected(all(Found), all(_, Wanted)) :- !, subsumes_term(Wanted, Found), subsumes_term(Found, Wanted).
is_as_expected(Outcome, Expected) :- Outcome == Expected.

% --- For the cases to use ---------------------------------------------------------------------

written_by(Goal, Text) :-
    open('output.tmp', write, Stream),
    set_output(Stream),
    ( catch(Goal, Ball, true) -> Succeeded = true ; Succeeded = false ),
    close(Stream),
    ( nonvar(Ball) -> throw(Ball) ; Succeeded == true ),
    file_text('output.tmp', Text).

file_text(File, Text) :-
    open(File, read, Stream), remaining_chars(Stream, Chars), close(Stream), atom_chars(Text, Chars).

remaining_chars(Stream, Chars) :-
    get_char(Stream, Char),
    ( Char == end_of_file -> Chars = [] ; Chars = [Char|Rest], remaining_chars(Stream, Rest) ).

% Makes a file that holds Text the current input.
given(Text) :- given(Text, [], Stream), set_input(Stream).

given(Text, Options, Stream) :-
    open('input.tmp', write, Out), write(Out, Text), close(Out), open('input.tmp', read, Stream, Options).

given_bytes(Bytes, Options, Stream) :-
    open('input.tmp', write, Out, [type(binary)]), put_each_byte(Bytes, Out), close(Out),
    open('input.tmp', read, Stream, Options).

put_each_byte([], _).
put_each_byte([Byte|Bytes], Stream) :- put_byte(Stream, Byte), put_each_byte(Bytes, Stream).

% The term that Text and a full stop are read as.
reads(Text, Term) :-
    atom_concat(Text, ' .\n', Sentence), given(Sentence, [], Stream),
    catch(read(Stream, Read), Ball, true),
    close(Stream),
    ( var(Ball) -> Term = Read ; throw(Ball) ).
