% The command line of an emulator that was built with no program:
% wam [FILE...] [-g GOAL] [--dialect NAME] [-- ARG...]

'$obey_arguments' :-
    ( '$environment'('WAMGEN_DIALECT', Dialect), Dialect \== '' -> true ; Dialect = iso ),
    obey_arguments(Dialect).

% For one that was built with --dialect swi.
'$obey_arguments_as_swi' :- obey_arguments(swi).

obey_arguments(Default) :-
    process_arguments(1, Arguments),
    split_command_line(Arguments, Files, Goals, Dialects, Rest),
    assertz('$script_arguments'(Rest)),
    last([Default|Dialects], Dialect),
    choose_dialect(Dialect),
    forall(append(_, [File|Later], Files), load_argument(File, Later)),
    run_after_loading(Goals).

choose_dialect(iso) :- !.
choose_dialect(swi) :- !, '$enter_swi_dialect'.
choose_dialect(Other) :-
    complain(['Error: there is no dialect ', Other, '; the dialects are iso and swi']), halt(2).

% A goal is text(Atom) or term(Goal). In SWI-Prolog's dialect a program runs in spite of its errors,
% and the goal of initialization(Goal, main) runs after the others.
run_after_loading(Goals) :-
    (   '$load_failed', \+ '$has_modules'
    ->  halt(2)
    ;   Goals \== []
    ->  forall(member(Given, Goals), ( given_goal(Given, Goal), run_goal(Goal) )),
        ( '$has_modules', '$script_goal'(Main) -> run_goal('$main'(Main)) ; true )
    ;   '$script_goal'(Goal)
    ->  run_goal('$main'(Goal))
    ;   run_goals, top_level
    ).

given_goal(text(Text), Goal) :- term_to_atom(Goal, Text).
given_goal(term(Goal), Goal).

split_command_line([], [], [], [], []).
split_command_line([Argument|Arguments], Files, Goals, Dialects, Rest) :-
    (   Argument == '--'
    ->  Files = [], Goals = [], Dialects = [], Rest = Arguments
    ;   ( Argument == '-g' ; Argument == '--goal' ), Arguments = [Goal|Later]
    ->  Goals = [text(Goal)|MoreGoals], split_command_line(Later, Files, MoreGoals, Dialects, Rest)
    ;   (   Argument == '--dialect', Arguments = [Dialect|Later]
        ;   atom_concat('--dialect=', Dialect, Argument), Later = Arguments
        )
    ->  Dialects = [Dialect|Others], split_command_line(Later, Files, Goals, Others, Rest)
    ;   ( Argument == '-h' ; Argument == '--help' )
    ->  write_usage(user_output), halt(0)
    ;   sub_atom(Argument, 0, _, _, -)
    ->  complain(['Error: unknown or incomplete option ', Argument]),
        write_usage(user_error), halt(2)
    ;   Files = [Argument|MoreFiles], split_command_line(Arguments, MoreFiles, Goals, Dialects, Rest)
    ).

write_usage(Stream) :-
    '$argument'(0, Name),
    format(Stream, 'Usage: ~a [FILE...] [-g GOAL] [--memory SIZE] [--dialect iso|swi] [-- ARG...]~n',
           [Name]),
    format(Stream, 'Each FILE is Prolog text or an image. With no goal, the top level opens.~n', []).

load_argument(File, _) :-
    is_image_file(File), !,
    '$load_image'(File, Problem),
    (   Problem == []
    ->  run_steps
    ;   complain(['Error: cannot load ', File, ': ', Problem]), halt(2)
    ).
load_argument(File, Later) :-
    ( Later == [] -> Turn = last ; Turn = not_last ),
    load_named(File, [if(not_loaded)], user, live, Turn).

is_image_file(File) :- sub_atom(File, _, _, 0, '.img'), exists_file(File).
% Looking at the start of a pipe would take it from consult/1.
is_image_file(File) :-
    \+ sub_atom(File, 0, _, _, '/dev/'),
    catch(open(File, read, Stream, [type(binary)]), error(_, _), fail),
    get_byte(Stream, First),
    close(Stream),
    First =:= 0x89.
