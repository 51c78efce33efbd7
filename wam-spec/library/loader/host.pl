% The jobs that wamgen gives the loader, and all that the loader asks of it. The crate wamgen-loader is
% the other side. These requests have an answer:
%
%   entry                                '$load_for_host', when a Rust program has a text to load
%   settings                             the facts of '$job'/1
%   job                                  the mode, and the items of obey_job/3
%   history                              each remember/3 of earlier loads
%   diagnostic(Severity, Text, Labels, Notes, Helps), syntax_error(Text, Place, Operators)
%                                        the text to print, if any; the host may decline
%   compile(Replaced, Clauses)           an image of these procedures, for a running engine
%
% And these hand over a recorded program:
%
%   opened(File, Path)                   a file is being read
%   step(Goal), data(Closure, Term)      what the program does as it starts; data calls Closure on Term
%   early_step(Goal), early_data(...)    the same, before all of those
%   earliest_step(Goal)                  and before these
%   image(Number)                        here come the steps of an image
%   procedure(Name, Arity)               a static procedure, and then each
%   clause(Place, Clause)                of its clauses
%   source(Head, Body)                   a static clause, for listing/1
%   goal(Goal)                           what the program runs in the end
%   shadowed(Name, Arity)                a name that is not the library's, and is not static
%   remember(Name, Arity, Clause), remember_hook(Clause), forget(Name, Arity)
%                                        for later loads into the same engine
%   finished

% '$job'(Setting), for the settings of this job.
:- private_dynamic('$job'/1).

'$serve_loader' :-
    '$ask_host'(job, [mode(Mode)|Items]),
    ( Mode == recording -> prepare_to_record ; true ),
    obey_jobs(Items, Mode),
    ( Mode == recording -> finish_recording ; run_loaded ).

% Conversions of characters are for what the running program reads.
prepare_to_record :-
    '$ask_host'(settings, Settings),
    forall(member(Setting, Settings), obey_setting(Setting)),
    '$set_machine_flag'(char_conversion, off),
    '$alias_library'('$refuse_halt', halt),
    '$alias_library'('$refuse_halt'(_), halt(_)).

obey_jobs([], _).
obey_jobs([Item|Items], Mode) :-
    (   ( memberchk(file(_), Items) ; memberchk(text(_, _, _), Items) )
    ->  Turn = not_last
    ;   Turn = last
    ),
    catch(obey_job(Item, Mode, Turn), Ball, report(error, raised(Ball), none)),
    obey_jobs(Items, Mode).

obey_job(dialect(swi), Mode, _) :- !,
    '$enter_swi_dialect',
    ( Mode == live -> true ; record(earliest_step('$enter_swi_dialect')) ).
obey_job(file(File), Mode, Turn) :- !,
    identity_of(File, Path), load_file(File, Path, [if(not_loaded)], user, Mode, Turn).
obey_job(text(Number, Name, Text), Mode, Turn) :- !,
    load_source(text(Text), Name, Number, [], user, Mode, Turn).
obey_job(image(Number), _, _) :- !, record(image(Number)).
obey_job(goal(Number, Text), Mode, _) :- !,
    (   read_option('-g', Number, Text, Mode, Context)
    ->  Context = context(_, sentence(Goal, _, _, _)),
        ( Mode == live -> true ; note_body(Goal, user, Context) ),
        sentence_place(Context, Place), assertz('$job'(goal(Goal, Place)))
    ;   assertz('$job'(bad_goal))
    ).
obey_job(keep(Number, Text), Mode, _) :- !,
    (   read_option('--keep', Number, Text, Mode, Context)
    ->  Context = context(_, sentence(Names, _, _, _)),
        catch(keep_procedures(Names, user, Context), Ball, report_ball(Ball, Context))
    ;   true
    ).

obey_setting(operators(Operators)) :- !, set_operators(Operators, live).
obey_setting(unchanged(Path)) :- !, next_file_number(Number), '$note_loaded'(Path, Number, Path, user).
obey_setting(remember_hook(Clause)) :- !, assertz(Clause).
obey_setting(Setting) :- assertz('$job'(Setting)).

% The one term that follows an option, with the operators that the files have declared.
read_option(Option, Number, Text, Mode, context(Source, Sentence)) :-
    Source = source(Stream, Option, Number, load(0, Mode, user, none, none)),
    open_source(text(Text), _, _, Stream),
    '$read_source'(Stream, Sentence),
    '$read_source'(Stream, Next),
    close(Stream),
    (   Sentence = syntax_error(_, _) -> report_syntax_error(Sentence, Source), fail
    ;   Sentence = sentence(Term, _, span(L, C, L, C), _), Term == end_of_file
    ->  report(error, empty_option(Option), none), fail
    ;   Next = sentence(End, _, _, _), End == end_of_file -> true
    ;   sentence_place(context(Source, Sentence), Place), report(error, text_after_stop, Place), fail
    ).

run_loaded :-
    ( '$job'(bad_goal) -> halt(2) ; true ),
    findall(term(Goal), '$job'(goal(Goal, _)), Goals),
    run_after_loading(Goals).

% Adds a file or a text to the engine of a Rust program, and throws the first problem of a directive.
'$load_for_host' :- '$ask_host'(job, [mode(live), Item]), keeping_problems('$reload_for_host'(Item)).

'$reload_for_host'(Item) :-
    (   Item = file(File)
    ->  identity_of(File, Path), load_file(File, Path, [], user, live, last)
    ;   obey_job(Item, live, last)
    ).

note_opened(Mode, File, Path) :- ( Mode == recording -> record(opened(File, Path)) ; true ).

% --- Diagnostics ------------------------------------------------------------------------------

show_on_host(Severity, Parts, Place, Extras) :-
    host_text(Parts, Text),
    ( memberchk(remark(Remark), Extras) -> true ; Remark = '' ),
    findall(Other-Also, ( member(also(Other, Also), Extras), Other \== none ), Others),
    ( Place == none -> Labels = [] ; Labels = [Place-Remark|Others] ),
    findall(Note, ( member(note(Said), Extras), host_text(Said, Note) ), Notes),
    findall(Help,
            ( member(Extra, Extras), ( Extra = help(Said) ; Extra = guess(Said) ),
              host_text(Said, Help) ), Helps),
    print_reply(diagnostic(Severity, Text, Labels, Notes, Helps)).

show_syntax_error_on_host(Problem, Place) :-
    error_sentence(syntax_error(Problem), Parts), !,
    host_text(Parts, Text),
    (   ( Problem == dict ; Problem == rational_number )
    ->  Place = place(File, Path, span(_, _, Line, Column)), Next is Column + 1,
        show_on_host(error, Parts, place(File, Path, span(Line, Column, Line, Next)), [])
    ;   current_operators(Operators),
        (   '$has_modules'
        ->  Syntax = [swi|Operators]
        ;   findall(in_swi(Operator), swi_operator(Operator), Syntax, Operators)
        ),
        print_reply(syntax_error(Text, Place, Syntax))
    ).

print_reply(Request) :-
    '$ask_host'(Request, Texts),
    forall(member(Text, Texts), ( flush_output(user_output), write(user_error, Text) )).

host_text(Parts, Text) :-
    marked_parts(Parts, Marked),
    findall(Atom, with_output_to(atom(Atom), '$write_message'('$sentence'(Marked))), [Text]).

marked_parts([], []).
marked_parts([Part|Parts], Marked) :-
    ( Part = code(Term) -> Marked = ['`', quoted(Term), '`'|Rest] ; Marked = [Part|Rest] ),
    marked_parts(Parts, Rest).
