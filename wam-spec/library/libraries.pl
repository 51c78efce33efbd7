% The names that use_module(library(Name)) accepts. Their predicates are always loaded.

% A board has no room for these files and folders. Its top level has only what --keep asks for.
:- extras([ansi_term, broadcast, catchers, clpfd, code, containers, continuations, coroutining,
           declarations, determinism, digests, functions, html, input, intercept, named_fields, older,
           one_thread, options, parsing, portray_text, pretty, references, string_bytes, string_lines,
           strings, subterms, system, tabling, testing, tries, variables]).

library_name(aggregate).
library_name(ansi_term).
library_name(apply).
library_name(apply_macros).
library_name(arithmetic).
library_name(assoc).
library_name(backcomp).
library_name(base64).
library_name(between).
library_name(broadcast).
library_name(charsio).
library_name(clpfd).
library_name(codesio).
library_name(csv).
library_name(ctypes).
library_name(date).
library_name('dcg/basics').
library_name('dcg/high_order').
library_name(debug).
library_name(dif).
library_name(edinburgh).
library_name(error).
library_name(filesex).
library_name(gensym).
library_name(hashtable).
library_name(heaps).
library_name('http/html_write').
library_name(intercept).
library_name(listing).
library_name(lists).
library_name(main).
library_name(nb_rbtrees).
library_name(nb_set).
library_name(occurs).
library_name(option).
library_name(ordsets).
library_name(pairs).
library_name(pio).
library_name(plunit).
library_name(portray_text).
library_name(pprint).
library_name(prolog_code).
library_name(pure_input).
library_name(quintus).
library_name(random).
library_name(rbtrees).
library_name(readln).
library_name(readutil).
library_name(record).
library_name(solution_sequences).
library_name(sort).
library_name(statistics).
library_name(strings).
library_name(system).
library_name(tabling).
library_name(terms).
library_name(thread).
library_name(time).
library_name(ugraphs).
library_name(utf8).
library_name(varnumbers).
library_name(when).
library_name(writef).
library_name(yall).

% An operator that comes with a library.
library_operator(clpfd, op(Priority, Specifier, Name)) :-
    '$has_domains',
    member(Priority-Specifier-Names,
           [760-yfx-[#<==>], 750-xfy-[#==>], 750-yfx-[#<==], 740-yfx-[#\/], 730-yfx-[#\], 720-yfx-[#/\],
            710-fy-[#\], 700-xfx-[#=, #\=, #<, #=<, #>, #>=, in, ins, in_set], 450-xfx-[..]]),
    member(Name, Names).
library_operator(record, op(1150, fx, record)).

% Names that programs often choose too. A module means user's unless it has asked for the library.
common_names(backcomp, ['C', checklist, concat, display, feature, flush, hash, index, merge, merge_set,
                        sublist, substring]).
common_names(broadcast, [broadcast, listen, listening]).
common_names(csv, [csv]).
common_names(ctypes, [is_alnum, is_alpha, is_digit, is_lower, is_newline, is_punct, is_quote, is_space,
                      is_upper, is_white, to_lower, to_upper, upper_lower]).
common_names(clpfd, [automaton, chain, circuit, cumulative, element, in, ins, label, labeling, sum,
                     transpose]).
common_names('dcg/basics', [atom, blank, blanks, digit, digits, eol, eos, float, integer, nonblank,
                            nonblanks, number, remainder, string, string_without, white, whites]).
common_names('dcg/high_order', [optional, sequence]).
common_names(debug, [debug, debugging, nodebug]).
common_names('http/html_write', [html]).
common_names(occurs, [contains_term, contains_var, free_of_term, free_of_var, sub_term, sub_var]).
common_names(option, [option]).
common_names(prolog_code, [comma_list, extend_goal, mkconj, mkdisj]).
common_names(quintus, [abs, ceiling, compile, floor, log, pow, round, sign, simple, sqrt]).
common_names(solution_sequences, [distinct, group_by, limit, offset, order_by, reduced]).
common_names(terms, [mapargs, same_functor, subsumes, term_size, variant]).
common_names(ugraphs, [add_edges, add_vertices, complement, compose, edges, neighbors, neighbours,
                       reachable, top_sort, transitive_closure, vertices]).
