% library(clpfd): constraints over integers. This file turns expressions into constraints.
%
%   propagation.pl   running the queue, and what unification does
%   domains.pl       in/2, and asking about a variable; sets.pl has domains as values
%   linear.pl        sums
%   functions.pl     the other functions, with ends.pl for arithmetic on infinite ends
%   reification.pl   the truth of constraints
%   labeling.pl      search
%   counting.pl, matching.pl, tables.pl, ordering.pl, scheduling.pl     the global constraints
%   residues.pl      showing what is left
%   expansion.pl     what the loader does, so that known integers need no constraint
%
% machine/fd has the domains, the queue and the common propagators.

:- public([(#=)/2, (#\=)/2, (#<)/2, (#=<)/2, (#>)/2, (#>=)/2, sum/3, scalar_product/4]).

#=(A, B) :-
    (   integer(B), ( var(A) ; integer(A) ) -> A = B
    ;   integer(A), var(B) -> A = B
    ;   fd_compare(#=, A, B)
    ).
#\=(A, B) :- fd_compare(#\=, A, B).
#<(A, B) :- fd_compare(#<, A, B).
#=<(A, B) :- fd_compare(#=<, A, B).
#>(A, B) :- fd_compare(#>, A, B).
#>=(A, B) :- fd_compare(#>=, A, B).

fd_compare(Name, A, B) :-
    check_acyclic(A - B), '$fd_queue'(Queue), fd_post_comparison(Name, A, B, Queue), fd_settle(Queue).

% A Name B holds if Sign * (A - B) is in the relation to the constant.
fd_comparison(#=, equal, 1, 0).
fd_comparison(#\=, unequal, 1, 0).
fd_comparison(#=<, at_most, 1, 0).
fd_comparison(#<, at_most, 1, -1).
fd_comparison(#>=, at_most, -1, 0).
fd_comparison(#>, at_most, -1, -1).

fd_post_comparison(Name, A, B, Queue) :-
    Context = context(Queue, required),
    (   Name == (#=), fd_is_plain(A), fd_is_function(B) -> fd_post_function(B, A, Context)
    ;   Name == (#=), fd_is_plain(B), fd_is_function(A) -> fd_post_function(A, B, Context)
    ;   Name == (#\=), fd_distance(A, B, Inner, Distance)
    ->  Opposite is -Distance,
        fd_post_comparison(#\=, Inner, Distance, Queue),
        ( Distance =:= 0 -> true ; fd_post_comparison(#\=, Inner, Opposite, Queue) )
    ;   fd_difference(Name, A, B, Context, Relation, Sum, Constant),
        fd_post_linear(Relation, Sum, Constant, 1, Queue)
    ).

fd_is_plain(Term) :- ( var(Term) -> true ; integer(Term) ).

fd_distance(A, B, Inner, Distance) :-
    (   integer(B) -> nonvar(A), A = abs(Inner), Distance = B
    ;   integer(A), nonvar(B), B = abs(Inner), Distance = A
    ),
    Distance >= 0.

fd_difference(Name, A, B, Context, Relation, Sum, Constant) :-
    fd_comparison(Name, Relation, Sign, Limit),
    Opposite is -Sign,
    fd_sum(A, Sign, Context, Sum, Rest, 0, Middle),
    fd_sum(B, Opposite, Context, Rest, [], Middle, Offset),
    Constant is Limit - Offset.

% --- Sums -------------------------------------------------------------------------------------
%
% A context is context(Queue, Conditions). Where a constraint is only reified, the conditions collect
% what must hold for its functions to be defined. Otherwise they are `required`.

% Adds Factor * Expression to a sum, which is term(Factor, Variable, Rest) or [], and to a constant.
fd_sum(Expression, Factor, Context, Sum, Rest, Constant0, Constant) :-
    (   var(Expression) -> Sum = term(Factor, Expression, Rest), Constant = Constant0
    ;   integer(Expression) -> Sum = Rest, Constant is Constant0 + Factor * Expression
    ;   fd_compound_sum(Expression, Factor, Context, Sum, Rest, Constant0, Constant)
    ).

fd_compound_sum(A + B, Factor, Context, Sum, Rest, Constant0, Constant) :- !,
    fd_sum(A, Factor, Context, Sum, Middle, Constant0, Constant1),
    fd_sum(B, Factor, Context, Middle, Rest, Constant1, Constant).
fd_compound_sum(A - B, Factor, Context, Sum, Rest, Constant0, Constant) :- !,
    fd_sum(A, Factor, Context, Sum, Middle, Constant0, Constant1),
    Opposite is -Factor,
    fd_sum(B, Opposite, Context, Middle, Rest, Constant1, Constant).
fd_compound_sum(A * B, Factor, Context, Sum, Rest, Constant0, Constant) :-
    ( integer(A) -> Scale = A, Other = B ; integer(B), Scale = B, Other = A ), !,
    Product is Factor * Scale,
    fd_sum(Other, Product, Context, Sum, Rest, Constant0, Constant).
fd_compound_sum(Expression, Factor, Context, Sum, Rest, Constant0, Constant) :-
    ( fd_rewritten(Expression, Simpler) -> true ; fd_applied(Expression, Context, _, Simpler) ),
    fd_sum(Simpler, Factor, Context, Sum, Rest, Constant0, Constant).

fd_rewritten(-A, -1 * A).
fd_rewritten(\ A, -1 - A).
fd_rewritten(?(A), A) :- fd_check_plain(A).
fd_rewritten(#(A), A) :- fd_check_plain(A).
fd_rewritten(A << Count, A * Scale) :- integer(Count), Count >= 0, Scale is 1 << Count.

fd_check_plain(Term) :- ( fd_is_plain(Term) -> true ; type_error(integer, Term) ).

% An integer or a variable that has the value of the expression.
fd_operand(Expression, Context, Operand) :-
    (   fd_is_plain(Expression)
    ->  Operand = Expression
    ;   fd_sum(Expression, 1, Context, Sum, [], 0, Constant),
        (   Sum == [] -> Operand = Constant
        ;   Constant =:= 0, Sum = term(1, Variable, []) -> Operand = Variable
        ;   arg(1, Context, Queue), Opposite is -Constant,
            fd_post_linear(equal, term(-1, Operand, Sum), Opposite, 1, Queue)
        )
    ).

% --- Functions --------------------------------------------------------------------------------

% One of a single argument has zero for its second.
fd_function(A * B, *, A, B).            fd_function(A ^ B, ^, A, B).
fd_function(A // B, //, A, B).          fd_function(A div B, div, A, B).
fd_function(A rem B, rem, A, B).        fd_function(A mod B, mod, A, B).
fd_function(rdiv(A, B), rdiv, A, B).    fd_function(abs(A), abs, A, 0).
fd_function(min(A, B), min, A, B).      fd_function(max(A, B), max, A, B).
fd_function(A /\ B, /\, A, B).          fd_function(A \/ B, \/, A, B).
fd_function(A xor B, xor, A, B).        fd_function(popcount(A), popcount, A, 0).
fd_function(A << B, <<, A, B).          fd_function(A >> B, >>, A, B).
fd_function(msb(A), msb, A, 0).         fd_function(lsb(A), lsb, A, 0).

fd_is_function(Term) :-
    compound(Term), fd_function(Term, Name, A, B),
    \+ ( Name == (*), ( integer(A) ; integer(B) ) ), \+ fd_rewritten(Term, _).

fd_post_function(Expression, Result, Context) :-
    fd_applied(Expression, Context, Result, Simpler),
    (   Simpler == Result
    ->  true
    ;   fd_difference(#=, Result, Simpler, Context, Relation, Sum, Constant),
        arg(1, Context, Queue), fd_post_linear(Relation, Sum, Constant, 1, Queue)
    ).

% Simpler has the value of the expression. It is Result if that takes a propagator.
fd_applied(Expression, Context, Result, Simpler) :-
    ( fd_function(Expression, Name, A, B) -> true ; domain_error(clpfd_expression, Expression) ),
    fd_operand(A, Context, X),
    ( B == A -> Given = X ; fd_operand(B, Context, Given) ),
    Context = context(Queue, Conditions),
    (   Conditions \== required, fd_made_total(Name, X, Given, Queue, Total, Y, Condition)
    ->  setarg(2, Context, [Condition|Conditions])
    ;   Total = Name, Y = Given
    ),
    (   integer(X), integer(Y) -> fd_value(Total, X, Y, Simpler)
    ;   Total == (*), ( integer(X) ; integer(Y) ) -> Simpler = X * Y
    ;   Simpler = Result, fd_attach_function(Total, X, Y, Result, Queue)
    ).

% Where the function is not defined, it gets a harmless second argument and Defined is 0.
fd_made_total(Name, X, Given, Queue, Total, Y, Defined) :-
    (   Name == (^)
    ->  '$fd_low'(Given, Low), '$fd_below'(Low, 0),
        Condition = #\/(#>=(Given, 0), #=(abs(X), 1)), Harmless = Given * Defined, Total = Name
    ;   Name == rdiv
    ->  Condition = #=(X mod Given, 0), Harmless = (Given - 1) * Defined + 1, Total = (//)
    ;   fd_divides(Name), '$fd_contains'(Given, 0),
        Condition = #\=(Given, 0), Harmless = Given + 1 - Defined, Total = Name
    ),
    fd_truth_of(Condition, Defined, Queue),
    fd_operand(Harmless, context(Queue, required), Y).

% --- Lists ------------------------------------------------------------------------------------

sum(Variables, Name, Expression) :-
    '$need_constraints',
    fd_check_list(Variables), fd_ones(Variables, Ones),
    fd_scalar_product(Ones, Variables, Name, Expression).

scalar_product(Factors, Variables, Name, Expression) :-
    must_be(list(integer), Factors), fd_check_list(Variables),
    fd_scalar_product(Factors, Variables, Name, Expression).

fd_scalar_product(Factors, Variables, Name, Expression) :-
    fd_check_comparison(Name, scalar_product_relation),
    fd_products(Factors, Variables, 0, Products),
    fd_compare(Name, Products, Expression).

fd_check_comparison(Name, Domain) :-
    must_be(nonvar, Name), ( fd_comparison(Name, _, _, _) -> true ; domain_error(Domain, Name) ).

fd_ones([], []).
fd_ones([_|Variables], [1|Ones]) :- fd_ones(Variables, Ones).

fd_products([], [], Sum, Sum).
fd_products([Factor|Factors], [Variable|Variables], Before, Sum) :-
    fd_products(Factors, Variables, Before + Factor * Variable, Sum).

fd_check_list(List) :- must_be(list, List), fd_check_each(List).

fd_check_each([]).
fd_check_each([Term|Terms]) :- fd_check_plain(Term), fd_check_each(Terms).

fd_check_lists(Lists) :- must_be(list, Lists), forall(member(List, Lists), fd_check_list(List)).
