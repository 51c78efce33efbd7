% Where the variables of a clause live. Each is bound to a record, which changes as code is written:
%
%   '$variable'(Uses, Chunk, Slot, Register, Since, Hint)
%
% Uses counts the occurrences that are still to come. A variable that occurs in several chunks has a
% slot in the frame. Since is unseen until its first occurrence, and then the chunk in which Register
% holds it. Hint is the register that a call wants it in.
%
% The state of the writer is writer(Code, Chunk, NextRegister, Occupants, Seen, Fail, Hooks, HasFrame).
% Code is reversed, Occupants says what each argument register holds, and Seen lists the variables that
% have occurred. Hooks is `bound` if some may be waiting to run, and otherwise `quiet`.

:- hidden('$variable').

% --- Surveying --------------------------------------------------------------------------------

% Registers is the number of argument registers that the head or any call uses.
survey_clause(Arguments, Goals, Slots, Registers) :-
    term_variables(Arguments-Goals, Variables),
    make_records(Variables),
    length(Arguments, Arity),
    Widest = widest(Arity),
    count_uses(Arguments, 0),
    survey_goals(Goals, 0, Widest),
    arg(1, Widest, Registers),
    give_slots(Variables, 0, Slots).

make_records([]).
make_records(['$variable'(0, none, none, none, unseen, none)|Variables]) :- make_records(Variables).

survey_goals([], _, _).
survey_goals([Goal|Goals], Chunk, Widest) :-
    survey_goal(Goal, Chunk, After, Widest), survey_goals(Goals, After, Widest).

survey_goal(call(Goal, After), Chunk, After, Widest) :- !,
    Goal =.. [_|Arguments], survey_call(Arguments, 0, Chunk, Widest).
survey_goal(call_term(Arguments, After), Chunk, After, Widest) :- !,
    survey_call(Arguments, 0, Chunk, Widest).
survey_goal(cleaning_cut(Level, After), _, After, _) :- !, count_uses(Level, many).
survey_goal(disarm(Level), Chunk, Chunk, _) :- !, count_uses(Level, many).
survey_goal(if(Tests, Then, _, Else, Next), Chunk, After, Widest) :- !,
    count_uses(Tests, Chunk), survey_goals(Then, Chunk, Widest), survey_goals(Else, Chunk, Widest),
    ( Next == same -> After = Chunk ; After = Next ).
survey_goal(or(Left, Start, Right, After), Chunk, After, Widest) :- !,
    survey_goals(Left, Chunk, Widest), survey_goals(Right, Start, Widest).
survey_goal(Goal, Chunk, Chunk, _) :- count_uses(Goal, Chunk).

survey_call([], Count, _, Widest) :-
    ( arg(1, Widest, Most), Count > Most -> setarg(1, Widest, Count) ; true ).
survey_call([Argument|Arguments], Register, Chunk, Widest) :-
    ( Argument = '$variable'(_, _, _, _, _, none) -> setarg(6, Argument, Register) ; true ),
    count_uses(Argument, Chunk),
    Next is Register + 1,
    survey_call(Arguments, Next, Chunk, Widest).

count_uses(Term, Chunk) :- occurrences(Term, Variables, []), count_each(Variables, Chunk).

count_each([], _).
count_each([Variable|Variables], Chunk) :-
    add_uses(Variable, 1),
    arg(2, Variable, Earlier),
    (   Earlier == Chunk -> true
    ;   Earlier == none -> setarg(2, Variable, Chunk)
    ;   setarg(2, Variable, many)
    ),
    count_each(Variables, Chunk).

add_uses(Variable, More) :- arg(1, Variable, Before), Uses is Before + More, setarg(1, Variable, Uses).

occurrences(Term, Variables, Rest) :-
    (   Term = '$variable'(_, _, _, _, _, _) -> Variables = [Term|Rest]
    ;   compound(Term) -> functor(Term, _, Arity), argument_occurrences(1, Arity, Term, Variables, Rest)
    ;   Variables = Rest
    ).

argument_occurrences(Number, Arity, Term, Variables, Rest) :-
    arg(Number, Term, Argument),
    (   Number =:= Arity
    ->  occurrences(Argument, Variables, Rest)
    ;   occurrences(Argument, Variables, Middle),
        Next is Number + 1,
        argument_occurrences(Next, Arity, Term, Middle, Rest)
    ).

give_slots([], Count, Count).
give_slots([Variable|Variables], Slot, Count) :-
    ( arg(2, Variable, many) -> setarg(3, Variable, Slot), Next is Slot + 1 ; Next = Slot ),
    give_slots(Variables, Next, Count).

% --- The writer -------------------------------------------------------------------------------

new_writer(Registers, Fail, HasFrame, Writer) :-
    Writer = writer([], 0, Registers, Occupants, [], fail(Fail), quiet, HasFrame),
    length(Nobody, Registers), make_records(Nobody), Occupants =.. [occupants|Nobody].

emit(Writer, Instruction) :- arg(1, Writer, Code), setarg(1, Writer, [Instruction|Code]).

