//! A series of figures as an animated GIF.

use std::collections::HashMap;

use super::{Figure, Image, Panel, Range, Rgb, Theme, ThemedColor};
use crate::platform::TimeSlice;

/// The palette's last index marks a pixel that keeps its colour from the frame before.
const UNCHANGED: u8 = 255;

/// Plays for `seconds`, rests on the last figure, and repeats. All frames get the same ranges.
pub async fn gif(mut figures: Vec<Figure>, theme: Theme, seconds: f64, slice: &mut TimeSlice) -> Vec<u8> {
    if figures.is_empty() {
        figures.push(Figure::default());
    }
    unify_ranges(&mut figures);
    let last = figures.len() - 1;
    let samples = [last / 2, last].map(|index| figures[index].image(theme, 1.0));
    let mut palette = GifPalette::of(&samples);
    let size = samples[1].size;
    let paper = palette.nearest(ThemedColor::PAPER.rgb(theme));
    let [width, height] = size.map(|length| u16::try_from(length).unwrap_or(u16::MAX));
    let delay = (100.0 * seconds / figures.len() as f64).clamp(3.0, 50.0) as u16;

    let mut encode = async || -> Result<Vec<u8>, gif::EncodingError> {
        let mut colors = palette.colors.clone();
        colors.resize(256, [0; 3]);
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, colors.as_flattened())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        let mut shown = vec![UNCHANGED; size[0] * size[1]];
        for (index, figure) in figures.iter().enumerate() {
            slice.give_way_if_over().await;
            let image = figure.image(theme, 1.0);
            let mut changes = vec![UNCHANGED; shown.len()];
            // A frame may be smaller than the last, and must not leave a part of the one before it.
            for (place, (shown, change)) in shown.iter_mut().zip(&mut changes).enumerate() {
                let (column, row) = (place % size[0], place / size[0]);
                let pixel =
                    image.rgba.as_chunks().0.get(row * image.size[0] + column).filter(|_| column < image.size[0]);
                let color = pixel.map_or(paper, |&[red, green, blue, _]| palette.nearest([red, green, blue]));
                if std::mem::replace(shown, color) != color {
                    *change = color;
                }
            }
            let frame = gif::Frame::from_indexed_pixels(width, height, changes, Some(UNCHANGED));
            encoder.write_frame(&gif::Frame { delay: if index == last { 150 } else { delay }, ..frame })?;
        }
        encoder.into_inner()
    };
    encode().await.expect("frames match their size, and memory can be written to")
}

/// Gives each panel the ranges that hold it in every frame, so that nothing jumps.
fn unify_ranges(figures: &mut [Figure]) {
    let ranges_of = |panel: &Panel| match panel {
        Panel::Plot(plot) => {
            let [x, y] = plot.data_ranges();
            [plot.x.range.or(x), plot.y.range.or(y)]
        }
        Panel::Map(map) => [0, 1].map(|half| map.fill.as_ref().map(|fill| fill.scales()[half].range)),
    };
    // Panels come and go with the waves of a close-up, and only those with the same axes as at the end are unified.
    let last = &figures[figures.len() - 1].panels;
    let final_axes: Vec<_> = last.iter().map(|panel| (axes_of(panel), matches!(panel, Panel::Map(_)))).collect();
    for (index, (axes, is_map)) in final_axes.into_iter().enumerate() {
        let panels = figures.iter_mut().filter_map(|figure| figure.panels.get_mut(index));
        let panels: Vec<&mut Panel> = panels.filter(|panel| axes_of(panel) == axes).collect();
        let each: Vec<_> = panels.iter().map(|panel| ranges_of(panel)).collect();
        let shared = [0, 1].map(|axis| {
            let ranges: Vec<Range> = each.iter().filter_map(|ranges| ranges[axis]).collect();
            // A colour scale leaves out the few frames in which a spike passes, but never the last.
            let spans = Range::without_spikes(ranges.iter().map(|range| range.span()), 0.1).filter(|_| is_map);
            let usual = ranges.iter().filter(|range| spans.is_none_or(|spans| range.span() <= spans.high));
            usual.chain(ranges.last()).copied().reduce(Range::union)
        });
        for panel in panels {
            match panel {
                Panel::Plot(plot) => [plot.x.range, plot.y.range] = shared,
                Panel::Map(map) => map.fill.iter_mut().for_each(|fill| {
                    fill.range = shared[0].unwrap_or(fill.range);
                    fill.scale_below.iter_mut().for_each(|scale| scale.range = shared[1].unwrap_or(scale.range));
                }),
            }
        }
    }
}

fn axes_of(panel: &Panel) -> [String; 2] {
    match panel {
        Panel::Plot(plot) => [&plot.x, &plot.y],
        Panel::Map(map) => [&map.x, &map.y],
    }
    .map(|axis| axis.label.clone())
}

/// One set of colours for the whole animation, so that it does not flicker. The commonest are kept exactly.
struct GifPalette {
    colors: Vec<Rgb>,
    indices: HashMap<Rgb, u8>,
    /// The last look-up is kept, because neighbouring pixels are mostly alike.
    latest: Option<(Rgb, u8)>,
}

impl GifPalette {
    fn of(images: &[Image]) -> Self {
        let mut counts: HashMap<Rgb, usize> = HashMap::new();
        for run in images.iter().flat_map(|image| image.rgba.as_chunks::<4>().0.chunk_by(|a, b| a == b)) {
            *counts.entry([run[0][0], run[0][1], run[0][2]]).or_default() += run.len();
        }
        let mut commonest: Vec<(Rgb, usize)> = counts.into_iter().collect();
        commonest.sort_by_key(|&(color, count)| (std::cmp::Reverse(count), color));
        // Each round adds the colour that the present ones serve worst, counting how often it is used.
        let mut colors = Vec::new();
        let mut errors = vec![u64::from(u32::MAX); commonest.len()];
        while colors.len() < usize::from(UNCHANGED) {
            let cost = |index: &usize| errors[*index] * (commonest[*index].1.isqrt() as u64);
            let Some(worst) = (0..commonest.len()).max_by_key(cost).filter(|index| cost(index) > 0) else { break };
            let chosen = commonest[worst].0;
            errors
                .iter_mut()
                .zip(&commonest)
                .for_each(|(error, (color, _))| *error = distance(*color, chosen).min(*error));
            colors.push(chosen);
        }
        Self { colors, indices: HashMap::new(), latest: None }
    }

    fn nearest(&mut self, color: Rgb) -> u8 {
        if let Some((_, index)) = self.latest.filter(|(latest, _)| *latest == color) {
            return index;
        }
        let closest = || {
            (0..UNCHANGED)
                .zip(&self.colors)
                .min_by_key(|(_, known)| distance(color, **known))
                .map_or(0, |(index, _)| index)
        };
        let index = *self.indices.entry(color).or_insert_with(closest);
        self.latest = Some((color, index));
        index
    }
}

/// Returns the squared distance between two colours.
fn distance(a: Rgb, b: Rgb) -> u64 {
    a.iter().zip(b).map(|(a, b)| u64::from(a.abs_diff(b)).pow(2)).sum()
}
