% ISO 13211-1, sections 8.11 to 8.13: streams, characters and bytes.

closed_stream(Stream) :- open('closed.tmp', write, Stream), close(Stream).

binary_output(Stream) :- open('binary.tmp', write, Stream, [type(binary)]).

binary_input(Bytes, Stream) :- given_bytes(Bytes, [type(binary)], Stream).

exhausted(Options, Stream) :- given('', Options, Stream), get_char(Stream, end_of_file).

test(current_input, ( current_input(S), stream_property(S, alias(user_input)) ), true).
test(current_input, current_input(foo), error(domain_error(stream, foo))).
test(current_input, ( current_output(S), current_input(S) ), false).
test(current_output, ( current_output(S), stream_property(S, alias(user_output)) ), true).
test(current_output, current_output(1), error(domain_error(stream, 1))).

test(set_input, ( given(a, [], S), set_input(S), current_input(S) ), true).
test(set_input, set_input(_), error(instantiation_error)).
test(set_input, set_input(1), error(domain_error(stream_or_alias, 1))).
test(set_input, set_input(nowhere), error(existence_error(stream, nowhere))).
test(set_input, set_input(user_output), error(permission_error(input, stream, user_output))).
test(set_output, set_output(_), error(instantiation_error)).
test(set_output, ( closed_stream(S), set_output(S) ), error(existence_error(stream, _))).
test(set_output, set_output(user_input), error(permission_error(output, stream, user_input))).

test(open, ( open('a.tmp', write, S), write(S, one), close(S), file_text('a.tmp', T) ), all(T, [one])).
test(open, ( open('a.tmp', append, S), write(S, two), close(S), file_text('a.tmp', T) ), all(T, [onetwo])).
test(open, ( open('a.tmp', write, S), close(S), file_text('a.tmp', T) ), all(T, [''])).
test(open, ( open('a.tmp', write, _, [alias(log)]), write(log, x), close(log), file_text('a.tmp', T) ), all(T, [x])).
test(open, write(log, x), error(existence_error(stream, log))).
test(open, open(_, read, _), error(instantiation_error)).
test(open, open(f, _, _), error(instantiation_error)).
test(open, open(f, write, _, _), error(instantiation_error)).
test(open, open(f, write, _, [type(text)|_]), error(instantiation_error)).
test(open, open(f, write, _, [_]), error(instantiation_error)).
test(open, open(f, write, _, [type(_)]), error(instantiation_error)).
test(open, open(f, 1, _), error(type_error(atom, 1))).
test(open, open(f, write, _, text), error(type_error(list, text))).
test(open, open(f, write, s), error(uninstantiation_error(s))).
test(open, open(f(x), write, _), error(domain_error(source_sink, f(x)))).
test(open, open(f, red, _), error(domain_error(io_mode, red))).
test(open, open(f, write, _, [bar]), error(domain_error(stream_option, bar))).
test(open, open(f, write, _, [type(bar)]), error(domain_error(stream_option, type(bar)))).
test(open, open(no_such_file, read, _), error(existence_error(source_sink, no_such_file))).
test(open, open('.', write, _), error(permission_error(open, source_sink, '.'))).
test(open, open(f, write, _, [alias(user_input)]), error(permission_error(open, source_sink, alias(user_input)))).
test(open - gnu('it accepts the option'), open('a.tmp', append, _, [reposition(true)]), error(permission_error(open, source_sink, reposition(true)))).

test(close, ( given(a), current_input(S), close(S), current_input(T), stream_property(T, alias(user_input)) ), true).
test(close, ( close(user_output), close(user_input), stream_property(_, alias(user_output)) ), true).
test(close, ( given(a, [], S), close(S, [force(true)]), get_char(S, _) ), error(existence_error(stream, _))).
test(close, close(_), error(instantiation_error)).
test(close, close(user_output, [force(true)|_]), error(instantiation_error)).
test(close, close(user_output, foo), error(type_error(list, foo))).
test(close, close(user_output, [foo]), error(domain_error(close_option, foo))).
test(close, close(f(x)), error(domain_error(stream_or_alias, f(x)))).
test(close, ( closed_stream(S), close(S) ), error(existence_error(stream, _))).

