//! Fields written for other programs.
