//! Checking that a polyline outlines a body.

use crate::mesh::plane::{bounds, distance, extent, lerp, twice_signed_area};
use crate::mesh::{MeshError, Point};

/// No segment may be shorter than this fraction of the body's size.
const MIN_SEGMENT: f64 = 1e-6;

/// Checks that the points outline the upper half of a body, from its nose.
pub fn check_outline(points: &[Point]) -> Result<(), MeshError> {
    let refuse = |message: String| Err(MeshError(message));
    let [nose, .., tail] = points else { return refuse("a body needs at least two points".to_owned()) };
    let size = extent(bounds(points.iter().copied()));
    if nose[1] != 0.0 {
        return refuse("the first point is the nose, and must lie on the axis, y = 0".to_owned());
    }
    if size < 1e-9_f64.max(1e-4 * nose[0].abs()) {
        return refuse("the body is too small beside its distance from the origin; move its nose to [0, 0]".to_owned());
    }
    for (index, pair) in points.windows(2).enumerate() {
        let (next, [from, to]) = (index + 1, [pair[0], pair[1]]);
        if to[1] < 0.0 {
            return refuse(format!("point [{next}] lies below the axis; give the upper half of the body only"));
        }
        if distance(from, to) < MIN_SEGMENT * size {
            return refuse(format!("points [{index}] and [{next}] are at the same place; remove one"));
        }
        if from[0] > tail[0] - MIN_SEGMENT * size {
            return refuse(format!(
                "the flow leaves at the last point, which must lie downstream of point [{index}]; add a point further on"
            ));
        }
        if to[1] == 0.0 && to[0] < from[0] {
            return refuse(format!("the outline runs upstream on to the axis at point [{next}]; move that point"));
        }
        let earlier = points[..next].windows(2).position(|other| segments_meet([other[0], other[1]], [from, to], size));
        if let Some(other) = earlier {
            return refuse(format!("the segments from points [{other}] and [{index}] touch or cross; move one"));
        }
    }
    Ok(())
}

/// Tests whether a later segment meets an earlier one anywhere but at their joint.
pub fn segments_meet([a, b]: [Point; 2], [c, d]: [Point; 2], size: f64) -> bool {
    let near = |point: Point, [from, to]: [Point; 2]| {
        let along = (0..2).map(|k| (point[k] - from[k]) * (to[k] - from[k])).sum::<f64>() / distance(from, to).powi(2);
        distance(point, lerp(from, to, along.clamp(0.0, 1.0))) < 0.5 * MIN_SEGMENT * size
    };
    if a[0].max(b[0]) < c[0].min(d[0]) - MIN_SEGMENT * size {
        return false;
    }
    let cross = twice_signed_area(a, b, c) * twice_signed_area(a, b, d) < 0.0
        && twice_signed_area(c, d, a) * twice_signed_area(c, d, b) < 0.0;
    cross || near(a, [c, d]) || near(d, [a, b]) || (b != c && (near(b, [c, d]) || near(c, [a, b])))
}
