% The costs of the libraries that docs/libraries.md lists. table.pl includes this.

% --- Grammars ---------------------------------------------------------------------------------

costs(constant, [
    ( blank(" ", _), white(" ", _), nonblank(_, @codes, _), digit(_, @digits, _), xdigit(_, @digits, _),
      alpha_to_lower(_, @codes, _), eos([], _), eol([10|@codes], _), remainder(_, @codes, _),
      optional("a", [], @codes, _), 'C'(@list, _, _) )
]).
costs(linear, [
    string_without(",", _, @codes, _), string(_, @codes, []), atom(@atom, _, _),
    nonblanks(_, @codes, _),
    ( blanks(@each(32), _), whites(@each(32), _), blanks_to_nl(@each(32), _) ), digits(_, @digits, _),
    xdigits(_, @digits, _), prolog_var_name(_, [0'A|@codes], _), float(_, [0'1, 0'.|@digits], _),
    sequence(digit, _, @digits, []), sequence(integer, ",", @list, _, []),
    sequence("[", integer, ",", "]", @list, _, []), foreach(member(X, @list), integer(X), _, []),
    foreach(member(X, @list), integer(X), ",", _, [])
]).
costs(quotient, [ integer(_, @digits, _), number(_, @digits, _), xinteger(_, @digits, _) ]).
costs(linear, [
    csv(@each(row(a, 1)), _, []), ( csv(@each(row('a,', 1)), Text, []) => csv(_, [], Text, []) ),
    csv_write_file('table.tmp', @each(row(a))), csv_write_stream(@output, [@wide], []),
    ( csv_write_file('table.tmp', @each(row(a)), []) => csv_read_file('table.tmp', _) ),
    ( csv_write_file('table.tmp', [@wide]) => csv_read_file('table.tmp', _, [strip(true)]) ),
    ( csv_write_file('table.tmp', @each(row(a))) => all(csv_read_file_row('table.tmp', _, [])) ),
    csv_read_stream(@input, _, []), ( csv_options(Format, []) => csv_read_row(@input, _, Format) ),
    argv_options(@each('--a=1'), _, _), argv_options(@names, _, _, []), raises(argv_usage(@list))
]).

% --- Solutions --------------------------------------------------------------------------------

costs(linear, [
    aggregate_all(r(count, max(X)), member(X, @list), _), all(offset(1, member(_, @list))),
    ( List = @list => foreach(member(X, List), any(X, List)) ), free_variables(@list, [], [], _),
    all(distinct(member(_, @list))), all(distinct(X, member(X, @shuffled))),
    all(reduced(member(_, @list))), all(reduced(X, member(X, @list), [size_limit(9)])),
    all(findnsols(3, X, member(X, @list), _)), findnsols(@n, X, member(X, @list), _, _),
    concurrent_maplist(any, @list), concurrent_maplist(any, @list, _),
    concurrent_maplist(any, @list, _, _), concurrent_forall(member(_, @list), true),
    concurrent_forall(member(_, @list), true, []), all(concurrent_and(member(_, @list), true)),
    all(concurrent_and(member(_, @list), true, [])), concurrent(2, @each(true), []),
    first_solution(_, @each(true), [])
]).
costs(sorting, [
    aggregate_all(count, X, member(X, @shuffled), _), aggregate(sum(X), X, member(X, @shuffled), _),
    all(order_by([desc(X)], member(X, @shuffled))), all(group_by(X, Y, member(X-Y, @shuffled_pairs), _))
]).
costs(constant, [
    ( with_mutex(m, any(@list)), catch_with_backtrace(any(@list), _, true),
      setup_call_catcher_cleanup(true, any(@list), _, true), call_cleanup(any(@list), _, true),
      on_exception(_, any(@list), true), setup_and_call_cleanup(true, any(@list), true) ),
    ( listen(event, true), listen(me, event, true), listening(me, _, _), broadcast(event),
      broadcast_request(event), unlisten(me, event, true), unlisten(me, event), unlisten(user) ),
    ( debug(topic), debugging(topic), debugging(topic, _), nodebug(topic), debug(topic, '~w', [@list]),
      debug_message_context(+time), set_test_options([]), \+ current_test(_, _, _, _, _),
      \+ current_test_unit(_, _), \+ current_record(_, _), raises(run_tests(none)) )
]).

% --- Containers -------------------------------------------------------------------------------

costs(logarithmic, [
    ( list_to_rbtree(@pairs, T) => rb_lookup(@middle, _, T), rb_min(T, _, _), rb_max(T, _, _),
      rb_next(T, @middle, _, _), rb_previous(T, @middle, _, _), rb_insert(T, 0, a, _),
      rb_insert_new(T, a, a, _), rb_update(T, 1, a, _), rb_update(T, 1, _, a, _),
      rb_apply(T, 1, any, _) ),
    ( list_to_rbtree(@pairs, T) => rb_delete(T, @middle, _), rb_delete(T, 2, _, _),
      rb_del_min(T, _, _, _),
      rb_del_max(T, _, _, _) ),
    ( list_to_rbtree(@pairs, T) => nb_rb_get_node(T, 1, Node), nb_rb_node_value(Node, _),
      nb_rb_set_node_value(Node, b) )
]).
costs(constant, [
    ( rb_new(T), rb_empty(T), empty_heap(_), singleton_heap(_, 1, @list), empty_nb_set(_), ht_new(_) ),
    ( list_to_heap(@pairs, H) => add_to_heap(H, 1, a, _), heap_size(H, _), min_of_heap(H, _, _),
      merge_heaps(H, H, _) ),
    ( ht_pairs(T, @pairs) => ht_is_hashtable(T), ht_size(T, _), ht_get(T, 1, _), ht_put(T, 2, a),
      ht_put(T, 3, a, b, _), ht_update(T, 4, _, a), ht_del(T, 5, _), ht_put_new(T, 5, a) )
]).
costs(linear, [
    ( ord_list_to_rbtree(@pairs, T), is_rbtree(T), rb_size(T, _), rb_visit(T, _), rb_keys(T, _),
      rb_map(T, any), rb_map(T, any, _), rb_fold(any, T, _, _), rb_clone(T, _, _),
      all(rb_in(_, _, T)) ),
    ( list_to_heap(@pairs, H), is_heap(H), get_from_heap(H, _, _, _), min_of_heap(H, _, _, _, _) ),
    ( empty_nb_set(S), forall(member(X, @list), add_nb_set(X, S)), add_nb_set(1, S, _),
      size_nb_set(S, _) )
]).
costs(sorting, [
    list_to_rbtree(@shuffled_pairs, _),
    ( list_to_rbtree(@pairs, T) => rb_partial_map(T, @list, any, _) ),
    ( rb_new(T), forall(member(X, @list), nb_rb_insert(T, X, X)) ),
    ( list_to_heap(@shuffled_pairs, H) => heap_to_list(H, _), delete_from_heap(H, _, @middle, _) ),
    ( empty_nb_set(S), forall(member(X, @list), add_nb_set(X, S)), nb_set_to_list(S, _),
      gen_nb_set(S, _) ),
    ( ht_pairs(T, @shuffled_pairs), ht_keys(T, _), all(ht_gen(T, _, _)) ),
    ( findall(A-B, nextto(A, B, @shuffled), Edges) => vertices_edges_to_ugraph(@list, Edges, G),
      vertices(G, _), edges(G, _), neighbours(1, G, _), neighbors(@n, G, _), add_vertices(G, @list, _),
      del_vertices(G, @shuffled, _), add_edges(G, @pairs, _), del_edges(G, Edges, _),
      transpose_ugraph(G, _), ugraph_union(G, G, _), compose(G, G, _), connect_ugraph(G, _, _) ),
    ( findall(A-B, nextto(A, B, @list), Edges), vertices_edges_to_ugraph([], Edges, G) =>
      reachable(1, G, _), top_sort(G, _), top_sort(G, _, _), ugraph_layers(G, _) )
]).
costs(quadratic, [
    ( vertices_edges_to_ugraph([], @pairs, G) => complement(G, _), transitive_closure(G, _) )
]).

% --- Terms ------------------------------------------------------------------------------------

costs(constant, [
    ( same_term(@wide, @wide) -> true ; true ), nb_linkarg(1, f(a), 0), nb_linkval(linked, 0),
    ( set_flag(key, 1), get_flag(key, _), var_number('$VAR'(1), _), simple(a), atom_char(a, _) ),
    ( mkconj(a, @list, _), mkdisj(a, @list, _), pi_head(f/1, _), head_name_arity(@wide, _, _),
      is_lambda([]>>a), lambda_calls([]>>a, _), is_control_goal(( a, b )), is_predicate_indicator(a/1) )
]).
costs(linear, [
    all(sub_var(a, @wide)), free_of_term(a, @list), free_of_var(a, @list), contains_term([], @list),
    contains_var([], @list), occurrences_of_term(1, @list, _), occurrences_of_var(1, @list, _),
    mapargs(any, @wide, _), mapsubterms(==, @list, _), mapsubterms_var(==, @variables, _),
    foldsubterms(never, @list, 0, _), foldsubterms(never, @list, _, 0, _),
    ( same_functor(@wide, _), same_functor(@wide, _, _), same_functor(_, _, f, @n) ),
    ( variant(@list, @list), subsumes_chk(@variables, @list), subsumes(@variables, @list) ),
    term_subsumer(@list, @list, _), term_size(@list, _), term_hash(@wide, 2, 99, _),
    hash_term(@list, _), variant_hash(@variables, _), nonground([@list|_], _),
    is_most_general_term(@variables), copy_term([], @variables, _, _), numbervars(@variables, 0, _, []),
    max_var_number(@list, 0, _), free_variables(@variables, _), all(genarg(_, @wide, _)),
    most_general_goal(@wide, _), extend_goal(f, @list, _),
    ( comma_list(Goals, @list), comma_list(Goals, _) ), semicolon_list(_, @list)
]).
costs(sorting, [
    term_singletons(@variables, _),
    ( Part = @variables => sub_term_shared_variables(Part, Part-Part, _) ),
    ( Term = @variables, numbervars(Term) => varnumbers(Term, _), varnumbers(Term, 0, _),
      varnumbers_names(Term, _, _) ),
    term_factorized(@list, _, _)
]).

% --- Lists ------------------------------------------------------------------------------------

costs(linear, [
    scanl(any, @list, @list, 0, _), scanl(any, @list, @list, @list, 0, _),
    scanl(any, @list, @list, @list, @list, 0, _), random_numlist(0.5, 1, @n, _),
    random_subseq(@list, _, _), random_subseq(_, @list, @list), checklist(any, @list),
    sublist(any, @list, _), merge(@list, @list, _), merge_set(@list, @list, _), proper_list(@list),
    ( \+ option(b(_), @each(a(1))), option(b(_), @each(a(1)), 0), select_option(a(_), @each(a(1)), _),
      select_option(b(_), @each(a(1)), _, 0), meta_options(any, @each(a(1)), _) )
]).
costs(sorting, [ merge_options(@each(a(1)), @each(b(1)), _), locale_sort(@names, _) ]).
costs(constant, [ ( maybe(1, 1), random_perm2(@list, a, _, _), getrand(State), setrand(State) ) ]).

% --- The older names --------------------------------------------------------------------------

costs(constant, [
    ( abs(1, _), sign(1, _), floor(1, _), ceiling(1, _), round(1, _), sqrt(1, _), log(1, _),
      log10(1, _),
      pow(1, 1, _), sin(1, _), cos(1, _), tan(1, _), asin(1, _), acos(1, _), atan(1, _),
      atan2(1, 1, _) ),
    ( is_alnum(a), is_alpha(a), is_ascii(a), is_cntrl(0), is_csym(a), is_csymf(a), is_digit(0'1),
      is_digit(0'1, 10, _), is_endfile(_), is_endline(10), is_graph(a), is_lower(a), is_newline(10),
      is_newpage(_), is_paren(_, _), is_period(?), is_print(a), is_punct(?), is_quote(0'"),
      is_space(32), is_upper('A'), is_white(32), to_lower(a, _), to_upper(a, _), upper_lower(_, 0'a) ),
    ( feature(bounded, _), prolog_flag(bounded, _), set_feature(debug, off), unix(argv(_)), flush,
      index(@wide), hash(@wide), at_initialization(true), \+ export_list(none, _), compile([]),
      no_style_check(multiple) ),
    ( open('bytes.tmp', write, S), stream_property(S, position(P)) => stream_position(S, _, P),
      close(S) )
]).
costs(linear, [
    ( concat(@atom, a, _), string_to_list(_, @codes), substring(@atom, 1, @n, _) ),
    ( midstring(@atom, '', _), midstring(@atom, a, _, 1), midstring(@atom, _, _, 1, 1),
      midstring(_, a, @atom, 1, _, _) ),
    ( write_ln(@list), display(@list), display(@output, @list), displayq(@list),
      displayq(@output, @list) ),
    ( writef(@atom), writef(@text('%w'), @list), swritef(_, @atom), swritef(_, '%w', [@list]) ),
    ansi_format(bold, '~w', [@list]), skip_line(@input), ( set_input(@input) => skip_line ),
    read_variables(@sentence(list), _, _), ( set_input(@sentence(list)) => read_variables(_, _) ),
    ( format_to_chars('~w', [@list], _), format_to_chars('~w', [@list], _, _), write_to_chars(@list, _),
      write_to_chars(@list, _, _), atom_to_chars(@atom, _), atom_to_chars(@atom, _, _),
      number_to_chars(1, _), number_to_chars(1, _, _), read_from_chars(@codes, _),
      read_term_from_chars(@codes, _, []), open_chars_stream(@codes, _),
      with_output_to_chars(write(@list), _), with_output_to_chars(write(@list), _, _),
      with_output_to_chars(write(@list), _, _, _) ),
    ( format_to_codes('~w', [@list], _), format_to_codes('~w', [@list], _, _), write_to_codes(@list, _),
      write_to_codes(@list, _, _), write_term_to_codes(@list, _, []),
      write_term_to_codes(@list, _, _, []), read_from_codes(@codes, _),
      read_term_from_codes(@codes, _, []), open_codes_stream(@codes, _),
      with_output_to_codes(write(@list), _), with_output_to_codes(write(@list), _, _),
      with_output_to_codes(write(@list), _, _, _) )
]).
costs(whole_engine, [ all(current_stream(_, _, _)), load_test_files([]) ]).

% --- The small libraries ----------------------------------------------------------------------

costs(linear, [
    ( utf8_codes(@each(0x20AC), Bytes, []), utf8_codes(_, Bytes, []) ),
    ( base64(@atom, A), base64(_, A) ), base64url(@accented, _), variant_sha1(@list, _),
    print_term(@list, []), copy_term_nat([], @list, _, _),
    ( set_input(@input) => readln(_) ),
    intercept_all(X, maplist(send_signal, @list), X, _),
    nb_intercept_all(X, maplist(send_signal, @list), X, _)
]).
costs(constant, [
    ( intercept(send_signal(@list), _, true), intercept(send_signal(a), _, any, @list),
      send_silent_signal(@list), unknown(Old, Old), reconsult([]) )
]).
