% The hooks by which a program changes what is loaded: term_expansion/2 and goal_expansion/2.

:- public([expand_term/2, expand_goal/2]).
:- dynamic(term_expansion/2).

% The clauses of these are dynamic, and any file may add to them.
is_hook(term_expansion, 2).
is_hook(goal_expansion, 2).
is_hook(file_search_path, 2).
is_hook(library_directory, 1).
is_hook(message_hook, 3) :- '$has_modules'.

% The result may be a list of terms.
expand_term(Term, Expanded) :-
    prolog_load_context(module, Module),
    (   var(Term) -> Expanded = Term
    ;   expand_by_hooks(Term, Module, Result)
    ->  finish_each(Result, Module, Finished), Expanded = Finished
    ;   finish_expanding(Term, Module, Expanded)
    ).

finish_each(Terms, Module, Clauses) :-
    (   nonvar(Terms), Terms = [Term|Later]
    ->  Clauses = [Clause|Rest], finish_expanding(Term, Module, Clause),
        finish_each(Later, Module, Rest)
    ;   finish_expanding(Terms, Module, Clauses)
    ).

finish_expanding(Term, Module, Clause) :-
    (   var(Term) -> Clause = Term
    ;   Term = (_ --> _) -> dcg_translate_rule(Term, Rule), finish_expanding(Rule, Module, Clause)
    ;   Term = (Head :- Body0) -> expanded_body(Body0, Module, Body), Clause = (Head :- Body)
    ;   Term = (:- Body0) -> expanded_body(Body0, Module, Body), Clause = (:- Body)
    ;   Clause = Term
    ).

expand_goal(Goal, Expanded) :-
    prolog_load_context(module, Module), expanded_body(Goal, Module, Expanded).

% --- Calling a hook ---------------------------------------------------------------------------

% The modules whose hooks apply to the text of one, in turn.
hook_modules(Module, Modules) :-
    (   \+ '$has_modules' -> Modules = [user]
    ;   Module == user -> Modules = [user, system]
    ;   Modules = [Module, user, system]
    ).

% A hook is run only if a clause of it could match, since that may mean running the directives so far.
call_hook(Module, Goal) :-
    '$closure_in'(Module, Goal, Own),
    '$plain_kind'(Own, Kind),
    (   Kind == compiled -> call(Own)
    ;   Kind \== none, \+ \+ '$search_clauses'(Own, _, plain), run_hook(Own)
    ).

% --- Terms ------------------------------------------------------------------------------------

% Fails if no hook applies.
expand_by_hooks(Term, Module, Expanded) :-
    hook_modules(Module, Modules), expand_in_turn(Modules, Term, Expanded).

expand_in_turn([Module|Modules], Term, Expanded) :-
    (   call_hook(Module, term_expansion(Term, Result))
    ->  (   Modules == [] -> Expanded = Result
        ;   is_list(Result) -> expand_each(Result, Modules, Expanded)
        ;   expand_each([Result], Modules, [Only]) -> Expanded = Only
        ;   expand_in_turn(Modules, Result, Expanded)
        )
    ;   expand_in_turn(Modules, Term, Expanded)
    ).

expand_each([], _, []).
expand_each([Term|Terms], Modules, Expanded) :-
    (   nonvar(Term), expand_in_turn(Modules, Term, Result)
    ->  ( is_list(Result) -> append(Result, Rest, Expanded) ; Expanded = [Result|Rest] )
    ;   Expanded = [Term|Rest]
    ),
    expand_each(Terms, Modules, Rest).

% --- Goals ------------------------------------------------------------------------------------

expanded_body(Body, Module, Expanded) :-
    hook_modules(Module, Modules),
    (   (   member(Hooked, Modules), '$closure_in'(Hooked, goal_expansion(_, _), Hook),
            \+ '$plain_kind'(Hook, none)
        ;   '$has_own_functions', '$function'(_, _, _)
        )
    ->  expand_goals(Body, Module, [], Expanded)
    ;   Expanded = Body
    ).

% The result is expanded again, but for the goals in Done, which it came from.
expand_goals(Goal, Module, Done, Expanded) :-
    (   \+ callable(Goal)
    ->  Expanded = Goal
    ;   \+ ( member(Earlier, Done), Earlier == Goal ),
        hook_modules(Module, Modules), member(Hooked, Modules),
        call_hook(Hooked, goal_expansion(Goal, Result)), Result \== Goal
    ->  expand_goals(Result, Module, [Goal|Done], Expanded)
    ;   '$has_own_functions', '$function'(_, _, _), with_function_calls(Goal, Module, Result)
    ->  Expanded = Result
    ;   is_qualified(Goal, Inner, Plain)
    ->  Goal = Named:_, Expanded = Named:Result, expand_goals(Plain, Inner, Done, Result)
    ;   argument_kinds(Module, Goal, Kinds)
    ->  Goal =.. [Name|Arguments], expand_arguments(Kinds, Arguments, Module, Done, Results),
        Expanded =.. [Name|Results]
    ;   Expanded = Goal
    ).

expand_arguments([], [], _, _, []).
expand_arguments([Kind|Kinds], [Argument|Arguments], Module, Done, [Result|Results]) :-
    ( ( Kind == 0 ; Kind == (^) ) -> expand_goals(Argument, Module, Done, Result) ; Result = Argument ),
    expand_arguments(Kinds, Arguments, Module, Done, Results).
