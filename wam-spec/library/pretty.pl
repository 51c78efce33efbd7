% library(pprint): a term that is too wide for a line gets a line for each argument or element.

:- public([print_term/2]).

print_term(Term, Options) :-
    check_acyclic(Term),
    current_output(Current), option(output(Stream), Options, Current),
    option(right_margin(Margin), Options, 72),
    line_position(Stream, Here), option(left_margin(Column), Options, Here),
    option(write_options(Style), Options, [quoted(true), numbervars(true), portray(true)]),
    \+ \+ ( copy_term_nat(Term, Copy), numbervars(Copy, 0, _),
            pretty_term(Copy, Column, 1200, page(Stream, Margin, Style)) ),
    ( option(fullstop(true), Options) -> write(Stream, '.') ; true ),
    ( option(nl(true), Options) -> nl(Stream) ; true ).

pretty_term(Term, Column, Priority, Page) :-
    Page = page(Stream, Margin, Style), Room is Margin - Column,
    (   ( \+ compound(Term) ; Term = '$VAR'(_) ; fits_in(Room, Term, Priority, Style) )
    ->  write_term(Stream, Term, [priority(Priority)|Style])
    ;   '$skip_list'(Term, End, Length), Length > 0
    ->  length(Elements, Length), append(Elements, End, Term), Inner is Column + 2,
        write(Stream, '[ '), pretty_lines(Elements, Inner, Page),
        ( End == [] -> true ; pretty_break(Column, '| ', Page), pretty_term(End, Inner, 999, Page) ),
        pretty_break(Column, ']', Page)
    ;   compound_name_arguments(Term, Name, [Left, Right]), Name \== ',',
        current_op(Own, Type, Name), memberchk(Type, [xfx, xfy, yfx]), Own =< Priority
    ->  ( Type == yfx -> LeftMost = Own ; LeftMost is Own - 1 ),
        ( Type == xfy -> RightMost = Own ; RightMost is Own - 1 ),
        pretty_term(Left, Column, LeftMost, Page), format(Stream, ' ~q ', [Name]),
        pretty_term(Right, Column, RightMost, Page)
    ;   compound_name_arguments(Term, Name, Arguments),
        format(atom(Opening), '~q(', [Name]), atom_length(Opening, Width), Inner is Column + Width,
        write(Stream, Opening), pretty_lines(Arguments, Inner, Page), write(Stream, ')')
    ).

pretty_lines([], _, _).
pretty_lines([Term|Terms], Column, Page) :-
    pretty_term(Term, Column, 999, Page),
    ( Terms == [] -> true ; arg(1, Page, Stream), write(Stream, ','), pretty_break(Column, '', Page) ),
    pretty_lines(Terms, Column, Page).

pretty_break(Column, Text, page(Stream, _, _)) :- nl(Stream), tab(Stream, Column), write(Stream, Text).

% Each subterm takes a character at least, so a large term is not written just to be measured.
fits_in(Room, Term, Priority, Style) :-
    Room > 0, Most is 2 * Room, \+ call_nth(sub_term(_, Term), Most),
    format(atom(Text), '~W', [Term, [priority(Priority)|Style]]), atom_length(Text, Length),
    Length =< Room.
