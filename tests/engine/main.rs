//! The default method against independent answers.

mod acyclic;
mod cases;
mod draw;
mod exact;
mod large;
mod random_chains;
mod steps;
mod stiff;
mod tangled;

/// The first `count` seeds, unless `CHAINBOUNDS_SEEDS=FIRST..END` asks for others.
fn seeds(count: u64) -> std::ops::Range<u64> {
    let asked = std::env::var("CHAINBOUNDS_SEEDS").ok();
    let asked = asked.as_deref().and_then(|range| range.split_once(".."));
    asked.map_or(0..count, |(first, end)| first.parse().unwrap()..end.parse().unwrap())
}
