% library(arithmetic). After `:- arithmetic_function(twice/1).`, the loader turns each twice(X) that it
% sees in an expression into a call of twice(X, Result) before the goal.

:- public([arithmetic_function/1, arithmetic_expression_value/2]).

% '$function'(Name, Arity, Module).
:- private_dynamic('$function'/3).

% A function that the machine has keeps its meaning.
arithmetic_function(Qualified) :-
    each_indicator(Qualified, user, Items),
    forall(( member(item(Module, Name, Arity, _), Items), \+ is_evaluable(Name, Arity),
             \+ '$function'(Name, Arity, Module) ),
           assertz('$function'(Name, Arity, Module))).

is_evaluable(Name, Arity) :-
    length(Operands, Arity), maplist(=(1), Operands), Sample =.. [Name|Operands],
    catch(_ is Sample, error(Formal, _), Formal \= type_error(evaluable, _)).

arithmetic_expression_value(Qualified, Value) :-
    module_and_term(Qualified, user, Module, Expression), check_acyclic(Expression),
    function_calls(Expression, Module, Plain, Goal, Value is Plain),
    call(Goal).

% Fails if the goal has none of the program's functions.
with_function_calls(Goal, Module, Expanded) :-
    compound(Goal), Goal =.. [Name, Left, Right], memberchk(Name, [is, =:=, =\=, <, >, =<, >=]),
    (   Name == (is)
    ->  Operands = [Right], Last = (Left is Plain), Plains = [Plain]
    ;   Operands = [Left, Right], Plains = [_, _], Last =.. [Name|Plains]
    ),
    each_function_call(Operands, Module, Plains, Expanded, Last),
    Expanded \== Last.

% Goal makes the calls, and then goes on with Rest.
function_calls(Expression, Module, Plain, Goal, Rest) :-
    (   callable(Expression), Expression \= [_|_]
    ->  Expression =.. [Name|Operands], length(Operands, Arity),
        (   member(Owner, [Module, user]), '$function'(Name, Arity, Owner)
        ->  evaluated_operands(Operands, Module, Arguments, [Plain], Goal, (Qualified, Rest)),
            Call =.. [Name|Arguments], ( '$has_modules' -> Qualified = Owner:Call ; Qualified = Call )
        ;   each_function_call(Operands, Module, Plains, Goal, Rest), Plain =.. [Name|Plains]
        )
    ;   Plain = Expression, Goal = Rest
    ).

each_function_call([], _, [], Rest, Rest).
each_function_call([Operand|Operands], Module, [Plain|Plains], Goal, Rest) :-
    function_calls(Operand, Module, Plain, Goal, Later),
    each_function_call(Operands, Module, Plains, Later, Rest).

evaluated_operands([], _, Result, Result, Rest, Rest).
evaluated_operands([Operand|Operands], Module, [Value|Values], Result, Goal, Rest) :-
    function_calls(Operand, Module, Plain, Goal, (Value is Plain, Later)),
    evaluated_operands(Operands, Module, Values, Result, Later, Rest).
