% html//1 and print_html/1,2 of library(http/html_write). The first turns a term such as p([a, b(c)])
% into tokens, with its text escaped. A token nl(N) asks for so many line ends, which neighbours share.

:- public([html/3, print_html/1, print_html/2]).

html(Qualified, Tokens, Rest) :-
    check_acyclic(Qualified), strip_module(Qualified, Module, Content),
    html_content(Content, Module, Made, Rest), Tokens = Made.

html_content(Content, _, _, _) :- var(Content), !, instantiation_error(Content).
html_content([], _, Rest, Rest) :- !.
html_content([First|Later], Module, Tokens, Rest) :- !,
    html_content(First, Module, Tokens, More), html_content(Later, Module, More, Rest).
html_content(Module:Content, _, Tokens, Rest) :- !, html_content(Content, Module, Tokens, Rest).
html_content(\ Raw, Module, Tokens, Rest) :- !,
    (   is_list(Raw)
    ->  findall(Text, ( member(Item, Raw), html_text(Item, Text) ), Tokens, Rest)
    ;   phrase(Module:Raw, Tokens, Rest)
    ).
html_content(&(Name), _, [Text|Rest], Rest) :- !,
    ( integer(Name) -> format(string(Text), '&#~d;', [Name]) ; format(string(Text), '&~w;', [Name]) ).
html_content(Content, _, [Escaped|Rest], Rest) :- ( atomic(Content) ; Content = _-_ ), !,
    html_text(Content, Text), html_escaped(Text, [&, <, >], Escaped).
html_content(Element, Module, Tokens, Rest) :-
    Element =.. [Name|Arguments],
    (   Arguments = [Attributes, Content] -> true
    ;   Arguments = [Attributes], html_layout(Name, _, empty) -> Content = []
    ;   Arguments = [Content] -> Attributes = []
    ;   domain_error(html_element, Element)
    ),
    ( html_layout(Name, Opening, Closing) -> true ; Opening = no-no, Closing = no-no ),
    html_tag(Opening, [<, Name|Inside], Closer, Tokens, Body),
    html_attributes(Attributes, Inside, Closer),
    (   memberchk(Name, [script, style])
    ->  flatten([Content], Items), Body = [cdata(Name, Items)|End]
    ;   html_content(Content, Module, Body, End)
    ),
    ( Closing == empty -> End = Rest ; html_tag(Closing, [</, Name|Last], Last, End, Rest) ).

html_tag(Before-After, Start, [>|Later], Tokens, Rest) :-
    ( Before == no -> Tokens = Start ; Tokens = [nl(Before)|Start] ),
    ( After == no -> Later = Rest ; Later = [nl(After)|Rest] ).

html_text(Item, Text) :-
    ( nonvar(Item), Item = Format-Arguments -> format(string(Text), Format, Arguments) ; Text = Item ).

html_escaped(Text, Marks, Escaped) :-
    must_be(atomic, Text),
    (   \+ number(Text), member(Mark, Marks), sub_string(Text, _, _, _, Mark)
    ->  string_chars(Text, Chars),
        findall(Piece, ( member(Char, Chars), html_character(Char, Marks, Piece) ), Pieces),
        atomic_list_concat(Pieces, Escaped)
    ;   Escaped = Text
    ).

html_character(Char, Marks, Piece) :-
    (   memberchk(Char, Marks)
    ->  memberchk(Char-Piece, [(&)-'&amp;', (<)-'&lt;', (>)-'&gt;', '"'-'&quot;'])
    ;   Piece = Char
    ).

% --- Attributes -------------------------------------------------------------------------------

html_attributes(Attribute, _, _) :- var(Attribute), !, instantiation_error(Attribute).
html_attributes([], Rest, Rest) :- !.
html_attributes([First|Later], Tokens, Rest) :- !,
    html_attributes(First, Tokens, More), html_attributes(Later, More, Rest).
html_attributes(Name, [' ', Name|Rest], Rest) :- atom(Name), !.
html_attributes(Attribute, [' ', Name, '="'|Tokens], Rest) :-
    ( ( Attribute = (Name = Value) ; Attribute =.. [Name, Value] ) -> true ; Name = Attribute ),
    must_be(atom, Name),
    html_value(Value, Tokens, ['"'|Rest]).

