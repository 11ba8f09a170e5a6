//! Tests that run the program in directories of their own.

#![cfg(unix)]

mod cats;
mod clients;
mod extracts;
mod files;
mod index;
mod install;
mod lookup;
mod pager;
mod safety;
mod site;
mod terminal;
