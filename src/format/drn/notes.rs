//! What a line says after `state N` or after `action`. Most lines repeat the last of their kind.

use super::header::Header;
use crate::format::ReadOptions;
use crate::format::draft::{Class, not_a_chain};
use crate::format::input::{Fields, Value};
use crate::format::label_sets::LabelSets;
use crate::{ChainType, Error, Result, memory};

#[derive(Default)]
pub(super) struct Notes {
    /// The text that the other fields were read from.
    pub text: Vec<u8>,
    pub exit_rate: Option<Value>,
    pub rewards: Vec<Value>,
    pub labels: Vec<usize>,
}

impl Notes {
    /// The exit rate, the rewards and the labels, in any order.
    pub fn read_state(
        &mut self,
        mut fields: Fields,
        labels: &mut LabelSets,
        header: &Header,
        options: &ReadOptions,
    ) -> Result<()> {
        self.start(fields)?;
        let mut has_rewards = false;
        while let Some(first) = fields.peek() {
            match first {
                b'!' => {
                    if header.class != Some(Class::Ctmc) && options.chain_type != Some(ChainType::Ctmc) {
                        return Err(Error::syntax("an exit rate needs `@type: CTMC`"));
                    }
                    fields.eat(b'!');
                    self.exit_rate = Some(fields.value()?);
                }
                b'[' if has_rewards => return Err(fields.expected("a label after the rewards")),
                b'[' => {
                    self.read_rewards(&mut fields, options)?;
                    has_rewards = true;
                }
                b'{' => return Err(not_a_chain("a POMDP")),
                _ => memory::push(&mut self.labels, labels.declare(fields.name()?, &options.limits)?)?,
            }
        }
        Ok(())
    }

    /// The name, which is passed over, and the rewards.
    pub fn read_action(&mut self, mut fields: Fields, options: &ReadOptions) -> Result<()> {
        self.start(fields)?;
        while let Some(first) = fields.peek() {
            if first == b'[' {
                self.read_rewards(&mut fields, options)?;
                break;
            }
            if fields.word(b"[:").is_empty() {
                break;
            }
        }
        fields.end()
    }

    fn start(&mut self, fields: Fields) -> Result<()> {
        self.exit_rate = None;
        self.rewards.clear();
        self.labels.clear();
        self.text.clear();
        memory::reserve(&mut self.text, fields.rest().len())?;
        self.text.extend_from_slice(fields.rest());
        Ok(())
    }

    fn read_rewards(&mut self, fields: &mut Fields, options: &ReadOptions) -> Result<()> {
        fields.expect(b'[')?;
        if fields.eat(b']') {
            return Ok(());
        }
        while self.rewards.is_empty() || fields.eat(b',') {
            options.limits.check_names(self.rewards.len() + 1, "reward structures")?;
            self.rewards.push(fields.list_value()?);
        }
        fields.expect(b']')
    }
}
