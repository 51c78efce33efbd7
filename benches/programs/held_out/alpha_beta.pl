% Game search: alpha-beta values noughts and crosses after three different openings.

iterations(140).

benchmark :-
    value(x, [x, e, e, e, o, e, e, e, e], CentreReply),
    value(x, [x, o, e, e, e, e, e, e, e], EdgeReply),
    value(o, [e, e, e, e, x, e, e, e, e], CentreOpening),
    [CentreReply, EdgeReply, CentreOpening] == [0, 1, 0].

% The value for the player to move: 1 for a win, 0 for a draw and -1 for a loss.
value(Player, Board, Value) :- negamax(Player, Board, -1, 1, Value).

negamax(Player, Board, Alpha, Beta, Value) :-
    opponent(Player, Opponent),
    (   won(Board, Opponent)
    ->  Value = -1
    ;   findall(Next, mark(Board, Player, Next), Boards),
        (   Boards == []
        ->  Value = 0
        ;   best(Boards, Opponent, Alpha, Beta, Value)
        )
    ).

best([], _, Alpha, _, Alpha).
best([Board|Boards], Opponent, Alpha, Beta, Value) :-
    Low is -Beta,
    High is -Alpha,
    negamax(Opponent, Board, Low, High, Reply),
    Score is -Reply,
    (   Score >= Beta
    ->  Value = Score
    ;   Score > Alpha
    ->  best(Boards, Opponent, Score, Beta, Value)
    ;   best(Boards, Opponent, Alpha, Beta, Value)
    ).

opponent(x, o).
opponent(o, x).

mark([e|Squares], Player, [Player|Squares]).
mark([Square|Squares], Player, [Square|Marked]) :- mark(Squares, Player, Marked).

won([P, P, P, _, _, _, _, _, _], P).
won([_, _, _, P, P, P, _, _, _], P).
won([_, _, _, _, _, _, P, P, P], P).
won([P, _, _, P, _, _, P, _, _], P).
won([_, P, _, _, P, _, _, P, _], P).
won([_, _, P, _, _, P, _, _, P], P).
won([P, _, _, _, P, _, _, _, P], P).
won([_, _, P, _, P, _, P, _, _], P).
