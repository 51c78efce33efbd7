% Errors and warnings as sentences on standard error.
%
% A sentence is a list of parts: text, quoted(Term), code(Term), which a host may set apart,
% procedure(Indicator), or words(Atom) with spaces for its underscores.
%
% A first clause for a variable keeps the others from building their terms. So firmware leaves out
% the sentences for errors that nothing in it can raise.

:- public([print_message/2]).

print_message(Kind, Message) :-
    (   var(Kind) -> error_in(print_message/2, instantiation_error)
    ;   Kind == silent -> true
    ;   message_heading(Kind, Heading),
        \+ \+ (   message_parts(Message, Kind, Parts)
              ->  put_message_parts([Heading|Parts], user_error)
              ),
        nl(user_error)
    ).

message_heading(error, 'Error: ') :- !.
message_heading(warning, 'Warning: ') :- !.
message_heading(_, '% ').

put_message_parts([], _).
put_message_parts([Part|Parts], Stream) :-
    put_message_part(Part, Stream), put_message_parts(Parts, Stream).

put_message_part(Part, Stream) :- var(Part), !, put_message_part(quoted(Part), Stream).
put_message_part(quoted(Term), Stream) :- !,
    '$write'(Stream, Term, [quoted, operators, lists, numbered], 1200, 12).
put_message_part(code(Term), Stream) :- !, put_message_part(quoted(Term), Stream).
put_message_part(procedure(Indicator), Stream) :- !,
    (   Indicator = Name/Arity, '$has_modules', '$name_parts'(Name, Module:Plain)
    ->  put_message_part(procedure(Module:Plain/Arity), Stream)
    ;   Indicator = Module:Plain
    ->  put_message_parts([quoted(Module), :, procedure(Plain)], Stream)
    ;   Indicator = Name/Arity
    ->  put_message_parts([quoted(Name), /, Arity], Stream)
    ).
put_message_part(words(Atom), Stream) :- atom(Atom), !, '$put_words'(Stream, Atom).
put_message_part(words(Term), Stream) :- !, put_message_part(quoted(Term), Stream).
put_message_part(formatted(Format, Arguments), Stream) :- !, format_on(Stream, Format, Arguments).
put_message_part(Text, Stream) :-
    ( atomic(Text) -> write(Stream, Text) ; put_message_part(quoted(Text), Stream) ).

message_parts(Message, _, Parts) :- var(Message), !, Parts = [quoted(Message)].
message_parts(format(Format, Arguments), _, [formatted(Format, Arguments)]).
message_parts('$at'(Place, Message), Kind, [Place, ': '|Parts]) :-
    message_parts(Message, Kind, Parts).
message_parts('$aborted', _, [interrupted]).
message_parts('$sentence'(Parts), _, Parts).
message_parts(error(Formal, Context), _, Parts) :-
    nonvar(Formal),
    error_origin(Context, Parts, Sentence),
    ( error_sentence(Formal, Said) -> true ; Said = [quoted(Formal)] ),
    (   nonvar(Context), Context = context(_, Remark), atom(Remark)
    ->  append(Said, [' (', Remark, ')'], Sentence)
    ;   '$is_hosted', \+ '$has_modules', is_mended_by_swi(Formal, Context)
    ->  append(Said, [' (if this is written for SWI-Prolog, add --dialect swi)'], Sentence)
    ;   Sentence = Said
    ).
message_parts(Ball, error, ['unhandled exception: ', quoted(Ball)]).
message_parts(Message, _, [quoted(Message)]).

error_origin(Context, Parts, Parts) :- var(Context), !.
error_origin(context(Culprit, _), [quoted(Culprit), ': '|Parts], Parts) :- nonvar(Culprit), !.
error_origin(position(Source, Line, Column), [Name, :, Line, :, Column, ': '|Parts], Parts) :- !,
    ( Source == '$stream'(0) -> Name = user_input ; Name = Source ).
error_origin(_, Parts, Parts).

