% library(quintus): names from Quintus Prolog.

:- public([abs/2, sign/2, floor/2, ceiling/2, round/2, sqrt/2, log/2, log10/2, pow/3, sin/2, cos/2,
           tan/2, asin/2, acos/2, atan/2, atan2/3, genarg/3, simple/1, atom_char/2, midstring/3,
           midstring/4, midstring/5, midstring/6, on_exception/3, prolog_flag/2,
           compile/1, no_style_check/1, skip_line/0, skip_line/1, current_stream/3, stream_position/3,
           unix/1]).

abs(X, Y) :- Y is abs(X).
sign(X, Y) :- Y is sign(X).
floor(X, Y) :- Y is floor(X).
ceiling(X, Y) :- Y is ceiling(X).
round(X, Y) :- Y is integer(X).
sqrt(X, Y) :- Y is sqrt(X).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
pow(X, Y, Z) :- Power = X ** Y, Z is Power.
sin(X, Y) :- Y is sin(X).
cos(X, Y) :- Y is cos(X).
tan(X, Y) :- Y is tan(X).
asin(X, Y) :- Y is asin(X).
acos(X, Y) :- Y is acos(X).
atan(X, Y) :- Y is atan(X).
atan2(X, Y, Z) :- Z is atan2(X, Y).

genarg(Number, Term, Argument) :-
    must_be(compound, Term), compound_name_arity(Term, _, Arity), between(1, Arity, Number),
    arg(Number, Term, Argument).

simple(Term) :- \+ compound(Term).

atom_char(Character, Code) :- char_code(Character, Code).

% Whole is Part inside Fringes, after Before characters and with After to follow.
midstring(Whole, Part, Fringes) :- midstring(Whole, Part, Fringes, _, _, _).
midstring(Whole, Part, Fringes, Before) :- midstring(Whole, Part, Fringes, Before, _, _).
midstring(Whole, Part, Fringes, Before, Length) :- midstring(Whole, Part, Fringes, Before, Length, _).

midstring(Whole, Part, Fringes, Before, Length, After) :-
    (   var(Whole)
    ->  atom_length(Part, Length), sub_atom(Fringes, 0, Before, After, Front),
        sub_atom(Fringes, Before, After, 0, Back), atomic_list_concat([Front, Part, Back], Whole)
    ;   sub_atom(Whole, Before, Length, After, Part),
        sub_atom(Whole, 0, Before, _, Front), sub_atom(Whole, _, After, 0, Back),
        atom_concat(Front, Back, Fringes)
    ).

on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).

prolog_flag(Name, Value) :- current_prolog_flag(Name, Value).

compile(Files) :- consult(Files).

no_style_check(Kind) :-
    must_be(atom, Kind),
    ( memberchk(Kind, [single_var, all]) -> style_check(-singleton) ; true ),
    ( memberchk(Kind, [discontiguous, all]) -> style_check(-(discontiguous)) ; true ).

skip_line :- skip(0'\n).
skip_line(Stream) :- skip(Stream, 0'\n).

current_stream(File, Mode, Stream) :-
    stream_property(Stream, file_name(File)), stream_property(Stream, mode(Mode)).

stream_position(Stream, Old, New) :-
    stream_property(Stream, position(Old)), set_stream_position(Stream, New).

unix(Request) :-
    (   var(Request) -> instantiation_error(Request)
    ;   Request = args(Arguments) -> current_prolog_flag(argv, Arguments)
    ;   Request = argv(Values)
    ->  current_prolog_flag(argv, Arguments), quintus_values(Arguments, Values)
    ;   Request = cd(Folder) -> working_directory(_, Folder)
    ;   Request = access(File, 0) -> access_file(File, read)
    ;   domain_error(unix, Request)
    ).

quintus_values([], []).
quintus_values([Argument|Arguments], [Value|Values]) :-
    name(Argument, Codes), name(Value, Codes), quintus_values(Arguments, Values).
