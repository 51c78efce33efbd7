% Dates, pauses and time limits. Nothing here depends on the local zone.

:- include(support/driver).

% Leap days, the turns of years and centuries, and times before 1970.
stamp(Stamp) :-
    member(Stamp, [0, 1000000000.25, 951782400, 951868799, 4107542399, 1609459199, 1735516800, -1, -2203891201]).

shown(Format, Stamp, Offset, Text) :-
    stamp_date_time(Stamp, Date, Offset), format_time(atom(Text), Format, Date).

spin :- spin.

case(stamp_date_time(Stamp, _, Zone)) :- stamp(Stamp), member(Zone, ['UTC', -3600]).
case(stamp_date_time(Stamp, _, Zone)) :- member(Stamp-Zone, [0-_, 0-nowhere, _-0, a-0]).
case(date_time_stamp(Date, _)) :-
    member(Date, [date(2000, 14, 35, 0, 0, 0, 0, -, -), date(1969, 12, 31, 23, 59, 59.5, 3600, -, -),
                  date(2024, 3, 0, 25, 61, 0, 0, -, -), date(2000, 1, 1, _, _, _, _, _, _), day, _]).
case(date_time_value(_, date(1, 2, 3, 4, 5, 6, 7, 'CET', true), _)).
case(date_time_value(month, date(1, 2, 3, 4, 5, 6, 7, -, -), _)).
case(day_of_the_week(Date, _)) :- member(Date, [date(2024, 1, 1), date(2000, 2, 29), date(1999, 12, 26)]).
case(shown('%a %A %b %B|%c|%C %d %D %e %F %g %G %h %H %I %j %k %l %m %M', Stamp, 0, _)) :- stamp(Stamp).
case(shown("%p %P %r %R %s %S %T %u %U %V %w %W %x %X %y %Y%n%t%%", Stamp, 0, _)) :- stamp(Stamp).
case(shown('%T %f %3f %z %:z', 1000000000.25, Offset, _)) :- member(Offset, [0, -19800, 28800]).
case(shown('%Q', 0, 0, _)).
case(format_time(Sink, '%F', date(2001, 2, 3))) :- member(Sink, [string(_), codes(_), current_output]).
case(format_time(atom(_), '%B', date(2001, 2, 3), posix)).
case(format_time(atom(_), '%F', day)).
case(parse_time(Text, _, _)) :-
    member(Text, ['2020-01-02T03:04:05Z', "2020-01-02T03:04:05.5+01:30", '20200102T0304Z', '2020-01-02',
                  '2020-W10-3', '2020-060', 'Fri, 08 Dec 2006 15:29:44 GMT', yesterday]).
case(parse_time('2020-01-02T03:04:05-08:00', _)).
case(\+ \+ ( date(date(Year, _, _)), Year > 2000 )).

case(sleep(Time)) :- member(Time, [0, -1, 0.001, a, _]).
case(\+ \+ ( get_time(Before), sleep(0.03), get_time(After), After - Before >= 0.029 )).
case(call_with_time_limit(Limit, member(_, [1, 2]))) :- member(Limit, [100, 0, -1, a]).
case(call_with_time_limit(100, Goal)) :- member(Goal, [fail, throw(up)]).
case(call_with_time_limit(0.02, Goal)) :- member(Goal, [spin, ( repeat, fail ), sleep(100)]).
case(call_with_time_limit(0.02, call_with_time_limit(100, spin))).
case(call_with_time_limit(100, catch(call_with_time_limit(0.02, spin), _, true))).
case(call_with_time_limit(0.05, ( call_with_time_limit(100, true), spin ))).
case(( call_with_time_limit(0.3, true), sleep(0.35) )).
