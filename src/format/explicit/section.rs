//! The comments that head the files of PRISM and separate the parts of a `.pexp`.

use crate::Result;
use crate::format::input::{Fields, Lines, decode_name};
use std::fmt;

/// What a file, or a part of a `.pexp`, holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    States,
    Labels,
    /// `#DECLARATION`, which begins the labels of Storm and MRMC.
    Declaration,
    StateRewards,
    TransitionRewards,
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::States => "variable values",
            Self::Labels | Self::Declaration => "labels",
            Self::StateRewards => "state rewards",
            Self::TransitionRewards => "transition rewards",
        })
    }
}

pub enum Heading {
    Section(Section),
    /// `# Reward structure "name"`, which stands before the heading of its section.
    RewardName(String),
}

const TITLES: [(&[&str], Section); 5] = [
    (&["states"], Section::States),
    (&["labels"], Section::Labels),
    (&["declaration"], Section::Declaration),
    (&["state", "rewards"], Section::StateRewards),
    (&["transition", "rewards"], Section::TransitionRewards),
];

impl Heading {
    /// The heading on this line, if the line holds nothing else.
    pub fn of(mut line: Fields) -> Option<Self> {
        if !line.eat(b'#') {
            return None;
        }
        let after = |words: &[&str]| {
            let mut rest = line;
            words.iter().all(|word| rest.keyword(word)).then_some(rest)
        };
        if let Some(mut rest) = after(&["reward", "structure"]) {
            rest.eat(b':');
            let name = if rest.peek() == Some(b'"') { rest.name().ok()? } else { b"" };
            return rest.is_blank().then(|| Self::RewardName(decode_name(name)));
        }
        let title = TITLES.iter().find(|(words, _)| after(words).is_some_and(Fields::is_blank));
        title.map(|&(_, section)| Self::Section(section))
    }
}

/// Reads the comments before the data of a section: what it holds, and the name of its reward structure.
pub(super) fn read_headings(lines: &mut Lines) -> Result<(Option<Section>, Option<String>)> {
    let (mut section, mut name) = (None, None);
    while section != Some(Section::Declaration) && lines.advance()? {
        if lines.fields().peek().is_some() {
            lines.hold();
            break;
        }
        match Heading::of(lines.fields()) {
            Some(Heading::Section(found)) => section = Some(found),
            Some(Heading::RewardName(found)) => name = Some(found),
            None => {}
        }
    }
    Ok((section, name))
}

/// Moves to the next line of data. False at the end of the file, or before the next section.
#[inline]
pub(super) fn advance_in_section(lines: &mut Lines) -> Result<bool> {
    while lines.advance()? {
        if lines.fields().peek().is_some() {
            return Ok(true);
        }
        if Heading::of(lines.fields()).is_some() {
            lines.hold();
            break;
        }
    }
    Ok(false)
}
