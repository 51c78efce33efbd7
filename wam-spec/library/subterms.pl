% library(occurs) and library(terms): finding, counting and changing the parts of a term.

:- public([sub_term/2, sub_var/2, contains_term/2, contains_var/2, free_of_term/2, free_of_var/2,
           occurrences_of_term/3, occurrences_of_var/3, sub_term_shared_variables/3,
           mapargs/3, mapsubterms/3, mapsubterms_var/3, foldsubterms/4, foldsubterms/5,
           same_functor/2, same_functor/3, same_functor/4, variant/2, subsumes_chk/2, subsumes/2,
           term_subsumer/3, term_size/2, term_factorized/3, term_hash/4, variant_hash/2]).

% --- Finding ----------------------------------------------------------------------------------

sub_term(Term, Term).
sub_term(Part, Term) :-
    compound(Term),
    compound_name_arity(Term, _, Arity),
    between(1, Arity, Number),
    arg(Number, Term, Argument),
    sub_term(Part, Argument).

sub_finite_term(Part, Term) :- check_acyclic(Term), sub_term(Part, Term).

contains_term(Part, Term) :- sub_finite_term(Part, Term), !.
free_of_term(Part, Term) :- \+ contains_term(Part, Term).

sub_var(Part, Term) :- sub_finite_term(Found, Term), Found == Part.
contains_var(Part, Term) :- sub_var(Part, Term), !.
free_of_var(Part, Term) :- \+ sub_var(Part, Term).

occurrences_of_term(Part, Term, Count) :- aggregate_all(count, sub_finite_term(Part, Term), Count).
occurrences_of_var(Part, Term, Count) :- aggregate_all(count, sub_var(Part, Term), Count).

% The variables of the part that occur in the term outside it too.
sub_term_shared_variables(Part, Term, Variables) :-
    variable_counts(Part, Inside), variable_counts(Term, Anywhere), list_to_assoc(Anywhere, Counts),
    occurring_more(Inside, Counts, Variables).

occurring_more([], _, []).
occurring_more([Variable-Count|Pairs], Counts, Variables) :-
    (   get_assoc(Variable, Counts, Total), Total > Count
    ->  Variables = [Variable|Rest]
    ;   Variables = Rest
    ),
    occurring_more(Pairs, Counts, Rest).

% --- Mapping and folding ----------------------------------------------------------------------

mapargs(Goal, Old, New) :-
    same_functor(Old, New),
    ( compound(Old) -> compound_name_arguments(Old, _, As) ; As = [] ),
    ( compound(New) -> compound_name_arguments(New, _, Bs) ; Bs = [] ),
    maplist(Goal, As, Bs).

mapsubterms(Goal, Old, New) :- check_acyclic(Old), fold_subterm(Old, map(Goal), New, _, _).
mapsubterms_var(Goal, Old, New) :- check_acyclic(Old), fold_subterm(Old, map_all(Goal), New, _, _).

foldsubterms(Goal, Term, State0, State) :-
    check_acyclic(Term), fold_subterm(Term, fold(Goal), _, State0, State).

foldsubterms(Goal, Old, New, State0, State) :-
    check_acyclic(Old), fold_subterm(Old, fold_map(Goal), New, State0, State).

% The walk does not go into a part that the goal accepts.
fold_subterm(Old, Action, New, State0, State) :-
    (   subterm_action(Action, Old, New, State0, State)
    ->  true
    ;   compound(Old)
    ->  compound_name_arguments(Old, Name, As), same_length(As, Bs),
        compound_name_arguments(New, Name, Bs),
        fold_subterms(As, Action, Bs, State0, State)
    ;   New = Old, State = State0
    ).

fold_subterms([], _, [], State, State).
fold_subterms([A|As], Action, [B|Bs], State0, State) :-
    (   As == []
    ->  fold_subterm(A, Action, B, State0, State)
    ;   fold_subterm(A, Action, B, State0, State1), fold_subterms(As, Action, Bs, State1, State)
    ).

subterm_action(map(Goal), Old, New, State, State) :- nonvar(Old), call(Goal, Old, New).
subterm_action(map_all(Goal), Old, New, State, State) :- call(Goal, Old, New).
subterm_action(fold(Goal), Term, _, State0, State) :- nonvar(Term), call(Goal, Term, State0, State).
subterm_action(fold_map(Goal), Old, New, State0, State) :-
    nonvar(Old), call(Goal, Old, New, State0, State).

% --- Comparing --------------------------------------------------------------------------------

same_functor(A, B) :- same_functor(A, B, _, _).
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).

same_functor(A, B, Name, Arity) :-
    (   nonvar(A) -> Known = A
    ;   nonvar(B) -> Known = B
    ;   functor(Known, Name, Arity)
    ),
    (   compound(Known)
    ->  compound_name_arity(Known, Name, Arity), has_functor(A, Name, Arity),
        has_functor(B, Name, Arity)
    ;   A = Known, B = Known, Name = Known, Arity = 0
    ).

has_functor(Term, Name, Arity) :- \+ atomic(Term), compound_name_arity(Term, Name, Arity).

variant(A, B) :- A =@= B.

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

