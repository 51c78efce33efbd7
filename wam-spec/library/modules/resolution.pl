% What a goal means in a module. Clauses are stored as they were written, and resolved when they are
% compiled or interpreted: each goal gets the name of the procedure that it reaches, and each argument
% that is a goal gets its module.
%
% A module sees its own procedures, then its imports, then user's, and then the library's.

:- public([strip_module/3, context_module/1]).

% '$meta'(Name, Arity, Kinds) for the program's meta-predicates.
% '$library_alias'(Name, Arity): the library's procedure is also in the module system.
:- private_dynamic(['$meta'/3, '$library_alias'/2]).

'$enter_swi_dialect' :-
    (   '$has_modules'
    ->  true
    ;   '$start_modules'('$call_unknown'(_), '$solve_in'(_, _, _)),
        forall(swi_version(Version, Goal), '$alias_library'(Version, Goal)),
        enter_swi_language
    ).

% --- Names ------------------------------------------------------------------------------------

strip_module(Qualified, Module, Plain) :-
    check_prefixes(Qualified), innermost_module(Qualified, user, Found, Term), Module = Found,
    Plain = Term.

innermost_module(Term, Default, Module, Plain) :-
    (   nonvar(Term), Term = Inner:Rest, atom(Inner)
    ->  innermost_module(Rest, Inner, Module, Plain)
    ;   Module = Default, Plain = Term
    ).

% In the default dialect the module is user, whatever is written.
module_and_term(Qualified, Default, Module, Plain) :-
    check_prefixes(Qualified),
    innermost_module(Qualified, Default, Found, Plain),
    ( '$has_modules' -> Module = Found ; Module = user ).

context_module(Qualified) :- strip_module(Qualified, Module, Module).

in_module(Module, Term, Qualified) :- ( Module == user -> Qualified = Term ; Qualified = Module:Term ).

plain_name(Name, Module, Plain) :-
    (   '$has_modules', '$name_parts'(Name, Parts)
    ->  Parts = Module:Plain
    ;   Module = user, Plain = Name
    ).

head_in(Module, Name, Arity, Head) :- functor(Plain, Name, Arity), own_head(Module, Plain, Head).

% The head, with the same arguments, of the procedure that imports lead to.
imported_head(Head, Target) :-
    (   '$link_target'(Head, imported-Name)
    ->  renamed(Head, Name, Next), imported_head(Next, Target)
    ;   Target = Head
    ).

% The same through every kind of link.
linked_head(Head, Target) :-
    (   '$link_target'(Head, _-Name)
    ->  renamed(Head, Name, Next), linked_head(Next, Target)
    ;   Target = Head
    ).

renamed(Term, Name, Renamed) :- Term =.. [_|Arguments], Renamed =.. [Name|Arguments].

% --- Procedures -------------------------------------------------------------------------------

% The goal, under the name of the procedure that it reaches. One that reaches none has the module's own
% name, and so finds whatever is defined later.
reached_goal(Module, Goal, Reached) :-
    (   '$plain_kind'(Goal, protected)
    ->  Reached = Goal
    ;   own_head(Module, Goal, Own),
        linked_head(Own, Linked),
        (   ( \+ '$plain_kind'(Linked, none) ; inherit(Linked) )
        ->  linked_head(Linked, Reached)
        ;   Reached = Own
        )
    ).

% Links a module's undefined procedure to that of user or of the library. Fails if they have none.
inherit(Own) :-
    functor(Own, Qualified, Arity),
    '$name_parts'(Qualified, Module:Name),
    '$machine_flag'(max_procedure_arity, Most), Arity =< Most,
    functor(Plain, Name, Arity),
    (   base_head(Module, Plain, Target)
    ->  true
    ;   \+ is_library_goal(Plain), prefers_library(Module, Name), '$keep_library_procedure'(Name/Arity)
    ->  head_in(system, Name, Arity, Target)
    ;   linked_head(Plain, Definition), \+ '$plain_kind'(Definition, none), Target = Plain
    ),
    (   Target =@= Own -> true
    ;   Module == system, Target \=@= Plain -> true
    ;   link_to(Own, inherited, Target, Module)
    ).

base_head(Module, Plain, Head) :-
    '$base_module'(Module, Base), own_head(Base, Plain, Head),
    imported_head(Head, Definition), '$plain_kind'(Definition, Kind), is_program_kind(Kind).

