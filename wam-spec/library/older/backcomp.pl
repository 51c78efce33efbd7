% library(backcomp): names that SWI-Prolog once had.

:- public([concat/3, checklist/2, sublist/3, flush/0, write_ln/1, displayq/1, displayq/2, display/1,
           display/2, feature/2, set_feature/2, free_variables/2, hash_term/2, merge/3, merge_set/3,
           proper_list/1, read_variables/2, read_variables/3, string_to_list/2,
           substring/4, 'C'/3, at_initialization/1, setup_and_call_cleanup/3, export_list/2, index/1,
           hash/1, reconsult/1, unknown/2]).

concat(A, B, Atom) :-
    ( nonvar(A), nonvar(B) -> atomic_list_concat([A, B], Atom) ; atom_concat(A, B, Atom) ).

checklist(Goal, List) :- check_finite_list(List), maplist(Goal, List).
sublist(Goal, List, Included) :- check_finite_list(List), include(Goal, List, Included).
proper_list(Term) :- is_list(Term).
merge_set(As, Bs, Union) :- ord_union(As, Bs, Union).

merge([], Bs, Bs).
merge([A|As], Bs, Merged) :-
    (   Bs = [B|Others]
    ->  (   A @=< B
        ->  Merged = [A|Rest], merge(As, Bs, Rest)
        ;   Merged = [B|Rest], merge([A|As], Others, Rest)
        )
    ;   Merged = [A|As]
    ).

free_variables(Term, Variables) :- term_variables(Term, Variables).
hash_term(Term, Hash) :- term_hash(Term, Hash).

'C'([Item|Rest], Item, Rest).

feature(Name, Value) :- current_prolog_flag(Name, Value).
set_feature(Name, Value) :- set_prolog_flag(Name, Value).

unknown(Old, New) :-
    current_prolog_flag(unknown, Now), ( Now == fail -> Old = fail ; Old = trace ),
    must_be(oneof([trace, fail, error, warning]), New),
    ( New == trace -> set_prolog_flag(unknown, error) ; set_prolog_flag(unknown, New) ).

reconsult(Files) :- consult(Files).
at_initialization(Goal) :- initialization(Goal).
setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).
export_list(Module, Exports) :- module_property(Module, exports(Exports)).

% Indexes are made when calls need them.
index(Head) :- must_be(callable, Head).
hash(Head) :- must_be(callable, Head).

% --- Text -------------------------------------------------------------------------------------

flush :- flush_output.
write_ln(Term) :- writeln(Term).

display(Term) :- write_term(Term, [quoted(true), ignore_ops(true)]).
display(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).
displayq(Term) :- display(Term).
displayq(Stream, Term) :- display(Stream, Term).

read_variables(Term, Names) :- read_term(Term, [variable_names(Names)]).
read_variables(Stream, Term, Names) :- read_term(Stream, Term, [variable_names(Names)]).

string_to_list(String, Codes) :- string_codes(String, Codes).

% The first character is number 1.
substring(String, Start, Length, Part) :-
    Before is Start - 1, sub_string(String, Before, Length, _, Part).
