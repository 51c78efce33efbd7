% library(prolog_code): taking goals and heads apart, and putting them together.

:- public([comma_list/2, semicolon_list/2, mkconj/3, mkdisj/3, pi_head/2, head_name_arity/3,
           most_general_goal/2, extend_goal/3, is_control_goal/1, is_predicate_indicator/1]).

comma_list(Conjunction, Goals) :- operand_list(',', Conjunction, Goals).
semicolon_list(Disjunction, Goals) :- operand_list(;, Disjunction, Goals).

operand_list(Operator, Term, Operands) :-
    (   var(Term), is_list(Operands)
    ->  Operands = [First|Others], joined_operands(Others, First, Operator, Term)
    ;   check_acyclic(Term), operands_of(Term, Operator, Found, []), Operands = Found
    ).

joined_operands([], Last, _, Last).
joined_operands([Next|Others], First, Operator, Term) :-
    Term =.. [Operator, First, Rest], joined_operands(Others, Next, Operator, Rest).

operands_of(Term, Operator, Operands, Rest) :-
    (   compound(Term), Term =.. [Operator, A, B]
    ->  operands_of(A, Operator, Operands, Middle), operands_of(B, Operator, Middle, Rest)
    ;   Operands = [Term|Rest]
    ).

mkconj(A, B, Both) :- ( A == true -> Both = B ; B == true -> Both = A ; Both = (A, B) ).

mkdisj(A, B, Either) :-
    (   ( A == false ; A == fail ) -> Either = B
    ;   ( B == false ; B == fail ) -> Either = A
    ;   Either = (A ; B)
    ).

pi_head(Indicator, Head) :-
    check_prefixes(Indicator), check_prefixes(Head),
    (   ( nonvar(Indicator) ; nonvar(Head) ), Indicator = Module:Plain, Head = Module:Inner
    ->  pi_head(Plain, Inner)
    ;   nonvar(Indicator), Indicator = Name//Count
    ->  Arity is Count + 2, functor(Head, Name, Arity)
    ;   Indicator = Name/Arity, functor(Head, Name, Arity)
    ).

head_name_arity(Head, Name, Arity) :-
    check_prefixes(Head), check_prefixes(Name),
    (   ( nonvar(Head) ; nonvar(Name) ), Head = Module:Inner, Name = Module:Plain
    ->  head_name_arity(Inner, Plain, Arity)
    ;   functor(Head, Name, Arity)
    ).

most_general_goal(Goal, General) :-
    head_name_arity(Goal, Name, Arity), head_name_arity(General, Name, Arity).

extend_goal(Goal, Extra, Extended) :-
    check_prefixes(Goal), must_be(list, Extra),
    (   var(Goal) -> Extended =.. [call, Goal|Extra]
    ;   Goal = Module:Plain -> Extended = Module:Inner, extend_goal(Plain, Extra, Inner)
    ;   must_be(callable, Goal), Goal =.. Parts, append(Parts, Extra, All), Extended =.. All
    ).

is_control_goal(Goal) :-
    nonvar(Goal), ( control_parts(Goal, _, _) ; Goal = (\+ _) ; Goal = '|'(_, _) ), !.

is_predicate_indicator(Term) :-
    strip_module(Term, _, Plain), nonvar(Plain), ( Plain = Name/Arity ; Plain = Name//Arity ), !,
    atom(Name), integer(Arity), Arity >= 0.
