% The names that use_module(library(Name)) accepts. Their predicates are always loaded.

'$library'(aggregate).
'$library'(apply).
'$library'(assoc).
'$library'(between).
'$library'(edinburgh).
'$library'(error).
'$library'(gensym).
'$library'(listing).
'$library'(lists).
'$library'(main).
'$library'(ordsets).
'$library'(pairs).
'$library'(random).
'$library'(readutil).
'$library'(solution_sequences).
'$library'(statistics).
'$library'(yall).
