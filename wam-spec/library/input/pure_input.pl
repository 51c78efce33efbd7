% library(pure_input): a stream as a list of codes, which is read as far as it is looked at.
%
% The list ends in a variable with the attribute lazy(Reader, Offset, Cache), where Offset counts the
% codes before it. To bind it reads a block, which the cache keeps for after backtracking. Nothing
% points back, so the collector frees each block that a parser has left behind.
%
% A reader is reader(Stream, Start, Count, Landmark). Start is the position where the list began, Count
% is the number of codes read, and the landmark is landmark(Offset, Position) for a later block.

:- public([phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2,
           lazy_list_location/3, lazy_list_character_count/3, syntax_error/3]).

% The global variable that holds the reader of the newest list.
:- hidden('$lazy_reader').

% So many codes make waking a small part of the work, and take 64 KB.
lazy_block_codes(4096).

phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup('$open_leniently'(File, read, Stream, Options),
                       phrase_from_stream(Grammar, Stream),
                       close(Stream)).

phrase_from_stream(Grammar, Stream) :-
    ( '$global_value'('$lazy_reader', Outer) -> true ; Outer = none ),
    parse_lazily(Grammar, Stream),
    b_setval('$lazy_reader', Outer).

% The call is last, so that no frame holds the start of the list.
parse_lazily(Grammar, Stream) :- stream_to_lazy_list(Stream, Codes), phrase(Grammar, Codes).

stream_to_lazy_list(Alias, Codes) :-
    '$stream_term'(Alias, Stream),
    '$position'(Stream, Start),
    Reader = reader(Stream, Start, 0, landmark(0, Start)),
    b_setval('$lazy_reader', Reader),
    put_attr(Lazy, pure_input, lazy(Reader, 0, cache(unread))),
    Codes = Lazy.

% --- Reading ----------------------------------------------------------------------------------

read_lazily(lazy(Reader, Offset, Cache), Codes) :-
    (   arg(1, Cache, unread)
    ->  \+ \+ ( read_lazy_block(Reader, Offset, Read), nb_setarg(1, Cache, Read) )
    ;   true
    ),
    arg(1, Cache, block(Block, Tail, End, Next)),
    ( var(Tail) -> put_attr(Tail, pure_input, lazy(Reader, End, Next)) ; true ),
    Codes = Block.

% The last block of a file is closed at once, so a short file is an ordinary list. To look that far in
% a pipe might mean to wait.
read_lazy_block(Reader, Offset, block(Codes, Tail, End, cache(unread))) :-
    arg(1, Reader, Stream),
    lazy_block_codes(Most),
    (   '$read_pending'(Stream, Most, dos, Tail, Codes)
    ->  '$skip_list'(Codes, _, Count), End is Offset + Count, nb_setarg(3, Reader, End),
        ( '$stream_field'(Stream, end_of_stream, at) -> Tail = [] ; true )
    ;   Codes = [], Tail = [], End = Offset
    ).

% --- Places -----------------------------------------------------------------------------------

syntax_error(Message, Codes, _) :-
    lazy_list_location(Location, Codes, _), throw(error(syntax_error(Message), Location)).

lazy_list_character_count(Count, Codes, Codes) :-
    (   lazy_offset(Codes, reader(_, '$stream_position'(Before, _, _, _), _, _), Offset)
    ->  Count is Before + Offset
    ;   '$skip_list'(Codes, _, Left), Count = end_of_file-Left
    ).

lazy_list_location(Location, Codes, Codes) :-
    (   lazy_offset(Codes, Reader, Offset)
    ->  Reader = reader(Stream, '$stream_position'(Before, _, _, _), _, _), Count is Before + Offset,
        lazy_line(Reader, Offset, Codes, Line, Column),
        (   '$stream_field'(Stream, file_name, File)
        ->  Location = file(File, Line, Column, Count)
        ;   Location = stream(Stream, Line, Column, Count)
        )
    ;   '$skip_list'(Codes, _, Left), Location = end_of_file-Left
    ).

% A list that is closed is taken to be the end of the newest.
lazy_offset(Codes, Reader, Offset) :-
    '$skip_list'(Codes, Tail, Left),
    (   get_attr(Tail, pure_input, lazy(Found, End, _))
    ->  true
    ;   Tail == [], '$global_value'('$lazy_reader', Found), Found = reader(Stream, _, End, _),
        is_stream(Stream), Left =< End
    ),
    Reader = Found, Offset is End - Left.

% What has been passed is read again. Where that cannot be, the column is unknown and given as zero.
lazy_line(Reader, Offset, Codes, Line, Column) :-
    Reader = reader(Stream, Start, _, Landmark),
    '$position'(Stream, Now),
    (   '$can_seek'(Stream)
    ->  ( Landmark = landmark(From, Position), From =< Offset -> true ; From = 0, Position = Start ),
        move_stream(Stream, Position),
        read_up_to(Reader, From, Offset),
        '$position'(Stream, '$stream_position'(_, Line, Column, _)),
        move_stream(Stream, Now)
    ;   arg(2, Now, Last), newlines_read(Codes, 0, Later), Line is Last - Later, Column = 0
    ).

read_up_to(Reader, From, Offset) :-
    arg(1, Reader, Stream),
    lazy_block_codes(Block), Most is min(Block, Offset - From),
    (   Most > 0, '$read_pending'(Stream, Most, dos, [], Codes)
    ->  length(Codes, Count), Next is From + Count, read_up_to(Reader, Next, Offset)
    ;   '$position'(Stream, Position), nb_setarg(4, Reader, landmark(From, Position))
    ).

newlines_read(Codes, Count0, Count) :-
    (   nonvar(Codes), Codes = [Code|Later]
    ->  ( Code == 0'\n -> Count1 is Count0 + 1 ; Count1 = Count0 ), newlines_read(Later, Count1, Count)
    ;   Count = Count0
    ).