html_value(Value, _, _) :- var(Value), !, instantiation_error(Value).
html_value([], Rest, Rest) :- !.
html_value([First|Later], Tokens, Rest) :- !,
    html_value(First, Tokens, More),
    ( Later == [] -> More = Rest ; More = [' '|Others], html_value(Later, Others, Rest) ).
html_value(Start + End, Tokens, Rest) :- !,
    html_value(Start, Tokens, More),
    ( is_list(End) -> html_query(End, ?, More, Rest) ; html_value(End, More, Rest) ).
html_value(encode(Text), [Encoded|Rest], Rest) :- !,
    '$text_codes'(Text, Codes),
    findall(Piece, ( member(Code, Codes), url_piece(Code, Piece) ), Pieces),
    atomic_list_concat(Pieces, Encoded).
html_value(Value, [Escaped|Rest], Rest) :-
    html_text(Value, Text), html_escaped(Text, [&, <, >, '"'], Escaped).

html_query([], _, Rest, Rest).
html_query([Field|Fields], Separator, [Separator, Name, =|Tokens], Rest) :-
    (   ( Field = (Name = Value) ; Field =.. [Name, Value] )
    ->  true
    ;   type_error(search_parameter, Field)
    ),
    html_value(encode(Value), Tokens, More), html_query(Fields, '&amp;', More, Rest).

url_piece(Code, Piece) :-
    (   Code < 128, ( code_type(Code, csym) ; memberchk(Code, "-.~/:@") )
    ->  char_code(Piece, Code)
    ;   utf8_byte(Code, Byte), format(atom(Piece), '%~|~`0t~16r~2+', [Byte])
    ).

utf8_byte(Code, Byte) :-
    (   Code < 0x80 -> Byte = Code
    ;   ( Code < 0x800 -> More = 1 ; Code < 0x10000 -> More = 2 ; More = 3 ),
        (   Byte is (0xff80 >> More) /\ 0xff \/ Code >> (6 * More)
        ;   between(1, More, Place), Byte is 0x80 \/ (Code >> (6 * (More - Place)) /\ 0x3f)
        )
    ).

% --- Layout -----------------------------------------------------------------------------------

% The line ends before and after an element's first tag, and the same for its last, if it has one.
html_layout(Name, Opening, Closing) :- html_layouts(Opening, Closing, Names), memberchk(Name, Names), !.

html_layouts(2-1, 1-2, [address, blockquote, center, dl, form, frameset, ol, table]).
html_layouts(1-1, 1-1, [body, caption, head, html, iframe, script, select, style, ul]).
html_layouts(2-0, 0-2, [h1, h2, h3, h4]).
html_layouts(1-0, 0-1, [div, li, option, title, tr]).
html_layouts(2-1, no-no, [p]).
html_layouts(2-1, 0-2, [pre]).
html_layouts(1-1, 0-1, [textarea]).
html_layouts(0-0, 0-0, [td]).
html_layouts(0-0, no-no, [dd]).
html_layouts(1-0, no-no, [dt]).
html_layouts(1-1, empty, [base, frame, hr, link, meta]).
html_layouts(1-0, empty, [area, param]).
html_layouts(0-1, empty, [br]).
html_layouts(0-0, empty, [col, img, input]).

print_html(Tokens) :- current_output(Stream), print_html(Stream, Tokens).

print_html(Stream, Tokens) :- must_be(list(nonvar), Tokens), put_html(Tokens, Stream, 0).

put_html([], Stream, Ends) :- '$put_copies'(Stream, 0'\n, Ends).
put_html([Token|Tokens], Stream, Ends) :-
    (   Token = nl(Count)
    ->  Most is max(Ends, Count), put_html(Tokens, Stream, Most)
    ;   '$put_copies'(Stream, 0'\n, Ends),
        ( Token = cdata(_, Items) -> put_script(Items, Stream) ; write(Stream, Token) ),
        put_html(Tokens, Stream, 0)
    ).

% Nothing in a script may end it.
put_script(Items, Stream) :-
    findall(Text,
            ( member(Item, Items), ( Item = \ Raw -> member(Part, Raw) ; Part = Item ),
              html_text(Part, Text) ),
            Texts),
    atomic_list_concat(Texts, Whole), atomic_list_concat(Pieces, '</', Whole),
    atomic_list_concat(Pieces, '<\\/', Safe), write(Stream, Safe).
