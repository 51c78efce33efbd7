% library(strings): texts of several lines, and templates.

:- public([string_lines/2, dedent_lines/3, indent_lines/3, indent_lines/4, interpolate_string/4]).

% Each line ends in a new-line character, which the last may lack.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines), append(Lines, [''], Ended), joined_lines(Ended, String)
    ;   split_string(String, '\n', '', Parts),
        ( append(Whole, [Last], Parts), '$text_length'(Last, 0) -> Lines = Whole ; Lines = Parts )
    ).

joined_lines(Lines, String) :- with_output_to(string(String), '$put_lines'(Lines)).

'$put_lines'([Line|Lines]) :- write(Line), ( Lines == [] -> true ; nl, '$put_lines'(Lines) ).

% --- Indentation ------------------------------------------------------------------------------

indent_lines(Prefix, Text, Indented) :- indent_lines('$has_ink', Prefix, Text, Indented).

indent_lines(Filter, Prefix, Text, Indented) :-
    split_string(Text, '\n', '', Lines),
    indent_each(Lines, Filter, Prefix, Longer),
    joined_lines(Longer, Indented).

'$has_ink'(Line) :- split_string(Line, '', ' \t\r\f\v', [Ink]), \+ '$text_length'(Ink, 0).

indent_each([], _, _, []).
indent_each([Line|Lines], Filter, Prefix, [Indented|Others]) :-
    ( call(Filter, Line) -> string_concat(Prefix, Line, Indented) ; Indented = Line ),
    indent_each(Lines, Filter, Prefix, Others).

% Takes away the margin that all lines share, apart from those that are nothing but margin.
dedent_lines(Text, Dedented, Options) :-
    must_be(list, Options),
    ( memberchk(tab(Tab), Options) -> must_be(nonneg, Tab) ; Tab = 0 ),
    ( memberchk(chars(Chars), Options) -> string_codes(Chars, Blanks) ; Blanks = " \t" ),
    split_string(Text, '\n', '', Lines),
    line_margins(Lines, Blanks, Tab, Rows),
    findall(Margin, member(row(Margin, _, [_|_]), Rows), Margins),
    shared_margin(Margins, Shared),
    length(Shared, Width),
    findall(Line, ( member(Row, Rows), dedented_row(Row, Width, Tab, Line) ), Shorter),
    joined_lines(Shorter, Dedented).

% A row is row(Margin, Written, Rest). With tab stops, Margin has a space for each column.
line_margins([], _, _, []).
line_margins([Line|Lines], Blanks, Tab, [row(Margin, Written, Rest)|Rows]) :-
    string_codes(Line, Codes),
    leading_blanks(Codes, Blanks, Written, Rest),
    ( Tab =:= 0 -> Margin = Written ; margin_width(Written, Tab, 0, Width), margin_of(Width, Margin) ),
    line_margins(Lines, Blanks, Tab, Rows).

leading_blanks(Codes, Blanks, Margin, Rest) :-
    (   Codes = [Code|Later], memberchk(Code, Blanks)
    ->  Margin = [Code|More], leading_blanks(Later, Blanks, More, Rest)
    ;   Margin = [], Rest = Codes
    ).

margin_width([], _, Width, Width).
margin_width([Code|Codes], Tab, Column, Width) :-
    column_after(Code, Tab, Column, Next), margin_width(Codes, Tab, Next, Width).

column_after(Code, Tab, Column, Next) :-
    ( Code =:= 0'\t, Tab > 0 -> Next is (Column // Tab + 1) * Tab ; Next is Column + 1 ).

margin_of(Width, Spaces) :- findall(0'\s, between(1, Width, _), Spaces).

shared_margin([], []).
shared_margin([Margin|Margins], Shared) :-
    (   Margins = [Next|Later]
    ->  shared_start(Margin, Next, Start), shared_margin([Start|Later], Shared)
    ;   Shared = Margin
    ).

shared_start(As, Bs, Start) :-
    (   As = [Code|LaterAs], Bs = [Code|LaterBs]
    ->  Start = [Code|Later], shared_start(LaterAs, LaterBs, Later)
    ;   Start = []
    ).

dedented_row(row(_, Written, Rest), Width, Tab, Line) :-
    margin_after(Written, 0, Width, Tab, Kept), append(Kept, Rest, Codes), string_codes(Line, Codes).

% A tab that reaches past the width leaves spaces.
margin_after(Written, Column, Width, Tab, Kept) :-
    (   Column < Width, Written = [Code|Codes]
    ->  column_after(Code, Tab, Column, Next), margin_after(Codes, Next, Width, Tab, Kept)
    ;   Over is Column - Width, margin_of(Over, Spaces), append(Spaces, Written, Kept)
    ).

% --- Templates --------------------------------------------------------------------------------

% Replaces each {Name} and {Name,Default}, where Name is spelled like a variable.
interpolate_string(Template, String, Map, Options) :-
    must_be(list, Map), must_be(list, Options),
    split_string(Template, '{', '', [First|Pieces]),
    with_output_to(string(String), ( write(First), '$put_template_pieces'(Pieces, Map) )).

'$put_template_pieces'([], _).
'$put_template_pieces'([Piece|Pieces], Map) :-
    (   once(sub_string(Piece, Length, 1, After, '}')),
        sub_text(atom, Piece, 0, Length, _, Field), template_value(Field, Map, Value)
    ->  sub_string(Piece, _, After, 0, Rest), write(Value), write(Rest)
    ;   write('{'), write(Piece)
    ),
    '$put_template_pieces'(Pieces, Map).

template_value(Field, Map, Value) :-
    atomic_list_concat([Name|Defaults], ',', Field),
    atom_codes(Name, [Initial|Codes]),
    '$class'(Initial, upper), forall(member(Code, Codes), code_type(Code, csym)),
    (   memberchk(Name = Given, Map) -> Value = Given
    ;   Defaults = [_|_] -> atomic_list_concat(Defaults, ',', Value)
    ;   existence_error(template_var, Name)
    ).