enter_chunk(Writer, Chunk) :- ( Chunk == same -> true ; setarg(2, Writer, Chunk) ).

fresh_register(Writer, Register) :-
    arg(3, Writer, Register), Next is Register + 1, setarg(3, Writer, Next).

% --- Variables --------------------------------------------------------------------------------

is_variable('$variable'(_, _, _, _, _, _)).
is_new('$variable'(_, _, _, _, unseen, _)).
is_void('$variable'(1, _, _, _, unseen, _)).

spend(Variable) :- add_uses(Variable, -1).

% The place is x(Register) or y(Slot). It counts as a use.
place_of(Variable, Writer, Place) :-
    spend(Variable),
    Variable = '$variable'(_, _, Slot, Register, Since, _),
    ( arg(2, Writer, Since) -> Place = x(Register) ; Place = y(Slot) ).

% The best register for a new variable.
register_for(Variable, Writer, Register) :-
    arg(6, Variable, Hint),
    ( Hint \== none, is_free(Hint, Writer) -> Register = Hint ; fresh_register(Writer, Register) ).

is_free(Register, writer(_, Chunk, _, Occupants, _, _, _, _)) :-
    Number is Register + 1,
    arg(Number, Occupants, '$variable'(Uses, _, _, Held, Since, _)),
    \+ ( Uses > 0, Since == Chunk, Held == Register ).

occupy(Register, Variable, Writer) :-
    arg(4, Writer, Occupants),
    Number is Register + 1,
    ( arg(Number, Occupants, _) -> setarg(Number, Occupants, Variable) ; true ).

% Keeps other variables out of a register until the holder has been spent.
hold_register(Register, Writer, Holder) :-
    arg(2, Writer, Chunk),
    Holder = '$variable'(1, none, none, Register, Chunk, none),
    occupy(Register, Holder, Writer).

% The first occurrence of a variable has put it in a register.
define_in(Register, Variable, Writer) :-
    occupy(Register, Variable, Writer),
    note_in(Register, Variable, Writer),
    arg(3, Variable, Slot),
    ( Slot == none -> true ; emit(Writer, move_xy(Register, Slot)) ).

note_in(Register, Variable, Writer) :-
    arg(2, Writer, Chunk), setarg(4, Variable, Register), note_seen(Variable, Chunk, Writer).

% The first occurrence is to put it only in its slot.
define_in_slot(Variable, Writer, Slot) :-
    arg(3, Variable, Slot), Slot \== none, note_seen(Variable, nowhere, Writer).

note_seen(Variable, Since, Writer) :-
    spend(Variable), setarg(5, Variable, Since), arg(5, Writer, Seen),
    setarg(5, Writer, [Variable|Seen]).

% --- Branches ---------------------------------------------------------------------------------

% A branch does not see the variables of its sibling.
forget_since(Count, Writer) :-
    arg(5, Writer, Seen), length(Seen, Now), Newer is Now - Count,
    forget_newest(Newer, Seen, Older), setarg(5, Writer, Older).

forget_newest(0, Seen, Seen) :- !.
forget_newest(Count, [Variable|Seen], Older) :-
    setarg(5, Variable, unseen), Fewer is Count - 1, forget_newest(Fewer, Seen, Older).

seen_count(Writer, Count) :- arg(5, Writer, Seen), length(Seen, Count).

% A new variable that outlives a pair of branches is made before them.
make_outliving(Branches, Writer) :-
    occurrences(Branches, Variables, []),
    add_to_each(Variables, -1),
    outliving(Variables, Outliving),
    add_to_each(Variables, 1),
    make_each(Outliving, Writer).

add_to_each([], _).
add_to_each([Variable|Variables], More) :- add_uses(Variable, More), add_to_each(Variables, More).

outliving([], []).
outliving([Variable|Variables], Outliving) :-
    (   is_new(Variable), arg(1, Variable, Uses), Uses > 0
    ->  Outliving = [Variable|Rest]
    ;   Outliving = Rest
    ),
    outliving(Variables, Rest).

make_each([], _).
make_each([Variable|Variables], Writer) :-
    ( is_new(Variable) -> add_uses(Variable, 1), load_term(Variable, Writer, _) ; true ),
    make_each(Variables, Writer).

% --- Live slots -------------------------------------------------------------------------------

% A bit for each slot that the collector must follow, as a list of bytes.
live_slots(Writer, Bytes) :- arg(5, Writer, Seen), slot_bits(Seen, 0, Bits), bytes_of(Bits, Bytes).

slot_bits([], Bits, Bits).
slot_bits(['$variable'(Uses, _, Slot, _, _, _)|Seen], Bits0, Bits) :-
    ( Uses > 0, Slot \== none -> Bits1 is Bits0 \/ (1 << Slot) ; Bits1 = Bits0 ),
    slot_bits(Seen, Bits1, Bits).

% The least significant comes first.
bytes_of(0, []) :- !.
bytes_of(Bits, [Byte|Bytes]) :- Byte is Bits /\ 255, Rest is Bits >> 8, bytes_of(Rest, Bytes).
