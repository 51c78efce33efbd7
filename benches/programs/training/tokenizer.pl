% Splits the text of a small imperative program into tokens, working on character codes.

iterations(500).

benchmark :-
    findall(Line, source_line(Line), Lines),
    join_lines(Lines, Page),
    copies(20, Page, Text),
    tokens(Text, Tokens),
    tally(Tokens, counts(0, 0, 0, 0), Counts),
    Counts == counts(100, 340, 59960, 700).

source_line('# Greatest common divisors, the slow way').
source_line('function gcd(first, second) {').
source_line('    while (first != second) {').
source_line('        if (first >= second) { first := first - second; }').
source_line('        else { second := second - first; }  # never zero').
source_line('    }').
source_line('    return first;').
source_line('}').
source_line('total_2 := gcd(1071, 462) * 1000 + gcd(270, 192) / 3;').

join_lines([], []).
join_lines([Line|Lines], Text) :-
    atom_codes(Line, Codes),
    append(Codes, [10|Rest], Text),
    join_lines(Lines, Rest).

copies(0, _, []) :- !.
copies(N, Page, Text) :-
    append(Page, Rest, Text),
    M is N - 1,
    copies(M, Page, Rest).

tokens([], []).
tokens([Code|Codes], Tokens) :-
    class(Code, Class),
    token(Class, Code, Codes, Tokens).

class(Code, blank) :- Code =< 32, !.
class(Code, letter) :- Code >= 0'a, Code =< 0'z, !.
class(Code, letter) :- Code >= 0'A, Code =< 0'Z, !.
class(0'_, letter) :- !.
class(Code, digit) :- Code >= 0'0, Code =< 0'9, !.
class(0'#, comment) :- !.
class(_, symbol).

token(blank, _, Codes, Tokens) :-
    tokens(Codes, Tokens).
token(comment, _, Codes, Tokens) :-
    skip_line(Codes, Rest),
    tokens(Rest, Tokens).
token(letter, Code, Codes, [Token|Tokens]) :-
    span(Codes, [letter, digit], More, Rest),
    atom_codes(Name, [Code|More]),
    (   keyword(Name)
    ->  Token = keyword(Name)
    ;   Token = name(Name)
    ),
    tokens(Rest, Tokens).
token(digit, Code, Codes, [number(N)|Tokens]) :-
    span(Codes, [digit], More, Rest),
    number_codes(N, [Code|More]),
    tokens(Rest, Tokens).
token(symbol, Code, Codes, [symbol(Symbol)|Tokens]) :-
    (   Codes = [Second|Rest],
        digraph(Code, Second, Symbol)
    ->  true
    ;   char_code(Symbol, Code),
        Rest = Codes
    ),
    tokens(Rest, Tokens).

span([Code|Codes], Classes, [Code|More], Rest) :-
    class(Code, Class),
    member(Class, Classes),
    !,
    span(Codes, Classes, More, Rest).
span(Rest, _, [], Rest).

skip_line([], []).
skip_line([Code|Codes], Rest) :-
    (   Code =:= 10
    ->  Rest = Codes
    ;   skip_line(Codes, Rest)
    ).

keyword(function).
keyword(while).
keyword(if).
keyword(else).
keyword(return).

digraph(0':, 0'=, assign).
digraph(0'!, 0'=, differs).
digraph(0'>, 0'=, at_least).
digraph(0'<, 0'=, at_most).

tally([], Counts, Counts).
tally([Token|Tokens], SoFar, Counts) :-
    count(Token, SoFar, Next),
    tally(Tokens, Next, Counts).

count(keyword(_), counts(K0, I, N, S), counts(K, I, N, S)) :- K is K0 + 1.
count(name(_), counts(K, I0, N, S), counts(K, I, N, S)) :- I is I0 + 1.
count(number(Value), counts(K, I, N0, S), counts(K, I, N, S)) :- N is N0 + Value.
count(symbol(_), counts(K, I, N, S0), counts(K, I, N, S)) :- S is S0 + 1.
