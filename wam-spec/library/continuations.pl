% Delimited control. machine/instructions/continuations.ipl says what a continuation is.

:- public([reset/3, shift/1, call_continuation/1]).

:- hidden('$reset').
:- hidden('$frame').

reset(Goal, Ball, Continuation) :- call_delimited(Goal, '$reset'(Ball, Continuation)).

% shift/1 knows this frame by the mark that it keeps.
call_delimited(Goal, Mark) :- call(Goal), arg(2, Mark, 0).

shift(Ball) :- '$shift'(Ball).

'$refuse_to_shift'(Ball) :-
    throw(error(existence_error(reset, Ball), context(shift/1, 'none is within reach for this ball'))).

call_continuation(Frames) :- must_be(list, Frames), '$continue'(Frames).

'$continue'(Frames) :- '$choice'(Level), '$resume_frames'(Frames, Level).

% A frame is built only when its turn comes, so that shift/1 need not take the later ones again.
'$resume_frames'([], _).
'$resume_frames'([Item|Items], Level) :-
    (   Items == []
    ->  resume_item(Item, Level)
    ;   resume_item(Item, Level), '$resume_frames'(Items, Level)
    ).

resume_item(Item, _) :- var(Item), !, instantiation_error(Item).
resume_item('$frame'(Site, Slots), Level) :- !, '$resume_frame'(Site, Slots, Level).
resume_item(catch(Inner, Catcher, Recovery), _) :- is_list(Inner), !,
    catch('$continue'(Inner), Catcher, Recovery).
resume_item(reset(Inner, Ball, Rest), _) :- is_list(Inner), !, reset('$continue'(Inner), Ball, Rest).
resume_item(Item, _) :- type_error(continuation, Item).
