% The built-ins for text and streams, given every kind of argument. Each call must end in success,
% failure or an error term.

argument(_).
argument(a).
argument([]).
argument(-1).
argument(65).
argument(-100000000000000000000000).
argument(1.5).
argument("~w").
argument([a|_]).
argument([f(_)]).
argument('$stream'(_)).
argument(user_input).
argument(sink).
argument(List) :- List = [a|List].
argument(Term) :- Term = f(Term, Term).

% For the predicates with the most arguments.
plain_argument(Term) :- member(Term, [_, a, -1, 1, 100000000000000000000000, f(_)]).

survives(Indicators) :-
    forall(( member(Name/Arity, Indicators), length(Arguments, Arity),
             ( Arity > 3 -> maplist(plain_argument, Arguments) ; maplist(argument, Arguments) ),
             Goal =.. [Name|Arguments] ),
           ends_well(Goal)).

ends_well(Goal) :-
    ( is_stream(sink) -> true ; open('sink.tmp', write, _, [alias(sink)]) ),
    set_output(sink),
    catch(ignore(Goal), error(Formal, _), nonvar(Formal)).

test(atoms, survives([atom_length/2, atom_chars/2, atom_codes/2, char_code/2, number_chars/2, number_codes/2,
                      atom_number/2, atom_concat/3, sub_atom/5, name/2, upcase_atom/2, downcase_atom/2,
                      atomic_list_concat/2, atomic_list_concat/3, atomic_concat/3, char_type/2, code_type/2]), true).
test(input, survives([get_char/2, peek_char/2, get_code/2, peek_code/2, get_byte/2, peek_byte/2, get/2, skip/2,
                      at_end_of_stream/1, read_line_to_codes/2, read_stream_to_codes/2, read/2, read_term/3,
                      term_to_atom/2, atom_to_term/3, read_term_from_atom/3]), true).
test(output, survives([put_char/2, put_code/2, put_byte/2, put/2, nl/1, tab/2, write/2, writeq/2, print/2,
                       write_canonical/2, write_term/3, format/2, format/3, portray_clause/2, listing/1]), true).
test(streams, survives([open/3, open/4, close/2, set_stream/2, stream_property/2, set_stream_position/2,
                        flush_output/1, line_count/2, open_string/2, exists_file/1, is_stream/1]), true).
test(tables, survives([op/3, current_op/3, char_conversion/2, current_char_conversion/2,
                       set_prolog_flag/2, current_prolog_flag/2]), true).
test(loading, survives([expand_term/2, dcg_translate_rule/2, phrase/2, ensure_loaded/1]), true).
test(directives, forall(( member(Letter, "wpqkasdDIrRcefgnNt|+i"), member(Count, ['', 3, *]), argument(Argument) ),
                        ( format(atom(Format), "~~~w~c", [Count, Letter]),
                          ends_well(format(Format, [Argument])),
                          ends_well(format(Format, [2, Argument])) )), true).
