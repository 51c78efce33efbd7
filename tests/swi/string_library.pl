% library(strings).

:- include(support/driver).
:- use_module(library(strings)).

case(string_lines(Text, _)) :- member(Text, ["a\nb", "a\nb\n", "a\n\n", "", "\n", "a\r\nb\r\n", abc,
    _]).
case(string_lines(_, Lines)) :- member(Lines, [["a", "b"], [a, 1], [], [""], ["a"|_]]).
case(string_lines("a\nb\n", ["a", "b"])).
case(dedent_lines(Text, _, Options)) :-
    member(Text, ["  a\n    b\n  c", "  a\n\n  b\n", "\ta\n\t\tb", "\ta\n    b", "a\n  b",
            "  a\n \n   b", "", "..a\n...b", "\n  a\n  "]),
    member(Options, [[], [tab(4)], [chars(". ")]]).
case(indent_lines("> ", Text, _)) :- member(Text, ["a\nb", "a\n\nb\n", "a\n  \nb", ""]).
case(indent_lines(\==("b"), "> ", "a\nb\n\nc", _)).
case(interpolate_string(Text, _, ['X' = 1, 'Z' = f('A')], [])) :-
    member(Text, ["a {X} b", "{ X }", "{x}", "{Y}", "{Y,d}", "{X,d}", "{Y, d e}", "{X", "{{X}}",
            "{X+1}", "{Z}{X}", "", "{}"]).
