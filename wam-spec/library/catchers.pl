% Clean-up goals that are told how their goal ended.

:- public([setup_call_catcher_cleanup/4, call_cleanup/3, catch_with_backtrace/3]).

% An error carries no backtrace.
catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

% The ending is exit, fail, exception(Ball), or ! if the goal's choice points were taken away.
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    State = ending(!),
    setup_call_cleanup(Setup, noting_ending(Goal, State),
                       ( arg(1, State, Catcher) -> call(Cleanup) ; true )).

noting_ending(Goal, State) :-
    (   '$choice'(Before),
        catch(Goal, Ball, ( nb_setarg(1, State, exception(Ball)), throw(Ball) )),
        '$choice'(After),
        ( Before == After -> !, nb_setarg(1, State, exit) ; true )
    ;   nb_setarg(1, State, fail), fail
    ).
