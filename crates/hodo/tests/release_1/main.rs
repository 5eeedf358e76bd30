//! Programs written against release 1. They must build and pass in every later release, so
//! nothing here may change to suit the code.
#![allow(clippy::unwrap_used, reason = "the tests' own helpers fail by panicking too")]

mod caller;
mod commands;
mod signatures;
