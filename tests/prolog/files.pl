% Streams beyond what ISO asks: encodings, streams in memory, and the Edinburgh predicates.

decoded(Bytes, Options, Codes) :- given_bytes(Bytes, Options, S), read_stream_to_codes(S, Codes), close(S).

encoded(Text, Options, Bytes) :-
    open('a.tmp', write, Out, Options), write(Out, Text), close(Out),
    read_file_to_codes('a.tmp', Bytes, [encoding(octet)]).

stream_count(Count) :- aggregate_all(count, stream_property(_, mode(_)), Count).

test(utf8, decoded([0xc3, 0xa9, 0xf0, 0x9d, 0x84, 0x9e], [], L), all(L, ["é𝄞"])).
test(marks, decoded([0xef, 0xbb, 0xbf, 0'a], [], L), all(L, ["a"])).
test(marks, decoded([0xef, 0xbb, 0xbf], [bom(false)], L), all(L, [[0xfeff]])).
test(marks, decoded([0xff, 0xfe, 0xe9, 0, 0x34, 0xd8, 0x1e, 0xdd], [], L), all(L, ["é𝄞"])).
test(marks, decoded([0xfe, 0xff, 0, 0xe9], [], L), all(L, ["é"])).
test(marks, decoded([0xfe, 0xff, 0], [], _), error(syntax_error(invalid_utf16))).
test(latin1, decoded([0xe9, 0'a, 0x80, 0xc0, 0xaf, 0xe2, 0x82], [], L), all(L, ["éa€À¯â‚"])).
test(latin1, decoded([0xc3, 0xa9], [encoding(iso_latin_1)], L), all(L, ["Ã©"])).
test(writing, encoded(é, [bom(true)], L), all(L, [[0xef, 0xbb, 0xbf, 0xc3, 0xa9]])).
test(writing, encoded(é, [encoding(iso_latin_1)], L), all(L, [[0xe9]])).
test(writing, encoded('€', [encoding(iso_latin_1)], _), error(representation_error(encoding))).
test(buffers, ( findall(C, ( between(1, 5000, _), member(C, "a€𝄞") ), Codes), atom_codes(A, Codes),
                given(A, [], S), read_stream_to_codes(S, Codes) ), true).
test(names, open('a\0\b', write, _), error(existence_error(source_sink, _))).
test(names, ( open("é b.tmp", write, S), close(S), exists_file('é b.tmp'), \+ exists_file('.') ), true).

test(lines, ( given('a\r\n\nb', [], S), findall(L, ( between(1, 4, _), read_line_to_codes(S, L) ), Ls) ), all(Ls, [["a", "", "b", -1]])).
test(positions, ( given('é\nbc', [], S), skip(S, b), line_count(S, L), line_position(S, C), character_count(S, N),
                  stream_property(S, position(P)), stream_position_data(byte_count, P, B) ), all([L, C, N, B], [[2, 1, 3, 4]])).
test(positions, ( given(ab, [], S), stream_property(S, position(P)), get_char(S, _), set_stream_position(S, P),
                  get_char(S, C) ), all(C, [a])).
test(memory, ( open_string("a. b. ", S), read(S, A), read(S, B), read(S, C), close(S) ), all([A, B, C], [[a, b, end_of_file]])).
test(memory, with_output_to(atom(A), ( write(a), with_output_to(codes(B), write(b)), write(c) )), all(A-B, [ac-"b"])).
test(memory, ( stream_count(N), \+ with_output_to(atom(_), fail), catch(with_output_to(atom(_), throw(x)), x, true),
               stream_count(N), write(after) ), output(after)).
test(tab, ( tab(1 + 2), tab(-1), write(x) ), output('   x')).

test(edinburgh, ( tell('a.tmp'), put(0'a), tell(user), tell('a.tmp'), write(' b'), told, telling(user),
                  see('a.tmp'), get0(A), get(B), get(C), seen, seeing(user) ), all([A, B, C], [[0'a, 0'b, -1]])).
test(edinburgh, ( append('a.tmp'), put(c), told, file_text('a.tmp', T) ), all(T, ['a bc'])).
