% A meta-interpreter that builds proof trees, run on Peano arithmetic and on sorting by permutation.

iterations(290).

benchmark :-
    prove(factorial(s(s(s(s(s(s(z)))))), Peano), 2000, FactorialProof),
    prove(to_integer(Peano, Factorial), 2000, _),
    prove(slow_sort([6, 3, 5, 1, 4, 2], Sorted), 50, SortProof),
    !,
    Factorial == 720,
    Sorted == [1, 2, 3, 4, 5, 6],
    proof_size(both(FactorialProof, SortProof), Size),
    Size == 964.

% prove(+Goal, +DepthLimit, -Proof)
prove(true, _, axiom) :- !.
prove((A, B), Depth, both(ProofA, ProofB)) :-
    !,
    prove(A, Depth, ProofA),
    prove(B, Depth, ProofB).
prove(\+ Goal, Depth, unprovable(Goal)) :-
    !,
    \+ prove(Goal, Depth, _).
prove(Goal, _, computed(Goal)) :-
    built_in(Goal),
    !,
    call(Goal).
prove(Goal, Depth, because(Goal, Proof)) :-
    Depth > 0,
    Less is Depth - 1,
    definition(Goal, Body),
    prove(Body, Less, Proof).

built_in(_ is _).
built_in(_ > _).
built_in(_ = _).

proof_size(axiom, 0).
proof_size(computed(_), 1).
proof_size(unprovable(_), 1).
proof_size(because(_, Proof), Size) :-
    proof_size(Proof, Below),
    Size is Below + 1.
proof_size(both(A, B), Size) :-
    proof_size(A, SizeA),
    proof_size(B, SizeB),
    Size is SizeA + SizeB.

definition(add(z, N, N), true).
definition(add(s(M), N, s(Sum)), add(M, N, Sum)).
definition(times(z, _, z), true).
definition(times(s(M), N, Product), (times(M, N, Less), add(N, Less, Product))).
definition(factorial(z, s(z)), true).
definition(factorial(s(N), F), (factorial(N, G), times(s(N), G, F))).
definition(to_integer(z, 0), true).
definition(to_integer(s(N), I), (to_integer(N, J), I is J + 1)).
definition(slow_sort(List, Sorted), (arrange(List, Sorted), ordered(Sorted))).
definition(arrange([], []), true).
definition(arrange(List, [X|Xs]), (take(X, List, Rest), arrange(Rest, Xs))).
definition(take(X, [X|Xs], Xs), true).
definition(take(X, [Y|Ys], [Y|Zs]), take(X, Ys, Zs)).
definition(ordered([_]), true).
definition(ordered([X, Y|Zs]), (\+ X > Y, ordered([Y|Zs]))).
