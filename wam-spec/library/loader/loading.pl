% Loading files. Every way in comes here: consult/1, the command line, and wamgen's own commands.
%
%   finding.pl       from the name of a file to its path
%   sentences.pl     reading a file, and conditional text
%   expansion.pl     the hooks that change terms and goals
%   directives.pl    what a directive does
%   declarations.pl  SWI-Prolog's other directives
%   rules.pl         single-sided unification
%   determinism.pl   det/1 and $
%   functions.pl     the program's own arithmetic functions
%   left_out.pl      what SWI-Prolog has and wamgen does not
%   clauses.pl       where a clause goes, and which file owns it
%   lambdas.pl       lambdas that become procedures
%   named_fields.pl  the directive record/1
%   lints.pl         what looks like a mistake
%   diagnostics.pl   the messages
%   recording.pl     keeping a program to be started later
%   handing_over.pl  giving that program to the host
%   host.pl          the jobs that wamgen gives
%
% A load is live, and runs each directive when it is read, or it is recording. It is the term
% load(Number, Mode, Module, Latest, Outer), where Number is that of its file, Module and Latest change
% as it goes, and Outer is the context of the directive that began it.
%
% A source is source(Stream, File, Path, Load): a file or one that it includes. File is the name to
% show. Path is absolute, or is the host's number for a text.
%
% A context is context(Source, Sentence), with the sentence as '$read_source'/2 gives it, or none.

:- public([consult/1, '.'/2, ensure_loaded/1, load_files/1, load_files/2, use_module/1, use_module/2,
           reexport/1, reexport/2, (initialization)/1, (initialization)/2, make/0,
           prolog_load_context/2, source_file/1]).

% The global variable that holds the current context.
:- hidden('$loading').

% '$loaded'(Path, Number, File, Module): the file was loaded into Module. '$read_at'(Number, Path, Time)
% holds for it and for each that it includes. '$unloaded'(Number): its clauses have been taken back.
:- private_dynamic(['$loaded'/4, '$read_at'/3, '$unloaded'/1]).

% '$after_load'(Number, Step).
:- private_dynamic('$after_load'/2).

% The load met an error, or it met initialization(Goal, main).
:- private_dynamic(['$load_failed'/0, '$script_goal'/1]).

[File|Files] :- consult([File|Files]).

consult(Files) :- load_live(consult(Files)).
ensure_loaded(Files) :- load_live(ensure_loaded(Files)).
load_files(Files) :- load_live(load_files(Files, [])).
load_files(Files, Options) :- load_live(load_files(Files, Options)).
use_module(Files) :- load_live(use_module(Files)).
use_module(Files, Imports) :- load_live(use_module(Files, Imports)).
reexport(Files) :- load_live(reexport(Files)).
reexport(Files, Imports) :- load_live(reexport(Files, Imports)).

load_live(Goal) :- load_request(Goal, Files, Options), load_all(Files, Options, user, live).

load_request(Goal, _, _) :- var(Goal), !, fail.
load_request([File|Files], [File|Files], []).
load_request(consult(Files), Files, []).
load_request(ensure_loaded(Files), Files, [if(not_loaded)]).
load_request(load_files(Files), Files, []).
load_request(load_files(Files, Options), Files, Options).
load_request(use_module(Files), Files, [if(not_loaded)]).
load_request(use_module(Files, Imports), Files, [if(not_loaded), imports(Imports)]).
load_request(autoload(Files), Files, [if(not_loaded)]) :- '$has_modules'.
load_request(autoload(Files, Imports), Files, [if(not_loaded), imports(Imports)]) :- '$has_modules'.
load_request(reexport(Files), Files, [if(not_loaded), reexport(true)]).
load_request(reexport(Files, Imports), Files, [if(not_loaded), reexport(true), imports(Imports)]).

load_all(Qualified, Options, Default, Mode) :-
    must_be(list, Options),
    forall(member(Option, Options), check_load_option(Option)),
    module_and_term(Qualified, Default, Module, Files),
    ( is_list(Files), \+ ( Files = [Code|_], integer(Code) ) -> Names = Files ; Names = [Files] ),
    load_each(Names, Options, Module, Mode).

check_load_option(Option) :-
    (   var(Option) -> instantiation_error(Option)
    ;   Option = if(When) -> must_be(oneof([true, changed, not_loaded, exists]), When)
    ;   true
    ).

