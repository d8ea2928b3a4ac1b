//! The extreme chain, as a model of its own.

use super::lower_only::Prepared;
use crate::graph::Rows;
use crate::numeric::Number;
use crate::{Model, ModelBuilder, Result, Reward, memory};

/// Weights for all edges that make every possible one present: the chain to start from, and to keep
/// wherever the choice does not matter.
pub(super) fn spread_everywhere(rows: Rows) -> Result<Vec<f64>> {
    let mut weights = memory::filled(0.0, rows.matrix.targets.len())?;
    (0..rows.states()).for_each(|state| rows.spread(state, |_| true, &mut weights[rows.edges(state)]));
    Ok(weights)
}

/// The point chain with these weights on the prepared edges. Interval rewards are taken at the extreme's end.
pub(super) fn chain(model: &Model, prepared: &Prepared, weights: &[f64], maximise: bool) -> Result<Model> {
    let (rows, hub) = (prepared.problem().rows, model.states());
    let mut builder = ModelBuilder::new(model.chain_type());
    let mut origins = Vec::new();
    let hub_edges = if prepared.with_hub.is_some() { rows.edges(hub) } else { 0..0 };
    let hub_target =
        hub_edges.into_iter().find(|&edge| weights[edge] > 0.0).map_or(0, |edge| rows.target(edge));
    let mut row: Vec<(usize, Number)> = Vec::new();
    for state in 0..model.states() {
        row.clear();
        for edge in rows.edges(state).filter(|&edge| weights[edge] > 0.0) {
            let bounds = rows.matrix.get(edge);
            let written =
                [bounds.lower, bounds.upper].into_iter().find(|bound| bound.value() == weights[edge]);
            let weight = written.unwrap_or(weights[edge].into());
            if bounds.target != hub {
                row.push((bounds.target, weight));
                memory::push(
                    &mut origins,
                    prepared.with_hub.as_ref().map_or(Some(edge), |derived| derived.origin(edge)),
                )?;
            } else if let Some((_, listed)) = row.iter_mut().find(|(target, _)| *target == hub_target) {
                *listed = Number::from_precise(listed.precise() + weight.precise());
            } else {
                row.push((hub_target, weight));
                memory::push(
                    &mut origins,
                    model.row(state).find(|listed| listed.target == hub_target).map(|listed| listed.index),
                )?;
            }
        }
        row.iter().try_for_each(|&(target, weight)| builder.add(state, target, weight))?;
    }
    for reward in model.rewards() {
        builder.add_reward(point_reward(reward, &origins, maximise)?);
    }
    let mut chain = builder.build(model.states())?;
    model.labels().try_for_each(|(name, states)| chain.set_label(name, states.clone()))?;
    model.valuations().map(|valuations| chain.set_valuations(valuations.clone())).transpose()?;
    Ok(chain)
}

fn point_reward(reward: &Reward, origins: &[Option<usize>], maximise: bool) -> Result<Reward> {
    let mut point = Reward::new(reward.name());
    if let Some((least, greatest)) = reward.states() {
        point = point
            .with_states(memory::collect(if maximise { greatest } else { least }.iter().copied())?, None)?;
    }
    if let Some((least, greatest)) = reward.transitions() {
        let values = if maximise { greatest } else { least };
        let earned = origins.iter().map(|origin| origin.map_or(0.0, |edge| values[edge]));
        point = point.with_transitions(memory::collect(earned)?, None)?;
    }
    Ok(point)
}
