//! Every lesson is walked in the real window, and what it claims is measured on what the window shows.

mod panel;
mod planes;
mod tubes;
mod walkthrough;
