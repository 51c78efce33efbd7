% wamgen run examples/hello.pl -g main

main :- write('Hello, world!'), nl.
