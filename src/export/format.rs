//! The file formats that results are exported in.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Csv,
    Vtu,
    Png,
    Svg,
    Gif,
}

impl Format {
    pub const ALL: [Self; 5] = [Self::Csv, Self::Vtu, Self::Png, Self::Svg, Self::Gif];

    /// Finds the format by the extension, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Vtu => "vtu",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Gif => "gif",
        }
    }
}
