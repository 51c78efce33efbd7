% job_shop.pl, for GNU Prolog's solver.

benchmark :-
    jobs(Jobs),
    fd_domain(End, 0, 120),
    start_jobs(Jobs, End, Tasks),
    order_pairs(Tasks, Orders),
    append(Orders, [End], Choices),
    fd_minimize(fd_labeling(Choices), End),
    !,
    End =:= 47.

% Each step is Machine-Duration.
jobs([[1-4, 2-7, 3-3, 4-8, 5-2],
      [2-6, 1-3, 4-5, 3-9, 5-4],
      [3-8, 5-5, 1-7, 2-2, 4-6],
      [4-3, 3-4, 2-9, 5-7, 1-5],
      [5-9, 4-6, 3-2, 1-8, 2-3],
      [1-6, 3-7, 5-3, 2-5, 4-9],
      [2-8, 5-6, 4-4, 1-2, 3-7]]).

start_jobs([], _, []).
start_jobs([Job|Jobs], End, Tasks) :- steps(Job, 0, End, Tasks, Rest), start_jobs(Jobs, End, Rest).

steps([], Ready, End, Tasks, Tasks) :- Ready #=< End.
steps([Machine-Duration|Steps], Ready, End, [task(Machine, Start, Duration)|Tasks], Rest) :-
    fd_domain(Start, 0, 120),
    Ready #=< Start,
    steps(Steps, Start + Duration, End, Tasks, Rest).

order_pairs([], []).
order_pairs([Task|Tasks], Orders) :- order_with(Tasks, Task, Orders, Rest), order_pairs(Tasks, Rest).

order_with([], _, Orders, Orders).
order_with([task(Machine, B, BLength)|Tasks], Task, Orders, Rest) :-
    (   Task = task(Machine, A, ALength)
    ->  A + ALength #=< B #<=> First,
        B + BLength #=< A #<=> Second,
        First + Second #= 1,
        Orders = [Second|More]
    ;   Orders = More
    ),
    order_with(Tasks, Task, More, Rest).
