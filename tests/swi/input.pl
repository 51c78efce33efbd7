% Reading strings, lines and whole files, and lazy lists.

:- include(support/driver).

% The goal reads the stream that is put in its first argument.
on(Text, Goals) :- open_string(Text, In), each_on(Goals, In), close(In).

in_file(Text, Goals) :- put_file(Text), open(text, read, In), each_on(Goals, In), close(In).

each_on([], _).
each_on([Goal|Goals], In) :- Goal =.. [Name|Rest], Call =.. [Name, In|Rest], call(Call), each_on(Goals, In).

put_file(Text) :- open(text, write, Out), write(Out, Text), close(Out).

parsed(Text, Grammar) :- put_file(Text), phrase_from_file(Grammar, text).

parsing(In, Grammar) :- phrase_from_stream(Grammar, In).

lazily(In, Codes) :- stream_to_lazy_list(In, Lazy), append(Lazy, [], Codes), !.

copied(In, Length, Text) :-
    with_output_to(string(Text), ( current_output(Out), copy_stream_data(In, Out, Length) )).

copied(In, Text) :- with_output_to(string(Text), ( current_output(Out), copy_stream_data(In, Out) )).

any([]) --> [].
any([Code|Codes]) --> [Code], any(Codes).

skip --> [].
skip --> [_], skip.

lines(Count0, Count) --> [Code], !, { Code =:= 0'\n -> Next is Count0 + 1 ; Next = Count0 }, lines(Next, Count).
lines(Count, Count) --> [].

% Many blocks of a lazy list.
long(Grammar) :-
    open(text, write, Out), forall(between(1, 5000, N), format(Out, "line ~d~n", [N])), close(Out),
    once(phrase_from_file(Grammar, text)).

case(on("ab€d", [read_string(Length, _), read_string(_, _)])) :- member(Length, [0, 3, 9, _, a]).
case(on(Text, [read_string(Stops, Pad, _, _), read_string(Stops, Pad, _, _), read_string(Stops, Pad, _, _)])) :-
    member(Text-Stops-Pad, [" a , b"-","-" ", "a\n\nb"-"\n"-"", "  a  b "-" "-" ", "a€b;c"-';€'-[], "ab"-""-""]).
case(on(Text, [read_line_to_string(_), read_line_to_string(_), read_line_to_string(_)])) :-
    member(Text, ["a\r\nb", "\n\n", "", " é \n"]).
case(on("a\nb", [read_line_to_codes(_, _), read_line_to_codes(_, _), read_line_to_codes(_, _)])).
case(on("a\nb", [read_line_to_codes(_), read_stream_to_codes(_, _), read_line_to_codes(_)])).
case(on(abc, [peek_string(2, _), peek_string(9, _), get_char(_)])).
case(on(`abc`, [copied(2, _), copied(_)])).
case(in_file(abc, [fill_buffer, read_pending_codes(_, _), fill_buffer, read_pending_codes(_, _)])).
case(in_file(abc, [fill_buffer, read_pending_chars(_, _)])).
case(in_file(abcdef, [seek(Offset, From, _), get_char(_), byte_count(_)])) :-
    member(Offset-From, [2-bof, -1-eof, 1-current, 0-nowhere]).
case(in_file(abc, [set_stream(Option), get_char(_)])) :-
    member(Option, [newline(posix), encoding(utf8), timeout(infinite), buffer_size(512), nonsense(1)]).
case(read_string(nowhere, _, _)).
case(read_line_to_string(_, _)).
case(( put_file('a(1). b("x").\n'), Goal )) :-
    member(Goal, [read_file_to_string(text, _, []), read_file_to_codes("text", _, [tail(_)]),
                  read_file_to_terms(text, _, []), read_file_to_terms(text, _, [tail(_)]),
                  read_file_to_codes(text, _, [type(binary)]), read_file_to_string(none, _, []),
                  \+ \+ ( open(text, read, In, [lock(none), close_on_abort(true)]), close(In) )]).
case(\+ \+ ( open_null_stream(Out), write(Out, abc), character_count(Out, 3), close(Out) )).
case(( prompt(_, ''), prompt(Same, Same) )).

case(parsed(Text, any(_))) :- member(Text, ['', 'é\n']).
case(parsed(abc, ( any(_), any(_) ))).
case(parsed(abc, Grammar)) :- member(Grammar, ["abc", "ab", "abcd", _, 1]).
case(phrase_from_file(any(_), none)).
case(( put_file(é), phrase_from_file(any(_), text, [encoding(octet)]) )).
case(in_file(abc, [get_char(_), parsing(any(_))])).
case(in_file(abc, [lazily(_)])).
case(long(lines(0, _))).
case(long(( skip, "line 5001", skip ))).
case(long(( skip, "ne 4321", lazy_list_location(_), lazy_list_character_count(_), skip ))).
case(long(( "line 1\n", syntax_error(unexpected) ))).
case(long(( skip, "never" ; "line 1\n", lines(0, _) ))).
