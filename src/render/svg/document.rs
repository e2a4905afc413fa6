//! A whole figure as an SVG document, or rasterised as an image.

use std::sync::{Arc, LazyLock};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use resvg::{tiny_skia, usvg};

use super::canvas::{self, escape};
use super::page::Page;
use super::panels;
use crate::render::{FONT, FONT_BOLD, FONT_SYMBOLS, Figure, Image, Theme, ThemedColor};

static FONTS: LazyLock<Arc<usvg::fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = usvg::fontdb::Database::new();
    for font in [FONT, FONT_BOLD, FONT_SYMBOLS] {
        fonts.load_font_data(font.to_vec());
    }
    Arc::new(fonts)
});

impl Figure {
    /// Text stays text, and lines stay lines; the cell values of a map are an embedded image.
    pub fn svg(&self, theme: Theme) -> String {
        const PIXELS_PER_UNIT: f64 = 3.0;
        let page = Page::new(self, theme);
        let paper = canvas::hex(ThemedColor::PAPER.rgb(theme));
        let mut background = format!(
            "<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"{paper}\"/>\n",
            escape(&self.title)
        );
        for (map, rect) in &page.maps {
            let pixels = [rect.width, rect.height].map(|length| (length * PIXELS_PER_UNIT) as usize);
            if let Some(image) = panels::paint_map(map, pixels) {
                let (place, data) = (rect.attributes(), BASE64.encode(image.png()));
                background += &format!(
                    "<image {place} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{data}\"/>\n"
                );
            }
        }
        document(&page, &background)
    }

    /// Renders an opaque image, with `scale` pixels for each unit of the SVG.
    pub fn image(&self, theme: Theme, scale: f32) -> Image {
        let page = Page::new(self, theme);
        let scaled = |length: f64| (length * f64::from(scale)).round() as usize;
        let size = page.size.map(|length| scaled(length).max(1));
        let [red, green, blue] = ThemedColor::PAPER.rgb(theme);
        let mut pixels = vec![[red, green, blue, 255]; size[0] * size[1]];
        // Maps are painted at the final resolution, so that no resampling blurs their cells.
        for (map, rect) in &page.maps {
            let (left, top) = (scaled(rect.left), scaled(rect.top));
            let Some(image) = panels::paint_map(map, [scaled(rect.right()) - left, scaled(rect.bottom()) - top]) else {
                continue;
            };
            for (row, painted) in
                pixels.chunks_mut(size[0]).skip(top).zip(image.rgba.as_chunks().0.chunks(image.size[0]))
            {
                for (pixel, color) in row[left..].iter_mut().zip(painted).filter(|(_, color)| color[3] > 0) {
                    *pixel = *color;
                }
            }
        }
        let mut rgba = pixels.into_flattened();
        let options = usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() };
        let tree = usvg::Tree::from_str(&document(&page, ""), &options).expect("a page is well-formed SVG");
        if let Some(mut pixmap) = tiny_skia::PixmapMut::from_bytes(&mut rgba, size[0] as u32, size[1] as u32) {
            resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap);
        }
        Image { size, rgba }
    }
}

fn document(page: &Page, background: &str) -> String {
    let [width, height] = page.size;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"Inter, Helvetica, Arial, sans-serif\" \
         stroke-linejoin=\"round\">\n{background}{}</svg>\n",
        page.elements
    )
}

#[cfg(test)]
mod tests {
    use crate::render::{Axis, Figure, Note, Panel, Plot, Series, Style, Theme};

    fn figure(title: &str, points: Vec<[f64; 2]>, log: bool) -> Figure {
        let axis = Axis { log, ..Axis::linear(title) };
        let series = vec![Series::joined(title, points, Style::nth(0))];
        let notes = vec![Note::Level { y: 1.0, place: 0.0, text: title.to_owned() }];
        let plot = Plot { title: title.to_owned(), x: axis.clone(), y: axis, series, notes, ..Plot::default() };
        Figure { title: title.to_owned(), subtitle: String::new(), columns: 1, panels: vec![Panel::Plot(plot)] }
    }

    #[test]
    fn a_title_full_of_markup_stays_text() {
        let title = "p < 1 & \"T\" </text><g/>";
        let svg = figure(&format!("{title}\u{7}"), vec![[1.0, 2.0], [3.0, 4.0]], false).svg(Theme::Light);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let texts = document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
        assert_eq!(texts.filter(|text| text.trim() == title).count(), 6);
    }

    #[test]
    fn awkward_data_still_make_a_picture() {
        let (nan, huge) = (f64::NAN, 1e300);
        for points in [vec![], vec![[1.0, 1.0]], vec![[nan, 1.0], [0.0, -1.0]], vec![[1e-300, -huge], [huge, huge]]] {
            for log in [false, true] {
                let svg = figure("", points.clone(), log).svg(Theme::Dark);
                assert!(
                    roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN") && !svg.contains("inf"),
                    "{svg}"
                );
            }
        }
    }

    #[test]
    fn text_reaches_the_pixels() {
        let [plain, titled] = ["·", "∇ρ"].map(|title| Figure { title: title.to_owned(), ..Figure::default() });
        let inked = |figure: Figure| figure.image(Theme::Light, 1.0).rgba.iter().filter(|byte| **byte < 128).count();
        assert!(inked(titled) > inked(plain) + 100);
    }
}
