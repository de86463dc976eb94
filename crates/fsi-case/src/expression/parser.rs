//! The grammar of expressions, with the precedence of mathematics: `-x^2` is `-(x^2)`.
//!
//! General-purpose evaluators tend to bind the sign tighter, which silently turns the Gaussian
//! `exp(-x^2)` into `exp(x^2)`.

use std::f64::consts::{E, PI};

use super::tree::{Expression, Operator};
use crate::diagnostic::{alternatives, brief, nearest};
use crate::limits::{MAX_EXPRESSION_BYTES, MAX_EXPRESSION_DEPTH};

#[derive(Clone, Copy)]
enum Function {
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    If,
}

const CONSTANTS: [(&str, f64); 3] = [("pi", PI), ("π", PI), ("e", E)];

const FUNCTIONS: [(&str, Function); 27] = [
    ("sin", Function::Unary(f64::sin)),
    ("cos", Function::Unary(f64::cos)),
    ("tan", Function::Unary(f64::tan)),
    ("asin", Function::Unary(f64::asin)),
    ("acos", Function::Unary(f64::acos)),
    ("atan", Function::Unary(f64::atan)),
    ("sinh", Function::Unary(f64::sinh)),
    ("cosh", Function::Unary(f64::cosh)),
    ("tanh", Function::Unary(f64::tanh)),
    ("exp", Function::Unary(f64::exp)),
    ("ln", Function::Unary(f64::ln)),
    ("log", Function::Unary(f64::ln)),
    ("log2", Function::Unary(f64::log2)),
    ("log10", Function::Unary(f64::log10)),
    ("sqrt", Function::Unary(f64::sqrt)),
    ("cbrt", Function::Unary(f64::cbrt)),
    ("abs", Function::Unary(f64::abs)),
    ("sign", Function::Unary(|x| if x == 0.0 { 0.0 } else { x.signum() })),
    ("floor", Function::Unary(f64::floor)),
    ("ceil", Function::Unary(f64::ceil)),
    ("round", Function::Unary(f64::round)),
    ("atan2", Function::Binary(f64::atan2)),
    ("hypot", Function::Binary(f64::hypot)),
    ("pow", Function::Binary(f64::powf)),
    ("min", Function::Binary(f64::min)),
    ("max", Function::Binary(f64::max)),
    ("if", Function::If),
];

const COMPARISONS: [(&str, Operator); 4] = [
    ("<=", Operator::Call(|a, b| f64::from(a <= b))),
    (">=", Operator::Call(|a, b| f64::from(a >= b))),
    ("<", Operator::Call(|a, b| f64::from(a < b))),
    (">", Operator::Call(|a, b| f64::from(a > b))),
];

pub(super) struct Mistake {
    pub message: String,
    pub help: Option<String>,
}

type Parsed = Result<Expression, Mistake>;

fn mistake(message: String) -> Mistake {
    Mistake { message, help: None }
}

pub(super) fn parse(text: &str, variables: &[&str]) -> Parsed {
    if text.len() > MAX_EXPRESSION_BYTES {
        let limit = MAX_EXPRESSION_BYTES;
        return Err(mistake(format!("the expression is over the limit of {limit} characters")));
    }
    let mut parser = Parser { rest: text.trim_start(), variables, depth: 0 };
    let expression = parser.comparison()?;
    if parser.rest.is_empty() { Ok(expression) } else { Err(parser.expected("an operator")) }
}

struct Parser<'a> {
    /// The text still to read; it never starts with a blank.
    rest: &'a str,
    variables: &'a [&'a str],
    depth: usize,
}

