% library(readutil), and reading strings.

:- public([read_string/3, read_string/5, read_line_to_string/2, read_line_to_codes/3,
           read_stream_to_codes/2, read_stream_to_codes/3, read_file_to_codes/3, read_file_to_string/3,
           read_file_to_terms/3]).

read_string(Stream, Length, String) :-
    (   var(Length)
    ->  '$read_until'(Stream, '', -1, _-Read), '$text_length'(Read, Length)
    ;   check_count(Length), Most is min(Length, max_tagged_integer),
        '$read_until'(Stream, '', Most, _-Read)
    ),
    text_result(Read, string, String).

read_string(Stream, Separators, Pad, Stop, String) :-
    proper_text(Separators, Text), '$text_in_form'(Text, atom, Stops),
    proper_text(Pad, Around),
    ( are_apart(Stops, Around) -> true ; skip_padding(Stream, Around) ),
    '$read_until'(Stream, Stops, -1, Found-Read),
    '$split_text'(Read, '', Around, [Trimmed]),
    Stop = Found, text_result(Trimmed, string, String).

% A quick test that the usual one or two separators are no padding.
are_apart(Stops, Pad) :-
    '$text_length'(Stops, Length), Length =< 2,
    '$split_text'(Stops, '', Pad, [Left]), '$text_length'(Left, Length).

% A separator that is padding too does not end a field that has yet to start.
skip_padding(Stream, Pad) :-
    (   '$text_length'(Pad, Length), Length > 0,
        peek_char(Stream, Char), Char \== end_of_file, sub_string(Pad, _, _, _, Char)
    ->  get_char(Stream, _), skip_padding(Stream, Pad)
    ;   true
    ).

read_line_to_string(Stream, String) :-
    '$read_until'(Stream, '\n', -1, Stop-Read),
    '$split_text'(Read, '', '\r', [Line]),
    ( Stop =:= -1, '$text_length'(Line, 0) -> String = end_of_file ; String = Line ).

% The line keeps its end. After the last the list is closed.
read_line_to_codes(Stream, Codes, Tail) :-
    '$read_until'(Stream, '\n', -1, Stop-Read),
    '$text_codes'(Read, Line),
    ( Stop =:= -1 -> Tail = [], Codes = Line ; append(Line, [Stop|Tail], Codes) ).

read_stream_to_codes(Stream, Codes) :- read_stream_to_codes(Stream, Codes, []).

read_stream_to_codes(Stream, Codes, Tail) :- codes_to_end(Stream, Read, Tail), Codes = Read.

codes_to_end(Stream, Codes, Tail) :-
    get_code(Stream, Code),
    ( Code =:= -1 -> Codes = Tail ; Codes = [Code|Rest], codes_to_end(Stream, Rest, Tail) ).

% --- Whole files ------------------------------------------------------------------------------

read_file_to_codes(File, Codes, Options) :-
    setup_call_cleanup(open_whole_file(File, Options, Stream),
                       (   option_tail(Options, Tail),
                           (   '$stream_field'(Stream, type, text)
                           ->  codes_to_end(Stream, Read, Tail)
                           ;   '$read_until'(Stream, '', -1, _-Bytes), '$text_codes'(Bytes, All),
                               append(All, Tail, Read)
                           )
                       ),
                       close(Stream)),
    Codes = Read.

read_file_to_string(File, String, Options) :-
    setup_call_cleanup(open_whole_file(File, Options, Stream),
                       '$read_until'(Stream, '', -1, _-Read),
                       close(Stream)),
    String = Read.

read_file_to_terms(File, Terms, Options) :-
    setup_call_cleanup(open_whole_file(File, Options, Stream),
                       ( option_tail(Options, Tail), terms_to_end(Stream, Read, Tail) ),
                       close(Stream)),
    Terms = Read.

terms_to_end(Stream, Terms, Tail) :-
    read(Stream, Term),
    ( Term == end_of_file -> Terms = Tail ; Terms = [Term|Rest], terms_to_end(Stream, Rest, Tail) ).

option_tail(Options, Tail) :- ( memberchk(tail(Given), Options) -> Tail = Given ; Tail = [] ).

% In SWI-Prolog's dialect a file is also looked for beside the one that is being loaded.
open_whole_file(File, Options, Stream) :-
    check_option_list(Options, open/4),
    (   '$has_modules'
    ->  (   '$has_system', absolute_file_name(File, Path, [access(read), file_errors(fail)|Options])
        ->  '$open_leniently'(Path, read, Stream, Options)
        ;   '$open_leniently'(File, read, Stream, Options)
        )
    ;   findall(Option, ( member(Option, Options), Option \= tail(_) ), Settings),
        open(File, read, Stream, Settings)
    ).
