% print_message/2 in SWI-Prolog's dialect. The program's grammar prolog:message//1 makes the lines of a
% message, and its message_hook/3 may take them.

:- public([print_message_lines/3, message_to_string/2]).

% A hook that prints a message of its own must not come back to itself for ever.
:- hidden('$in_message_hook').

'$print_message_by_hooks'(Kind, Message) :-
    must_be(nonvar, Kind),
    \+ \+ (   message_lines(Message, Kind, Lines),
              (   \+ '$global_value'('$in_message_hook', true),
                  b_setval('$in_message_hook', true),
                  call_hook(user, message_hook(Message, Kind, Lines))
              ->  true
              ;   is_quiet_kind(Kind)
              ->  true
              ;   print_message_lines(user_error, kind(Kind), Lines)
              )
          ).

% As under `swipl -q`, unless the flag verbose says otherwise.
is_quiet_kind(silent).
is_quiet_kind(Kind) :- memberchk(Kind, [informational, banner]), further_flag(verbose, _, silent).

message_lines(Message, Kind, Lines) :-
    (   nonvar(Message), member(Module, [prolog, user]), call_hook(Module, message(Message, Lines, []))
    ->  true
    ;   subsumes_term(error(_, _), Message), arg(1, Message, Formal), nonvar(Formal),
        call_hook(prolog, error_message(Formal, Lines, []))
    ->  true
    ;   subsumes_term(format(_, _), Message)
    ->  Message = format(Format, Arguments), Lines = [Format-Arguments]
    ;   once(message_parts(Message, Kind, Parts)),
        with_output_to(string(Text), '$write_message'('$sentence'(Parts))),
        Lines = ['~w'-[Text]]
    ).

message_to_string(Message, String) :-
    message_lines(Message, error, Lines),
    with_output_to(string(String), '$write_message_lines'(Lines)).

'$write_message_lines'(Lines) :- current_output(Stream), put_message_lines(Lines, Stream, '', '').

print_message_lines(Stream, Prefix, Lines) :-
    must_be(list, Lines),
    (   nonvar(Prefix), Prefix = kind(Kind)
    ->  message_heading(Kind, Start)
    ;   nonvar(Prefix), Prefix = Format-Arguments
    ->  format(atom(Start), Format, Arguments)
    ;   format(atom(Start), Prefix, [])
    ),
    (   Lines == [] -> true
    ;   Lines = [First|Later], First == at_same_line -> put_message_lines(Later, Stream, Start, '\n')
    ;   format(Stream, '~N~a', [Start]), put_message_lines(Lines, Stream, Start, '\n')
    ).

put_message_lines([], Stream, _, End) :- write(Stream, End).
put_message_lines([Item|Items], Stream, Start, End) :-
    (   Item == flush, Items == []
    ->  flush_output(Stream)
    ;   put_message_item(Item, Stream, Start), put_message_lines(Items, Stream, Start, End)
    ).

put_message_item(Item, Stream, Start) :-
    (   var(Item) -> instantiation_error(Item)
    ;   Item == nl -> nl(Stream), write(Stream, Start)
    ;   ( Item = Format-Arguments ; Item = ansi(_, Format, Arguments) )
    ->  format(Stream, Format, Arguments)
    ;   ( Item = url(Shown) ; Item = url(_, Shown) ) -> write(Stream, Shown)
    ;   memberchk(Item, [flush, at_same_line, begin(_, _), end(_)]) -> true
    ;   format(Stream, Item, [])
    ).
