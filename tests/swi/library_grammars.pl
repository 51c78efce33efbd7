% library(dcg/basics), library(dcg/high_order) and library(csv).

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(csv)).
:- include(support/driver).
:- include(support/libraries).

% What is left of the text, as an atom.
on(Grammar, Text, Left) :-
    atom_codes(Text, Codes), phrase(Grammar, Codes, Rest), atom_codes(Left, Rest).
out(Grammar, Text) :- phrase(Grammar, Codes), atom_codes(Text, Codes).

case(last(on(Grammar, Text, _))) :-
    member(Grammar, [integer(_), number(_), float(_), digits(_), digit(_), xinteger(_), xdigits(_)]),
    member(Text,
        ['', x, '0', '12x', '-12', '+12', '- 1', '-', '007', '1.5', '1.', '1.x', '.5', '1e3', '1E+3',
                  '1.5e-3x', '1e', '2east', '-0.0', '0x1F', 'fF', '1_000', '1.0Inf', inf,
                  '123456789012345678901234567890 ']).
case(last(on(Grammar, Text, _))) :-
    member(Grammar, [blank, blanks, blanks_to_nl, white, whites, nonblank(_), nonblanks(_), eos, eol,
                     remainder(_), alpha_to_lower(_), prolog_var_name(_), xdigit(_)]),
    member(Text, ['', ' \t\n x', '\r\nx', '\rx', '  ', ' a', 'Ab_1 c', '_x', a, '1']).

last_cases([
    on(string_without(`,;`, _), 'ab;c', _), on(string_without(",;", _), 'ab,c', _),
    on(string_without([], _), ab, _), on(string_without(`,`, `a`), 'ab,', _),
    on(string_without(`,`, `ab`), 'a,', _), on(digits(`12`), '123', _), on(digits([_]), '123', _),
    on(integer(12), '12', _), on(integer(12), '123', _), on(integer(12), '012', _),
    on(integer(a), '1', _), on(number(1.5), '1.5', _), on(number(a), a, _), on(float(1.0), '1.0', _),
    on(float(1), '1.0', _), on(atom(ab), abc, _), on(atom(_), abc, _), on(alpha_to_lower(0'a), 'A', _),
    out(integer(-12), _), out(number(2.5), _), out(float(2.5), _), out(xinteger(255), _),
    out(atom('a b'), _), out(atom(1), _), out(atom("s"), _), out(digits(`12`), _), out(blanks, _),
    out(whites, _), out(eol, _), out(nonblanks(`ab`), _), out(alpha_to_lower(0'a), _),
    out(blanks_to_nl, _), phrase(integer(_), ['1', '2']), phrase(digits(_), ['1', a], _),
    phrase(blanks, [' ', a], _)
]).
cases([ on(string(_), ab, _), on(( string(_), "," ), 'a,b,c', _), out(string(`ab`), _) ]).

cases([
    on(sequence(digit, _), '12a', _), on(sequence(digit, [_]), '12', _),
    out(sequence(integer, [1, 2]), _), on(sequence(integer, `,`, _), '1,2,3x', _),
    on(sequence(integer, ",", _), '1,2,', _), on(sequence(integer, `,`, _), '', _),
    on(sequence(integer, `,`, []), '1', _), on(sequence(integer, `,`, _), '1', _),
    on(sequence(integer, ( blanks, `,`, blanks ), _), '1 , 2', _),
    on(sequence(integer, blanks, _), '1 2', _), on(sequence(integer, blank, _), '1 2 x', _),
    on(sequence(integer, eol, _), '1\n2\n', _), on(sequence(integer, eol, _), '1\n2', _),
    on(sequence(string, `,`, _), 'a,b', _),
    on(sequence(sequence(integer, ` `), `\n`, _), '1 2\n3\n', _),
    on(sequence(integer, `,`, [_]), '1,2', _), on(sequence(integer, `,`, [_, _]), '1,2,3', _),
    out(sequence(integer, `, `, [1, 2, 3]), _), out(sequence(integer, `,`, []), _),
    on(sequence(`[`, integer, `,`, `]`, _), '[1,2]x', _),
    on(sequence(`[`, integer, `,`, `]`, _), '[]x', _),
    on(sequence(`[`, integer, `,`, `]`, _), '[1,]', _), out(sequence("(", atom, " ", ")", [a, b]), _),
    on(optional(integer(X), {X = none}), '1a', _), on(optional(integer(X), {X = none}), a, _),
    on(optional(string(_), []), ab, _), on(( optional(`a`, []), `a` ), a, _),
    out(foreach(between(1, 3, X), integer(X)), _), out(foreach(between(1, 3, X), integer(X), `, `), _),
    out(foreach(fail, `a`, `,`), _), on(foreach(between(1, 2, _), digit(_)), '11', _),
    on(foreach(between(1, 2, _), digit(_)), '12', _)
]).

file(Text, File) :- open(File, write, Stream), write(Stream, Text), close(Stream).
contents(File, Text) :-
    open(File, read, Stream, [encoding(octet)]), read_stream_to_codes(Stream, Codes), close(Stream),
    atom_codes(Text, Codes).
rows(Text, Options, Rows) :-
    open_string(Text, Stream), csv_options(Format, Options),
    findall(Row, ( repeat, csv_read_row(Stream, Row, Format), ( Row == end_of_file -> ! ; true ) ),
        Rows).

case(last(on(csv(_, Options), Text, _))) :-
    member(Options, [[], [strip(true)], [convert(false), functor(r)], [match_arity(false), case(up)],
                     [ignore_quotes(true), case(down)], [separator(0';)], [skip_header(#)],
                     [arity(2)]]),
    member(Text,
        ['', 'a,1\r\nB,2.5\r\n', 'a,b\rc,d', '"a,""b""\n",""', ' a , 1 \n', 'a\nb,c\n', '"1", "2"',
                  'a,b\n\n', '#c\n\na;b,-3', '"a', '"a"b,c', '0x1A,1e3', ',']).
cases([
    out(csv([row(a, 1, 2.5), row('a,b', 'q"q', "s\nt"), r('', ' x')]), _), out(csv([]), _),
    out(csv([row('a;b', 'c,d')], [separator(0';)]), _),
    ( file('a,1\nb,2\n', 't.csv'), csv_read_file('t.csv', _) ),
    csv_read_file('t.csv', _, [arity(3)]), csv_read_file_row('t.csv', _, [line(_)]),
    csv_read_file('none.csv', _), ( file('a\t1,2\n', 't.tsv'), csv_read_file('t.tsv', _) ),
    ( csv_write_file('u.csv', [row(a, 'b c'), row(1, 'x,y')]), contents('u.csv', _) ),
    ( csv_write_file('u.tsv', [row(a, b)], []), contents('u.tsv', _) ),
    csv_write_stream(user_output, [row(a, b)], [separator(0'|)]),
    result(( open_string('a,b', S), csv_read_stream(S, R, []) ), R),
    rows('a,"b\nc"\n1,2\n', [], _), rows('a\nb,c\n', [], _), rows('a\nb,c\n', [match_arity(false)], _)
]).
