//! Notes on a case that is valid, but may not do what its author expects.

use super::{Basis, Case, MeshKind, Resolved, Slider, StateSpec, StateValue};
use crate::analysis::{FieldGroup, Quantity};
use crate::gas::GasModel;
use crate::input::{excerpt, format_count, list, unknown};
use crate::solver::{Condition, End, Shape};

/// Below this Mach number the subsonic region behind a detached shock may reach the outflow.
const MIN_FITTED_MACH: f64 = 1.49;
/// Fractions that are given to four decimals may miss 1 by this much.
const ROUNDED_FRACTIONS: f64 = 1e-4;
/// A fixed time step that needs more steps than this is likely to be mistyped.
const MAX_USUAL_STEPS: f64 = 1e7;

impl Case {
    pub(crate) fn notes(&self) -> Vec<String> {
        self.notes_beyond(0.0)
    }

    /// Returns the notes without those on fractions that miss 1 only because they are rounded.
    pub(crate) fn main_notes(&self) -> Vec<String> {
        self.notes_beyond(ROUNDED_FRACTIONS)
    }

    fn notes_beyond(&self, rounding: f64) -> Vec<String> {
        let Ok(resolved) = self.resolve() else { return Vec::new() };
        (self.source.note.iter().cloned())
            .chain(self.mesh_file_notes().iter().cloned())
            .chain(self.many_steps())
            .chain(self.normalised_fractions(rounding))
            .chain(self.regions_outside())
            .chain(self.guarantees_off(&resolved))
            .chain(self.ineffective_model(&resolved))
            .chain(self.inert_molecules(&resolved))
            .chain(self.gas.set().caveat.clone().filter(|_| self.gas.model.has_finite_rates()))
            .chain(self.low_mach_number(&resolved))
            .chain(self.boundary_notes(&resolved))
            .chain(self.unknown_fields(&resolved))
            .chain(self.unknown_sliders())
            .chain(self.unsuitable_picture())
            .chain(self.data.iter().flat_map(|set| set.notes.iter().map(|note| format!("{}: {note}", set.label))))
            .collect()
    }

    fn mesh_file_notes(&self) -> &[String] {
        if let MeshKind::File { description, .. } = &self.mesh.kind { &description.notes } else { &[] }
    }

    fn many_steps(&self) -> Option<String> {
        let End::Time(end) = self.solver.end else { return None };
        let steps = (end / self.solver.time_step?).round();
        let is_limited = self.solver.max_steps.is_some_and(|limit| (limit as f64) < steps);
        (steps > MAX_USUAL_STEPS && !is_limited).then(|| {
            let steps = format_count(steps as usize);
            format!("solver.time_step needs {steps} steps to reach solver.end_time; raise it, or use solver.cfl.")
        })
    }

    /// An unknown field is no error, because taking a species out of the gas takes its fields away.
    fn unknown_fields(&self, resolved: &Resolved) -> impl Iterator<Item = String> {
        let (gas, view) = (&resolved.gas, &self.view);
        let keys = [("fields", &view.fields[..]), ("profiles", &view.profiles), ("below", view.below.as_slice())];
        let names = keys.into_iter().flat_map(|(key, names)| names.iter().map(move |name| (key, name)));
        names.filter(|(_, name)| FieldGroup::parse(name, gas).is_none()).map(|(key, name)| {
            let fields = FieldGroup::offered(gas).chain(Quantity::known(gas).map(FieldGroup::One));
            let known: Vec<_> = fields.map(|field| field.name(gas)).collect();
            format!("view.{key} leaves out an {}.", unknown("field", name, &known))
        })
    }

    /// A key that the case has lost is no error, since an edit may give a state by other values.
    fn unknown_sliders(&self) -> impl Iterator<Item = String> {
        let is_unknown = |key: &&String| Slider::parse(key, self).is_none();
        self.view.sliders.iter().filter(is_unknown).map(|key| {
            format!(
                "view.sliders has no slider for \"{}\"; name a number of a state, such as states.NAME.p.",
                excerpt(key)
            )
        })
    }

    fn unsuitable_picture(&self) -> Option<String> {
        let needed = self.view.show.unmet_requirement(self.is_line())?;
        Some(format!("view.show = \"{}\" needs {needed}, so the flow is shown.", self.view.show.name()))
    }

    fn normalised_fractions(&self, rounding: f64) -> impl Iterator<Item = String> {
        self.states.iter().filter_map(move |(name, spec)| {
            let StateSpec::Given(given) = spec else { return None };
            if given.formulas.iter().any(|(value, _)| matches!(value, StateValue::Fraction(_))) {
                return None;
            }
            let sum: f64 = given.composition.fractions.iter().map(|(_, fraction)| fraction).sum();
            let basis = if given.composition.basis == Basis::Mass { "mass" } else { "mole" };
            let (name, shown) = (&name.0, (sum * 1e9).round() / 1e9);
            ((shown - 1.0).abs() > rounding)
                .then(|| format!("The {basis} fractions of \"{name}\" sum to {shown} and were normalised to 1."))
        })
    }

