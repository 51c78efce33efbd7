% library(yall): lambda expressions, written Parameters>>Goal or Shared/Parameters>>Goal.
%
% A lambda is copied before each call, all but the variables of Shared. Arguments beyond its
% parameters are added to the goal.

:- public([(>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
           (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9, is_lambda/1, lambda_calls/2]).

>>(Parameters, Goal) :- call_lambda(Parameters, Goal, []).
>>(Parameters, Goal, A) :- call_lambda(Parameters, Goal, [A]).
>>(Parameters, Goal, A, B) :- call_lambda(Parameters, Goal, [A, B]).
>>(Parameters, Goal, A, B, C) :- call_lambda(Parameters, Goal, [A, B, C]).
>>(Parameters, Goal, A, B, C, D) :- call_lambda(Parameters, Goal, [A, B, C, D]).
>>(Parameters, Goal, A, B, C, D, E) :- call_lambda(Parameters, Goal, [A, B, C, D, E]).
>>(Parameters, Goal, A, B, C, D, E, F) :- call_lambda(Parameters, Goal, [A, B, C, D, E, F]).
>>(Parameters, Goal, A, B, C, D, E, F, G) :- call_lambda(Parameters, Goal, [A, B, C, D, E, F, G]).

/(Shared, Goal) :- call_lambda(Shared/[], Goal, []).
/(Shared, Goal, A) :- call_lambda(Shared/[], Goal, [A]).
/(Shared, Goal, A, B) :- call_lambda(Shared/[], Goal, [A, B]).
/(Shared, Goal, A, B, C) :- call_lambda(Shared/[], Goal, [A, B, C]).
/(Shared, Goal, A, B, C, D) :- call_lambda(Shared/[], Goal, [A, B, C, D]).
/(Shared, Goal, A, B, C, D, E) :- call_lambda(Shared/[], Goal, [A, B, C, D, E]).
/(Shared, Goal, A, B, C, D, E, F) :- call_lambda(Shared/[], Goal, [A, B, C, D, E, F]).
/(Shared, Goal, A, B, C, D, E, F, G) :- call_lambda(Shared/[], Goal, [A, B, C, D, E, F, G]).

call_lambda(Head, Goal, Arguments) :-
    ( nonvar(Head), Head = Shared/Named -> true ; Shared = [], Named = Head ),
    (   '$has_modules'
    ->  % As in SWI-Prolog, a ground argument is not copied, and so can be changed in place.
        goal_skeleton(Goal, Shared, skeleton(Term, Holes, Parts)),
        copy_term_nat(copy(Holes, Named, Term), copy(Parts, Parameters, Fresh))
    ;   copy_term(copy(Shared, Named, Goal), copy(Shared, Parameters, Fresh))
    ),
    ( is_list(Parameters) -> true ; must_be(list, Parameters) ),
    pass_arguments(Parameters, Arguments, Fresh, Head>>Goal).

pass_arguments([], Extra, Goal, _) :- ( Extra == [] -> call(Goal) ; apply(Goal, Extra) ).
pass_arguments([Parameter|Parameters], Arguments, Goal, Lambda) :-
    (   Arguments = [Argument|Rest]
    ->  Parameter = Argument, pass_arguments(Parameters, Rest, Goal, Lambda)
    ;   '$has_modules'
    ->  Lambda = (Head>>Given), strip_module(Given, Module, Plain),
        domain_error(lambda_parameters, Head>>(Module:Plain))
    ;   domain_error(lambda_parameters, Lambda)
    ).

is_lambda(Term) :- lambda_parameters(Term, _, _).

lambda_parameters(Term, Parameters, Goal) :-
    nonvar(Term), Term = (Head>>Goal), nonvar(Head), callable(Goal),
    ( Head = _/Parameters -> true ; Parameters = Head ),
    is_list(Parameters).

% The goal that the lambda calls, with a variable for each argument beyond its parameters.
lambda_calls(Call, Goal) :-
    must_be(compound, Call), Call =.. [Name, Head, Closure|Arguments],
    (   Name == (/)
    ->  Extra = Arguments
    ;   lambda_parameters(Head>>Closure, Parameters, _), Name == (>>),
        append(Parameters, Extra, Arguments)
    ),
    extend_goal(Closure, Extra, Goal).
