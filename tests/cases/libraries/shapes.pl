% A script for both dialects, with a record, a grammar, lambdas and tests of private predicates.

:- module(shapes, []).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(main)).
:- use_module(library(plunit)).
:- use_module(library(record)).
:- initialization(main, main).

:- record box(width:integer = 1, height:integer = 1).

opt_type(scale, scale, nonneg).
opt_help(scale, 'Multiplies each area').

box(Box) --> integer(Width), `x`, integer(Height), { make_box([width(Width), height(Height)], Box) }.

% The library has a predicate of this name too.
distinct(areas(Areas)) :- sort(Areas, Areas).

areas(Text, Scale, Areas) :-
    atom_codes(Text, Codes), once(phrase(sequence(box, `,`, Boxes), Codes)),
    maplist([Box, A]>>( box_width(Box, W), box_height(Box, H), A is W * H * Scale ), Boxes, Areas).

main(Arguments) :-
    argv_options(Arguments, [Command], Options),
    (   Command == test -> run_tests(areas)
    ;   Command == test_all -> run_tests
    ;   option(scale(Scale), Options, 1), areas(Command, Scale, Areas), print(Areas), nl
    ).

:- begin_tests(areas).

test(scaled, Areas == [12, 2]) :- areas('2x3,1x1', 2, Areas).
test(ordered) :- areas('1x1,2x3', 1, Areas), distinct(areas(Areas)).
test(typed, error(type_error(integer, a))) :- make_box([width(a)], _).

:- end_tests(areas).

:- begin_tests(mistaken).

test(sum, Areas == [5]) :- areas('2x3', 1, Areas).

:- end_tests(mistaken).
