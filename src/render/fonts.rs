//! The fonts that the window and the exported figures share.

pub const FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub const FONT_BOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
/// The mathematical signs, arrows and shapes that [`FONT`] lacks.
pub const FONT_SYMBOLS: &[u8] = include_bytes!("../../assets/fonts/DejaVuSans-Symbols.ttf");