load_each([], _, _, _).
load_each([Qualified|Names], Options, Default, Mode) :-
    module_and_term(Qualified, Default, Module, Name),
    ( Names == [] -> Turn = last ; Turn = not_last ),
    load_named(Name, Options, Module, Mode, Turn),
    load_each(Names, Options, Default, Mode).

load_named(Name, Options, Module, Mode, Turn) :-
    (   memberchk(stream(Stream), Options)
    ->  path_text(Name, File), load_source(stream(Stream), File, File, Options, Module, Mode, Turn)
    ;   Name == user
    ->  load_source(stream(user_input), user, user, Options, Module, Mode, Turn)
    ;   is_built_in_library(Name, Library)
    ->  use_library(Library, Options, Module, Mode)
    ;   find_source(Name, File, Path)
    ->  load_file(File, Path, Options, Module, Mode, Turn)
    ;   memberchk(if(exists), Options)
    ->  true
    ;   refuse_missing(Name)
    ).

load_file(File, Path, Options, Module, Mode, Turn) :-
    (   '$loaded'(Path, Number, _, _), \+ '$unloaded'(Number), \+ needs_reloading(Number, Options, Mode)
    ->  import_from_file(Number, Options, Module, Mode)
    ;   load_source(file, File, Path, Options, Module, Mode, Turn)
    ).

% A recorded program of the default dialect has one text for each file.
needs_reloading(Number, Options, Mode) :-
    ( Mode == live -> true ; '$has_modules' ),
    \+ ( current_context(Context), open_source_of(Context, source(_, _, _, Load)),
         arg(1, Load, Number) ),
    \+ memberchk(if(not_loaded), Options),
    ( memberchk(if(changed), Options) -> has_changed(Number) ; true ).

has_changed(Number) :- '$read_at'(Number, Path, Time), '$file_status'(Path, file(Now)), Now =\= Time, !.

% --- One file ---------------------------------------------------------------------------------

% From is file, stream(Stream) or text(Atom). The last file of all checks the calls.
load_source(From, File, Path, Options, Module, Mode, Turn) :-
    ( current_context(Outer) -> true ; Outer = none ),
    findall(Flag-Form, ( usual_quotes(Flag, _), '$machine_flag'(Flag, Form) ), Quotes),
    style_in_force(Style),
    Load = load(Number, Mode, Module, none, Outer),
    setup_call_cleanup(open_source(From, File, Options, Stream),
                       ( begin_file(Path, File, Load), read_source(source(Stream, File, Path, Load)) ),
                       close_source(From, Stream)),
    b_setval('$loading', Outer),
    restore_style(Style),
    end_module(Load),
    import_from_file(Number, Options, Module, Mode),
    hasten_procedures(Number),
    ( Turn == last, Outer == none, Mode == live -> warn_of_undefined_calls ; true ),
    forall(retract('$after_load'(Number, Step)), run_or_defer(Mode, Step, unrehearsed)),
    ( keeps_quotes(Number, Turn, Outer) -> true ; restore_quotes(Quotes, File, Mode) ).

open_source(stream(Stream), _, _, Stream).
open_source(text(Text), _, _, Stream) :- open_string(Text, Stream).
open_source(file, File, Options, Stream) :-
    ( memberchk(encoding(Encoding), Options) -> Settings = [encoding(Encoding)] ; Settings = [] ),
    catch(open(File, read, Stream, Settings), error(Formal, _), refuse_source(Formal, File)).

refuse_source(Formal, File) :-
    ( Formal = syntax_error(_) -> Context = position(File, 1, 1) ; true ),
    throw(error(Formal, Context)).

close_source(From, Stream) :- ( From = stream(_) -> true ; close(Stream) ).

begin_file(Path, File, load(Number, Mode, Module, _, _)) :-
    (   '$loaded'(Path, Number, _, _)
    ->  ( Path == user -> true ; unload_clauses(Number, Mode) ),
        retractall('$read_at'(Number, _, _)),
        retractall('$unloaded'(Number)),
        retractall('$after_load'(Number, _))
    ;   next_file_number(Number), perform(Mode, '$note_loaded'(Path, Number, File, Module))
    ).

next_file_number(Number) :-
    ( '$clause_count'('$loaded'(_, _, _, _), Count) -> Number is Count + 1 ; Number = 1 ).

