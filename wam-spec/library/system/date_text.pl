% Dates as text, in English.

:- public([format_time/3, format_time/4, parse_time/2, parse_time/3]).

month_names(['January', 'February', 'March', 'April', 'May', 'June', 'July', 'August', 'September',
             'October', 'November', 'December']).
weekday_names(['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday']).

% --- Writing ----------------------------------------------------------------------------------

format_time(Sink, Format, Time, Locale) :-
    ( Locale == posix -> true ; must_be(atom, Locale), domain_error(locale, Locale) ),
    format_time(Sink, Format, Time).

format_time(Sink, Format, Time) :-
    '$text_codes'(Format, Codes),
    (   number(Time)
    ->  Stamp = Time, stamp_date_time(Stamp, Date, local)
    ;   date_time_stamp(Time, Stamp),
        (   Time = date(_, _, _, _, _, _, Offset, Zone, _)
        ->  stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Second, _, _, _), Offset),
            Whole is floor(Stamp),
            ( atom(Zone), Zone \== (-) -> Name = Zone ; local_zone(Whole, _, Name, _) ),
            Date = date(Year, Month, Day, Hour, Minute, Second, Offset, Name, -)
        ;   stamp_date_time(Stamp, Date, local)
        )
    ),
    time_pieces(Codes, Stamp, Date, Pieces, []),
    atomic_list_concat(Pieces, Text),
    format(Sink, '~a', [Text]).

time_pieces([], _, _, Pieces, Pieces).
time_pieces([Code|Codes0], Stamp, Date, Pieces, Rest) :-
    (   Code =\= 0'%
    ->  char_code(Piece, Code), Pieces = [Piece|More], Codes = Codes0
    ;   time_directive(Codes0, Directive, Codes),
        (   time_abbreviation(Directive, Format)
        ->  time_pieces(Format, Stamp, Date, Pieces, More)
        ;   time_field(Directive, Stamp, Date, Piece)
        ->  Pieces = [Piece|More]
        ;   atomic_list_concat(['%', Directive], Culprit),
            error_in(format_time/3, existence_error(format, Culprit))
        )
    ),
    time_pieces(Codes, Stamp, Date, More, Rest).

time_directive([], '', []).
time_directive([Code|Codes], Directive, Rest) :-
    (   Code =:= 0':, Codes = [0'z|Rest] -> Directive = ':z'
    ;   Code >= 0'0, Code =< 0'9, Codes = [0'f|Rest]
    ->  Digits is Code - 0'0, Directive = fraction(Digits)
    ;   Code =:= 0'f -> Directive = fraction(6), Rest = Codes
    ;   ( Code =:= 0'E ; Code =:= 0'O ) -> time_directive(Codes, Directive, Rest)
    ;   char_code(Directive, Code), Rest = Codes
    ).

time_abbreviation(c, "%a %b %e %T %Y").         time_abbreviation(+, "%c").
time_abbreviation('D', "%m/%d/%y").             time_abbreviation(x, "%D").
time_abbreviation('T', "%H:%M:%S").             time_abbreviation('X', "%T").
time_abbreviation('F', "%Y-%m-%d").             time_abbreviation(h, "%b").
time_abbreviation(r, "%I:%M:%S %p").            time_abbreviation('R', "%H:%M").

time_field(Directive, Stamp, Date, Piece) :-
    (   time_number(Directive, Stamp, Date, Expression, Width)
    ->  Number is Expression,
        (   ( Width =:= 0 ; Width =:= 2, Number >= 10 ) -> Piece = Number
        ;   memberchk(Directive, [e, k, l]) -> atomic_list_concat([' ', Number], Piece)
        ;   Width =:= 2 -> atomic_list_concat([0, Number], Piece)
        ;   format(atom(Piece), '~`0t~d~*|', [Number, Width])
        )
    ;   time_word(Directive, Date, Piece)
    ).

time_number(s, Stamp, _, floor(Stamp), 0).
time_number(fraction(Digits), Stamp, _,
            min(round((Stamp - floor(Stamp)) * 10 ^ Digits), 10 ^ Digits - 1), Digits).
