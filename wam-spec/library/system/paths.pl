% The names of files: taking them apart, making them absolute, and matching them with patterns.

:- public([file_base_name/2, file_directory_name/2, file_name_extension/3, is_absolute_file_name/1,
           directory_file_path/3, relative_file_name/3, prolog_to_os_filename/2, absolute_file_name/2,
           absolute_file_name/3, exists_source/1, exists_source/2, expand_file_name/2,
           wildcard_match/2]).

% Any text, but no number.
path_atom(Text, Path) :- ( number(Text) -> type_error(text, Text) ; system_word(Text, Path) ).

% Path is Stem, Separator and End, at the last place where it has the separator.
split_at_last(Separator, Path, Stem, End) :-
    atomic_list_concat(Pieces, Separator, Path),
    once(append([First|Others], [End], Pieces)),
    atomic_list_concat([First|Others], Separator, Stem).

% The root keeps its slash.
without_last_slashes(Path, Trimmed) :-
    atom_codes(Path, Codes), reverse(Codes, Backwards), after_slashes(Backwards, Left),
    reverse(Left, Kept), atom_codes(Trimmed, Kept).

after_slashes(Codes, Left) :-
    ( Codes = [0'/|Rest], Rest \== [] -> after_slashes(Rest, Left) ; Left = Codes ).

% --- Parts ------------------------------------------------------------------------------------

file_base_name(Text, Base) :-
    system_word(Text, Given), without_last_slashes(Given, Path),
    ( Path \== (/), split_at_last(/, Path, _, Last) -> Base = Last ; Base = Path ).

file_directory_name(Text, Folder) :-
    system_word(Text, Given), without_last_slashes(Given, Path),
    folder_of(Path, Front), without_last_slashes(Front, Found), Folder = Found.

file_name_extension(Stem, Extension, Name) :-
    (   var(Name)
    ->  system_word(Stem, Start), extension_suffix(Extension, Suffix),
        ( sub_atom(Start, _, _, 0, Suffix) -> Name = Start ; atom_concat(Start, Suffix, Name) )
    ;   system_word(Name, Path),
        (   split_at_last('.', Path, Start, End), \+ sub_atom(End, _, _, _, /)
        ->  true
        ;   Start = Path, End = ''
        ),
        (   var(Extension)
        ->  Extension = End
        ;   extension_suffix(Extension, Suffix), atom_concat(Start, Suffix, Path)
        ),
        ( var(Stem) -> Stem = Start ; system_word(Stem, Start) )
    ).

extension_suffix(Extension, Suffix) :-
    system_word(Extension, Word),
    ( ( Word == '' ; sub_atom(Word, 0, _, _, '.') ) -> Suffix = Word ; atom_concat('.', Word, Suffix) ).

is_absolute_file_name(Text) :- file_name_atom(Text, Path), sub_atom(Path, 0, _, _, /).

prolog_to_os_filename(Ours, Theirs) :-
    ( var(Ours) -> system_word(Theirs, Ours) ; system_word(Ours, Path), Theirs = Path ).

directory_file_path(Folder, File, Path) :-
    (   nonvar(Folder), nonvar(File)
    ->  system_word(File, Name),
        (   ( is_absolute_file_name(Name) ; Folder == '.' )
        ->  Path = File
        ;   with_last_slash(Folder, Start), atom_concat(Start, Name, Path)
        )
    ;   system_word(Path, Whole),
        (   nonvar(Folder)
        ->  (   Folder == '.', \+ is_absolute_file_name(Whole)
            ->  File = Path
            ;   with_last_slash(Folder, Start), atom_concat(Start, File, Whole)
            )
        ;   nonvar(File)
        ->  system_word(File, Name), atom_concat(Start, Name, Whole),
            ( Start == '' -> Folder = '.' ; without_last_slashes(Start, Folder) )
        ;   file_directory_name(Whole, Folder), file_base_name(Whole, File)
        )
    ).

with_last_slash(Text, Folder) :-
    system_word(Text, Path),
    ( sub_atom(Path, _, _, 0, /) -> Folder = Path ; atom_concat(Path, /, Folder) ).

% --- Absolute names ---------------------------------------------------------------------------

% It looks at no file, so `..` takes back the step before it even if that is a link.
absolute_path(Folder, Name, Path) :-
    (   sub_atom(Name, 0, _, _, /) -> Whole = Name
    ;   sub_atom(Folder, 0, _, _, /) -> atomic_list_concat([Folder, /, Name], Whole)
    ;   current_folder(Current), atomic_list_concat([Current, /, Folder, /, Name], Whole)
    ),
    atomic_list_concat(Steps, /, Whole),
    follow_steps(Steps, [], Backwards),
    ( ( Backwards == [] ; sub_atom(Name, _, _, 0, /) ) -> Last = [''|Backwards] ; Last = Backwards ),
    reverse(Last, Plain),
    atomic_list_concat([''|Plain], /, Path).

follow_steps([], Taken, Taken).
follow_steps([Step|Steps], Taken, All) :-
    (   ( Step == '' ; Step == '.' ) -> Next = Taken
    ;   Step \== '..' -> Next = [Step|Taken]
    ;   Taken = [_|Next] -> true
    ;   Next = []
    ),
    follow_steps(Steps, Next, All).

current_folder(Folder) :-
    ( '$real_path'('.', Found) -> Folder = Found ; existence_error(directory, '.') ).

relative_file_name(Path, Other, Relative) :-
    system_word(Other, Given), absolute_path('.', Given, Reference), folder_of(Reference, Folder),
    (   var(Path)
    ->  system_word(Relative, Name), absolute_path(Folder, Name, Path)
    ;   system_word(Path, Name), absolute_path('.', Name, Target),
        atomic_list_concat(Ours, /, Target), atomic_list_concat(Theirs, /, Reference),
        steps_between(Theirs, Ours, Steps),
        ( Target == Reference -> Relative = '' ; atomic_list_concat(Steps, /, Relative) )
    ).

steps_between([_], Steps, Steps) :- !.
steps_between([Step|From], [Step|To], Steps) :- !, steps_between(From, To, Steps).
steps_between([_|Below], To, Steps) :- findall('..', member(_, Below), Steps, To).

absolute_file_name(Name, Path) :-
    (   compound(Name), functor(Name, _, 1)
    ->  absolute_file_name(Name, Path, [file_errors(fail)])
    ;   path_text(Name, Text), absolute_path('.', Text, Found), Path = Found
    ).

% Old programs give the options second.
absolute_file_name(Name, Options, Path) :- is_list(Options), \+ is_list(Path), !,
    absolute_file_name(Name, Path, Options).
absolute_file_name(Name, Path, Options) :-
    must_be(list, Options),
    findall(Found, fitting_path(Name, Options, Found), Repeated),
    list_to_set(Repeated, Paths),
    (   Paths == []
    ->  \+ memberchk(file_errors(fail), Options), existence_error(source_sink, Name)
    ;   memberchk(solutions(all), Options)
    ->  member(Path, Paths)
    ;   Paths = [Path|_]
    ).

fitting_path(Name, Options, Path) :-
    most_alias_steps(Steps),
    named_path(Name, Steps, Options, Stem),
    path_extension(Options, Extension),
    file_name_extension(Stem, Extension, Path),
    findall(Mode, member(access(Mode), Options), Modes),
    (   memberchk(file_type(directory), Options) -> exists_directory(Path)
    ;   ( Modes == [] ; Modes == [none] ) -> true
    ;   \+ exists_directory(Path)
    ),
    forall(member(Mode, Modes), access_file(Path, Mode)).

named_path(Name, Steps, Options, Path) :-
    (   compound(Name), functor(Name, Alias, 1)
    ->  Steps > 0, Fewer is Steps - 1,
        arg(1, Name, Inner), path_text(Inner, Text),
        search_folder(Alias, Given),
        named_path(Given, Fewer, [relative_to('.')], Folder),
        absolute_path(Folder, Text, Path)
    ;   path_text(Name, Given),
        (   memberchk(expand(true), Options)
        ->  expand_file_name(Given, Texts), member(Text, Texts)
        ;   Text = Given
        ),
        starting_folder(Options, Folder), absolute_path(Folder, Text, Path)
    ).

starting_folder(Options, Folder) :-
    (   memberchk(relative_to(Given), Options)
    ->  system_word(Given, Path), ( exists_directory(Path) -> Folder = Path ; folder_of(Path, Folder) )
    ;   ( prolog_load_context(directory, Folder) ; Folder = '.' )
    ).

path_extension(Options, Extension) :-
    (   memberchk(extensions(Extensions), Options)
    ->  must_be(list, Extensions), member(Extension, Extensions)
    ;   memberchk(file_type(Type), Options), memberchk(Type, [prolog, source])
    ->  ( source_extension(Extension) ; Extension = '' )
    ;   Extension = ''
    ).

exists_source(Name) :- ( is_built_in_library(Name, _) -> true ; exists_source(Name, _) ).

exists_source(Name, Path) :- find_source(Name, _, Found), Path = Found.

% --- Patterns ---------------------------------------------------------------------------------

wildcard_match(Pattern, Text) :-
    system_word(Pattern, Word), atom_codes(Word, PatternCodes),
    system_word(Text, Name), atom_codes(Name, Codes),
    once(( wildcard_choice(PatternCodes, Plain), wildcards_match(Plain, Codes, none) )).

% Each of the patterns that braces stand for.
wildcard_choice([], []).
wildcard_choice([Code|Codes], Plain) :-
    (   Code =:= 0'{, braced_choices(Codes, 0, First, Others, Rest)
    ->  member(Choice, [First|Others]), append(Choice, Rest, Chosen), wildcard_choice(Chosen, Plain)
    ;   Code =:= 0'\\, Codes = [Escaped|Rest]
    ->  Plain = [Code, Escaped|More], wildcard_choice(Rest, More)
    ;   Plain = [Code|More], wildcard_choice(Codes, More)
    ).

braced_choices([Code|Codes], Depth, Choice, Others, Rest) :-
    (   Depth =:= 0, Code =:= 0'}
    ->  Choice = [], Others = [], Rest = Codes
    ;   Depth =:= 0, Code =:= 0',
    ->  Choice = [], Others = [Next|Later], braced_choices(Codes, 0, Next, Later, Rest)
    ;   ( Code =:= 0'{ -> Inner is Depth + 1 ; Code =:= 0'} -> Inner is Depth - 1 ; Inner = Depth ),
        Choice = [Code|More], braced_choices(Codes, Inner, More, Others, Rest)
    ).

% Only the last star is ever tried again, from Retry.
wildcards_match(Pattern, Codes, Retry) :-
    (   Pattern = [0'*|Later] -> wildcards_match(Later, Codes, Later-Codes)
    ;   Pattern == [], Codes == [] -> true
    ;   Codes = [Code|Rest], wildcard_takes(Pattern, Code, Later) -> wildcards_match(Later, Rest, Retry)
    ;   Retry = Later-[_|Rest], wildcards_match(Later, Rest, Later-Rest)
    ).

wildcard_takes([First|Pattern], Code, Later) :-
    (   First =:= 0'? -> Later = Pattern
    ;   First =:= 0'\\ -> Pattern = [Code|Later]
    ;   First =:= 0'[, append(Set, [0']|After], Pattern) -> is_in_wildcard_set(Set, Code), Later = After
    ;   First =:= Code, Later = Pattern
    ).