prefers_library(Module, Name) :-
    (   ( Module == system ; library_name(Module) ) -> true
    ;   '$uses_library'(Module),
        ( common_names(Library, Names), memberchk(Name, Names) -> '$asked_for'(Module, Library) ; true )
    ), !.

% Fails if the library has no such procedure.
'$keep_library_procedure'(Name/Arity) :-
    (   '$library_alias'(Name, Arity)
    ->  true
    ;   functor(Plain, Name, Arity), own_head(system, Plain, Alias),
        '$alias_library'(Plain, Alias),
        assertz('$library_alias'(Name, Arity))
    ).

link_to(Head, Kind, Target, Module) :-
    linked_head(Target, Definition),
    (   kinds_of(Definition, Origin, Kinds), ( Origin == program ; Module \== user )
    ->  sensitive_bits(Kinds, 1, Bits)
    ;   Bits = 0
    ),
    '$link'(Head, Kind, Target, Module, Bits).

% A link has room for so many bits.
last_linked_bit(0x8000000).

sensitive_bits([], _, 0).
sensitive_bits([Kind|Kinds], Bit, Bits) :-
    Next is Bit << 1,
    sensitive_bits(Kinds, Next, Others),
    (   is_module_sensitive(Kind), last_linked_bit(Last), Bit =< Last
    ->  Bits is Others \/ Bit
    ;   Bits = Others
    ).

