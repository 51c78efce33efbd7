% What SWI-Prolog has and wamgen does not, so that a message can say so by name.

left_out_procedure(Name, threads) :-
    member(Start, [thread_, mutex_, message_queue_, concurrent, first_solution]),
    sub_atom(Name, 0, _, _, Start), !.
left_out_procedure(Name, engines) :- sub_atom(Name, 0, _, _, engine_), !.
left_out_procedure(Name, 'the foreign package pcre') :-
    memberchk(Name, [re_match, re_matchsub, re_foldl, re_split, re_replace, re_compile]), !.
left_out_procedure(Name, 'foreign libraries') :-
    memberchk(Name, [use_foreign_library, load_foreign_library, open_shared_object]).

% The sentence about a procedure that is missing for such a reason.
left_out_sentence(Indicator,
                  [quoted(Name/Arity), ' needs ', Feature, ', which wamgen does not have']) :-
    strip_module(Indicator, _, Name/Arity), atom(Name), left_out_procedure(Name, Feature).

left_out_library(Name, Parts) :-
    ( Name = Package/_ -> true ; Package = Name ),
    atom(Package),
    (   memberchk(Package, [thread_pool, threadutil, thread_util])
    ->  Parts = [code(library(Name)), ' needs threads, which wamgen does not have']
    ;   memberchk(Package, [archive, bdb, crypt, crypto, editline, http, jpl, md5, memfile, odbc, pce,
                            pcre, porter_stem, process, protobufs, readline, redis, semweb, sgml, sha,
                            shlib, snowball, socket, ssl, unicode, unix, uri, uuid, yaml, zlib])
    ->  Parts = [code(library(Name)), ' is a foreign package of SWI-Prolog, which wamgen does not have']
    ).
