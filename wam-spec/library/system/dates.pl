% Dates. A stamp counts seconds since 1970. A date is date(Year, Month, Day, Hour, Minute, Second,
% Offset, Zone, IsSummer) in the Gregorian calendar, where the offset counts seconds west of Greenwich.

:- public([stamp_date_time/3, date_time_stamp/2, date_time_value/3, day_of_the_week/2, date/1]).

stamp_date_time(Stamp, Date, Zone) :-
    ( number(Stamp) -> true ; must_be(float, Stamp) ),
    Whole is floor(Stamp),
    (   var(Zone) -> instantiation_error(Zone)
    ;   Zone == local -> local_zone(Whole, Offset, Name, IsSummer)
    ;   Zone == 'UTC' -> Offset = 0, Name = 'UTC', IsSummer = (-)
    ;   integer(Zone) -> Offset = Zone, Name = (-), IsSummer = (-)
    ;   error_in(stamp_date_time/3, domain_error(timezone, Zone))
    ),
    Local is Whole - Offset,
    Days is Local div 86400, Hour is Local mod 86400 // 3600, Minute is Local mod 3600 // 60,
    Second is Local mod 60 + float(Stamp - Whole),
    date_of_day(Days, Year, Month, Day),
    Date = date(Year, Month, Day, Hour, Minute, Second, Offset, Name, IsSummer).

% Without a system to ask, it is Greenwich.
local_zone(Stamp, Offset, Name, IsSummer) :-
    (   system_answer([describe_zone, Stamp], Text), atomic_list_concat([East, Flag, Found], ' ', Text)
    ->  atom_number(East, Seconds), Offset is -Seconds, Name = Found,
        ( Flag == '1' -> IsSummer = true ; IsSummer = false )
    ;   Offset = 0, Name = 'UTC', IsSummer = false
    ).

% A field may be out of its range, as in the 35th of January.
date_time_stamp(Date, Stamp) :-
    (   var(Date) -> instantiation_error(Date)
    ;   Date = date(Year, Month, Day) -> Hour = 0, Minute = 0, Second = 0
    ;   Date = date(Year, Month, Day, Hour, Minute, Second, Offset, Zone, IsSummer) -> true
    ;   type_error(time, Date)
    ),
    must_be(list(integer), [Year, Month, Day, Hour, Minute]),
    ( number(Second) -> true ; must_be(float, Second) ),
    day_of_date(Year, Month, Day, Days),
    Local is Days * 86400 + Hour * 3600 + Minute * 60,
    (   nonvar(Offset) -> must_be(integer, Offset)
    ;   Zone == 'UTC' -> Offset = 0
    ;   local_zone(Local, Guess, _, _), Near is Local + Guess, local_zone(Near, Offset, Name, Summer),
        ignore(Zone = Name), ignore(IsSummer = Summer)
    ),
    Stamp is float(Local + Offset + Second).

date_time_value(Key, Date, Value) :- date_field(Key, Date, Value).

date_field(year, date(Year, _, _, _, _, _, _, _, _), Year).
date_field(month, date(_, Month, _, _, _, _, _, _, _), Month).
date_field(day, date(_, _, Day, _, _, _, _, _, _), Day).
date_field(hour, date(_, _, _, Hour, _, _, _, _, _), Hour).
date_field(minute, date(_, _, _, _, Minute, _, _, _, _), Minute).
date_field(second, date(_, _, _, _, _, Second, _, _, _), Second).
date_field(utc_offset, date(_, _, _, _, _, _, Offset, _, _), Offset).
date_field(time_zone, date(_, _, _, _, _, _, _, Zone, _), Zone) :- Zone \== (-).
date_field(daylight_saving, date(_, _, _, _, _, _, _, _, IsSummer), IsSummer) :- IsSummer \== (-).
date_field(date, date(Year, Month, Day, _, _, _, _, _, _), date(Year, Month, Day)).
date_field(time, date(_, _, _, Hour, Minute, Second, _, _, _), time(Hour, Minute, Second)).

% Monday is 1. The first of January 1970 was a Thursday.
day_of_the_week(date(Year, Month, Day), Number) :-
    must_be(list(integer), [Year, Month, Day]),
    day_of_date(Year, Month, Day, Days), Number is (Days + 3) mod 7 + 1.

date(date(Year, Month, Day)) :-
    get_time(Now), stamp_date_time(Now, date(Year, Month, Day, _, _, _, _, _, _), local).

% --- Counting days ----------------------------------------------------------------------------
%
% Here a year starts in March, so that a leap day is its last. Any five months then have 153 days.

% From the first of March in the year 0 to the first of January 1970.
days_before_1970(719468).

days_before_year(Year, Days) :- Days is 365 * Year + Year div 4 - Year div 100 + Year div 400.

day_of_date(Year, Month, Day, Days) :-
    Shifted is Year + (Month - 3) div 12,
    days_before_year(Shifted, Before), days_before_1970(Origin),
    Days is Before + (153 * ((Month - 3) mod 12) + 2) // 5 + Day - 1 - Origin.

% Four centuries have 146097 days, which gives the year or the next.
date_of_day(Days, Year, Month, Day) :-
    days_before_1970(Origin), Count is Days + Origin,
    Guess is (Count + 2) * 400 div 146097,
    days_before_year(Guess, Start),
    ( Start =< Count -> Shifted = Guess ; Shifted is Guess - 1 ),
    days_before_year(Shifted, Before),
    Months is (5 * (Count - Before) + 2) // 153,
    Day is Count - Before - (153 * Months + 2) // 5 + 1,
    Month is (Months + 2) mod 12 + 1,
    Year is Shifted + (Months + 2) // 12.
