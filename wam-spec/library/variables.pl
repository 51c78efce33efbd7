% The variables of a term, and library(varnumbers), which undoes numbervars/3.

:- public([nonground/2, term_singletons/2, is_most_general_term/1, copy_term/4, copy_term_nat/4,
           numbervars/4,
           var_number/2, varnumbers/2, varnumbers/3, varnumbers_names/3, max_var_number/3]).

nonground(Term, Variable) :- '$term_variables'(Term, [], [Variable|_]).

term_singletons(Term, Singletons) :-
    '$check_partial_list'(Singletons),
    variable_counts(Term, Pairs), list_to_assoc(Pairs, Counts), '$term_variables'(Term, [], Variables),
    occurring_once(Variables, Counts, Found),
    Singletons = Found.

occurring_once([], _, []).
occurring_once([Variable|Variables], Counts, Found) :-
    ( get_assoc(Variable, Counts, 1) -> Found = [Variable|Rest] ; Found = Rest ),
    occurring_once(Variables, Counts, Rest).

% Variable-Count for each, in the standard order.
variable_counts(Term, Pairs) :-
    check_acyclic(Term), variable_occurrences([Term], All), msort(All, Sorted), clumped(Sorted, Pairs).

variable_occurrences([], []).
variable_occurrences([Term|Terms], All) :-
    (   var(Term) -> All = [Term|Rest], Waiting = Terms
    ;   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments), append(Arguments, Terms, Waiting), All = Rest
    ;   All = Rest, Waiting = Terms
    ),
    variable_occurrences(Waiting, Rest).

is_most_general_term(Term) :-
    (   is_list(Term) -> Arguments = Term
    ;   compound(Term) -> compound_name_arguments(Term, _, Arguments)
    ;   atom(Term), Arguments = []
    ),
    '$term_variables'(Arguments, [], Variables),
    Variables == Arguments.

% Renames only the variables of the first argument.
copy_term(Renamed, Term, NewNames, Copy) :-
    free_variables_of(Term, Renamed, Kept),
    copy_term(copy(Kept, Renamed, Term), copy(Kept, NewNames, Copy)).

copy_term_nat(Renamed, Term, NewNames, Copy) :-
    free_variables_of(Term, Renamed, Kept),
    copy_term_nat(copy(Kept, Renamed, Term), copy(Kept, NewNames, Copy)).

% --- Numbered variables -----------------------------------------------------------------------

numbervars(Term, Start, End, Options) :-
    must_be(integer, Start),
    option(functor_name(Name), Options, '$VAR'),
    must_be(atom, Name),
    (   option(singletons(true), Options), acyclic_term(Term)
    ->  term_singletons(Term, Singletons), Anonymous =.. [Name, '_'], bind_each(Singletons, Anonymous)
    ;   true
    ),
    '$term_variables'(Term, [], Variables),
    number_each_as(Variables, Name, Start, End).

bind_each([], _).
bind_each([Value|Variables], Value) :- bind_each(Variables, Value).

number_each_as([], _, End, End).
number_each_as([Variable|Variables], Name, Number, End) :-
    Variable =.. [Name, Number], Next is Number + 1, number_each_as(Variables, Name, Next, End).

var_number(Term, Number) :- nonvar(Term), Term = '$VAR'(Number).

max_var_number(Term, Start, Max) :-
    must_be(integer, Start), numbered_holes(Term, _, Holes), pairs_keys(Holes, Labels),
    findall(Number, ( member(Number, Labels), integer(Number) ), Numbers),
    max_list([Start|Numbers], Max).

varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

varnumbers(Term, Start, Copy) :-
    must_be(integer, Start),
    numbered_holes(Term, Found, Holes),
    join_holes(Holes, Bindings), keep_numbers_below(Bindings, Start),
    Copy = Found.

keep_numbers_below([], _).
keep_numbers_below([Number = Variable|Bindings], Start) :-
    ( integer(Number), Number >= Start -> true ; Variable = '$VAR'(Number) ),
    keep_numbers_below(Bindings, Start).

varnumbers_names(Term, Copy, Bindings) :-
    numbered_holes(Term, Found, Holes), join_holes(Holes, Named), Copy = Found, Bindings = Named.

% The term with a new variable for each '$VAR'(Label), and Label-Variable for each of those.
numbered_holes(Term, Copy, Holes) :- check_acyclic(Term), numbered_holes([Term], [Copy], Holes, []).

numbered_holes([], [], Rest, Rest).
numbered_holes([Term|Terms], [Copy|Copies], Holes, Rest) :-
    (   \+ compound(Term) -> Copy = Term, Holes = Later
    ;   Term = '$VAR'(Label) -> Holes = [Label-Copy|Later]
    ;   compound_name_arguments(Term, Name, Arguments), numbered_holes(Arguments, Parts, Holes, Later),
        compound_name_arguments(Copy, Name, Parts)
    ),
    numbered_holes(Terms, Copies, Later, Rest).

join_holes(Holes, Bindings) :-
    keysort(Holes, Sorted), group_pairs_by_key(Sorted, Groups), one_variable_each(Groups, Bindings).

one_variable_each([], []).
one_variable_each([Label-Variables|Groups], [Label = Variable|Bindings]) :-
    bind_each(Variables, Variable), one_variable_each(Groups, Bindings).

% --- Copying a goal but not its data ----------------------------------------------------------

% skeleton(Term, Holes, Parts): the goal with a variable of Holes for each of its ground arguments, to
% be filled from Parts after a copy. Data may be large, and is then neither copied nor walked again.
goal_skeleton(Goal, Shared, skeleton(Term, Holes, Parts)) :-
    most_skeleton_depth(Depth), skeleton_of(Goal, Depth, Term, Holes, Shared, Parts, Shared).

% Goals seldom nest deeper. The limit also bounds the walk on data that has variables in it.
most_skeleton_depth(12).

skeleton_of(Goal, Depth, Term, Holes, MoreHoles, Parts, MoreParts) :-
    (   \+ compound(Goal) -> Term = Goal, Holes = MoreHoles, Parts = MoreParts
    ;   ground(Goal) -> Holes = [Term|MoreHoles], Parts = [Goal|MoreParts]
    ;   ( Depth =:= 0 ; Goal = [_|_] ) -> Term = Goal, Holes = MoreHoles, Parts = MoreParts
    ;   compound_name_arguments(Goal, Name, Arguments), Less is Depth - 1,
        skeletons_of(Arguments, Less, Terms, Holes, MoreHoles, Parts, MoreParts),
        compound_name_arguments(Term, Name, Terms)
    ).

skeletons_of([], _, [], Holes, Holes, Parts, Parts).
skeletons_of([Goal|Goals], Depth, [Term|Terms], Holes0, Holes, Parts0, Parts) :-
    skeleton_of(Goal, Depth, Term, Holes0, Holes1, Parts0, Parts1),
    skeletons_of(Goals, Depth, Terms, Holes1, Holes, Parts1, Parts).
