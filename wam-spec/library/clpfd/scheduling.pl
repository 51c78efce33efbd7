% Constraints on tasks and rectangles that must not overlap, or not too much.

:- public([serialized/2, disjoint2/1, cumulative/1, cumulative/2]).

serialized(Starts, Durations) :-
    '$need_constraints',
    fd_check_list(Starts), must_be(list(integer), Durations),
    fd_spans(Starts, Durations, Shapes), fd_keep_apart(Shapes).

fd_spans([], [], []).
fd_spans([Start|Starts], [Duration|Durations], [[Start-Duration]|Shapes]) :-
    fd_spans(Starts, Durations, Shapes).

disjoint2(Rectangles) :-
    must_be(list, Rectangles), fd_rectangles(Rectangles, Shapes), fd_keep_apart(Shapes).

fd_rectangles([], []).
fd_rectangles([Rectangle|Rectangles], [[X-Width, Y-Height]|Shapes]) :-
    must_be(compound, Rectangle),
    ( Rectangle =.. [_, X, Width, Y, Height] -> true ; domain_error(rectangle, Rectangle) ),
    fd_check_each([X, Width, Y, Height]),
    fd_rectangles(Rectangles, Shapes).

% A shape has Start-Size for each dimension. Of any two, one ends before the other starts in some.
fd_keep_apart(Shapes) :- '$fd_queue'(Queue), fd_keep_apart(Shapes, Queue), fd_settle(Queue).

fd_keep_apart([], _).
fd_keep_apart([Shape|Shapes], Queue) :-
    fd_keep_from(Shapes, Shape, Queue), fd_keep_apart(Shapes, Queue).

fd_keep_from([], _, _).
fd_keep_from([Other|Others], Shape, Queue) :-
    fd_separations(Shape, Other, Ways), fd_reify_count(Ways, 1, 1, Queue),
    fd_keep_from(Others, Shape, Queue).

fd_separations([], [], []).
fd_separations([A-ASize|As], [B-BSize|Bs], [#=<(A + ASize, B), #=<(B + BSize, A)|Ways]) :-
    fd_separations(As, Bs, Ways).

% --- cumulative/1,2 ---------------------------------------------------------------------------

cumulative(Tasks) :- cumulative(Tasks, [limit(1)]).

cumulative(Tasks, Options) :-
    '$need_constraints',
    must_be(list, Tasks), must_be(list, Options), must_be(ground, Options),
    (   Options == [] -> Limit = 1
    ;   Options = [limit(Limit)] -> must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    fd_post_tasks(Tasks, Limit, Watched),
    '$fd_queue'(Queue), fd_attach(timetable(Tasks, Limit), ends, Watched, Queue), fd_settle(Queue).

fd_post_tasks([], _, []).
fd_post_tasks([Task|Tasks], Limit, [Start, End, Use|Watched]) :-
    must_be(nonvar, Task),
    ( Task = task(Start, Duration, End, Use, _) -> true ; type_error(task, Task) ),
    fd_check_each([Start, Duration, End, Use]),
    fd_compare(#>, Duration, 0), fd_compare(#=, Start + Duration, End), in(Use, ..(0, Limit)),
    fd_post_tasks(Tasks, Limit, Watched).

% A task is certain to run from its latest start to its earliest end. These parts make a profile of
% load(From, To, Total), and no task may run where it would take that over the limit.
fd_run_timetable(Tasks, Limit, Queue) :-
    fd_certain_parts(Tasks, Parts, Changes), keysort(Changes, Sorted),
    fd_profile(Sorted, 0, Limit, Profile),
    fd_fit_tasks(Parts, Profile, Limit, Queue).

fd_certain_parts([], [], []).
fd_certain_parts([Task|Tasks], [part(Task, From, To, Least)|Parts], Changes) :-
    Task = task(Start, _, End, Use, _),
    '$fd_high'(Start, From), '$fd_low'(End, To), '$fd_low'(Use, Least), integer(Least),
    ( '$fd_below'(From, To) -> Drop is -Least, Changes = [From-Least, To-Drop|Rest] ; Changes = Rest ),
    fd_certain_parts(Tasks, Parts, Rest).

fd_profile([], _, _, []).
fd_profile([From-Change|Changes], Before, Limit, Profile) :-
    Total is Before + Change,
    (   Changes = [To-_|_], To > From, Total > 0
    ->  Total =< Limit, Profile = [load(From, To, Total)|Rest]
    ;   Profile = Rest
    ),
    fd_profile(Changes, Total, Limit, Rest).

fd_fit_tasks([], _, _, _).
fd_fit_tasks([Part|Parts], Profile, Limit, Queue) :-
    arg(1, Part, task(Start, Duration, _, Use, _)),
    (   integer(Start), integer(Duration), integer(Use)
    ->  true
    ;   fd_fit_task(Profile, Part, Limit, Queue)
    ),
    fd_fit_tasks(Parts, Profile, Limit, Queue).

fd_fit_task([], _, _, _).
fd_fit_task([load(From, To, Total)|Profile], Part, Limit, Queue) :-
    Part = part(task(Start, Duration, End, Use, _), CertainFrom, CertainTo, Least),
    (   integer(CertainFrom), integer(CertainTo), CertainFrom =< From, To =< CertainTo
    ->  Most is Limit - Total + Least, '$fd_confine'(Queue, Use, 0, Most)
    ;   Total + Least > Limit
    ->  fd_avoid(From, To, Start, Duration, End, Queue)
    ;   true
    ),
    fd_fit_task(Profile, Part, Limit, Queue).

fd_avoid(From, To, Start, Duration, End, Queue) :-
    '$fd_low'(Duration, Shortest), integer(Shortest), Shortest > 0,
    Latest is From - Shortest, '$fd_restrict'(Queue, Start, [inf-Latest, To-sup]),
    '$fd_high'(Start, High), '$fd_low'(End, Low),
    (   '$fd_below'(High, To) -> '$fd_confine'(Queue, End, inf, From)
    ;   '$fd_below'(From, Low) -> '$fd_confine'(Queue, Start, To, sup)
    ;   true
    ).
