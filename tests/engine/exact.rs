//! Measures of one small chain, in exact rational arithmetic and by the textbook route.

use num_rational::BigRational;
use num_traits::{One, Zero};

pub type Exact = BigRational;

/// A value that may be infinite, which is `None`.
pub type Value = Option<Exact>;

/// One row of a chain: the weight towards each state, and what is earned per step or unit of time.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub weights: Vec<Exact>,
    pub earning: Exact,
}

pub struct Chain<'a>(pub Vec<&'a Row>);

/// Gauss-Jordan elimination on an augmented matrix with a unique solution.
fn solve(mut rows: Vec<Vec<Exact>>) -> Vec<Exact> {
    let size = rows.len();
    for column in 0..size {
        let pivot = (column..size).find(|&row| !rows[row][column].is_zero()).expect("a unique solution");
        rows.swap(column, pivot);
        let pivot_row: Vec<Exact> = rows[column].iter().map(|entry| entry / &rows[column][column]).collect();
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot_row).for_each(|(entry, pivot)| *entry -= &factor * pivot);
        }
        rows[column] = pivot_row;
    }
    rows.into_iter().map(|row| row[size].clone()).collect()
}

impl Chain<'_> {
    /// Which states each state can reach without leaving a state that is not `open`.
    fn reaches(&self, open: impl Fn(usize) -> bool) -> Vec<Vec<bool>> {
        let size = self.0.len();
        let step = |from: usize, to: usize| from == to || (open(from) && !self.0[from].weights[to].is_zero());
        let mut reach: Vec<Vec<bool>> =
            (0..size).map(|from| (0..size).map(|to| step(from, to)).collect()).collect();
        for via in 0..size {
            for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
                reach[from][to] |= reach[from][via] && reach[via][to];
            }
        }
        reach
    }

    /// The total earned, if `earns`, until a state with a fixed value, plus that value.
    fn total(&self, fixed: &[Value], earns: bool) -> Vec<Exact> {
        let size = self.0.len();
        let equation = |(state, row): (usize, &&Row)| {
            let mut equation = vec![Exact::zero(); size + 1];
            if let Some(value) = &fixed[state] {
                (equation[state], equation[size]) = (Exact::one(), value.clone());
                return equation;
            }
            for (target, weight) in row.weights.iter().enumerate() {
                equation[state] += weight;
                equation[target] -= weight;
            }
            equation[size] = if earns { row.earning.clone() } else { Exact::zero() };
            equation
        };
        solve(self.0.iter().enumerate().map(equation).collect())
    }

    pub fn until(&self, safe: &[bool], target: &[bool]) -> Vec<Exact> {
        let reach = self.reaches(|state| safe[state] && !target[state]);
        let fixed = |state: usize| match target[state] {
            true => Some(Exact::one()),
            false => (!reach[state].iter().zip(target).any(|(&a, &b)| a && b)).then(Exact::zero),
        };
        self.total(&(0..target.len()).map(fixed).collect::<Vec<_>>(), false)
    }

    pub fn reward_until(&self, target: &[bool]) -> Vec<Value> {
        let sure: Vec<bool> = self.until(&vec![true; target.len()], target).iter().map(One::is_one).collect();
        let fixed: Vec<Value> =
            sure.iter().zip(target).map(|(&sure, &target)| (target || !sure).then(Exact::zero)).collect();
        self.total(&fixed, true).into_iter().zip(sure).map(|(value, sure)| sure.then_some(value)).collect()
    }

    pub fn long_run(&self) -> Vec<Exact> {
        let (size, reach) = (self.0.len(), self.reaches(|_| true));
        let gain = |state: usize| {
            let class: Vec<usize> = (0..size).filter(|&other| reach[state][other]).collect();
            class.iter().all(|&other| reach[other][state]).then(|| self.class_gain(&class))
        };
        self.total(&(0..size).map(gain).collect::<Vec<_>>(), false)
    }

    fn class_gain(&self, class: &[usize]) -> Exact {
        let flow = |from: usize, to: usize| {
            let weights = &self.0[from].weights;
            if from == to { &weights[to] - weights.iter().sum::<Exact>() } else { weights[to].clone() }
        };
        let balance = |&to: &usize| class.iter().map(|&from| flow(from, to)).chain([Exact::zero()]).collect();
        let mut equations: Vec<Vec<Exact>> = class[1..].iter().map(balance).collect();
        equations.push(vec![Exact::one(); class.len() + 1]);
        solve(equations).iter().zip(class).map(|(share, &state)| share * &self.0[state].earning).sum()
    }
}
