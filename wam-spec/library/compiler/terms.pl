% Code that matches terms, builds them and evaluates them.

% What fits a constant operand, which has 29 bits whatever the word size.
is_constant(Term) :- ( atom(Term) -> true ; is_small(Term) ).

is_small(Term) :- integer(Term), Term >= -0x10000000, Term < 0x10000000.

% Writing an integer out in bytes takes quadratic time, so a clause with a longer one stays in the store.
most_literal_bits(8192).

% --- Matching ---------------------------------------------------------------------------------

% Unifies the term with what a register holds, which stays there.
match_term(Term, Register, Writer) :-
    ( is_new(Term) -> true ; note_binding(Writer) ),
    (   is_variable(Term) -> match_variable(Term, Register, Writer)
    ;   is_constant(Term) -> emit(Writer, get_constant(Term, Register))
    ;   atomic(Term) -> load_term(Term, Writer, Box), emit(Writer, get_result_x(Register, Box))
    ;   ( Term = [_|_] -> emit(Writer, get_list(Register)) ; emit(Writer, get_struct(Term, Register)) ),
        match_arguments(Term, Writer, Nested, []),
        match_nested(Nested, Writer)
    ).

match_variable(Variable, Register, Writer) :-
    (   is_void(Variable) -> spend(Variable)
    ;   is_new(Variable), define_in_slot(Variable, Writer, Slot)
    ->  emit(Writer, move_xy(Register, Slot))
    ;   is_new(Variable)
    ->  register_for(Variable, Writer, To),
        ( To == Register -> true ; emit(Writer, move_xx(Register, To)) ),
        define_in(To, Variable, Writer)
    ;   place_of(Variable, Writer, Place),
        (   Place = x(From)
        ->  emit(Writer, get_value_x(From, Register))
        ;   Place = y(From), emit(Writer, get_value_y(From, Register))
        )
    ).

% No other instruction may come among these, so what is nested waits in registers.
match_arguments(Term, Writer, Nested, Rest) :-
    Term =.. [_|Arguments], match_each(Arguments, Writer, Nested, Rest).

match_each([], _, Nested, Nested).
match_each([Term|Terms], Writer, Nested, Rest) :-
    (   is_variable(Term)
    ->  match_inner_variable(Term, Writer), match_each(Terms, Writer, Nested, Rest)
    ;   is_constant(Term)
    ->  emit(Writer, unify_constant(Term)), match_each(Terms, Writer, Nested, Rest)
    ;   compound(Term), Terms == []
    ->  ( Term = [_|_] -> emit(Writer, unify_list) ; emit(Writer, unify_struct(Term)) ),
        match_arguments(Term, Writer, Nested, Rest)
    ;   fresh_register(Writer, Register),
        emit(Writer, unify_variable_x(Register)),
        Nested = [Register-Term|Later],
        match_each(Terms, Writer, Later, Rest)
    ).

match_inner_variable(Variable, Writer) :-
    (   is_void(Variable) -> spend(Variable), emit(Writer, unify_void)
    ;   is_new(Variable), define_in_slot(Variable, Writer, Slot) -> emit(Writer, unify_variable_y(Slot))
    ;   is_new(Variable)
    ->  register_for(Variable, Writer, To), emit(Writer, unify_variable_x(To)),
        define_in(To, Variable, Writer)
    ;   place_of(Variable, Writer, Place),
        (   Place = x(From)
        ->  emit(Writer, unify_value_x(From))
        ;   Place = y(From), emit(Writer, unify_value_y(From))
        )
    ).

match_nested([], _).
match_nested([Register-Term|Nested], Writer) :-
    match_term(Term, Register, Writer), match_nested(Nested, Writer).

% --- Building ---------------------------------------------------------------------------------

% Gets the term into some register.
load_term(Term, Writer, Register) :-
    (   \+ is_variable(Term)
    ->  build_term(Term, Writer, Register, Last), fresh_register(Writer, Register), emit(Writer, Last)
    ;   is_new(Term)
    ->  register_for(Term, Writer, Register), emit(Writer, put_variable_x(Register)),
        define_in(Register, Term, Writer)
    ;   place_of(Term, Writer, Place),
        (   Place = y(Slot)
        ->  fresh_register(Writer, Register), emit(Writer, move_yx(Slot, Register))
        ;   Place = x(Register)
        )
    ).

