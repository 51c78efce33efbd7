% SWI-Prolog's tries: maps whose keys are terms, where variants are one key. Here they are hashed.

:- public([trie_new/1, is_trie/1, trie_destroy/1, trie_insert/2, trie_insert/3, trie_update/3,
           trie_lookup/3, trie_delete/3, trie_gen/2, trie_gen/3, trie_gen_compiled/2,
           trie_gen_compiled/3]).

% '$map'(Number) for each that exists, and '$map_entry'(Hash, Number, Key, Value).
:- private_dynamic(['$map'/1, '$map_entry'/4]).

trie_new(Trie) :- flag('$map', Number, Number + 1), assertz('$map'(Number)), Trie = '$trie'(Number).

is_trie(Term) :- nonvar(Term), Term = '$trie'(Number), integer(Number), '$map'(Number).

trie_destroy(Trie) :-
    map_number(Trie, Number), retractall('$map'(Number)), retractall('$map_entry'(_, Number, _, _)).

map_number(Trie, Number) :-
    (   is_trie(Trie) -> arg(1, Trie, Number)
    ;   Trie = '$trie'(Gone), integer(Gone) -> existence_error(trie, Trie)
    ;   must_be(nonvar, Trie), type_error(trie, Trie)
    ).

% Entry is the fact for this key, with an open value. Its key is ground, so that unifying compares it.
map_entry(Trie, Key, '$map_entry'(Hash, Number, Ground, _)) :-
    map_number(Trie, Number),
    (   ground(Key)
    ->  Ground = ground(Key)
    ;   copy_term_nat(Key, Copy), term_variables(Copy, Variables), name_map_variables(Variables, 0),
        Ground = open(Copy)
    ),
    term_hash(Number-Ground, Hash).

:- hidden('$map_variable').

name_map_variables([], _).
name_map_variables(['$map_variable'(Number)|Variables], Number) :-
    Next is Number + 1, name_map_variables(Variables, Next).

% An open key is stored a second time, as it was.
put_map_entry('$map_entry'(Hash, Number, Ground, _), Key, Value) :-
    ( Ground = ground(_) -> Stored = []-Value ; Stored = Key-Value ),
    assertz('$map_entry'(Hash, Number, Ground, Stored)).

trie_insert(Trie, Key) :- trie_insert(Trie, Key, []).

trie_insert(Trie, Key, Value) :-
    map_entry(Trie, Key, Entry),
    (   call(Entry)
    ->  arg(4, Entry, _-Old), Old \=@= Value, permission_error(modify, trie_key, Key)
    ;   put_map_entry(Entry, Key, Value)
    ).

trie_update(Trie, Key, Value) :-
    map_entry(Trie, Key, Entry), retractall(Entry), put_map_entry(Entry, Key, Value).

trie_lookup(Trie, Key, Value) :- map_entry(Trie, Key, Entry), call(Entry), !, arg(4, Entry, _-Value).

trie_delete(Trie, Key, Value) :- map_entry(Trie, Key, Entry), arg(4, Entry, _-Value), retract(Entry), !.

trie_gen(Trie, Key) :- trie_gen(Trie, Key, _).

trie_gen(Trie, Key, Value) :-
    map_number(Trie, Number),
    '$map_entry'(_, Number, Ground, Open-Value),
    ( Ground = ground(Term) -> Key = Term ; Key = Open ).

trie_gen_compiled(Trie, Key) :- trie_gen(Trie, Key).
trie_gen_compiled(Trie, Key, Value) :- trie_gen(Trie, Key, Value).
