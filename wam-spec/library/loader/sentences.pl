% Reading the sentences of a source, choosing among its conditional text, and expanding terms.

read_source(Source) :-
    Source = source(_, File, Path, load(Number, Mode, _, _, _)),
    (   atom(Path), Path \== user, '$file_status'(Path, file(Time))
    ->  assertz('$read_at'(Number, Path, Time)), note_opened(Mode, File, Path)
    ;   true
    ),
    read_sentences(Source, []).

% Conditionals has an item for each open `if`, innermost first.
read_sentences(Source, Conditionals) :-
    arg(1, Source, Stream),
    '$read_source'(Stream, Sentence),
    (   Sentence = sentence(Term, _, _, _)
    ->  (   Term == end_of_file
        ->  finish_source(context(Source, Sentence)),
            forall(member(if(_, Place), Conditionals), report(error, no_endif, Place))
        ;   Context = context(Source, Sentence),
            b_setval('$loading', Context),
            finish_rules_before(Term, Context),
            take_sentence(Term, Context, Conditionals, Next),
            read_sentences(Source, Next)
        )
    ;   ( is_skipping(Conditionals) -> true ; report_syntax_error(Sentence, Source) ),
        read_sentences(Source, Conditionals)
    ).

% In SWI-Prolog's dialect the hooks see the end of a file, unless it is included.
finish_source(Context) :-
    finish_rules(Context),
    Context = context(source(_, _, Path, load(Number, _, Module, _, _)), _),
    (   '$has_modules', '$loaded'(Path, Number, _, _), b_setval('$loading', Context),
        catch(expand_by_hooks(end_of_file, Module, Expanded), Ball,
              ( report_ball(Ball, Context), fail ))
    ->  flatten(Expanded, All), exclude(==(end_of_file), All, Terms),
        load_expanded(Terms, Context), finish_rules(Context)
    ;   true
    ).

take_sentence(Term, Context, Conditionals, Next) :-
    (   nonvar(Term), Term = (:- Goal), nonvar(Goal), is_conditional(Goal)
    ->  (   obey_conditional(Goal, Context, Conditionals, Changed)
        ->  Next = Changed
        ;   functor(Goal, Name, _), sentence_place(Context, Place), report(error, no_if(Name), Place),
            Next = Conditionals
        )
    ;   Next = Conditionals,
        (   is_skipping(Conditionals)
        ->  true
        ;   warn_of_singletons(Context),
            catch(load_sentence(Term, Context), Ball, report_ball(Ball, Context))
        )
    ).

load_sentence(Term, Context) :-
    context_source_module(Context, Module),
    (   nonvar(Term), expand_by_hooks(Term, Module, Expanded)
    ->  check_acyclic(Expanded),
        ( is_list(Expanded) -> load_expanded(Expanded, Context) ; load_term_of(Expanded, Context) )
    ;   load_term_of(Term, Context)
    ), !.

load_expanded([], _).
load_expanded([Term|Terms], Context) :-
    catch(load_term_of(Term, Context), Ball, report_ball(Ball, Context)), !,
    load_expanded(Terms, Context).

load_term_of(Term, Context) :-
    context_source_module(Context, Module),
    finish_rules_before(Term, Context),
    (   '$has_attributes', nonvar(Term), with_hook_of_module(Term, Context, Renamed)
    ->  load_term_in(Renamed, Module, Context)
    ;   load_term_in(Term, Module, Context)
    ).

load_term_in(Term, Module, Context) :-
    (   var(Term) -> refuse(bad_head(Term), Term, Context)
    ;   Term = (:- Goal) -> obey_directive(Goal, Module, Context)
    ;   Term = (?- Goal) -> obey_directive(Goal, Module, Context)
    ;   '$is_hosted', is_test_clause(Term) -> load_test(Term, Module, Context)
    ;   Term = (Head :- Body) -> load_rule(Head, Body, as_read, Module, Context)
    ;   Term = (_ --> _) -> load_grammar_rule(Term, Module, Context)
    ;   '$has_modules', rule_parts(Term, Head, Guard, Body)
    ->  load_matching_rule(Head, Guard, Body, Module, Context)
    ;   is_qualified(Term, Inner, Plain) -> load_term_in(Plain, Inner, Context)
    ;   load_clause(Term, true, Module, Context)
    ).

