//! The `phield` command.

fn main() {}
