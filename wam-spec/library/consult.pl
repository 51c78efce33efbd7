% Loading source files into the running engine. It acts as the loader of the wamgen command does,
% but the clauses go into the database.

:- public([consult/1, '.'/2, ensure_loaded/1, use_module/1, use_module/2, reexport/1, reexport/2,
           (initialization)/1, (initialization)/2]).

% '$loaded'(File), '$module'(File, Name).
:- dynamic(['$loaded'/1, '$module'/2]).

% '$reading'(File, Owner), innermost first. The owner is the consulted file that includes it.
:- dynamic('$reading'/2).

% '$after_load'(Owner, Goal, Place).
:- dynamic('$after_load'/3).

[File|Files] :- consult([File|Files]).

consult(Files) :- load_files(Files, always).

ensure_loaded(Files) :- load_files(Files, once).

use_module(Files) :- load_files(Files, once).
use_module(Files, _) :- load_files(Files, once).
reexport(Files) :- load_files(Files, once).
reexport(Files, _) :- load_files(Files, once).

load_files(Files, How) :-
    (   is_list(Files), \+ ( Files = [Code|_], integer(Code) )
    ->  load_each(Files, How)
    ;   load_each([Files], How)
    ).

load_each([], _).
load_each([Name|Names], How) :- load_one(Name, How, Names), load_each(Names, How).

% The last file of all checks the calls, and only its flag double_quotes lasts.
load_one(Name, _, _) :- nonvar(Name), Name = library(Library), !,
    (   path_text(Library, Text), library_name(Text) -> true
    ;   throw(error(existence_error(source_sink, Name), _))
    ).
load_one(Name, How, Later) :-
    find_source(Name, File),
    (   ( '$reading'(_, File) ; How == once, '$loaded'(File) )
    ->  true
    ;   '$machine_flag'(double_quotes, Quotes),
        begin_file(File),
        read_source(File, File, none, _),
        (   Later == [], \+ '$reading'(_, _)
        ->  warn_of_undefined_calls, run_after_load(File)
        ;   run_after_load(File), '$set_machine_flag'(double_quotes, Quotes)
        )
    ).

begin_file(File) :-
    ( retract('$loaded'(File)), File \== user -> unload_clauses(File) ; true ),
    retractall('$module'(File, _)),
    retractall('$after_load'(File, _, _)),
    assertz('$loaded'(File)).

run_after_load(File) :-
    forall(retract('$after_load'(File, Goal, Place)), '$directive'(Goal, Place)).

initialization(Goal) :- initialization(Goal, after_load).

initialization(Goal, When) :-
    must_be(callable, Goal),
    must_be(atom, When),
    (   When == main -> retractall('$script_goal'(_)), assertz('$script_goal'(Goal))
    ;   \+ memberchk(When, [now, after_load, program]) -> domain_error(initialization_type, When)
    ;   '$reading'(File, Owner)
    ->  '$term_line'(Line), place_name(File:Line, Place),
        ( When == now -> '$directive'(Goal, Place) ; assertz('$after_load'(Owner, Goal, Place)) )
    ;   once(Goal)
    ).

place_name(File:Line, Place) :- atomic_list_concat([File, :, Line], Place).

% --- Finding files ----------------------------------------------------------------------------

% It is beside the file being read, and has `.pl` added if that exists.
find_source(Name, user) :- Name == user, !.
find_source(Name, File) :-
    ( path_text(Name, Text) -> true ; domain_error(source_sink, Name) ),
    atomic_list_concat(Steps, /, Text),
    (   Steps \= [''|_], '$reading'(Reader, _)
    ->  atomic_list_concat(Beside, /, Reader), once(append(Folder, [_], Beside)),
        append(Folder, Steps, All)
    ;   All = Steps
    ),
    tidy_steps(All, [], Tidy),
    atomic_list_concat(Tidy, /, Path),
    atom_concat(Path, '.pl', Extended),
    ( exists_file(Extended) -> File = Extended ; File = Path ).

% A path is an atom, text in double quotes, or folder/name.
path_text(Name, _) :- var(Name), !, instantiation_error(Name).
path_text(Folder/Name, Text) :- acyclic_term(Folder/Name), !,
    path_text(Folder, Start), path_text(Name, End), atomic_list_concat([Start, /, End], Text).
