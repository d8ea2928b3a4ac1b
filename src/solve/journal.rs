//! The weights that rows of a policy had before they changed. A proof changes few, so this is far smaller than a copy.

use super::linear::System;
use crate::{Result, memory};

#[derive(Default)]
pub(super) struct Journal {
    rows: Vec<u32>,
    /// Those of each of `rows` in turn.
    weights: Vec<f64>,
}

impl Journal {
    pub fn record(&mut self, row: usize, weights: &[f64]) -> Result<()> {
        self.extend(&[row as u32], weights)
    }

    pub fn append(&mut self, other: &Self) -> Result<()> {
        self.extend(&other.rows, &other.weights)
    }

    fn extend(&mut self, rows: &[u32], weights: &[f64]) -> Result<()> {
        memory::reserve(&mut self.rows, rows.len())?;
        memory::reserve(&mut self.weights, weights.len())?;
        self.rows.extend_from_slice(rows);
        self.weights.extend_from_slice(weights);
        Ok(())
    }

    /// Writes the weights back, and returns their rows. No row may have been recorded twice.
    pub fn undo(self, system: &mut System) -> Vec<u32> {
        let mut rest = &self.weights[..];
        for &row in &self.rows {
            let entries = system.row(row as usize);
            let (weights, later) = rest.split_at(entries.len());
            system.weights[entries].copy_from_slice(weights);
            rest = later;
        }
        self.rows
    }
}
