% Files, folders and the environment. The table runs in an empty folder.

:- include(support/driver).

put_file(Name, Text) :- open(Name, write, Out), write(Out, Text), close(Out).

entries(Folder, Sorted) :- directory_files(Folder, Entries), msort(Entries, Sorted).

members(Folder, Options, Sorted) :-
    findall(Path, directory_member(Folder, Path, Options), Paths), msort(Paths, Sorted).

% An absolute name, from the current folder.
here(Name, Options, Rest) :-
    absolute_file_name(Name, Path, Options), working_directory(Here, Here), atom_concat(Here, Rest, Path).

file_search_path(data, tree).
file_search_path(deep, data(inner)).

case(file_base_name(Path, _)) :- member(Path, ['/a/b/', '', /, "a/b.c", a, _]).
case(file_directory_name(Path, _)) :- member(Path, ['/a/b/', a, '/a', 'a//b', '', /, "a/b/c", _]).
case(file_name_extension(_, _, Path)) :- member(Path, ['a.b/c', 'a.b.c', '.rc', "a.pl", a, _]).
case(file_name_extension(Stem, Extension, _)) :-
    member(Stem-Extension, [a-pl, a-'.pl', 'a.pl'-pl, a-'', 'a.c'-pl, "a"-"pl"]).
case(file_name_extension(_, Extension, 'a.pl')) :- member(Extension, [pl, '.pl', c, '']).
case(file_name_extension(a, _, 'a.c')).
case(is_absolute_file_name(Path)) :- member(Path, ['/a', a, "/a"]).
case(prolog_to_os_filename('a/b', _)).
case(prolog_to_os_filename(_, 'a/b')).
case(directory_file_path(Folder, File, _)) :- member(Folder-File, [a-b, 'a/'-b, '.'-b, a-'/b']).
case(directory_file_path(Folder, File, 'a/b/c')) :- member(Folder-File, [_-_, a-_, _-c, x-_]).
case(relative_file_name(Path, '/a/d/e', _)) :- member(Path, ['/a/b/c', '/a/d/f', '/a/d/f/g', '/x']).
case(relative_file_name(_, '/a/d/e', '../x')).
case(absolute_file_name(Path, _)) :- member(Path, ['/a/../b/./c/', '/a//b', "/a", /, '/..', nowhere(x)]).
case(wildcard_match(Pattern, Text)) :-
    member(Pattern, ['a*c', '?b*', '[a-c]bc', '{x,ab}c', '*', 'a\\*c']), member(Text, [abc, 'a*c', ""]).

case(make_directory_path('tree/inner/most')).
case(( put_file('tree/a.pl', 'a(1).\n'), put_file('tree/b.txt', hello), put_file('tree/inner/c.pl', ''),
       put_file('tree/.hidden', '') )).
case(make_directory(Name)) :- member(Name, [empty, empty, 'no/such', _]).
case(exists_directory(Name)) :- member(Name, [tree, "tree", 'tree/a.pl', none, _]).
case(exists_file(Name)) :- member(Name, [tree, "tree/a.pl", none]).
case(access_file(Name, Mode)) :-
    member(Name, ['tree/a.pl', none, 'no/such']), member(Mode, [read, write, exist, execute, none, bad]).
case(entries(Name, _)) :- member(Name, [tree, empty, none, 'tree/a.pl']).
case(size_file(Name, _)) :- member(Name, ['tree/b.txt', none, _]).
case(time_file(none, _)).
case(( set_time_file('tree/a.pl', [], [modified(1000000000)]), time_file('tree/a.pl', _) )).
case(set_time_file('tree/a.pl', [modified(_)], [])).
case(same_file('tree/a.pl', Other)) :- member(Other, ['tree/inner/../a.pl', 'tree/b.txt', none]).
case(here(Name, Options, _)) :-
    member(Name-Options,
           [ 'tree/a'-[extensions([txt, pl]), access(read)], 'tree/a'-[file_type(prolog), access(read)],
             none-[access(read)], none-[access(read), file_errors(fail)], none-[], tree-[access(read)],
             tree-[file_type(directory)], x-[relative_to(tree)], data(b)-[extensions([txt])],
             deep('c.pl')-[access(exist)], nowhere(x)-[], tree/inner-[],
             x-[extensions([a, b]), solutions(all)] ]).
case(exists_source(Name)) :- member(Name, ['tree/a', none, library(lists), library(nonesuch)]).
case(expand_file_name(Pattern, _)) :-
    member(Pattern, ['tree/*', 'tree/*/*.pl', 'tree/{a,b}.*', none, 'no*ne', 'tree/.h*']).
case(members(tree, Options, _)) :-
    member(Options, [[], [recursive(true)], [recursive(true), extensions([pl])], [hidden(false)],
                     [matches('*.txt')], [exclude('*.pl')], [file_type(directory)],
                     [recursive(true), exclude_directory(inner)]]).
case(( copy_file('tree/b.txt', 'b.copy'), read_file_to_string('b.copy', _, []) )).
case(( copy_file('tree/b.txt', empty), entries(empty, _) )).
case(copy_file(none, other)).
case(( copy_directory(tree, twin), members(twin, [recursive(true)], _) )).
case(( rename_file('b.copy', 'c.copy'), expand_file_name('*.copy', _) )).
case(rename_file(none, other)).
case(( link_file('c.copy', soft, symbolic), read_link(soft, _, _), same_file(soft, 'c.copy') )).
case(( link_file('c.copy', hard, hard), same_file(hard, 'c.copy'), \+ read_link(hard, _, _) )).
case(( chmod(hard, +x), access_file(hard, execute), chmod(hard, 0o644), \+ access_file(hard, execute) )).
case(delete_file(Name)) :- member(Name, [hard, hard, tree, _]).
case(delete_directory(Name)) :- member(Name, [empty, none, 'twin/inner/most']).
case(( delete_directory_contents(empty), entries(empty, _) )).
case(( link_file('../tree', 'twin/link', symbolic), delete_directory_and_contents(twin),
       \+ exists_directory(twin), exists_file('tree/a.pl') )).
case(\+ \+ ( working_directory(Old, tree), exists_file('a.pl'), working_directory(_, Old) )).
case(\+ working_directory(_, none)).
case(\+ \+ ( tmp_file(a, One), tmp_file(a, Two), One \== Two, \+ exists_file(One) )).
case(\+ \+ ( tmp_file_stream(text, File, Out), write(Out, abc), close(Out), size_file(File, 3) )).
case(\+ \+ ( tmp_file_stream(File, Out, [extension(txt)]), close(Out), file_name_extension(_, txt, File) )).

case(getenv(Name, _)) :- member(Name, ['WAMGEN_NO_SUCH', _]).
case(( setenv(wamgen_test, Value), getenv("wamgen_test", _) )) :- member(Value, [1, "it's $HOME", '']).
case(( setenv(wamgen_test, 'a ''b'' $c'), shell('printf %s "$wamgen_test" > said'),
       read_file_to_string(said, _, []) )).
case(( setenv(wamgen_test, tree), expand_file_name('$wamgen_test/*.pl', _) )).
case(( unsetenv(wamgen_test), \+ getenv(wamgen_test, _), shell('test -z "$wamgen_test"') )).
case(setenv('a=', 1)).
case(shell('exit 3', _)).
case(shell(false)).
