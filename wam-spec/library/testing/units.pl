% library(plunit): loading the tests between begin_tests/1,2 and end_tests/1.
%
% The body of a test becomes a procedure of its own, and a step registers it. With modules, a unit is
% the module plunit_Unit, which sees the procedures of the module around it.

:- public([current_test/5, current_test_unit/2, load_test_files/1, set_test_options/1]).

% '$test_unit'(Unit, Module, Options) and '$test'(Unit, Name, File:Line, Goal, Options).
% '$open_unit'(Unit, Outer, Count) while it is being loaded, innermost first.
:- private_dynamic(['$test_unit'/3, '$test'/5, '$open_unit'/3]).

current_test(Unit, Name, Line, Goal, Options) :- '$test'(Unit, Name, _:Line, Goal, Options).

current_test_unit(Unit, Options) :- '$test_unit'(Unit, _, Options).

% The tests of x.pl may be in x.plt.
load_test_files(Options) :-
    must_be(list, Options),
    forall(( source_file(Path), atom_concat(Path, t, Tests), exists_file(Tests) ),
           (   '$loaded'(Path, Number, _, Into),
               ( '$module_file'(Module, Number) -> true ; Module = Into ),
               load_files(Module:Tests, [if(changed)])
           )).

% Tests are always loaded, and run only when they are asked for.
set_test_options(Options) :- must_be(list, Options).

% --- Units ------------------------------------------------------------------------------------

is_unit_directive(begin_tests(_)).
is_unit_directive(begin_tests(_, _)).
is_unit_directive(end_tests(_)).

mark_unit(begin_tests(Unit), Outer, Context) :- mark_unit(begin_tests(Unit, []), Outer, Context).
mark_unit(begin_tests(Unit, Options), Outer, Context) :-
    must_be(atom, Unit), must_be(list(compound), Options),
    context_load(Context, Load), context_mode(Context, Mode),
    (   '$has_modules'
    ->  atom_concat(plunit_, Unit, Module), perform(Mode, '$base_module_is'(Module, Outer))
    ;   Module = user
    ),
    asserta('$open_unit'(Unit, Outer, 0)),
    setarg(3, Load, Module),
    run_or_defer(Mode, '$add_test_unit'(Unit, Module, Options), rehearsed).
mark_unit(end_tests(Unit), _, Context) :-
    must_be(atom, Unit),
    (   once('$open_unit'(Open, Outer, _)), Open == Unit
    ->  once(retract('$open_unit'(Unit, _, _))), context_load(Context, Load), setarg(3, Load, Outer)
    ;   existence_error(begin_tests, Unit)
    ).

'$add_test_unit'(Unit, Module, Options) :-
    retractall('$test_unit'(Unit, _, _)), retractall('$test'(Unit, _, _, _, _)),
    assertz('$test_unit'(Unit, Module, Options)).

% --- Tests ------------------------------------------------------------------------------------

is_test_clause(Term) :-
    ( Term = (Head :- _) -> nonvar(Head) ; Head = Term ),
    ( Head = test(_) -> true ; Head = test(_, _) ),
    \+ \+ '$open_unit'(_, _, _).

load_test(Term, Module, Context) :-
    ( Term = (Head :- Body) -> true ; Head = Term, Body = true ),
    ( Head = test(Name, Given) -> true ; Head = test(Name), Given = [] ),
    must_be(nonvar, Name),
    ( is_list(Given) -> test_options(Given, Options) ; test_options([Given], Options) ),
    once(retract('$open_unit'(Unit, Outer, Before))),
    Count is Before + 1,
    asserta('$open_unit'(Unit, Outer, Count)),
    atomic_list_concat([test, Count, of, Unit], ' ', Procedure),
    term_variables(Options, Variables),
    Goal =.. [Procedure, Variables],
    load_rule(Goal, Body, as_read, Module, Context),
    Context = context(source(_, File, _, load(_, Mode, _, _, _)), sentence(_, _, Span, _)),
    arg(1, Span, Line),
    run_or_defer(Mode, '$add_test'(Unit, Name, File:Line, Module:Goal, Options), rehearsed).

'$add_test'(Unit, Name, Place, Goal, Options) :- assertz('$test'(Unit, Name, Place, Goal, Options)).

test_options([], []).
test_options([Given|Later], [Option|Options]) :-
    (   var(Given) -> instantiation_error(Given)
    ;   test_option(Given, Meant) -> Option = Meant
    ;   domain_error(test_option, Given)
    ),
    test_options(Later, Options).

test_option(true, true(true)).
test_option(false, fail).
test_option(error(Formal), throws(error(Formal, _))).
test_option(error(Formal, Context), throws(error(Formal, Context))).
test_option(exception(Ball), throws(Ball)).
test_option(Option, Meant) :-
    functor(Option, Name, Arity),
    (   Arity =:= 2
    ->  memberchk(Name, [=, ==, =@=, =:=]), Meant = true(Option)
    ;   memberchk(Name/Arity, [fail/0, nondet/0, true/1, all/1, set/1, throws/1, forall/1, setup/1,
                               cleanup/1, condition/1, blocked/1, fixme/1, sto/1, occurs_check/1,
                               timeout/1]),
        Meant = Option
    ).