error_sentence(Formal, _) :- var(Formal), !, fail.
error_sentence(instantiation_error, ['an argument is not sufficiently instantiated']).
error_sentence(uninstantiation_error(Culprit),
               ['expected an unbound variable, found ', quoted(Culprit)]).
error_sentence(type_error(Type, Culprit), [quoted(Culprit), ' is not an arithmetic function']) :-
    Type == evaluable.
error_sentence(type_error(Type, Culprit),
               ['type error: expected ', words(Type), ', found ', quoted(Culprit)]).
error_sentence(domain_error(Domain, Culprit),
               ['domain error: expected ', words(Domain), ', found ', quoted(Culprit)]).
error_sentence(existence_error(Kind, Culprit), Parts) :-
    atom(Kind), absence_sentence(Kind, Culprit, Parts).
error_sentence(permission_error(Action, Kind, Culprit), Parts) :-
    (   Kind == source_sink -> Parts = ['cannot ', words(Action), ' ', quoted(Culprit)]
    ;   Kind == past_end_of_stream -> Parts = ['cannot read past the end of ', quoted(Culprit)]
    ;   Parts = ['no permission to ', Verb, ' the ', words(Kind), ' ', quoted(Culprit)],
        action_verb(Action, Verb)
    ).
error_sentence(representation_error(Limit), Parts) :-
    (   Limit == acyclic_term
    ->  Parts = ['the term is cyclic']
    ;   '$has_modules', Limit == rational_number
    ->  Parts = ['wamgen has no rational numbers']
    ;   Parts = ['cannot represent this: ', words(Limit)]
    ).
error_sentence(evaluation_error(Problem), ['arithmetic: ', Text]) :-
    ( atom(Problem), arithmetic_problem(Problem, Text) -> true ; Text = words(Problem) ).
error_sentence(resource_error(Resource), Parts) :-
    (   Resource == memory
    ->  Parts = ['out of memory (endless recursion, or the limit set by --memory is too low)']
    ;   Parts = ['a limit was reached: ', words(Resource)]
    ).
error_sentence(syntax_error(Problem), ['syntax error: ', Text]) :-
    ( atom(Problem), syntax_problem(Problem, Text) -> true ; Text = words(Problem) ).
error_sentence(io_error(Operation, Stream), [Operation, ' failed on ', Name]) :-
    '$aliases'(Pairs), ( memberchk(Name-Stream, Pairs) -> true ; Name = quoted(Stream) ).
error_sentence(directive_failed(Goal), ['the directive failed: ', quoted(Goal)]).
error_sentence(determinism_error(Culprit, _, Outcome, _),
               [quoted(Culprit), ' must have one solution, but ', Text]) :-
    ( Outcome == fail -> Text = failed ; Text = 'left a choice point' ).
error_sentence(assertion_error(Reason, Goal), ['the assertion ', quoted(Goal)|Rest]) :-
    ( Reason == fail -> Rest = [' failed'] ; Rest = [' raised ', quoted(Reason)] ).
error_sentence(left_out(Library, Sign),
               ['this firmware has no ', Library, '; build it with --keep ', quoted(Sign)]).
error_sentence(system_error, ['system error']).
error_sentence(format(Problem), [Problem]).
error_sentence(format_argument_type(Letter, Culprit), ['~', Letter, ' cannot write ', quoted(Culprit)]).

absence_sentence(Kind, _, _) :- var(Kind), !, fail.
absence_sentence(procedure, Indicator, Parts) :- '$has_modules', left_out_sentence(Indicator, Parts).
absence_sentence(matching_rule, Goal, ['no rule matches ', quoted(Goal)]).
absence_sentence(procedure, Indicator, ['unknown procedure ', quoted(Indicator)|Advice]) :-
    (   '$can_read_terms', likely_procedure(Indicator, Meant)
    ->  Advice = ['; did you mean ', quoted(Meant), ?|Hint]
    ;   Advice = Hint
    ),
    ( '$is_board_top_level' -> Hint = [' (if the library has it, build with --keep)'] ; Hint = [] ).
