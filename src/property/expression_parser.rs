//! Parses expressions and path formulas, with PRISM's precedences.

use super::scalar::Scalar;
use super::syntax::{Arithmetic, Binary, Comparison, Expression, Logic, Name, Path, Rounding, Times};
use super::tokens::{Kind, Tokens};
use crate::Result;

/// From loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Choice,
    Implication,
    Equivalence,
    Disjunction,
    Conjunction,
    Equality,
    Relation,
    Sum,
    Product,
    Power,
    Sign,
}

/// Each operator with its precedence and that of its right operand.
const INFIX: [(&str, Binary, Precedence, Precedence); 15] = {
    use {Arithmetic::*, Comparison::*, Logic::*, Precedence as P};
    [
        ("=>", Binary::Logic(Implies), P::Implication, P::Implication),
        ("<=>", Binary::Logic(Equivalent), P::Equivalence, P::Disjunction),
        ("|", Binary::Logic(Or), P::Disjunction, P::Conjunction),
        ("&", Binary::Logic(And), P::Conjunction, P::Equality),
        ("=", Binary::Compare(Equal), P::Equality, P::Relation),
        ("!=", Binary::Compare(Unequal), P::Equality, P::Relation),
        ("<", Binary::Compare(Less), P::Relation, P::Sum),
        ("<=", Binary::Compare(AtMost), P::Relation, P::Sum),
        (">=", Binary::Compare(AtLeast), P::Relation, P::Sum),
        (">", Binary::Compare(Greater), P::Relation, P::Sum),
        ("+", Binary::Arithmetic(Add), P::Sum, P::Product),
        ("-", Binary::Arithmetic(Subtract), P::Sum, P::Product),
        ("*", Binary::Arithmetic(Multiply), P::Product, P::Power),
        ("/", Binary::Arithmetic(Divide), P::Product, P::Power),
        ("^", Binary::Arithmetic(Power), P::Power, P::Sign),
    ]
};

pub(super) const INEQUALITIES: [(&str, Comparison); 4] = [
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    (">", Comparison::Greater),
];

pub(super) const NO_LTL: &str =
    "only one of X, F, G and U is answered, directly inside an operator: LTL formulas are not";

#[derive(Clone, Copy)]
enum Function {
    Round(Rounding),
    OfTwo(Arithmetic),
    OfMany(Arithmetic),
}

const FUNCTIONS: [(&str, Function); 7] = [
    ("floor", Function::Round(Rounding::Down)),
    ("ceil", Function::Round(Rounding::Up)),
    ("round", Function::Round(Rounding::Nearest)),
    ("pow", Function::OfTwo(Arithmetic::Power)),
    ("mod", Function::OfTwo(Arithmetic::Modulo)),
    ("min", Function::OfMany(Arithmetic::Min)),
    ("max", Function::OfMany(Arithmetic::Max)),
];

