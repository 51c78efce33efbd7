% Taking atoms apart and putting them together.

:- iso([atom_length/2, atom_concat/3, sub_atom/5, atom_chars/2, atom_codes/2, char_code/2,
        number_chars/2, number_codes/2]).
:- public([atom_number/2, name/2, atomic_list_concat/2, atomic_list_concat/3,
           concat_atom/2, concat_atom/3, atomic_concat/3, upcase_atom/2, downcase_atom/2]).

atom_concat(Start, End, Whole) :-
    (   atom(Start), atom(End), var(Whole)
    ->  '$concatenation'(Start, End, Whole)
    ;   '$has_modules'
    ->  concatenation_as(atom, Start, End, Whole)
    ;   var(Whole), ( var(Start) ; var(End) )
    ->  error_in(atom_concat/3, instantiation_error)
    ;   check_atom_part(Start), check_atom_part(End), check_atom_part(Whole),
        atom_length(Whole, Size),
        (   atom(Start) -> atom_length(Start, Split), Rest is Size - Split
        ;   atom(End) -> atom_length(End, Rest), Split is Size - Rest
        ;   between(0, Size, Split), Rest is Size - Split
        ),
        Split >= 0, Rest >= 0,
        (   atom(End)
        ->  '$part_at'(Whole, Split, Rest, End), '$part_at'(Whole, 0, Split, Start)
        ;   '$part_at'(Whole, 0, Split, Start), '$part_at'(Whole, Split, Rest, End)
        )
    ).

check_atom_part(Term) :-
    ( ( var(Term) ; atom(Term) ) -> true ; error_in(atom_concat/3, type_error(atom, Term)) ).

atomic_concat(Start, End, Whole) :- '$concatenation'(Start, End, Whole).

sub_atom(Text, Before, Length, After, Part) :-
    (   '$has_modules'
    ->  sub_text(atom, Text, Before, Length, After, Part)
    ;   strict_sub_atom(Text, Before, Length, After, Part)
    ).

strict_sub_atom(Atom, Before, Length, After, Part) :-
    '$check_sub_atom'(Atom, Before, Length, After, Part),
    atom_length(Atom, Size),
    ( atom(Part) -> atom_length(Part, Length) ; true ),
    (   atom(Part), var(Before), var(After)
    ->  occurrence_from(0, Atom, Part, Found), Before = Found, After is Size - Found - Length
    ;   share_out(Size, Before, Length, After), \+ number(Part),
        '$part_at'(Atom, Before, Length, Part)
    ).

occurrence_from(From, Atom, Part, Before) :-
    '$find_part'(Atom, Part, From, Found),
    ( Before = Found ; Next is Found + 1, occurrence_from(Next, Atom, Part, Before) ).

% The three add up to Size. Two of them may be the same variable.
share_out(Size, Before, Length, After) :-
    (   integer(Before) -> true
    ;   integer(Length), integer(After) -> Before is Size - Length - After, Before >= 0
    ;   integer(Length) -> Last is Size - Length, between(0, Last, Before)
    ;   integer(After) -> Last is Size - After, between(0, Last, Before)
    ;   between(0, Size, Before)
    ),
    Rest is Size - Before,
    (   integer(Length) -> true
    ;   integer(After) -> Length is Rest - After, Length >= 0
    ;   between(0, Rest, Length)
    ),
    After is Rest - Length,
    After >= 0.

% --- Lists of atomic terms --------------------------------------------------------------------

atomic_list_concat(Parts, Atom) :-
    (   '$joined'(Parts, '', Joined)
    ->  is_same_text(Atom, Joined)
    ;   error_in(atomic_list_concat/2, instantiation_error)
    ).

atomic_list_concat(Parts, Separator, Atom) :-
    (   var(Separator) -> error_in(atomic_list_concat/3, instantiation_error)
    ;   compound(Separator)
    ->  ( '$has_modules' -> Type = text ; Type = atomic ),
        error_in(atomic_list_concat/3, type_error(Type, Separator))
    ;   '$joined'(Parts, Separator, Joined) -> is_same_text(Atom, Joined)
    ;   var(Atom) -> error_in(atomic_list_concat/3, instantiation_error)
    ;   '$concatenation'(Separator, '', Gap),
        ( Gap == '' -> error_in(atomic_list_concat/3, domain_error(non_empty_atom, Separator)) ; true ),
        ( '$has_modules' -> '$atomic_text'(Atom, atomic, Whole) ; '$concatenation'(Atom, '', Whole) ),
        '$split_atom'(Whole, Gap, Found),
        are_same_texts(Found, Parts)
    ).

is_same_text(Term, Atom) :-
    ( number(Term), \+ '$has_modules' -> '$text_as'(Term, atom, Atom) ; Term = Atom ).

are_same_texts(Atoms, Terms) :- var(Terms), !, Terms = Atoms.
are_same_texts([], []).
are_same_texts([Atom|Atoms], [Term|Terms]) :-
    is_same_text(Term, Atom), are_same_texts(Atoms, Terms).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

% --- Atoms that may be numbers ----------------------------------------------------------------

atom_number(Atom, Number) :-
    (   ( atom(Atom) ; '$is_string'(Atom) ) -> '$number_named'(Atom, Number)
    ;   nonvar(Atom) -> error_in(atom_number/2, type_error(atom, Atom))
    ;   number(Number) -> '$text_as'(Number, atom, Atom)
    ;   var(Number) -> error_in(atom_number/2, instantiation_error)
    ;   error_in(atom_number/2, type_error(number, Number))
    ).

name(Term, Codes) :-
    (   atom(Term) -> atom_codes(Term, Codes)
    ;   atomic(Term) -> '$text_as'(Term, codes, Codes)
    ;   nonvar(Term) -> error_in(name/2, type_error(atomic, Term))
    ;   ( '$has_modules' -> atom_codes(Atom, Codes) ; '$text_as'(Codes, atom, Atom) ),
        ( '$number_named'(Atom, Number) -> Term = Number ; Term = Atom )
    ).
