//! The window's state: the case being edited, the choice of what to show, and what is kept between sessions.

mod case_edits;
mod comparison;
mod document;
mod lesson_step;
mod linked_view;
mod loaded_case;
mod picked_face;
mod pins;
mod plot_field;
mod session;
mod view;
mod view_kind;

pub use self::case_edits::{diaphragms, make_reacting, use_set};
pub use self::comparison::{Comparison, model_label, order_label};
pub use self::document::{CaseSource, Document};
pub use self::lesson_step::window_setup;
pub use self::linked_view::write_view;
pub use self::loaded_case::{LessonSetup, LoadedCase};
pub use self::picked_face::PickedFace;
pub use self::pins::Pins;
pub use self::plot_field::PlotField;
pub use self::session::{LastCase, Session};
pub use self::view::{MapLayout, View, case_with_view};
pub use self::view_kind::{Tab, ViewKind};
