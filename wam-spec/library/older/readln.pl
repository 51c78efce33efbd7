% library(readln): a line of input as words, numbers and marks.

:- public([readln/1]).

readln(Tokens) :-
    current_input(Stream), read_line_to_codes(Stream, Line),
    ( is_list(Line) -> readln_tokens(Line, Found) ; Found = [] ),
    Tokens = Found.

readln_tokens(Line, Tokens) :-
    blanks(Line, Codes),
    (   Codes = [First|Others]
    ->  (   digits([Digit|Digits], Codes, Point)
        ->  (   Point = [0'.|Fraction], digits([Next|More], Fraction, Later)
            ->  append([Digit|Digits], [0'., Next|More], Text)
            ;   Text = [Digit|Digits], Later = Point
            ),
            number_codes(Token, Text)
        ;   dcg_word([Letter|Letters], Codes, Later) -> atom_codes(Token, [Letter|Letters])
        ;   char_code(Token, First), Later = Others
        ),
        Tokens = [Token|Rest], readln_tokens(Later, Rest)
    ;   Tokens = []
    ).
