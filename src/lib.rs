//! Formats manual pages as groff 1.23 does.
