% For the tables of the libraries, which give their cases in lists.

:- discontiguous cases/1, last_cases/1.

case(Goal) :- cases(Goals), member(Goal, Goals).
case(last(Goal)) :- last_cases(Goals), member(Goal, Goals).

% The goal must leave no choice point.
last(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, writeln(open) ).

% Shows only the result of a goal whose other arguments are this system's own business.
result(Goal, Template) :- forall(Goal, show_line('   result ', Template)).

% The same numbers on every system.
scrambled(Count, Range, Numbers) :-
    findall(N, ( between(1, Count, I), N is (I * I * 7919 + I * 104729) mod 1009 mod Range ), Numbers).

add(A, B, Sum) :- Sum is A + B.
double(A, B) :- number(A), B is 2 * A.
