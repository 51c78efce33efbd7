% The costs of files, dates, lazy lists, references and flags, in the form of table.pl.

% --- Files and the process --------------------------------------------------------------------

costs(constant, [
    ( F = @source => access_file(F, read), size_file(F, _), time_file(F, _), same_file(F, F), chmod(F, +r),
                     set_time_file(F, [], [modified(0)]), exists_source(F), exists_source(F, _) ),
    ( F = @source, N = @new_name => link_file(F, N, symbolic), read_link(N, _, _), rename_file(N, moved),
                                    delete_file(moved) ),
    ( N = @new_name => make_directory(N), exists_directory(N), delete_directory(N), make_directory_path(N) ),
    working_directory(D, D), tmp_file(a, _), ( tmp_file_stream(text, _, S), close(S) ),
    ( setenv(a, b), getenv(a, _), unsetenv(a) ), sleep(0), call_with_time_limit(1000, any(@list)),
    at_halt(true), ( prompt(P, P), prompt1(P) ), ( open_null_stream(S), close(S) )
]).
costs(linear, [
    file_base_name(@path, _), file_directory_name(@path, _), file_name_extension(_, _, @path),
    is_absolute_file_name(@path), prolog_to_os_filename(@path, _), directory_file_path(@path, a, _),
    absolute_file_name(@path, _), absolute_file_name(@path, _, []), relative_file_name(@path, @path, _),
    \+ wildcard_match('*a*a*a*b', @atom), directory_files(@folder, _), all(directory_member(@folder, _, [])),
    copy_file(@source, @new_name), copy_directory(@folder, @new_name), delete_directory_contents(@folder),
    delete_directory_and_contents(@folder)
]).
costs(sorting, [ ( directory_file_path(@folder, *, Pattern) => expand_file_name(Pattern, _) ) ]).

% --- Dates ------------------------------------------------------------------------------------

costs(constant, [
    ( stamp_date_time(@n, Date, local), date_time_stamp(Date, _), date_time_value(year, Date, _) ),
    day_of_the_week(date(@n, 1, 1), _), date(_), parse_time('2020-01-02', _), parse_time('2020-01-02', _, _)
]).
costs(linear, [ format_time(atom(_), @text('%d'), 0), format_time(atom(_), @atom, 0, posix) ]).

% --- Reading ----------------------------------------------------------------------------------

costs(constant, [
    ( S = @input => read_string(S, 2, _), peek_string(S, 2, _), fill_buffer(S), seek(S, 0, eof, _),
                    byte_count(S, _), stream_to_lazy_list(S, _) )
]).
costs(linear, [
    read_string(@input, _, _), read_string(@input, "\n", " ", _, _), read_line_to_string(@input, _),
    read_line_to_codes(@input, _, _), read_stream_to_codes(@input, _, _), read_file_to_string(@source, _, []),
    read_pending_codes(@input, _, _), read_pending_chars(@input, _, _), copy_stream_data(@input, @output),
    copy_stream_data(@input, @output, @n), phrase_from_file(items, @source),
    phrase_from_file(items, @source, []), phrase_from_stream(items, @input),
    ( stream_to_lazy_list(@input, List), once(append(List, [], _))
      => lazy_list_location(_, List, _), lazy_list_character_count(_, List, _),
         raises(syntax_error(a, List, _)) )
]).

% --- References, tries and flags --------------------------------------------------------------

costs(constant, [
    ( [R|_] = @references, fact(1, _)
      => clause(_, _, R), clause(fact(@n, _), _, _), clause_property(R, fact), erase(R) ),
    ( @facts => assert(fact(0, a), _), asserta(fact(0, a), _), assertz(fact(0, a), _) ),
    ( T = @trie, trie_lookup(T, key(1, _), _)
      => is_trie(T), trie_insert(T, a), trie_update(T, a, b), trie_lookup(T, a, _), trie_delete(T, a, _) ),
    trie_new(_), ( set_flag(a, 1), get_flag(a, _) ), create_prolog_flag(a, 1, [])
]).
costs(linear, [
    ( @facts => nth_clause(fact(_, _), @n, _) ), all(trie_gen(@trie, _)), all(trie_gen(@trie, _, _)),
    all(trie_gen_compiled(@trie, _)), all(trie_gen_compiled(@trie, _, _)), trie_insert(@trie, @list, a)
]).

% --- Declarations and messages ----------------------------------------------------------------

costs(constant, [
    ( style_check(+singleton), det(a/1), require([a/1]), volatile(a/1), non_terminal(a//1), noprofile(a/1),
      compile_predicates([a/1]), redefine_system_predicate(a), license(mit), set_module(class(library)),
      set_prolog_stack(global, limit(1)), \+ source_location(_, _) ),
    ( blob(a, _), notrace, notrace(any(@list)), \+ tracing, garbage_collect_clauses, expects_dialect(swi) ),
    portray_text(false), set_portray_text(ellipsis, 30), set_portray_text(ellipsis, _, 30),
    dynamic([@new_name/1], []), thread_local(@new_name/1), arithmetic_function(pi/0),
    atom_prefix(@atom, a), call_dcg(any, @list, _), expand_file_search_path(a, _), import(user:any/0),
    raises(compile_aux_clauses([])), ignore(source_file(any, _)),
    autoload(library(lists)), autoload(library(lists), [append/3])
]).
costs(linear, [
    atomics_to_string(@list, _), atomics_to_string(@list, a, _), html(ul(@each(li(<))), _, []),
    hex_bytes(_, @each(1)), hex_bytes(@text(ff), _),
    print_html(@list), print_html(@output, @list), arithmetic_expression_value(@nest(E, E + 1, 0), _),
    write_length(@list, _, []), read_clause(@sentence(list), _, []), ( F = @source, consult(F) => unload_file(F) ),
    call_with_depth_limit(@nest(G, (any, G), true), 9, _), call_with_inference_limit((repeat, any, fail), @n, _),
    print_message_lines(@output, '', @each(nl)), message_to_string(format("~w", [@atom]), _)
]).
