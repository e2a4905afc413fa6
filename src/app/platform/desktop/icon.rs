//! The window's icon.

use resvg::{tiny_skia, usvg};

pub fn load() -> egui::IconData {
    let drawn = usvg::Tree::from_str(include_str!("../../../../assets/icon.svg"), &usvg::Options::default())
        .ok()
        .and_then(|tree| {
            let size = tree.size().to_int_size();
            let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height())?;
            resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
            Some(egui::IconData { width: size.width(), height: size.height(), rgba: pixmap.take_demultiplied() })
        });
    drawn.unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_icon_draws() {
        let icon = super::load();
        let opaque = icon.rgba.chunks(4).filter(|pixel| pixel[3] == 255).count();
        assert!(icon.width == 128 && opaque > 128 * 100);
    }
}
