//! The U.S. Standard Atmosphere, 1976 (NOAA, NASA and USAF), up to 86 km.
//!
//! T is linear in the geopotential height H = r₀ z/(r₀ + z) within each layer, and d ln p/dH = −g₀ M/(R* T).

use crate::numerics::root_of_increasing;

/// The geometric altitudes z that the standard's lower part covers, in metres.
pub const ALTITUDES: [f64; 2] = [-5000.0, 86_000.0];

const EARTH_RADIUS: f64 = 6_356_766.0;
/// g₀ M/R*, in K/m, with the standard's own gas constant.
const HYDROSTATIC: f64 = 9.806_65 * 0.028_964_4 / 8.314_32;
/// The H at the top of each layer, and its dT/dH.
const LAYERS: [(f64, f64); 7] =
    [(11e3, -6.5e-3), (20e3, 0.0), (32e3, 1e-3), (47e3, 2.8e-3), (51e3, 0.0), (71e3, -2.8e-3), (f64::INFINITY, -2e-3)];

/// Returns p and the molecular-scale T at the geometric altitude z.
pub fn standard_atmosphere(altitude: f64) -> [f64; 2] {
    let height = EARTH_RADIUS * altitude / (EARTH_RADIUS + altitude);
    let (mut base, mut pressure, mut temperature) = (0.0, 101_325.0, 288.15);
    for (top, lapse) in LAYERS {
        let rise = height.min(top) - base;
        let above = temperature + lapse * rise;
        pressure *= if lapse == 0.0 {
            (-HYDROSTATIC * rise / temperature).exp()
        } else {
            (temperature / above).powf(HYDROSTATIC / lapse)
        };
        (base, temperature) = (base + rise, above);
    }
    [pressure, temperature]
}

/// Returns the altitude that has this pressure, to 100 m, or else the nearer end of the range.
pub fn pressure_altitude(pressure: f64) -> f64 {
    let altitude = root_of_increasing(|altitude| pressure - standard_atmosphere(altitude)[0], 0.0, ALTITUDES[1]);
    100.0 * (altitude / 100.0).round()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_standards_table_is_reproduced() {
        for (kilometres, temperature, pressure) in [
            (-2.0, 301.154, 127_783.0),
            (11.0, 216.774, 22_700.0),
            (30.0, 226.509, 1197.03),
            (50.0, 270.650, 79.7791),
            (70.0, 219.585, 5.220_90),
            (86.0, 186.946, 0.373_380),
        ] {
            let [p, t] = super::standard_atmosphere(1e3 * kilometres);
            assert!((p / pressure - 1.0).abs() < 5e-6 && (t - temperature).abs() < 1e-3, "{p} Pa and {t} K");
        }
    }
}
