//! The `wamgen` command, as its users run it.

mod abacus;
mod arguments;
mod boards;
mod cases;
mod consulting;
mod exploring;
mod files;
mod improlog;
mod integers;
mod kept;
mod library;
mod limits;
mod loading;
mod manual;
mod memory;
mod native;
mod new;
mod odd_text;
mod output;
mod prolog;
mod random_programs;
mod readers;
mod running;
mod support;
mod terminal;
mod tuning;