test(flush_output, ( open('a.tmp', write, S), write(S, x), flush_output(S), file_text('a.tmp', T), close(S) ), all(T, [x])).
test(flush_output, flush_output, true).
test(flush_output, flush_output(_), error(instantiation_error)).
test(flush_output, flush_output(user_input), error(permission_error(output, stream, user_input))).

test(stream_property, ( given(a, [], S), stream_property(S, mode(M)), stream_property(S, input) ), all(M, [read])).
test(stream_property, ( given(a, [], S), stream_property(S, output) ), false).
test(stream_property, ( given(a, [], S), stream_property(S, type(T)), stream_property(S, file_name(_)) ), all(T, [text])).
test(stream_property, ( binary_output(S), stream_property(S, type(T)), stream_property(S, mode(M)) ), all(T-M, [binary-write])).
test(stream_property, ( given(a, [eof_action(error)], S), stream_property(S, eof_action(A)) ), all(A, [error])).
test(stream_property, ( given(a, [reposition(true)], S), stream_property(S, reposition(R)) ), all(R, [true])).
test(stream_property, ( given(a, [], S), stream_property(S, end_of_stream(E)) ), all(E, [not])).
test(stream_property, ( given(a, [], S), get_char(S, _), stream_property(S, end_of_stream(E)) ), all(E, [at])).
test(stream_property, ( exhausted([], S), stream_property(S, end_of_stream(E)) ), all(E, [past])).
test(stream_property - gnu('it has eof_code'), ( stream_property(S, alias(user_input)), stream_property(S, eof_action(A)) ), all(A, [reset])).
test(stream_property - gnu('it has write'), ( stream_property(S, alias(user_output)), stream_property(S, mode(M)) ), all(M, [append])).
test(stream_property, stream_property(foo, _), error(domain_error(stream, foo))).
test(stream_property, stream_property(_, foo), error(domain_error(stream_property, foo))).

test(at_end_of_stream, ( given(''), at_end_of_stream ), true).
test(at_end_of_stream, ( given(a, [], S), \+ at_end_of_stream(S), get_char(S, a), at_end_of_stream(S) ), true).
test(at_end_of_stream, ( exhausted([], S), at_end_of_stream(S) ), true).
test(at_end_of_stream, at_end_of_stream(_), error(instantiation_error)).
test(at_end_of_stream, at_end_of_stream(1), error(domain_error(stream_or_alias, 1))).

test(set_stream_position,
     ( given('ab. cd. ', [reposition(true)], S), read(S, X), stream_property(S, position(P)), read(S, Y), read(S, E),
       set_stream_position(S, P), read(S, Z) ),
     all([X, Y, E, Z], [[ab, cd, end_of_file, cd]])).
test(set_stream_position,
     ( open('a.tmp', write, S, [reposition(true)]), write(S, a), stream_property(S, position(P)), write(S, bcd),
       set_stream_position(S, P), write(S, x), close(S), file_text('a.tmp', T) ),
     all(T, [axcd])).
test(set_stream_position, set_stream_position(user_input, _), error(instantiation_error)).
test(set_stream_position, ( given(a, [reposition(true)], S), set_stream_position(S, foo) ), error(domain_error(stream_position, foo))).
test(set_stream_position,
     ( given(a, [reposition(true)], S), stream_property(S, position(P)),
       given(a, [reposition(false), alias(fixed)], _), set_stream_position(fixed, P) ),
     error(permission_error(reposition, stream, fixed))).

