% Directives. Some shape the program, and act on the load itself. Any other is a goal, which runs now or
% when the recorded program starts, and may fail or raise an error without failing the load.

obey_directive(Goal, Module, Context) :-
    context_mode(Context, Mode),
    (   var(Goal)
    ->  ordinary_directive(Goal, Module, Context, Mode)
    ;   is_qualified(Goal, Inner, Plain)
    ->  obey_directive(Plain, Inner, Context)
    ;   Goal = (First, Rest), nonvar(First), shapes_program(First, Module)
    ->  % The first goals of a conjunction act on the load as they would alone.
        obey_directive(First, Module, Context),
        ( First = module(_, _) -> context_source_module(Context, Next) ; Next = Module ),
        obey_directive(Rest, Next, Context)
    ;   shapes_program(Goal, Module)
    ->  shape_program(Goal, Module, Context, Mode)
    ;   expanded_body(Goal, Module, Expanded), ordinary_directive(Expanded, Module, Context, Mode)
    ).

shapes_program(Goal, Module) :-
    (   is_declaration(Goal) -> true
    ;   is_optional_directive(Goal) -> \+ is_program_goal(Module, Goal)
    ;   ground(Goal), is_shaping_goal(Goal)
    ).

is_declaration(initialization(_)).      is_declaration(initialization(_, _)).
is_declaration(public(_)).              is_declaration(mode(_)).
is_declaration(meta_predicate(_)).      is_declaration(module_transparent(_)).
is_declaration(encoding(_)).

% A program may have a predicate of its own by one of these names. The first clause keeps the others
% from building their terms, which firmware would take for goals.
is_optional_directive(Goal) :- var(Goal), !, fail.
is_optional_directive(table(_)) :- '$has_tabling'.
is_optional_directive(record(_)) :- '$is_hosted'.
is_optional_directive(Goal) :- '$is_hosted', is_unit_directive(Goal).
is_optional_directive(foreign(Names)) :- catch(each_indicator(Names, user, _), error(_, _), fail).
is_optional_directive(load_files(Files)) :- ground(Files).
is_optional_directive(load_files(Files, Options)) :- ground(Files-Options).
is_optional_directive(style_check(_)).
is_optional_directive(arithmetic_function(_)) :- '$has_own_functions'.
is_optional_directive(det(_)) :- '$has_modules'.
is_optional_directive(export(Names)) :- '$has_modules', ground(Names).

is_shaping_goal(op(_, _, _)).           is_shaping_goal(set_prolog_flag(double_quotes, _)).
is_shaping_goal(dynamic(_)).            is_shaping_goal(thread_local(_)).
is_shaping_goal(discontiguous(_)).      is_shaping_goal(multifile(_)).
is_shaping_goal(include(_)).            is_shaping_goal(module(_, _)).
is_shaping_goal(set_prolog_flag(back_quotes, _)) :- '$has_modules'.
is_shaping_goal(Goal) :- load_request(Goal, _, _), !.

shape_program(Goal, _, _, _) :- var(Goal), !, fail.
shape_program(initialization(Goal), Module, Context, Mode) :- !,
    shape_program(initialization(Goal, after_load), Module, Context, Mode).
shape_program(initialization(Qualified, When), Default, Context, Mode) :- !,
    module_and_term(Qualified, Default, Module, Given),
    expanded_body(Given, Module, Goal),
    ( Goal == main, When == main -> note_main(Module, Context) ; note_body(Goal, Module, Context) ),
    initialize(Goal, When, Module, Context, Mode).
shape_program(op(Priority, Specifier, Qualified), Default, Context, Mode) :- !,
    (   '$has_modules'
    ->  module_and_term(Qualified, Default, Module, Names)
    ;   Module = Default, Names = Qualified
    ),
    line_name(Context, Line),
    change_syntax(Mode, op(Priority, Specifier, Names), Line),
    ( memberchk(Module, [user, system]) -> note_user_operator(op(Priority, Specifier, Names)) ; true ).