path_text(Name, Text) :- file_name_atom(Name, Text).

% So that one file has one name.
tidy_steps([], Reversed, Steps) :- reverse(Reversed, Steps).
tidy_steps([Step|Steps], Done, Tidy) :-
    (   ( Step == '.' ; Step == '', Done \== [] ) -> tidy_steps(Steps, Done, Tidy)
    ;   Step == '..', Done = [Last|Earlier], Last \== '..', Last \== ''
    ->  tidy_steps(Steps, Earlier, Tidy)
    ;   tidy_steps(Steps, [Step|Done], Tidy)
    ).

% --- Reading ----------------------------------------------------------------------------------
%
% Last0 and Last name the procedure of the latest clause, before and after.

read_source(File, Owner, Last0, Last) :-
    setup_call_cleanup(( open_source(File, Stream), asserta('$reading'(File, Owner)) ),
                       read_sentences(source(Stream, File, Owner), [], Last0, Last),
                       ( once(retract('$reading'(File, Owner))), close(Stream) )).

open_source(user, user_input) :- !.
open_source(File, Stream) :-
    catch(open(File, read, Stream), error(Formal, _), refuse_source(Formal, File)).

refuse_source(Formal, File) :-
    ( Formal = syntax_error(_) -> Context = position(File, 1, 1) ; true ),
    throw(error(Formal, Context)).

% Conditionals has an item for each open `if`, innermost first.
read_sentences(Source, Conditionals, Last0, Last) :-
    Source = source(Stream, File, _),
    catch('$read'(Stream, Term, Variables), error(syntax_error(Problem), Where), true),
    '$term_line'(Line),
    (   nonvar(Problem)
    ->  ( is_skipping(Conditionals) -> true ; load_error(error(syntax_error(Problem), Where)) ),
        read_sentences(Source, Conditionals, Last0, Last)
    ;   Term == end_of_file
    ->  forall(member(if(_, Place), Conditionals),
               load_error(Place, '$sentence'(['this `if` has no `endif`']))),
        Last = Last0
    ;   nonvar(Term), Term = (:- Goal), nonvar(Goal), is_conditional(Goal)
    ->  (   obey_conditional(Goal, File:Line, Conditionals, Next) -> true
        ;   functor(Goal, Name, _),
            load_error(File:Line, '$sentence'(['this `', Name, '` has no `if`'])),
            Next = Conditionals
        ),
        read_sentences(Source, Next, Last0, Last)
    ;   is_skipping(Conditionals)
    ->  read_sentences(Source, Conditionals, Last0, Last)
    ;   warn_of_singletons(Variables, File:Line),
        catch(load_sentence(Term, Source, File:Line, Last0, Last1), Ball,
              ( load_error(File:Line, Ball), Last1 = Last0 )),
        read_sentences(Source, Conditionals, Last1, Last)
    ).

load_error(Place, Message) :- place_name(Place, Name), load_error('$at'(Name, Message)).

load_error(Message) :-
    print_message(error, Message), ( '$load_failed' -> true ; assertz('$load_failed') ).

load_warning(Place, Parts) :-
    place_name(Place, Name), print_message(warning, '$at'(Name, '$sentence'(Parts))).

load_sentence(Term, Source, Place, Last0, Last) :-
    expand_term(Term, Expanded),
    (   is_list(Expanded) -> load_terms(Expanded, Source, Place, Last0, Last)
    ;   load_term(Expanded, Source, Place, Last0, Last)
    ), !.

load_terms([], _, _, Last, Last).
load_terms([Term|Terms], Source, Place, Last0, Last) :-
    load_term(Term, Source, Place, Last0, Last1), load_terms(Terms, Source, Place, Last1, Last).

load_term(Term, Source, Place, Last0, Last) :-
    (   var(Term) -> instantiation_error(Term)
    ;   ( Term = (:- Goal) ; Term = (?- Goal) ) -> obey_directive(Goal, Source, Place, Last0, Last)
    ;   Source = source(_, _, Owner), load_clause(Term, Owner, Place, Last0, Last)
    ).

% --- Conditional text -------------------------------------------------------------------------

