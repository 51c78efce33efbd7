% The loader's errors and warnings. A host shows them with the lines that they point at. Without one,
% each is a line on standard error.
%
% A place is place(File, Path, Span), or none.

:- hidden('$fault').

% --- Places -----------------------------------------------------------------------------------

context_places(context(_, sentence(_, _, _, Places)), Places).

sentence_place(context(source(_, File, Path, _), sentence(_, _, Span, _)), place(File, Path, Span)).

% The first place of the term among those that are left, or else that of the whole sentence.
next_place(Term, Context, Places0, place(File, Path, Span), Places) :-
    sentence_place(Context, place(File, Path, Whole)),
    (   find_place(Places0, Term, Found, Rest)
    ->  Span = Found, Places = Rest
    ;   Span = Whole, Places = Places0
    ).

find_place([Other-Span|Places], Term, Found, Rest) :-
    ( Other == Term -> Found = Span, Rest = Places ; find_place(Places, Term, Found, Rest) ).

term_place(Term, Context, Place) :-
    context_places(Context, Places), next_place(Term, Context, Places, Place, _).

% The head of a grammar rule was written with fewer arguments.
head_place(Head, Context, Place) :-
    (   Context = context(_, sentence(Term, _, _, _)), nonvar(Term), Term = (Written --> _)
    ->  term_place(Written, Context, Place)
    ;   term_place(Head, Context, Place)
    ).

% --- Reporting --------------------------------------------------------------------------------

% Ends the work on this sentence.
refuse(Fault, Culprit, Context) :- term_place(Culprit, Context, Place), throw('$fault'(Fault, Place)).

report_ball(Ball, Context) :-
    (   Ball = '$fault'(Fault, Place) -> true
    ;   Ball = error(Formal, _), compound(Formal), functor(Formal, _, Arity),
        arg(Arity, Formal, Culprit),
        Context = context(source(_, File, Path, _), sentence(_, _, _, Places)),
        member(Written-Span, Places), nonvar(Written), is_named_by(Culprit, Written)
    ->  Fault = raised(Ball), Place = place(File, Path, Span)
    ;   Fault = raised(Ball), sentence_place(Context, Place)
    ),
    ( is_passable(Fault, Context) -> report(warning, Fault, Place) ; report(error, Fault, Place) ).

is_named_by(Culprit, Written) :-
    (   Culprit =@= Written -> true
    ;   atom(Culprit), atom(Written), atom_concat(Folder, Written, Culprit), atom_concat(_, /, Folder)
    ).

% In SWI-Prolog's dialect a program runs after a directive has gone wrong, or without its own version of
% a built-in, and so it is built too.
is_passable(defines_built_in(_), _) :- '$has_modules'.
is_passable(raised(_), Context) :-
    '$has_modules', Context = context(_, sentence(Term, _, _, _)), nonvar(Term), Term = (:- _).

report(Severity, Fault, Place) :-
    (   '$rehearsing'
    ->  true
    ;   diagnosis(Fault, Parts, Extras),
        note_severity(Severity),
        (   '$has_host', show_on_host(Severity, Parts, Place, Extras)
        ->  true
        ;   plain_advice(Extras, Severity, Advice),
            append(Parts, Advice, All),
            (   Place = place(File, _, span(Line, _, _, _))
            ->  Said = [File, :, Line, ': '|All]
            ;   Said = All
            ),
            print_message(Severity, '$sentence'(Said))
        )
    ).

note_severity(Severity) :- ( Severity == error, \+ '$load_failed' -> assertz('$load_failed') ; true ).

% On one line, a warning is kept short.
plain_advice([], _, []).
plain_advice([Extra|Extras], Severity, Advice) :-
    (   ( Extra = guess(Parts) ; Extra = help(Parts), Severity == error )
    ->  append(['; '|Parts], Rest, Advice)
    ;   Advice = Rest
    ),
    plain_advice(Extras, Severity, Rest).

report_syntax_error(syntax_error(Problem, Span), source(_, File, Path, _)) :-
    Span = span(_, _, Line, Column),
    (   '$rehearsing'
    ->  true
    ;   note_severity(error),
        (   '$has_host', show_syntax_error_on_host(Problem, place(File, Path, Span))
        ->  true
        ;   print_message(error, error(syntax_error(Problem), position(File, Line, Column)))
        )
    ).

% --- The messages -----------------------------------------------------------------------------
%
% The extras are remark(Text) for the place, also(Place, Text), note(Parts), help(Parts), guess(Parts).

diagnosis(no_endif, ['this `if` has no `endif`'], []).
diagnosis(no_if(Name), ['this `', Name, '` has no `if`'], []).
diagnosis(halted, ['the program halted while this was being loaded'], []).
diagnosis(reserved_name, ['names that start with `$library ` are reserved'], []).
diagnosis(empty_option(Option), [Option, ' is empty'], []).
diagnosis(text_after_stop, ['text follows the full stop after this'], []).
diagnosis(includes_itself(File, Cycle), ['the file ', File, ' includes itself'], [note([Chain])]) :-
    atomic_list_concat(Cycle, ' includes ', Chain).
diagnosis(unknown_encoding(Name), ['unknown encoding ', code(Name)],
          [help(['use utf8 or iso_latin_1'])]).
diagnosis(bad_head(Head), [code(Head), ' cannot be the head of a clause'],
          [help(['a head is a name, with or without arguments'])]).
