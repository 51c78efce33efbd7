% What each built-in and library predicate may cost. measure.pl has the classes, and checks them.
%
% A case is a goal that succeeds, or Setup => Goal. In it, @Name stands for a term of the size that is
% being tried, from samples.pl. A new predicate needs a case here, with the largest arguments that
% it can take.

cost(Class, Case) :- costs(Class, Cases), member(Case, Cases).

% The first two end the run, and the others work on all that the engine holds.
unmeasured(halt/_).
unmeasured(abort/0).
unmeasured(listing/0).
unmeasured(make/0).
unmeasured(run_tests/0).
unmeasured(list_debug_topics/0).
unmeasured(current_module/1).
unmeasured(reset_gensym/0).
unmeasured(garbage_collect/0).
unmeasured(garbage_collect_atoms/0).
unmeasured(trim_stacks/0).
unmeasured(current_key/1).
unmeasured(current_flag/1).
unmeasured(trie_destroy/1).

% These wait for something outside the engine.
unmeasured(get_single_char/1).
unmeasured(shell/_).

% --- Control ----------------------------------------------------------------------------------

costs(constant, [
    ( true, otherwise, \+ fail, not(false), repeat, ! ), ( any(@list) -> true ; fail ),
    ( any(@list) *-> true ), once(member(_, @list)), ignore(any(@list)), _^any(@list),
    ( call(any(@list)), call(any, @list), call(any, _, _), call(any, _, _, _), call(any, _, _, _, _),
      call(any, _, _, _, _, _), call(any, _, _, _, _, _, _), call(any, _, _, _, _, _, _, _),
      call(any, _, _, _, _, _, _, _, _), call(any, _, _, _, _, _, _, _, _, _),
      call(any, _, _, _, _, _, _, _, _, _, _) ),
    ( user:any(@list), :(user, any, @list), :(user, any, _, _), :(user, any, _, _, _),
      :(user, any, _, _, _, _), :(user, any, _, _, _, _, _), :(user, any, _, _, _, _, _, _),
      :(user, any, _, _, _, _, _, _, _) ),
    apply(any, [@list]), assertion(any(@list)), time(any(@list)),
    catch(any(@list), _, true), catch(throw(@loop), _, true),
    setup_call_cleanup(true, any(@list), any(@list)), call_cleanup(any(@list), true),
    limit(2, member(_, @list)), call_nth(member(_, @list), 2)
]).
costs(linear, [
    call(@nest(G, (true, G), true)), call(@nest(G, (G, true), true)), call(@nest(G, (fail ; G), true)),
    call(@nest(G, \+ \+ G, true)), call(@nest(G, (true -> G ; fail), true)),
    forall(member(_, @list), true), all(limit(@n, repeat)), call_nth(repeat, @n),
    catch(throw(@list), _, true), catch(throw(@doubled), _, true),
    catch(inside_catchers(@n, throw(@list)), _, true),
    catch(inside_cleanups(@n, throw(@list)), _, true),
    once(inside_cleanups(@n, repeat)), \+ inside_cleanups(@n, fail)
]).

% --- Tabling and continuations ----------------------------------------------------------------

costs(constant, [
    reset(any(@list), _, _), reset(( shift(@list), any(@list) ), _, _),
    ( reset(( shift(a), any(@list) ), _, Rest), Rest = call_continuation(Frames)
      => call_continuation(Frames) ),
    ( all(tabled_call(between(1, @n, _))) => tabled_call(between(1, @n, _)) ),
    tnot(\+ any(@list)), not_exists(\+ any(@list)),
    ( table(reached/2), untable(reached/2), table(reached/2) ),
    ( all(counted_down(@n)) => current_table(counted_down(1), _) )
]).
costs(linear, [
    ( abolish_all_tables => counted_down(@n) ), ( abolish_private_tables => all(reached(@n, _)) ),
    ( abolish_all_tables => tabled_call(any(@list)) ), tabled_call(any(@variables)),
    ( abolish_all_tables => tabled_call(total, between(1, @n, X), X, sum, _) ),
    all_shifts(inside_frames(@n)),
    ( abolish_all_tables, counted_down(@n) => abolish_table_subgoals(counted_down(_)) ),
    ( abolish_all_tables, counted_down(@n) => abolish_module_tables(user) ),
    ( abolish_all_tables, counted_down(@n) => abolish_all_tables )
]).
costs(sampled, [ raises(tabled_call(any(@ring))) ]).

