//! Compressed rows of lower and upper bounds.

use crate::numeric::{Interval, Number};
use crate::{Result, memory};
use std::ops::Range;

/// One transition of a model.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    /// Its position among all transitions, which is where a [`crate::Reward`] has its value.
    pub index: usize,
    /// The state it leads to.
    pub target: usize,
    /// The least probability or rate.
    pub lower: Number,
    /// The greatest probability or rate. In a lower-only model this repeats `lower`.
    pub upper: Number,
}

impl Transition {
    /// An interval that holds both bounds.
    pub fn enclosure(&self) -> Interval {
        self.lower.enclosure().hull(self.upper.enclosure())
    }
}

/// An array of [`Number`]s with the doubles side by side, for the vector kernels.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbers {
    pub values: Vec<f64>,
    pub tails: Vec<f32>,
}

impl Numbers {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Number {
        Number { value: self.values[index], tail: self.tails[index] }
    }

    #[inline]
    pub fn set(&mut self, index: usize, number: Number) {
        (self.values[index], self.tails[index]) = (number.value, number.tail);
    }

    #[inline(always)]
    pub fn push(&mut self, number: Number) -> Result<()> {
        memory::push(&mut self.values, number.value)?;
        memory::push(&mut self.tails, number.tail)
    }

    pub fn collect(numbers: impl ExactSizeIterator<Item = Number>) -> Result<Self> {
        let mut values = memory::with_capacity(numbers.len())?;
        let mut tails = memory::with_capacity(numbers.len())?;
        for number in numbers {
            values.push(number.value);
            tails.push(number.tail);
        }
        Ok(Self { values, tails })
    }

    pub fn shrink_to_fit(&mut self) {
        self.values.shrink_to_fit();
        self.tails.shrink_to_fit();
    }
}

/// The transitions of all states. Within a row targets may repeat, and bounds may be 0. In a model they ascend.
#[derive(Clone, Debug, Default)]
pub(crate) struct Transitions {
    /// Where each row starts, and last the number of transitions.
    pub offsets: Vec<usize>,
    pub targets: Vec<u32>,
    pub lower: Numbers,
    /// `None` if every upper bound equals its lower bound.
    pub upper: Option<Numbers>,
    /// Rows that are taken as written because the row that they were derived from is; ascending.
    pub as_written: Vec<u32>,
}

impl Transitions {
    pub fn states(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn row(&self, state: usize) -> Range<usize> {
        self.offsets[state]..self.offsets[state + 1]
    }

    #[inline]
    pub fn upper(&self) -> &Numbers {
        self.upper.as_ref().unwrap_or(&self.lower)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Transition {
        let target = self.targets[index] as usize;
        Transition { index, target, lower: self.lower.get(index), upper: self.upper().get(index) }
    }

    /// Appends a transition without touching the offsets.
    #[inline(always)]
    pub fn push(&mut self, target: u32, lower: Number, upper: Number) -> Result<()> {
        if self.upper.is_none() && lower != upper {
            self.upper = Some(Numbers::collect((0..self.lower.len()).map(|index| self.lower.get(index)))?);
        }
        if let Some(uppers) = &mut self.upper {
            uppers.push(upper)?;
        }
        self.lower.push(lower)?;
        memory::push(&mut self.targets, target)
    }

    pub fn set(&mut self, index: usize, number: Number) {
        self.lower.set(index, number);
        if let Some(uppers) = &mut self.upper {
            uppers.set(index, number);
        }
    }
}
