//! Goes through a lesson as a student does. Each bold phrase of an explanation is a claim, and has to be checked.

use std::sync::Arc;

use crate::analysis::{Quantity, Reference};
use crate::app::panels::lessons::progress::LessonProgress;
use crate::app::tests::TestWindow;
use crate::lesson::LIBRARY;
use crate::solver::Solution;

pub struct Walkthrough {
    pub window: TestWindow,
    unchecked: Vec<String>,
    failures: Vec<String>,
    begun: bool,
}

pub fn progress(window: &TestWindow) -> &LessonProgress {
    window.app().lessons.progress.as_ref().unwrap()
}

impl Walkthrough {
    /// Starts the lesson that has this number in the menu.
    pub fn through(number: usize) -> Self {
        let mut window = TestWindow::open("sod");
        window.click("Lessons").click(&LIBRARY[number - 1].title);
        Self { window, unchecked: Vec::new(), failures: Vec::new(), begun: false }
    }

    /// Goes to the next step, runs it to its end, and opens the explanation.
    pub fn step(&mut self, title: &str) -> &mut Self {
        self.close_step();
        if std::mem::replace(&mut self.begun, true) {
            self.window.click("Next step");
        }
        self.window.settle();
        let step = progress(&self.window).step().clone();
        assert_eq!(step.title, title);
        assert_eq!((&*self.window.flow().case, self.window.flow().shown.position), (&step.setup.unwrap().case, 0.0));
        assert!(self.window.has(title) && self.window.has("Predict"));
        self.unchecked = step.explanation.split("**").skip(1).step_by(2).map(str::to_owned).collect();
        let pieces = step.explanation.split(['*', '\n', '=', '.', ',', ':', ';']);
        let passage = pieces.map(str::trim).max_by_key(|piece| piece.len()).unwrap();
        self.window.click("Run it").finish();
        assert!(!self.unchecked.is_empty() && !self.window.has(passage));
        assert!(self.window.click("Explain").has(passage), "{passage}");
        self
    }

    fn close_step(&mut self) {
        self.failures.extend(self.unchecked.drain(..).map(|claim| format!("nothing checks \"{claim}\"")));
    }

    pub fn end(mut self) {
        self.close_step();
        let last = progress(self.window.click("Next step"));
        assert!(last.next().is_none() && last.step().text.ends_with('?'));
        assert!(self.failures.is_empty(), "{}", self.failures.join("\n"));
    }

    /// Changes the case, as the student is told to or as the text supposes.
    pub fn edit(&mut self, assignment: &str) {
        let case = &mut self.window.app_mut().document.case;
        *case = case.with_override(assignment).unwrap();
        self.window.step().finish();
    }

    pub fn runs(&self) -> Vec<Arc<Solution>> {
        self.window.flow().shown.snapshots.iter().map(|run| run.solution.clone()).collect()
    }

    pub fn each(&self, metric: impl Fn(&Solution) -> f64) -> Vec<f64> {
        self.runs().iter().map(|run| metric(run)).collect()
    }

    /// Checks that the claim is in the text, and that the measurement passes `test`.
    pub fn claims<T: std::fmt::Debug>(&mut self, claim: &str, measured: T, test: impl Fn(&T) -> bool) {
        println!("{claim}: {measured:?}");
        match self.unchecked.iter().position(|bold| bold == claim) {
            Some(index) => drop(self.unchecked.remove(index)),
            None => self.failures.push(format!("the text does not say \"{claim}\"")),
        }
        if !test(&measured) {
            self.failures.push(format!("\"{claim}\" is not so: {measured:?}"));
        }
    }

    /// Checks that the measured values round to the claim's numbers in turn, or all to its only number.
    pub fn quotes(&mut self, claim: &str, measured: &[f64]) {
        let words = claim.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
        let numbers: Vec<_> = words.filter(|word| word.parse::<f64>().is_ok()).collect();
        assert!(numbers.len() == measured.len() || numbers.len() == 1 && !measured.is_empty(), "{claim}");
        self.claims(claim, measured, |values| {
            values.iter().zip(numbers.iter().cycle()).all(|(&value, number)| rounds_to(value, number))
        });
    }

    pub fn below(&mut self, claim: &str, measured: &[f64], limit: f64) {
        self.between(claim, measured, [f64::NEG_INFINITY, limit]);
    }

    pub fn above(&mut self, claim: &str, measured: &[f64], limit: f64) {
        self.between(claim, measured, [limit, f64::INFINITY]);
    }

    pub fn between(&mut self, claim: &str, measured: &[f64], [low, high]: [f64; 2]) {
        self.claims(claim, measured, |values| {
            !values.is_empty() && values.iter().all(|&value| low < value && value < high)
        });
    }

    pub fn falls(&mut self, claim: &str, measured: &[f64]) {
        self.claims(claim, measured, |values| values.len() > 1 && values.is_sorted_by(|a, b| a > b));
    }
}

/// The zeros that end a whole number are not significant, after its first two digits.
fn rounds_to(value: f64, number: &str) -> bool {
    let last_place = match number.split_once('.') {
        Some((_, decimals)) => -(decimals.len() as i32),
        None => number.len().saturating_sub(number.trim_end_matches('0').len().max(2)) as i32,
    };
    (value - number.parse::<f64>().unwrap()).abs() <= 0.5 * 10_f64.powi(last_place)
}

/// Returns the value in the first cell of a line that lies beyond x.
pub fn at(quantity: Quantity, x: f64, solution: &Solution) -> f64 {
    quantity.profile(solution).into_iter().find(|point| point[0] > x).unwrap()[1]
}

pub fn extremes(quantity: Quantity, solution: &Solution) -> [f64; 2] {
    let range = crate::render::Range::of(quantity.field(solution)).unwrap();
    [range.low, range.high]
}

pub fn density_error(solution: &Solution) -> f64 {
    Reference::of(&solution.problem).unwrap().l1_error(Quantity::Density, solution).unwrap()
}

#[test]
fn a_number_claims_the_digits_that_it_shows() {
    assert!(rounds_to(0.3031, "0.303") && rounds_to(7987.0, "8000") && rounds_to(20.0, "20") && rounds_to(3.3, "3"));
    assert!(!rounds_to(0.3036, "0.303") && !rounds_to(7900.0, "8000") && !rounds_to(21.0, "20"));
}
