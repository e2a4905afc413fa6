//! The units that have a name or a spelling of their own.

/// A value in this unit is `(value + offset) * factor` in SI.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// The symbol comes first and other spellings follow, separated by bars.
    pub spellings: &'static str,
    factor: f64,
    offset: f64,
}

pub const fn unit(spellings: &'static str, factor: f64) -> Unit {
    Unit { spellings, factor, offset: 0.0 }
}

impl Unit {
    pub fn symbol(&self) -> &'static str {
        self.spellings.split('|').next().unwrap_or_default()
    }

    pub fn to_si(self, value: f64) -> f64 {
        // Dividing by a whole number rounds once, so "6.35 mm" is as close as can be to 6.35e-3.
        let divisor = (1.0 / self.factor).round();
        if 1.0 / divisor == self.factor { (value + self.offset) / divisor } else { (value + self.offset) * self.factor }
    }
}

pub const NUMBER: &[Unit] = &[unit("", 1.0), unit("%", 0.01), unit("ppm", 1e-6)];
pub const LENGTH: &[Unit] = &[
    unit("m|metre|metres|meter|meters", 1.0),
    unit("km", 1e3),
    unit("cm", 1e-2),
    unit("mm", 1e-3),
    unit("µm|micron|microns", 1e-6),
    unit("nm", 1e-9),
    unit("in|inch|inches", 0.0254),
    unit("ft|foot|feet", 0.3048),
];
pub const TIME: &[Unit] = &[
    unit("s|sec|second|seconds", 1.0),
    unit("ms|msec", 1e-3),
    unit("µs|usec", 1e-6),
    unit("ns", 1e-9),
    unit("ps", 1e-12),
    unit("min", 60.0),
];
pub const PRESSURE: &[Unit] = &[
    unit("Pa|pascal|N/m2", 1.0),
    unit("mPa", 1e-3),
    unit("hPa", 1e2),
    unit("kPa|kN/m2", 1e3),
    unit("MPa|MN/m2", 1e6),
    unit("GPa", 1e9),
    unit("bar|bars|bara", 1e5),
    unit("mbar", 1e2),
    unit("Mbar", 1e11),
    unit("kgf/cm²|kg/cm2", 98_066.5),
    unit("atm|atmospheres", 101_325.0),
    unit("Torr", 101_325.0 / 760.0),
    unit("mTorr", 101.325 / 760.0),
    unit("mmHg", 133.322_387_415),
    unit("cmHg", 1_333.223_874_15),
    unit("µmHg", 0.133_322_387_415),
    unit("inHg", 25.4 * 133.322_387_415),
    unit("mmH2O", 9.806_65),
    unit("inH2O", 25.4 * 9.806_65),
    unit("psi|psia|lb/in2", 6_894.757_293_168_361),
    unit("psf|psfa|lb/ft2", 6_894.757_293_168_361 / 144.0),
];
pub const TEMPERATURE: &[Unit] = &[
    unit("K|°K|kelvin", 1.0),
    Unit { spellings: "°C|C|℃|celsius", factor: 1.0, offset: 273.15 },
    Unit { spellings: "°F|F|℉|fahrenheit", factor: 5.0 / 9.0, offset: 459.67 },
    unit("°R|R|rankine", 5.0 / 9.0),
    unit("eV", 1.602_176_634e-19 / 1.380_649e-23),
];
pub const DENSITY: &[Unit] = &[
    unit("kg/m³|kgm-3|g/L", 1.0),
    unit("g/m³", 1e-3),
    unit("g/cm³|g/cc|gcm-3", 1e3),
    unit("lb/ft³", 16.018_463_373_960_14),
    unit("slug/ft³|slugs/ft3", 515.378_818_393_196_2),
];
pub const SPEED: &[Unit] = &[
    unit("m/s|m/sec|ms-1", 1.0),
    unit("km/s|kms-1", 1e3),
    unit("cm/s", 1e-2),
    unit("km/h", 1.0 / 3.6),
    unit("ft/s|ft/sec|fps", 0.3048),
    unit("mph", 0.44704),
    unit("knots|kt", 1852.0 / 3600.0),
];
pub const SPECIFIC_ENERGY: &[Unit] =
    &[unit("J/kg", 1.0), unit("kJ/kg", 1e3), unit("MJ/kg", 1e6), unit("Btu/lb|Btu/lbm", 2326.0)];
pub const GAS_CONSTANT: &[Unit] = &[unit("J/(kg K)|J/kg/K", 1.0), unit("kJ/(kg K)|kJ/kg/K", 1e3)];
pub const MOLAR_MASS: &[Unit] = &[unit("kg/mol", 1.0), unit("g/mol|kg/kmol|amu|Da", 1e-3)];
pub const MOLAR_ENERGY: &[Unit] =
    &[unit("J/mol", 1.0), unit("kJ/mol", 1e3), unit("cal/mol", 4.184), unit("kcal/mol", 4184.0)];
pub const NUMBER_DENSITY: &[Unit] = &[unit("m^-3|1/m³", 1.0), unit("cm^-3|1/cm³", 1e6)];
pub const AREA: &[Unit] = &[unit("m²", 1.0), unit("cm²", 1e-4), unit("mm²", 1e-6)];
pub const FREQUENCY: &[Unit] = &[unit("Hz", 1.0), unit("kHz", 1e3), unit("MHz", 1e6), unit("GHz", 1e9)];
pub const ANGLE: &[Unit] = &[unit("°|degree|degrees", 1.0), unit("rad", 180.0 / std::f64::consts::PI)];
