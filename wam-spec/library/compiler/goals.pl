% From a body to a list of these goals:
%
%   call(Goal, After)                       call_term(Arguments, After)
%   unify(A, B)    is(Value, Expression)    builtin(Instruction, Goal)    fail
%   mark(Level)    cut(Level)               cleaning_cut(Level, After)    disarm(Level)
%   if(Tests, Then, Start, Else, After)     or(Left, Start, Right, After)
%
% A chunk is a stretch of goals across which registers keep their values. After is the number of the
% chunk that follows the goal, and Start that of the second branch. An `if` needs no choice point.
%
% Progress is progress(Chunk, LastChunk, Calls). A cut level is level(Variable, Calls), so a cut knows
% whether a call has come between that could have left a clean-up goal.

body_goals(Body, Level, Goals) :- goals_of(Body, level(Level, 0), progress(0, 0, 0), Goals, []).

goals_of(Goal, Level, Progress, Goals, Rest) :-
    (   \+ callable(Goal)
    ->  Goals = [call_term([Goal], After)|Rest], note_call(Progress, After)
    ;   is_library_goal(Goal), inline_goal(Goal, Level, Progress, Goals, Rest)
    ->  true
    ;   Goals = [call(Goal, After)|Rest], note_call(Progress, After)
    ).

is_library_goal(Goal) :- '$plain_kind'(Goal, Kind), ( Kind == protected -> true ; Kind == library ).

% It fails, having changed nothing, for a goal that is called like any other.
inline_goal((A, B), Level, Progress, Goals, Rest) :- !,
    goals_of(A, Level, Progress, Goals, Middle), goals_of(B, Level, Progress, Middle, Rest).
inline_goal(true, _, _, Goals, Goals) :- !.
inline_goal(fail, _, _, [fail|Rest], Rest) :- !.
inline_goal(false, _, _, [fail|Rest], Rest) :- !.
inline_goal(!, Level, Progress, [Cut|Rest], Rest) :- !, cut_to(Level, Progress, Cut).
inline_goal(A = B, _, _, [unify(A, B)|Rest], Rest) :- !.
inline_goal(A is B, _, _, [is(A, B)|Rest], Rest) :- !.
inline_goal((A ; B), Level, Progress, Goals, Rest) :- !,
    alternatives(A, B, Level, Progress, Goals, Rest).
inline_goal((A -> B), Level, Progress, Goals, Rest) :- !,
    alternatives((A -> B), fail, Level, Progress, Goals, Rest).
inline_goal((A *-> B), Level, Progress, Goals, Rest) :- !,
    opaque_goals(A, Progress, Goals, Middle), goals_of(B, Level, Progress, Middle, Rest).
inline_goal(\+ A, Level, Progress, Goals, Rest) :- !,
    alternatives((call(A) -> fail), true, Level, Progress, Goals, Rest).
inline_goal(not(A), Level, Progress, Goals, Rest) :- !, inline_goal(\+ A, Level, Progress, Goals, Rest).
inline_goal(once(A), Level, Progress, Goals, Rest) :- !,
    inline_goal((call(A) -> true), Level, Progress, Goals, Rest).
inline_goal(ignore(A), Level, Progress, Goals, Rest) :- !,
    alternatives((call(A) -> true), true, Level, Progress, Goals, Rest).
inline_goal(forall(A, B), Level, Progress, Goals, Rest) :- !,
    alternatives((call(A), \+ B -> fail), true, Level, Progress, Goals, Rest).
inline_goal(findall(Template, Goal, List), _, Progress, Goals, Rest) :- !,
    Goals = [builtin(action1, '$bag_open'(List)), or(Collect, Start, Close, After)|Rest],
    arg(3, Progress, Calls),
    inline_goal(call(Goal), _, Progress, Collect, [builtin(action1, '$bag_add'(Template)), fail]),
    next_chunk(Progress, Start),
    setarg(3, Progress, Calls),
    Close = [builtin(function0, '$bag_close'(List))],
    next_chunk(Progress, After).
inline_goal(call(Goal), _, Progress, Goals, Rest) :- is_plain_body(Goal), !,
    opaque_goals(Goal, Progress, Goals, Rest).
inline_goal(Goal, _, _, [if([Test], [], Chunk, [fail], Chunk)|Rest], Rest) :- as_test(Goal, Test), !,
    Chunk = same.
inline_goal(Goal, _, Progress, [Item|Rest], Rest) :-
    functor(Goal, Name, Arity),
    (   Name == call
    ->  Goal =.. [_|Arguments], Item = call_term(Arguments, After), note_call(Progress, After)
    ;   builtin_instruction(Arity, Instruction), '$can_name'(Instruction, Name)
    ->  Item = builtin(Instruction, Goal)
    ).

builtin_instruction(0, action0).
builtin_instruction(1, action1).    builtin_instruction(1, function0).
builtin_instruction(2, action2).    builtin_instruction(2, function1).
builtin_instruction(3, action3).    builtin_instruction(3, function2).
builtin_instruction(4, action4).    builtin_instruction(4, function3).
builtin_instruction(5, action5).    builtin_instruction(5, function4).

