% Warnings about programs that load, but probably do not say what was meant, and the faults of grammar
% rules. A walk over a body goes through the places of the sentence in step, and so finds each goal's own.

% '$called'(Name, Arity, Module, Place): it was undefined when a clause first called it.
% '$created'(Name, Arity): the running program may define it.
% '$open_ended': the running program may define anything, or expects undefined procedures.
:- private_dynamic(['$called'/4, '$created'/2, '$open_ended'/0]).

% Finding a suggestion looks at every name, so only so many warnings get one.
most_suggestions(25).

% A message names no more variables than this.
most_singletons(8).

% --- Singletons -------------------------------------------------------------------------------

warn_of_singletons(Context) :-
    Context = context(_, sentence(_, Variables, _, _)),
    (   Variables \== [], \+ '$style_off'(singleton), most_singletons(Most),
        singletons(Variables, Most, Context, [Name-Place|Others])
    ->  report(warning, singletons([Name-Place|Others]), Place)
    ;   true
    ).

singletons([], _, _, []).
singletons([variable(Name, Variable, Count)|Variables], Most, Context, Found) :-
    (   Most > 0, Count =:= 1, \+ '$part_at'(Name, 0, 1, '_')
    ->  term_place(Variable, Context, Place), Found = [Name-Place|Rest], Left is Most - 1
    ;   Found = Rest, Left = Most
    ),
    singletons(Variables, Left, Context, Rest).

% --- Calls ------------------------------------------------------------------------------------

note_body(Body, Module, Context) :-
    context_places(Context, Places), note_calls(Body, Module, Context, Places, _), note_mentions(Body).

note_grammar_body(Written, Body, Module, Context) :-
    context_places(Context, Places), note_nonterminals(Written, Module, Context, Places, _),
    note_mentions(Body).

note_calls(Goal, Module, Context, Places0, Places) :-
    (   \+ callable(Goal)
    ->  Places = Places0
    ;   ( control_parts(Goal, A, B) ; respelled_goal(Goal, (A ; B)) )
    ->  note_calls(A, Module, Context, Places0, Middle), note_calls(B, Module, Context, Middle, Places)
    ;   is_qualified(Goal, Inner, Plain)
    ->  note_calls(Plain, Inner, Context, Places0, Places)
    ;   '$has_modules', Goal = _:_
    ->  Places = Places0
    ;   argument_kinds(Module, Goal, Kinds), \+ may_be_defined_later(Goal)
    ->  Goal =.. [_|Arguments], note_goal_arguments(Kinds, Arguments, Module, Context, Places0, Places)
    ;   note_call_of(Goal, 0, Module, Context, Places0, Places)
    ).

% The program's own predicate of that name would take data, and not goals.
may_be_defined_later(Goal) :-
    '$is_hosted',
    functor(Goal, Name, _), common_names(solution_sequences, Names), memberchk(Name, Names).

note_goal_arguments([], [], _, _, Places, Places).
note_goal_arguments([Kind|Kinds], [Argument|Arguments], Module, Context, Places0, Places) :-
    (   ( Kind == 0 ; Kind == (^) )
    ->  note_calls(Argument, Module, Context, Places0, Middle)
    ;   Middle = Places0
    ),
    note_goal_arguments(Kinds, Arguments, Module, Context, Middle, Places).

note_nonterminals(Term, Module, Context, Places0, Places) :-
    (   var(Term)
    ->  Places = Places0
    ;   grammar_parts(Term, A, B)
    ->  note_nonterminals(A, Module, Context, Places0, Middle),
        note_nonterminals(B, Module, Context, Middle, Places)
    ;   Term = {Goal}
    ->  note_calls(Goal, Module, Context, Places0, Places)
    ;   is_qualified(Term, Inner, Plain)
    ->  note_nonterminals(Plain, Inner, Context, Places0, Places)
    ;   ( is_grammar_control(Term) ; \+ callable(Term) ; '$has_modules', Term = _:_ )
    ->  next_place(Term, Context, Places0, _, Places)
    ;   note_call_of(Term, 2, Module, Context, Places0, Places)
    ).

