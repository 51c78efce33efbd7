% Cryptarithmetic: finds every long multiplication whose digits have a given odd and even pattern.
%
%       O E E
%     x   E E
%     -------
%     E O E E
%     E O E
%     -------
%     O O E E

iterations(720).

benchmark :-
    findall(Top-Bottom, puzzle(Top, Bottom), Solutions),
    Solutions == [[3, 4, 8]-[2, 8]].

% Numbers are lists of digits, the least significant first.
puzzle([A, B, C], [D, E]) :-
    odd(A), even(B), even(C), even(E),
    multiply([C, B, A], E, 0, [I, H, G, F]),
    leading_even(F), odd(G), even(H), even(I),
    leading_even(D),
    multiply([C, B, A], D, 0, [L, K, J]),
    leading_even(J), odd(K), even(L),
    add([I, H, G, F], [0, L, K, J], 0, [P, O, N, M]),
    odd(M), odd(N), even(O), even(P).

multiply([], _, 0, []) :- !.
multiply([], _, Carry, [Carry]).
multiply([X|Xs], Factor, Carry, [Digit|Digits]) :-
    Value is X * Factor + Carry,
    Digit is Value mod 10,
    Next is Value // 10,
    multiply(Xs, Factor, Next, Digits).

add([], [], 0, []) :- !.
add([], [], Carry, [Carry]).
add([X|Xs], [Y|Ys], Carry, [Digit|Digits]) :-
    Value is X + Y + Carry,
    Digit is Value mod 10,
    Next is Value // 10,
    add(Xs, Ys, Next, Digits).

odd(1). odd(3). odd(5). odd(7). odd(9).

even(0). even(2). even(4). even(6). even(8).

leading_even(2). leading_even(4). leading_even(6). leading_even(8).
