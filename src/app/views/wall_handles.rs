//! Handles on the walls of a duct and on the corners of a channel.

use std::f64::consts::FRAC_PI_2;

use egui::CursorIcon;

use super::drag_handles::{DragHandles, rounded};
use crate::app::plot::Pane;
use crate::case::{Area, Case, MeshKind};
use crate::mesh::{Channel, Point};

/// A wall with more points than this is taken to be a curve.
const MAX_CORNERS: usize = 16;
/// A curved duct has a handle at each end of this many intervals, and is sampled at this many points in each.
const INTERVALS: usize = 6;
const POINTS_PER_INTERVAL: usize = 20;

impl DragHandles<'_> {
    /// The pane draws the wall at A/2.
    pub fn duct(&mut self, pane: &Pane, case: &mut Case) {
        let (MeshKind::Line { x: [left, right], .. }, Some(area)) = (&case.mesh.kind, &mut case.mesh.area) else {
            return;
        };
        let along = |index: usize, count: usize| left + (right - left) * index as f64 / count as f64;
        let corners = match &*area {
            Area::Points(points) if points.len() <= MAX_CORNERS => Some(points.clone()),
            _ => None,
        };
        let stations = (0..=INTERVALS).map(|index| along(index, INTERVALS)).map(|x| [x, area.at(x)]).collect();
        let handles: Vec<Point> = corners.clone().unwrap_or(stations);
        let least = 0.002 * handles.iter().map(|point| point[1]).fold(0.0, f64::max);
        for (index, &[x, old]) in handles.iter().enumerate() {
            let name = format!("Drag the wall at point {}", index + 1);
            let Some([_, half]) = self.handle(pane, &name, [x, 0.5 * old], CursorIcon::ResizeVertical) else {
                continue;
            };
            let new = (2.0 * half).max(least);
            // On a curve the change fades out smoothly towards the handles after the next.
            let reshaped = |point: usize| {
                let (place, count) = (point as f64 / POINTS_PER_INTERVAL as f64, INTERVALS * POINTS_PER_INTERVAL);
                let weight = (FRAC_PI_2 * (0.5 * (place - index as f64)).clamp(-1.0, 1.0)).cos().powi(2);
                [along(point, count), area.at(along(point, count)) * (new / old).powf(weight)]
            };
            *area = Area::Points(match corners.clone() {
                Some(mut corners) => {
                    corners[index][1] = rounded(new, new);
                    corners
                }
                None => (0..=INTERVALS * POINTS_PER_INTERVAL).map(reshaped).collect(),
            });
        }
    }

    /// A corner moves only to where the walls still bound a channel.
    pub fn channel(&mut self, pane: &Pane, case: &mut Case) {
        let MeshKind::Channel { walls, .. } = &mut case.mesh.kind else { return };
        let [low, high] = walls.bounds();
        let size = (high[0] - low[0]).max(high[1] - low[1]);
        let floor = if case.mesh.axisymmetric { 0.0 } else { f64::MIN };
        for (side, name) in ["bottom", "top"].into_iter().enumerate() {
            let wall = [&walls.bottom, &walls.top][side].clone();
            for corner in (0..wall.len()).filter(|_| wall.len() <= MAX_CORNERS) {
                let name = format!("Drag {name} corner {}", corner + 1);
                let Some([x, y]) = self.handle(pane, &name, wall[corner], CursorIcon::Move) else { continue };
                let mut sides = [walls.bottom.clone(), walls.top.clone()];
                sides[side] =
                    with_corner_at(&wall, corner, [rounded(x, size), rounded(y, size).max(floor)], 0.01 * size);
                let [bottom, top] = sides;
                *walls = Some(Channel { bottom, top }).filter(|moved| moved.check().is_ok()).unwrap_or(walls.clone());
            }
        }
    }
}

/// The ends of a wall move only up and down. A step stays square: its face and the level parts beside it move along.
fn with_corner_at(wall: &[Point], corner: usize, to: Point, gap: f64) -> Vec<Point> {
    let is_aligned = |other: &usize, axis: usize| wall[*other][axis] == wall[corner][axis];
    let neighbours = || [corner.wrapping_sub(1), corner + 1].into_iter().filter(|&other| other < wall.len());
    let is_step = neighbours().any(|other| is_aligned(&other, 0));
    let moving = |axis: usize| neighbours().filter(move |other| is_step && is_aligned(other, axis)).chain([corner]);
    let (first, last) = (moving(0).min().unwrap_or(corner), moving(0).max().unwrap_or(corner));
    let mut moved = wall.to_vec();
    if let (Some(before), Some(after)) = (wall.get(first.wrapping_sub(1)), wall.get(last + 1)) {
        moving(0).for_each(|point| moved[point][0] = to[0].min(after[0] - gap).max(before[0] + gap));
    }
    moving(1).for_each(|point| moved[point][1] = to[1]);
    moved
}
