//! Lumping a model and bounding one measure on it, in one call.

use super::lifted::any_value;
use super::{Lumping, Method, PartialOrder, Partition, answer, with_state_rewards};
use crate::run::Run;
use crate::{Bounds, Measure, Model, Optimum, Options, Result, memory};

/// Lumping into an interval chain.
pub mod lump_interval {
    use super::*;

    /// Bounds `measure` on every chain of `model` by the least and greatest rates between the blocks.
    pub fn bound(
        model: &Model,
        partition: &Partition,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        let lump = |run: &Run| Lumping::of_model(model, partition, Method::Interval, run);
        lump_and_bound(model, measure, optimum, options, answer::INTERVAL, lump)
    }
}

/// Lumping into a lower and an upper monotone chain.
pub mod lump_order {
    use super::*;

    /// Bounds `measure` on every chain of `model` by stochastic comparison in the order of the blocks.
    pub fn bound(
        model: &Model,
        partition: &Partition,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        let lump = |run: &Run| Lumping::of_model(model, partition, Method::Ll, run);
        lump_and_bound(model, measure, optimum, options, answer::TOTAL_ORDER, lump)
    }
}

/// Lumping a chain that is monotone in a partial order.
pub mod lump_partial_order {
    use super::*;

    /// Bounds `measure` as [`Lumping::from_monotone_model`] describes.
    pub fn bound(
        model: &Model,
        partition: &Partition,
        order: &PartialOrder,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        let lump = |run: &Run| Lumping::of_monotone_model(model, partition, order, run);
        lump_and_bound(model, measure, optimum, options, answer::PARTIAL_ORDER, lump)
    }
}

fn lump_and_bound(
    model: &Model,
    measure: &Measure,
    optimum: Optimum,
    options: &Options,
    name: &'static str,
    lump: impl FnOnce(&Run) -> Result<Lumping>,
) -> Result<Bounds> {
    let run = Run::new(options)?;
    with_state_rewards(model, measure, |measure| {
        let any_value = any_value(measure, model.states(), model.chain_type())?;
        match lump(&run) {
            Err(_) if run.is_stopped() => {
                let values = memory::filled(any_value, model.states())?;
                Ok(Bounds::from_outer(optimum, values, run.status(false), name, 0))
            }
            lumping => lumping?.bound_within(measure, optimum, &run),
        }
    })
}
