% The code of one clause. It finds its arguments in their registers, and its cut level in the next.

% Fail is the label of an instruction that fails. Cuts is true if the level is needed.
clause_code(Head, Body, Fail, Cuts, Code, Rest) :-
    body_goals(Body, Level, Goals),
    Head =.. [_|Arguments],
    survey_clause([Level|Arguments], Goals, Slots, Registers),
    ( is_void(Level) -> Cuts = false ; Cuts = true ),
    new_writer(Registers, Fail, HasFrame, Writer),
    (   needs_frame(Goals)
    ->  HasFrame = 1, emit(Writer, allocate(Slots)), Exit = last(frame)
    ;   HasFrame = 0, Exit = last(no_frame)
    ),
    append(Arguments, [Level], Given),
    receive_arguments(Given, 0, Writer, Patterns),
    match_patterns(Patterns, Writer),
    write_goals(Goals, Exit, Writer),
    arg(1, Writer, Reversed),
    reverse(Reversed, Unchecked),
    with_heap_checks(Unchecked, Checked),
    with_waking_apart(Checked, Code, Rest).

needs_frame([Goal|Goals]) :-
    (   ( Goal = call(_, _) ; Goal = call_term(_, _) )
    ->  Goals \== []
    ;   Goal = if(_, Then, _, Else, After), Goals == [], After \== same
    ->  ( needs_frame(Then) -> true ; needs_frame(Else) )
    ;   Goal = if(_, _, Start, _, After)
    ->  ( Start \== After -> true ; needs_frame(Goals) )
    ;   ( Goal = or(_, _, _, _) ; Goal = cleaning_cut(_, _) )
    ->  true
    ;   needs_frame(Goals)
    ).

% --- The head ---------------------------------------------------------------------------------

% A new variable stays where it came.
receive_arguments([], _, _, []).
receive_arguments([Argument|Arguments], Register, Writer, Patterns) :-
    (   is_new(Argument)
    ->  define_in(Register, Argument, Writer), Patterns = Later
    ;   hold_register(Register, Writer, Holder), Patterns = [pattern(Argument, Register, Holder)|Later]
    ),
    Next is Register + 1,
    receive_arguments(Arguments, Next, Writer, Later).

match_patterns([], _).
match_patterns([pattern(Term, Register, Holder)|Patterns], Writer) :-
    spend(Holder), match_term(Term, Register, Writer), match_patterns(Patterns, Writer).

% --- The body ---------------------------------------------------------------------------------
%
% Exit is last(frame) or last(no_frame) if the goals end the clause, and otherwise inner.

write_goals([], Exit, Writer) :- write_return(Exit, Writer).
write_goals([Goal|Goals], Exit, Writer) :-
    wake_before(Goal, Writer),
    (   Goals == [], write_last(Goal, Exit, Writer)
    ->  true
    ;   write_goal(Goal, Writer), write_goals(Goals, Exit, Writer)
    ).

% Returns alone could fill the heap, if each built something after its call.
write_return(inner, _).
write_return(last(no_frame), Writer) :- emit(Writer, proceed).
write_return(last(frame), Writer) :-
    emit(Writer, deallocate),
    ( arg(2, Writer, 0) -> emit(Writer, proceed) ; emit(Writer, proceed_checked) ).

write_last(fail, _, Writer) :- emit(Writer, fail).
write_last(call(Goal, _), last(Frame), Writer) :-
    is_procedure_goal(Goal), Goal =.. [_|Arguments], pass_arguments_in_registers(Arguments, Writer),
    leave_frame(Frame, Writer), emit(Writer, execute(Goal)).
write_last(call_term(Arguments, _), last(Frame), Writer) :-
    pass_arguments_in_registers(Arguments, Writer), extra_count(Arguments, Extra),
    leave_frame(Frame, Writer), emit(Writer, execute_goal(Extra)).
write_last(if(Tests, Then, Start, Else, After), last(Frame), Writer) :-
    After \== same, write_if(Tests, Then, Start, Else, last(Frame), Writer).
write_last(or(Left, Start, Right, _), last(Frame), Writer) :-
    write_or(Left, Start, Right, last(Frame), Writer).

leave_frame(frame, Writer) :- emit(Writer, deallocate).
leave_frame(no_frame, _).

is_procedure_goal(Goal) :-
    functor(Goal, _, Arity), '$machine_flag'(max_procedure_arity, Most), Arity =< Most.

extra_count([_|Extra], Count) :- length(Extra, Count).

write_goal(call(Goal, After), Writer) :-
    is_procedure_goal(Goal), Goal =.. [_|Arguments], pass_arguments_in_registers(Arguments, Writer),
    live_slots(Writer, Live), emit(Writer, call(Goal, Live)), enter_chunk(Writer, After).
