% Reads terms up to `stop`, and then characters to the end of the input.

input :- write(ready), nl, read(Term), obey(Term).

obey(stop) :- !, get_char(Char), echo(Char).
obey(Term) :- Value is Term, writeq(Term = Value), nl, read(Next), obey(Next).

echo(end_of_file) :- !, nl.
echo(Char) :- writeq(Char), get_char(Next), echo(Next).
