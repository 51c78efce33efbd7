% The costs of strings, and of what else came with the dialect swi. table.pl includes this.

costs(constant, [
    ( atom_string(@atom, S) => string(S), string_length(S, _), string_code(@middle, S, _) ),
    ( atom_string(@accented, S) => get_string_code(@n, S, _), sub_string(S, @middle, 3, _, _) ),
    ( atom_string(@accented, S) => string_concat('\xe9\', _, '\xe9\a'), sub_string(S, _, 2, 0, _) ),
    rational(@big), rational(1, _, _), functor(@wide, _, _, _),
    float_class(1.0, _), current_arithmetic_function(sin(_))
]).
costs(linear, [
    string_codes(@accented, _), string_codes(_, @codes), string_chars(@atom, _),
    atom_string(@accented, _),
    ( atom_string(@atom, S) => string_to_atom(S, _), atom_string(_, S) ), text_to_string(@codes, _),
    \+ number_string(_, @codes), term_string(@list, _), term_string(_, @spelled(list), []),
    string_lower(@accented, _), string_upper(@atom, _), sub_atom_icasechk(@atom, _, a),
    string_concat(@accented, @atom, _), string_concat(@accented, _, @accented),
    text_concat(@codes, a, _),
    all(sub_string(@accented, _, 1, _, _)), all(sub_string(@accented, _, _, _, '\xe9\')),
    split_string(@text('a, '), ',', ' ', _), split_string(@text(' '), ' ', ' ', _),
    split_string(@accented, '\xe9\', '', _), normalize_space(string(_), @text('a  ')),
    string_bytes(@accented, _, utf8), string_bytes(_, @codes, utf16le),
    sformat(_, @atom), sformat(_, '~w', [@list]),
    string_lines(@text('a\n'), _), string_lines(_, @names), dedent_lines(@text('  a\n'), _, [tab(4)]),
    indent_lines(' ', @text('a\n'), _), indent_lines(any, ' ', @text('a\n'), _),
    interpolate_string(@text('{X}{'), _, ['X' = 1], [])
]).
costs(quadratic, [ nth_integer_root_and_remainder(3, @big, _, _) ]).
