//! Why a command ends early, and the exit status that says so.

use std::fmt::Display;
use std::process::ExitCode;

use fsi_case::CaseError;
use serde::{Deserialize, Serialize};

use crate::terminal;

/// The exit statuses that users' scripts rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    /// The disk, the memory or another part of the system failed.
    System = 1,
    BadInput = 2,
    /// The solution broke down.
    Breakdown = 3,
    Interrupted = 130,
}

/// A message for standard error, and an exit status.
#[derive(Debug, Serialize, Deserialize)]
pub struct Failure {
    status: Status,
    message: String,
}

impl Failure {
    pub fn new(status: Status, message: impl Display) -> Self {
        let message = match status {
            Status::Interrupted => message.to_string(),
            _ => terminal::as_error(message),
        };
        Self { status, message }
    }

    pub fn system(message: impl Display) -> Self {
        Self::new(Status::System, message)
    }

    pub fn bad_input(message: impl Display) -> Self {
        Self::new(Status::BadInput, message)
    }

    /// Shows the message now if `tells`, and in any case not again.
    pub fn told_if(self, tells: bool) -> Self {
        if tells && !self.message.is_empty() {
            terminal::tell(&self.message);
        }
        Self { message: String::new(), ..self }
    }

    /// Shows the message, and gives the status to exit with.
    pub fn report(self) -> ExitCode {
        ExitCode::from(self.told_if(true).status as u8)
    }
}

impl From<CaseError> for Failure {
    fn from(error: CaseError) -> Self {
        let status = match error {
            CaseError::Memory(_) => Status::System,
            _ => Status::BadInput,
        };
        Self { status, message: error.render(true) }
    }
}