diagnosis(not_callable(Goal), ['type error: expected callable, found ', quoted(Goal)],
          [remark('a number cannot be called as a goal')]).
diagnosis(bad_terminals(Term), ['type error: expected list, found ', quoted(Term)],
          [remark('terminals are a list that ends in []')]).
diagnosis(defines_control(Indicator),
          ['the control construct ', procedure(Indicator), ' cannot be defined'],
          [help(['does the line before end in a full stop where a comma belongs?'])]).
diagnosis(defines_built_in(Indicator),
          ['no permission to modify the static procedure ', quoted(Indicator)],
          [help(['the built-in predicate ', procedure(Indicator),
                 ' cannot be redefined; choose another name'])]).
diagnosis(too_many_arguments(Most, _), ['a predicate has at most ', Most, ' arguments'],
          [help(['pass them as one compound term'])]).
diagnosis(singletons([Name-_|Others]), [Heading, Names],
          [remark('used only here'), help(['if that is meant, write _', Name])|Also]) :-
    ( Others == [] -> Heading = 'singleton variable ' ; Heading = 'singleton variables ' ),
    pairs_keys(Others, OtherNames),
    atomic_list_concat([Name|OtherNames], ', ', Names),
    findall(also(Place, 'used only here'), member(_-Place, Others), Also).
diagnosis(scattered(Indicator, First), ['the clauses of ', procedure(Indicator), ' are not together'],
          [also(First, 'the first is here'),
           help(['if that is meant, declare `:- discontiguous(', procedure(Indicator), ').`'])]).
diagnosis(replaces(Indicator, First),
          ['this replaces the definition of ', procedure(Indicator), ' in another file'],
          [also(First, replaced),
           help(['to keep the clauses of both, declare `:- multifile(', procedure(Indicator), ').`'])]).
diagnosis(undefined(Indicator, _), Parts, []) :- '$has_modules', left_out_sentence(Indicator, Parts), !.
diagnosis(undefined(Indicator, Guess), [procedure(Indicator), ' is called but not defined'], Extras) :-
    findall(guess(['did you mean ', procedure(Meant), ?]), member(Meant, Guess), Extras).
diagnosis(module_clash(Indicator, Module, First),
          [procedure(Indicator), ' is defined both in and outside the module ', quoted(Module)],
          [also(First, 'also defined here'),
           help(['all modules share one namespace; rename one, or keep them apart with --dialect swi'])]).
diagnosis(module_taken(Module), ['the module ', quoted(Module), ' is already defined'], []).
diagnosis(overrides_import(Indicator, From),
          ['this definition of ', procedure(Indicator), ' overrides the one imported from ',
           quoted(From)],
          [help(['leave it out of the import with except/1'])]).
diagnosis(import_clash(Indicator, From, Other),
          ['cannot import ', procedure(Indicator), ' from ', quoted(From),
           ': it is already imported from ', quoted(Other)],
          [help(['import one of them under another name, with `as`'])]).
diagnosis(not_exported(Indicator, From), [quoted(From), ' does not export ', procedure(Indicator)], []).
diagnosis(undefined_export(Indicator), [procedure(Indicator), ' is exported but not defined'], []).
diagnosis(raised(Ball), Parts, Extras) :-
    (   subsumes_term(error(existence_error(source_sink, _), _), Ball)
    ->  Ball = error(existence_error(_, Name), _), missing_source(Name, Parts, Extras)
    ;   once(message_parts(Ball, error, Parts)),
        findall(help([Advice]), ( remedy(Formal, Advice), subsumes_term(error(Formal, _), Ball) ), Extras)
    ).

remedy(domain_error(operator_priority, _), 'an operator''s priority is an integer from 0 to 1200').
remedy(domain_error(operator_specifier, _),
       'an operator''s specifier is one of xfx, xfy, yfx, fy, fx, xf, yf').
remedy(permission_error(modify, operator, _), 'the comma operator cannot be changed').
remedy(permission_error(create, operator, _),
       'a name cannot be both infix and postfix; `|` can only be infix, with a priority above 1000').
remedy(domain_error(flag_value, double_quotes + _), 'double_quotes is string, codes, chars or atom').
remedy(domain_error(initialization_type, _), 'write after_load, main or now').
remedy(domain_error(table_option, _),
       'the options are dynamic, variant, subsumptive, shared, private and opaque').
remedy(domain_error(tabled_mode, _),
       'a mode is _, index, first, last, min, max, sum, lattice(Name/3) or po(Name/2)').
remedy(domain_error(source_sink, _), 'write the name of a file').
remedy(type_error(predicate_indicator, _), 'write Name/Arity').

missing_source(library(Name), Parts, []) :- '$is_hosted', left_out_library(Name, Parts), !.
missing_source(library(Name), ['there is no library ', code(Name)],
               [note(['the libraries are ', All])|Guess]) :-
    !,
    findall(Library, known_library(Library), Libraries),
    atomic_list_concat(Libraries, ', ', All),
    (   atom(Name), member(Meant, Libraries), is_near_name(Name, Meant)
    ->  Guess = [guess(['did you mean ', code(Meant), ?])]
    ;   Guess = []
    ).
missing_source(File, ['cannot find the file ', File], Guess) :-
    ( likely_file(File, Meant) -> Guess = [guess(['did you mean ', code(Meant), ?])] ; Guess = [] ).
