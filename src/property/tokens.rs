//! The tokens of property text, and a cursor over them that words syntax errors.

use crate::{Error, ErrorKind, Result, memory};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    Quoted,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// As written, with its quotes.
    pub text: &'a str,
    start: usize,
    pub line: usize,
}

impl<'a> Token<'a> {
    pub fn unquoted(self) -> &'a str {
        self.text.trim_matches('"')
    }

    /// Whether this is the symbol or keyword. Case matters only for single letters, which often name variables.
    pub fn is(self, text: &str) -> bool {
        if text.len() > 1 { self.text.eq_ignore_ascii_case(text) } else { self.text == text }
    }

    fn end(self) -> usize {
        self.start + self.text.len()
    }
}

/// Longer ones first.
const SYMBOLS: [&str; 27] = [
    "<=>", "<=", ">=", "=>", "!=", "<", ">", "=", "!", "&", "|", "?", ":", ";", ",", "+", "-", "*", "/", "^",
    "(", ")", "[", "]", "{", "}", "'",
];

pub(super) struct Tokens<'a> {
    source: &'a str,
    /// Ends with [`Kind::End`].
    tokens: Vec<Token<'a>>,
    pub position: usize,
    nesting: usize,
    /// The greatest nesting since this was last reset.
    pub deepest: usize,
    max_nesting: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str, max_nesting: usize) -> Result<Self> {
        let mut cursor =
            Self { source, tokens: Vec::new(), position: 0, nesting: 0, deepest: 0, max_nesting };
        let (mut start, mut line) = (0, 1);
        loop {
            let blank = &source[start..][..blank_length(&source[start..])];
            line += blank.matches('\n').count() + blank.matches('\r').count() - blank.matches("\r\n").count();
            start += blank.len();
            let place = Token { kind: Kind::End, text: "", start, line };
            let (kind, length) = scan(&source[start..]).map_err(|cause| cursor.error_at(place, &cause))?;
            memory::push(&mut cursor.tokens, Token { kind, text: &source[start..][..length], ..place })?;
            if kind == Kind::End {
                return Ok(cursor);
            }
            start += length;
        }
    }

    /// The token `ahead` places after the next one.
    pub fn peek_at(&self, ahead: usize) -> Token<'a> {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Token<'a> {
        self.peek_at(0)
    }

    pub fn advance(&mut self) -> Token<'a> {
        let token = self.peek();
        self.position += usize::from(token.kind != Kind::End);
        token
    }

    /// Takes the next token if it is `text`.
    pub fn accept(&mut self, text: &str) -> bool {
        let found = self.peek().is(text);
        self.position += usize::from(found);
        found
    }

    /// Takes the next token if it is in the table, and gives its meaning.
    pub fn accept_any<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(text, _)| self.accept(text)).map(|&(_, meaning)| meaning)
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.accept(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expect_kind(&mut self, kind: Kind, what: &str) -> Result<Token<'a>> {
        if self.peek().kind == kind { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// Whether the next token is the first on its line.
    pub fn at_line_start(&self) -> bool {
        self.position == 0 || self.tokens[self.position - 1].line < self.peek().line
    }

    /// The text from the token at `first` to the last one taken, on one line and without comments.
    pub fn text_since(&self, first: usize) -> String {
        let mut text = self.tokens[first].text.to_owned();
        for pair in self.tokens[first..self.position].windows(2) {
            let gap = &self.source[pair[0].end()..pair[1].start];
            text.push_str(if gap.bytes().all(|byte| byte == b' ') { gap } else { " " });
            text.push_str(pair[1].text);
        }
        text
    }

    /// Parses one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting >= self.max_nesting {
            return Err(too_deep(self.max_nesting).at_line(self.peek().line));
        }
        self.nesting += 1;
        self.deepest = self.deepest.max(self.nesting);
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    /// The next token is not `what`.
    pub fn expected(&self, what: &str) -> Error {
        let found = self.peek();
        let after_number = self.position > 0 && self.tokens[self.position - 1].kind == Kind::Number;
        let hint = match found.text {
            "," if after_number && self.peek_at(1).kind == Kind::Number => {
                " (decimals take a point, not a comma)"
            }
            "'" => " (labels take double quotes)",
            _ => "",
        };
        let name = if found.kind == Kind::End { "the end".into() } else { format!("`{:.40}`", found.text) };
        self.error_at(found, &format!("expected {what}, but found {name}{hint}"))
    }

    pub fn error_at(&self, token: Token, cause: &str) -> Error {
        let column =
            1 + self.source[..token.start].chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Error::syntax(format!("column {column}: {cause}")).at_line(token.line)
    }

    /// Valid PRISM that we do not answer.
    pub fn unsupported(&self, cause: &str) -> Error {
        Error::unsupported(cause).at_line(self.peek().line)
    }
}

pub(super) fn too_deep(limit: usize) -> Error {
    Error::new(
        ErrorKind::LimitExceeded,
        format!("the property is nested deeper than the limit of {limit} levels"),
    )
}

/// The length of the white space and comments that `text` starts with.
fn blank_length(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if rest.starts_with("//") {
            rest = rest.trim_start_matches(|c| !matches!(c, '\n' | '\r'));
        } else if let Some((_, after)) = rest.strip_prefix("/*").and_then(|comment| comment.split_once("*/"))
        {
            rest = after;
        } else {
            return text.len() - rest.len();
        }
    }
}

/// The kind and length of the token that `text` starts with.
fn scan(text: &str) -> std::result::Result<(Kind, usize), String> {
    let end_of =
        |from: usize, part: fn(char) -> bool| text.len() - text[from..].trim_start_matches(part).len();
    let Some(first) = text.chars().next() else { return Ok((Kind::End, 0)) };
    match first {
        '"' => match end_of(1, |c| !matches!(c, '"' | '\n' | '\r')) {
            end if text[end..].starts_with('"') => Ok((Kind::Quoted, end + 1)),
            _ => Err("this quote is not closed".into()),
        },
        '0'..='9' | '.' => {
            let mantissa = end_of(0, |c| c.is_ascii_digit() || c == '.');
            let digits = match &text.as_bytes()[mantissa..] {
                [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => mantissa + 2,
                [b'e' | b'E', b'0'..=b'9', ..] => mantissa + 1,
                _ => mantissa,
            };
            Ok((Kind::Number, end_of(digits, |c| c.is_ascii_digit())))
        }
        _ if first.is_alphabetic() || first == '_' => {
            Ok((Kind::Word, end_of(0, |c| c.is_alphanumeric() || c == '_')))
        }
        _ if text.starts_with("/*") => Err("this comment is not closed".into()),
        '\u{201c}' | '\u{201d}' | '\u{201e}' => {
            Err(format!("labels take straight double quotes, not {first}"))
        }
        _ => match SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
            Some(symbol) => Ok((Kind::Symbol, symbol.len())),
            None => Err(format!("the character {first:?} has no meaning here")),
        },
    }
}