test(get_char, ( given(qw), get_char(A), get_char(B), get_char(C) ), all([A, B, C], [[q, w, end_of_file]])).
test(get_char, ( given(qw), \+ get_char(x), get_char(C) ), all(C, [w])).
test(get_char, ( exhausted([eof_action(eof_code)], S), get_char(S, C) ), all(C, [end_of_file])).
test(get_char, ( exhausted([eof_action(reset)], S), get_char(S, C) ), all(C, [end_of_file])).
test(get_char, ( exhausted([eof_action(error)], S), get_char(S, _) ), error(permission_error(input, past_end_of_stream, _))).
test(get_char, get_char(_, _), error(instantiation_error)).
test(get_char, ( given(a), get_char(1) ), error(type_error(in_character, 1))).
test(get_char, get_char(1, _), error(domain_error(stream_or_alias, 1))).
test(get_char, get_char(user_output, _), error(permission_error(input, stream, user_output))).
test(get_char, ( binary_input([1], S), get_char(S, _) ), error(permission_error(input, binary_stream, _))).

test(get_code, ( given(q), get_code(A), get_code(B) ), all([A, B], [[0'q, -1]])).
test(get_code, ( given(a), get_code(p) ), error(type_error(integer, p))).
test(get_code, ( given(a), get_code(-2) ), error(representation_error(in_character_code))).
test(get_code, get_code(user_output, _), error(permission_error(input, stream, user_output))).

test(peek_char, ( given(qw), peek_char(A), peek_char(B), get_char(C) ), all([A, B, C], [[q, q, q]])).
test(peek_char, ( given('', [eof_action(error)], S), peek_char(S, A), peek_char(S, A), get_char(S, A) ), all(A, [end_of_file])).
test(peek_char, ( exhausted([eof_action(error)], S), peek_char(S, _) ), error(permission_error(input, past_end_of_stream, _))).
test(peek_char, ( given(a), peek_char(ab) ), error(type_error(in_character, ab))).
test(peek_code, ( given(q), peek_code(A), get_code(A), peek_code(B) ), all([A, B], [[0'q, -1]])).
test(peek_code, ( given(a), peek_code(p) ), error(type_error(integer, p))).
test(peek_code, ( binary_input([1], S), peek_code(S, _) ), error(permission_error(input, binary_stream, _))).

test(put_char, ( put_char(t), nl, put_char('A') ), output('t\nA')).
test(put_char, put_char(_), error(instantiation_error)).
test(put_char, put_char(_, a), error(instantiation_error)).
test(put_char, put_char(ab), error(type_error(character, ab))).
test(put_char, put_char(user_input, a), error(permission_error(output, stream, user_input))).
test(put_char, ( binary_output(S), put_char(S, a) ), error(permission_error(output, binary_stream, _))).
test(put_code, ( current_output(S), put_code(0't), nl(S), put_code(S, 0'u) ), output('t\nu')).
test(put_code, put_code(a), error(type_error(integer, a))).
test(put_code, put_code(-1), error(representation_error(character_code))).
test(nl, nl(_), error(instantiation_error)).
test(nl, nl(user_input), error(permission_error(output, stream, user_input))).

test(get_byte, ( binary_input([0, 255], S), get_byte(S, A), get_byte(S, B), get_byte(S, C) ), all([A, B, C], [[0, 255, -1]])).
test(get_byte, ( binary_input([7], S), set_input(S), peek_byte(A), get_byte(B), peek_byte(C) ), all([A, B, C], [[7, 7, -1]])).
test(get_byte, ( binary_input([7], S), get_byte(S, 256) ), error(type_error(in_byte, 256))).
test(get_byte, ( given(a, [], S), get_byte(S, _) ), error(permission_error(input, text_stream, _))).
test(get_byte, ( given_bytes([], [type(binary), eof_action(error)], S), get_byte(S, -1), get_byte(S, _) ),
     error(permission_error(input, past_end_of_stream, _))).
test(peek_byte, ( binary_input([7], S), peek_byte(S, p) ), error(type_error(in_byte, p))).
test(peek_byte, peek_byte(_, _), error(instantiation_error)).
test(put_byte, ( binary_output(S), set_output(S), put_byte(0'a), close(S), file_text('binary.tmp', T) ), all(T, [a])).
test(put_byte, ( binary_output(S), put_byte(S, _) ), error(instantiation_error)).
test(put_byte, ( binary_output(S), put_byte(S, 256) ), error(type_error(byte, 256))).
test(put_byte, put_byte(user_output, 1), error(permission_error(output, text_stream, user_output))).
