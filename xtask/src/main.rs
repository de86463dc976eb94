//! Long checks for phield, run as `cargo xtask`.

fn main() {}
