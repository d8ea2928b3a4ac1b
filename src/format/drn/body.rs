//! The states, actions and transitions after `@model`.

use super::exported::{Line, recognise};
use super::header::{Header, wrong_reward_count};
use super::notes::Notes;
use crate::format::ReadOptions;
use crate::format::draft::{Draft, RateSum, check_count, several_choices, state_in_range};
use crate::format::input::{Fields, Lines, Value};
use crate::format::label_sets::LabelSets;
use crate::format::reward_column::RewardDraft;
use crate::{Error, Model, Result};

struct Body<'a> {
    header: &'a Header,
    options: &'a ReadOptions,
    draft: Draft<'a>,
    labels: LabelSets,
    /// Empty until the first list of rewards. `transitions` holds one action reward for each state.
    rewards: Vec<RewardDraft>,
    last_state: Notes,
    last_action: Notes,
    states: usize,
    actions: usize,
    row: Row,
}

/// What is known of the current state.
#[derive(Default)]
struct Row {
    line: usize,
    exit_rate: Option<Value>,
    rates: RateSum,
    has_action: bool,
    has_transitions: bool,
}

pub(super) fn read(lines: &mut Lines, header: &Header, options: &ReadOptions) -> Result<Model> {
    let mut body = Body {
        header,
        options,
        draft: Draft::new(header.class, options)?,
        labels: LabelSets::default(),
        rewards: Vec::new(),
        last_state: Notes::default(),
        last_action: Notes::default(),
        states: 0,
        actions: 0,
        row: Row::default(),
    };
    while lines.advance()? {
        body.read_line(lines.fields(), lines.number())?;
        while body.states > 0
            && let Some(line) =
                lines.take_known(|text| recognise(text, &body.last_state.text, &body.last_action.text))
        {
            body.take(line, lines.number())?;
        }
    }
    body.finish()
}

impl Body<'_> {
    fn read_line(&mut self, mut fields: Fields, line: usize) -> Result<()> {
        let outcome = match fields.peek() {
            None => Ok(()),
            Some(b'0'..=b'9') if self.states > 0 => self.read_transition(fields),
            _ if fields.keyword("state") => {
                self.begin_state(fields.index("a state index")?, line)?;
                let notes = self.last_state.read_state(fields, &mut self.labels, self.header, self.options);
                notes.and_then(|()| self.note_state())
            }
            _ if self.states == 0 => return Err(fields.expected("`state 0`")),
            _ if fields.keyword("action") => {
                self.last_action.read_action(fields, self.options).and_then(|()| self.add_action())
            }
            _ => Err(fields.expected("`state`, `action` or `target : value`")),
        };
        outcome.map_err(|error| error.at_state(self.states - 1))
    }

    #[inline(always)]
    fn take(&mut self, known: Line, line: usize) -> Result<()> {
        let outcome = match known {
            Line::Transition { target, value } => self.add_transition(target, value),
            Line::State(state) => {
                self.begin_state(state, line)?;
                self.note_state()
            }
            Line::Action => self.add_action(),
        };
        outcome.map_err(|error| error.at_state(self.states - 1))
    }

    fn read_transition(&mut self, mut fields: Fields) -> Result<()> {
        let target = fields.index("a target state")?;
        fields.expect(b':')?;
        let value = fields.value()?;
        fields.end()?;
        self.add_transition(target, value)
    }

    #[inline(always)]
    fn add_transition(&mut self, target: usize, value: Value) -> Result<()> {
        self.row.rates.add(value);
        self.row.has_transitions = true;
        self.draft.add(self.states - 1, state_in_range(target, 0, self.header.states)?, value)
    }

    #[inline]
    fn begin_state(&mut self, state: usize, line: usize) -> Result<()> {
        self.check_exit_rate()?;
        state_in_range(state, 0, self.header.states)?;
        if state != self.states {
            let expected = self.states;
            return Err(Error::syntax(format!(
                "expected state {expected}, but found state {state}: states must come in order, without gaps"
            )));
        }
        self.states += 1;
        self.row = Row { line, ..Row::default() };
        self.draft.mark_row(state, line)
    }

    #[inline]
    fn check_exit_rate(&self) -> Result<()> {
        let Some(exit_rate) = self.row.exit_rate else { return Ok(()) };
        let outcome = self.row.rates.check_exit_rate(exit_rate, self.options.row_sum_tolerance);
        outcome.map_err(|error| error.at_state(self.states - 1).at_line(self.row.line))
    }

    #[inline]
    fn note_state(&mut self) -> Result<()> {
        let state = self.states - 1;
        self.row.exit_rate = self.last_state.exit_rate;
        self.last_state.labels.iter().try_for_each(|&label| self.labels.insert(label, state))?;
        self.check_reward_count(self.last_state.rewards.len())?;
        let mut pairs = self.rewards.iter_mut().zip(&self.last_state.rewards);
        pairs.try_for_each(|(reward, &value)| reward.states.set(state, value))
    }

    #[inline]
    fn add_action(&mut self) -> Result<()> {
        if self.row.has_action || self.row.has_transitions {
            return Err(several_choices());
        }
        self.row.has_action = true;
        self.actions += 1;
        self.check_reward_count(self.last_action.rewards.len())?;
        let mut pairs = self.rewards.iter_mut().zip(&self.last_action.rewards);
        pairs.try_for_each(|(reward, &value)| reward.transitions.set(self.states - 1, value))
    }

    /// The first list of rewards that is not empty sets their number.
    #[inline]
    fn check_reward_count(&mut self, count: usize) -> Result<()> {
        if count > 0 && self.rewards.is_empty() {
            self.name_rewards(Some(count))?;
        }
        if count > 0 && count != self.rewards.len() {
            return Err(wrong_reward_count(count, self.rewards.len()));
        }
        Ok(())
    }

    fn name_rewards(&mut self, values: Option<usize>) -> Result<()> {
        let named = |name: &str| RewardDraft { name: name.to_owned(), ..RewardDraft::default() };
        self.rewards = self.header.reward_names(values)?.into_iter().map(named).collect();
        Ok(())
    }

    /// DRN has no count of transitions, so a cut in the last state needs care.
    fn check_complete(&self) -> Result<()> {
        check_count(self.header.states, self.states, "states")?;
        let last_is_empty = self.states > 0 && !self.row.has_transitions;
        // The tools give every state a transition; by hand an absorbing state may have none.
        if last_is_empty && self.header.exporter.is_some() && self.row.exit_rate.is_none() {
            let cause = "the last state has no transitions: is the file cut off? If not, give it a self-loop";
            return Err(Error::syntax(cause).at_state(self.states - 1));
        }
        let only_last_lacks_action = last_is_empty && !self.row.has_action && self.actions + 1 == self.states;
        match self.header.choices {
            Some(choices) if choices != self.states || only_last_lacks_action => {
                check_count(choices, self.actions, "choices")
            }
            _ => Ok(()),
        }
    }

    fn finish(mut self) -> Result<Model> {
        self.check_complete()?;
        self.check_exit_rate()?;
        if self.rewards.is_empty() {
            self.name_rewards(None)?;
        }
        let mut model = self.draft.build(self.states)?;
        self.labels.apply(&mut model)?;
        for mut reward in self.rewards {
            reward.transitions = reward.transitions.spread_over_rows(&model)?;
            reward.add_to(&mut model)?;
        }
        Ok(model)
    }
}
