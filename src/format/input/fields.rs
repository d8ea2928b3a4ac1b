//! The tokenizer of every text format: the fields of one line, without allocation.

use super::decode_name;
use crate::{Error, Number, Result};

/// A lower and an upper bound; a plain number is both.
pub type Value = (Number, Number);

/// What is left of a line. Blanks between fields mean nothing, and `#` or `//` starts a comment.
#[derive(Clone, Copy)]
pub struct Fields<'a>(&'a [u8]);

/// Spaces, tabs and other control characters, but not NUL, which is a sign of damage.
#[inline]
const fn is_blank(byte: u8) -> bool {
    byte.wrapping_sub(1) < b' '
}

#[inline]
fn ends_number(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128 {
            table[byte as usize] = is_blank(byte)
                || matches!(byte, b',' | b';' | b']' | b')' | b':' | b'[' | b'=' | b'!' | b'#');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// Text from a file, made fit for a message.
pub fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 40;
    let decoded = decode_name(&text[..text.len().min(4 * SHOWN)]);
    let visible = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    let shown: String = decoded.chars().take(SHOWN).map(visible).collect();
    format!("`{shown}{}`", if decoded.chars().count() > SHOWN { "..." } else { "" })
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn new(line: &'a [u8]) -> Self {
        Self(line)
    }

    /// The unread bytes as they stand.
    pub fn rest(self) -> &'a [u8] {
        self.0
    }

    #[inline]
    pub fn is_blank(self) -> bool {
        self.0.iter().rev().all(|&byte| is_blank(byte))
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while let [first, rest @ ..] = self.0
            && is_blank(*first)
        {
            self.0 = rest;
        }
    }

    #[inline]
    fn take_until(&mut self, stops: impl Fn(u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) =
            self.0.split_at(self.0.iter().position(|&byte| stops(byte)).unwrap_or(self.0.len()));
        taken
    }

    /// The first byte of the next field; `None` at the end of the line or at a comment.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        self.skip_blanks();
        match self.0 {
            [] | [b'#', ..] | [b'/', b'/', ..] => None,
            [first, ..] => Some(*first),
        }
    }

    /// Passes over `sign` if it comes next.
    #[inline]
    pub fn eat(&mut self, sign: u8) -> bool {
        self.skip_blanks();
        self.0.strip_prefix(&[sign]).map(|rest| self.0 = rest).is_some()
    }

    #[inline(always)]
    pub fn expect(&mut self, sign: u8) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&quote(&[sign]))) }
    }

    /// Passes over the word `keyword`, in any case, if it comes next.
    #[inline(always)]
    pub fn keyword(&mut self, keyword: &str) -> bool {
        self.skip_blanks();
        let Some((word, rest)) = self.0.split_at_checked(keyword.len()) else { return false };
        let found = word.eq_ignore_ascii_case(keyword.as_bytes())
            && rest.first().is_none_or(|&next| !next.is_ascii_alphanumeric() && next != b'_');
        if found {
            self.0 = rest;
        }
        found
    }

    /// Everything up to the next blank or one of `stops`.
    #[inline]
    pub fn word(&mut self, stops: &[u8]) -> &'a [u8] {
        self.skip_blanks();
        self.take_until(|byte| is_blank(byte) || stops.contains(&byte))
    }

    /// A word, or any text in double quotes.
    pub fn name(&mut self) -> Result<&'a [u8]> {
        if self.peek().is_none() {
            return Err(self.expected("a name"));
        }
        if !self.eat(b'"') {
            return Ok(self.word(b""));
        }
        let name = self.take_until(|byte| byte == b'"');
        self.expect(b'"').map(|()| name)
    }

    /// The number of blank-separated fields that are left.
    pub fn count(mut self) -> usize {
        std::iter::from_fn(|| self.peek().map(|_| self.word(b""))).count()
    }

    /// A whole number that is not negative. `what` names it in an error.
    #[inline(always)]
    pub fn index(&mut self, what: &str) -> Result<usize> {
        self.skip_blanks();
        let (mut index, mut length) = (0u64, 0);
        while let Some(digit @ 0..10) = self.0.get(length).map(|byte| byte.wrapping_sub(b'0')) {
            index = index.wrapping_mul(10).wrapping_add(u64::from(digit));
            length += 1;
        }
        let rest = &self.0[length..];
        let separated = rest.first().is_none_or(|&next| ends_number(next) && next != b',' && next != b';')
            || rest.starts_with(b"//");
        match usize::try_from(index) {
            Ok(index) if (1..20).contains(&length) && separated => {
                self.0 = rest;
                Ok(index)
            }
            _ => Err(self.expected(what)),
        }
    }

    /// A decimal or a fraction.
    #[inline(always)]
    fn number(&mut self) -> Result<Number> {
        self.skip_blanks();
        match Number::parse_short_prefix(self.0) {
            Some((number, length)) if self.0.get(length).is_none_or(|&next| ends_number(next)) => {
                self.0 = &self.0[length..];
                Ok(number)
            }
            _ => self.long_number().map(|(number, rest)| {
                *self = rest;
                number
            }),
        }
    }

    /// Takes and returns the fields by value, so that the fast path can keep them in registers.
    #[inline(never)]
    fn long_number(self) -> Result<(Number, Self)> {
        let ends_here = |&at: &usize| ends_number(self.0[at]) || self.0[at..].starts_with(b"//");
        let (text, rest) = self.0.split_at((0..self.0.len()).find(ends_here).unwrap_or(self.0.len()));
        Ok((Number::parse_bytes(text).ok_or_else(|| self.not_a_number(text))?, Self(rest)))
    }

    /// A number or an interval within a comma-separated list. Open ends count as closed.
    #[inline(always)]
    pub fn list_value(&mut self) -> Result<Value> {
        let start = *self;
        if !(self.eat(b'[') || self.eat(b'(')) {
            return self.number().map(|number| (number, number));
        }
        let lower = self.number()?;
        if self.eat(b',') {
            let upper = self.number()?;
            if self.eat(b']') || self.eat(b')') {
                return Ok((lower, upper));
            }
        }
        Err(start.bad_interval())
    }

    /// A number or an interval that stands alone.
    #[inline(always)]
    pub fn value(&mut self) -> Result<Value> {
        let mut start = *self;
        let value = self.list_value()?;
        if let [b',', b'0'..=b'9', ..] = self.0 {
            return Err(decimal_comma(start.word(b"")));
        }
        Ok(value)
    }

    /// Refuses anything but a comment in the rest of the line.
    #[inline]
    pub fn end(&mut self) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// The error for a line on which `what` does not come next.
    #[cold]
    pub fn expected(mut self, what: &str) -> Error {
        if self.peek().is_none() {
            return Error::syntax(format!("expected {what}, but the line ends: is the file cut off?"));
        }
        let found = self.word(b"");
        let listed = found[0].is_ascii_digit() && found.iter().any(|byte| b",;".contains(byte));
        let fix = if listed { ": separate fields by spaces, and do not group digits" } else { "" };
        Error::syntax(format!("expected {what}, but found {}{fix}", quote(found)))
    }

    #[cold]
    fn not_a_number(self, text: &[u8]) -> Error {
        let letters = text.strip_prefix(b"-").unwrap_or(text).to_ascii_lowercase();
        let in_formula = |byte: &u8| matches!(byte, b'$' | b'*' | b'_' | b'a'..=b'd' | b'f'..=b'z');
        let cause = match &letters[..] {
            b"" => return self.expected("a number"),
            b"nan" => return Error::model("the value is not a number (NaN)"),
            b"inf" | b"infinity" => return Error::model("the value is infinite"),
            _ if letters.iter().any(in_formula) => "is not a number (parametric models are not supported)",
            _ => "is not a finite decimal number or a fraction p/q",
        };
        Error::syntax(format!("{} {cause}", quote(text)))
    }

    #[cold]
    fn bad_interval(mut self) -> Error {
        self.skip_blanks();
        let length = self.0.iter().position(|byte| b"])".contains(byte)).map_or(self.0.len(), |end| end + 1);
        let text = &self.0[..length];
        if text.iter().filter(|&&byte| byte == b',').count() > 1 {
            return decimal_comma(text);
        }
        Error::syntax(format!("expected an interval `[lower,upper]`, but found {}", quote(text)))
    }
}

#[cold]
fn decimal_comma(text: &[u8]) -> Error {
    Error::syntax(format!("{} seems to have a decimal comma: write a decimal point, as in 0.5", quote(text)))
}
