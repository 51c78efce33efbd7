% Streams: options, properties and positions. The machine itself reads and writes characters.

:- iso([open/3, open/4, close/1, close/2, current_input/1, current_output/1,
        set_input/1, set_output/1, flush_output/0, flush_output/1, stream_property/2,
        set_stream_position/2, at_end_of_stream/0, at_end_of_stream/1, nl/0, nl/1,
        get_char/1, get_char/2, peek_char/1, peek_char/2, put_char/1, put_char/2,
        get_code/1, get_code/2, peek_code/1, peek_code/2, put_code/1, put_code/2,
        get_byte/1, get_byte/2, peek_byte/1, peek_byte/2, put_byte/1, put_byte/2,
        halt/0, halt/1]).
:- public([set_stream/2, is_stream/1, stream_position_data/3, line_count/2, line_position/2,
           character_count/2, open_string/2, with_output_to/2, exists_file/1, tab/1, tab/2,
           read_line_to_codes/2]).

% A list of options has an end, and no variable among its items.
check_option_list(Options, Indicator) :-
    '$skip_list'(Options, End, _),
    (   var(End) -> error_in(Indicator, instantiation_error)
    ;   End \== [] -> error_in(Indicator, type_error(list, Options))
    ;   has_variable_item(Options) -> error_in(Indicator, instantiation_error)
    ;   true
    ).

has_variable_item([Item|Items]) :- ( var(Item) -> true ; has_variable_item(Items) ).

% An option that would be known if its argument were is an instantiation error.
refuse_option(Option, Domain, Indicator) :-
    (   compound(Option), arg(1, Option, Value), var(Value), functor(Option, Name, 1),
        has_options(Domain, Names), memberchk(Name, Names)
    ->  error_in(Indicator, instantiation_error)
    ;   error_in(Indicator, domain_error(Domain, Option))
    ).

has_options(stream_option, [type, alias, eof_action, reposition, encoding, buffer, bom]).
has_options(close_option, [force]).
has_options(write_option, [quoted, ignore_ops, numbervars, variable_names, max_depth, priority]).

is_truth_value(Value) :- ( Value == true -> true ; Value == false ).

% --- Opening and closing ----------------------------------------------------------------------

open(File, Mode, Stream) :- open(File, Mode, Stream, []).

open(File, Mode, Stream, Options) :-
    ( ( var(File) ; var(Mode) ) -> error_in(open/4, instantiation_error) ; true ),
    ( atom(Mode) -> true ; error_in(open/4, type_error(atom, Mode)) ),
    check_option_list(Options, open/4),
    ( var(Stream) -> true ; error_in(open/4, uninstantiation_error(Stream)) ),
    ( file_name_atom(File, Name) -> true ; error_in(open/4, domain_error(source_sink, File)) ),
    ( mode_letter(Mode, Letter) -> true ; error_in(open/4, domain_error(io_mode, Mode)) ),
    forall(member(Option, Options), check_stream_option(Option, open/4)),
    '$open_file'(Name, Letter, Opened),
    catch(set_up_stream(Opened, Letter, Options), Ball, ( '$close'(Opened), throw(Ball) )),
    Stream = Opened.

% Text in double quotes will do for a name.
file_name_atom(File, File) :- atom(File), !.
file_name_atom(File, Name) :- '$is_string'(File), !, '$text_as'(File, atom, Name).
file_name_atom(File, Name) :- File = [_|_], catch('$text_as'(File, atom, Name), error(_, _), fail).

mode_letter(read, r).
mode_letter(write, w).
mode_letter(append, a).

check_stream_option(Option, Indicator) :-
    (   Option = alias(Alias), atom(Alias), alias_of(_, Alias)
    ->  error_in(Indicator, permission_error(open, source_sink, Option))
    ;   ground(Option), is_stream_option(Option)
    ->  true
    ;   refuse_option(Option, stream_option, Indicator)
    ).

is_stream_option(alias(Alias)) :- atom(Alias).
is_stream_option(type(Type)) :- memberchk(Type, [text, binary]).
is_stream_option(eof_action(Action)) :- memberchk(Action, [error, eof_code, reset]).
is_stream_option(buffer(Buffering)) :- memberchk(Buffering, [full, line, false]).
is_stream_option(encoding(Name)) :- encoding_named(Name, _).
is_stream_option(reposition(Value)) :- is_truth_value(Value).
is_stream_option(bom(Value)) :- is_truth_value(Value).

