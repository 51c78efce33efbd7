% A database query: which pairs of countries have population densities within 5% of each other?

iterations(3400).

benchmark :-
    findall(Denser-Sparser, similar(Denser, Sparser), Pairs),
    Pairs == [china-indonesia, egypt-ethiopia, egypt-turkey, france-poland,
              germany-nigeria, indonesia-thailand, spain-kenya].

similar(Denser, Sparser) :-
    density(Denser, High),
    density(Sparser, Low),
    High > Low,
    20 * High < 21 * Low.

density(Country, Density) :-
    population(Country, People),
    area(Country, Area),
    Density is People * 100 // Area.

% In hundreds of thousands, roughly.
population(argentina, 458).
population(australia, 257).
population(bangladesh, 1694).
population(brazil, 2143).
population(canada, 382).
population(china, 14120).
population(egypt, 1093).
population(ethiopia, 1203).
population(france, 677).
population(germany, 832).
population(india, 14076).
population(indonesia, 2738).
population(iran, 879).
population(italy, 591).
population(japan, 1257).
population(kenya, 530).
population(mexico, 1267).
population(nigeria, 2134).
population(pakistan, 2314).
population(philippines, 1139).
population(poland, 377).
population(spain, 474).
population(thailand, 716).
population(turkey, 848).
population(vietnam, 975).

% In thousands of square kilometres, roughly.
area(argentina, 2780).
area(australia, 7692).
area(bangladesh, 148).
area(brazil, 8516).
area(canada, 9985).
area(china, 9597).
area(egypt, 1002).
area(ethiopia, 1104).
area(france, 552).
area(germany, 358).
area(india, 3287).
area(indonesia, 1905).
area(iran, 1648).
area(italy, 301).
area(japan, 378).
area(kenya, 580).
area(mexico, 1964).
area(nigeria, 924).
area(pakistan, 882).
area(philippines, 300).
area(poland, 313).
area(spain, 506).
area(thailand, 513).
area(turkey, 784).
area(vietnam, 331).
