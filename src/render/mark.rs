//! How the points of a series are drawn.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Line,
    Points,
    /// Points, and a line through them.
    Joined,
    Squares,
    Diamonds,
    Triangles,
}

impl Mark {
    /// Sets of measured data take these in turn.
    pub const MEASURED: [Self; 4] = [Self::Points, Self::Squares, Self::Triangles, Self::Diamonds];

    pub fn has_line(self) -> bool {
        matches!(self, Self::Line | Self::Joined)
    }

    /// Returns the corners of the symbol, in pixels from its centre with y downwards. A dot has none.
    pub fn corners(self) -> &'static [[f32; 2]] {
        match self {
            Self::Squares => &[[-3.3, -3.3], [3.3, -3.3], [3.3, 3.3], [-3.3, 3.3]],
            Self::Diamonds => &[[0.0, -4.8], [4.2, 0.0], [0.0, 4.8], [-4.2, 0.0]],
            Self::Triangles => &[[0.0, -5.0], [4.5, 3.2], [-4.5, 3.2]],
            Self::Line | Self::Points | Self::Joined => &[],
        }
    }
}
