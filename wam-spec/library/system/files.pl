% Files and folders, by name.

:- public([exists_directory/1, access_file/2, size_file/2, time_file/2, same_file/2, read_link/3,
           directory_files/2, working_directory/2, delete_file/1, rename_file/2, make_directory/1,
           delete_directory/1, tmp_file/2, tmp_file_stream/3]).

% '$temporary'(Path) is removed when the program halts.
:- private_dynamic('$temporary'/1).

% --- Asking -----------------------------------------------------------------------------------

exists_directory(Name) :- path_atom(Name, Path), '$file_status'(Path, folder(_)).

access_file(Name, Mode) :-
    path_atom(Name, Path),
    must_be(atom, Mode),
    (   Mode == none -> true
    ;   Mode == exist -> '$file_status'(Path, _)
    ;   Mode == read -> system_answer([may_read, Path], _)
    ;   ( Mode == execute ; Mode == search ) -> system_answer([may_execute, Path], _)
    ;   \+ memberchk(Mode, [write, append, update])
    ->  error_in(access_file/2, domain_error(io_mode, Mode))
    ;   '$file_status'(Path, _) -> system_answer([may_write, Path], _)
    ;   folder_of(Path, Folder), system_answer([may_write, Folder], _)
    ).

% Facts is file(Device, Inode, Mode, Size, Accessed, Changed).
file_facts(Name, Indicator, Facts) :-
    path_atom(Name, Path),
    system_request([describe_file, Path], about(access, file, Name), Indicator, _, Text),
    atomic_list_concat(Words, ' ', Text),
    findall(Number, ( member(Word, Words), atom_number(Word, Number) ), Numbers),
    Facts =.. [file|Numbers].

size_file(Name, Size) :- file_facts(Name, size_file/2, Facts), arg(4, Facts, Size).

time_file(Name, Time) :-
    path_atom(Name, Path),
    (   '$file_status'(Path, Status)
    ->  arg(1, Status, Microseconds), Time is Microseconds / 1.0e6
    ;   error_in(time_file/2, existence_error(file, Name))
    ).

same_file(Name, Other) :-
    path_atom(Name, Path), path_atom(Other, OtherPath),
    (   Path == OtherPath
    ->  true
    ;   '$file_status'(Path, _), '$file_status'(OtherPath, _),
        file_facts(Path, same_file/2, file(Device, Inode, _, _, _, _)),
        file_facts(OtherPath, same_file/2, file(Device, Inode, _, _, _, _))
    ).

read_link(Name, Link, Target) :-
    path_atom(Name, Path), system_answer([read_link, Path], Link), end_of_links(Path, 0, Target).

% As in Linux. A longer chain of links must be a circle.
most_links(40).

end_of_links(Path, Count, Target) :-
    (   system_answer([read_link, Path], Link)
    ->  most_links(Most), Count < Most, Next is Count + 1,
        folder_of(Path, Folder), joined_path(Folder, Link, Linked), end_of_links(Linked, Next, Target)
    ;   Target = Path
    ).

directory_files(Name, Entries) :-
    path_atom(Name, Path),
    (   '$folder_entries'(Path, Found) -> reverse(Found, Entries)
    ;   '$file_status'(Path, folder(_))
    ->  error_in(directory_files/2, permission_error(read, directory, Name))
    ;   '$file_status'(Path, _) -> error_in(directory_files/2, existence_error(directory, Name))
    ;   error_in(directory_files/2, existence_error(file, Name))
    ).

% --- Changing ---------------------------------------------------------------------------------

working_directory(Old, New) :-
    current_folder(Folder), with_last_slash(Folder, Current), Old = Current,
    (   ( New == Current ; New == '' )
    ->  true
    ;   change_file(enter_folder, New, [], chdir, directory, working_directory/2)
    ).

delete_file(Name) :-
    (   exists_directory(Name), \+ read_link(Name, _, _)
    ->  Request = remove_folder
    ;   Request = remove_file
    ),
    change_file(Request, Name, [], delete, file, delete_file/1).

rename_file(Name, New) :-
    path_atom(New, Path), change_file(rename, Name, [Path], rename, file, rename_file/2).

make_directory(Name) :- change_file(make_folder, Name, [], create, directory, make_directory/1).

delete_directory(Name) :- change_file(remove_folder, Name, [], delete, directory, delete_directory/1).

change_file(Request, Name, Words, Action, Kind, Indicator) :-
    path_atom(Name, Path), system_change([Request, Path|Words], about(Action, Kind, Name), Indicator).

% --- Temporary files --------------------------------------------------------------------------

tmp_file(Base, Name) :- temporary_path(Base, '', Path), Name = Path.

temporary_path(Given, Extension, Path) :-
    system_word(Given, Base),
    temporary_folder(Folder),
    system_request([process_number], about(create, file, Base), tmp_file/2, Process, _),
    % The engines of one process have counters of their own.
    '$statistic'(calendar_time, Time), Stamp is Time mod 1000000,
    repeat,
    flag('$temporary', Count, Count + 1),
    atomic_list_concat([Folder, '/wamgen_', Base, '_', Process, '_', Stamp, '_', Count], Stem),
    file_name_extension(Stem, Extension, Path),
    \+ '$file_status'(Path, _), !,
    assertz('$temporary'(Path)).

temporary_folder(Folder) :-
    (   '$created_flag'(tmp_dir, _, Given) -> path_atom(Given, Folder)
    ;   member(Name, ['TMPDIR', 'TMP', 'TEMP']), getenv(Name, Folder), exists_directory(Folder) -> true
    ;   Folder = '/tmp'
    ).

% The first form has an encoding first, and the second has options last.
tmp_file_stream(First, Second, Third) :-
    (   var(First)
    ->  must_be(list, Third), open_temporary(Third, First, Second)
    ;   open_temporary([encoding(First)], Second, Third)
    ).

open_temporary(Options, Name, Stream) :-
    ( memberchk(extension(Extension), Options) -> true ; Extension = '' ),
    (   \+ memberchk(encoding(_), Options) -> Settings = []
    ;   memberchk(encoding(binary), Options) -> Settings = [type(binary)]
    ;   memberchk(encoding(Encoding), Options), Settings = [encoding(Encoding)]
    ),
    temporary_path('', Extension, Path),
    change_file(create_file, Path, [], create, file, tmp_file_stream/3),
    Name = Path,
    open(Path, write, Stream, Settings).

remove_temporary_files :-
    forall(retract('$temporary'(Path)), ignore(system_answer([remove_file, Path], _))).
