//! Colour maps, contours and figures, with no window needed.
