% Declaring modules, and importing from them. In the default dialect a module's file only brings its
% operators. machine/database/modules.ipl says how procedures are named and linked.

:- public([current_module/1, module_property/2, export/1, (meta_predicate)/1]).

% '$module_file'(Module, Number) for one that a file declares, and '$module'(Module) for any.
% '$exports'(Module, Item), where an item is Name/Arity or op(Priority, Specifier, Name).
% '$imports'(Module, Name, Arity, From, Original).
% '$uses_library'(Module): it has asked for a library by name, and so means that one's predicates.
:- private_dynamic(['$module_file'/2, '$module'/1, '$exports'/2, '$imports'/5, '$uses_library'/1]).

% '$asked_for'(Module, Library) says which. '$base_module'(Module, Base): it sees Base before user.
:- private_dynamic(['$asked_for'/2, '$base_module'/2]).

% '$outer_operators'(Number, Operators), innermost first: those to go back to after a module's file.
% '$user_operator'(Operator) was declared for user meanwhile.
:- private_dynamic(['$outer_operators'/2, '$user_operator'/1]).

current_module(Module) :-
    (   '$has_modules'
    ->  findall(Name, ( member(Name, [user, system]) ; '$module'(Name) ; module_with_procedures(Name) ),
                Names)
    ;   findall(Name, ( Name = user ; '$module_file'(Name, _) ), Names)
    ),
    sort(Names, Modules),
    ( atom(Module) -> memberchk(Module, Modules) ; member(Module, Modules) ).

module_with_procedures(Module) :-
    '$procedures'(_, Indicators), member(Name/_, Indicators), '$name_parts'(Name, Module:_).

module_property(Module, Property) :-
    '$module_file'(Module, Number), property_of_module(Property, Module, Number).

property_of_module(class(user), _, _).
property_of_module(file(Path), _, Number) :- '$loaded'(Path, Number, _, _).
property_of_module(exports(Indicators), Module, _) :-
    findall(Name/Arity, '$exports'(Module, Name/Arity), Indicators).
property_of_module(exported_operators(Operators), Module, _) :-
    findall(op(P, S, Name), '$exports'(Module, op(P, S, Name)), Operators), Operators \== [].

% --- A module's file --------------------------------------------------------------------------

begin_module(Module, Exports, Context) :-
    must_be(atom, Module),
    must_be(list, Exports),
    context_load(Context, Load),
    Load = load(Number, Mode, _, _, _),
    (   '$module_file'(Module, Other), Other =\= Number
    ->  refuse(module_taken(Module), Module, Context)
    ;   true
    ),
    export_items(Exports, Items),
    perform(Mode, '$define_module'(Module, Number, Items)),
    (   '$has_modules'
    ->  setarg(3, Load, Module), hide_local_operators(Number, Mode),
        findall(Flag-Form, usual_quotes(Flag, Form), Quotes), restore_quotes(Quotes, Module, Mode)
    ;   true
    ),
    line_name(Context, Line),
    forall(member(op(Priority, Specifier, Name), Items),
           change_syntax(Mode, op(Priority, Specifier, Name), Line)).

export_items([], []).
export_items([Export|Exports], Items) :-
    (   nonvar(Export), Export = op(Priority, Specifier, Names)
    ->  (   is_list(Names)
        ->  findall(op(Priority, Specifier, Name), member(Name, Names), Items, Rest)
        ;   Items = [Export|Rest]
        )
    ;   \+ '$has_modules', \+ catch(each_indicator(Export, user, _), error(_, _), fail)
    ->  Items = Rest
    ;   each_indicator(Export, user, Found),
        findall(Name/Arity, member(item(_, Name, Arity, _), Found), Items, Rest)
    ),
    export_items(Exports, Rest).

'$define_module'(Module, Number, Items) :-
    retractall('$module_file'(_, Number)),
    retractall('$exports'(Module, _)),
    assertz('$module_file'(Module, Number)),
    ( '$module'(Module) -> true ; assertz('$module'(Module)) ),
    '$add_exports'(Module, Items).

'$add_exports'(Module, Items) :-
    forall(( member(Item, Items), \+ '$exports'(Module, Item) ), assertz('$exports'(Module, Item))).

export(Qualified) :-
    module_and_term(Qualified, user, Module, Names), export_items([Names], Items),
    '$add_exports'(Module, Items).

end_module(load(Number, Mode, Module, _, _)) :-
    (   retract('$outer_operators'(Number, Operators))
    ->  restore_operators(Operators, Mode),
        ( '$outer_operators'(_, _) -> true ; retractall('$user_operator'(_)) ),
        forall(( '$exports'(Module, Name/Arity), \+ is_known(Module, Name, Arity) ),
               report(warning, undefined_export(Module:Name/Arity), none))
    ;   true
    ).