absence_sentence(source_sink, library(Name), ['there is no library ', quoted(Name)|Advice]) :-
    (   '$can_read_terms', atom(Name), library_name(Meant), is_near_name(Name, Meant)
    ->  Advice = ['; did you mean ', Meant, ?]
    ;   Advice = []
    ).
absence_sentence(source_sink, File, ['cannot find the file ', quoted(File)]).
absence_sentence(Kind, Culprit, ['there is no ', words(Kind), ' ', quoted(Culprit)]).

action_verb(Action, Verb) :-
    (   Action == input -> Verb = 'read from'
    ;   Action == output -> Verb = 'write to'
    ;   Verb = words(Action)
    ).

arithmetic_problem(zero_divisor, 'division by zero').
arithmetic_problem(undefined, 'the result is undefined').

syntax_problem(end_of_file, 'the text ends before the full stop').
syntax_problem(end_of_file_in_block_comment, 'this comment is never closed').
syntax_problem(end_of_clause_expected, 'a full stop is missing after this').
syntax_problem(text_after_full_stop, 'text follows this full stop').
syntax_problem(end_of_list_expected, 'expected ] after the tail of a list').
syntax_problem(operator_expected, 'expected an operator or a comma').
syntax_problem(operator_clash, 'the priorities of operators clash; add parentheses').
syntax_problem(term_expected, 'expected a term').
syntax_problem(unclosed_bracket, 'this bracket is not closed').
syntax_problem(unopened_bracket, 'this bracket closes nothing').
syntax_problem(unclosed_quote, 'this quote is not closed on its line').
syntax_problem(end_of_file_in_quoted, Text) :- '$has_modules', Text = 'this quote is never closed'.
syntax_problem(dict, Text) :- '$has_modules', Text = 'wamgen has no dicts'.
syntax_problem(rational_number, Text) :- '$has_modules', Text = 'wamgen has no rational numbers'.
syntax_problem(undefined_char_escape, 'unknown escape sequence').
syntax_problem(typographic_quote, 'this is a typographic quote; write '' or " instead').
syntax_problem(no_break_space, 'this is a no-break space; write an ordinary one').
syntax_problem(illegal_character, 'this character cannot start a token, and may be invisible').
syntax_problem(null_character,
               'a zero byte; if this is UTF-16 without a byte-order mark, save it as UTF-8').
syntax_problem(invalid_utf16,
               'the file has a byte-order mark but is not valid UTF-16; save it as UTF-8').

% --- Suggestions ------------------------------------------------------------------------------

% A procedure of the same name, or else of a name that is a slip or two away.
likely_procedure(Name/Arity, Meant) :-
    atom(Name), integer(Arity),
    '$procedures'(_, Known),
    (   Meant = Name/Other, member(Meant, Known), Other =\= Arity
    ;   ( Meant = Near/Arity ; Meant = Near/_ ),
        member(Meant, Known), Near \== Name, \+ sub_atom(Near, 0, _, _, $), is_near_name(Name, Near)
    ), !.

is_near_name(Name, Other) :-
    atom(Other),
    atom_length(Name, Length), atom_length(Other, OtherLength),
    Slips is min(Length // 3, 1 + Length // 8), Slips =< 4, abs(Length - OtherLength) =< Slips,
    atom_codes(Name, Codes), atom_codes(Other, OtherCodes),
    within_slips(Codes, OtherCodes, Slips), !.

% A slip adds, drops or changes a character, or swaps two.
within_slips(Codes, Codes, _) :- !.
within_slips([Code|As], [Code|Bs], Slips) :- !, within_slips(As, Bs, Slips).
within_slips(As0, Bs0, Slips) :-
    Slips > 0, Fewer is Slips - 1, slip(As0, Bs0, As, Bs), within_slips(As, Bs, Fewer).

slip([_|As], Bs, As, Bs).
slip(As, [_|Bs], As, Bs).
slip([_|As], [_|Bs], As, Bs).
slip([A, B|As], [B, A|Bs], As, Bs).