% Calls says which body the lints are to look at: as_read, or grammar(Body) for the one that was written.
load_rule(Head, Given, Calls, Module, Context) :-
    rule_body(Given, Module, Context, Expanded, Body),
    promised_body(Body, Head, Promised),
    ( '$is_hosted' -> fd_quickened_body(Head, Promised, Module, Quick) ; Quick = Promised ),
    load_clause(Head, Quick, Module, Context),
    (   Calls = grammar(Written), Given == Expanded
    ->  note_grammar_body(Written, Body, Module, Context)
    ;   note_body(Expanded, Module, Context)
    ).

rule_body(Given, Module, Context, Expanded, Body) :-
    expanded_body(Given, Module, Expanded),
    (   loaded_body(Expanded, Body)
    ->  true
    ;   uncallable_goal(Expanded, Goal), refuse_goal(not_callable(Goal), Goal, Given, Context)
    ).

load_grammar_rule(Rule, Module, Context) :-
    Rule = (Left --> Right),
    (   grammar_fault(Left, Right, Context, Fault, Place)
    ->  throw('$fault'(Fault, Place))
    ;   dcg_translate_rule(Rule, Clause),
        (   Clause = (Head :- Body)
        ->  load_rule(Head, Body, grammar(Right), Module, Context)
        ;   load_term_in(Clause, Module, Context)
        )
    ).

% As checked_body/2, but in the default dialect a module before a goal is dropped.
loaded_body(Goal, Body) :-
    (   var(Goal) -> Body = call(Goal)
    ;   control_parts(Goal, A0, B0)
    ->  same_control(Goal, A, B, Body), loaded_body(A0, A), loaded_body(B0, B)
    ;   \+ '$has_modules', is_qualified(Goal, _, Plain) -> loaded_body(Plain, Body)
    ;   callable(Goal), Body = Goal
    ).

uncallable_goal(Body, Goal) :-
    nonvar(Body),
    (   control_parts(Body, A, B) -> ( uncallable_goal(A, Goal) -> true ; uncallable_goal(B, Goal) )
    ;   is_qualified(Body, _, Plain) -> uncallable_goal(Plain, Goal)
    ;   \+ callable(Body), Goal = Body
    ).

% A program that gives `:` another priority means something else by it.
is_qualified(Module:Plain, Meant, Plain) :-
    atom(Module),
    ( '$has_modules' -> Meant = Module ; '$operator'(:, xfy, 600), Meant = user ).

% --- Conditional text -------------------------------------------------------------------------

is_conditional(if(_)).
is_conditional(elif(_)).
is_conditional(else).
is_conditional(endif).

% A conditional is reading a branch, seeking one, or done; after `else` it is last(State).
is_skipping([if(State, _)|_]) :- State \== reading, State \== last(reading).

obey_conditional(if(Test), Context, Outer, [if(State, Place)|Outer]) :-
    sentence_place(Context, Place),
    ( is_skipping(Outer) -> State = done ; test_condition(Test, Context, State) ).
obey_conditional(elif(Test), Context, [if(State0, Start)|Outer], [if(State, Start)|Outer]) :-
    State0 \= last(_),
    ( State0 == seeking -> test_condition(Test, Context, State) ; State = done ).
obey_conditional(else, _, [if(State0, Start)|Outer], [if(last(State), Start)|Outer]) :-
    State0 \= last(_),
    ( State0 == seeking -> State = reading ; State = done ).
obey_conditional(endif, _, [_|Outer], Outer).

test_condition(Test, Context, State) :-
    context_source_module(Context, Module),
    (   Test == true -> State = reading
    ;   ( Test == fail ; Test == false ) -> State = seeking
    ;   catch(call_while_loading(Module:Test), Ball, ( report_ball(Ball, Context), fail ))
    ->  State = reading
    ;   State = seeking
    ).
