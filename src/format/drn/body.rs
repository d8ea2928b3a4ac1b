//! The states, actions and transitions after `@model`.

use super::header::{Header, wrong_reward_count};
use crate::format::ReadOptions;
use crate::format::draft::{
    Class, Draft, RateSum, check_count, not_a_chain, several_choices, state_in_range,
};
use crate::format::input::{Fields, Lines, Value};
use crate::format::label_sets::LabelSets;
use crate::format::reward_column::{RewardColumn, RewardDraft};
use crate::{ChainType, Error, Model, Result};

struct Body<'a> {
    header: &'a Header,
    options: &'a ReadOptions,
    draft: Draft<'a>,
    labels: LabelSets,
    /// Empty until the first list of rewards. `transitions` holds one action reward for each state.
    rewards: Vec<RewardDraft>,
    /// The list of rewards last read.
    list: Vec<Value>,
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
        list: Vec::new(),
        states: 0,
        actions: 0,
        row: Row::default(),
    };
    while lines.advance()? {
        body.read_line(lines.fields(), lines.number())?;
    }
    body.finish()
}

impl Body<'_> {
    #[inline]
    fn read_line(&mut self, mut fields: Fields, line: usize) -> Result<()> {
        let outcome = match fields.peek() {
            None => Ok(()),
            Some(b'0'..=b'9') if self.states > 0 => self.read_transition(fields),
            _ if fields.keyword("state") => {
                self.begin_state(fields.index("a state index")?, line)?;
                self.read_state(fields)
            }
            _ if self.states == 0 => return Err(fields.expected("`state 0`")),
            _ if fields.keyword("action") => self.read_action(fields),
            _ => Err(fields.expected("`state`, `action` or `target : value`")),
        };
        outcome.map_err(|error| error.at_state(self.states - 1))
    }

    #[inline]
    fn read_transition(&mut self, mut fields: Fields) -> Result<()> {
        let target = state_in_range(fields.index("a target state")?, 0, self.header.states)?;
        fields.expect(b':')?;
        let value = fields.value()?;
        fields.end()?;
        self.row.rates.add(value);
        self.row.has_transitions = true;
        self.draft.add(self.states - 1, target, value)
    }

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

    fn check_exit_rate(&self) -> Result<()> {
        let Some(exit_rate) = self.row.exit_rate else { return Ok(()) };
        let outcome = self.row.rates.check_exit_rate(exit_rate, self.options.row_sum_tolerance);
        outcome.map_err(|error| error.at_state(self.states - 1).at_line(self.row.line))
    }

    /// The exit rate, the rewards and the labels, in any order.
    fn read_state(&mut self, mut fields: Fields) -> Result<()> {
        let mut has_rewards = false;
        while let Some(first) = fields.peek() {
            match first {
                b'!' => {
                    let asked_for_ctmc = self.options.chain_type == Some(ChainType::Ctmc);
                    if self.header.class != Some(Class::Ctmc) && !asked_for_ctmc {
                        return Err(Error::syntax("an exit rate needs `@type: CTMC`"));
                    }
                    fields.eat(b'!');
                    self.row.exit_rate = Some(fields.value()?);
                }
                b'[' if has_rewards => return Err(fields.expected("a label after the rewards")),
                b'[' => {
                    self.read_rewards(&mut fields, |reward| &mut reward.states)?;
                    has_rewards = true;
                }
                b'{' => return Err(not_a_chain("a POMDP")),
                _ => {
                    let label = self.labels.declare(fields.name()?, &self.options.limits)?;
                    self.labels.insert(label, self.states - 1)?;
                }
            }
        }
        Ok(())
    }

    fn read_action(&mut self, mut fields: Fields) -> Result<()> {
        if self.row.has_action || self.row.has_transitions {
            return Err(several_choices());
        }
        self.row.has_action = true;
        self.actions += 1;
        while let Some(first) = fields.peek() {
            if first == b'[' {
                self.read_rewards(&mut fields, |reward| &mut reward.transitions)?;
                break;
            }
            if fields.word(b"[:").is_empty() {
                break;
            }
        }
        fields.end()
    }

    fn read_rewards(
        &mut self,
        fields: &mut Fields,
        column: impl Fn(&mut RewardDraft) -> &mut RewardColumn,
    ) -> Result<()> {
        fields.expect(b'[')?;
        if fields.eat(b']') {
            return Ok(());
        }
        self.list.clear();
        while self.list.is_empty() || fields.eat(b',') {
            self.options.limits.check_names(self.list.len() + 1, "reward structures")?;
            self.list.push(fields.list_value()?);
        }
        fields.expect(b']')?;
        if self.rewards.is_empty() {
            self.name_rewards(Some(self.list.len()))?;
        }
        if self.list.len() != self.rewards.len() {
            return Err(wrong_reward_count(self.list.len(), self.rewards.len()));
        }
        let mut pairs = self.rewards.iter_mut().zip(&self.list);
        pairs.try_for_each(|(reward, &value)| column(reward).set(self.states - 1, value))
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
