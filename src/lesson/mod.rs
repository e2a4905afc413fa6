//! Lessons: Markdown files whose steps set up a case and a view.