% --- Operators --------------------------------------------------------------------------------
%
% There is one table. While a module's file is read it holds that module's operators as well as user's.

hide_local_operators(Number, Mode) :-
    current_operators(Now),
    findall(Outer, '$outer_operators'(_, Outer), Outers),
    ( last(Outers, Users) -> restore_operators(Users, Mode) ; true ),
    asserta('$outer_operators'(Number, Now)).

restore_operators(Operators, Mode) :-
    set_operators(Operators, Mode),
    forall('$user_operator'(Operator), change_syntax(Mode, Operator, user)).

note_user_operator(Operator) :-
    ( '$outer_operators'(_, _) -> assertz('$user_operator'(Operator)) ; true ).

current_operators(Operators) :-
    findall(op(Priority, Specifier, Name), ( current_op(Priority, Specifier, Name), Name \== ',' ),
            Found),
    sort(Found, Operators).

set_operators(Given, Mode) :-
    findall(Operator, ( member(Operator, Given), arg(3, Operator, Name), Name \== ',' ), Found),
    sort(Found, Wanted),
    current_operators(Now),
    ord_subtract(Now, Wanted, Extra),
    ord_subtract(Wanted, Now, Missing),
    forall(member(op(_, Specifier, Name), Extra), change_syntax(Mode, op(0, Specifier, Name), user)),
    forall(member(Operator, Missing), change_syntax(Mode, Operator, user)).

% --- Importing --------------------------------------------------------------------------------

import_from_file(Number, Options, Module, Mode) :-
    (   '$has_modules', '$module_file'(From, Number), From \== Module
    ->  findall(Item, '$exports'(From, Item), Exports),
        ( memberchk(imports(Imports), Options) -> true ; Imports = all ),
        chosen_imports(Imports, Exports, From, Chosen),
        import_each(Chosen, From, Module, Mode),
        reexport_if_asked(Options, Chosen, Module, Mode)
    ;   true
    ).

% The library is always there, so only a new name needs a link.
use_library(clpfd, _, _, _) :- \+ '$has_domains', !, throw(error(left_out(clpfd, '(#=)/2'), _)).
use_library(Library, Options, Module, Mode) :-
    forall(( library_operator(Library, Operator), is_imported_operator(Operator, Options) ),
           change_syntax(Mode, Operator, Library)),
    ( '$is_hosted', Library == clpfd -> fd_note_import ; true ),
    (   '$has_modules'
    ->  ( '$uses_library'(Module) -> true ; perform(Mode, '$note_library_user'(Module)) ),
        ( '$asked_for'(Module, Library) -> true ; perform(Mode, '$note_asked_for'(Module, Library)) ),
        ( memberchk(imports(Imports), Options) -> true ; Imports = [] ),
        ( Imports = except(Listed) -> true ; Imports == all -> Listed = [] ; Listed = Imports ),
        must_be(list, Listed),
        findall(Name/Arity-New,
                (   member(Import, Listed), import_item(Import, Name/Arity-New),
                    ( New \== Name ; Imports \= except(_), memberchk(reexport(true), Options) )
                ),
                Chosen),
        forall(member(Indicator-_, Chosen), perform(Mode, '$keep_library_procedure'(Indicator))),
        import_each(Chosen, system, Module, Mode),
        reexport_if_asked(Options, Chosen, Module, Mode)
    ;   true
    ).

'$note_library_user'(Module) :- assertz('$uses_library'(Module)).
'$note_asked_for'(Module, Library) :- assertz('$asked_for'(Module, Library)).

is_imported_operator(Operator, Options) :-
    (   memberchk(imports(Imports), Options), is_list(Imports) -> \+ \+ memberchk(Operator, Imports)
    ;   memberchk(imports(except(Listed)), Options), is_list(Listed) -> \+ memberchk(Operator, Listed)
    ;   true
    ).

'$base_module_is'(Module, Base) :-
    retractall('$base_module'(Module, _)),
    ( ( Base == user ; Base == Module ) -> true ; assertz('$base_module'(Module, Base)) ).

% Chosen has Name/Arity-NewName for each procedure, and the operators.
chosen_imports(Imports, Exports, From, Chosen) :-
    (   Imports == all
    ->  chosen_imports(except([]), Exports, From, Chosen)
    ;   nonvar(Imports), Imports = except(Listed)
    ->  import_items(Listed, Items),
        findall(Import, ( member(Export, Exports), is_left_in(Export, Items, Import) ), Chosen)
    ;   import_items(Imports, Items),
        findall(Import, ( member(Item, Items), is_asked_for(Item, Exports, From, Import) ), Chosen)
    ).

