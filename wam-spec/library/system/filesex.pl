% library(filesex): whole trees of files, copies, links, times and modes.

:- public([directory_member/3, make_directory_path/1, copy_file/2, copy_directory/2,
           delete_directory_and_contents/1, delete_directory_contents/1, link_file/3, set_time_file/3,
           chmod/2]).

folder_member(Folder, Name, Path) :-
    directory_files(Folder, Entries), member(Name, Entries), Name \== '.', Name \== '..',
    directory_file_path(Folder, Name, Path).

directory_member(Folder, Member, Options) :-
    must_be(list, Options),
    (   exists_directory(Folder)
    ->  tree_member(Folder, Options, [], Member)
    ;   memberchk(file_errors(error), Options), existence_error(directory, Folder)
    ).

% Above holds the real paths of the folders on the way here, to which a link may lead back.
tree_member(Folder, Options, Above, Member) :-
    path_atom(Folder, Given), '$real_path'(Given, Real), \+ memberchk(Real, Above),
    access_file(Folder, read),
    folder_member(Folder, Name, Path),
    \+ ( memberchk(hidden(false), Options), sub_atom(Name, 0, _, _, '.') ),
    (   forall(member(Option, Options), member_fits(Option, Name, Path)), Member = Path
    ;   memberchk(recursive(true), Options), exists_directory(Path),
        \+ ( memberchk(exclude_directory(Pattern), Options), wildcard_match(Pattern, Name) ),
        \+ ( memberchk(follow_links(false), Options), read_link(Path, _, _) ),
        tree_member(Path, Options, [Real|Above], Member)
    ).

member_fits(matches(Pattern), Name, _) :- !, wildcard_match(Pattern, Name).
member_fits(exclude(Pattern), Name, _) :- !, \+ wildcard_match(Pattern, Name).
member_fits(access(Mode), _, Path) :- !, access_file(Path, Mode).
member_fits(file_type(directory), _, Path) :- !, exists_directory(Path).
member_fits(Option, Name, _) :- ( Option = extensions(_) ; Option = file_type(prolog) ), !,
    path_extension([Option], Extension), ( Option = extensions(_) ; Extension \== '' ),
    file_name_extension(_, Extension, Name).
member_fits(_, _, _).

% --- Making and removing ----------------------------------------------------------------------

ensure_directory(Folder) :- ( exists_directory(Folder) -> true ; make_directory(Folder) ).

make_directory_path(Folder) :-
    (   exists_directory(Folder)
    ->  true
    ;   file_directory_name(Folder, Parent), make_directory_path(Parent), ensure_directory(Folder)
    ).

copy_file(From, To) :-
    (   exists_directory(To)
    ->  file_base_name(From, Base), directory_file_path(To, Base, Target)
    ;   Target = To
    ),
    % To open the target would empty the source.
    ( exists_file(From), same_file(From, Target) -> permission_error(copy, file, From) ; true ),
    setup_call_cleanup(open(From, read, In, [type(binary)]),
                       setup_call_cleanup(open(Target, write, Out, [type(binary)]),
                                          copy_stream_data(In, Out), close(Out)),
                       close(In)).

% The tree is listed first, since the copy may be inside it.
copy_directory(From, To) :-
    ( exists_directory(From) -> true ; existence_error(directory, From) ),
    findall(Path, tree_member(From, [recursive(true)], [], Path), Paths),
    ensure_directory(To),
    forall(( member(Path, Paths), directory_file_path(From, Inner, Path),
             directory_file_path(To, Inner, Copy) ),
           ( exists_directory(Path) -> ensure_directory(Copy) ; copy_file(Path, Copy) )).

% A link is removed, and what it leads to stays.
delete_directory_and_contents(Folder) :-
    (   read_link(Folder, _, _)
    ->  delete_file(Folder)
    ;   delete_directory_contents(Folder), delete_directory(Folder)
    ).

delete_directory_contents(Folder) :-
    forall(folder_member(Folder, _, Path),
           ( exists_directory(Path) -> delete_directory_and_contents(Path) ; delete_file(Path) )).

link_file(Old, New, Kind) :-
    must_be(atom, Kind),
    (   Kind == hard -> Request = hard_link
    ;   Kind == symbolic -> Request = symbolic_link
    ;   domain_error(link_type, Kind)
    ),
    path_atom(New, Path), change_file(Request, Old, [Path], link, file, link_file/3).

% --- Times and modes --------------------------------------------------------------------------

set_time_file(Name, Old, New) :-
    must_be(list, Old), must_be(list, New),
    file_facts(Name, set_time_file/3, file(_, _, _, _, Accessed, Changed)),
    time_file(Name, Modified), AccessTime is float(Accessed), ChangeTime is float(Changed),
    old_file_times(Old, [modified(Modified), access(AccessTime), changed(ChangeTime)]),
    forall(( member(Option, New), nonvar(Option), file_time_request(Option, Given, Request) ),
           (   ( Given == now -> get_time(Time) ; must_be(number, Given), Time = Given ),
               Microseconds is round(Time * 1000000),
               change_file(Request, Name, [Microseconds], set_time, file, set_time_file/3)
           )).

old_file_times([], _).
old_file_times([Option|Options], Times) :- memberchk(Option, Times), old_file_times(Options, Times).

file_time_request(modified(Time), Time, set_modified_time).
file_time_request(access(Time), Time, set_access_time).

chmod(Name, Change) :-
    file_facts(Name, chmod/2, Facts), arg(3, Facts, Old),
    (   var(Change) -> instantiation_error(Change)
    ;   Change = +Mode -> mode_bits(Mode, Bits), New is Old \/ Bits
    ;   Change = -Mode -> mode_bits(Mode, Bits), New is Old /\ \ Bits
    ;   mode_bits(Change, New)
    ),
    Permissions is New /\ 0o7777,
    change_file(set_mode, Name, [Permissions], chmod, file, chmod/2).

mode_bits(Mode, Bits) :-
    (   integer(Mode) -> Bits = Mode
    ;   must_be(atom, Mode), memberchk(Mode-Bit, [suid-0o4000, sgid-0o2000, svtx-0o1000]) -> Bits = Bit
    ;   atom_chars(Mode, Letters),
        letter_bits(Letters, [u-0o700, g-0o070, o-0o007], 0, Named, Rest),
        letter_bits(Rest, [r-0o444, w-0o222, x-0o111], 0, Rights, [])
    ->  ( Named =:= 0 -> Bits is Rights /\ 0o700 ; Bits is Rights /\ Named )
    ;   domain_error(chmod_spec, Mode)
    ).

letter_bits(Letters, Meanings, Bits0, Bits, Rest) :-
    (   Letters = [Letter|Later], memberchk(Letter-Bit, Meanings)
    ->  Bits1 is Bits0 \/ Bit, letter_bits(Later, Meanings, Bits1, Bits, Rest)
    ;   Bits = Bits0, Rest = Letters
    ).