is_in_wildcard_set([Low|Set], Code) :-
    ( Set = [0'-, High|Rest] -> true ; High = Low, Rest = Set ),
    ( Code >= Low, Code =< High -> true ; is_in_wildcard_set(Rest, Code) ).

expand_file_name(Text, Paths) :-
    system_word(Text, Word), atom_codes(Word, Given),
    (   ( Given == "~", Rest = [] ; Given = [0'~|Rest], Rest = [0'/|_] )
    ->  append("$HOME", Rest, Named)
    ;   Named = Given
    ),
    with_variables_filled(Named, Codes), atom_codes(Pattern, Codes),
    (   has_wildcard(Pattern)
    ->  atomic_list_concat(Steps, /, Pattern),
        findall(Path, matching_path(Steps, '', Path), Found), msort(Found, Sorted), Paths = Sorted
    ;   Paths = [Pattern]
    ).

with_variables_filled([], []).
with_variables_filled([Code|Codes], Filled) :-
    (   Code =:= 0'$, variable_name_codes(Codes, [First|Others], Rest)
    ->  atom_codes(Name, [First|Others]),
        ( getenv(Name, Value) -> true ; existence_error(variable, Name) ),
        atom_codes(Value, Start), append(Start, More, Filled), with_variables_filled(Rest, More)
    ;   Filled = [Code|More], with_variables_filled(Codes, More)
    ).

variable_name_codes(Codes, Name, Rest) :-
    (   Codes = [Code|Later], code_type(Code, csym)
    ->  Name = [Code|More], variable_name_codes(Later, More, Rest)
    ;   Name = [], Rest = Codes
    ).

has_wildcard(Pattern) :- member(Mark, [*, ?, '[', '{']), sub_atom(Pattern, _, _, _, Mark), !.

matching_path([Step|Steps], Start, Path) :-
    (   has_wildcard(Step)
    ->  atom_concat(Start, '.', Folder), '$folder_entries'(Folder, Entries), member(Name, Entries),
        ( sub_atom(Name, 0, _, _, '.') -> sub_atom(Step, 0, _, _, '.') ; true ),
        wildcard_match(Step, Name)
    ;   Name = Step
    ),
    (   Steps == []
    ->  atom_concat(Start, Name, Path), '$file_status'(Path, _)
    ;   atomic_list_concat([Start, Name, /], Next), matching_path(Steps, Next, Path)
    ).