% The most specific term of which both are instances.
term_subsumer(A, B, General) :-
    check_acyclic(A-B), generalised(A, B, Found, t, _), General = Found.

generalised(A, B, General, Seen0, Seen) :-
    (   compound(A), compound(B),
        compound_name_arguments(A, Name, As), compound_name_arguments(B, Name, Bs), same_length(As, Bs)
    ->  generalised_each(As, Bs, Parts, Seen0, Seen), compound_name_arguments(General, Name, Parts)
    ;   A == B -> General = A, Seen = Seen0
    ;   get_assoc(A-B, Seen0, General) -> Seen = Seen0
    ;   put_assoc(A-B, Seen0, General, Seen)
    ).

generalised_each([], [], [], Seen, Seen).
generalised_each([A|As], [B|Bs], [Part|Parts], Seen0, Seen) :-
    generalised(A, B, Part, Seen0, Seen1), generalised_each(As, Bs, Parts, Seen1, Seen).

% --- Size and sharing -------------------------------------------------------------------------

% In the cells of SWI-Prolog, whose lists have a functor. A shared part counts once.
term_size(Term, Cells) :-
    '$factored'(Term, Skeleton-(_ = Parts)),
    cells_of_each([Skeleton|Parts], 0, Count), Cells = Count.

cells_of_each([], Count, Count).
cells_of_each([Term|Terms], Before, Count) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments), length(Arguments, Arity),
        Next is Before + Arity + 1, append(Arguments, Terms, Waiting)
    ;   float(Term) -> Next is Before + 3, Waiting = Terms
    ;   Next = Before, Waiting = Terms
    ),
    cells_of_each(Waiting, Next, Count).

% Puts a variable for each compound part that occurs more than once.
term_factorized(Term, Skeleton, Substitutions) :-
    (   acyclic_term(Term)
    ->  count_parts([Term], t, Counts), assoc_to_list(Counts, Parts),
        factorized(Term, Counts, Found), repeated_parts(Parts, Counts, Equations)
    ;   '$factored'(Term, Found-(Variables = Values)), factor_equations(Variables, Values, Equations)
    ),
    Skeleton = Found, Substitutions = Equations.

% Each part leads to `once`, or to again(Variable).
count_parts([], Counts, Counts).
count_parts([Term|Terms], Before, Counts) :-
    (   \+ compound(Term) -> Next = Before, Waiting = Terms
    ;   get_assoc(Term, Before, _) -> put_assoc(Term, Before, again(_), Next), Waiting = Terms
    ;   put_assoc(Term, Before, once, Next),
        compound_name_arguments(Term, _, Arguments), append(Arguments, Terms, Waiting)
    ),
    count_parts(Waiting, Next, Counts).

factorized(Term, Counts, Skeleton) :-
    (   \+ compound(Term) -> Skeleton = Term
    ;   get_assoc(Term, Counts, again(Variable)) -> Skeleton = Variable
    ;   with_factorized_arguments(Term, Counts, Skeleton)
    ).

with_factorized_arguments(Term, Counts, Skeleton) :-
    compound_name_arguments(Term, Name, Arguments), factorized_each(Arguments, Counts, Parts),
    compound_name_arguments(Skeleton, Name, Parts).

factorized_each([], _, []).
factorized_each([Term|Terms], Counts, [Part|Parts]) :-
    factorized(Term, Counts, Part), factorized_each(Terms, Counts, Parts).

repeated_parts([], _, []).
repeated_parts([Part-Count|Parts], Counts, Equations) :-
    (   Count = again(Variable)
    ->  with_factorized_arguments(Part, Counts, Value), Equations = [Variable = Value|Rest]
    ;   Equations = Rest
    ),
    repeated_parts(Parts, Counts, Rest).

factor_equations([], [], []).
factor_equations([Variable|Variables], [Value|Values], [Variable = Value|Equations]) :-
    factor_equations(Variables, Values, Equations).

% --- Hashing ----------------------------------------------------------------------------------

term_hash(Term, Depth, Range, Hash) :-
    must_be(nonneg, Depth), must_be(positive_integer, Range), check_acyclic(Term),
    cut_to_depth(Depth, Term, Top),
    ( ground(Top) -> '$term_hash'(Top, Whole), Hash is Whole mod Range ; true ).

cut_to_depth(Depth, Term, Top) :-
    (   Depth =:= 0 -> Top = []
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments), Less is Depth - 1,
        cut_each_to_depth(Arguments, Less, Tops), compound_name_arguments(Top, Name, Tops)
    ;   Top = Term
    ).

cut_each_to_depth([], _, []).
cut_each_to_depth([Term|Terms], Depth, [Top|Tops]) :-
    cut_to_depth(Depth, Term, Top), cut_each_to_depth(Terms, Depth, Tops).

variant_hash(Term, Hash) :- variant_key_hash(Term, Found), Hash = Found.

variant_key_hash(Term, Hash) :-
    (   ground(Term)
    ->  '$term_hash'(Term, Hash)
    ;   copy_term_nat(Term, Copy), numbervars(Copy, 0, _), '$term_hash'(Copy, Hash)
    ).
