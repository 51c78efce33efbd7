% Which arguments of the library's predicates are goals, or depend on a module in another way. The
% declarations become the facts of library_meta(Name, Arity, Kinds).

:- meta_predicate([
       ','(0, 0), ;(0, 0), ->(0, 0), *->(0, 0), \+(0), not(0), once(0), ignore(0), forall(0, 0),
       call(0), call(1, ?), call(2, ?, ?), call(3, ?, ?, ?), call(4, ?, ?, ?, ?),
       call(5, ?, ?, ?, ?, ?),
       call(6, ?, ?, ?, ?, ?, ?), call(7, ?, ?, ?, ?, ?, ?, ?), call(8, ?, ?, ?, ?, ?, ?, ?, ?),
       call(9, ?, ?, ?, ?, ?, ?, ?, ?, ?), call(:, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?),
       catch(0, ?, 0), call_cleanup(0, 0), setup_call_cleanup(0, 0, 0), apply(:, ?),
       time(0), assertion(:), with_output_to(?, 0), phrase(//, ?), phrase(//, ?, ?)]).

:- meta_predicate([
       findall(?, 0, ?), findall(?, 0, ?, ?), bagof(?, ^, ?), setof(?, ^, ?), ^(?, 0),
       aggregate_all(?, 0, ?), aggregate(?, ^, ?), limit(?, 0), call_nth(0, ?),
       aggregate_all(?, ?, 0, ?), aggregate(?, ?, ^, ?), foreach(:, :), offset(?, 0), distinct(0),
       distinct(?, 0), reduced(0), reduced(?, 0, ?), order_by(?, 0), group_by(?, ?, 0, ?),
       findnsols(?, ?, 0, ?), findnsols(?, ?, 0, ?, ?)]).

:- meta_predicate([
       sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?),
       optional(//, //, ?, ?), foreach(:, //, ?, ?), foreach(:, //, //, ?, ?),
       rb_apply(?, ?, 2, ?), rb_fold(3, ?, ?, ?), rb_map(?, 1), rb_map(?, 2, ?),
       rb_partial_map(?, ?, 2, ?), scanl(4, ?, ?, ?, ?), scanl(5, ?, ?, ?, ?, ?),
       scanl(6, ?, ?, ?, ?, ?, ?), mapargs(2, ?, ?), mapsubterms(2, ?, ?), mapsubterms_var(2, ?, ?),
       foldsubterms(3, ?, ?, ?), foldsubterms(4, ?, ?, ?, ?), meta_options(1, :, ?),
       current_record(?, :), debug(?, ?, :), argv_options(:, ?, ?), argv_options(:, ?, ?, ?),
       argv_usage(:), intercept(0, ?, :), intercept(0, ?, :, ?), intercept_all(?, 0, ?, ?),
       nb_intercept_all(?, 0, ?, ?), reconsult(:),
       listen(?, :), listen(?, ?, :), unlisten(?, ?, :)]).

:- meta_predicate([
       concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?), concurrent_maplist(3, ?, ?, ?),
       concurrent_forall(0, 0), concurrent_forall(0, 0, ?), concurrent_and(0, 0),
       concurrent_and(0, 0, ?), concurrent(?, :, ?), first_solution(?, :, ?), with_mutex(?, 0),
       catch_with_backtrace(0, ?, 0), setup_call_catcher_cleanup(0, 0, ?, 0), call_cleanup(0, ?, 0),
       checklist(1, ?), sublist(1, ?, ?), on_exception(?, 0, 0), compile(:), at_initialization(0),
       setup_and_call_cleanup(0, 0, 0), with_output_to_chars(0, ?), with_output_to_chars(0, ?, ?),
       with_output_to_chars(0, ?, ?, ?), with_output_to_codes(0, ?), with_output_to_codes(0, ?, ?),
       with_output_to_codes(0, ?, ?, ?)]).

:- meta_predicate([freeze(?, 0), when(?, 0), call_residue_vars(0, ?)]).

:- meta_predicate([
       maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
       maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
       foldl(3, ?, ?, ?), foldl(4, ?, ?, ?, ?), foldl(5, ?, ?, ?, ?, ?), foldl(6, ?, ?, ?, ?, ?, ?),
       scanl(3, ?, ?, ?), include(1, ?, ?), exclude(1, ?, ?), partition(1, ?, ?, ?),
       partition(2, ?, ?, ?, ?), convlist(2, ?, ?), predsort(3, ?, ?), max_member(2, ?, ?),
       min_member(2, ?, ?), map_list_to_pairs(2, ?, ?), map_assoc(1, ?), map_assoc(2, ?, ?)]).

:- meta_predicate([
       >>(?, :), >>(?, :, ?), >>(?, :, ?, ?), >>(?, :, ?, ?, ?), >>(?, :, ?, ?, ?, ?),
       >>(?, :, ?, ?, ?, ?, ?), >>(?, :, ?, ?, ?, ?, ?, ?), >>(?, :, ?, ?, ?, ?, ?, ?, ?),
       /(?, :), /(?, :, ?), /(?, :, ?, ?), /(?, :, ?, ?, ?), /(?, :, ?, ?, ?, ?),
       /(?, :, ?, ?, ?, ?, ?), /(?, :, ?, ?, ?, ?, ?, ?), /(?, :, ?, ?, ?, ?, ?, ?, ?)]).

:- meta_predicate([
       assert(:), asserta(:), assertz(:), retract(:), retractall(:), abolish(:), abolish(:, ?),
       clause(:, ?),
       dynamic(:), discontiguous(:), multifile(:), current_predicate(:), current_predicate(?, :),
       predicate_property(:, ?), listing(:)]).

:- meta_predicate([
       consult(:), ensure_loaded(:), load_files(:), load_files(:, ?), use_module(:), use_module(:, ?),
       reexport(:), reexport(:, ?), initialization(:), initialization(:, ?), export(:),
       meta_predicate(:), strip_module(:, ?, ?), context_module(:)]).

:- meta_predicate([
       reset(0, ?, ?), tabled_call(0), tabled_call(0, 0, ?, ?, ?), tnot(0), not_exists(0), table(:),
       untable(:), abolish_table_subgoals(:), current_table(:, ?)]).

:- meta_predicate([
       assert(:, -), asserta(:, -), assertz(:, -), clause(:, ?, ?), nth_clause(:, ?, ?),
       phrase_from_file(//, ?), phrase_from_file(//, ?, ?), phrase_from_stream(//, ?),
       call_with_depth_limit(0, ?, ?), call_with_inference_limit(0, ?, ?), call_dcg(//, ?, ?),
       notrace(0), source_file(:, ?), import(:), compile_aux_clauses(:),
       arithmetic_function(:), arithmetic_expression_value(:, ?), html(:, ?, ?), dynamic(:, ?),
       thread_local(:),
       call_with_time_limit(?, 0), at_halt(0), autoload(:), autoload(:, ?), $(0), $(0, ?, ?)]).

:- meta_predicate([indent_lines(1, ?, ?, ?)]).

% Without modules these serve only expansion and warnings, so a board makes do with the commonest.
board_meta(Name, 1, [0]) :- memberchk(Name, [\+, not, once, ignore, call]).
board_meta(Name, 2, [0, 0]) :- memberchk(Name, [',', ;, ->, *->, forall]).
board_meta(Name, 3, [?, ^, ?]) :- memberchk(Name, [findall, bagof, setof, aggregate_all]).
board_meta(^, 2, [?, 0]).
board_meta(catch, 3, [0, ?, 0]).
