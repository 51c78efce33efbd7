//! The `wamgen` command, as its users run it.

mod boards;
mod cases;
mod files;
mod improlog;
mod integers;
mod loading;
mod memory;
mod native;
mod output;
mod random_programs;
mod running;
mod support;
mod terminal;
