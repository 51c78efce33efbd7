% What SWI-Prolog adds to the streams of ISO.

:- public([copy_stream_data/2, copy_stream_data/3, fill_buffer/1, read_pending_codes/3,
           read_pending_chars/3, peek_string/3, seek/4, byte_count/2, open_null_stream/1, prompt/2,
           prompt1/1, get_single_char/1]).

:- hidden('$prompt').

% --- Options ----------------------------------------------------------------------------------

'$open_leniently'(File, Mode, Stream) :- '$open_leniently'(File, Mode, Stream, []).

% An option that means nothing here is passed over. UTF-16 is known by its mark.
'$open_leniently'(File, Mode, Stream, Options) :-
    check_option_list(Options, open/4),
    findall(Option, ( member(Given, Options), meant_stream_option(Given, Mode, Option) ), Meant),
    ( compound(File), File = _/_ -> path_text(File, Name) ; Name = File ),
    open(Name, Mode, Stream, Meant).

meant_stream_option(Given, Mode, Option) :-
    ( Given = (Name = Value), atom(Name) -> Option =.. [Name, Value] ; Option = Given ),
    (   functor(Option, Known, 1)
    ->  has_options(stream_option, Names), memberchk(Known, Names),
        \+ ( Mode == read, Option = encoding(Encoding), atom(Encoding),
             memberchk(Encoding, [utf16le, utf16be, unicode_le, unicode_be]) )
    ;   true
    ).

'$set_stream_leniently'(Stream, Option) :-
    (   compound(Option), functor(Option, Name, 1), is_idle_stream_option(Name)
    ->  '$stream_term'(Stream, _)
    ;   callable(Option),
        \+ ( functor(Option, Name, 1), has_options(stream_option, Names), memberchk(Name, Names) )
    ->  error_in(set_stream/2, domain_error(stream_attribute, Option))
    ;   set_stream(Stream, Option)
    ).

is_idle_stream_option(Name) :-
    memberchk(Name, [buffer_size, close_on_abort, close_on_exec, file_name, locale, newline,
                     record_position, representation_errors, timeout, tty, write_errors]).

% --- Blocks -----------------------------------------------------------------------------------

copy_stream_data(From, To) :- copy_stream_data(From, To, inf).

copy_stream_data(From, To, Length) :-
    ( Length == inf -> true ; must_be(integer, Length) ),
    '$stream_term'(To, Target), '$stream_field'(Target, type, Type),
    copy_blocks(From, Target, Type, Length).

copy_blocks(From, To, Type, Left) :-
    lazy_block_codes(Block),
    (   Left > 0, Most is min(Left, Block), '$read_pending'(From, Most, posix, [], Codes)
    ->  ( Type == text -> put_each_code(Codes, To) ; put_each_byte(Codes, To) ),
        ( Left == inf -> Less = inf ; length(Codes, Count), Less is Left - Count ),
        copy_blocks(From, To, Type, Less)
    ;   true
    ).

put_each_code([], _).
put_each_code([Code|Codes], Stream) :- put_code(Stream, Code), put_each_code(Codes, Stream).

put_each_byte([], _).
put_each_byte([Byte|Bytes], Stream) :- put_byte(Stream, Byte), put_each_byte(Bytes, Stream).

fill_buffer(Stream) :- ( at_end_of_stream(Stream) -> true ; true ).

read_pending_codes(Stream, Codes, Tail) :-
    '$pending_bytes'(Stream, Count),
    (   Count > 0
    ->  '$read_pending'(Stream, Count, posix, Tail, Codes)
    ;   Codes = [], Tail = []
    ).

read_pending_chars(Stream, Chars, Tail) :-
    '$pending_bytes'(Stream, Count),
    (   Count > 0
    ->  '$read_pending'(Stream, Count, posix, [], Codes), '$text_as'(Codes, chars, Read),
        append(Read, Tail, Chars)
    ;   Chars = [], Tail = []
    ).

% --- Positions --------------------------------------------------------------------------------

peek_string(Stream, Length, String) :-
    check_count(Length),
    check_seekable(Stream, peek_string/3),
    '$position'(Stream, Position), read_string(Stream, Length, Read), move_stream(Stream, Position),
    String = Read.

byte_count(Stream, Count) :- '$position'(Stream, '$stream_position'(_, _, _, Count)).

seek(Stream, Offset, Method, Place) :-
    must_be(integer, Offset), must_be(atom, Method),
    check_seekable(Stream, seek/4),
    '$position'(Stream, '$stream_position'(_, Line, Column, Here)),
    (   Method == bof -> Base = 0
    ;   Method == current -> Base = Here
    ;   Method == eof -> stream_size(Stream, Base)
    ;   error_in(seek/4, domain_error(seek_method, Method))
    ),
    Target is Base + Offset,
    ( Target =:= 0 -> Position = '$stream_position'(0, 1, 0, 0)
    ; Position = '$stream_position'(Target, Line, Column, Target)
    ),
    (   is_stream_position(Position), move_stream(Stream, Position)
    ->  Place = Target
    ;   error_in(seek/4, domain_error(position, Offset))
    ).

stream_size(Stream, Size) :-
    (   '$stream_field'(Stream, file_name, File)
    ->  '$flush_all', size_file(File, Size)
    ;   byte_count(Stream, Here), '$pending_bytes'(Stream, Left), Size is Here + Left
    ).

check_seekable(Stream, Indicator) :-
    ( '$can_seek'(Stream) -> true ; error_in(Indicator, permission_error(reposition, stream, Stream)) ).

move_stream(Stream, '$stream_position'(Characters, Line, Column, Bytes)) :-
    '$set_position'(Stream, Characters, Line, Column, Bytes).

% --- Others -----------------------------------------------------------------------------------

open_null_stream(Stream) :- open('/dev/null', write, Stream).

% A read shows no prompt, so it is only kept.
prompt(Old, New) :-
    ( '$global_value'('$prompt', Current) -> Old = Current ; Old = '|: ' ),
    system_word(New, Prompt), nb_setval('$prompt', Prompt).

prompt1(Text) :-
    system_word(Text, Prompt),
    ( '$stream_field'(user_input, tty, true) -> write(user_output, Prompt) ; true ).

% From a file or a pipe it takes a line, and gives the first character that is not blank.
get_single_char(Code) :-
    flush_output(user_output),
    (   '$read_key'(Key) -> Code = Key
    ;   read_line_to_codes(user_input, Line),
        (   \+ is_list(Line) -> Code = -1
        ;   member(First, Line), First > 0'\s -> Code = First
        ;   Code = 0'\n
        )
    ).
