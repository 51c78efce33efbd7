% utf8, base64, pprint, readln and intercept.

:- include(support/driver).
:- include(support/libraries).

from_input(Text, Goal) :-
    open_string(Text, Stream), current_input(Old),
    setup_call_cleanup(set_input(Stream), Goal, ( set_input(Old), close(Stream) )).

signals :- send_signal(a(1)), ( send_signal(a(2)), fail ; send_signal(a(3)) ).

cases([
    phrase(utf8_codes([0x41, 0xE9, 0x20AC, 0x1D11E]), _),
    phrase(utf8_codes(_), [65, 195, 169, 226, 130, 172]),
    phrase(utf8_codes(_), [240, 157, 132, 158, 128], _), base64('', _), base64(a, _), base64("ab", _),
    base64('abc\xFF\\xFE\', _), base64(_, 'YWI='), base64(_, "YWJj"), base64(a, 'YQ=='),
    base64(_, _), base64url('a?>~', _), base64url(_, 'YT8-fg=='),
    \+ \+ ( variant_sha1(f(X, Y), A), variant_sha1(f(Y, X), A), \+ variant_sha1(f(X, X), A),
        atom_length(A, 40) ),
    print_term([a-1, f(X, 'A', X), "s", 1 + 2 * 3, {a, b}, ( a :- b, c )], []),
    print_term(f([aaaaaaaa, bbbbbbbbbb, cccccccccc], g(aaaaaaaaaaaaaaa, bbbbbbbbbbbbbbbbb), [a-1]),
        [right_margin(24)]),
    from_input('Hi, you 12 3.5 a_b1 it''s -3!\n\nx.y', ( readln(_), readln(_), readln(_), readln(_) )),
    intercept(signals, a(X), writeln(X)), intercept(send_signal(a), _, =(1), _), send_signal(a),
    send_silent_signal(a), intercept(intercept(signals, b(_), fail), a(_), true),
    intercept(signals, _, fail), intercept_all(X, signals, a(X), _),
    nb_intercept_all(X, signals, a(X), _), copy_term_nat([X], f(X, Y), _, _),
    ( unknown(A, fail), \+ nothing(here), unknown(_, A) )
]).