% Whether calling it means the same as compiling it: no variable in it could turn out to be a cut, and
% no number makes the whole an error.
is_plain_body(Body) :-
    callable(Body),
    ( control_parts(Body, A, B) -> is_plain_body(A), is_plain_body(B) ; true ).

% --- Cuts and calls ---------------------------------------------------------------------------

next_chunk(Progress, Chunk) :-
    arg(2, Progress, Last), Chunk is Last + 1, setarg(1, Progress, Chunk), setarg(2, Progress, Chunk).

note_call(Progress, After) :- next_chunk(Progress, After), setarg(3, Progress, After).

cut_to(level(Variable, Calls), Progress, Cut) :-
    (   arg(3, Progress, Calls)
    ->  Cut = cut(Variable)
    ;   Cut = cleaning_cut(Variable, After), next_chunk(Progress, After)
    ).

new_level(Progress, level(Variable, Calls), [mark(Variable)|Rest], Rest) :- arg(3, Progress, Calls).

% A body whose cuts are its own. A mark that no cut uses makes no code.
opaque_goals(Body, Progress, Goals, Rest) :-
    new_level(Progress, Level, Goals, Middle), goals_of(Body, Level, Progress, Middle, Rest).

% --- Branches ---------------------------------------------------------------------------------

alternatives(First, Second, Level, Progress, Goals, Rest) :-
    Progress = progress(Chunk, _, Calls),
    (   nonvar(First), First = (If -> Then), as_tests(If, Tests, [])
    ->  Goals = [if(Tests, Left, Chunk, Right, After)|Rest],
        goals_of(Then, Level, Progress, Left, []),
        arg(1, Progress, LeftChunk),
        setarg(1, Progress, Chunk),
        second_branch(Second, Level, Calls, Progress, Right),
        ( LeftChunk == Chunk, arg(1, Progress, Chunk) -> After = Chunk ; next_chunk(Progress, After) )
    ;   first_branch(First, Level, Progress, Left, Goals, [or(Left, Start, Right, After)|Rest]),
        next_chunk(Progress, Start),
        second_branch(Second, Level, Calls, Progress, Right),
        next_chunk(Progress, After)
    ).

% Before is what must come before the choice point.
first_branch(First, Level, Progress, Goals, Before, Rest) :-
    (   nonvar(First), First = (If -> Then)
    ->  new_level(Progress, Outside, Before, Rest),
        opaque_goals(If, Progress, Goals, [Cut|Later]),
        cut_to(Outside, Progress, Cut),
        goals_of(Then, Level, Progress, Later, [])
    ;   nonvar(First), First = (If *-> Then)
    ->  Before = Rest,
        Goals = [mark(Choice)|Condition],
        opaque_goals(If, Progress, Condition, [disarm(Choice)|Later]),
        goals_of(Then, Level, Progress, Later, [])
    ;   Before = Rest, goals_of(First, Level, Progress, Goals, [])
    ).

% The calls of the first branch have not happened here, but may have afterwards.
second_branch(Body, Level, CallsBefore, Progress, Goals) :-
    arg(3, Progress, FirstCalls),
    setarg(3, Progress, CallsBefore),
    goals_of(Body, Level, Progress, Goals, []),
    arg(3, Progress, SecondCalls),
    Calls is max(FirstCalls, SecondCalls),
    setarg(3, Progress, Calls).

% --- Tests ------------------------------------------------------------------------------------

% A condition of tests, and perhaps one last unification, leaves nothing to undo if it fails.
as_tests(Condition, Tests, Rest) :-
    nonvar(Condition),
    (   Condition = (First, Later)
    ->  as_test(First, Test), Tests = [Test|More], as_tests(Later, More, Rest)
    ;   Condition = call(Inner) -> as_tests(Inner, Tests, Rest)
    ;   Condition = (A = B) -> Tests = [match(A, B)|Rest]
    ;   as_test(Condition, Test), Tests = [Test|Rest]
    ).

as_test(Goal, _) :- var(Goal), !, fail.
as_test(A \= B, apart(A, B)) :- !.
as_test(A == B, identity(=:=, A, B)) :- !.
as_test(A \== B, identity(=\=, A, B)) :- !.
as_test(A @< B, order(<, A, B)) :- !.
as_test(A @=< B, order(=<, A, B)) :- !.
as_test(A @> B, order(>, A, B)) :- !.
as_test(A @>= B, order(>=, A, B)) :- !.
as_test(Goal, Test) :-
    compound(Goal),
    functor(Goal, Name, Arity),
    (   Arity =:= 2
    ->  '$can_name'(if_numbers_xx, Name), arg(1, Goal, A), arg(2, Goal, B), Test = numbers(Name, A, B)
    ;   Arity =:= 1, '$can_name'(if_type, Name), is_library_goal(Goal),
        arg(1, Goal, A), Test = type(Name, A)
    ).
