% Checks each cost in table.pl, on an emulator whose processor time counts work (see counter.c):
%
%   - at ten times the size, the work grows no more than its class allows;
%   - on small arguments it is much the same in a crowded engine as in an empty one;
%   - every built-in and library predicate is in the table.
%
% It prints what is wrong, and then the number of cases. Run it in an empty folder.

:- op(100, fy, @).
:- op(1150, xfx, =>).

main :-
    open('output.tmp', write, Output),
    set_output(Output),
    findall(Class-Case, cost(Class, Case), Cases),
    check_coverage(Cases),
    maplist(small_work, Cases, Alone),
    maplist(check_growth, Cases),
    in_a_crowd(maplist(check_in_crowd, Cases, Alone)),
    length(Cases, Count),
    format(user_output, "~d cases~n", [Count]).

complain(Format, Arguments) :- format(user_output, Format, Arguments), nl(user_output).

% class(Name, Size, Factor): at ten times Size, the work may be Factor times as much.
class(constant, 300, 1.2).
class(logarithmic, 300, 2).
class(linear, 300, 14).
class(sampled, 300, 30).        % linear, but it is luck how soon a walk's samples meet on a long cycle
class(sorting, 300, 17).
class(quadratic, 30, 110).
class(product, 1500, 18).       % n log n; Karatsuba's method would take 38
class(quotient, 600, 45).       % a few levels of products, which at these sizes are mostly Karatsuba's
class(whole_engine, 30, 12).    % linear in all that the engine holds, so a crowd does matter

% Work that may come and go with the layout of a hash table.
allowance(300).

check_growth(Class-Case) :-
    class(Class, Size, Factor),
    Larger is 10 * Size,
    work(Case, Size, Before),
    work(Case, Larger, After),
    check_ratio(Case, Before, After, Factor, 'at ten times the size').

small_work(_-Case, Work) :- work(Case, 10, Work).

check_in_crowd(whole_engine-_, _) :- !.
check_in_crowd(Class-Case, Alone) :-
    small_work(Class-Case, Crowded),
    check_ratio(Case, Alone, Crowded, 1.5, 'in a crowd').

check_ratio(Case, Before, After, Factor, Where) :-
    allowance(Allowance),
    (   After =< Factor * Before + Allowance
    ->  true
    ;   complain("~q: ~d steps, but ~d ~a", [Case, Before, After, Where])
    ).

% --- Measuring --------------------------------------------------------------------------------

% The lesser of two runs, since one may pay for a table to grow or an index to be built.
work(Case, Size, Work) :-
    (   catch(findall(Steps, ( between(1, 2, _), run(Case, Size, Steps) ), [First, Second]),
              Ball, ( print_message(error, Ball), fail ))
    ->  Work is min(First, Second)
    ;   complain("~q: does not succeed at the size ~d", [Case, Size]), Work = 0
    ).

run(Case, Size, Steps) :-
    with_samples(Case, Size, Filled),
    ( Filled = (Setup => Goal) -> true ; Setup = true, Goal = Filled ),
    current_output(Output),
    once(Setup),
    steps_so_far(Before),
    once(Goal),
    steps_so_far(After),
    Steps is After - Before,
    set_input(user_input),
    set_output(Output).

% A collection falls where it may, so it is left out.
steps_so_far(Steps) :-
    statistics(cputime, All),
    statistics(collection_time, Collecting),
    Steps is round((All - Collecting) * 1000000).

with_samples(Term, Size, Filled) :-
    (   \+ compound(Term) -> Filled = Term
    ;   Term = @Name -> once(sample(Name, Size, Filled))
    ;   Term =.. [Name|Arguments],
        arguments_with_samples(Arguments, Size, Others),
        Filled =.. [Name|Others]
    ).

arguments_with_samples([], _, []).
arguments_with_samples([Term|Terms], Size, [Filled|Others]) :-
    with_samples(Term, Size, Filled),
    arguments_with_samples(Terms, Size, Others).

% --- A crowded engine -------------------------------------------------------------------------

% Runs a goal beside much live data, thousands of everything that has a name, and a deep stack.
in_a_crowd(Goal) :-
    numlist(1, 100000, Live),
    forall(between(1, 3000, Number), join_crowd(Number)),
    under_choices(3000, Goal),
    is_list(Live).

join_crowd(Number) :-
    atomic_concat(crowd_, Number, Name),
    open_string(Name, Stream), set_stream(Stream, alias(Name)),
    nb_setval(Name, Number), flag(Name, _, Number), gensym(Name, _), recordz(Name, Number),
    op(700, xfx, Name),
    Fact =.. [Name, Number], assertz(Fact).

under_choices(0, Goal) :- !, call(Goal).
under_choices(Depth, Goal) :- Less is Depth - 1, catch(under_choices(Less, Goal), never, true).

% --- Coverage ---------------------------------------------------------------------------------

check_coverage(Cases) :-
    setof(Name/Arity, Term^( sub_term(Term, Cases), callable(Term), functor(Term, Name, Arity) ), Used),
    forall(( predicate_property(Head, built_in), functor(Head, Name, Arity),
             \+ ord_memberchk(Name/Arity, Used), \+ unmeasured(Name/Arity) ),
           complain("~q has no cost in table.pl", [Name/Arity])).