shape_program(set_prolog_flag(Flag, Value), _, Context, Mode) :- !,
    line_name(Context, Line), change_syntax(Mode, set_prolog_flag(Flag, Value), Line).
shape_program(dynamic(Names), Module, Context, _) :- !, declare_all(Names, dynamic, Module, Context).
shape_program(thread_local(Names), Module, Context, _) :- !,
    declare_all(Names, dynamic, Module, Context).
shape_program(discontiguous(Names), Module, Context, _) :- !,
    declare_all(Names, discontiguous, Module, Context).
shape_program(multifile(Names), Module, Context, _) :- !,
    declare_all(Names, multifile, Module, Context).
shape_program(public(Names), Module, Context, Mode) :- !,
    ( Mode == live -> true ; keep_procedures(Names, Module, Context) ).
shape_program(foreign(Names), Module, _, _) :- !,
    each_indicator(Names, Module, Items),
    forall(member(item(Owner, Name, Arity, _), Items), note_foreign(Owner, Name, Arity)).
shape_program(meta_predicate(Heads), Module, _, Mode) :- !,
    ( '$has_modules' -> perform(Mode, meta_predicate(Module:Heads)) ; true ).
shape_program(export(Names), Module, _, Mode) :- '$has_modules', !,
    perform(Mode, export(Module:Names)).
shape_program(table(Names), Module, Context, _) :- '$has_tabling', !,
    declare_tables(Names, Module, Context).
shape_program(style_check(Change), _, _, _) :- !, style_check(Change).
shape_program(arithmetic_function(Names), Module, Context, Mode) :- '$has_own_functions', !,
    arithmetic_function(Module:Names),
    directive_step(arithmetic_function(Names), Module, Context, Step),
    run_or_defer(Mode, Step, unrehearsed).
shape_program(det(Names), Module, Context, _) :- '$has_modules', !,
    each_indicator(Names, Module, Items), promise_procedures(Items, Context).
shape_program(record(Records), Module, Context, _) :- '$is_hosted', !,
    define_records(Records, Module, Context).
shape_program(Goal, Module, Context, _) :- '$is_hosted', is_unit_directive(Goal), !,
    mark_unit(Goal, Module, Context).
shape_program(encoding(Name), _, Context, _) :- !, change_encoding(Name, Context).
shape_program(include(Name), _, Context, _) :- !, include_source(Name, Context).
shape_program(module(Name, Exports), _, Context, _) :- !, begin_module(Name, Exports, Context).
shape_program(Goal, Module, _, Mode) :-
    ( load_request(Goal, Files, Options) -> load_all(Files, Options, Module, Mode) ; true ).

change_encoding(Name, Context) :-
    Context = context(source(Stream, _, Path, _), _),
    (   \+ atom(Name) -> refuse(unknown_encoding(Name), Name, Context)
    ;   memberchk(Name, [utf16le, utf16be, unicode_le, unicode_be, default]) -> true
    ;   \+ encoding_named(Name, _) -> refuse(unknown_encoding(Name), Name, Context)
    ;   % An editor that adds a mark has converted the text, but not the directive. So has the host.
        ( integer(Path) ; '$has_byte_order_mark'(Stream) ) -> true
    ;   set_stream(Stream, encoding(Name))
    ).

% The included file shares the load, but for the link to what is outside it.
include_source(Name, Context) :-
    ( find_source(Name, File, Path) -> true ; refuse_missing(Name) ),
    context_load(Context, Load),
    arg(1, Load, Number),
    (   open_source_of(Context, source(_, _, Path, Reader)), arg(1, Reader, Number)
    ->  findall(Open, open_source_of(Context, source(_, Open, _, load(Number, _, _, _, _))), Includers),
        reverse([File|Includers], Chain),
        refuse(includes_itself(File, Chain), Name, Context)
    ;   true
    ),
    arg(5, Load, Outer),
    Load = load(Number, Mode, Module, Latest, _),
    Inner = load(Number, Mode, Module, Latest, Context),
    setup_call_cleanup(open_source(file, File, [], Stream),
                       read_source(source(Stream, File, Path, Inner)), close(Stream)),
    Inner = load(_, _, LastModule, Last, _),
    setarg(3, Load, LastModule), setarg(4, Load, Last), setarg(5, Load, Outer),
    b_setval('$loading', Context).

