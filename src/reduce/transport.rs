//! Stochastic comparison in a partial order, as a flow problem.
//!
//! By Strassen's theorem one distribution is below another exactly if its mass can be moved onto the other's
//! by steps up the order. Mass that is stuck has reached an increasing set in which there is too little room.
//! The flow is found by shortest augmenting paths, in integers, so no increasing set is ever listed.

use super::{PartialOrder, Side, checkpoint};
use crate::run::Run;
use crate::{Interval, Result};
use num_bigint::BigUint;
use num_traits::Zero;
use num_traits::float::FloatCore;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, VecDeque};

/// Room is taken to be larger by this power of 1/2, relatively.
const TIE_BITS: u32 = 46;

/// The relative amount by which a comparison that passes may fail.
pub(super) const TIE: f64 = 1.0 / (1u64 << TIE_BITS) as f64;

/// A state and the mass on it.
pub(super) type Mass = (usize, Interval);

/// Proves that `lower` has at most `1 + TIE` times the mass of `upper` on every increasing set, and `upper`
/// at most that times the mass of `lower` on every decreasing set. Checking both keeps small masses in view.
///
/// For rows of a CTMC, `resting` has their two states, where uniformising puts as much mass as is wanted.
pub(super) fn is_below(
    order: &PartialOrder,
    lower: &[Mass],
    upper: &[Mass],
    resting: Option<(usize, usize)>,
    run: &Run,
) -> Result<bool> {
    Ok(fits(order, Side::Upper, lower, upper, resting.map(|states| states.1), run)?
        && fits(order, Side::Lower, upper, lower, resting.map(|states| states.0), run)?)
}

/// Whether `supply` can be moved towards `side` into `room`, or into the state `bottomless`.
fn fits(
    order: &PartialOrder,
    side: Side,
    supply: &[Mass],
    room: &[Mass],
    bottomless: Option<usize>,
    run: &Run,
) -> Result<bool> {
    let supply = supply.iter().map(|&(state, mass)| (state, mass.upper)).filter(|mass| mass.1 > 0.0);
    let room = room.iter().map(|&(state, mass)| (state, mass.lower)).filter(|mass| mass.1 > 0.0);
    let unit = supply.clone().chain(room.clone()).map(|(_, mass)| mass.integer_decode().1).min().unwrap_or(0);
    let whole = |mass: f64| {
        let (mantissa, exponent, _) = mass.integer_decode();
        BigUint::from(mantissa) << (exponent - unit)
    };
    let mut network = Network { order, side, room: HashMap::new(), arrived: HashMap::new(), last_level: 0 };
    for (state, mass) in room {
        *network.room.entry(state).or_default() += whole(mass) * ((1u64 << TIE_BITS) + 1);
    }
    if let Some(state) = bottomless {
        network.room.insert(state, supply.clone().map(|(_, mass)| whole(mass) << TIE_BITS).sum());
    }
    network.last_level = network.room.keys().map(|&state| order.level(state, side)).max().unwrap_or(0);
    for (state, mass) in supply {
        let mut left = whole(mass) << TIE_BITS;
        while !left.is_zero() {
            checkpoint(run, "comparing distributions", 0, 0)?;
            let Some(path) = network.path_to_room(state) else { return Ok(false) };
            left -= network.send(&path, left.clone());
        }
    }
    Ok(true)
}

struct Network<'a> {
    order: &'a PartialOrder,
    side: Side,
    /// What each state can still take.
    room: HashMap<usize, BigUint>,
    /// For each state, the mass that has come to it from each neighbour, and so may be sent back.
    arrived: HashMap<usize, BTreeMap<usize, BigUint>>,
    /// There is no room beyond this level.
    last_level: i64,
}

impl Network<'_> {
    /// A shortest path from `start` to a state with room, from its end backwards.
    fn path_to_room(&self, start: usize) -> Option<Vec<usize>> {
        let (mut came_from, mut queue) = (HashMap::from([(start, start)]), VecDeque::from([start]));
        while let Some(state) = queue.pop_front() {
            if self.room.get(&state).is_some_and(|room| !room.is_zero()) {
                let before = |&state: &usize| (state != start).then(|| came_from[&state]);
                return Some(std::iter::successors(Some(state), before).collect());
            }
            let useful = |&next: &usize| self.order.level(next, self.side) <= self.last_level;
            let back = self.arrived.get(&state).into_iter().flat_map(|from| from.keys().copied());
            for next in self.order.neighbours(state, self.side).filter(useful).chain(back) {
                if let Entry::Vacant(unseen) = came_from.entry(next) {
                    unseen.insert(state);
                    queue.push_back(next);
                }
            }
        }
        None
    }

    /// Sends as much of `amount` along `path` as it can carry, and returns how much that is.
    fn send(&mut self, path: &[usize], amount: BigUint) -> BigUint {
        let steps = path.windows(2).map(|step| (step[1], step[0]));
        let returnable = steps.clone().filter_map(|(from, to)| self.arrived.get(&from)?.get(&to));
        let amount = returnable.chain([&self.room[&path[0]]]).fold(&amount, Ord::min).clone();
        self.room.entry(path[0]).and_modify(|room| *room -= &amount);
        for (from, to) in steps {
            let arrivals = self.arrived.entry(from).or_default();
            match arrivals.get_mut(&to) {
                Some(earlier) if *earlier == amount => drop(arrivals.remove(&to)),
                Some(earlier) => *earlier -= &amount,
                None => *self.arrived.entry(to).or_default().entry(from).or_default() += &amount,
            }
        }
        amount
    }
}
