% The names that use_module(library(Name)) accepts. Their predicates are always loaded.

library_name(aggregate).
library_name(apply).
library_name(assoc).
library_name(between).
library_name(date).
library_name(dif).
library_name(edinburgh).
library_name(error).
library_name(filesex).
library_name(gensym).
library_name(listing).
library_name(lists).
library_name(main).
library_name(ordsets).
library_name(pairs).
library_name(pio).
library_name(pure_input).
library_name(random).
library_name(readutil).
library_name(solution_sequences).
library_name(statistics).
library_name(time).
library_name(when).
library_name(tabling).
library_name(yall).
