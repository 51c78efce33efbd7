% The helper engine's side of loading a program: it runs what the loader cannot.
%
% The loader sends requests as terms. An answer is one line, of yes(Term) for each result, or of
% error after a message on standard error.

'$serve_loader' :-
    open('/wamgen/requests', read, Requests),
    open('/wamgen/answers', write, Answers),
    repeat,
    read_term(Requests, Request, []),
    ( Request == end_of_file -> ! ; serve_request(Request, Answers), fail ).

% The loader reports a bad clause or declaration itself.
serve_request(add(Clause), _) :- !, catch(assertz(Clause), _, true).
serve_request(declare(Indicator), _) :- !, catch(dynamic(Indicator), _, true).
serve_request(Request, Answers) :-
    catch(( findall(Result, request_result(Request, Result), Results),
            forall(member(Result, Results), write_result(Answers, Result)) ),
          Ball,
          ( print_message(error, Ball), flush_output(user_error), write(Answers, 'error.') )),
    nl(Answers),
    flush_output(Answers).

write_result(Answers, Result) :-
    check_acyclic(Result),
    write_term(Answers, yes(Result), [quoted(true), ignore_ops(true), dotlists(false)]),
    write(Answers, '. ').

request_result(holds(Goal), true) :- once(Goal).
request_result(expand(Term), Clause) :-
    once(expand_term(Term, Expanded)),
    ( is_list(Expanded) -> member(Clause, Expanded) ; Clause = Expanded ).
request_result(syntax, op(Priority, Specifier, Name)) :-
    current_op(Priority, Specifier, Name), Name \== ','.
request_result(syntax, double_quotes(Value)) :- current_prolog_flag(double_quotes, Value).