'$note_loaded'(Path, Number, File, Module) :- assertz('$loaded'(Path, Number, File, Module)).

% In the default dialect only the last file's flag outlasts it. In SWI-Prolog's it is a module's.
keeps_quotes(Number, Turn, Outer) :-
    ( '$has_modules' -> \+ '$module_file'(_, Number) ; Turn == last, Outer == none ).

restore_quotes(Quotes, File, Mode) :-
    forall(( member(Flag-Form, Quotes), \+ '$machine_flag'(Flag, Form) ),
           change_syntax(Mode, set_prolog_flag(Flag, Form), File)).

% What a module starts with in SWI-Prolog's dialect.
usual_quotes(double_quotes, string).
usual_quotes(back_quotes, codes) :- '$has_modules'.

% --- Contexts ---------------------------------------------------------------------------------

current_context(Context) :- '$global_value'('$loading', Context), Context \== none.

% Each source that is being read, from the innermost. An included file has its includer in its load.
open_source_of(context(Source, _), Source).
open_source_of(context(source(_, _, _, Load), _), Source) :-
    arg(5, Load, Outer), Outer \== none, open_source_of(Outer, Source).

context_load(context(source(_, _, _, Load), _), Load).
context_mode(Context, Mode) :- context_load(Context, Load), arg(2, Load, Mode).
context_source_module(Context, Module) :- context_load(Context, Load), arg(3, Load, Module).

prolog_load_context(Key, Value) :-
    ( current_context(Context) -> load_property(Key, Context, Value) ; Key = module, Value = user ).

load_property(module, Context, Module) :- context_source_module(Context, Module).
load_property(file, context(source(_, File, Path, _), _), Name) :- source_name(File, Path, Name).
load_property(source, Context, Name) :-
    context_load(Context, Load), arg(1, Load, Number), '$loaded'(Path, Number, File, _), !,
    source_name(File, Path, Name).
load_property(directory, context(source(_, _, Path, _), _), Folder) :-
    ( atom(Path), '$part_at'(Path, 0, 1, /) -> folder_of(Path, Folder) ; '$real_path'('.', Folder) ).
load_property(stream, context(source(Stream, _, _, _), _), Stream) :- Stream \== none.
load_property(term, context(_, sentence(Term, _, _, _)), Term).
load_property(variable_names, context(_, sentence(_, Variables, _, _)), Names) :-
    named_variables(Variables, _, Names).
load_property(term_position, context(_, sentence(_, _, span(Line, Column, _, _), _)), Position) :-
    Before is Column - 1, Position = '$stream_position'(0, Line, Before, 0).
load_property(dialect, _, Dialect) :- current_prolog_flag(dialect, Dialect).

source_name(File, Path, Name) :- ( atom(Path) -> Name = Path ; Name = File ).

source_file(Path) :- '$loaded'(Path, Number, _, _), \+ \+ '$read_at'(Number, _, _).

% --- Later ------------------------------------------------------------------------------------

initialization(Goal) :- initialization(Goal, after_load).

initialization(Qualified, When) :-
    module_and_term(Qualified, user, Module, Goal),
    ( current_context(Context) -> true ; Context = none ),
    initialize(Goal, When, Module, Context, live).

initialize(Goal, When, Module, Context, Mode) :-
    must_be(callable, Goal),
    must_be(atom, When),
    (   When == main
    ->  retractall('$script_goal'(_)), in_module(Module, Goal, Main), assertz('$script_goal'(Main))
    ;   \+ memberchk(When, [now, after_load, program])
    ->  domain_error(initialization_type, When)
    ;   Context == none
    ->  once(Module:Goal)
    ;   When == now
    ->  ordinary_directive(Goal, Module, Context, Mode)
    ;   context_load(Context, load(Number, LoadMode, _, _, _)), LoadMode == Mode
    ->  directive_step(Goal, Module, Context, Step), assertz('$after_load'(Number, Step))
    ;   Mode == live, \+ '$rehearsing'
    ->  once(Module:Goal)
    ;   true
    ).

% Loads again each file that has changed since it was read.
make :-
    forall(( '$loaded'(Path, Number, File, Module), has_changed(Number) ),
           (   '$real_path'(File, Path)
           ->  load_file(File, Path, [], Module, live, last)
           ;   load_file(Path, Path, [], Module, live, last)
           )).
