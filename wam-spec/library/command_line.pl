% The command line of an emulator that was built with no program: wam [FILE...] [-g GOAL] [-- ARG...]

'$obey_arguments' :-
    process_arguments(1, Arguments),
    split_command_line(Arguments, Files, Goals, Rest),
    assertz('$script_arguments'(Rest)),
    forall(append(_, [File|Later], Files), load_argument(File, Later)),
    (   '$load_failed'
    ->  halt(2)
    ;   Goals \== []
    ->  forall(member(Text, Goals), ( term_to_atom(Goal, Text), run_goal(Goal) ))
    ;   '$script_goal'(Goal)
    ->  run_goal('$main'(Goal))
    ;   run_goals, top_level
    ).

% consult/1 asserts these: it met an error, or it met initialization(Goal, main).
:- dynamic(['$load_failed'/0, '$script_goal'/1]).

split_command_line([], [], [], []).
split_command_line([Argument|Arguments], Files, Goals, Rest) :-
    (   Argument == '--'
    ->  Files = [], Goals = [], Rest = Arguments
    ;   ( Argument == '-g' ; Argument == '--goal' ), Arguments = [Goal|Later]
    ->  Goals = [Goal|MoreGoals], split_command_line(Later, Files, MoreGoals, Rest)
    ;   ( Argument == '-h' ; Argument == '--help' )
    ->  write_usage(user_output), halt(0)
    ;   sub_atom(Argument, 0, _, _, -)
    ->  complain(['Error: unknown or incomplete option ', Argument]),
        write_usage(user_error), halt(2)
    ;   Files = [Argument|MoreFiles], split_command_line(Arguments, MoreFiles, Goals, Rest)
    ).

write_usage(Stream) :-
    '$argument'(0, Name),
    format(Stream, 'Usage: ~a [FILE...] [-g GOAL] [--memory SIZE] [-- ARG...]~n', [Name]),
    format(Stream, 'Each FILE is Prolog text or an image. With no goal, the top level opens.~n', []).

load_argument(File, _) :-
    is_image_file(File), !,
    '$load_image'(File, Problem),
    (   Problem == []
    ->  run_steps
    ;   complain(['Error: cannot load ', File, ': ', Problem]), halt(2)
    ).
load_argument(File, Later) :- load_one(File, once, Later).

is_image_file(File) :- sub_atom(File, _, _, 0, '.img'), exists_file(File).
% Looking at the start of a pipe would take it from consult/1.
is_image_file(File) :-
    \+ sub_atom(File, 0, _, _, '/dev/'),
    catch(open(File, read, Stream, [type(binary)]), error(_, _), fail),
    get_byte(Stream, First),
    close(Stream),
    First =:= 0x89.
