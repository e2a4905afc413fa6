//! Volume averages over one cell: of the inside of a convex shape, and of a smooth function.
//!
//! About an axis the volume element is 2π y dA, and otherwise it is dA.

use std::f64::consts::{PI, TAU};

use super::{CellId, Geometry, Mesh, Point, dot};

/// A half plane (n, d) holds the points with n·x ≤ d.
type HalfPlane = (Point, f64);

impl Mesh {
    /// Returns the fraction of a cell's volume that lies in a rectangle. A missing range is unbounded.
    pub fn fraction_in_band(&self, cell: CellId, ranges: [Option<[f64; 2]>; 2]) -> f64 {
        let sides = ranges.into_iter().zip([[1.0, 0.0], [0.0, 1.0]]).filter_map(|(range, normal): (_, Point)| {
            range.map(|[low, high]| [(normal, high), (normal.map(|component| -component), -low)])
        });
        self.fraction_within(cell, sides.flatten())
    }

    /// Returns the fraction of a cell's volume that lies in a disc, which is taken as a polygon of the same area.
    pub fn fraction_in_disc(&self, cell: CellId, center: Point, radius: f64) -> f64 {
        const SIDES: u32 = 1024;
        let distance = |from: Point, to: Point| (to[0] - from[0]).hypot(to[1] - from[1]);
        let reach =
            self.polygon(cell).into_iter().map(|corner| distance(self.centroid(cell), corner)).fold(0.0, f64::max);
        let depth = radius - distance(center, self.centroid(cell));
        if depth.abs() > reach {
            return f64::from(depth > 0.0);
        }
        let half_angle = PI / f64::from(SIDES);
        let apothem = radius * (half_angle / half_angle.tan()).sqrt();
        let side = |index: u32| {
            let (sine, cosine) = (TAU * f64::from(index) / f64::from(SIDES)).sin_cos();
            ([cosine, sine], apothem + dot([cosine, sine], center))
        };
        self.fraction_within(cell, (0..SIDES).map(side))
    }

    /// Returns the mean of a function that is 0 or 1. A cell that its edge cuts is divided for the quadrature.
    pub fn fraction_where(&self, cell: CellId, indicator: impl Fn(Point) -> f64) -> f64 {
        let mean = self.mean_in_cell(cell, &indicator);
        let at_corner = |[x, y]: Point| indicator([x, if self.is_line() { 0.0 } else { y }]);
        let is_whole = self.polygon(cell).into_iter().all(|corner| at_corner(corner) == mean);
        if is_whole {
            mean
        } else {
            self.mean_in_parts(cell, if self.is_line() { [512, 1] } else { [16; 2] }, indicator)
        }
    }

    pub fn mean_in_cell(&self, cell: CellId, function: impl Fn(Point) -> f64) -> f64 {
        self.mean_in_parts(cell, [1; 2], function)
    }

    /// Returns the mean of a function by Gauss's rule of 4 × 4 points on each part of the bilinear map of the cell. A
    /// triangle repeats its last corner.
    fn mean_in_parts(&self, cell: CellId, parts: [u32; 2], function: impl Fn(Point) -> f64) -> f64 {
        const RULE: [(f64, f64); 4] = [
            (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
            (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
            (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
            (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
        ];
        let corners = self.polygon(cell);
        let [a, b, c, d] = [0, 1, 2, corners.len() - 1].map(|corner| corners[corner]);
        let (mut sum, mut volume) = (0.0, 0.0);
        let rule = |parts: u32| {
            (0..parts)
                .flat_map(move |part| RULE.map(|(at, weight)| ((f64::from(part) + at) / f64::from(parts), weight)))
        };
        for ((s, s_weight), (t, t_weight)) in rule(parts[0]).flat_map(|s| rule(parts[1]).map(move |t| (s, t))) {
            let [bottom, top, left, right] = [between(a, b, s), between(d, c, s), between(a, d, t), between(b, c, t)];
            let [x, y] = between(bottom, top, t);
            let jacobian = (right[0] - left[0]) * (top[1] - bottom[1]) - (right[1] - left[1]) * (top[0] - bottom[0]);
            let weight =
                s_weight * t_weight * jacobian * if self.geometry() == Geometry::Axisymmetric { y } else { 1.0 };
            sum += weight * function([x, if self.is_line() { 0.0 } else { y }]);
            volume += weight;
        }
        sum / volume
    }

    fn polygon(&self, cell: CellId) -> Vec<Point> {
        self.corners(cell).nodes().iter().map(|&node| self.node(node)).collect()
    }

    fn fraction_within(&self, cell: CellId, sides: impl Iterator<Item = HalfPlane>) -> f64 {
        let whole = self.polygon(cell);
        (self.volume_of(&sides.fold(whole.clone(), clipped)) / self.volume_of(&whole)).clamp(0.0, 1.0)
    }

    /// Sums the triangles that fan out from the first corner, up to a constant factor.
    fn volume_of(&self, polygon: &[Point]) -> f64 {
        let Some((a, others)) = polygon.split_first() else { return 0.0 };
        let triangle = |[b, c]: &[Point; 2]| {
            let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
            if self.geometry() == Geometry::Axisymmetric { area * (a[1] + b[1] + c[1]) } else { area }
        };
        others.array_windows().map(triangle).sum()
    }
}

fn between(from: Point, to: Point, fraction: f64) -> Point {
    [0, 1].map(|axis| from[axis] + fraction * (to[axis] - from[axis]))
}

/// Cuts a polygon down to a half plane, by Sutherland and Hodgman's method (Commun. ACM 17, 1974).
fn clipped(polygon: Vec<Point>, (normal, limit): HalfPlane) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [start, end] = [from, to].map(|point| dot(normal, point) - limit);
        kept.extend((start <= 0.0).then_some(from));
        kept.extend(((start <= 0.0) != (end <= 0.0)).then(|| between(from, to, start / (start - end))));
    }
    kept
}
