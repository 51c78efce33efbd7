% Definite clause grammars.

:- public([phrase/2, phrase/3, dcg_translate_rule/2]).

dcg_translate_rule((Left --> Right), Clause) :-
    (   nonvar(Left), Left = (NonTerminal, PushBack)
    ->  grammar_head(NonTerminal, S0, S, Head),
        grammar_body(Right, S0, Middle, Goal),
        (   var(PushBack), '$has_modules'
        ->  Restore = phrase(PushBack, S, Middle)
        ;   grammar_terminals(PushBack, S, Middle, Restore)
        ),
        Body = (Goal, Restore)
    ;   grammar_head(Left, S0, S, Head),
        grammar_body(Right, S0, S, Body)
    ),
    % Terminals that come first go into the head, where they can index the rule.
    (   Body = (Input = List), Input == S0 -> S0 = List, Result = Head
    ;   Body = (First, Rest), nonvar(First), First = (Input = List), Input == S0
    ->  S0 = List, Result = (Head :- Rest)
    ;   Result = (Head :- Body)
    ),
    Clause = Result.

grammar_head(Term, S0, S, Head) :-
    (   var(Term) -> throw(error(instantiation_error, _))
    ;   is_grammar_control(Term) -> throw(error(permission_error(define, grammar_control, Term), _))
    ;   grammar_call(Term, S0, S, Head)
    ).

grammar_call(Module:Term, S0, S, Module:Goal) :-
    atom(Module), nonvar(Term), !, grammar_body(Term, S0, S, Goal).
grammar_call('()'(Name), S0, S, Goal) :-
    respelled_goal('()'(Name), _), !, grammar_call(Name, S0, S, Goal).
grammar_call(Term, S0, S, Goal) :-
    ( callable(Term) -> true ; throw(error(type_error(callable, Term), _)) ),
    Term =.. Parts, append(Parts, [S0, S], Longer), Goal =.. Longer.

is_grammar_control([]).
is_grammar_control([_|_]).
is_grammar_control((_, _)).
is_grammar_control((_ ; _)).
is_grammar_control('|'(_, _)).
is_grammar_control((_ -> _)).
is_grammar_control((_ *-> _)).
is_grammar_control(\+ _).
is_grammar_control({_}).
is_grammar_control({}).
is_grammar_control(!).

% S is unified last, after any cut or goal, so a rule acts the same whether or not it is given.
grammar_body(Term, S0, S, phrase(Term, S0, S)) :- var(Term), !.
grammar_body([], S0, S, S0 = S) :- !.
grammar_body([Item|Items], S0, S, Goal) :- !, grammar_terminals([Item|Items], S0, S, Goal).
grammar_body(String, S0, S, Goal) :-
    '$is_string'(String), !, grammar_terminals(String, S0, S, Goal).
grammar_body((A, B), S0, S, Goal) :- !,
    grammar_body(A, S0, Middle, First),
    grammar_body(B, Middle, S, Second),
    grammar_sequence(A, First, Second, Goal).
grammar_body((A ; B), S0, S, (Either ; Or)) :- !,
    grammar_body(A, S0, S, Either), grammar_body(B, S0, S, Or).
grammar_body('|'(A, B), S0, S, Goal) :- !, grammar_body((A ; B), S0, S, Goal).
grammar_body((A -> B), S0, S, (If -> Then)) :- !,
    grammar_body(A, S0, Middle, If), grammar_body(B, Middle, S, Then).
grammar_body((A *-> B), S0, S, (If *-> Then)) :- !,
    grammar_body(A, S0, Middle, If), grammar_body(B, Middle, S, Then).
grammar_body(\+ A, S0, S, (\+ Goal, S0 = S)) :- !, grammar_body(A, S0, _, Goal).
grammar_body({Goal}, S0, S, (Goal, S0 = S)) :- !.
grammar_body({}, S0, S, S0 = S) :- !.
grammar_body(!, S0, S, (!, S0 = S)) :- !.
grammar_body(Term, S0, S, Goal) :- grammar_call(Term, S0, S, Goal).

% After a step that takes no input, the next starts from the same list.
grammar_sequence(Step, First, Second, Goal) :-
    (   nonvar(Step), ( Step = ! ; Step = {_} ; Step = (\+ _) )
    ->  First = (Action, Same = Same), Goal = (Action, Second)
    ;   Goal = (First, Second)
    ).

grammar_terminals(Items, S0, S, S0 = List) :-
    '$skip_list'(Items, End, _),
    (   End == [] -> append(Items, S, List)
    ;   var(End) -> throw(error(instantiation_error, _))
    ;   '$is_string'(Items) -> '$text_codes'(Items, Codes), append(Codes, S, List)
    ;   throw(error(type_error(list, Items), _))
    ).

% --- Calling a grammar ------------------------------------------------------------------------

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    (   var(Body) -> error_in(phrase/3, instantiation_error)
    ;   \+ callable(Body), \+ '$is_string'(Body)
    ->  error_in(phrase/3, type_error(callable, Body))
    ;   check_phrase_list(List), check_phrase_list(Rest)
    ),
    (   ( is_grammar_control(Body) ; Body = _:_ ; '$is_string'(Body) )
    ->  check_prefixes(Body), grammar_body(Body, S0, S, Goal), S0 = List, S = Rest, call(Goal)
    ;   call(Body, List, Rest)
    ).

% Only the start is checked, so that a call takes constant time.
check_phrase_list(List) :-
    (   ( var(List) ; List == [] ) -> true
    ;   List = [_|_] -> true
    ;   error_in(phrase/3, type_error(list, List))
    ).