impl Tokens<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        self.operand(Precedence::Choice)
    }

    /// A time or threshold, which ends where a formula may begin.
    pub fn quantity(&mut self) -> Result<Expression> {
        self.operand(Precedence::Sum)
    }

    /// An expression of operators that bind at least as tightly as `loosest`.
    fn operand(&mut self, loosest: Precedence) -> Result<Expression> {
        self.nested(|tokens| {
            let first = tokens.primary()?;
            let mut steps = Vec::new();
            while let Some(&(_, operator, _, right)) = INFIX
                .iter()
                .find(|&&(symbol, _, precedence, _)| precedence >= loosest && tokens.accept(symbol))
            {
                steps.push((operator, tokens.operand(right)?));
            }
            let chain = if steps.is_empty() { first } else { Expression::Chain(Box::new(first), steps) };
            if loosest == Precedence::Choice && tokens.accept("?") { tokens.choice(chain) } else { Ok(chain) }
        })
    }

    fn choice(&mut self, condition: Expression) -> Result<Expression> {
        let then = self.expression()?;
        self.expect(":")?;
        Ok(Expression::Choice(Box::new([condition, then, self.expression()?])))
    }

    fn primary(&mut self) -> Result<Expression> {
        if self.accept("(") {
            let inner = self.path_or_expression()?;
            return self.expect(")").map(|()| inner);
        }
        if self.accept("!") {
            return Ok(Expression::Not(Box::new(self.operand(Precedence::Equality)?)));
        }
        if self.accept("-") {
            let step = (Binary::Arithmetic(Arithmetic::Subtract), self.operand(Precedence::Sign)?);
            return Ok(Expression::Chain(Box::new(Expression::Number(Scalar::Integer(0))), vec![step]));
        }
        if let Some(head) = self.accept_operator() {
            return self.operator(head);
        }
        if self.peek_at(1).is("(") {
            if self.accept("filter") {
                return self.filter();
            }
            if let Some(function) = self.accept_any(&FUNCTIONS) {
                return self.call(function);
            }
        }
        self.atom()
    }

    fn atom(&mut self) -> Result<Expression> {
        if let Some(truth) = self.accept_any(&[("true", true), ("false", false)]) {
            return Ok(Expression::Truth(truth));
        }
        let token = self.peek();
        let atom = match token.kind {
            Kind::Number => Expression::Number(Scalar::parse(token.text).ok_or_else(|| {
                self.error_at(token, &format!("`{:.40}` is not a usable number", token.text))
            })?),
            Kind::Quoted => Expression::Name(Name::Quoted(token.unquoted().into())),
            Kind::Word if ["X", "F", "G"].contains(&token.text) => return Err(self.unsupported(NO_LTL)),
            Kind::Word
                if ["log", "multi", "quantile", "func"].contains(&token.text) && self.peek_at(1).is("(") =>
            {
                return Err(self.unsupported(&format!("`{}` is not answered", token.text)));
            }
            Kind::Word if ["A", "E"].contains(&token.text) && self.peek_at(1).is("[") => {
                return Err(self.unsupported("the quantifiers A and E are not answered: use P>=1 or P>0"));
            }
            Kind::Word if token.text != "U" => Expression::Name(Name::Bare(token.text.into())),
            _ => return Err(self.expected("a label, a number, a name or an operator such as `P=?`")),
        };
        self.advance();
        Ok(atom)
    }

    fn call(&mut self, function: Function) -> Result<Expression> {
        self.expect("(")?;
        let first = Box::new(self.expression()?);
        let call = match function {
            Function::Round(rounding) => Expression::Round(rounding, first),
            Function::OfTwo(operation) | Function::OfMany(operation) => {
                self.expect(",")?;
                let mut steps = vec![(Binary::Arithmetic(operation), self.expression()?)];
                while matches!(function, Function::OfMany(_)) && self.accept(",") {
                    steps.push((Binary::Arithmetic(operation), self.expression()?));
                }
                Expression::Chain(first, steps)
            }
        };
        self.expect(")").map(|()| call)
    }

    pub fn path_or_expression(&mut self) -> Result<Expression> {
        let path = if self.accept("X") {
            Path::Next(self.expression()?)
        } else if self.accept("G") {
            Path::Globally { times: self.times()?, safe: self.expression()? }
        } else {
            let safe = if self.accept("F") { None } else { Some(self.expression()?) };
            if (self.peek().is("W") || self.peek().is("R")) && safe.is_some() {
                return Err(self.unsupported("weak until (W) and release (R) are not answered"));
            }
            match safe {
                Some(expression) if !self.accept("U") => return Ok(expression),
                safe => Path::Until { safe, times: self.times()?, target: self.expression()? },
            }
        };
        if self.peek().is("U") { Err(self.unsupported(NO_LTL)) } else { Ok(Expression::Path(Box::new(path))) }
    }

    fn times(&mut self) -> Result<Times> {
        if self.accept("[") {
            let from = self.expression()?;
            self.expect(",")?;
            let to = self.expression()?;
            return self.expect("]").map(|()| Times::Between(from, to));
        }
        if self.peek().is("{") || self.peek().is("^") {
            return Err(self.unsupported("reward bounds on a path are not answered"));
        }
        match self.accept_any(&INEQUALITIES).or_else(|| self.accept("=").then_some(Comparison::Equal)) {
            Some(comparison) => Ok(Times::Compared(comparison, self.quantity()?)),
            None => Ok(Times::Unbounded),
        }
    }
}
