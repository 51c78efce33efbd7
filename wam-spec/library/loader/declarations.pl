% SWI-Prolog's other directives. Most tune what wamgen does not have, and are only checked.

:- public([style_check/1, autoload/1, autoload/2, require/1, (volatile)/1, non_terminal/1, noprofile/1,
           compile_predicates/1, redefine_system_predicate/1, license/1, set_module/1,
           set_prolog_stack/2, source_location/2]).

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