grammar_parts(Term, A, B) :- control_parts(Term, A, B).
grammar_parts('|'(A, B), A, B).
grammar_parts(\+ A, A, _).

note_call_of(Goal, Extra, Module, Context, Places0, Places) :-
    next_place(Goal, Context, Places0, Place, Places),
    ( respelled_goal(Goal, Plain) -> functor(Plain, Name, Shown) ; functor(Goal, Name, Shown) ),
    Arity is Shown + Extra,
    (   ( '$called'(Name, Arity, Module, _) ; is_known(Module, Name, Arity) )
    ->  true
    ;   assertz('$called'(Name, Arity, Module, Place))
    ).

% The goal of initialization(main, main) may be defined as main/1.
note_main(Module, Context) :-
    term_place(main, Context, Place), assertz('$called'(main, either, Module, Place)).

note_foreign(Module, Plain, Arity) :-
    own_head(Module, Plain, Name), assertz('$foreign'(Name, Arity)).

% Any subterm of a body may turn out to be a goal.
note_mentions(Term) :-
    (   compound(Term)
    ->  ( note_mention(Term) -> true ; true ),
        functor(Term, _, Arity), note_mentions(1, Arity, Term)
    ;   atom(Term), is_loading_word(Term, 0) -> note_loading_word
    ;   true
    ).

note_mentions(Number, Arity, Term) :-
    arg(Number, Term, Argument),
    (   Number =:= Arity
    ->  note_mentions(Argument)
    ;   note_mentions(Argument), Next is Number + 1, note_mentions(Next, Arity, Term)
    ).

note_mention(Term) :- functor(Term, Name, Arity), is_loading_word(Name, Arity), note_loading_word, fail.
note_mention(assert(Clause)) :- note_created(Clause).
note_mention(asserta(Clause)) :- note_created(Clause).
note_mention(assertz(Clause)) :- note_created(Clause).
note_mention(retract(Clause)) :- note_created(Clause).
note_mention(retractall(Head)) :- note_created(Head).
note_mention(dynamic(Names)) :-
    catch(each_indicator(Names, user, Items), error(_, _), fail),
    forall(member(item(_, Name, Arity, _), Items), note_created(Name, Arity)).
note_mention(set_prolog_flag(Flag, _)) :- Flag == unknown, note_open_ended.
note_mention(consult(_)) :- note_open_ended.
note_mention(ensure_loaded(_)) :- note_open_ended.
note_mention(load_files(_, _)) :- note_open_ended.

note_created(Clause) :-
    callable(Clause),
    (   ( Clause = _:Inner ; Clause = (Inner :- _) )
    ->  note_created(Inner)
    ;   functor(Clause, Name, Arity), note_created(Name, Arity)
    ).

note_created(Name, Arity) :- ( '$created'(Name, Arity) -> true ; assertz('$created'(Name, Arity)) ).

note_open_ended :- ( '$open_ended' -> true ; assertz('$open_ended') ).

warn_of_undefined_calls :-
    findall(call(Module, Name, Arity, Place),
            ( retract('$called'(Name, Wanted, Module, Place)),
              is_missing(Module, Name, Wanted, Arity) ),
            Calls),
    retractall('$created'(_, _)),
    ( retract('$open_ended') -> true ; most_suggestions(Most), warn_of_calls(Calls, Most) ).

is_missing(Module, Name, either, 0) :- !,
    is_missing(Module, Name, 0, _), is_missing(Module, Name, 1, _).
is_missing(Module, Name, Arity, Arity) :- \+ is_known(Module, Name, Arity), \+ '$created'(Name, Arity).

