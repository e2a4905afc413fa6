//! Each lesson is followed in the real window, and its claims are measured on what the window shows.

mod gases;
mod panel;
mod planes;
mod tubes;
mod walkthrough;
