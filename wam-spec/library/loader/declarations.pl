% SWI-Prolog's other directives. Most tune what wamgen does not have, and are only checked.

:- public([style_check/1, autoload/1, autoload/2, require/1, (volatile)/1, non_terminal/1, noprofile/1,
           compile_predicates/1, redefine_system_predicate/1, license/1, set_module/1,
           set_prolog_stack/2, source_location/2, source_file/2, unload_file/1, import/1,
           compile_aux_clauses/1, expects_dialect/1, expand_file_search_path/2, (dynamic)/2,
           (thread_local)/1]).

% '$style_off'(Name), until the file ends.
:- private_dynamic('$style_off'/1).

style_check(Change) :-
    (   var(Change) -> instantiation_error(Change)
    ;   is_list(Change) -> forall(member(Each, Change), style_check(Each))
    ;   Change = ?(Name) -> style_name(Name), \+ '$style_off'(Name)
    ;   Change = +Name -> check_style_name(Name), retractall('$style_off'(Name))
    ;   Change = -Name
    ->  check_style_name(Name), retractall('$style_off'(Name)), assertz('$style_off'(Name))
    ;   type_error('+|-|?(Flag)', Change)
    ).

style_name(Name) :- member(Name, [singleton, discontiguous, no_effect, var_branches, charset, atom]).

check_style_name(Name) :-
    must_be(atom, Name), ( style_name(Name) -> true ; domain_error(style_name, Name) ).

% A file's style does not reach into the one that loaded it.
style_in_force(Off) :- findall(Name, '$style_off'(Name), Off).

restore_style(Off) :-
    ( '$style_off'(_) -> retractall('$style_off'(_)) ; true ),
    forall(member(Name, Off), assertz('$style_off'(Name))).

autoload(Files) :- use_module(Files).
autoload(Files, Imports) :- use_module(Files, Imports).

require(Names) :- each_indicator(Names, user, _).
volatile(Names) :- each_indicator(Names, user, _).
non_terminal(Names) :- each_indicator(Names, user, _).
noprofile(Names) :- each_indicator(Names, user, _).
compile_predicates(Names) :- each_indicator(Names, user, _).
redefine_system_predicate(Head) :- must_be(callable, Head).
license(Name) :- must_be(atom, Name).
set_module(Property) :- must_be(compound, Property).
set_prolog_stack(Stack, Setting) :- must_be(atom, Stack), must_be(compound, Setting).

source_location(File, Line) :-
    current_context(Context),
    Context = context(_, sentence(_, _, span(Line, _, _, _), _)),
    load_property(file, Context, File).

% The options tune SWI-Prolog's threads and tables.
dynamic(Names, Options) :- must_be(list, Options), dynamic(Names).

thread_local(Names) :- dynamic(Names).

expects_dialect(Dialect) :- must_be(oneof([swi]), Dialect).

% --- Files and their procedures ---------------------------------------------------------------

source_file(Qualified, File) :-
    module_and_term(Qualified, user, Module, Plain),
    (   var(Plain)
    ->  '$owner'(Own, Arity, Number, _), plain_name(Own, Owner, Name), functor(Head, Name, Arity),
        in_module(Owner, Head, Plain)
    ;   callable(Plain), visible_head(Module, Plain, Head), functor(Head, Own, Arity),
        once(( '$owner'(Own, Arity, Number, _) ; '$shares'(Own, Arity, Number) ))
    ),
    '$loaded'(File, Number, _, _).

unload_file(Name) :-
    (   find_source(Name, _, Path), '$loaded'(Path, Number, _, _)
    ->  unload_clauses(Number, live), retractall('$read_at'(Number, _, _)),
        assertz('$unloaded'(Number))
    ;   true
    ).

import(Qualified) :-
    check_prefixes(Qualified),
    (   Qualified = Module:Names, atom(Module), subsumes_term(_:_, Names)
    ->  true
    ;   Module = user, Names = Qualified
    ),
    each_indicator(Names, Module, Items),
    forall(( member(item(From, Name, Arity, _), Items), From \== Module ),
           import_procedure(Module, Name, Arity, From, Name, live)).

% For an expansion hook, which gives the file more clauses.
compile_aux_clauses(Qualified) :-
    module_and_term(Qualified, user, Module, Given),
    ( is_list(Given) -> Clauses = Given ; Clauses = [Given] ),
    (   current_context(Context), \+ context_mode(Context, replaying)
    ->  load_terms_in(Clauses, Module, Context)
    ;   current_context(_)
    ->  true
    ;   permission_error(compile, clauses, Given)
    ).

load_terms_in([], _, _).
load_terms_in([Term|Terms], Module, Context) :-
    load_term_in(Term, Module, Context), load_terms_in(Terms, Module, Context).

expand_file_search_path(Name, Path) :-
    most_alias_steps(Steps),
    (   compound(Name), functor(Name, _, 1)
    ->  candidate_path(Name, Steps, Path)
    ;   path_text(Name, Path)
    ).