is_conditional(if(_)).
is_conditional(elif(_)).
is_conditional(else).
is_conditional(endif).

% A conditional is reading a branch, seeking one, or done; after `else` it is last(State).
is_skipping([if(State, _)|_]) :- State \== reading, State \== last(reading).

obey_conditional(if(Test), Place, Outer, [if(State, Place)|Outer]) :-
    ( is_skipping(Outer) -> State = done ; test_condition(Test, Place, State) ).
obey_conditional(elif(Test), Place, [if(State0, Start)|Outer], [if(State, Start)|Outer]) :-
    State0 \= last(_),
    ( State0 == seeking -> test_condition(Test, Place, State) ; State = done ).
obey_conditional(else, _, [if(State0, Start)|Outer], [if(last(State), Start)|Outer]) :-
    State0 \= last(_),
    ( State0 == seeking -> State = reading ; State = done ).
obey_conditional(endif, _, [_|Outer], Outer).

test_condition(Test, Place, State) :-
    ( catch(Test, Ball, ( load_error(Place, Ball), fail )) -> State = reading ; State = seeking ).

% --- Directives -------------------------------------------------------------------------------

% An error in one that shapes the program fails the load. Any other goal may fail or raise.
obey_directive(Goal, Source, Place, Last0, Last) :-
    Source = source(Stream, _, Owner),
    (   var(Goal) -> instantiation_error(Goal)
    ;   Goal = include(Name) -> include_source(Name, Owner, Last0, Last)
    ;   Goal = (First, Rest), nonvar(First), shapes_program(First, _, _, _)
    ->  obey_directive(First, Source, Place, Last0, Last1),
        obey_directive(Rest, Source, Place, Last1, Last)
    ;   Last = Last0,
        note_calls(Goal, Place),
        (   shapes_program(Goal, Stream, Owner, Action)
        ->  shape_program(Action)
        ;   place_name(Place, Name), '$directive'(Goal, Name)
        )
    ).

include_source(Name, Owner, Last0, Last) :-
    find_source(Name, File),
    ( '$reading'(File, _) -> throw('$sentence'(['the file ', File, ' includes itself'])) ; true ),
    read_source(File, Owner, Last0, Last).

shapes_program(module(Name, Exports), _, Owner, module(Owner, Name, Exports)).
shapes_program(encoding(Name), Stream, _, encoding(Stream, Name)).
shapes_program(table(_), _, _, refusal('tabling is not supported')) :-
    '$procedure_kind'(table(_), none).
shapes_program(foreign(_), _, _, goal(true)) :- '$procedure_kind'(foreign(_), none).
shapes_program(Goal, _, _, goal(true)) :-
    memberchk(Goal, [mode(_), public(_), meta_predicate(_), module_transparent(_)]).
shapes_program(thread_local(Names), _, _, goal(dynamic(Names))).
shapes_program(Goal, _, _, goal(Goal)) :-
    memberchk(Goal, [op(_, _, _), dynamic(_), discontiguous(_), multifile(_), [_|_], consult(_),
                     ensure_loaded(_), use_module(_), use_module(_, _), reexport(_), reexport(_, _),
                     initialization(_), initialization(_, _)]).

shape_program(goal(Goal)) :- call(Goal).
shape_program(refusal(Reason)) :- throw('$sentence'([Reason])).
shape_program(encoding(Stream, Name)) :-
    must_be(atom, Name),
    (   memberchk(Name, [utf16le, utf16be, unicode_le, unicode_be]) -> true
    ;   encoding_named(Name, _)
    ->  % An editor that adds a mark has converted the text, but not the directive.
        ( '$has_byte_order_mark'(Stream) -> true ; set_stream(Stream, encoding(Name)) )
    ;   throw('$sentence'(['unknown encoding ', quoted(Name), '; use utf8 or iso_latin_1']))
    ).
shape_program(module(Owner, Name, Exports)) :-
    must_be(atom, Name),
    must_be(list, Exports),
    (   '$module'(_, Name)
    ->  throw('$sentence'(['the module ', quoted(Name), ' is already defined']))
    ;   true
    ),
    assertz('$module'(Owner, Name)),
    forall(member(op(Priority, Specifier, Names), Exports), op(Priority, Specifier, Names)).