% --- Declarations -----------------------------------------------------------------------------

declare_all(Names, Property, Module, Context) :-
    each_indicator(Names, Module, Items), declare_items(Items, Property, Context).

declare_items([], _, _).
declare_items([item(Module, Name, Arity, Written)|Items], Property, Context) :-
    functor(Head, Name, Arity),
    declare_loaded(Property, Module, Head, Written, Context),
    declare_items(Items, Property, Context).

% A declaration takes a list or a conjunction. Items are item(Module, Name, Arity, AsWritten).
each_indicator(Names, Module, Items) :- check_acyclic(Names), indicator_items(Names, Module, Items, []).

indicator_items(Term, _, _, _) :- var(Term), !, instantiation_error(Term).
indicator_items([], _, Items, Items) :- !.
indicator_items([First|Later], Module, Items, Rest) :- !,
    indicator_items((First, Later), Module, Items, Rest).
indicator_items((First, Later), Module, Items, Rest) :- !,
    indicator_items(First, Module, Items, Middle), indicator_items(Later, Module, Middle, Rest).
indicator_items(Named:Term, Default, Items, Rest) :- !,
    module_and_term(Named:Term, Default, Module, Plain),
    (   Plain == Named:Term
    ->  type_error(predicate_indicator, Plain)
    ;   indicator_items(Plain, Module, Items, Rest)
    ).
indicator_items(Term, Default, [item(Module, Name, Arity, Term)|Rest], Rest) :-
    (   ( Term = Qualified/Count, Extra = 0 ; Term = Qualified//Count, Extra = 2 ),
        module_and_term(Qualified, Default, Module, Name), atom(Name), integer(Count), Count >= 0
    ->  Arity is Count + Extra,
        '$machine_flag'(max_procedure_arity, Most),
        ( Arity =< Most -> true ; representation_error(max_arity) )
    ;   type_error(predicate_indicator, Term)
    ).

% --- Goals ------------------------------------------------------------------------------------

ordinary_directive(Goal, Module, Context, Mode) :-
    note_body(Goal, Module, Context),
    directive_step(Goal, Module, Context, Step),
    run_or_defer(Mode, Step, rehearsed),
    ( Mode == recording, may_change_loading(Goal, Module) -> rehearse ; true ).

directive_step(Goal, Module, Context, Step) :-
    line_name(Context, Line),
    (   '$has_modules'
    ->  Context = context(source(_, File, Path, Load), sentence(_, _, Span, _)),
        arg(1, Load, Number),
        Step = '$directive_in'(Goal, Line, origin(Module, File, Path, Number, Span))
    ;   Step = '$directive'(Goal, Line)
    ).

% A step of a recorded program has no load around it, and so makes one for prolog_load_context/2.
'$directive_in'(Goal, Line, origin(Module, File, Path, Number, Span)) :-
    '$has_modules',
    (   current_context(_)
    ->  run_directive(Module, Goal, Line)
    ;   Source = source(none, File, Path, load(Number, replaying, Module, none, none)),
        \+ \+ ( b_setval('$loading', context(Source, sentence((:- Goal), [], Span, []))),
                run_directive(Module, Goal, Line) )
    ).

run_directive(Module, Goal, Line) :-
    resolved_body(Goal, Module, Body),
    (   '$keeping_problems'
    ->  keep_problem('$directive'(Body, Line))
    ;   directive_as(Body, Goal, Line)
    ).

line_name(context(source(_, File, _, _), sentence(_, _, span(Line, _, _, _), _)), Name) :-
    atomic_list_concat([File, :, Line], Name).