write_goal(call_term(Arguments, After), Writer) :-
    pass_arguments_in_registers(Arguments, Writer), extra_count(Arguments, Extra),
    live_slots(Writer, Live), emit(Writer, call_goal(Extra, Live)), enter_chunk(Writer, After).
write_goal(unify(A, B), Writer) :-
    (   is_new(A), \+ is_variable(B) -> build_term(B, Writer, To, Last), deliver(Last, To, A, Writer)
    ;   is_new(B), \+ is_variable(A) -> write_goal(unify(B, A), Writer)
    ;   ( is_new(A) ; \+ is_variable(A) )
    ->  load_term(B, Writer, Register), match_held(A, Register, Writer)
    ;   load_term(A, Writer, Register), match_held(B, Register, Writer)
    ).
write_goal(is(Value, Expression), Writer) :-
    evaluate_to(Expression, Writer, To, Last), deliver(Last, To, Value, Writer).
write_goal(builtin(Instruction, Goal), Writer) :-
    Goal =.. [Name|Arguments],
    (   '$part_at'(Instruction, 0, 1, a)
    ->  load_terms(Arguments, Writer, Registers),
        Call =.. [Instruction, Name, Goal|Registers], emit(Writer, Call), note_binding(Writer)
    ;   append(Inputs, [Result], Arguments)
    ->  load_terms(Inputs, Writer, Registers), append(Registers, [To], Operands),
        Call =.. [Instruction, Name, Goal|Operands], deliver(Call, To, Result, Writer)
    ).
write_goal(fail, Writer) :- emit(Writer, fail).
write_goal(mark(Level), Writer) :-
    (   is_void(Level) -> spend(Level)
    ;   define_in_slot(Level, Writer, Slot) -> emit(Writer, get_level_y(0, Slot))
    ;   deliver(get_level_x(0, To), To, Level, Writer)
    ).
write_goal(cut(Level), Writer) :-
    place_of(Level, Writer, Place),
    ( Place = x(From) -> emit(Writer, cut_x(From)) ; Place = y(From), emit(Writer, cut_y(From)) ).
write_goal(cleaning_cut(Level, After), Writer) :-
    spend(Level), arg(3, Level, Slot),
    live_slots(Writer, Live), emit(Writer, cut_cleaning(Slot, Live)), enter_chunk(Writer, After).
write_goal(disarm(Level), Writer) :- spend(Level), arg(3, Level, Slot), emit(Writer, disarm(Slot)).
write_goal(if(Tests, Then, Start, Else, After), Writer) :-
    (   After == same
    ->  arg(6, Writer, fail(Fail)), write_tests(Tests, Fail, Writer)
    ;   make_outliving(Tests-Then-Else, Writer),
        write_if(Tests, Then, Start, Else, inner, Writer),
        enter_chunk(Writer, After)
    ).
write_goal(or(Left, Start, Right, After), Writer) :-
    make_outliving(Left-Right, Writer), write_or(Left, Start, Right, inner, Writer),
    enter_chunk(Writer, After).

% A number is loaded while the register waits.
match_held(Term, Register, Writer) :-
    while_holding(Register, Writer, Holder), match_term(Term, Register, Writer), spend(Holder).

% Writes the instruction that gives a result in To, and unifies that with the term.
deliver(Instruction, To, Term, Writer) :-
    (   is_new(Term)
    ->  register_for(Term, Writer, To), emit(Writer, Instruction), define_in(To, Term, Writer)
    ;   fresh_register(Writer, To), emit(Writer, Instruction), match_term(Term, To, Writer)
    ).

% --- Branches ---------------------------------------------------------------------------------

write_if(Tests, Then, Start, Else, Exit, Writer) :-
    seen_count(Writer, Seen),
    write_tests(Tests, Otherwise, Writer),
    write_goals(Then, Exit, Writer),
    skip_to(Exit, Join, Writer),
    forget_since(Seen, Writer),
    emit(Writer, label(Otherwise)),
    write_second(Else, Start, Seen, Exit, Join, Writer).

write_or(Left, Start, Right, Exit, Writer) :-
    seen_count(Writer, Seen),
    emit(Writer, try_branch(Alternative)),
    write_goals(Left, Exit, Writer),
    skip_to(Exit, Join, Writer),
    forget_since(Seen, Writer),
    live_slots(Writer, Live),
    emit(Writer, branch_slots(Live)), emit(Writer, label(Alternative)), emit(Writer, trust(0)),
    write_second(Right, Start, Seen, Exit, Join, Writer).

write_second(Goals, Start, Seen, Exit, Join, Writer) :-
    enter_chunk(Writer, Start),
    setarg(7, Writer, quiet),
    write_goals(Goals, Exit, Writer),
    forget_since(Seen, Writer),
    ( Exit == inner -> emit(Writer, label(Join)), note_binding(Writer) ; true ).

