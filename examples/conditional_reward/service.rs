//! The four-stage service of Haddad and Moreaux, "Sub-stochastic matrix analysis and performance bounds",
//! section 3. State `i` stands for all states with `i` clients in the last two stages.

use chainbounds::{ChainType, Model, ModelBuilder, Result, Reward, StateSet};

/// The inputs of one row of the paper's tables.
pub struct Service {
    pub model: Model,
    /// Every state but the last, which is the rest of the system.
    pub subset: StateSet,
    pub reward: Reward,
}

/// Table 1 to 5, where each rate may be up to `rate_spread` times greater, and each reward `reward_spread`.
pub fn service(table: u32, rate_spread: f64, reward_spread: f64) -> Result<Service> {
    let clients = if table == 4 { 50 } else { 10 };
    let (forward, back, finish, external) = (1.0, if table == 5 { 1.0 } else { 0.1 }, 1.0, 0.01);
    let (outside, most) = (clients + 1, 1.0 + rate_spread);
    // The paper's constant is too small for Table 5, where it would make probabilities negative.
    let uniform = 1.1 * ((if table == 5 { 2 * clients } else { clients }) as f64 + external) * most;
    let mut builder = ModelBuilder::new(ChainType::Dtmc);
    for late in 0..=clients {
        let up = (clients - late) as f64 * forward / uniform;
        let down = late as f64 * back / uniform;
        let out = (late as f64 * finish + external) / uniform;
        if late < clients {
            builder.add_interval(late, late + 1, up, up * most)?;
        }
        if late > 0 {
            builder.add_interval(late, late - 1, down, down * most)?;
        }
        builder.add_interval(late, late, 1.0 - (up + down + out) * most, 1.0 - (up + down + out))?;
        builder.add_interval(late, outside, out, 1.0)?;
    }
    let least = |late: usize| match table {
        _ if late == outside => 0.0,
        2 | 4 if late == 1 => 1.0,
        3 => 100.0 * late as f64,
        _ => 100.0 * (clients - late) as f64,
    };
    let rewards = |factor: f64| (0..=outside).map(|late| least(late) * factor).collect();
    Ok(Service {
        model: builder.build(outside + 1)?,
        subset: StateSet::from_fn(outside + 1, |state| state < outside)?,
        reward: Reward::new("").with_states(rewards(1.0), Some(rewards(1.0 + reward_spread)))?,
    })
}
