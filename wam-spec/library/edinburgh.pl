% Input and output in the Edinburgh style, where a file is known by its name.

:- public([see/1, seeing/1, seen/0, tell/1, append/1, telling/1, told/0,
           get0/1, get0/2, get/1, get/2, skip/1, skip/2, put/1, put/2, ttyflush/0]).

% A stream that see/1, tell/1 or append/1 opened, and the one that was current before it.
:- dynamic('$edinburgh_stream'/3).

see(File) :- current_input(Before), edinburgh_stream(File, read, Before, Stream), set_input(Stream).

tell(File) :-
    current_output(Before), edinburgh_stream(File, write, Before, Stream), set_output(Stream).

append(File) :-
    current_output(Before), edinburgh_stream(File, append, Before, Stream), set_output(Stream).

edinburgh_stream(File, Mode, Before, Stream) :-
    (   File == user
    ->  ( Mode == read -> Stream = user_input ; Stream = user_output )
    ;   is_stream(File)
    ->  Stream = File
    ;   atom(File), '$edinburgh_stream'(Open, File, _), is_stream(Open),
        ( Mode == read -> stream_has(input, Open) ; stream_has(output, Open) )
    ->  Stream = Open
    ;   open(File, Mode, Stream), assertz('$edinburgh_stream'(Stream, File, Before))
    ).

seeing(Name) :- current_input(Stream), edinburgh_name(Stream, user_input, Name).

telling(Name) :- current_output(Stream), edinburgh_name(Stream, user_output, Name).

edinburgh_name(Stream, Standard, Name) :-
    ( alias_of(Stream, Standard) -> Name = user ; Name = Stream ).

seen :- current_input(Stream), leave_stream(Stream, user_input, Before), set_input(Before).

told :- current_output(Stream), leave_stream(Stream, user_output, Before), set_output(Before).

leave_stream(Stream, Standard, Before) :-
    (   retract('$edinburgh_stream'(Stream, _, Earlier)), is_stream(Earlier)
    ->  Before = Earlier
    ;   Before = Standard
    ),
    close(Stream).

get0(Code) :- get_code(Code).

get0(Stream, Code) :- get_code(Stream, Code).

get(Code) :- current_input(Stream), get(Stream, Code).

get(Stream, Code) :-
    get_code(Stream, Next), ( Next >= 0, Next =< 0'\s -> get(Stream, Code) ; Code = Next ).

skip(Code) :- current_input(Stream), skip(Stream, Code).

skip(Stream, Wanted) :- edinburgh_code(Wanted, Code), skip_through(Stream, Code).

skip_through(Stream, Code) :-
    get_code(Stream, Next),
    ( ( Next =:= Code ; Next < 0 ) -> true ; skip_through(Stream, Code) ).

put(Character) :- edinburgh_code(Character, Code), put_code(Code).

put(Stream, Character) :- edinburgh_code(Character, Code), put_code(Stream, Code).

edinburgh_code(Term, Code) :-
    ( atom(Term), atom_length(Term, 1) -> char_code(Term, Code) ; Code is Term ).

ttyflush :- flush_output(user_output).