% --- Lambda expressions -----------------------------------------------------------------------

costs(constant, [
    ( []>>any, >>([], any, @list), >>([], any, _, _), >>([], any, _, _, _), >>([], any, _, _, _, _),
      >>([], any, _, _, _, _, _), >>([], any, _, _, _, _, _, _), >>([], any, _, _, _, _, _, _, _) ),
    ( _/any, /(_, any, @list), /(_, any, _, _), /(_, any, _, _, _), /(_, any, _, _, _, _),
      /(_, any, _, _, _, _, _), /(_, any, _, _, _, _, _, _), /(_, any, _, _, _, _, _, _, _) )
]).
costs(linear, [ []>>any(@list) ]).

% --- Errors -----------------------------------------------------------------------------------

costs(constant, [
    raises(instantiation_error(@list)), raises(representation_error(a)), raises(resource_error(a)),
    raises(syntax_error(a)), must_be(compound, @list), is_of_type(callable, @list),
    % What cannot be done is refused at once.
    raises(length(_, 2000000000)), raises(numlist(1, 2000000000, _)), raises(nth0(2000000000, _, _)),
    raises(nth1(2000000000, _, _, _)), raises(randseq(2000000000, 2000000000, _)),
    raises(format(atom(_), "~*c", [2000000000, 0'a])), raises(format("~2000000000d", [1])),
    raises(_ is 3 ^ 100000000), raises(_ is 1 << 2000000000),
    ( X = X + 1 => raises(_ is X) ), raises(write(@loop)), raises(assertz(fact(@loop, 1)))
]).
costs(linear, [
    raises(uninstantiation_error(@list)), raises(type_error(a, @list)), raises(domain_error(a, @list)),
    raises(existence_error(a, @list)), raises(existence_error(a, b, @list)),
    raises(permission_error(a, b, @list)), must_be(list(integer), @list), raises(length(@ring, _)),
    print_message(informational, format("~w", [@atom]))
]).

% --- Arithmetic -------------------------------------------------------------------------------

costs(constant, [
    between(1, @n, _), between(1, inf, @n), succ(_, @n), plus(1, _, @n),
    @big < @double_big, @big =< @double_big, @double_big > @big, @double_big >= @big, @big =\= @other_big,
    _ is msb(@big), _ is sign(@big), _ is max(@big, @other_big), _ is @big /\ 255, _ is @big >> (64 * @last),
    set_random(seed(1)), random(_), random(1, @n, _), random_between(1, @n, _), ignore(maybe), maybe(1.0)
]).
costs(linear, [
    all(between(1, @n, _)), _ is @nest(E, E + 1, 0), _ is @nest(E, 1 + E, 0), @big =:= @big,
    _ is @big + @other_big, _ is @big - @other_big, _ is - @big, _ is @big * 7, _ is @big mod 7,
    _ is @big << 7, _ is @big >> 7, _ is @big /\ @other_big, _ is @big \/ @other_big, _ is \ @big,
    _ is @big xor @other_big, _ is popcount(@big), _ is @big / @other_big, _ is gcd(@big, 7),
    _ is 2 ^ (64 * @n), _ is random(@big)
]).
costs(product, [ _ is @big * @other_big, _ is @big ^ 2 ]).
costs(quotient, [
    _ is @double_big // @big, divmod(@double_big, @big, _, _), _ is 3 ^ (40 * @n),
    _ is gcd(@big, @other_big), write(@big), ( number_codes(@big, Codes) => number_codes(_, Codes) ),
    number_chars(@big, _), atom_number(@text('7777777777'), _), format("~D ~16r", [@big, @big])
]).

% --- Terms ------------------------------------------------------------------------------------

costs(constant, [
    ( var(_), nonvar(@list), atom(@atom), integer(@big), float(1.0), number(@big), atomic(@atom),
      compound(@list), callable(@list) ),
    functor(@wide, _, _), compound_name_arity(@wide, _, _), arg(@n, @wide, _),
    setarg(@n, @wide, @list), nb_setarg(@n, @wide, f(x)),
    % A walk stops at the first difference, and does not enter a part that both sides share.
    _ = @list, f(a, @list) \= f(b, @list), f(a, @list) \== f(b, @list), ?=(f(a, @list), f(b, @list)),
    f(a, @list) \=@= f(b, @list), \+ subsumes_term(f(a, @list), f(b, @list)), \+ ground([_| @list]),
    ( L = @list => f(L, _) = f(L, a) ), ( L = @list => f(L, g(a)) == f(L, g(a)) ), ( L = @list => L =@= L ),
    ( L = @list => unify_with_occurs_check(f(L, _), f(L, g(a))) ),
    % Small cycles.
    @loop = @loop, @loop == @loop, @loop =@= @loop, ground(@loop), term_variables(@loop, _),
    cyclic_term(@loop), copy_term(@loop, _), findall(@loop, true, _), nb_setval(loop, @loop),
    recordz(loop, @loop), term_hash(@loop, _), ( L = [a|L] => \+ is_list(L) )
]).
costs(linear, [
    @list = @variables, @list == @list, compare(_, @wide, @wide), @list @=< @list, @list @>= @list,
    \+ @atom @< @atom, \+ @list @> @list, @variables =@= @variables, subsumes_term(@variables, @list),
    unify_with_occurs_check(@variables, @repeated(list)), ground(@list), acyclic_term(@list),
    term_variables(@variables, _), term_variables(@variables, _, _), term_hash(@list, _),
    numbervars(@variables), numbervars(@variables, 0, _), copy_term(@variables, _),
    duplicate_term(@nest(T, f(T, a), a), _), functor(_, f, @n), @wide =.. _, _ =.. [f| @list],
    compound_name_arguments(@wide, _, _), all(sub_term(_, @list)), all(sub_term(_, @nest(T, f(T, a), a))),
    is_list(@list), length(@list, _), length(_, @n), ( length(_, N), N >= @n ), nb_setarg(1, f(a), @list),
    % Shared parts count once.
    @doubled = @doubled, @doubled == @doubled, @doubled =@= @doubled, ground(@doubled),
    acyclic_term(@doubled), term_variables(@doubled, _), copy_term(@doubled, _),
    findall(@doubled, true, _), nb_setval(shared, @doubled), recordz(shared, @doubled),
    ( recordz(shared, @doubled, R) => instance(R, _) ), copy_term(@repeated(list), _),
    copy_term(@repeated(wide), _), copy_term(@repeated(big), _), ground(@repeated(wide)),
    @repeated(list) == @repeated(list), \+ is_list(@ring), copy_term(@ring, _)
]).
costs(sampled, [ @ring = @longer_ring, @ring == @longer_ring, cyclic_term(@ring) ]).

% --- Global variables and counters ------------------------------------------------------------

costs(constant, [
    b_setval(v, @list), nb_setval(v, f(x)), nb_setval(@new_name, f(x)), b_setval(@new_name, x),
    ( nb_setval(v, @list) => nb_getval(v, _), b_getval(v, _), nb_current(v, _), nb_delete(v) ),
    flag(f, N, N + 1), gensym(g, _), reset_gensym(g)
]).
costs(linear, [ nb_setval(v, @list), ( leaving_choices(@names, new_variable), maplist(nb_delete, @names) ) ]).

% --- All solutions, and sorting ---------------------------------------------------------------

costs(linear, [
    findall(f(X), member(X, @list), _), findall(X, member(X, @list), _, _), findall(@list, true, _),
    call(@nest(G, findall(x, G, _), true)), bagof(X, member(X, @list), _),
    aggregate_all(count, member(_, @list), _), aggregate_all(max(X, f(X)), member(X, @list), _),
    aggregate(sum(X), member(X, @list), _), msort(@list, _)
]).
costs(sorting, [
    setof(X, member(X, @shuffled), _), all(bagof(V, member(_-V, @shuffled_pairs), _)),
    aggregate_all(set(X), member(X, @shuffled), _), sort(@shuffled, _), sort(0, @>=, @shuffled, _),
    msort(@shuffled, _), keysort(@shuffled_pairs, _), predsort(compare, @shuffled, _)
]).

% --- The database -----------------------------------------------------------------------------

costs(constant, [
    ( @facts => asserta(fact(0, a)), assertz(fact(0, b)), assert(fact(0, c)) ),
    ( @facts, fact(1, _) => fact(@n, _), clause(fact(@last, _), _), retract(fact(@middle, _)) ),
    ( @facts => predicate_property(fact(_, _), number_of_clauses(_)) ),
    current_predicate(fact/2), current_predicate(_, fact(_, _)),
    dynamic(@new_name/1), discontiguous(@new_name/1), multifile(@new_name/1),
    ( @records => recorda(key, a), recorda(key, a, _), recordz(key, z), recordz(key, z, _), recorded(key, _) ),
    ( @records, recorded(key, @n, R), instance(R, _) => recorded(_, _, R), instance(R, _), erase(R) )
]).
costs(linear, [
    assertz(fact(0, @list)), assertz(fact(0, @variables)), assertz(( fact(0, 0) :- @nest(G, (any, G), true) )),
    ( @facts => all(fact(_, _)) ), ( @facts => all(retract(fact(_, _))) ), ( @facts => retractall(fact(_, _)) ),
    ( @facts => abolish(fact/2), dynamic(fact/2) ), ( @facts => abolish(fact, 2), dynamic(fact/2) ),
    ( @facts => listing(fact/2) ), ( @records => all(recorded(key, _)) ), recordz(long, @list)
]).
costs(whole_engine, [ current_predicate(_/_), current_predicate(fact/_) ]).

% --- Atoms and characters ---------------------------------------------------------------------

costs(constant, [
    atom_length(@atom, _), atom_length(@accented, _), sub_atom(@atom, @middle, 1, _, _),
    ( A = @accented => sub_atom(A, @middle, 1, _, _), sub_atom(A, 1, 1, _, _), sub_atom(A, _, 1, 0, _) ),
    sub_atom(@accented, _, _, _, '\xe9\'), \+ atom_concat(b, _, @atom), \+ atom_concat(_, b, @accented),
    char_code(_, 0'a), char_type(a, alpha), code_type(_, upper(0'a))
]).
costs(linear, [
    atom_chars(@accented, _), atom_codes(@accented, _), atom_codes(_, @codes), name(_, @codes),
    atom_concat(@atom, @accented, _), atom_concat(a, _, @atom), atomic_concat(@atom, 1, _),
    all(sub_atom(@accented, _, 1, _, _)), all(sub_atom(@accented, _, _, _, '\xe9\')),
    ( atom_concat(@atom, b, Part), atom_concat(@atom, Part, Whole) => sub_atom(Whole, _, _, _, Part) ),
    atomic_list_concat(@list, _), atomic_list_concat(@list, -, _), atomic_list_concat(_, -, @text('a-')),
    concat_atom(@list, _), concat_atom(@list, -, _), upcase_atom(@accented, _), downcase_atom(@atom, _)
]).

% --- Streams ----------------------------------------------------------------------------------

costs(constant, [
    ( F = @source => open(F, read, S), close(S) ), exists_file(@source),
    ( open(@source, read, S, [alias(@new_name)]), close(S, [force(true)]) ),
    ( [S|_] = @streams => is_stream(S), set_stream(S, alias(@new_name)), close(S) ),
    ( current_input(S), set_input(S), current_output(T), set_output(T), flush_output, flush_output(T) ),
    stream_property(_, alias(user_error)), all(stream_property(user_error, _)), ttyflush,
    ( set_input(@input) => get_char(_), peek_char(_), get_code(_), peek_code(_), get0(_), get(_),
                           \+ at_end_of_stream ),
    ( S = @input => get_char(S, _), peek_char(S, _), get_code(S, _), peek_code(S, _), get0(S, _), get(S, _),
                    \+ at_end_of_stream(S) ),
    ( S = @bytes, set_input(S) => get_byte(_), peek_byte(_), get_byte(S, _), peek_byte(S, _) ),
    ( S = @byte_output, set_output(S) => put_byte(1), put_byte(S, 1), close(S) ),
    ( S = @output => put_char(a), put_char(S, a), put_code(1), put_code(S, 1), put(a), put(S, a), nl, nl(S) ),
    ( S = @input, skip(S, b) => line_count(S, _), line_position(S, _), character_count(S, _) ),
    ( open(@source, read, S), stream_property(S, position(P)), skip(S, z)
      => stream_position_data(line_count, P, _), set_stream_position(S, P), close(S) ),
    ( see(@source), seeing(_), seen ), ( tell('told.tmp'), telling(_), told, append('told.tmp'), told )
]).
costs(linear, [
    open_string(@atom, _), maplist(close, @streams), ( set_input(@input) => skip(b) ), tab(@n), tab(@output, @n),
    read_line_to_codes(@input, _), read_stream_to_codes(@input, _), read_file_to_codes(@source, _, []),
    with_output_to(atom(_), write(@list)), with_output_to(codes(_, _), write(@list)),
    call(@nest(G, with_output_to(atom(_), G), true))
]).
costs(whole_engine, [ stream_property(_, input) ]).

% --- Reading and writing terms ----------------------------------------------------------------

costs(constant, [
    write_term(@list, [max_depth(3)]), write_term(@doubled, [max_depth(3), fullstop(true)]),
    write_term(@loop, [max_depth(1000000)]),
    ( N = @new_name => op(200, xfy, N), current_op(_, _, N), op(0, xfy, N) ),
    char_conversion(a, a), current_char_conversion(a, _),
    set_prolog_flag(debug, off), all(current_prolog_flag(_, _))
]).
costs(linear, [
    ( L = @list, S = @output => write(L), write(S, L), writeln(L), writeln(S, L), print(L), print(S, L) ),
    ( T = @nest(X, - X + 1, a), S = @output => writeq(T), writeq(S, T), write_canonical(T), write_canonical(S, T) ),
    write(@wide), write(@nest(X, X + 1, a)), writeq(@text(' ')),
    ( B = @bindings => write_term(@output, B, [variable_names(B)]) ),
    ( numlist(1, 300000, L), Depth is 8 * @n => write_term(L, [max_depth(Depth)]) ),
    format(@text('a~n')), format(@text('~w '), @list), format(atom(_), @text('~t~w~n'), @list),
    format(@text('~t~w~4+'), @list), format("~s~a~*c", [@codes, @atom, @n, 0'a]), format("~*f", [@n, 1.5]),
    ( set_input(@sentence(list)) => read(_) ), read(@sentence(wide), _), read(@sentence(names), _),
    ( set_input(@sentence(variables)) => read_term(_, [variable_names(_), singletons(_)]) ),
    read_term(@sentence(nest(X, X + 1, a)), _, []), read_term_from_atom(@spelled(nest(X, f(X), a)), _, []),
    term_to_atom(@list, _), term_to_atom(_, @spelled(nest(X, (a, X), a))), atom_to_term(@spelled(variables), _, _),
    read_file_to_terms(@source, _, []), ( Names = @names => op(200, xfy, Names), op(0, xfy, Names) )
]).
costs(sorting, [ portray_clause(@variables), portray_clause(@output, ( a :- @nest(G, (any, G), true) )) ]).
costs(whole_engine, [ current_op(_, _, _) ]).

% --- Grammars and loading ---------------------------------------------------------------------

costs(constant, [
    meta_predicate(any(0)), export(any/1), context_module(_), prolog_load_context(module, _),
    \+ source_file(absent), \+ module_property(absent, _)
]).
costs(constant, [ phrase([_], @list, _), use_module(library(lists)), use_module(library(lists), [last/2]),
                  reexport(library(lists)), reexport(library(lists), [last/2]),
                  initialization(true), initialization(true, now) ]).
costs(linear, [
    phrase(items, @list), expand_term(( a --> @list ), _), dcg_translate_rule(( a --> @nest(B, (b, B), []) ), _),
    consult(@source), ensure_loaded(@source), [@source], load_files(@source), load_files(@source, []),
    expand_goal(@nest(G, (true, G), true), _), strip_module(@nest(T, m:T, a), _, _)
]).

% --- Time and memory --------------------------------------------------------------------------

costs(constant, [ statistics(memory, _), statistics(atoms, _), statistics(runtime, _), get_time(_), statistics ]).

% --- Lists ------------------------------------------------------------------------------------

costs(constant, [
    append([a], @list, _), prefix([1], @list), member(_, @list), memberchk(1, @list), nextto(_, _, @list),
    nth0(1, @list, _), nth1(2, @list, _, _), select(_, @list, _), selectchk(1, @list, _),
    select(1, @list, a, _), selectchk(1, @list, a, _)
]).
costs(linear, [
    append(@list, [a], _), all(append(_, _, @list)), append(@singletons, _), all(member(_, @list)),
    memberchk(@n, @list), reverse(@list, _), last(@list, _), all(nextto(_, _, @list)), all(nth1(_, @list, _)),
    nth0(@last, @list, _, _), all(nth0(_, @list, _, _)), same_length(@list, _), proper_length(@list, _),
    all(select(_, @list, _)), all(select(_, @list, a, _)), delete(@list, 1, _), permutation(@list, _),
    subseq(@list, _, _), flatten(@nest(L, [L, a], []), _), clumped(@list, _), clumped(@each(a), _),
    sum_list(@list, _), sumlist(@list, _), max_list(@list, _), min_list(@list, _), max_member(_, @list),
    min_member(_, @list), max_member(=<, _, @list), min_member(=<, _, @list), numlist(1, @n, _),
    random_member(_, @each(a)), random_select(_, @each(a), _)
]).
costs(sorting, [
    is_set(@shuffled), list_to_set(@shuffled, _), random_permutation(@list, _), randseq(@n, @n, _),
    randset(@n, 1000000000, _)
]).
% They match by unification, which no order or hash can stand for.
costs(quadratic, [
    subset(@list, @list), subtract(@list, @list, _), intersection(@list, @list, _), union(@list, @list, _)
]).

costs(linear, [
    ( L = @list => maplist(any, L), maplist(any, L, _), maplist(any, L, _, _), maplist(any, L, _, _, _),
                   maplist(any, L, _, _, _, _), maplist(any, L, _, _, _, _, _) ),
    ( L = @list => foldl(any, L, _, _), foldl(any, L, _, _, _), foldl(any, L, _, _, _, _),
                   foldl(any, L, _, _, _, _, _) ),
    scanl(plus, @list, 0, _), include(any, @list, _), exclude(any, @list, _), convlist(any, @list, _),
    partition(any, @list, _, _), partition([_, <]>>true, @list, _, _, _),
    pairs_keys_values(_, @list, _), pairs_keys(@pairs, _), pairs_values(@pairs, _),
    group_pairs_by_key(@pairs, _), group_pairs_by_key(@each(a-b), _), map_list_to_pairs(any, @list, _)
]).
costs(sorting, [ transpose_pairs(@shuffled_pairs, _) ]).

% --- Ordered sets and trees -------------------------------------------------------------------

costs(constant, [
    ord_empty(_), \+ ord_memberchk(0, @list), ord_add_element(@list, 0, _), ord_insert(@list, 0, _),
    ord_del_element(@list, 1, _), ord_selectchk(1, @list, _), ord_intersect(@list, @list),
    \+ ord_disjoint(@list, @list), ord_union([0], @list, _), \+ ord_subset([0| @list], @list), empty_assoc(_)
]).
costs(linear, [
    is_ordset(@list), ord_seteq(@list, @list), ord_memberchk(@n, @list), ord_union(@list, @list, _),
    ord_union(@list, @list, _, _), ord_intersect(@list, @list, _), ord_intersection(@list, @list, _),
    ord_intersection(@list, @list, _, _), ord_intersection(@each([a, b]), _), ord_subtract(@list, @list, _),
    ord_symdiff(@list, @list, _), ord_subset(@list, @list),
    is_assoc(@assoc), all(gen_assoc(_, @assoc, _)), ord_list_to_assoc(@pairs, _), assoc_to_list(@assoc, _),
    assoc_to_keys(@assoc, _), assoc_to_values(@assoc, _), map_assoc(any, @assoc), map_assoc(any, @assoc, _)
]).
costs(logarithmic, [
    get_assoc(@n, @assoc, _), get_assoc(@n, @assoc, _, _, a),
    put_assoc(0, @assoc, a, _), del_assoc(@middle, @assoc, _, _), del_min_assoc(@assoc, _, _, _),
    del_max_assoc(@assoc, _, _, _), min_assoc(@assoc, _, _), max_assoc(@assoc, _, _)
]).
costs(sorting, [ list_to_ord_set(@shuffled, _), ord_union(@singletons, _), list_to_assoc(@shuffled_pairs, _) ]).

% --- Attributed variables ---------------------------------------------------------------------

costs(constant, [
    ( put_attr(X, a, @list), attvar(X), get_attr(X, a, _), del_attr(X, a) ),
    ( put_attrs(Y, att(a, @list, [])), get_attrs(Y, _), del_attrs(Y) ),
    ( freeze(Z, any(@list)), Z = 1 ), dif(_, @list), when(nonvar(_), any(@list)),
    call_residue_vars(any(@list), _)
]).
costs(linear, [
    term_attvars(@variables, _), copy_term_nat(@list, _), unifiable(@variables, @list, _),
    ( L = @variables => maplist(dif(a), L), copy_term(L, _, _), frozen(L, _) ),
    ( L = @variables, M = @list => dif(L, [0|M]), maplist(=, L, M) ),
    ( L = @variables, M = @list => dif([a|L], [_|M]), maplist(=, L, M) ),
    ( L = @variables => when(ground(L), true), maplist(=(1), L) ),
    ( L = @variables => call_residue_vars(maplist(dif(a), L), _) )
]).

:- include(system).
:- include(strings).
:- include(libraries).
:- include(clpfd).
