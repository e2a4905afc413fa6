//! The things that can be exported or copied.

use crate::export::Format;
use crate::lesson::Answers;
use crate::worker::Variant;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FigureId {
    /// This figure fills the middle of the window.
    Main,
    /// This figure is the plot in the lower panel.
    Lower,
}

#[derive(Clone, Copy)]
pub enum ExportItem {
    Figure(FigureId, Format),
    Animation,
    Handout(Answers),
    Fields(Variant, Format),
    SavedRun(Variant),
}

impl ExportItem {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Figure(_, format) | Self::Fields(_, format) => format.extension(),
            Self::Animation => Format::Gif.extension(),
            Self::Handout(_) => "html",
            Self::SavedRun(_) => "bowshock",
        }
    }
}
