//! How the points of a series are drawn.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Line,
    Points,
    /// Points, and a line through them.
    Joined,
    /// A line with a small dot for each cell.
    Cells,
    Squares,
    Diamonds,
    Triangles,
}

impl Mark {
    /// Sets of measured data take these in turn.
    pub const MEASURED: [Self; 4] = [Self::Points, Self::Squares, Self::Triangles, Self::Diamonds];

    pub fn has_line(self) -> bool {
        matches!(self, Self::Line | Self::Joined | Self::Cells)
    }

    /// Returns the radius of a dot, in pixels. Cells that lie `spacing` pixels apart get none if they would merge.
    pub fn radius(self, spacing: f32) -> Option<f32> {
        match self {
            Self::Line => None,
            Self::Cells => (spacing > 3.0).then(|| (0.45 * spacing).clamp(2.0, 3.2)),
            _ => Some(3.5),
        }
    }

    /// Returns the corners of the symbol, in pixels from its centre with y downwards. A dot has none.
    pub fn corners(self) -> &'static [[f32; 2]] {
        match self {
            Self::Squares => &[[-3.3, -3.3], [3.3, -3.3], [3.3, 3.3], [-3.3, 3.3]],
            Self::Diamonds => &[[0.0, -4.8], [4.2, 0.0], [0.0, 4.8], [-4.2, 0.0]],
            Self::Triangles => &[[0.0, -5.0], [4.5, 3.2], [-4.5, 3.2]],
            Self::Line | Self::Points | Self::Joined | Self::Cells => &[],
        }
    }
}