% A register stays in use until the instruction that reads it, though its variable may be spent. So
% while other operands are loaded it is held.
load_terms([], _, []).
load_terms([Term|Terms], Writer, [Register|Registers]) :-
    load_term(Term, Writer, Register),
    while_holding(Register, Writer, Holder), load_terms(Terms, Writer, Registers), spend(Holder).

while_holding(Register, Writer, Holder) :-
    (   is_free(Register, Writer)
    ->  hold_register(Register, Writer, Holder)
    ;   arg(4, Writer, Occupants), Number is Register + 1, arg(Number, Occupants, Occupant)
    ->  Holder = Occupant, add_uses(Holder, 1)
    ;   make_records([Holder])
    ).

% Writes all but the last instruction, which puts the term in To. The caller chooses that register
% when it knows which ones are free.
build_term(Term, Writer, To, Last) :-
    (   is_constant(Term) -> Last = put_constant(Term, To)
    ;   float(Term) -> Last = put_float(Term, To)
    ;   integer(Term) -> integer_instruction(Term, To, Last)
    ;   string(Term) -> Last = put_string(Term, To)
    ;   Term =.. [_|Arguments],
        build_nested(Arguments, Writer, Parts),
        (   Term = [_|_]
        ->  Last = put_list(To)
        ;   emit(Writer, set_functor(Term)), functor(Term, _, Arity), Last = put_struct(Arity, To)
        ),
        set_parts(Parts, Writer)
    ).

integer_instruction(Integer, To, put_wide(Integer, To)) :-
    Integer >= min_tagged_integer, Integer =< max_tagged_integer, !.
integer_instruction(Integer, To, put_big([Sign|Bytes], To)) :-
    Size is abs(Integer),
    most_literal_bits(Most), msb(Size) < Most,
    ( Integer < 0 -> Sign = 1 ; Sign = 0 ),
    bytes_of(Size, Bytes).

build_nested([], _, []).
build_nested([Term|Terms], Writer, [Part|Parts]) :-
    (   is_variable(Term) -> Part = variable(Term)
    ;   is_constant(Term) -> Part = set_constant(Term)
    ;   load_term(Term, Writer, Register), Part = set_value_x(Register)
    ),
    build_nested(Terms, Writer, Parts).

set_parts([], _).
set_parts([Part|Parts], Writer) :-
    ( Part = variable(Variable) -> set_variable(Variable, Writer) ; emit(Writer, Part) ),
    set_parts(Parts, Writer).

set_variable(Variable, Writer) :-
    (   is_void(Variable) -> spend(Variable), emit(Writer, set_void)
    ;   is_new(Variable)
    ->  register_for(Variable, Writer, To), emit(Writer, set_variable_x(To)),
        define_in(To, Variable, Writer)
    ;   place_of(Variable, Writer, Place),
        (   Place = x(From)
        ->  emit(Writer, set_value_x(From))
        ;   Place = y(From), emit(Writer, set_value_y(From))
        )
    ).

% --- Evaluating -------------------------------------------------------------------------------

% As build_term/4, for the value of an expression.
evaluate_to(Expression, Writer, To, Last) :-
    (   operation_to(Expression, Writer, To, Operation) -> Last = Operation
    ;   number(Expression) -> build_term(Expression, Writer, To, Last)
    ;   load_term(Expression, Writer, From), Last = evaluate(From, To)
    ).

operation_to(Expression, Writer, To, Last) :-
    compound(Expression),
    Expression =.. [Name, A|Others],
    (   Others == []
    ->  load_operand(A, Writer, From),
        (   '$can_name'(compute_x, Name)
        ->  Last = compute_x(Name, From, To)
        ;   Last = apply_x(Expression, From, To)
        )
    ;   Others = [B], Expression \= [_|_],
        (   \+ '$can_name'(compute_xx, Name)
        ->  load_operands(A, B, Writer, Left, Right), Last = apply_xx(Expression, Left, Right, To)
        ;   is_small(B)
        ->  load_operand(A, Writer, Left), Last = compute_xc(Name, Left, B, To)
        ;   load_operands(A, B, Writer, Left, Right), Last = compute_xx(Name, Left, Right, To)
        )
    ).

% Instructions evaluate their operands, so this need not be a number.
load_operand(Expression, Writer, Register) :-
    (   operation_to(Expression, Writer, Register, Last)
    ->  fresh_register(Writer, Register), emit(Writer, Last)
    ;   load_term(Expression, Writer, Register)
    ).

load_operands(A, B, Writer, Left, Right) :-
    load_operand(A, Writer, Left),
    while_holding(Left, Writer, Holder), load_operand(B, Writer, Right), spend(Holder).
