% Strings. Their predicates take any text, and where a result is given they compare its text.

:- public([string/1, string_codes/2, string_chars/2, string_length/2, atom_string/2, string_to_atom/2,
           text_to_string/2, number_string/2, term_string/2, term_string/3, string_lower/2,
           string_upper/2, string_code/3, get_string_code/3, string_concat/3, text_concat/3,
           sub_string/5, split_string/4, sformat/2, sformat/3, normalize_space/2,
           sub_atom_icasechk/3]).

% --- Conversions ------------------------------------------------------------------------------

string_codes(String, Codes) :- string_spelling(String, codes, Codes).

string_chars(String, Chars) :- string_spelling(String, chars, Chars).

string_spelling(String, Form, List) :-
    (   var(String)
    ->  listed_text(List, Text), String = Text
    ;   '$any_text'(String, text, Text),
        (   atomic(List), List \== []
        ->  string(List), '$same_text'(Text, List)
        ;   '$text_in_form'(Text, Form, List)
        )
    ).

% The string that a list spells.
listed_text(List, String) :-
    (   ( atom(List), List \== [] ; number(List) )
    ->  type_error(list, List)
    ;   '$any_text'(List, list, String)
    ).

% Any text but a number.
proper_text(Term, Text) :- ( number(Term) -> type_error(text, Term) ; '$any_text'(Term, text, Text) ).

% Term is the text in this form, or else spells it in any other.
text_result(Text, Form, Term) :-
    (   var(Term)
    ->  '$text_in_form'(Text, Form, Term)
    ;   ( atomic(Term) ; is_list(Term) )
    ->  '$any_text'(Term, text, Given), '$same_text'(Text, Given)
    ).

string_length(String, Length) :-
    '$any_text'(String, text, Text),
    ( var(Length) -> true ; must_be(integer, Length) ),
    '$text_length'(Text, Length).

atom_string(Atom, String) :-
    (   var(Atom)
    ->  '$any_text'(String, string, Text), '$text_in_form'(Text, atom, Atom)
    ;   '$any_text'(Atom, atom, Text), text_result(Text, string, String)
    ).

string_to_atom(String, Atom) :-
    (   var(String)
    ->  '$any_text'(Atom, atom, Text), '$text_in_form'(Text, string, String)
    ;   '$any_text'(String, string, Text), text_result(Text, atom, Atom)
    ).

text_to_string(Term, String) :- proper_text(Term, Text), text_result(Text, string, String).

number_string(Number, String) :-
    (   nonvar(String) -> listed_text(String, Text), '$number_named'(Text, Number)
    ;   number(Number) -> '$text_as'(Number, string, String)
    ;   must_be(number, Number)
    ).

term_string(Term, String) :- term_string(Term, String, []).

term_string(Term, String, Options) :-
    (   var(String), Options == []
    ->  '$term_as_text'(Term, [quoted, operators, lists], string, String)
    ;   var(String)
    ->  with_output_to(string(String), write_term(Term, [quoted(true)|Options]))
    ;   Options == []
    ->  '$read_text'(String, Term, _)
    ;   read_with_options(text(String), Term, Options, term_string/3)
    ).

string_lower(String, Lower) :- string_in_case(String, lower, Lower).

string_upper(String, Upper) :- string_in_case(String, upper, Upper).

string_in_case(String, Case, Result) :-
    '$atomic_text'(String, atomic, Text),
    '$recased_string'(Text, Case, Changed),
    text_result(Changed, string, Result).

sformat(String, Format) :- format(string(String), Format, []).

sformat(String, Format, Arguments) :- format(string(String), Format, Arguments).

% --- Characters -------------------------------------------------------------------------------

string_code(Position, String, Code) :-
    proper_text(String, Text),
    ( var(Position) -> '$text_length'(Text, Length), between(1, Length, Position) ; true ),
    '$code_at'(Text, Position, Code).

get_string_code(Position, String, Code) :-
    proper_text(String, Text),
    must_be(integer, Position),
    '$text_length'(Text, Length),
    (   Position >= 1, Position =< Length
    ->  '$code_at'(Text, Position, Code)
    ;   domain_error(range(1, Length), Position)
    ).

% --- Joining and splitting --------------------------------------------------------------------

string_concat(Start, End, Whole) :- concatenation_as(string, Start, End, Whole).

