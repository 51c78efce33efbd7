% How text is read in SWI-Prolog's dialect. The machine's reader and writer know the rest.

enter_swi_syntax :-
    '$set_machine_flag'(double_quotes, string),
    op(700, xfx, as), op(1200, xfx, =>), op(1, fx, $),
    op(1150, fx, [meta_predicate, module_transparent, public, table, thread_local]).
