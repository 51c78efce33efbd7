% A DCG that prints arithmetic expressions as character codes, and another that parses them back.

iterations(310).

benchmark :-
    sample(9, 1, Tree),
    show(Tree, Codes, []),
    expression(Parsed, Codes, []),
    !,
    Parsed == Tree,
    length(Codes, Length),
    Length == 4611.

sample(0, Seed, Leaf) :-
    !,
    (   Seed mod 3 =:= 0
    ->  Leaf = variable(width)
    ;   Leaf = number(Seed)
    ).
sample(Depth, Seed, Tree) :-
    Less is Depth - 1,
    LeftSeed is (Seed * 17 + 5) mod 1009,
    RightSeed is (Seed * 29 + 11) mod 1009,
    sample(Less, LeftSeed, Left),
    sample(Less, RightSeed, Right),
    Kind is Seed mod 5,
    node(Kind, Left, Right, Tree).

node(0, Left, Right, binary(0'+, Left, Right)).
node(1, Left, Right, binary(0'-, Left, Right)).
node(2, Left, Right, binary(0'*, Left, Right)).
node(3, Left, Right, binary(0'/, Left, Right)).
node(4, Left, Right, apply(max, [Left, Right])).

show(number(N)) --> { number_codes(N, Codes) }, text(Codes).
show(variable(Name)) --> { atom_codes(Name, Codes) }, text(Codes).
show(binary(Operator, Left, Right)) --> "(", show(Left), " ", [Operator], " ", show(Right), ")".
show(apply(Name, [First, Second])) -->
    show(variable(Name)), "(", show(First), ", ", show(Second), ")".

text([]) --> [].
text([Code|Codes]) --> [Code], text(Codes).

expression(Tree) --> product(Left), more_products(Left, Tree).

more_products(Left, Tree) -->
    spaces, additive(Operator), !, product(Right),
    more_products(binary(Operator, Left, Right), Tree).
more_products(Tree, Tree) --> [].

product(Tree) --> spaces, factor(Left), more_factors(Left, Tree).

more_factors(Left, Tree) -->
    spaces, multiplicative(Operator), !, spaces, factor(Right),
    more_factors(binary(Operator, Left, Right), Tree).
more_factors(Tree, Tree) --> [].

additive(0'+) --> "+".
additive(0'-) --> "-".

multiplicative(0'*) --> "*".
multiplicative(0'/) --> "/".

factor(number(N)) --> digit(First), !, digits(First, N).
factor(Tree) --> "(", !, expression(Tree), spaces, ")".
factor(apply(Name, Arguments)) --> identifier(Name), "(", !, arguments(Arguments), ")".
factor(variable(Name)) --> identifier(Name).

arguments([Tree|Trees]) --> expression(Tree), ( "," -> arguments(Trees) ; { Trees = [] } ).

digits(SoFar, N) --> digit(D), !, { Next is SoFar * 10 + D }, digits(Next, N).
digits(N, N) --> [].

digit(D) --> [Code], { Code >= 0'0, Code =< 0'9, D is Code - 0'0 }.

identifier(Name) --> letter(First), letters(Rest), { atom_codes(Name, [First|Rest]) }.

letters([Code|Codes]) --> letter(Code), !, letters(Codes).
letters([]) --> [].

letter(Code) --> [Code], { Code >= 0'a, Code =< 0'z }.

spaces --> " ", !, spaces.
spaces --> [].
