//! Three first-order approximations of one step `exp(h Q)`, to compare with. None gives a bound.

use crate::benchmark::Benchmark;

type Matrix = Vec<Vec<f64>>;

/// A matrix whose rows depend on the rates times the step, and on their sum.
fn step_matrix(
    system: &Benchmark,
    step: f64,
    diagonal: fn(f64) -> f64,
    other: fn(f64, f64) -> f64,
) -> Matrix {
    let row = |from: usize| {
        let rates: Vec<f64> = (0..=system.units).map(|to| step * system.rate(from, to)).collect();
        let exit = rates.iter().sum();
        rates
            .iter()
            .enumerate()
            .map(|(to, &rate)| if to == from { diagonal(exit) } else { other(rate, exit) })
            .collect()
    };
    (0..=system.units).map(row).collect()
}

/// Forward Euler: `I + h Q`. It needs `h` below the shortest mean holding time.
pub fn forward_euler(system: &Benchmark, step: f64) -> Matrix {
    step_matrix(system, step, |exit| 1.0 - exit, |rate, _| rate)
}

/// The finite-volume scheme of Cocozza-Thivent and Eymard.
pub fn finite_volume(system: &Benchmark, step: f64) -> Matrix {
    step_matrix(system, step, |exit| 1.0 / (1.0 + exit), |rate, exit| rate / (1.0 + exit))
}

/// External uniformisation: the inverse of `I - h Q`, whose dominant diagonal needs no pivoting.
pub fn external_uniformisation(system: &Benchmark, step: f64) -> Matrix {
    let mut matrix = step_matrix(system, step, |exit| 1.0 + exit, |rate, _| -rate);
    for pivot in 0..matrix.len() {
        let scale = std::mem::replace(&mut matrix[pivot][pivot], 1.0);
        let pivot_row: Vec<f64> = matrix[pivot].iter().map(|entry| entry / scale).collect();
        for row in &mut matrix {
            let factor = std::mem::take(&mut row[pivot]);
            row.iter_mut().zip(&pivot_row).for_each(|(entry, above)| *entry -= factor * above);
        }
        matrix[pivot] = pivot_row;
    }
    matrix
}

/// The value in state `start` after each of `steps` applications of `matrix` to `values`.
pub fn follow(matrix: &Matrix, mut values: Vec<f64>, start: usize, steps: u64) -> Vec<f64> {
    let step = |_| {
        values = matrix.iter().map(|row| row.iter().zip(&values).map(|(p, x)| p * x).sum()).collect();
        values[start]
    };
    (0..steps).map(step).collect()
}