import_items(Listed, Items) :-
    must_be(list, Listed), findall(Item, ( member(Import, Listed), import_item(Import, Item) ), Items).

import_item(Import, Item) :-
    (   nonvar(Import), Import = op(_, _, _)
    ->  Item = Import
    ;   nonvar(Import), Import = as(Indicator, New)
    ->  must_be(atom, New), each_indicator(Indicator, user, [item(_, Name, Arity, _)]),
        Item = Name/Arity-New
    ;   each_indicator(Import, user, [item(_, Name, Arity, _)]), Item = Name/Arity-Name
    ).

is_left_in(Export, Excepted, Import) :-
    (   Export = op(_, _, _) -> \+ memberchk(Export, Excepted), Import = Export
    ;   Export = Name/_, memberchk(Export-New, Excepted) -> New \== Name, Import = Export-New
    ;   Export = Name/_, Import = Export-Name
    ).

is_asked_for(Item, Exports, From, Import) :-
    (   Item = op(_, _, _)
    ->  ( ground(Item) -> Import = Item ; member(Item, Exports), Import = Item )
    ;   Item = Indicator-_, Import = Item,
        ( memberchk(Indicator, Exports) -> true ; report_here(warning, not_exported(Indicator, From)) )
    ).

reexport_if_asked(Options, Chosen, Module, Mode) :-
    (   memberchk(reexport(true), Options)
    ->  findall(Item,
                ( member(Import, Chosen),
                  ( Import = _/Arity-New -> Item = New/Arity ; Item = Import ) ), Items),
        perform(Mode, '$add_exports'(Module, Items))
    ;   true
    ).

import_each(Chosen, From, Module, Mode) :-
    forall(member(Import, Chosen),
           (   Import = Name/Arity-New
           ->  import_procedure(Module, New, Arity, From, Name, Mode)
           ;   change_syntax(Mode, Import, From)
           )).

import_procedure(Module, Name, Arity, From, Original, Mode) :-
    head_in(Module, Name, Arity, Head),
    head_in(From, Original, Arity, Target),
    linked_head(Target, Definition),
    (   Definition =@= Head
    ->  true
    ;   '$plain_kind'(Head, Kind), is_program_kind(Kind)
    ->  report_here(warning, overrides_import(Name/Arity, From))
    ;   '$link_target'(Head, imported-_), '$imports'(Module, Name, Arity, Other, _),
        linked_head(Head, Earlier), Earlier \=@= Definition
    ->  report_here(warning, import_clash(Name/Arity, From, Other))
    ;   '$plain_kind'(Head, protected)
    ->  report_here(warning, defines_built_in(Name/Arity))
    ;   perform(Mode, '$import'(Module, Name, Arity, From, Original))
    ).

'$import'(Module, Name, Arity, From, Original) :-
    retractall('$imports'(Module, Name, Arity, _, _)),
    assertz('$imports'(Module, Name, Arity, From, Original)),
    link_import(Module, Name, Arity, From, Original).

link_import(Module, Name, Arity, From, Original) :-
    head_in(Module, Name, Arity, Head), head_in(From, Original, Arity, Target),
    link_to(Head, imported, Target, Module).

report_here(Severity, Fault) :-
    ( current_context(Context) -> sentence_place(Context, Place) ; Place = none ),
    report(Severity, Fault, Place).

% --- Meta-predicates --------------------------------------------------------------------------

meta_predicate(Heads) :- check_acyclic(Heads), declare_meta(Heads, user).

declare_meta(Qualified, Default) :-
    module_and_term(Qualified, Default, Module, Term),
    must_be(callable, Term),
    (   Term == [] -> true
    ;   ( Term = (First, Later) ; Term = [First|Later] )
    ->  declare_meta(First, Module), declare_meta(Later, Module)
    ;   Term =.. [Plain|Kinds],
        forall(member(Kind, Kinds), check_argument_kind(Kind)),
        length(Kinds, Arity),
        own_head(Module, Plain, Name),
        retractall('$meta'(Name, Arity, _)),
        assertz('$meta'(Name, Arity, Kinds)),
        relink_importers(Module, Plain, Arity)
    ).

check_argument_kind(Kind) :-
    (   var(Kind) -> instantiation_error(Kind)
    ;   ( is_module_sensitive(Kind) ; memberchk(Kind, [?, +, -, *, @, !, ++, --]) ) -> true
    ;   domain_error(meta_argument_specifier, Kind)
    ).

% Modules that load each other import before all is declared.
relink_importers(From, Original, Arity) :-
    forall(( '$imports'(Module, Name, Arity, From, Original),
             head_in(Module, Name, Arity, Head), '$link_target'(Head, imported-_) ),
           ( link_import(Module, Name, Arity, From, Original), relink_importers(Module, Name, Arity) )).
