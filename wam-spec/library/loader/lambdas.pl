% With modules, a lambda that a static clause gives to a meta-predicate becomes a procedure.
%
% A lambda is copied before each call. That changes nothing if the variables that it shares with the
% goals before it are ground, so the clause tests them once, and keeps the lambda for when they are not.

:- private_dynamic('$lambda_count'/1).

with_compiled_lambdas(Head, Body, Context, Compiled) :-
    (   '$has_modules', compound(Body), mentions_lambda(Body),
        context_mode(Context, Mode), \+ is_dynamic_in(Mode, Head),
        functor(Head, Name, _), plain_name(Name, Module, _)
    ->  context_load(Context, Load), arg(4, Load, Latest),
        compile_lambdas(Body, Module, Context, Head, _, Compiled),
        setarg(4, Load, Latest)
    ;   Compiled = Body
    ).

mentions_lambda(Term) :-
    (   Term = (Parameters>>_), compound(Parameters)
    ->  true
    ;   compound_name_arity(Term, _, Arity), mentions_lambda(1, Arity, Term)
    ).

mentions_lambda(Number, Arity, Term) :-
    Number =< Arity, arg(Number, Term, Argument),
    (   Number =:= Arity -> compound(Argument), mentions_lambda(Argument)
    ;   compound(Argument), mentions_lambda(Argument) -> true
    ;   Next is Number + 1, mentions_lambda(Next, Arity, Term)
    ).

% Seen is a term with all the variables that may have been bound so far.
compile_lambdas(Goal, Module, Context, Seen0, Seen, Compiled) :-
    (   nonvar(Goal), Goal = Inner:Plain, atom(Inner)
    ->  Compiled = Inner:Result, compile_lambdas(Plain, Inner, Context, Seen0, Seen, Result)
    ;   argument_kinds(Module, Goal, Kinds)
    ->  Goal =.. [Name|Arguments],
        data_arguments(Kinds, Arguments, Data),
        ( has_closed_lambdas(Module, Name) -> Sharing = closed ; Sharing = open ),
        lambda_arguments(Kinds, Arguments, Module-Sharing, Context, Seen0-Data, Seen, Results, Needed),
        Direct =.. [Name|Results],
        term_variables(Needed, Variables),
        (   Variables == []
        ->  Compiled = Direct
        ;   ( Variables = [Only] -> Test = ground(Only) ; Test = ground(Variables) ),
            Compiled = ( Test -> Direct ; Goal )
        )
    ;   Seen = Seen0-Goal, Compiled = Goal
    ).

data_arguments([], [], []).
data_arguments([Kind|Kinds], [Argument|Arguments], [Data|Others]) :-
    (   ( Kind == 0 ; Kind == (^) ) -> Data = []
    ;   lambda_parts(Argument, Kind, Free, _, _) -> Data = Free
    ;   Data = Argument
    ),
    data_arguments(Kinds, Arguments, Others).

% Needed has the variables that must be ground.
lambda_arguments([], [], _, _, Seen, Seen, [], []).
lambda_arguments([Kind|Kinds], [Argument|Arguments], Site, Context, Seen0, Seen, [Result|Results],
                 [Needed|Others]) :-
    Site = Module-_,
    (   Kind == 0
    ->  compile_lambdas(Argument, Module, Context, Seen0, Seen1, Result), Needed = []
    ;   lambda_parts(Argument, Kind, Free, Parameters, Body)
    ->  lambda_procedure(Argument, Free, Parameters, Body, Site, Context, Seen0, Result, Needed),
        Seen1 = Seen0
    ;   Result = Argument, Needed = [], Seen1 = Seen0-Argument
    ),
    lambda_arguments(Kinds, Arguments, Site, Context, Seen1, Seen, Results, Others).

% There is a parameter for each argument that the closure will be given. It fails for a lambda that is
% better left to raise its error, or that is not yet known in full.
lambda_parts(Lambda, Count, Free, Parameters, Body) :-
    integer(Count), Count > 0, nonvar(Lambda), Lambda = (Front>>Goal), nonvar(Front),
    ( Front = Free/Named -> true ; Free = [], Named = Front ),
    is_list(Named), length(Parameters, Count), append(Named, Extra, Parameters),
    callable(Goal),
    ( Extra == [] -> Whole = Goal ; Whole =.. [call, Goal|Extra] ),
    loaded_body(Whole, Body),
    Arity is Count + 2, functor(Call, >>, Arity), is_library_goal(Call).

lambda_procedure(Lambda, Free, Parameters, Body, Module-Sharing, Context, Seen, Closure, Needed) :-
    (   Lambda = (_>>Goal), \+ is_extended(Goal, Body), Sharing == closed
    ->  Needed = []
    ;   free_variables_of(Lambda, Seen, Local), free_variables_of(Lambda, Local-Free, Needed)
    ),
    term_variables(Free-Needed, Passed),
    lambda_name(Parameters-Body, Name),
    Closure =.. [Name|Passed],
    append(Passed, Parameters, Arguments), Plain =.. [Name|Arguments],
    own_head(Module, Plain, Head),
    load_own_clause(Head, Plain, Body, Context).

% With these libraries loaded SWI-Prolog compiles lambdas too, and shares only what precedes a `/`. It
% does so only for a meta-predicate that it knows by then, and it loads most at their first call.
has_closed_lambdas(Module, Name) :-
    member(Library, [apply_macros, clpfd, yall]), '$asked_for'(_, Library), !,
    (   Name == maplist, Library \== yall -> true
    ;   memberchk(Name, [maplist, foldl, scanl, include, exclude, partition, convlist])
    ->  '$asked_for'(Module, apply)
    ;   Name == call -> true
    ;   own_head(Module, Name, Own), '$meta'(Own, _, _) -> true
    ).

is_extended(Goal, Body) :- compound(Body), Body =.. [call, Closure, _|_], Closure == Goal.

% The hash keeps it apart from those of a program that another engine compiled.
lambda_name(Lambda, Name) :-
    ( retract('$lambda_count'(Before)) -> Count is Before + 1 ; Count = 1 ),
    assertz('$lambda_count'(Count)),
    variant_key_hash(Lambda, Hash),
    atomic_list_concat(['$lambda', Count, Hash], ' ', Name).