    fn regions_outside(&self) -> impl Iterator<Item = String> {
        let domain = match self.mesh.kind {
            MeshKind::Line { x, .. } => [Some(x), None],
            MeshKind::Box { x, y, .. } => [Some(x), Some(y)],
            _ => [None; 2],
        };
        self.initial.regions.iter().filter_map(move |region| {
            let extent = match region.shape {
                Shape::Band { x, y } => [x, y],
                Shape::Circle { center, radius } => center.map(|middle| Some([middle - radius, middle + radius])),
                Shape::Wave { .. } | Shape::Pulse { .. } | Shape::Where(_) => [None; 2],
            };
            let apart = |axis: usize| extent[axis].zip(domain[axis]).is_some_and(|(a, b)| a[1] <= b[0] || b[1] <= a[0]);
            (apart(0) || apart(1)).then(|| format!("A region of \"{}\" lies outside the mesh.", region.state.0))
        })
    }

    fn guarantees_off(&self, resolved: &Resolved) -> Vec<String> {
        let mut notes = Vec::new();
        let settings = &self.solver;
        let gammas = resolved.states.iter().map(|(_, state)| resolved.gas.gamma(&state.mass_fractions));
        let largest = gammas.fold(1.0, f64::max);
        if settings.gamma <= largest && !settings.flux.is_perfect_gas() {
            notes.push(format!(
                "The relaxation γ = {:.4} is not above the mixture's γ(Y) = {largest:.4}, so the guarantees are off.",
                settings.gamma
            ));
        }
        if settings.cfl > settings.safe_courant() && settings.time_step.is_none() {
            let (cfl, safe) = (settings.cfl as f32, settings.safe_courant());
            notes.push(format!("The CFL number {cfl} is above {safe}, so the guarantees are off."));
        }
        notes
    }

    fn ineffective_model(&self, resolved: &Resolved) -> Option<String> {
        let (gas, model) = (&resolved.gas, self.gas.model);
        let is_present = |name: &&str| gas.find(name).is_some_and(|id| gas.set().holds(&gas.species()[id.0]));
        let (present, missing): (Vec<&str>, _) =
            gas.set().species.iter().map(|one| one.name.as_str()).partition(is_present);
        match model {
            GasModel::Frozen => None,
            _ if gas.molecules().is_empty() && (present.len() < 2 || !model.changes_composition()) => {
                Some(format!("No species vibrates, so the {} model has nothing to act on.", model.name()))
            }
            _ if model.changes_composition() && !missing.is_empty() => Some(format!(
                "gas.species lacks {}, so the reactions that involve them do not run.",
                missing.join(", ")
            )),
            _ => None,
        }
    }

    /// Only a case that names its set gets this note.
    fn inert_molecules(&self, resolved: &Resolved) -> Option<String> {
        let set = self.gas.set.as_ref().filter(|_| self.gas.model.changes_composition())?.set();
        let inert = resolved.gas.species().iter().filter(|one| !set.holds(one) && one.theta_v().is_some());
        let names = list(inert.map(|one| &one.name));
        (!names.is_empty())
            .then(|| format!("The set {} has no reactions for {names}, which will not dissociate.", set.name))
    }

    /// The gas behind a moving shock is fed in as it is, however slow.
    fn boundary_notes(&self, resolved: &Resolved) -> impl Iterator<Item = String> {
        self.boundaries.iter().filter_map(|(boundary, condition)| {
            let name = condition.state()?;
            let state = resolved.state(name)?;
            let mach = state.velocity[0].hypot(state.velocity[1]) / resolved.gas.sound_speed(state);
            let (is_given, name) = (matches!(self.state(name)?, StateSpec::Given(_)), &name.0);
            match condition {
                Condition::Inflow(_) if mach < 1.0 && is_given => Some(format!(
                    "The inflow \"{boundary}\" is subsonic (Mach {mach:.2}), so the flow there need not keep the values of \
                     \"{name}\". To hold a stagnation pressure and temperature, use {{ reservoir = \"{name}\" }}."
                )),
                Condition::Reservoir(_) if mach > 0.0 => Some(format!(
                    "The reservoir \"{boundary}\" is at rest, so it takes the p and T of \"{name}\" without its velocity."
                )),
                _ => None,
            }
        })
    }

    fn low_mach_number(&self, resolved: &Resolved) -> Option<String> {
        let note = "Below Mach 1.5 a detached shock may not fit the mesh, and the flow may leave it subsonic.";
        self.design_freestream(resolved)
            .is_ok_and(|freestream| freestream.mach < MIN_FITTED_MACH)
            .then(|| note.to_owned())
    }
}
