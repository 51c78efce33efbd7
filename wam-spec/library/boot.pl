% Starting a program, and ending it with the right exit status.
%
% The linker supplies the rest: '$start'/0 calls one of the ways to start, each '$step'/1 is something
% that the program's files do as they load, and each '$goal'/1 is a goal to run after that.
%
% Programs see only what the library declares `iso` or `public`. Its other predicates have no name at
% run time, except those that start with `$`. These can be dynamic, and can be called as terms or from
% outside. The loader turns '$boot' into '$library boot', a name that programs cannot reach.

:- private_dynamic('$script_arguments'/1).

'$boot' :-
    catch(( library_step(Step), call(Step), fail ; '$start' ), Ball, stop_after(Ball)),
    halt(0).

'$run_program' :- run_steps, run_goals.

'$run_interactively' :- '$run_program', top_level.

% --- Steps ------------------------------------------------------------------------------------

run_steps :- '$step'(Step), catch(Step, Ball, step_raised(Ball)), fail.
run_steps.

step_raised('$aborted') :- !, throw('$aborted').
step_raised(Ball) :- print_message(error, Ball).

% Comes before a file that defines the procedure anew.
'$wipe'(Indicator) :- '$wipe_procedure'(Indicator).

% Loading goes on after a directive that fails or raises an error.
'$directive'(Goal, Place) :- directive_as(Goal, Goal, Place).

directive_as(Goal, Shown, Place) :-
    (   catch(Goal, Ball, directive_raised(Ball, Place))
    ->  true
    ;   complain(['Warning: ', Place, ': the directive failed: ', quoted(Shown)])
    ).

directive_raised(Ball, Place) :-
    step_raised(Ball),
    complain(['  in the directive at ', Place]).

% Table is the name of a procedure that gives a list of clauses.
'$apply_packed'(Closure, Table) :- call(Table, Rows), forall(member(Row, Rows), call(Closure, Row)).

% --- Goals ------------------------------------------------------------------------------------

% Halts if the program has any goal.
run_goals :- '$goal'(_), !, forall('$goal'(Goal), run_goal(Goal)), halt(0).
run_goals.

run_goal(Goal) :-
    (   call_in_user(Goal)
    ->  true
    ;   shown_goal(Goal, Shown),
        complain(['Warning: the goal failed: ', quoted(Shown)]),
        halt(1)
    ).

% No clause builds '$main'/1, which firmware would then have to keep.
shown_goal(Goal, Shown) :- var(Goal), !, Shown = Goal.
shown_goal('$main'(Goal), Shown) :- !, Shown = Goal.
shown_goal(Goal, Goal).

% The goal of initialization(Goal, main). A script may define main/1, which gets its arguments.
'$main'(Goal) :-
    ( Goal == main ; Goal = _:Main, Main == main ),
    '$closure_in'(user, Goal, Name), '$plain_kind'(Name, none),
    functor(Call, Name, 1), \+ '$plain_kind'(Call, none), !,
    program_arguments(Arguments),
    call(Name, Arguments).
'$main'(Goal) :- call_in_user(Goal).

stop_after('$aborted') :- !, halt(130).
stop_after(Ball) :- catch(print_message(error, Ball), _, true), halt(2).

% Writes a line on standard error, after what is waiting for standard output.
complain(Parts) :-
    flush_output(user_output),
    write_complaint(Parts).

write_complaint([]) :- nl(user_error).
write_complaint([Part|Parts]) :-
    (   Part = quoted(Term)
    ->  '$write'(user_error, Term, [quoted, operators, lists, numbered], 1200, 12)
    ;   write(user_error, Part)
    ),
    write_complaint(Parts).

% --- Arguments --------------------------------------------------------------------------------

% The flag argv: the arguments that are meant for the program.
program_arguments(Arguments) :- '$script_arguments'(Kept), !, Arguments = Kept.
program_arguments(Arguments) :-
    process_arguments(1, All),
    ( All = ['--'|Rest] -> Arguments = Rest ; Arguments = All ).

process_arguments(Index, Arguments) :-
    (   '$argument'(Index, Argument)
    ->  Arguments = [Argument|Rest], Next is Index + 1, process_arguments(Next, Rest)
    ;   Arguments = []
    ).
