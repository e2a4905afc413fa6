//! Anderson acceleration (Journal of the ACM 12, 1965) of a fixed-point map x ↦ g(x).

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

/// How a pair of successive iterates differed. Single precision halves the memory, and a
/// difference needs no more.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Secant {
    /// Of the change g(x) - x, scaled to length 1.
    change: Vec<f32>,
    /// Of g(x), on the same scale.
    image: Vec<f32>,
    /// The products of `change` with those of the earlier secants, the latest first, from its own.
    products: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Anderson {
    secants: VecDeque<Secant>,
    last_change: Vec<f64>,
    last_image: Vec<f64>,
}

/// In eight running sums, so that it vectorises without changing its result.
fn dot(a: &[f32], b: &[f32]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + f64::from(a[lane]) * f64::from(b[lane]));
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| f64::from(*a) * f64::from(*b)).sum::<f64>()
}

pub fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|value| value * value).sum::<f64>().sqrt()
}

impl Anderson {
    /// The image that was last given to [`Self::extrapolate`], as it was given.
    pub fn last_image(&self) -> &[f64] {
        &self.last_image
    }

    pub fn fits(&self, size: usize) -> bool {
        let sized = |(index, secant): (usize, &Secant)| {
            secant.change.len() == size && secant.image.len() == size && secant.products.len() > index
        };
        self.secants.iter().enumerate().all(sized)
            && self.last_change.len() == self.last_image.len()
            && [0, size].contains(&self.last_image.len())
    }

    /// Takes g(x) and g(x) - x, and returns the mixture of the last `depth` + 1 images whose change
    /// would be least if g were linear.
    pub fn extrapolate(&mut self, image: Vec<f64>, change: Vec<f64>, depth: usize) -> Vec<f64> {
        self.remember(&image, &change, depth);
        let size = length(&change);
        let unit: Vec<f32> = change.iter().map(|value| (value / size) as f32).collect();
        let weights = self.least_squares(self.secants.iter().map(|secant| dot(&secant.change, &unit)).collect());
        let mut shift = vec![0f32; image.len()];
        for (secant, weight) in self.secants.iter().zip(weights) {
            shift.iter_mut().zip(&secant.image).for_each(|(shift, image)| *shift += weight as f32 * image);
        }
        let mixed = image.iter().zip(shift).map(|(value, shift)| value - size * f64::from(shift)).collect();
        (self.last_image, self.last_change) = (image, change);
        mixed
    }

    fn remember(&mut self, image: &[f64], change: &[f64], depth: usize) {
        let apart = change.iter().zip(&self.last_change).map(|(new, old)| (new - old).powi(2)).sum::<f64>().sqrt();
        if apart == 0.0 {
            return;
        }
        let difference = |new: &[f64], old: &[f64]| -> Vec<f32> {
            new.iter().zip(old).map(|(new, old)| ((new - old) * apart.recip()) as f32).collect()
        };
        while self.secants.len() >= depth {
            self.secants.pop_front();
        }
        let (change, image) = (difference(change, &self.last_change), difference(image, &self.last_image));
        let earlier = self.secants.iter().rev().map(|secant| &secant.change);
        let products = [&change].into_iter().chain(earlier).map(|other| dot(other, &change)).collect();
        self.secants.push_back(Secant { change, image, products });
    }

    /// Solves the normal equations, with a little added to the diagonal against secants that are
    /// nearly parallel.
    fn least_squares(&self, mut values: Vec<f64>) -> Vec<f64> {
        const RIDGE: f64 = 1e-9;
        let count = values.len();
        let entry =
            |i: usize, j: usize| self.secants[i.max(j)].products[i.abs_diff(j)] + if i == j { RIDGE } else { 0.0 };
        let mut matrix: Vec<Vec<f64>> = (0..count).map(|i| (0..count).map(|j| entry(i, j)).collect()).collect();
        for pivot in 0..count {
            let pivot_row = matrix[pivot].clone();
            for row in (0..count).filter(|&row| row != pivot) {
                let factor = matrix[row][pivot] / pivot_row[pivot];
                matrix[row].iter_mut().zip(&pivot_row).for_each(|(entry, above)| *entry -= factor * above);
                values[row] -= factor * values[pivot];
            }
        }
        values.iter().enumerate().map(|(index, value)| value / matrix[index][index]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_linear_map_is_solved_in_about_as_many_steps_as_it_has_modes() {
        let rates = [0.999, 0.99, -0.95, 0.5];
        let (mut x, mut anderson) = (vec![0.0; 4], Anderson::default());
        for _ in 0..14 {
            let image: Vec<f64> = x.iter().zip(rates).map(|(x, rate)| 1.0 + rate * (x - 1.0)).collect();
            let change = image.iter().zip(&x).map(|(image, x)| image - x).collect();
            x = anderson.extrapolate(image, change, 6);
        }
        assert!(x.iter().all(|x| (x - 1.0).abs() < 1e-6), "{x:?}");
    }
}
