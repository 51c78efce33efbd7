% backcomp, quintus, writef, ctypes, charsio, codesio, and the options of a script.

:- include(support/driver).
:- include(support/libraries).

cases([
    concat(a, 1, _), concat(_, b, ab), checklist(integer, [1]), sublist(integer, [1, a], _),
    proper_list([a|_]), merge([a, c], [a, b], _), merge_set([a, c], [a, b], _),
    free_variables(f(X, _, X), _), 'C'([a, b], _, _), feature(bounded, _), write_ln('a b'),
    displayq('A' + 1), display(1 + 2), flush, string_to_list(_, `ab`), string_to_list("ab", _),
    substring("hello", 2, 3, _), hash_term(_, _), setup_and_call_cleanup(true, X = 1, true),
    result(( open_string('f(A, B).', S), read_variables(S, X, Y) ), X-Y),
    abs(-1, _), sign(-2.0, _), floor(1.5, _), ceiling(1.5, _), round(2.5, _), sqrt(4, _), log(1, _),
    log10(100, _), pow(2.0, 3, _), sin(0, _), cos(0, _), tan(0, _), asin(0, _), acos(1, _), atan(0, _),
    atan2(0, 1, _), genarg(_, f(a, b), _), simple(_), simple(a), simple(f(x)), atom_char(a, _),
    midstring(abc, b, _), midstring(abc, _, ac, _), midstring(abc, _, _, 1, 1),
    once(midstring(_, b, ac, 1, _, _)), on_exception(_, raise_exception(a), true),
    prolog_flag(bounded, _), result(( open_string('a\nb', S), skip_line(S), get_char(S, X) ), X)
]).

case(swritef(_, Format, Arguments)) :-
    member(Format-Arguments,
           ['a%wb%dc'-['X y', 1 + 2], '%q %p %t'-['A', 'B', 'C'], '%s'-[`ab`], '%n'-[65], '%r'-[ab, 3],
            '%5l|%5r|%5c|'-[a, b, c], '%4c|%1r|%4L|%4R|'-[a, long, 1, 2], '%w %w'-[a], '%w'-[a, b],
            '100%'-[], 'a\\nb\\lc\\td\\\\e\\%f\\65g\\q'-[], "%w"-[s], `%w`-[codes], '%z'-[a],
            'a\\rb'-[]]).
cases([ writef('a\\n'), writef('%w\\n', [x]), swritef(_, abc) ]).

case(findall(Code, ( between(0, 127, Code), call(Class, Code) ), _)) :-
    member(Class,
        [is_alnum, is_alpha, is_ascii, is_cntrl, is_csym, is_csymf, is_digit, is_endline, is_graph,
                   is_lower, is_newline, is_newpage, is_period, is_print, is_punct, is_quote, is_space,
                   is_upper, is_white]).
cases([
    is_endfile(_), is_paren(_, _), is_digit(0'7, 10, _), is_digit(0'f, 16, _), is_digit(0'9, 8, _),
    is_digit(a), to_lower(0'A, _), to_lower(0'a, _), to_upper(0'a, _), to_upper(0'1, _),
    upper_lower(0'A, _), upper_lower(_, 0'a), upper_lower(0'a, _),
    format_to_chars('~w', [a], _), format_to_chars('~w', [a], _, _), write_to_chars('A'+1, _),
    write_to_chars(a, _, _), atom_to_chars(a, _), atom_to_chars(a, _, _), number_to_chars(1.5, _),
    number_to_chars(1, _, _), read_from_chars(`f(X, Y, X).`, _), read_from_chars(`a + b`, _),
    read_term_from_chars(`f(X). `, _, [variable_names(_)]), with_output_to_chars(write(a), _),
    with_output_to_chars(write(a), _, _), result(with_output_to_chars(write(S, a), S, X, []), X),
    result(( open_chars_stream(`a. `, S), read(S, X) ), X), format_to_codes('~a', [a], _),
    format_to_codes('~a', [a], _, _), write_to_codes('A', _), write_to_codes(a, _, _),
    write_term_to_codes('A', _, [quoted(true)]), write_term_to_codes(a, _, _, []),
    read_from_codes(``, _), read_term_from_codes(`"a".`, _, [double_quotes(codes)]),
    with_output_to_codes(write(a), _), with_output_to_codes(fail, _, _),
    result(( open_codes_stream(`ab`, S), get_char(S, X) ), X)
]).

typed:opt_type(v, verbose, boolean).
typed:opt_type(verbose, verbose, boolean).
typed:opt_type(q, verbose, boolean(false)).
typed:opt_type(n, count, nonneg).
typed:opt_type(count, count, natural).
typed:opt_type(out_file, out, file).
typed:opt_type(mode, mode, oneof([a, b])).
typed:opt_type(t, term, term).
typed:opt_type(x, x, (integer | atom)).
typed:opt_type(f, f, float).
typed:opt_type(s, s, string).
typed:opt_type(b, b, between(1, 3)).

case(argv_options(typed:Arguments, _, _, [on_error(error)])) :-
    member(Arguments,
           [['-v', a], ['-vn', '3'], ['-n3'], ['-n', '3', b, '-q'], ['--count=4'], ['--count', '0'],
            ['--no-verbose'], ['--noverbose'], ['--verbose=false'], ['--verbose=x'], ['--out-file=x'],
            ['--out_file', x], ['--mode=a'], ['--mode=c'], ['-z'], ['--zz'], ['-n'], ['--count'],
            ['-n', '-1'], ['--', '-v'], [-], ['-t', 'f(X)'], ['-x', '1', '-xa'], ['--no-count'],
            ['-f1', '-s', a, '-b2'], ['-b4']]).
cases([
    argv_options(typed:[a, '-v'], _, _, [options_after_arguments(false)]),
    argv_options(['--a-b=3', '--no-x', '--y', a, '--z=1.5', '--q=f(x)', '--nox', '--e='], _, _),
    argv_options([a, '--', '--b'], _, _), argv_options(['-v', '-n', '3', -], _, _),
    argv_options(['--help'], _, _)
]).