skip_to(Exit, Join, Writer) :- ( Exit == inner -> emit(Writer, jump(Join)) ; true ).

write_tests([], _, _).
write_tests([Test|Tests], Else, Writer) :-
    test_instruction(Test, Else, Writer, Instruction), emit(Writer, Instruction),
    confirm_test(Instruction, Writer),
    write_tests(Tests, Else, Writer).

test_instruction(type(Type, Term), Else, Writer, if_type(Type, X, Else)) :- load_term(Term, Writer, X).
test_instruction(numbers(Relation, A, B), Else, Writer, Instruction) :-
    (   is_small(B)
    ->  load_operand(A, Writer, X), Instruction = if_numbers_xc(Relation, X, B, Else)
    ;   load_operands(A, B, Writer, X, Y), Instruction = if_numbers_xx(Relation, X, Y, Else)
    ).
test_instruction(identity(Relation, A, B), Else, Writer, Instruction) :-
    (   is_constant(B)
    ->  load_term(A, Writer, X), Instruction = if_identity_xc(Relation, X, B, Else)
    ;   load_terms([A, B], Writer, [X, Y]), Instruction = if_identity_xx(Relation, X, Y, Else)
    ).
test_instruction(order(Relation, A, B), Else, Writer, if_terms(Relation, X, Y, Else)) :-
    load_terms([A, B], Writer, [X, Y]).
test_instruction(apart(A, B), Else, Writer, if_apart(X, Y, Else)) :- load_terms([A, B], Writer, [X, Y]).
test_instruction(match(A, B), Else, Writer, Instruction) :-
    (   is_constant(B)
    ->  load_term(A, Writer, X), Instruction = match_constant(B, X, Else)
    ;   load_terms([A, B], Writer, [X, Y]), Instruction = match_value(X, Y, Else)
    ).

% --- Arguments --------------------------------------------------------------------------------
%
% Compound terms are built first, in place if their register is free. Then registers move all at once,
% and last come the arguments that read no register.

pass_arguments_in_registers(Arguments, Writer) :-
    build_arguments(Arguments, 0, Writer, Moves, Others, Simple),
    place_arguments(Simple, Writer, Others, Loads),
    write_moves(Moves, Writer),
    write_loads(Loads, Writer).

build_arguments([], _, _, Moves, Moves, []).
build_arguments([Term|Terms], Register, Writer, Moves, Rest, Simple) :-
    (   compound(Term), \+ is_variable(Term)
    ->  build_term(Term, Writer, To, Last),
        (   is_free(Register, Writer)
        ->  To = Register, hold_register(Register, Writer, _), Moves = Later
        ;   fresh_register(Writer, To), Moves = [To-Register|Later]
        ),
        emit(Writer, Last), Simple = Others
    ;   Moves = Later, Simple = [Register-Term|Others]
    ),
    Next is Register + 1,
    build_arguments(Terms, Next, Writer, Later, Rest, Others).

place_arguments([], _, [], []).
place_arguments([Register-Term|Simple], Writer, Moves, Loads) :-
    (   Term = '$variable'(_, _, _, From, Since, _), arg(2, Writer, Since)
    ->  spend(Term), Loads = LaterLoads,
        ( From == Register -> Moves = LaterMoves ; Moves = [From-Register|LaterMoves] )
    ;   Moves = LaterMoves, Loads = [Register-Term|LaterLoads]
    ),
    place_arguments(Simple, Writer, LaterMoves, LaterLoads).

% A move waits for those that read its target. A cycle is broken through a spare register.
write_moves([], _) :- !.
write_moves(Moves, Writer) :-
    select(From-To, Moves, Others), \+ memberchk(To-_, Others), !,
    emit(Writer, move_xx(From, To)),
    write_moves(Others, Writer).
write_moves([From-To|Others], Writer) :-
    fresh_register(Writer, Spare),
    emit(Writer, move_xx(From, Spare)),
    append(Others, [Spare-To], Moves),
    write_moves(Moves, Writer).

write_loads([], _).
write_loads([To-Term|Loads], Writer) :-
    (   \+ is_variable(Term)
    ->  build_term(Term, Writer, To, Instruction)
    ;   is_new(Term)
    ->  arg(3, Term, Slot), note_in(To, Term, Writer),
        ( Slot == none -> Instruction = put_variable_x(To) ; Instruction = put_variable_yx(Slot, To) )
    ;   place_of(Term, Writer, Place),
        (   Place = x(From)
        ->  Instruction = move_xx(From, To)
        ;   Place = y(From), Instruction = move_yx(From, To)
        )
    ),
    emit(Writer, Instruction),
    write_loads(Loads, Writer).
