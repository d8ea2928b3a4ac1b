//! Dense non-negative matrices in double-double arithmetic.

use crate::numeric::DoubleDouble;
use crate::numeric::round::{two_product, two_sum};
use crate::run::Run;
use crate::solve::with_vector_units;
use crate::{Result, memory};

/// By rows, with the high and the low words apart for the vector instructions.
pub(super) struct Dense {
    columns: usize,
    high: Vec<f64>,
    low: Vec<f64>,
}

impl Dense {
    pub fn zero(rows: usize, columns: usize) -> Result<Self> {
        let words = || memory::filled(0.0, rows * columns);
        Ok(Self { columns, high: words()?, low: words()? })
    }

    pub fn rows(&self) -> usize {
        self.high.len() / self.columns
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> DoubleDouble {
        let place = row * self.columns + column;
        DoubleDouble { hi: self.high[place], lo: self.low[place] }
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: DoubleDouble) {
        let place = row * self.columns + column;
        (self.high[place], self.low[place]) = (value.hi, value.lo);
    }

    /// Replaces each entry, given its row and column.
    pub fn update(&mut self, new: impl Fn(usize, usize, DoubleDouble) -> DoubleDouble) {
        with_vector_units(
            #[inline(always)]
            || {
                for row in 0..self.rows() {
                    for column in 0..self.columns {
                        self.set(row, column, new(row, column, self.get(row, column)));
                    }
                }
            },
        );
    }

    /// Barring underflow, bounds the relative error in an entry of [`Self::times`] and of three more operations.
    pub fn product_error(&self) -> f64 {
        ((self.columns + 8) as f64 * f64::EPSILON).powi(2)
    }

    /// The product, in time proportional to the non-zero entries of `self`.
    pub fn times(&self, right: &Self, run: &Run) -> Result<Self> {
        let mut product = Self::zero(self.rows(), right.columns)?;
        let rows = product.high.chunks_mut(right.columns).zip(product.low.chunks_mut(right.columns));
        run.map_parts(self.high.len() * right.columns, rows.enumerate().collect(), |(row, (high, low))| {
            with_vector_units(
                #[inline(always)]
                || self.row_times(row, right, high, low),
            );
        });
        Ok(product)
    }

    /// The high words are summed without error; the errors and the low words are summed in plain doubles.
    #[inline(always)]
    fn row_times(&self, row: usize, right: &Self, high: &mut [f64], low: &mut [f64]) {
        let right_rows = right.high.chunks(right.columns).zip(right.low.chunks(right.columns));
        for (inner, (right_high, right_low)) in right_rows.enumerate() {
            let factor = self.get(row, inner);
            if factor.hi == 0.0 {
                continue;
            }
            for ((high, low), (&x, &y)) in
                high.iter_mut().zip(&mut *low).zip(right_high.iter().zip(right_low))
            {
                let (product, product_error) = two_product(factor.hi, x);
                let (sum, sum_error) = two_sum(*high, product);
                *high = sum;
                *low += sum_error + factor.hi.mul_add(y, factor.lo.mul_add(x, product_error));
            }
        }
        for (high, low) in high.iter_mut().zip(low) {
            DoubleDouble { hi: *high, lo: *low } = DoubleDouble::normalised(*high, *low);
        }
    }
}
