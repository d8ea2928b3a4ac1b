//! Parses the operators `P`, `R`, `S`, `LRA` and `T`, and filters.

use super::expression_parser::{INEQUALITIES, NO_LTL};
use super::syntax::{Earned, Expression, Filter, Operator, Path, Quantity, Reduction, Times};
use super::tokens::Tokens;
use crate::{Optimum, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Head {
    Probability,
    Reward,
    LongRun,
    Time,
}

const HEADS: [(&str, Head); 5] = [
    ("P", Head::Probability),
    ("R", Head::Reward),
    ("S", Head::LongRun),
    ("LRA", Head::LongRun),
    ("T", Head::Time),
];

/// In the doubled forms, which interval MDPs use, the second half resolves the intervals.
const OPTIMA: [(&str, Optimum); 6] = [
    ("min", Optimum::Min),
    ("max", Optimum::Max),
    ("minmin", Optimum::Min),
    ("maxmin", Optimum::Min),
    ("minmax", Optimum::Max),
    ("maxmax", Optimum::Max),
];

const REDUCTIONS: [(&str, Reduction); 13] = [
    ("min", Reduction::Min),
    ("max", Reduction::Max),
    ("sum", Reduction::Sum),
    ("+", Reduction::Sum),
    ("avg", Reduction::Average),
    ("count", Reduction::Count),
    ("forall", Reduction::ForAll),
    ("&", Reduction::ForAll),
    ("exists", Reduction::Exists),
    ("|", Reduction::Exists),
    ("first", Reduction::First),
    ("state", Reduction::State),
    ("range", Reduction::Range),
];

impl Tokens<'_> {
    /// Takes a word such as `Pmax`, if it begins an operator and is not the name of a constant such as `T`.
    pub fn accept_operator(&mut self) -> Option<(Head, Optimum)> {
        let word = self.peek().text;
        let (head, optimum) = HEADS.iter().find_map(|&(start, head)| {
            let suffix =
                word.get(start.len()..).filter(|_| word[..start.len()].eq_ignore_ascii_case(start))?;
            let stated = OPTIMA.iter().find(|(name, _)| suffix.eq_ignore_ascii_case(name));
            stated
                .map(|&(_, optimum)| optimum)
                .or(suffix.is_empty().then_some(Optimum::Range))
                .map(|optimum| (head, optimum))
        })?;
        let next = self.peek_at(1);
        let asks = (next.is("=") && self.peek_at(2).is("?")) || (next.is("{") && head == Head::Reward);
        let reserved = ["P", "Pmin", "Pmax", "R", "Rmin", "Rmax", "S"].contains(&word);
        (asks || reserved || self.threshold_follows()).then(|| {
            self.advance();
            (head, optimum)
        })
    }

    /// Whether the word is followed by an inequality, a short number or formula, and `[`.
    fn threshold_follows(&self) -> bool {
        const LONGEST: usize = 16;
        let ends = |ahead: &usize| {
            let token = self.peek_at(*ahead);
            ["[", "]", "&", "|", "<", "<=", ">", ">=", "=", "=>", ",", ";", "U", "F", "G"]
                .iter()
                .any(|text| token.is(text))
        };
        INEQUALITIES.iter().any(|(symbol, _)| self.peek_at(1).is(symbol))
            && (3..LONGEST).find(ends).is_some_and(|ahead| self.peek_at(ahead).is("["))
    }

    /// What follows the first word of an operator.
    pub fn operator(&mut self, (head, mut optimum): (Head, Optimum)) -> Result<Expression> {
        let structure = if head == Head::Reward { self.braced()? } else { None };
        if optimum == Optimum::Range {
            optimum = self.accept_any(&OPTIMA).unwrap_or(optimum);
        }
        let threshold = match self.accept_any(&INEQUALITIES) {
            Some(comparison) => Some((comparison, self.quantity()?)),
            None if self.accept("=") && self.accept("?") => None,
            None => return Err(self.expected("`=?` or a threshold such as `>=0.9`")),
        };
        self.expect("[")?;
        let quantity = self.nested(|tokens| match head {
            Head::Probability => tokens.path().map(Quantity::Probability),
            Head::LongRun => tokens.expression().map(Quantity::LongRunShare),
            Head::Time => tokens.target().map(Quantity::TimeUntil),
            Head::Reward => tokens.earned().map(|earned| Quantity::Reward(structure, earned)),
        })?;
        let operator = Expression::Operator(Box::new(Operator { quantity, optimum, threshold }));
        let filtered = self.old_style_filter(operator)?;
        self.expect("]").map(|()| filtered)
    }

    fn braced(&mut self) -> Result<Option<Expression>> {
        if !self.accept("{") {
            return Ok(None);
        }
        let inner = self.expression()?;
        self.expect("}").map(|()| Some(inner))
    }

    fn path(&mut self) -> Result<Path> {
        let first = self.position;
        match self.path_or_expression()? {
            Expression::Path(path) => Ok(*path),
            _ if self.peek().is("]") && self.text_since(first).contains('(') => Err(self.unsupported(NO_LTL)),
            _ => Err(self.expected("a path formula with X, F, G or U")),
        }
    }

    fn target(&mut self) -> Result<Expression> {
        match self.path()? {
            Path::Until { safe: None, target, times: Times::Unbounded } => Ok(target),
            _ => Err(self.unsupported("an expected time or reward takes `F` without a time bound")),
        }
    }

    fn earned(&mut self) -> Result<Earned> {
        if self.accept("S") || self.accept("LRA") {
            Ok(Earned::LongRun)
        } else if self.accept("I") {
            self.expect("=")?;
            self.quantity().map(Earned::Instantaneous)
        } else if self.accept("C") {
            if self.peek().is("]") {
                return Err(self.unsupported("the total reward `C` is not answered: use `C<=t` or `F`"));
            }
            self.expect("<=")?;
            self.quantity().map(Earned::Cumulative)
        } else {
            self.target().map(Earned::Until)
        }
    }

    /// `{states}`, `{states}{min}` or `{states}{min}{max}` before the closing bracket.
    fn old_style_filter(&mut self, operand: Expression) -> Result<Expression> {
        let Some(states) = self.braced()? else { return Ok(operand) };
        let mut reduction = None;
        while self.accept("{") {
            let stated = self.accept_any(&REDUCTIONS[..2]).ok_or_else(|| self.expected("`min` or `max`"))?;
            reduction =
                Some(if reduction.is_some_and(|other| other != stated) { Reduction::Range } else { stated });
            self.expect("}")?;
        }
        Ok(Expression::Filter(Box::new(Filter {
            reduction: reduction.unwrap_or(Reduction::Range),
            operand,
            states,
        })))
    }

    /// What follows the word `filter`.
    pub fn filter(&mut self) -> Result<Expression> {
        self.expect("(")?;
        let names = "min, max, range, sum, avg, first, state, count, forall or exists";
        if ["argmin", "argmax", "print", "printall", "store"].iter().any(|name| self.peek().is(name)) {
            return Err(
                self.unsupported(&format!("the filter `{}` is not answered: use {names}", self.peek().text))
            );
        }
        let reduction = self.accept_any(&REDUCTIONS).ok_or_else(|| self.expected(names))?;
        self.expect(",")?;
        let operand = self.expression()?;
        let states = if self.accept(",") { self.expression()? } else { Expression::Truth(true) };
        self.expect(")").map(|()| Expression::Filter(Box::new(Filter { reduction, operand, states })))
    }
}