is_module_sensitive(Kind) :- ( integer(Kind) -> Kind >= 0, Kind =< 9 ; memberchk(Kind, [:, ^, //]) ).

% The kinds of the arguments of a meta-predicate, and whether it is the library's or the program's.
kinds_of(Head, Origin, Kinds) :-
    functor(Head, Name, Arity),
    (   is_library_goal(Head)
    ->  Origin = library, plain_name(Name, _, Plain),
        (   ( '$is_hosted' ; '$has_modules' )
        ->  library_meta(Plain, Arity, Kinds)
        ;   board_meta(Plain, Arity, Kinds)
        )
    ;   Origin = program, '$meta'(Name, Arity, Kinds)
    ), !.

% The same for a goal as it is written. It makes no link, as the module may yet define the name.
argument_kinds(Module, Goal, Kinds) :-
    compound(Goal), Goal \= _:_,
    (   '$has_modules'
    ->  own_head(Module, Goal, Own), linked_head(Own, Linked),
        (   '$plain_kind'(Linked, none), \+ kinds_of(Linked, _, _)
        ->  linked_head(Goal, Head)
        ;   Head = Linked
        )
    ;   Head = Goal
    ),
    kinds_of(Head, _, Kinds).

% --- Bodies -----------------------------------------------------------------------------------

% The stored body of a clause of the procedure of this name.
body_to_run(Name, Stored, Body) :-
    (   '$has_modules'
    ->  plain_name(Name, Module, _), resolved_body(Stored, Module, Resolved),
        without_idle_searches(Resolved, [], _, Body)
    ;   Body = Stored
    ).

resolved_body(Goal, Module, Body) :-
    (   var(Goal) -> in_module(Module, Goal, Qualified), Body = call(Qualified)
    ;   control_parts(Goal, A0, B0)
    ->  same_control(Goal, A, B, Body), resolved_body(A0, Module, A), resolved_body(B0, Module, B)
    ;   Goal = Inner:Plain
    ->  ( atom(Inner) -> resolved_body(Plain, Inner, Body) ; Body = Goal )
    ;   \+ callable(Goal) -> Body = Goal
    ;   Goal = [_|_] -> Body = consult(Module:Goal)
    ;   respelled_goal(Goal, Plain) -> resolved_body(Plain, Module, Body)
    ;   compiled_in_swi(Goal, Longer) -> Body = Longer
    ;   reached_goal(Module, Goal, Reached),
        (   kinds_of(Reached, Origin, Kinds)
        ->  Reached =.. [Name|Arguments],
            resolved_arguments(Kinds, Arguments, Origin, Module, Passed, Body, Call),
            Call =.. [Name|Passed]
        ;   Body = Reached
        )
    ).

% Body is Call, after any goals that must come first.
resolved_arguments([], [], _, _, [], Call, Call).
resolved_arguments([Kind|Kinds], [Argument|Arguments], Origin, Module, [Passed|Others], Body, Call) :-
    (   \+ is_module_sensitive(Kind) -> Passed = Argument, Body = Rest
    ;   Origin == library -> library_argument(Kind, Argument, Module, Passed), Body = Rest
    ;   var(Argument)
    ->  Body = (( nonvar(Argument), Argument = _:_ -> Passed = Argument ; Passed = Module:Argument ),
                Rest)
    ;   innermost_module(Argument, Module, Inner, Plain), Body = Rest,
        ( nonvar(Plain), Plain = Later:_, var(Later) -> Passed = Plain ; Passed = Inner:Plain )
    ),
    resolved_arguments(Kinds, Arguments, Origin, Module, Others, Rest, Call).

% The library only calls its goals, so it can be given them already resolved. To it no module is user.
library_argument(Kind, Argument, Module, Passed) :-
    (   ( \+ callable(Argument) ; Kind == (:) ) -> in_module(Module, Argument, Passed)
    ;   Argument = Inner:Plain, atom(Inner) -> library_argument(Kind, Plain, Inner, Passed)
    ;   Kind == (^), Argument = Bound^Goal
    ->  Passed = Bound^Resolved, library_argument(^, Goal, Module, Resolved)
    ;   ( Kind == 0 ; Kind == (^) )
    ->  (   is_plain_body(Argument), resolved_body(Argument, Module, Resolved),
            ( Kind == 0 -> true ; has_no_new_variables(Argument, Resolved) )
        ->  Passed = Resolved
        ;   in_module(Module, Argument, Passed)
        )
    ;   Kind == (//)
    ->  (   is_grammar_control(Argument)
        ->  in_module(Module, Argument, Passed)
        ;   resolved_closure(Argument, 2, Module, Passed)
        )
    ;   resolved_closure(Argument, Kind, Module, Passed)
    ).

% bagof/3 would take them for free variables.
has_no_new_variables(Goal, Resolved) :-
    term_variables(Goal, Old), term_variables(Goal-Resolved, All), same_length(Old, All).

% The arguments of a meta-predicate get their module from a link, which the module's own name leads through.
resolved_closure(Closure, Extra, Module, Resolved) :-
    functor(Closure, Name, Shown),
    Arity is Shown + Extra,
    functor(Goal, Name, Arity),
    (   ( Name == (:) ; Closure = [_|_] ; control_parts(Goal, _, _) )
    ->  in_module(Module, Closure, Resolved)
    ;   reached_goal(Module, Goal, Reached), \+ kinds_of(Reached, _, _)
    ->  functor(Reached, Target, _), renamed(Closure, Target, Resolved)
    ;   own_head(Module, Closure, Resolved)
    ).

% --- What the machine asks for ----------------------------------------------------------------

'$solve_in'(Stored, Level, Name) :-
    plain_name(Name, Module, _), resolved_body(Stored, Module, Body), '$solve'(Body, Level).

% A goal whose procedure has no code, no clauses and no link.
'$call_unknown'(Goal) :-
    functor(Goal, Qualified, _),
    (   '$name_parts'(Qualified, Module:Name), renamed(Goal, Name, Plain), control_parts(Plain, _, _)
    ->  checked_body(Plain, Checked), resolved_body(Checked, Module, Body), call(Body)
    ;   plain_name(Qualified, Module, Name), ( Name == '()' ; Name == '|' ),
        Goal =.. [_|Arguments], append(Own, Extra, Arguments), Written =.. [Name|Own],
        respelled_goal(Written, Plain)
    ->  Call =.. [call, Module:Plain|Extra], call(Call)
    ;   inherit(Goal)
    ->  call(Goal)
    ;   plain_name(Qualified, Module, Name), renamed(Goal, Name, Plain),
        last_resort(Plain, Module, Other)
    ->  call(Other)
    ;   '$refuse_unknown'(Goal)
    ).

% What a goal means if nothing defines it. main/0 must not hide the lack of a program.
last_resort(raise_exception(Ball), _, throw(Ball)).
last_resort(main, Caller, Module:main(Arguments)) :-
    ( Module = Caller ; Module = user ), is_program_goal(Module, main(_)), program_arguments(Arguments).
