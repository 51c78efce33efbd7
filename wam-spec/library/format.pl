% format/1,2,3. The directives and their arguments first become a list of pieces, so a mistake in
% them writes nothing.

:- public([format/1, format/2, format/3]).

format(Format) :- format(Format, []).

format(Format, Arguments) :- current_output(Stream), format_on(Stream, Format, Arguments).

format(Sink, Format, Arguments) :-
    (   compound(Sink), Sink \= '$stream'(_)
    ->  check_sink(Sink, format/3),
        setup_call_cleanup('$open_sink'(Stream),
                           ( format_on(Stream, Format, Arguments), fill_sink(Sink, Stream) ),
                           '$close'(Stream))
    ;   '$text_output'(Sink, Stream), format_on(Stream, Format, Arguments)
    ).

format_on(Stream, Format, Arguments) :- '$format_plainly'(Stream, Format, Arguments), !.
format_on(Stream, Format, Given) :-
    ( '$has_modules' -> proper_text(Format, Text) ; Text = Format ),
    '$text_codes'(Text, Codes),
    '$skip_list'(Given, End, _),
    ( End == [] -> Arguments = Given ; Arguments = [Given] ),
    format_pieces(Codes, Arguments, Pieces),
    put_pieces(Pieces, Stream, none).

format_error(Message) :- error_in(format/2, format(Message)).

% --- From directives to pieces ----------------------------------------------------------------

format_pieces([], Arguments, []) :-
    ( Arguments == [] -> true ; format_error('too many arguments') ).
