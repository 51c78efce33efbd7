% The places where the hooks of attributed variables run. See machine/instructions/waking.ipl.

% The code just written may have bound a variable that came from elsewhere.
note_binding(Writer) :- setarg(7, Writer, bound).

% A call runs hooks by itself, and a unification need not wait for them.
wake_before(Goal, Writer) :-
    (   arg(7, Writer, quiet) -> true
    ;   Goal = unify(_, _) -> true
    ;   ( Goal = call(_, _) ; Goal = call_term(_, _) ) -> setarg(7, Writer, quiet)
    ;   site(Writer, Site, Live), emit(Writer, wake(Site, Live)), setarg(7, Writer, quiet)
    ).

% A test that unifies holds only if the hooks agree.
confirm_test(match_constant(_, _, Else), Writer) :- !,
    site(Writer, Site, Live), emit(Writer, match_again(Else, Site, Live)).
confirm_test(match_value(_, _, Else), Writer) :- !,
    site(Writer, Site, Live), emit(Writer, match_again(Else, Site, Live)).
confirm_test(if_apart(A, B, Else), Writer) :- !,
    site(Writer, Site, Live), emit(Writer, apart_again(A, B, Else, Site, Live)).
confirm_test(_, _).

site(Writer, [HasFrame|Registers], Live) :-
    Writer = writer(_, Chunk, _, _, Seen, _, _, HasFrame),
    register_bits(Seen, Chunk, 0, Bits),
    bytes_of(Bits, Registers),
    live_slots(Writer, Live).

register_bits([], _, Bits, Bits).
register_bits(['$variable'(Uses, _, _, Register, Since, _)|Seen], Chunk, Bits0, Bits) :-
    ( Uses > 0, Since == Chunk -> Bits1 is Bits0 \/ (1 << Register) ; Bits1 = Bits0 ),
    register_bits(Seen, Chunk, Bits1, Bits).

% --- Moving them out of the usual way ---------------------------------------------------------

% Each goes after the clause, with a copy of the code that follows it.
with_waking_apart(Code, Usual, Rest) :- set_apart(Code, alone, Usual, Apart, Apart, Rest).

% The mode is `copying` while instructions go to both lists.
set_apart([], _, Usual, Usual, Apart, Apart).
set_apart([Item|Code], Mode, Usual, UsualRest, Apart, Rest) :-
    (   ( Item = wake(_, _) ; Item = match_again(_, _, _) )
    ->  Usual = [on_waking(Start)|Later], Apart = [label(Start), Item|More],
        set_apart(Code, copying, Later, UsualRest, More, Rest)
    ;   Item = if_apart(A, B, Else), Code = [Again|After], Again = apart_again(_, _, _, _, _)
    ->  Test = if_apart(A, B, Unified), Usual = [Test|Later],
        ( Mode == copying -> Apart = [Test, jump(Past)|Own] ; Apart = Own ),
        Own = [label(Unified), on_waking(Start), jump(Else), label(Start), Again, label(Past)|More],
        set_apart(After, copying, Later, UsualRest, More, Rest)
    ;   Mode == alone
    ->  Usual = [Item|Later], set_apart(Code, alone, Later, UsualRest, Apart, Rest)
    ;   Item = label(Label)
    ->  Usual = [Item|Later], Apart = [jump(Label)|More],
        set_apart(Code, alone, Later, UsualRest, More, Rest)
    ;   is_returned_to(Item)
    ->  Usual = [Item, label(Label)|Later], Apart = [Item, jump(Label)|More],
        set_apart(Code, alone, Later, UsualRest, More, Rest)
    ;   Usual = [Item|Later], Apart = [Item|More],
        ( ends_path(Item) -> Next = alone ; Next = copying ),
        set_apart(Code, Next, Later, UsualRest, More, Rest)
    ).

is_returned_to(call(_, _)).         is_returned_to(call_goal(_, _)).
is_returned_to(cut_cleaning(_, _)). is_returned_to(wake(_, _)).
is_returned_to(match_again(_, _, _)).
is_returned_to(apart_again(_, _, _, _, _)).

ends_path(proceed).                 ends_path(proceed_checked).
ends_path(execute(_)).              ends_path(execute_goal(_)).
ends_path(jump(_)).                 ends_path(fail).
