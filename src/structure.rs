//! The result of reading a page's tree.

use crate::tree::Manual;
use crate::{Diagnostic, Severity};

/// The tree of a page, with the interpreter's diagnostics.
#[derive(Debug)]
pub struct Structure {
    pub(crate) manual: Manual,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Structure {
    /// The tree.
    pub fn manual(&self) -> &Manual {
        &self.manual
    }

    /// The tree, without the diagnostics.
    pub fn into_manual(self) -> Manual {
        self.manual
    }

    /// The warnings that the options asked for, the page's own messages, and any error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the whole source was read. If not, a diagnostic gives the cause.
    pub fn is_complete(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error)
    }
}