format_pieces([Code|Codes0], Arguments0, [Piece|Pieces]) :-
    (   Code =:= 0'~
    ->  directive_count(Codes0, Codes1, Arguments0, Arguments1, Count),
        % A colon asks for the locale's grouping of digits, and the locale has none.
        ( Codes1 = [0':|Codes2], '$has_modules' -> true ; Codes2 = Codes1 ),
        ( Codes2 = [Letter|Codes] -> true ; format_error('a directive is cut short') ),
        directive_piece(Letter, Count, Arguments1, Arguments, Piece)
    ;   Piece = text([Code|Run]), Arguments = Arguments0, literal_run(Codes0, Run, Codes)
    ),
    format_pieces(Codes, Arguments, Pieces).

literal_run([], [], []).
literal_run([Code|Codes], Run, Rest) :-
    (   Code =:= 0'~
    ->  Run = [], Rest = [Code|Codes]
    ;   Run = [Code|More], literal_run(Codes, More, Rest)
    ).

% The count stays open if the directive has none.
directive_count([0'*|Codes], Codes, Arguments0, Arguments, Count) :- !,
    next_argument(Arguments0, Arguments, Count),
    (   integer(Count), Count >= 0
    ->  true
    ;   format_error('~* needs an integer that is not negative')
    ).
directive_count([0'`, Code|Codes], Codes, Arguments, Arguments, Code) :- !.
directive_count(Codes0, Codes, Arguments, Arguments, Count) :-
    (   Codes0 = [Code|_], Code >= 0'0, Code =< 0'9
    ->  count_digits(Codes0, Codes, 0, Count)
    ;   Codes = Codes0
    ).

count_digits(Codes0, Codes, Sum, Count) :-
    (   Codes0 = [Code|Later], Code >= 0'0, Code =< 0'9
    ->  More is Sum * 10 + Code - 0'0, count_digits(Later, Codes, More, Count)
    ;   Codes = Codes0, Count = Sum
    ).

next_argument([], _, _) :- format_error('not enough arguments').
next_argument([Argument|Arguments], Arguments, Argument).

directive_piece(0'n, Count, Arguments, Arguments, copies(0'\n, Count)) :- !, or_default(1, Count).
directive_piece(0'N, _, Arguments, Arguments, fresh_line) :- !.
directive_piece(0'~, _, Arguments, Arguments, text(~)) :- !.
directive_piece(0't, Code, Arguments, Arguments, fill(Code)) :- !, or_default(0'\s, Code).
directive_piece(0'|, Column, Arguments, Arguments, stop(at(Column))) :- !, or_default(0, Column).
directive_piece(0'+, Width, Arguments, Arguments, stop(after(Width))) :- !, or_default(8, Width).
directive_piece(0'W, _, Arguments0, Arguments, with_options(Term, Options)) :- !,
    next_argument(Arguments0, Arguments1, Term),
    next_argument(Arguments1, Arguments, Options).
directive_piece(Letter, Count, Arguments0, Arguments, Piece) :-
    (   '$has_modules', Arguments0 = [Argument|_], is_refused_in_swi(Letter, Argument)
    ->  char_code(Character, Letter), error_in(format/2, format_argument_type(Character, Argument))
    ;   Arguments0 = [Argument|Arguments], argument_piece(Letter, Count, Argument, Piece)
    ->  true
    ;   memberchk(Letter, "wpqk@iasdDIrRcefg") -> format_error('not enough arguments')
    ;   '$has_modules'
    ->  char_code(Character, Letter), error_in(format/2, existence_error(format_character, Character))
    ;   '$can_read_terms'
    ->  char_code(Character, Letter),
        atom_concat('there is no directive ~', Character, Message), format_error(Message)
    ;   format_error('there is no such directive')
    ).

is_refused_in_swi(0'a, Term) :- ( compound(Term) ; Term == [] ).
is_refused_in_swi(0's, Term) :- ( number(Term) ; compound(Term), Term \= [_|_] ).
is_refused_in_swi(0'c, Term) :- nonvar(Term), \+ ( integer(Term), Term >= 0 ).
is_refused_in_swi(Letter, Term) :- float(Term), memberchk(Letter, "dDIrR").

argument_piece(0'w, _, Term, plain(Term)).
argument_piece(0'p, _, Term, printed(Term)).
argument_piece(0'q, _, Term, quoted(Term)).
argument_piece(0'k, _, Term, canonical(Term)).
argument_piece(0'@, _, Goal, goal(Goal)).
argument_piece(0'i, _, _, text([])).
argument_piece(0'a, _, Term, Piece) :- ( atomic(Term) -> Piece = plain(Term) ; Piece = text(Term) ).
argument_piece(0's, _, Text, text(Text)).
argument_piece(0'c, Count, Code, copies(Code, Count)) :- or_default(1, Count).
argument_piece(0'd, Places, Expression, text(Text)) :-
    integer_argument(Expression, Integer),
    (   var(Places)
    ->  Text = Integer
    ;   '$need_group_directives', decimal_codes(Integer, Places, none, Text)
    ).
argument_piece(0'D, Places, Expression, text(Codes)) :-
    '$need_group_directives',
    integer_argument(Expression, Integer),
    or_default(0, Places),
    decimal_codes(Integer, Places, groups(3, 0',), Codes).
argument_piece(0'I, Size, Expression, text(Codes)) :-
    '$need_group_directives',
    integer_argument(Expression, Integer),
    or_default(3, Size),
    ( Size =:= 0 -> Grouping = none ; Grouping = groups(Size, 0'_) ),
    decimal_codes(Integer, 0, Grouping, Codes).
argument_piece(0'r, Radix, Expression, text(Codes)) :- radix_argument(Radix, Expression, Codes).
argument_piece(0'R, Radix, Expression, text(Text)) :-
    '$need_radix_directives', radix_argument(Radix, Expression, Codes), upcase_atom(Codes, Text).
argument_piece(0'e, Places, Expression, text(Codes)) :-
    float_argument(0'e, Places, Expression, Codes).
argument_piece(0'g, Places, Expression, text(Codes)) :-
    float_argument(0'g, Places, Expression, Codes).
argument_piece(0'f, Places, Expression, text(Codes)) :-
    '$need_float_directives',
    Value is Expression,
    (   integer(Value)
    ->  or_default(6, Places), Scaled is Value * 10 ^ Places,
        decimal_codes(Scaled, Places, none, Codes)
    ;   float_argument(0'f, Places, Value, Codes)
    ).

% --- Numbers ----------------------------------------------------------------------------------

integer_argument(Expression, Integer) :-
    (   integer(Expression) -> Integer = Expression
    ;   ( \+ atom(Expression) ; '$has_modules' ), Integer is Expression, integer(Integer) -> true
    ;   error_in(format/2, type_error(integer, Expression))
    ).

radix_argument(Radix, Expression, Codes) :-
    '$need_radix_directives',
    ( '$has_modules' -> or_default(8, Radix) ; true ),
    (   integer(Radix), Radix >= 2, Radix =< 36
    ->  true
    ;   format_error('~r needs a radix from 2 to 36')
    ),
    integer_argument(Expression, Integer),
    '$radix_codes'(Integer, Radix, Codes).

float_argument(Letter, Places, Expression, Codes) :-
    '$need_float_directives',
    or_default(6, Places), Float is float(Expression), '$float_codes'(Float, Letter, Places, Codes).

% The last Places digits follow a point. The others go in groups(Size, Separator) or none.
decimal_codes(Integer, Places, Grouping, Codes) :-
    ( Integer < 0 -> Codes = [0'-|Unsigned] ; Codes = Unsigned ),
    Size is abs(Integer),
    '$radix_codes'(Size, 10, Digits),
    length(Digits, Length),
    Whole is Length - Places,
    (   Whole > 0
    ->  whole_digits(Whole, Digits, Grouping, Fraction, Unsigned, Rest)
    ;   '$check_list_fits'(Places),
        Unsigned = [0'0|Rest], leading_zero_digits(Whole, Digits, Fraction)
    ),
    ( Fraction == [] -> Rest = [] ; Rest = [0'.|Fraction] ).

whole_digits(0, Fraction, _, Fraction, Codes, Codes) :- !.
whole_digits(Count, [Digit|Digits], Grouping, Fraction, [Digit|Codes0], Codes) :-
    Left is Count - 1,
    (   Grouping = groups(Size, Separator), Left > 0, Left mod Size =:= 0
    ->  Codes0 = [Separator|Codes1]
    ;   Codes0 = Codes1
    ),
    whole_digits(Left, Digits, Grouping, Fraction, Codes1, Codes).

leading_zero_digits(0, Digits, Digits) :- !.
leading_zero_digits(Lack, Digits, Padded) :-
    Less is Lack + 1, leading_zero_digits(Less, [0'0|Digits], Padded).

% --- Writing the pieces -----------------------------------------------------------------------

% Previous is the last column stop, as Line-Column, or `none`.
put_pieces([], _, _).
put_pieces([Piece|Pieces], Stream, Previous) :-
    (   ( Piece = fill(_) ; Piece = stop(_) )
    ->  '$need_column_directives',
        column_cells([Piece|Pieces], Cells, Stop, Rest),
        put_column(Cells, Stop, Stream, Previous),
        line_count(Stream, Line), line_position(Stream, Column),
        put_pieces(Rest, Stream, Line-Column)
    ;   put_piece(Piece, Stream), put_pieces(Pieces, Stream, Previous)
    ).

put_piece(text(Text), Stream) :- '$put_text'(Stream, Text).
put_piece(copies(Code, Count), Stream) :- '$put_copies'(Stream, Code, Count).
put_piece(plain(Term), Stream) :- write(Stream, Term).
put_piece(quoted(Term), Stream) :- writeq(Stream, Term).
put_piece(printed(Term), Stream) :- '$need_goal_directives', print(Stream, Term).
put_piece(canonical(Term), Stream) :-
    ( '$has_modules' -> '$write_canonical_in'(Stream, Term) ; write_canonical(Stream, Term) ).
put_piece(with_options(Term, Options), Stream) :-
    '$need_goal_directives', write_term(Stream, Term, Options).
put_piece(goal(Goal), Stream) :- '$need_goal_directives', output_to(Stream, \+ \+ Goal).
put_piece(fresh_line, Stream) :- ( line_position(Stream, 0) -> true ; nl(Stream) ).

% --- Columns ----------------------------------------------------------------------------------
%
% What follows a fill must be measured before the fill is written, so it becomes cells of codes.

column_cells([], [], at(0), []).
column_cells([Piece|Pieces], Cells, Stop, Rest) :-
    (   Piece = stop(Found) -> Cells = [], Stop = Found, Rest = Pieces
    ;   Cells = [Cell|More], column_cell(Piece, Cell), column_cells(Pieces, More, Stop, Rest)
    ).

column_cell(fill(Code), fill(Code)) :- !.
column_cell(text(Text), text(Codes)) :- !, '$text_codes'(Text, Codes).
column_cell(plain(Term), text(Codes)) :- atomic(Term), Term \== [], !, '$text_codes'(Term, Codes).
column_cell(Piece, text(Codes)) :-
    setup_call_cleanup('$open_sink'(Stream),
                       ( put_piece(Piece, Stream), '$sink_contents'(Stream, codes, Codes) ),
                       '$close'(Stream)).

put_column(Cells0, Stop, Stream, Previous) :-
    put_finished_lines(Cells0, Stream, Cells),
    line_position(Stream, Start),
    measure_cells(Cells, Start, End, 0, Fills),
    stop_column(Stop, Stream, Previous, Column),
    Gap is max(Column - End, 0),
    put_cells(Cells, Stream, Gap, Fills).

% A fill reaches no further than the end of its line.
put_finished_lines(Cells0, Stream, Cells) :-
    (   append(Before, [text(Codes)|After], Cells0), memberchk(0'\n, Codes)
    ->  forall(member(text(Text), Before), '$put_text'(Stream, Text)),
        '$put_text'(Stream, Codes),
        put_finished_lines(After, Stream, Cells)
    ;   Cells = Cells0
    ).

measure_cells([], End, End, Fills, Fills).
measure_cells([Cell|Cells], Start, End, Fills0, Fills) :-
    (   Cell = text(Codes)
    ->  length(Codes, Width), Next is Start + Width, measure_cells(Cells, Next, End, Fills0, Fills)
    ;   More is Fills0 + 1, measure_cells(Cells, Start, End, More, Fills)
    ).

% SWI-Prolog counts from the last stop even if that was on an earlier line.
stop_column(at(Column), _, _, Column).
stop_column(after(Width), Stream, Previous, Column) :-
    line_count(Stream, Line),
    (   Previous = Stopped-Start, ( Stopped =:= Line ; '$has_modules' )
    ->  Column is Start + Width
    ;   Column = Width
    ).

% The later fills get what does not divide evenly. With no fill, spaces follow the text.
put_cells([], Stream, Gap, _) :- '$put_copies'(Stream, 0'\s, Gap).
put_cells([Cell|Cells], Stream, Gap, Fills) :-
    (   Cell = fill(Code)
    ->  Share is Gap // Fills, '$put_copies'(Stream, Code, Share),
        Left is Gap - Share, Fewer is Fills - 1, put_cells(Cells, Stream, Left, Fewer)
    ;   put_piece(Cell, Stream), put_cells(Cells, Stream, Gap, Fills)
    ).
