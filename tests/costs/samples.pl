% The arguments that table.pl writes as @Name, and the predicates that its goals call.

% sample(+Name, +Size, -Term)
sample(n, N, N).
sample(last, N, Last) :- Last is N - 1.
sample(middle, N, Middle) :- Middle is N // 2.

% Lists.
sample(list, N, List) :- numlist(1, N, List).
sample(shuffled, N, List) :- findall(X, ( between(1, N, I), X is I * 7919 mod N ), List).
sample(variables, N, List) :- length(List, N).
sample(each(Item), N, List) :- findall(Item, between(1, N, _), List).
sample(pairs, N, Pairs) :- findall(I-I, between(1, N, I), Pairs).
sample(shuffled_pairs, N, Pairs) :- sample(shuffled, N, Keys), pairs_keys_values(Pairs, Keys, Keys).
sample(singletons, N, Lists) :- findall([I], between(1, N, I), Lists).
sample(names, N, Names) :- findall(Name, ( between(1, N, I), atomic_concat(name_, I, Name) ), Names).
sample(bindings, N, Pairs) :- findall(Name = _, ( between(1, N, I), atomic_concat('V', I, Name) ), Pairs).
sample(assoc, N, Tree) :- sample(pairs, N, Pairs), list_to_assoc(Pairs, Tree).

% Other terms. A nest is Inner inside itself N times, at the place of Hole.
sample(wide, N, Term) :- numlist(1, N, Arguments), Term =.. [f|Arguments].
sample(nest(_, _, Core), 0, Core) :- !.
sample(nest(Hole, Inner, Core), N, Term) :-
    Less is N - 1,
    sample(nest(Hole, Inner, Core), Less, Inside),
    copy_term(Hole-Inner, Inside-Term).
sample(doubled, N, Term) :- sample(nest(X, t(X, X), leaf), N, Term).
sample(repeated(Name), N, List) :- sample(Name, N, Item), length(List, N), maplist(=(Item), List).
sample(loop, _, Term) :- Term = f(Term, [a|Term]).
sample(ring, N, Ring) :- sample(each(a), N, Items), append(Items, Ring, Ring).
sample(longer_ring, N, Ring) :- More is N + 1, sample(ring, More, Ring).

% Text and numbers.
sample(codes, N, Codes) :- sample(each(0'a), N, Codes).
sample(digits, N, Codes) :- sample(each(0'7), N, Codes).
sample(atom, N, Atom) :- sample(text(a), N, Atom).
sample(accented, N, Atom) :- sample(text('\xe9\'), N, Atom).
sample(text(Piece), N, Atom) :- sample(each(Piece), N, Pieces), atomic_list_concat(Pieces, Atom).
sample(spelled(Name), N, Atom) :- sample(Name, N, Term), term_to_atom(Term, Atom).
sample(big, N, Integer) :- set_random(seed(N)), Integer is random(1 << (64 * N)).
sample(other_big, N, Integer) :- set_random(seed(0)), Integer is random(1 << (64 * N)).
sample(double_big, N, Integer) :- Twice is 2 * N, sample(big, Twice, Integer).

% Streams, files and names.
sample(input(Name), N, Stream) :- sample(Name, N, Text), open_string(Text, Stream).
sample(input, N, Stream) :- sample(input(atom), N, Stream).
sample(bytes, N, Stream) :- sample(input, N, Stream), set_stream(Stream, type(binary)).
sample(sentence(Name), N, Stream) :-
    sample(spelled(Name), N, Text), atom_concat(Text, ' .', Sentence), open_string(Sentence, Stream).
sample(output, _, Stream) :- current_output(Stream).
sample(byte_output, _, Stream) :- open('bytes.tmp', write, Stream, [type(binary)]).
sample(streams, N, Streams) :- findall(S, ( between(1, N, _), open_string(a, S) ), Streams).
sample(new_name, _, Name) :- gensym(new_, Name).
sample(source, N, File) :-
    gensym(source_, Name), atom_concat(Name, '.pl', File),
    setup_call_cleanup(open(File, write, Stream),
                       forall(between(1, N, I), format(Stream, "~a(~d).~n", [Name, I])),
                       close(Stream)).

% A folder of N files, a path, references to N clauses, and a trie.
sample(folder, N, Folder) :-
    gensym(folder_, Folder), make_directory(Folder),
    forall(between(1, N, I), ( directory_file_path(Folder, I, File), open(File, write, S), close(S) )).
sample(path, N, Path) :- sample(text('/step'), N, Path).
sample(references, N, References) :-
    retractall(fact(_, _)), findall(R, ( between(1, N, I), assertz(fact(I, f(I)), R) ), References).
sample(trie, N, Trie) :- trie_new(Trie), forall(between(1, N, I), trie_insert(Trie, key(I, _), I)).

% The database: fact/2 and the key `key` get N entries.
:- dynamic(fact/2).

sample(facts, N, true) :- retractall(fact(_, _)), forall(between(1, N, I), assertz(fact(I, f(I)))).
sample(records, N, true) :-
    forall(recorded(key, _, Reference), erase(Reference)),
    forall(between(1, N, I), recordz(key, I)).

% --- Goals ------------------------------------------------------------------------------------

all(Goal) :- ( call(Goal), fail ; true ).

raises(Goal) :- catch(( Goal, fail ), error(_, _), true).

any.
any(_).
any(_, _).
any(_, _, _).
any(_, _, _, _).
any(_, _, _, _, _).
any(_, _, _, _, _, _).
any(_, _, _, _, _, _, _).
any(_, _, _, _, _, _, _, _).
any(_, _, _, _, _, _, _, _, _).
any(_, _, _, _, _, _, _, _, _, _).

never(_, _, _) :- fail.
never(_, _, _, _) :- fail.

items --> [].
items --> [_], items.

inside_catchers(0, Goal) :- !, call(Goal).
inside_catchers(N, Goal) :- Less is N - 1, catch(inside_catchers(Less, Goal), other, true).

inside_cleanups(0, Goal) :- !, call(Goal).
inside_cleanups(N, Goal) :- Less is N - 1, call_cleanup(inside_cleanups(Less, Goal), true).

leaving_choices([], _).
leaving_choices([Item|Items], Goal) :- ( true ; true ), call(Goal, Item), leaving_choices(Items, Goal).

new_variable(Name) :- nb_setval(Name, f(x)).

:- table counted_down/1, reached/2.

counted_down(N) :- ( N =:= 0 -> true ; M is N - 1, counted_down(M) ).

reached(Limit, N) :- reached(Limit, M), M < Limit, N is M + 1.
reached(_, 0).

inside_frames(N) :- ( N =:= 0 -> true ; M is N - 1, inside_frames(M), shift(N) ).

all_shifts(Goal) :- reset(Goal, _, Rest), ( Rest == 0 -> true ; all_shifts(Rest) ).