% What is open gets this form, which is atom or string.
concatenation_as(Form, Start, End, Whole) :-
    (   var(Whole)
    ->  '$atomic_text'(Start, atomic, A), '$atomic_text'(End, atomic, B),
        ( Form == string -> '$joined_texts'(A, B, Whole) ; '$concatenation'(A, B, Whole) )
    ;   open_or_text(Start, atomic, A), open_or_text(End, atomic, B),
        '$atomic_text'(Whole, atomic, Both), split_in_two(Form, Both, A, B)
    ).

open_or_text(Term, Type, Text) :- ( var(Term) -> Text = Term ; '$atomic_text'(Term, Type, Text) ).

split_in_two(Form, Whole, Start, End) :-
    '$text_length'(Whole, Size),
    (   nonvar(Start) -> '$text_length'(Start, Split), Rest is Size - Split
    ;   nonvar(End) -> '$text_length'(End, Rest), Split is Size - Rest
    ;   between(0, Size, Split), Rest is Size - Split
    ),
    Split >= 0, Rest >= 0,
    (   nonvar(End)
    ->  part_as(Form, Whole, Split, Rest, End), part_as(Form, Whole, 0, Split, Start)
    ;   part_as(Form, Whole, 0, Split, Start), part_as(Form, Whole, Split, Rest, End)
    ).

part_as(atom, Text, Before, Length, Part) :- '$part_at'(Text, Before, Length, Part).
part_as(string, Text, Before, Length, Part) :- '$string_at'(Text, Before, Length, Part).

% What is open becomes a string if anything given is one, or else a list if that is, or else an atom.
text_concat(Start, End, Whole) :-
    Terms = [Start, End, Whole],
    (   member(Term, Terms), string(Term) -> Form = string
    ;   member(Term, Terms), nonvar(Term), Term = [First|_]
    ->  ( integer(First) -> Form = codes ; Form = chars )
    ;   Form = atom
    ),
    open_or_any_text(Start, A), open_or_any_text(End, B), open_or_any_text(Whole, Both),
    string_concat(A, B, Both),
    text_result(A, Form, Start), text_result(B, Form, End), text_result(Both, Form, Whole).

open_or_any_text(Term, Text) :- ( var(Term) -> true ; '$any_text'(Term, text, Text) ).

sub_string(String, Before, Length, After, Part) :-
    sub_text(string, String, Before, Length, After, Part).

sub_text(Form, Whole, Before, Length, After, Part) :-
    integer(Before), integer(Length), var(After), var(Part), After \== Part, !,
    '$atomic_text'(Whole, Form, Text),
    part_as(Form, Text, Before, Length, Found),
    '$text_length'(Text, Size),
    After is Size - Before - Length, Part = Found.
sub_text(Form, Whole, Before, Length, After, Given) :-
    '$atomic_text'(Whole, Form, Text),
    open_or_text(Given, Form, Part),
    '$check_sub_atom'('', Before, Length, After, ''),
    '$text_length'(Text, Size),
    ( nonvar(Part) -> '$text_length'(Part, Length) ; true ),
    (   nonvar(Part), var(Before), var(After)
    ->  occurrence_from(0, Text, Part, Found), Before = Found, After is Size - Found - Length
    ;   share_out(Size, Before, Length, After), is_open_or_text(Part),
        part_as(Form, Text, Before, Length, Part)
    ).

% A part that is the same variable as a position has become a number.
is_open_or_text(Part) :- \+ number(Part).

split_string(String, Separators, Pad, Fields) :-
    proper_text(String, Text), proper_text(Separators, Between), proper_text(Pad, Around),
    '$split_text'(Text, Between, Around, Fields).

normalize_space(Sink, Input) :-
    '$atomic_text'(Input, atomic, Text),
    White = ' \t\n\v\f\r\x2002\\x2003\\x2009\\x3000\',
    '$split_text'(Text, White, White, Words),
    '$joined'(Words, ' ', Normal),
    (   compound(Sink), sink_form(Sink, Form, Result, Tail), Tail == []
    ->  '$text_in_form'(Normal, Form, Result)
    ;   format(Sink, '~a', [Normal])
    ).

% The part is in lower case, or else as the whole has it.
sub_atom_icasechk(Whole, Before, Part) :-
    string_lower(Whole, Lower),
    once(( sub_string(Lower, Before, _, _, Part) ; sub_string(Whole, Before, _, _, Part) )).
