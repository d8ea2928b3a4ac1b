//! Evaluates an expression in all states at once.

use super::column::{Column, Values};
use super::expression_parser::NO_LTL;
use super::syntax::{Binary, Expression, Name, Scope};
use super::tokens::too_deep;
use super::{Method, Verdict, names};
use crate::run::Run;
use crate::{Error, Model, Options, Result, StateSet, Status};
use std::collections::HashMap;

/// The evaluation of one property on one model. A `focus` of `None` stands for all states.
pub(super) struct Evaluator<'m, 'p> {
    pub model: &'m Model,
    scope: &'p Scope,
    /// `None` to only validate, with every operator taken as unknown.
    pub method: Option<&'p Method>,
    /// Whether an operator has been taken as unknown. Its value may make a division by zero irrelevant.
    pub has_skipped: bool,
    /// Shares the time limit among the operators.
    pub run: Run<'p>,
    /// What operators are asked for.
    pub precision: f64,
    /// The worst status among the operators that the answer depends on.
    pub status: Status,
    /// The method of the last operator, and the most iterations of any.
    pub effort: (&'static str, u64),
    /// The definitions being expanded, each with its depth.
    expanding: Vec<(&'p Name, usize)>,
    /// Each definition is evaluated once, however often it is used.
    expanded: HashMap<&'p Name, Column>,
}

impl<'m, 'p> Evaluator<'m, 'p> {
    pub fn new(
        model: &'m Model,
        scope: &'p Scope,
        method: Option<&'p Method>,
        options: &'p Options,
    ) -> Result<Self> {
        Ok(Self {
            model,
            scope,
            method,
            has_skipped: false,
            run: Run::new(options)?,
            precision: options.precision,
            status: Status::Converged,
            effort: ("expression", 0),
            expanding: Vec::new(),
            expanded: HashMap::new(),
        })
    }

    pub fn column(&mut self, expression: &Expression, focus: Option<&StateSet>) -> Result<Column> {
        match expression {
            Expression::Truth(holds) => Ok(Column::Truths(Values::same(Some((*holds).into())))),
            Expression::Number(number) => Ok(Column::Numbers(Values::same(number.clone()))),
            Expression::Name(name) => self.named(name),
            Expression::Not(operand) => self
                .column(operand, focus)?
                .truths()?
                .map(|truth| truth.map(|holds| !holds))
                .map(Column::Truths),
            Expression::Chain(first, steps) => self.chain(first, steps, focus),
            Expression::Choice(parts) => self.choice(parts, focus),
            Expression::Round(rounding, operand) => self
                .column(operand, focus)?
                .numbers()?
                .map(|number| rounding.apply(number))
                .map(Column::Numbers),
            Expression::Path(_) => Err(Error::unsupported(NO_LTL)),
            Expression::Operator(operator) => self.operator_column(operator, focus),
            Expression::Filter(filter) => self.filter_column(filter),
        }
    }

    fn chain(
        &mut self,
        first: &Expression,
        steps: &[(Binary, Expression)],
        focus: Option<&StateSet>,
    ) -> Result<Column> {
        let first = self.column(first, focus)?;
        steps
            .iter()
            .try_fold(first, |left, (operator, right)| left.combine(*operator, self.column(right, focus)?))
    }

    fn choice(
        &mut self,
        [condition, then, otherwise]: &[Expression; 3],
        focus: Option<&StateSet>,
    ) -> Result<Column> {
        self.column(condition, focus)?.choose(self.column(then, focus)?, self.column(otherwise, focus)?)
    }

    /// The states where a formula holds for every chain, and those where it may hold.
    pub fn sure_and_possible(&mut self, formula: &Expression) -> Result<[StateSet; 2]> {
        let before = self.status;
        let mut truths = self.column(formula, None)?.truths()?;
        if self.has_skipped {
            truths = truths.map(|truth| truth.or(Some(Verdict::Unknown)))?;
        }
        let sets = truths.sure_and_possible(self.model.states())?;
        // Once a formula is decided everywhere, it no longer matters how precisely.
        self.status = if sets[0] == sets[1] { before } else { self.status.max(Status::PrecisionLimit) };
        Ok(sets)
    }

    /// The states where a formula holds, which must not depend on the chain.
    pub fn decided(&mut self, formula: &Expression) -> Result<StateSet> {
        let [sure, possible] = self.sure_and_possible(formula)?;
        let open = possible.iter().find(|&state| !sure.contains(state));
        match open {
            Some(state) if self.method.is_some() => {
                Err(Error::unsupported("a definite set is needed, but a threshold is mixed or unknown")
                    .at_state(state))
            }
            _ => Ok(possible),
        }
    }

    /// The model's own names come first, so that a property may be named after the label it asks about.
    fn named(&mut self, name: &Name) -> Result<Column> {
        if let Some(column) = names::in_model(self.model, name) {
            return self.check_unambiguous(name).and(column);
        }
        if let Some(column) = self.expanded.get(name) {
            return column.try_clone();
        }
        let unknown = || names::unknown(self.model, self.scope, name);
        let (name, definition) = self.scope.definitions.get_key_value(name).ok_or_else(unknown)?;
        let unset = || Error::argument(format!("the constant {name} is declared, but was given no value"));
        let value = definition.value.as_ref().ok_or_else(unset)?;
        if self.expanding.iter().any(|(outer, _)| *outer == name) {
            return Err(Error::syntax(format!("{name} is defined in terms of itself")));
        }
        self.expanding.push((name, definition.depth));
        if self.expanding.iter().map(|(_, depth)| depth).sum::<usize>() > self.scope.max_nesting {
            return Err(too_deep(self.scope.max_nesting));
        }
        let column = self.column(value, None)?;
        self.expanding.pop();
        self.expanded.entry(name).or_insert(column).try_clone()
    }

    fn check_unambiguous(&self, name: &Name) -> Result<()> {
        match self.scope.definitions.get(name) {
            Some(definition) if !definition.is_property => {
                Err(Error::argument(format!("{name} is defined both in the model and among the properties")))
            }
            _ => Ok(()),
        }
    }

    /// What a name stands for, so that a named operator is answered like the operator itself.
    pub fn resolved<'e>(&self, mut expression: &'e Expression) -> &'e Expression
    where
        'p: 'e,
    {
        for _ in 0..self.scope.max_nesting {
            let Expression::Name(name) = expression else { break };
            match self.scope.definitions.get(name).and_then(|definition| definition.value.as_ref()) {
                Some(value) if !names::is_in_model(self.model, name) => expression = value,
                _ => break,
            }
        }
        expression
    }
}