encoding_named(utf8, utf8).
encoding_named('utf-8', utf8).
encoding_named('UTF-8', utf8).
encoding_named(text, utf8).
encoding_named(default, utf8).
encoding_named(ascii, utf8).
encoding_named(iso_latin_1, iso_latin_1).
encoding_named(octet, octet).

set_up_stream(Stream, Letter, Options) :-
    ( can_reposition(Stream) -> '$set_stream_field'(Stream, reposition, true) ; true ),
    forall(member(Option, Options), apply_stream_option(Option, Stream)),
    (   '$stream_field'(Stream, type, text), '$stream_field'(Stream, encoding, utf8)
    ->  (   Letter == r, \+ memberchk(bom(false), Options) -> '$obey_byte_order_mark'(Stream)
        ;   Letter == w, memberchk(bom(true), Options) -> put_code(Stream, 0xfeff)
        ;   true
        )
    ;   true
    ).

can_reposition(Stream) :- \+ '$stream_field'(Stream, mode, a), '$can_seek'(Stream).

apply_stream_option(alias(Alias), Stream) :- !, '$add_alias'(Stream, Alias).
apply_stream_option(bom(_), _) :- !.
apply_stream_option(encoding(Name), Stream) :- !,
    encoding_named(Name, Encoding),
    '$set_stream_field'(Stream, encoding, Encoding).
apply_stream_option(reposition(true), Stream) :-
    \+ can_reposition(Stream), !,
    error_in(open/4, permission_error(open, source_sink, reposition(true))).
apply_stream_option(Option, Stream) :-
    Option =.. [Name, Value], '$set_stream_field'(Stream, Name, Value).

set_stream(Alias, Option) :-
    '$stream_term'(Alias, Stream),
    check_option_list([Option], set_stream/2),
    (   Option = reposition(_) -> error_in(set_stream/2, domain_error(stream_option, Option))
    ;   check_stream_option(Option, set_stream/2), apply_stream_option(Option, Stream)
    ).

close(Stream) :- '$close'(Stream).

close(Alias, Options) :-
    ( var(Alias) -> error_in(close/2, instantiation_error) ; true ),
    check_option_list(Options, close/2),
    forall(member(Option, Options),
           (   Option = force(Value), is_truth_value(Value) -> true
           ;   refuse_option(Option, close_option, close/2)
           )),
    (   memberchk(force(true), Options)
    ->  catch('$close'(Alias), error(io_error(_, _), _), true)
    ;   '$close'(Alias)
    ).

exists_file(File) :-
    catch(open(File, read, Stream, [type(binary)]), error(Formal, Context), true),
    (   nonvar(Stream) -> close(Stream)
    ;   Formal \= existence_error(_, _), Formal \= permission_error(_, _, _),
        throw(error(Formal, Context))
    ).

halt :- halt(0).

% Output that is lost at the last moment still makes the run a failure.
halt(Status) :-
    (   var(Status) -> error_in(halt/1, instantiation_error)
    ;   \+ integer(Status) -> error_in(halt/1, type_error(integer, Status))
    ;   ( '$has_system' -> run_halt_hooks ; true ),
        catch('$flush_all', Ball, ( catch(print_message(error, Ball), _, true), fail ))
    ->  '$halt'(Status)
    ;   '$halt'(2)
    ).

% --- Properties -------------------------------------------------------------------------------

stream_property(Stream, Property) :-
    var(Stream), nonvar(Property), Property = alias(Alias), !,
    alias_of(Stream, Alias).
stream_property(Given, Property) :-
    (   var(Given) -> '$streams'(Streams)
    ;   Given = '$stream'(Number), integer(Number) -> '$stream_term'(Given, _), Streams = [Given]
    ;   atom(Given), alias_of(Aliased, Given) -> Streams = [Aliased]
    ;   error_in(stream_property/2, domain_error(stream, Given))
    ),
    (   \+ property_form(Property)
    ->  error_in(stream_property/2, domain_error(stream_property, Property))
    ;   true
    ),
    findall(Stream-Property,
            ( member(Stream, Streams), property_form(Property), stream_has(Property, Stream) ),
            Pairs),
    ( atom(Given) -> member(_-Property, Pairs) ; member(Given-Property, Pairs) ).

property_form(file_name(_)).
property_form(mode(_)).
property_form(input).
property_form(output).
property_form(alias(_)).
property_form(position(_)).
property_form(end_of_stream(_)).
property_form(eof_action(_)).
property_form(reposition(_)).
property_form(type(_)).
property_form(encoding(_)).
property_form(buffer(_)).
property_form(tty(_)).