impl<'a> Parser<'a> {
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.starts_with(symbol) && !self.take(symbol.len()).is_empty()
    }

    fn operator(&mut self, choices: &[(&str, Operator)]) -> Option<Operator> {
        choices.iter().find(|(symbol, _)| self.eat(symbol)).map(|&(_, operator)| operator)
    }

    fn expected(&self, what: &str) -> Mistake {
        let place = match self.rest {
            "" => "at the end of the expression".into(),
            rest => format!("before `{}`", brief(rest)),
        };
        let help = match self.rest.chars().next() {
            Some(',') => Some("decimals take a point, as in 1.5"),
            Some('<' | '>') => Some("write `a < x < b` as `(a < x)*(x < b)`"),
            Some(c) if c.is_alphanumeric() || c == '(' => Some("write products out, as in `2*x`"),
            _ => None,
        };
        Mistake { message: format!("expected {what} {place}"), help: help.map(String::from) }
    }

    fn comparison(&mut self) -> Parsed {
        let left = self.sum()?;
        match self.operator(&COMPARISONS) {
            Some(operator) => Ok(left.then(operator, self.sum()?)),
            None => Ok(left),
        }
    }

    fn sum(&mut self) -> Parsed {
        self.chain(&[("+", Operator::Add), ("-", Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain(&[("*", Operator::Multiply), ("/", Operator::Divide)], Self::signed)
    }

    fn chain(
        &mut self,
        operators: &[(&str, Operator)],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut left = operand(self)?;
        while let Some(operator) = self.operator(operators) {
            left = left.then(operator, operand(self)?);
        }
        Ok(left)
    }

    /// Every recursion passes through here, so this is where depth is counted.
    fn signed(&mut self) -> Parsed {
        if self.depth > MAX_EXPRESSION_DEPTH {
            let limit = MAX_EXPRESSION_DEPTH;
            return Err(mistake(format!("the expression nests deeper than the limit of {limit}")));
        }
        self.depth += 1;
        let expression = if self.eat("-") {
            self.signed()?.through(|x| -x)
        } else if self.eat("+") {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(expression)
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        Ok(match self.signed()? {
            Expression::Constant(2.0) => base.through(|x| x * x),
            exponent => base.then(Operator::Call(f64::powf), exponent),
        })
    }

    fn atom(&mut self) -> Parsed {
        match self.rest.chars().next() {
            Some('(') => self.arguments().map(|[inner]| inner),
            Some('0'..='9' | '.') => self.number(),
            Some(c) if c.is_alphabetic() => self.name(),
            _ => Err(self.expected("a number, a name or `(`")),
        }
    }

    fn number(&mut self) -> Parsed {
        let digits = |text: &'a str| text.trim_start_matches(|c| matches!(c, '0'..='9' | '.'));
        let mut after = digits(self.rest);
        if let Some(exponent) = after.strip_prefix(['e', 'E']) {
            after = digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent));
        }
        let text = self.take(self.rest.len() - after.len());
        let not_a_number = |_| mistake(format!("`{}` is not a number", brief(text)));
        text.parse().map(Expression::Constant).map_err(not_a_number)
    }

    fn name(&mut self) -> Parsed {
        let after = self.rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let name = self.take(self.rest.len() - after.len());
        if let Some(index) = self.variables.iter().position(|&variable| variable == name) {
            return Ok(Expression::Variable(index));
        }
        if let Some(&(_, constant)) = CONSTANTS.iter().find(|(known, _)| *known == name) {
            return Ok(Expression::Constant(constant));
        }
        match FUNCTIONS.iter().find(|(known, _)| *known == name).map(|&(_, function)| function) {
            Some(Function::Unary(function)) => self.arguments().map(|[x]| x.through(function)),
            Some(Function::Binary(function)) => {
                self.arguments().map(|[a, b]| a.then(Operator::Call(function), b))
            }
            Some(Function::If) => self.arguments().map(|parts| Expression::If(Box::new(parts))),
            None => Err(self.unknown(name)),
        }
    }

    fn arguments<const N: usize>(&mut self) -> Result<[Expression; N], Mistake> {
        let mut arguments = [const { Expression::Constant(0.0) }; N];
        for (index, argument) in arguments.iter_mut().enumerate() {
            self.require(if index == 0 { "(" } else { "," })?;
            *argument = self.comparison()?;
        }
        self.require(")").map(|()| arguments)
    }

    fn require(&mut self, symbol: &str) -> Result<(), Mistake> {
        if self.eat(symbol) {
            return Ok(());
        }
        Err(Mistake { help: None, ..self.expected(&format!("`{symbol}`")) })
    }

    fn unknown(&self, name: &str) -> Mistake {
        let known = (self.variables.iter().copied())
            .chain(CONSTANTS.map(|(name, _)| name))
            .chain(FUNCTIONS.map(|(name, _)| name));
        let help = match nearest(name, known) {
            Some(known) => format!("did you mean `{known}`?"),
            None => format!("this value may depend on {}", alternatives(self.variables)),
        };
        Mistake { message: format!("unknown name `{}`", brief(name)), help: Some(help) }
    }
}
