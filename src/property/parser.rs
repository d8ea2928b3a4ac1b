//! Parses whole properties and property files, with their constants, formulas, labels and names.

use super::Property;
use super::syntax::{Definition, Expression, Name, Scope};
use super::tokens::{Kind, Tokens};
use crate::format::{Limits, read_text};
use crate::{Error, Result};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// Parses properties. It remembers the constants, formulas, labels and names of the lists it has parsed.
#[derive(Clone, Debug)]
pub struct Parser {
    scope: Scope,
    /// The constants of [`Self::define`], which a list may still declare.
    undeclared: Vec<Name>,
    limits: Limits,
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}

impl Parser {
    /// The greatest [`Limits::property_nesting`], at which a property still fits the stack of a thread.
    pub const MAX_NESTING: usize = 500;

    /// A parser that knows no names, with the default limits.
    pub fn new() -> Self {
        Self::with_limits(Limits::default())
    }

    /// A parser with limits on nesting, up to [`Self::MAX_NESTING`], and on the size of a file.
    pub fn with_limits(limits: Limits) -> Self {
        let max_nesting = limits.property_nesting.min(Self::MAX_NESTING);
        Self { scope: Scope { definitions: HashMap::new(), max_nesting }, undeclared: Vec::new(), limits }
    }

    /// Gives values to constants, as in `T=100, N=2*8`. A list may declare them without a value.
    pub fn define(&mut self, assignments: &str) -> Result<()> {
        let mut draft = self.clone();
        let mut tokens = Tokens::new(assignments, self.scope.max_nesting).map_err(placeless(assignments))?;
        draft.assignments(&mut tokens).map_err(placeless(assignments))?;
        *self = draft;
        Ok(())
    }

    /// Parses one property, which declarations may precede.
    pub fn parse(&self, text: &str) -> Result<Property> {
        let mut properties = self.clone().parse_list(text).map_err(placeless(text))?;
        match properties.pop() {
            Some(property) if properties.is_empty() => Ok(Property { line: None, ..property }),
            Some(_) => {
                Err(Error::syntax(format!("expected one property, but found {}", properties.len() + 1)))
            }
            None => Err(Error::syntax("the property is empty")),
        }
    }

    /// Parses the text of a property file.
    pub fn parse_list(&mut self, text: &str) -> Result<Vec<Property>> {
        let mut draft = self.clone();
        let mut tokens = Tokens::new(text, self.scope.max_nesting)?;
        let mut parsed = Vec::new();
        while tokens.peek().kind != Kind::End {
            if tokens.accept(";") {
                continue;
            }
            let line = tokens.peek().line;
            let statement = draft.statement(&mut tokens).map_err(|error| error.at_line(line))?;
            parsed.extend(statement.map(|statement| (statement, line)));
            if !(tokens.peek().is(";") || tokens.peek().kind == Kind::End || tokens.at_line_start()) {
                return Err(tokens.expected("the end of the property"));
            }
        }
        *self = draft;
        let scope = Arc::new(self.scope.clone());
        let property = |((name, text, expression), line)| Property {
            text,
            name,
            expression,
            scope: scope.clone(),
            file: None,
            line: Some(line),
        };
        Ok(parsed.into_iter().map(property).collect())
    }

    /// Reads a property file. Errors, also those of later evaluations, name the file and line.
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<Vec<Property>> {
        let path = path.as_ref();
        let text = read_text(path, &self.limits);
        let mut properties =
            text.and_then(|text| self.parse_list(&text)).map_err(|error| error.in_file(path))?;
        properties.iter_mut().for_each(|property| property.file = Some(path.to_owned()));
        Ok(properties)
    }

    fn assignments(&mut self, tokens: &mut Tokens) -> Result<()> {
        loop {
            let name = Name::Bare(tokens.expect_kind(Kind::Word, "the name of a constant")?.text.into());
            tokens.expect("=")?;
            self.insert(name.clone(), definition(tokens)?)?;
            self.undeclared.push(name);
            if !tokens.accept(",") {
                return tokens.expect_kind(Kind::End, "`,` or the end").map(drop);
            }
        }
    }

    /// Takes a declaration, or returns a property's name, text and tree.
    fn statement(&mut self, tokens: &mut Tokens) -> Result<Option<(Option<String>, String, Expression)>> {
        let (keyword, next) = (tokens.peek(), tokens.peek_at(1));
        let declares_word = (keyword.is("const") || keyword.is("formula")) && next.kind == Kind::Word;
        if declares_word || (keyword.is("label") && next.kind == Kind::Quoted) {
            return self.declaration(tokens).map(|()| None);
        }
        let name = (keyword.kind == Kind::Quoted && next.is(":")).then(|| keyword.unquoted().to_owned());
        tokens.position += if name.is_some() { 2 } else { 0 };
        let first = tokens.position;
        tokens.deepest = 0;
        let expression = tokens.expression()?;
        if let Some(name) = &name {
            let definition =
                Definition { value: Some(expression.clone()), depth: tokens.deepest, is_property: true };
            self.insert(Name::Quoted(name.clone()), definition)?;
        }
        Ok(Some((name, tokens.text_since(first), expression)))
    }

    fn declaration(&mut self, tokens: &mut Tokens) -> Result<()> {
        let is_constant = tokens.advance().is("const");
        if is_constant && tokens.peek_at(1).kind == Kind::Word {
            tokens.accept_any(&[("int", ()), ("double", ()), ("bool", ())]);
        }
        let name = match tokens.advance() {
            token if token.kind == Kind::Quoted => Name::Quoted(token.unquoted().into()),
            token => Name::Bare(token.text.into()),
        };
        if is_constant && !tokens.peek().is("=") {
            return match self.undeclared.iter().position(|given| *given == name) {
                Some(index) => {
                    self.undeclared.swap_remove(index);
                    Ok(())
                }
                None => self.insert(name, Definition { value: None, depth: 1, is_property: false }),
            };
        }
        tokens.expect("=")?;
        self.insert(name, definition(tokens)?)
    }

    fn insert(&mut self, name: Name, definition: Definition) -> Result<()> {
        if self.scope.definitions.get(&name).is_some_and(|known| known.value.is_some()) {
            return Err(Error::syntax(format!("{name} is defined twice")));
        }
        self.scope.definitions.insert(name, definition);
        Ok(())
    }
}

fn definition(tokens: &mut Tokens) -> Result<Definition> {
    tokens.deepest = 0;
    Ok(Definition { value: Some(tokens.expression()?), depth: tokens.deepest, is_property: false })
}

/// Drops the line number from an error about a text of one line.
fn placeless(text: &str) -> impl Fn(Error) -> Error {
    move |error| if text.contains('\n') { error } else { Error::new(error.kind(), error.message()) }
}
