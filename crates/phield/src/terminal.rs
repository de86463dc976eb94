//! Writing to the standard streams. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use clap::builder::styling::AnsiColor;

use crate::failure::Failure;

/// Writes a result to standard output, as it is. A reader that has left, like `head`, is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match write!(output, "{text}").and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::system(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. Colours reach only a terminal that wants them.
pub fn tell(message: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// `message` under the label that all errors have.
pub fn as_error(message: impl Display) -> String {
    let style = AnsiColor::BrightRed.on_default().bold();
    format!("{style}error{style:#}: {message}")
}

/// `message` under the label that all warnings have.
pub fn as_warning(message: impl Display) -> String {
    let style = AnsiColor::Yellow.on_default().bold();
    format!("{style}warning{style:#}: {message}")
}
