% library(csv): tables of comma-separated values, as RFC 4180 describes them.
%
% The options are compiled to csv(Separator, IgnoreQuotes, Strip, Convert, Case, Functor, Arity, Match).

:- public([csv/3, csv/4, csv_read_file/2, csv_read_file/3, csv_read_stream/3, csv_read_file_row/3,
           csv_read_row/3, csv_options/2, csv_write_file/2, csv_write_file/3, csv_write_stream/3]).

csv_options(csv(Separator, IgnoreQuotes, Strip, Convert, Case, Functor, Arity, Match), Options) :-
    option(separator(Separator), Options, 0',), must_be(nonneg, Separator),
    option(ignore_quotes(IgnoreQuotes), Options, false), must_be(boolean, IgnoreQuotes),
    option(strip(Strip), Options, false), must_be(boolean, Strip),
    option(convert(Convert), Options, true), must_be(boolean, Convert),
    option(case(Case), Options, preserve), must_be(oneof([down, preserve, up]), Case),
    option(functor(Functor), Options, row), must_be(atom, Functor),
    option(arity(Arity), Options, _),
    option(match_arity(Match), Options, true), must_be(boolean, Match).

csv_file_options(File, Given, Options) :-
    must_be(list, Given),
    (   \+ option(separator(_), Given), atomic(File), downcase_atom(File, Name),
        sub_atom(Name, _, _, 0, '.tsv')
    ->  Options = [separator(0'\t)|Given]
    ;   Options = Given
    ).

csv_open(File, Mode, Options, Stream) :-
    (   option(encoding(Encoding), Options)
    ->  open(File, Mode, Stream, [encoding(Encoding)])
    ;   open(File, Mode, Stream)
    ).

csv(Rows, S0, S) :- csv(Rows, [], S0, S).

csv(Rows, Options, S0, S) :-
    csv_options(Format, Options),
    (   ground(Rows)
    ->  must_be(list, Rows), csv_text(Rows, Format, S0, S)
    ;   ( option(skip_header(Lead), Options) -> csv_skip_header(Lead, S0, S1) ; S1 = S0 ),
        csv_rows(Format, Found, S1, S), Rows = Found
    ).

% --- Reading ----------------------------------------------------------------------------------

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Given) :-
    csv_file_options(File, Given, Options),
    setup_call_cleanup(csv_open(File, read, Options, Stream), csv_read_stream(Stream, Rows, Options),
                       close(Stream)).

csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes), csv(Found, Options, Codes, []), Rows = Found.

csv_read_file_row(File, Row, Given) :-
    csv_file_options(File, Given, Options), csv_options(Format, Options),
    option(line(Line), Options, _),
    setup_call_cleanup(csv_open(File, read, Options, Stream), csv_each_row(Stream, Format, Line, Row),
                       close(Stream)).

csv_each_row(Stream, Format, Line, Row) :-
    count_from(1, Number),
    csv_read_row(Stream, Found, Format),
    ( Found == end_of_file -> !, fail ; Line = Number, Row = Found ).

csv_read_row(Stream, Row, Format) :-
    ( subsumes_term(csv(_, _, _, _, _, _, _, _), Format) -> true ; refuse_as(csv_options, Format) ),
    read_line_to_codes(Stream, Line),
    (   \+ is_list(Line)
    ->  Row = end_of_file
    ;   ( arg(2, Format, true) -> Codes = Line ; csv_whole_record(Line, closed, Stream, Codes) ),
        csv_row(Format, Found, Codes, []), Row = Found
    ).

% A record goes on to the next line while a quote is open.
csv_whole_record([], Quote, Stream, Codes) :-
    (   Quote == open, read_line_to_codes(Stream, Line), is_list(Line)
    ->  Codes = [0'\n|Rest], csv_whole_record(Line, open, Stream, Rest)
    ;   Codes = []
    ).
csv_whole_record([Code|Line], Quote, Stream, [Code|Codes]) :-
    ( Code =\= 0'" -> Next = Quote ; Quote == open -> Next = closed ; Next = open ),
    csv_whole_record(Line, Next, Stream, Codes).

csv_skip_header(Lead, S0, S) :-
    atom_codes(Lead, Codes), csv_skip_comments(Codes, S0, S1), csv_skip_blank_lines(S1, S).

csv_skip_comments(Lead, S0, S) :-
    (   append(Lead, S1, S0), \+ S0 = []
    ->  dcg_up_to("\r\n", _, S1, S2), csv_end_of_record(S2, S3), csv_skip_comments(Lead, S3, S)
    ;   S = S0
    ).

csv_skip_blank_lines(S0, S) :-
    ( \+ S0 = [], whites(S0, S1), csv_end_of_record(S1, S2) -> csv_skip_blank_lines(S2, S) ; S = S0 ).

csv_rows(Format, Rows, S0, S) :-
    (   S0 = []
    ->  Rows = [], S = []
    ;   csv_row(Format, Row, S0, S1), Rows = [Row|Later], csv_rows(Format, Later, S1, S)
    ).

csv_row(Format, Row, S0, S) :-
    csv_fields(Format, Fields, S0, S),
    Format = csv(_, _, _, _, _, Functor, Arity, Match),
    Row =.. [Functor|Fields],
    functor(Row, _, Count),
    ( ( Match == false ; Arity = Count ) -> true ; domain_error(row_arity(Arity), Count) ).

csv_fields(Format, [Field|Fields], S0, S) :-
    csv_field(Format, Codes, S0, S1), csv_value(Format, Codes, Field),
    arg(1, Format, Separator),
    (   S1 = [Separator|S2]
    ->  csv_fields(Format, Fields, S2, S)
    ;   Fields = [], csv_end_of_record(S1, S)
    ).

csv_end_of_record(S0, S) :- ( eol(S0, S1) -> S = S1 ; S0 = [0'\r|S] ).

csv_field(csv(Separator, IgnoreQuotes, Strip, _, _, _, _, _), Codes, S0, S) :-
    (   IgnoreQuotes == false, S0 = [0'"|S1]
    ->  csv_quoted(S1, Codes, S)
    ;   Strip == true
    ->  csv_plain(S0, Separator, Padded, S),
        whites(Padded, Started), reverse(Started, Backwards), whites(Backwards, Trimmed),
        reverse(Trimmed, Codes)
    ;   csv_plain(S0, Separator, Codes, S)
    ).

csv_quoted([Code|S0], Codes, S) :-
    (   Code =\= 0'" -> Codes = [Code|Rest], csv_quoted(S0, Rest, S)
    ;   S0 = [0'"|S1] -> Codes = [Code|Rest], csv_quoted(S1, Rest, S)
    ;   Codes = [], S = S0
    ).

csv_plain([Code|S0], Separator, Codes, S) :- Code =\= Separator, Code =\= 0'\n, Code =\= 0'\r, !,
    Codes = [Code|Rest], csv_plain(S0, Separator, Rest, S).
csv_plain(S, _, [], S).

csv_value(csv(_, _, _, Convert, Case, _, _, _), Codes, Value) :-
    ( Convert == true -> name(Plain, Codes) ; atom_codes(Plain, Codes) ),
    (   ( Case == preserve ; number(Plain) ) -> Value = Plain
    ;   Case == down -> downcase_atom(Plain, Value)
    ;   upcase_atom(Plain, Value)
    ).

% --- Writing ----------------------------------------------------------------------------------

csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

% The text is made first, so that a bad row leaves the file as it was.
csv_write_file(File, Rows, Given) :-
    csv_file_options(File, Given, Options), csv_checked_text(Rows, Options, Codes),
    setup_call_cleanup(csv_open(File, write, Options, Stream), format(Stream, '~s', [Codes]),
                       close(Stream)).

csv_write_stream(Stream, Rows, Options) :-
    csv_checked_text(Rows, Options, Codes), format(Stream, '~s', [Codes]).

csv_checked_text(Rows, Options, Codes) :-
    csv_options(Format, Options), must_be(list, Rows), csv_text(Rows, Format, Codes, []).

csv_text([], _, S, S).
csv_text([Row|Rows], Format, S0, S) :-
    Row =.. [_|Fields], arg(1, Format, Separator),
    csv_fields_text(Fields, Separator, S0, [0'\r, 0'\n|S1]),
    csv_text(Rows, Format, S1, S).

csv_fields_text([], _, S, S).
csv_fields_text([Field|Fields], Separator, S0, S) :-
    must_be(nonvar, Field), format(codes(Codes), '~w', [Field]),
    (   member(Code, Codes), ( Code =:= Separator ; memberchk(Code, "\"\n\r") )
    ->  S0 = [0'"|Inside], csv_doubling_quotes(Codes, Inside, [0'"|S1])
    ;   append(Codes, S1, S0)
    ),
    ( Fields == [] -> S = S1 ; S1 = [Separator|S2], csv_fields_text(Fields, Separator, S2, S) ).

csv_doubling_quotes([], S, S).
csv_doubling_quotes([Code|Codes], [Code|S0], S) :-
    ( Code =:= 0'" -> S0 = [Code|S1] ; S1 = S0 ), csv_doubling_quotes(Codes, S1, S).
