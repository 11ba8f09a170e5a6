//! Tests that run the program in directories of their own.

#![cfg(unix)]

mod authors;
mod batch;
mod cats;
mod clients;
mod colors;
mod compare;
mod completions;
mod docs;
mod encodings;
mod entries;
mod explain;
mod extracts;
mod fetch;
mod files;
mod filters;
mod from_help;
mod groff;
mod index;
mod install;
mod jobs;
mod limits;
mod lint;
mod lookup;
mod lsp;
mod mouse;
mod pager;
mod pagers;
mod printing;
mod publishing;
mod releases;
mod repairs;
mod safety;
mod search;
mod site;
mod sources;
mod systems;
mod terminal;
mod writing;