time_number(Directive, _, Date, Value, Width) :- clock_number(Directive, Date, Value, Width).
time_number(Directive, _, date(Year, Month, Day, _, _, _, _, _, _), Value, Width) :-
    day_of_the_week(date(Year, Month, Day), Weekday),
    day_of_date(Year, Month, Day, Days), day_of_date(Year, 1, 1, First), Passed is Days - First,
    % A week of ISO 8601 belongs to the year of its Thursday.
    Thursday is Days + 4 - Weekday,
    date_of_day(Thursday, WeekYear, _, _), day_of_date(WeekYear, 1, 1, WeekFirst),
    memberchk(field(Directive, Value, Width),
              [ field(j, Passed + 1, 3), field(u, Weekday, 0), field(w, Weekday mod 7, 0),
                field('U', (Passed + 7 - Weekday mod 7) // 7, 2),
                field('W', (Passed + 8 - Weekday) // 7, 2),
                field('G', WeekYear, 0), field(g, WeekYear mod 100, 2),
                field('V', (Thursday - WeekFirst) // 7 + 1, 2) ]).

clock_number('Y', Date, Year, 0) :- arg(1, Date, Year).
clock_number(y, Date, Year mod 100, 2) :- arg(1, Date, Year).
clock_number('C', Date, Year div 100, 2) :- arg(1, Date, Year).
clock_number(m, Date, Month, 2) :- arg(2, Date, Month).
clock_number(d, Date, Day, 2) :- arg(3, Date, Day).
clock_number(e, Date, Day, 2) :- arg(3, Date, Day).
clock_number('H', Date, Hour, 2) :- arg(4, Date, Hour).
clock_number(k, Date, Hour, 2) :- arg(4, Date, Hour).
clock_number('I', Date, (Hour + 11) mod 12 + 1, 2) :- arg(4, Date, Hour).
clock_number(l, Date, (Hour + 11) mod 12 + 1, 2) :- arg(4, Date, Hour).
clock_number('M', Date, Minute, 2) :- arg(5, Date, Minute).
clock_number('S', Date, floor(Second), 2) :- arg(6, Date, Second).

time_word(n, _, '\n').
time_word(t, _, '\t').
time_word('%', _, '%').
time_word('A', date(Year, Month, Day, _, _, _, _, _, _), Name) :-
    day_of_the_week(date(Year, Month, Day), Number), weekday_names(Names), nth1(Number, Names, Name).
time_word('B', Date, Name) :- arg(2, Date, Month), month_names(Names), nth1(Month, Names, Name).
time_word(a, Date, Short) :- time_word('A', Date, Name), sub_atom(Name, 0, 3, _, Short).
time_word(b, Date, Short) :- time_word('B', Date, Name), sub_atom(Name, 0, 3, _, Short).
time_word(p, Date, Half) :- arg(4, Date, Hour), ( Hour < 12 -> Half = 'AM' ; Half = 'PM' ).
time_word('P', Date, Half) :- arg(4, Date, Hour), ( Hour < 12 -> Half = am ; Half = pm ).
time_word('Z', Date, Zone) :- arg(8, Date, Zone).
time_word(z, Date, Text) :- offset_text(Date, '', Text).
time_word(':z', Date, Text) :- offset_text(Date, :, Text).

offset_text(Date, Separator, Text) :-
    arg(7, Date, Offset),
    ( Offset > 0 -> Sign = (-) ; Sign = (+) ),
    Hours is abs(Offset) // 3600, Minutes is abs(Offset) mod 3600 // 60,
    format(atom(Text), '~a~|~`0t~d~2+~a~|~`0t~d~2+', [Sign, Hours, Separator, Minutes]).

% --- Reading ----------------------------------------------------------------------------------

parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

parse_time(Text, Format, Stamp) :-
    '$text_codes'(Text, Codes),
    once(written_date(Format, Codes, Date)),
    date_time_stamp(Date, Stamp).

written_date(iso_8601, Codes, date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)) :-
    time_digits(4, Year, Codes, AfterYear),
    iso_day(Year, Month, Day, AfterYear, AfterDay),
    (   AfterDay == []
    ->  Hour = 0, Minute = 0, Second = 0, Offset = 0
    ;   AfterDay = [Mark|Time], memberchk(Mark, "T "),
        written_time(Hour, Minute, Second, Time, Zone), written_offset(Zone, Offset)
    ).
written_date(rfc_1123, Codes, date(Year, Month, Day, Hour, Minute, Second, Offset, _, _)) :-
    Codes = [_, _, _, 0',, 0'\s|AfterName],
    member(Width, [2, 1]), time_digits(Width, Day, AfterName, [0'\s, A, B, C, 0'\s|AfterMonth]),
    atom_codes(Short, [A, B, C]), month_names(Names), nth1(Month, Names, Name),
    sub_atom(Name, 0, 3, _, Short),
    time_digits(4, Year, AfterMonth, [0'\s|Time]),
    written_time(Hour, Minute, Second, Time, [0'\s|Zone]), written_offset(Zone, Offset).

iso_day(_, Month, Day, Codes0, Codes) :-
    time_part(0'-, Month, Codes0, Codes1), between(1, 12, Month),
    ( time_part(0'-, Day, Codes1, Codes), between(1, 31, Day) ; Day = 1, Codes = Codes1 ).
iso_day(_, 1, Day, Codes0, Codes) :-
    after_mark(0'-, Codes0, Codes1), time_digits(3, Day, Codes1, Codes).
iso_day(Year, 1, Day, Codes0, Codes) :-
    after_mark(0'-, Codes0, [0'W|Codes1]), time_digits(2, Week, Codes1, Codes2),
    (   after_mark(0'-, Codes2, Codes3), time_digits(1, Weekday, Codes3, Codes)
    ;   Weekday = 1, Codes = Codes2
    ),
    day_of_the_week(date(Year, 1, 4), Fourth), Day is 7 * Week + Weekday - Fourth - 3.
iso_day(_, 1, 1, [], []).

written_time(Hour, Minute, Second, Codes0, Codes) :-
    time_digits(2, Hour, Codes0, Codes1), Hour =< 24,
    ( time_part(0':, Minute, Codes1, Codes2) -> Minute < 60 ; Minute = 0, Codes2 = Codes1 ),
    ( time_part(0':, Whole, Codes2, Codes3) -> Whole =< 60 ; Whole = 0, Codes3 = Codes2 ),
    (   Codes3 = [Point|Codes4], memberchk(Point, ".,"), time_digit_run(Codes4, [Digit|Digits], Codes)
    ->  number_codes(Fraction, [0'0, 0'., Digit|Digits]), Second is Whole + Fraction
    ;   Second = Whole, Codes = Codes3
    ).

% With no zone the offset stays open, and so is the local one.
written_offset([], _).
written_offset(Name, 0) :- memberchk(Name, ["Z", "GMT", "UTC"]).
written_offset([Sign|Codes], Offset) :-
    memberchk(Sign-West, [0'+ - -1, 0'- - 1]), time_digits(2, Hours, Codes, Rest),
    ( Rest == [] -> Minutes = 0 ; time_part(0':, Minutes, Rest, []) ),
    Offset is West * (3600 * Hours + 60 * Minutes).

time_part(Mark, Number, Codes0, Codes) :-
    after_mark(Mark, Codes0, Codes1), time_digits(2, Number, Codes1, Codes).

after_mark(Mark, Codes0, Codes) :- ( Codes0 = [Mark|Rest] -> Codes = Rest ; Codes = Codes0 ).

time_digits(Count, Number, Codes0, Codes) :-
    length(Digits, Count), append(Digits, Codes, Codes0), time_digit_run(Digits, _, []),
    number_codes(Number, Digits).

time_digit_run(Codes, Digits, Rest) :-
    (   Codes = [Code|Later], Code >= 0'0, Code =< 0'9
    ->  Digits = [Code|More], time_digit_run(Later, More, Rest)
    ;   Digits = [], Rest = Codes
    ).
