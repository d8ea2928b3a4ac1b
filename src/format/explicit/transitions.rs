//! `.tra` files.

use super::section::advance_in_section;
use super::{Assembly, Dialect, Layout};
use crate::format::draft::{Class, Draft, check_count, not_a_chain, several_choices};
use crate::format::input::{Fields, Lines, quote};
use crate::format::label_sets::LabelSets;
use crate::format::{Limits, ReadOptions};
use crate::{Error, ModelBuilder, Result};

/// Words that begin a line in PRISM's modelling language, and never in a `.tra`.
const LANGUAGE_KEYWORDS: [&str; 8] =
    ["module", "const", "formula", "global", "label", "probabilistic", "stochastic", "nondeterministic"];

struct Header {
    class: Option<Class>,
    layout: Layout,
    transitions: Option<usize>,
}

pub(super) fn read(lines: &mut Lines, class: Option<&[u8]>, options: &ReadOptions) -> Result<Assembly> {
    let limits = &options.limits;
    let stated = class.map(Class::named).transpose()?.flatten();
    let Header { class, mut layout, transitions } = read_header(lines, stated, limits)?;
    let mut draft = Draft::new(class, options)?;
    let mut initial = LabelSets::default();
    let mut states_seen = 0;
    while advance_in_section(lines)? {
        let mut fields = lines.fields();
        if let Some(state) = initial_state(fields, &layout)? {
            let label = initial.declare(b"init", limits)?;
            initial.insert(label, state)?;
            continue;
        }
        let source = layout.state(&mut fields, "a source state").map_err(|error| explain(fields, error))?;
        draft.mark_row(source, lines.number())?;
        let add = |target: usize, value| {
            states_seen = states_seen.max(source.max(target) + 1);
            draft.add(source, target, value)
        };
        layout.entries(fields, add).map_err(|error| error.at_state(source))?;
    }
    match transitions {
        Some(declared) => check_count(declared, draft.transitions(), "transitions")?,
        None => layout.states = states_seen,
    }
    let mut model = draft.build(layout.states)?;
    let has_initial_lines = initial.apply(&mut model)?;
    Ok(Assembly::new(model, layout, has_initial_lines))
}

/// The state of a line `- state -`.
#[inline]
fn initial_state(mut fields: Fields, layout: &Layout) -> Result<Option<usize>> {
    if !fields.eat(b'-') || !fields.rest().first().is_some_and(u8::is_ascii_whitespace) {
        return Ok(None);
    }
    if layout.has_choices {
        fields.eat(b'-');
    }
    let state = layout.state(&mut fields, "an initial state")?;
    fields.expect(b'-')?;
    fields.end().map(|()| Some(state))
}

fn read_header(lines: &mut Lines, stated: Option<Class>, limits: &Limits) -> Result<Header> {
    lines.advance_to_data()?;
    let mut fields = lines.fields();
    let (class, dialect, states, transitions) = if fields.peek().is_some_and(|first| first.is_ascii_digit()) {
        let (class, states, transitions) = read_counts(fields, stated)?;
        (class, Dialect::Prism, states, Some(transitions))
    } else if fields.keyword("states") {
        let states = fields.index("the number of states")?;
        fields.end()?;
        let mut fields = if lines.advance_to_data()? { lines.fields() } else { Fields::new(b"") };
        if !fields.keyword("transitions") {
            return Err(fields.expected("`TRANSITIONS` and their number"));
        }
        let transitions = fields.index("the number of transitions")?;
        fields.end()?;
        (stated, Dialect::Mrmc, states, Some(transitions))
    } else {
        let line = fields;
        let class = Class::named(fields.word(b""))?.ok_or_else(|| explain(line, unknown_format(line)))?;
        fields.end().map_err(|error| explain(fields, error))?;
        (Some(class), Dialect::Storm, ModelBuilder::MAX_STATES, None)
    };
    if let Some(transitions) = transitions {
        limits.check_states(states)?;
        limits.check_transitions(transitions)?;
    }
    Ok(Header {
        class,
        layout: Layout { dialect, has_choices: class == Some(Class::Mdp), states },
        transitions,
    })
}

/// PRISM's first line: states and transitions, with the choices between them in an MDP.
fn read_counts(mut fields: Fields, stated: Option<Class>) -> Result<(Option<Class>, usize, usize)> {
    let line = fields;
    let mut counts = Vec::new();
    while fields.peek().is_some() && counts.len() < 5 {
        counts.push(fields.index("").map_err(|_| unknown_format(line))?);
    }
    match (&counts[..], stated) {
        ([0, _, _, ..], _) => Err(unknown_format(line)),
        (&[states, transitions], None | Some(Class::Dtmc | Class::Ctmc)) => Ok((stated, states, transitions)),
        (&[states, choices, _], None | Some(Class::Mdp)) if choices > states => Err(several_choices()),
        (&[states, _, transitions], None | Some(Class::Mdp)) => Ok((Some(Class::Mdp), states, transitions)),
        ([_, _, _, _], None) => Err(not_a_chain("a POMDP")),
        _ => Err(unknown_format(line)),
    }
}

fn unknown_format(line: Fields) -> Error {
    Error::syntax(format!(
        "expected the start of a model (the counts `states transitions`, `dtmc`, `ctmc`, `STATES n` or \
         `@type:`), but found {}",
        quote(line.rest().trim_ascii())
    ))
}

/// Replaces `error` by a better one if the line shows that the file is the source of a model.
#[cold]
fn explain(mut line: Fields, error: Error) -> Error {
    let language = match () {
        _ if LANGUAGE_KEYWORDS.iter().any(|word| line.keyword(word)) => "the PRISM language",
        _ if line.eat(b'{') => "JANI or other JSON",
        _ => return error,
    };
    Error::unsupported(format!(
        "this is {language}, not a list of transitions: export the model first, with \
         `prism -exportmodel model.all` or `storm --exportbuild model.drn`"
    ))
}
