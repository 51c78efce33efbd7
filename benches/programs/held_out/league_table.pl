% Draws up a football league table and its statistics with bagof/3, setof/3 and negation.

iterations(870).

benchmark :-
    setof(Standing, standing(Standing), [Champion, RunnerUp|_]),
    setof(Goals-Count, games_with_goals(Goals, Count), Histogram),
    setof(Team, unbeaten_by_neighbours(Team), Unbeaten),
    Answer = season(Champion, RunnerUp, Histogram, Unbeaten),
    Answer == season(standing(-60, -23, kingsley), standing(-50, -4, brookvale),
                     [0-20, 1-46, 2-44, 3-46, 4-50, 5-26, 6-8],
                     [ashford, brookvale, dunmore, eastleigh, glenroy, harrow, inverly,
                      kingsley, lydney, marlow, oakham, penrith]).

team(ashford, 7, north).   team(brookvale, 3, north).  team(carlow, 9, north).
team(dunmore, 4, north).   team(eastleigh, 6, east).   team(fairview, 2, east).
team(glenroy, 8, east).    team(harrow, 5, east).      team(inverly, 1, south).
team(jericho, 10, south).  team(kingsley, 12, south).  team(lydney, 11, south).
team(marlow, 14, west).    team(norbury, 13, west).    team(oakham, 16, west).
team(penrith, 15, west).

game(Home, Away, HomeGoals, AwayGoals) :-
    team(Home, H, _),
    team(Away, A, _),
    Home \== Away,
    HomeGoals is (H * H + 3 * A) mod 17 mod 5,
    AwayGoals is (H * A + A) mod 13 mod 3.

played(Team, Opponent, For, Against) :- game(Team, Opponent, For, Against).
played(Team, Opponent, For, Against) :- game(Opponent, Team, Against, For).

% Points and goal difference are negated, so that the standard order puts the best first.
standing(standing(Behind, Deficit, Team)) :-
    bagof(For-Against, Opponent ^ played(Team, Opponent, For, Against), Scores),
    score(Scores, Points, Difference),
    Behind is -Points,
    Deficit is -Difference.

score([], 0, 0).
score([For-Against|Scores], Points, Difference) :-
    score(Scores, Points0, Difference0),
    points(For, Against, Earned),
    Points is Points0 + Earned,
    Difference is Difference0 + For - Against.

points(For, Against, 3) :- For > Against.
points(Goals, Goals, 1).
points(For, Against, 0) :- For < Against.

games_with_goals(Goals, Count) :-
    bagof(Home-Away, total_goals(Home, Away, Goals), Games),
    length(Games, Count).

total_goals(Home, Away, Goals) :-
    game(Home, Away, HomeGoals, AwayGoals),
    Goals is HomeGoals + AwayGoals.

unbeaten_by_neighbours(Team) :-
    team(Team, _, Region),
    \+ ( team(Rival, _, Region), game(Team, Rival, For, Against), For < Against ).
