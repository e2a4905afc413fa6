//! Points, and plane geometry.

pub type Point = [f64; 2];

pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    points.into_iter().fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], point| {
        [[low[0].min(point[0]), low[1].min(point[1])], [high[0].max(point[0]), high[1].max(point[1])]]
    })
}

/// Returns the longer side of a bounding box.
pub fn extent([low, high]: [Point; 2]) -> f64 {
    (high[0] - low[0]).max(high[1] - low[1])
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub fn distance(a: Point, b: Point) -> f64 {
    (b[0] - a[0]).hypot(b[1] - a[1])
}

/// Returns twice the area of the triangle, which is positive if it runs anticlockwise.
pub fn twice_signed_area(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

pub fn lerp(from: Point, to: Point, fraction: f64) -> Point {
    [0, 1].map(|axis| from[axis] + fraction * (to[axis] - from[axis]))
}

pub fn format_point([x, y]: Point) -> String {
    format!("({}, {})", x as f32, y as f32)
}
