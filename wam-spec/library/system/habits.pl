% Small built-ins of SWI-Prolog that belong to no library.

:- public([abort/0, blob/2, atom_prefix/2, call_dcg/3, write_length/3, read_clause/3, notrace/0,
           notrace/1, tracing/0, trim_stacks/0, garbage_collect_clauses/0, atomics_to_string/2,
           atomics_to_string/3, hex_bytes/2]).

abort :- throw('$aborted').

blob(Term, Type) :- ( Term == [], \+ atom(Term) -> Type = reserved_symbol ; atom(Term), Type = text ).

atom_prefix(Text, Prefix) :- sub_text(atom, Text, 0, _, _, Prefix).

atomics_to_string(Items, String) :- atomics_to_string(Items, '', String).

atomics_to_string(Items, Separator, String) :-
    must_be(list(atomic), Items),
    atomic_list_concat(Items, Separator, Atom), text_result(Atom, string, String).

hex_bytes(Text, Bytes) :-
    (   ground(Text)
    ->  '$text_codes'(Text, Codes),
        ( hex_pairs(Codes, Found) -> Bytes = Found ; domain_error(hex_encoding, Text) )
    ;   must_be(list(between(0, 255)), Bytes),
        findall(Pair, ( member(Byte, Bytes), format(atom(Pair), '~`0t~16r~2|', [Byte]) ), Pairs),
        atomic_list_concat(Pairs, Text)
    ).

hex_pairs([], []).
hex_pairs([First, Second|Codes], [Byte|Bytes]) :-
    code_type(First, xdigit(High)), code_type(Second, xdigit(Low)), Byte is High << 4 + Low,
    hex_pairs(Codes, Bytes).

% As phrase/3, but the state need not be a list.
call_dcg(Body, Before, After) :-
    must_be(nonvar, Body), check_prefixes(Body),
    grammar_body(Body, Start, End, Goal), Start = Before, End = After, call(Goal).

write_length(Term, Length, Options) :-
    must_be(list, Options),
    ( selectchk(max_length(Most), Options, Others) -> true ; Most = inf, Others = Options ),
    with_output_to(string(Text), write_term(Term, Others)),
    '$text_length'(Text, Found), Found =< Most, Length = Found.

read_clause(Stream, Term, Options) :-
    must_be(list, Options),
    (   memberchk(syntax_errors(_), Options)
    ->  read_term(Stream, Term, Options)
    ;   read_term(Stream, Term, [syntax_errors(dec10)|Options])
    ).

% Nothing is being traced.
notrace.
notrace(Goal) :- call(Goal), !.
tracing :- fail.

trim_stacks :- garbage_collect.

% A clause is freed as soon as nothing can see it.
garbage_collect_clauses.
