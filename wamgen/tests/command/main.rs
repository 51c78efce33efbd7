//! The `wamgen` command, as its users run it.

mod boards;
mod cases;
mod consulting;
mod files;
mod improlog;
mod integers;
mod loading;
mod memory;
mod native;
mod output;
mod prolog;
mod random_programs;
mod readers;
mod running;
mod support;
mod terminal;