warn_of_calls([], _).
warn_of_calls([call(Module, Name, Arity, Place)|Calls], Suggestions) :-
    ( Suggestions > 0, likely_procedure(Name/Arity, Meant) -> Guess = [Meant] ; Guess = [] ),
    in_module(Module, Name/Arity, Indicator),
    report(warning, undefined(Indicator, Guess), Place),
    Fewer is Suggestions - 1,
    warn_of_calls(Calls, Fewer).

% --- What the program may call ----------------------------------------------------------------

% The program may be for a description whose library is not this one.
known_library(Name) :- ( '$job'(libraries(Names)) -> member(Name, Names) ; library_name(Name) ).

is_known(Module, Plain, Arity) :-
    '$machine_flag'(max_procedure_arity, Most), Arity > Most, !,
    own_head(Module, Plain, Name), '$foreign'(Name, Arity).
is_known(Module, Name, Arity) :-
    functor(Plain, Name, Arity),
    own_head(Module, Plain, Own),
    imported_head(Own, Head),
    (   is_known(Head) -> true
    ;   '$has_modules', ( base_head(Module, Plain, _) ; last_resort(Plain, Module, _) ) -> true
    ;   imported_head(Plain, Inherited), is_known(Inherited)
    ).

is_known(Head) :-
    functor(Head, Name, Arity),
    '$plain_kind'(Head, Kind),
    (   is_program_kind(Kind) -> true
    ;   Kind \== none, \+ '$job'(libraries(_)) -> true
    ;   '$job'(visible(Name, Arity)) -> true
    ;   '$job'(running(Name, Arity, _)) -> true
    ;   '$foreign'(Name, Arity)
    ).

is_program_goal(Module, Plain) :-
    own_head(Module, Plain, Own), imported_head(Own, Head), '$plain_kind'(Head, Kind),
    is_program_kind(Kind).

% --- Grammar rules ----------------------------------------------------------------------------

% The first part of a rule that cannot be translated.
grammar_fault(Left, Right, Context, Fault, Place) :-
    context_places(Context, Places0),
    ( nonvar(Left), Left = (Head, PushBack) -> true ; Head = Left, PushBack = [] ),
    (   ( \+ callable(Head) ; is_grammar_control(Head) )
    ->  Fault = bad_head(Head), next_place(Head, Context, Places0, Place, _)
    ;   \+ is_list(PushBack), \+ string(PushBack), \+ ( var(PushBack), '$has_modules' )
    ->  Fault = bad_terminals(PushBack), next_place(PushBack, Context, Places0, Place, _)
    ;   next_place(Left, Context, Places0, _, Places),
        first_fault([Right], grammar, Context, Places, Fault, Place)
    ).

% Terms are bodies, of a grammar rule or of a clause, in the order of the text.
first_fault([Term|Terms], Kind, Context, Places0, Fault, Place) :-
    (   var(Term)
    ->  first_fault(Terms, Kind, Context, Places0, Fault, Place)
    ;   ( Kind == grammar -> grammar_parts(Term, A, B) ; control_parts(Term, A, B) )
    ->  first_fault([A, B|Terms], Kind, Context, Places0, Fault, Place)
    ;   Term = Module:Plain, atom(Module)
    ->  first_fault([Plain|Terms], Kind, Context, Places0, Fault, Place)
    ;   Kind == grammar, Term = {Goal}, first_fault([Goal], clause, Context, Places0, Fault, Place)
    ->  true
    ;   next_place(Term, Context, Places0, Here, Places),
        (   \+ callable(Term), \+ ( Kind == grammar, string(Term) )
        ->  Fault = not_callable(Term), Place = Here
        ;   Kind == grammar, Term = [_|_], \+ is_list(Term) -> Fault = bad_terminals(Term), Place = Here
        ;   first_fault(Terms, Kind, Context, Places, Fault, Place)
        )
    ).

refuse_goal(Default, Goal, Body, Context) :-
    context_places(Context, Places),
    (   first_fault([Body], clause, Context, Places, Fault, Place)
    ->  throw('$fault'(Fault, Place))
    ;   refuse(Default, Goal, Context)
    ).
