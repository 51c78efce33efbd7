% The top level. On a pipe it shows no prompt, and a `;` in the input asks for another answer.

top_level :-
    '$start_top_level',
    repeat,
    catch(catch(serve_query(Outcome), Ball, query_raised(Ball)),
          '$aborted', query_raised('$aborted')),
    Outcome == ended, !,
    halt(0).

serve_query(Outcome) :-
    set_input(user_input),
    set_output(user_output),
    ( is_interactive -> format("~N?- ") ; true ),
    catch('$read'(user_input, Query, Variables), error(Formal, Context), true),
    (   nonvar(Formal)
    ->  print_message(error, error(Formal, Context)),
        ( Formal = io_error(_, _) -> Outcome = ended ; skip_blank_line )
    ;   Query == end_of_file
    ->  ( is_interactive -> nl ; true ), Outcome = ended
    ;   skip_blank_line,
        named_variables(Variables, _, Bindings),
        answer_query(Query, Bindings)
    ).

is_interactive :- '$stream_field'(user_input, tty, true).

query_raised(Ball) :- format(user_output, "~N", []), print_message(error, Ball).

% What a query reads starts on the next line.
skip_blank_line :-
    peek_code(user_input, Code),
    (   Code =:= 0'\n -> get_code(user_input, _)
    ;   memberchk(Code, " \t\r") -> get_code(user_input, _), skip_blank_line
    ;   true
    ).

answer_query(Query, Bindings) :-
    (   '$choice'(Before), call_in_user(Query), '$choice'(After),
        format(user_output, "~N", []),
        \+ \+ write_answer(Bindings),
        (   Before == After -> true
        ;   write(user_output, ' '), wants_more -> format(user_output, ";~n", []), fail
        ;   true
        )
    ->  format(user_output, ".~n~n", [])
    ;   format(user_output, "~Nfalse.~n~n", [])
    ).

wants_more :-
    flush_output(user_output),
    (   '$read_key'(Key)
    ->  memberchk(Key, "; nr\t")
    ;   peek_char(user_input, ;), get_char(user_input, _), skip_blank_line
    ).

% --- Answers ----------------------------------------------------------------------------------

write_answer(Constrained) :-
    (   '$has_attributes'
    ->  copy_term(Constrained, Bindings, Residues)
    ;   Bindings = Constrained, Residues = []
    ),
    shown_bindings(Bindings, Shown),
    Answer = Shown-Residues,
    (   Answer == []-[]
    ->  write(user_output, true)
    ;   ( acyclic_term(Answer) -> name_singletons(Answer), Depth = 100 ; Depth = 10 ),
        term_variables(Answer, Others),
        letter_variables(Others, '_', 0),
        append(Shown, Residues, Lines),
        write_lines(Lines, Depth)
    ).

% An unbound variable gets the first of its names. Names that start with `_` are not shown.
shown_bindings([], []).
shown_bindings([Name = Value|Bindings], Shown) :-
    (   var(Value) -> Value = '$text'(Name), Shown = Rest
    ;   sub_atom(Name, 0, _, _, '_') -> Shown = Rest
    ;   Value = '$text'(Earlier), atom(Earlier) -> Shown = [Earlier = '$text'(Name)|Rest]
    ;   Shown = [Name = Value|Rest]
    ),
    shown_bindings(Bindings, Rest).

write_lines([Line|Lines], Depth) :-
    write_line(Line, Depth),
    ( Lines == [] -> true ; format(user_output, ",~n", []), write_lines(Lines, Depth) ).

write_line(Name = Value, Depth) :- atom(Name), !,
    format(user_output, "~a = ", [Name]),
    (   atom(Value), current_op(_, _, Value)
    ->  format(user_output, "(~q)", [Value])
    ;   write_shown(Value, 699, Depth)
    ).
write_line(Residue, Depth) :-
    '$has_attributes', without_known_modules(Residue, Goal), write_shown(Goal, 999, Depth).

write_shown(Term, Priority, Depth) :-
    portrayed(Term, Shown),
    '$write'(user_output, Shown, [quoted, operators, lists, numbered, named, spaced], Priority, Depth).

% What is typed at the top level needs neither user nor a library before it.
without_known_modules(Module:Goal, Shown) :- library_name(Module), !, Shown = Goal.
without_known_modules(Residue, Shown) :-
    Residue =.. [Name, Condition, user:Goal], memberchk(Name, [freeze, when]), !,
    Shown =.. [Name, Condition, Goal].
without_known_modules(Goal, Goal).
