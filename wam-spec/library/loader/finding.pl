% From the name of a file to its path.
%
% A name is an atom, text in double quotes or folder/name, and is looked for beside the file being read.
% Or it is Alias(Name), which is looked for in each folder that file_search_path(Alias, Folder) gives.

% In the order that they are tried, before the name as it is.
source_extension('.pl').
source_extension('.prolog').
source_extension('.pro').

% One alias may stand for a folder under another. Deeper than this, they must go round in a circle.
most_alias_steps(16).

is_built_in_library(Name, Library) :-
    nonvar(Name), Name = library(Given), path_text(Given, Text),
    ( library_alias(Text, Meant) -> Library = Meant ; Library = Text ),
    known_library(Library).

% Where SWI-Prolog keeps it, or once did.
library_alias('clp/clpfd', clpfd).
library_alias('http/dcg_basics', 'dcg/basics').

% File is the name to open and to show, and Path identifies the file.
find_source(Name, File, Path) :-
    most_alias_steps(Steps),
    candidate_path(Name, Steps, Stem),
    ( source_extension(Extension), atom_concat(Stem, Extension, File) ; File = Stem ),
    '$file_status'(File, file(_)), !,
    identity_of(File, Path).

% A pipe has no path.
identity_of(File, Path) :- ( '$real_path'(File, Real) -> Path = Real ; Path = File ).

candidate_path(Name, Steps, Path) :-
    (   compound(Name), functor(Name, Alias, 1)
    ->  Steps > 0, Fewer is Steps - 1,
        arg(1, Name, Inner), path_text(Inner, Text),
        search_folder(Alias, Given),
        candidate_path(Given, Fewer, Folder),
        joined_path(Folder, Text, Path)
    ;   path_text(Name, Text),
        (   current_context(context(source(_, File, _, _), _)), folder_of(File, Folder),
            joined_path(Folder, Text, Path)
        ;   joined_path('.', Text, Path)
        )
    ).

search_folder(Alias, Folder) :-
    call_hook(user, file_search_path(Alias, Folder))
    ;   Alias == library, call_hook(user, library_directory(Folder)).

path_text(Name, _) :- var(Name), !, instantiation_error(Name).
path_text(Folder/Name, Text) :- acyclic_term(Folder/Name), !,
    path_text(Folder, Start), path_text(Name, End), atomic_list_concat([Start, /, End], Text).
path_text(Name, Text) :-
    ( file_name_atom(Name, Atom) -> Text = Atom ; domain_error(source_sink, Name) ).

folder_of(File, Folder) :-
    atomic_list_concat(Steps, /, File),
    once(append(Front, [_], Steps)),
    (   Front == [] -> Folder = '.'
    ;   Front == [''] -> Folder = (/)
    ;   atomic_list_concat(Front, /, Folder)
    ).

joined_path(Folder, Name, Path) :-
    atomic_list_concat(Steps, /, Name),
    (   Steps = ['', _|_]
    ->  All = Steps
    ;   atomic_list_concat(Front, /, Folder), append(Front, Steps, All)
    ),
    plain_steps(All, first, Plain),
    ( Plain == [] -> Path = '.' ; atomic_list_concat(Plain, /, Path) ).

% A step of `..` stays, since what it leads to depends on links.
plain_steps([], _, []).
plain_steps([Step|Steps], Position, Plain) :-
    ( ( Step == '.' ; Step == '', Position == later ) -> Plain = Rest ; Plain = [Step|Rest] ),
    plain_steps(Steps, later, Rest).

% --- When there is none -----------------------------------------------------------------------

refuse_missing(Name) :-
    (   compound(Name), functor(Name, _, 1)
    ->  Shown = Name
    ;   once(candidate_path(Name, 0, Shown))
    ),
    throw(error(existence_error(source_sink, Shown), _)).

% The name of a source file in the same folder that is a slip or two away.
likely_file(File, Meant) :-
    atom(File),
    folder_of(File, Folder),
    atomic_list_concat(Steps, /, File), last(Steps, Name),
    ( source_stem(Name, Wanted) -> true ; Wanted = Name ),
    '$folder_entries'(Folder, Entries), msort(Entries, Sorted),
    member(Entry, Sorted), source_stem(Entry, Meant), Meant \== Wanted, is_near_name(Wanted, Meant), !.

source_stem(Name, Stem) :- source_extension(Extension), atom_concat(Stem, Extension, Name), !.
