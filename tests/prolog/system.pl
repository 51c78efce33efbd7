% Lazy lists, references, files and time in the default dialect. tests/swi compares the rest with SWI-Prolog.

% A report of many blocks, whose line ends fall on every place in one.
report_code(Code) :-
    between(1, 900, N), Amount is N * N mod 1009,
    format(codes(Line), "café €~d~n", [Amount]), member(Code, Line).

total(Sum0, Sum) --> "café €", !, amount(0, Amount), "\n", { Sum1 is Sum0 + Amount }, total(Sum1, Sum).
total(Sum, Sum) --> [].

amount(N0, N) --> [Code], { Code >= 0'0, Code =< 0'9 }, !, { N1 is 10 * N0 + Code - 0'0 }, amount(N1, N).
amount(N, N) --> [].

skipped --> [].
skipped --> [_], skipped.

saved_total(Ends, Form, Sum) :-
    ( Form = utf16(_) -> Options = [type(binary)] ; Options = [bom(Form)] ),
    open('report.tmp', write, Out, Options),
    ( Form = utf16(_) -> put_saved(Form, Out, 0xfeff) ; true ),
    forall(( report_code(Code), ( Code =:= 0'\n -> member(Unit, Ends) ; Unit = Code ) ),
           put_saved(Form, Out, Unit)),
    close(Out),
    phrase_from_file(total(0, Sum), 'report.tmp').

put_saved(utf16(Shifts), Out, Code) :- !,
    forall(member(Shift, Shifts), ( Byte is Code >> Shift /\ 255, put_byte(Out, Byte) )).
put_saved(_, Out, Code) :- put_code(Out, Code).

place_after(Text, Grammar, Place) :-
    open_string(Text, In), once(phrase_from_stream(( Grammar, lazy_list_location(Place), skipped ), In)).

:- dynamic(fact/1).

spin :- spin.

test(saved_forms, ( aggregate_all(sum(N * N mod 1009), between(1, 900, N), Sum),
                    forall(( member(Ends, ["\n", "\r\n"]), member(Form, [false, true, utf16([0, 8]), utf16([8, 0])]) ),
                           saved_total(Ends, Form, Sum)) ), true).
test(lazy_lists, ( open_string('a\rb', In), phrase_from_stream("a\rb", In) ), true).
test(lazy_lists, place_after('ab\r\ncd', "ab\nc", stream(_, L, C, N)), all([L, C, N], [[2, 1, 4]])).
test(lazy_lists, ( open_string(ab, In), phrase_from_stream(( "a", syntax_error(no_b) ), In) ), error(syntax_error(no_b))).
test(lazy_lists, ( open_string(ab, In), stream_to_lazy_list(In, L), \+ L = "x", L = [C|_] ), all(C, [0'a])).

test(references, ( assertz(fact(1), R), retract(fact(1)), assertz(fact(2), S), R \== S, \+ erase(R), erase(S) ), true).
test(references, ( findall(R, ( between(1, 500, N), assertz(fact(N), R) ), Rs), nth1(321, Rs, R321),
                   clause(fact(X), true, R321), maplist(erase, Rs), \+ fact(_) ), all(X, [321])).
test(references, erase('$clause'(none)), false).
test(references, clause(spin, _, _), error(permission_error(access, _, _))).

test(folders, ( make_directory_path('a.tmp.d/b'), directory_files('a.tmp.d', Es), msort(Es, Sorted),
                delete_directory_and_contents('a.tmp.d'), \+ exists_directory('a.tmp.d') ), all(Sorted, [['.', '..', b]])).
test(folders, delete_file('a\0\b'), error(representation_error(nul_character))).
test(copies, ( open('same.tmp', write, S), close(S), copy_file('same.tmp', '.') ), error(permission_error(copy, file, _))).

test(dates, ( stamp_date_time(4107542400, D, 0), format_time(atom(A), "%F %j", D) ), all(A, ['2100-03-01 060'])).
test(dates, forall(( between(-400, 400, N), Stamp is N * 1009 * 86400.0 ),
                   ( stamp_date_time(Stamp, D, 0), date_time_stamp(D, Stamp) )), true).
test(time_limits, call_with_time_limit(0.02, spin), throws(time_limit_exceeded)).
test(time_limits, call_with_time_limit(0.02, ( freeze(X, true), repeat, X = 1, fail )), throws(time_limit_exceeded)).
test(time_limits, ( forall(between(1, 200, N),
                           catch(call_with_time_limit(0.0001, ( numlist(1, N, _), throw(up) )), _, true)),
                    sleep(0.01) ), true).
test(time_limits, call_with_time_limit(0, true), error(domain_error(positive_number, 0))).

test(flags, ( create_prolog_flag(level, 1, []), set_prolog_flag(level, 2), current_prolog_flag(level, V) ), all(V, [2])).
test(flags, set_prolog_flag(optimise, true), error(domain_error(prolog_flag, optimise))).