stream_has(mode(Mode), Stream) :- !,
    '$stream_field'(Stream, mode, Letter), mode_letter(Mode, Letter).
stream_has(input, Stream) :- !, '$stream_field'(Stream, mode, r).
stream_has(output, Stream) :- !, \+ '$stream_field'(Stream, mode, r).
stream_has(alias(Alias), Stream) :- !, alias_of(Stream, Alias).
stream_has(position(Position), Stream) :- !, '$position'(Stream, Position).
stream_has(Property, Stream) :- Property =.. [Name, Value], '$stream_field'(Stream, Name, Value).

alias_of(Stream, Alias) :-
    (   atom(Alias)
    ->  '$aliased_stream'(Alias, Stream)
    ;   ( var(Stream) -> '$aliases'(Pairs) ; '$aliases'(Stream, Pairs) ),
        member(Alias-Stream, Pairs)
    ).

is_stream(Term) :- catch('$stream_term'(Term, _), error(_, _), fail).

% --- Positions --------------------------------------------------------------------------------

set_stream_position(Alias, Position) :-
    (   ( var(Alias) ; var(Position) )
    ->  error_in(set_stream_position/2, instantiation_error)
    ;   true
    ),
    '$stream_term'(Alias, Stream),
    (   \+ is_stream_position(Position)
    ->  error_in(set_stream_position/2, domain_error(stream_position, Position))
    ;   '$stream_field'(Stream, reposition, false)
    ->  error_in(set_stream_position/2, permission_error(reposition, stream, Alias))
    ;   Position = '$stream_position'(Characters, Line, Column, Bytes),
        '$set_position'(Stream, Characters, Line, Column, Bytes)
    ->  true
    ;   error_in(set_stream_position/2, domain_error(stream_position, Position))
    ).

is_stream_position('$stream_position'(Characters, Line, Column, Bytes)) :-
    forall(member(Count, [Characters, Line, Column, Bytes]),
           ( integer(Count), Count >= 0, Count < 1 << 53 )).

stream_position_data(char_count, '$stream_position'(Count, _, _, _), Count).
stream_position_data(line_count, '$stream_position'(_, Line, _, _), Line).
stream_position_data(line_position, '$stream_position'(_, _, Column, _), Column).
stream_position_data(byte_count, '$stream_position'(_, _, _, Count), Count).

line_count(Stream, Line) :- '$position'(Stream, '$stream_position'(_, Line, _, _)).

character_count(Stream, Count) :- '$position'(Stream, '$stream_position'(Count, _, _, _)).

% --- Output to a term -------------------------------------------------------------------------

with_output_to(Sink, Goal) :-
    check_sink(Sink, with_output_to/2),
    setup_call_cleanup('$open_sink'(Stream),
                       ( output_to(Stream, Goal), fill_sink(Sink, Stream) ),
                       '$close'(Stream)).

% Runs a goal once, with another current output.
output_to(Stream, Goal) :-
    current_output(Old),
    setup_call_cleanup(set_output(Stream), once(Goal), restore_output(Old)).

restore_output(Old) :- ( is_stream(Old) -> set_output(Old) ; set_output(user_output) ).

check_sink(Sink, Indicator) :-
    (   var(Sink) -> error_in(Indicator, instantiation_error)
    ;   sink_form(Sink, _, _, _) -> true
    ;   error_in(Indicator, domain_error(output_sink, Sink))
    ).

sink_form(atom(Atom), atom, Atom, []).
sink_form(codes(Codes), codes, Codes, []).
sink_form(chars(Chars), chars, Chars, []).
sink_form(codes(Codes, Tail), codes, Codes, Tail).
sink_form(chars(Chars, Tail), chars, Chars, Tail).
sink_form(Sink, Form, String, []) :-
    functor(Sink, Form, 1), is_string_form(Form), arg(1, Sink, String).

fill_sink(Sink, Stream) :-
    sink_form(Sink, Form, Result, Tail), !,
    '$sink_contents'(Stream, Form, Text),
    ( Tail == [] -> Result = Text ; append(Text, Tail, Result) ).

% --- Spaces -----------------------------------------------------------------------------------

tab(Spaces) :- current_output(Stream), tab(Stream, Spaces).

tab(Stream, Spaces) :- Count is Spaces, '$put_copies'(Stream, 0'\s, Count).
