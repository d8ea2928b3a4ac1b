//! Bounds the unavailability and unreliability of a system with 92 billion states, by both kinds of lumping.
//!
//! `cargo run --release --example muntz -- --help` lists the settings; `docs/lumping.md` has the results.

mod system;

use chainbounds::reduce::{Events, Lumping, Method, Side};
use chainbounds::{Measure, Optimum, Options, Result, StateSet, Window};
use clap::Parser;
use std::time::Instant;
use system::System;

/// Bounds the unavailability and unreliability of a repairable system by lumping.
#[derive(Parser)]
struct Settings {
    /// The processors of each of the two types.
    #[arg(long, default_value_t = 4, value_parser = clap::value_parser!(u8).range(1..=4))]
    processors: u8,
    /// The sets of two controllers.
    #[arg(long, default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=2))]
    controller_sets: u8,
    /// The clusters of four disks.
    #[arg(long, default_value_t = 6, value_parser = clap::value_parser!(u8).range(0..=7))]
    clusters: u8,
    /// The mission time in hours.
    #[arg(long, default_value_t = 720.0)]
    mission: f64,
    /// Interval lumping keeps apart the up states with at most this many failures; 15 keeps all apart.
    #[arg(long, default_value_t = 3)]
    interval_detail: usize,
    /// Likewise for order lumping.
    #[arg(long, default_value_t = 1)]
    order_detail: usize,
}

fn main() -> Result<()> {
    let settings = Settings::parse();
    let system =
        System::new(settings.processors.into(), settings.controller_sets.into(), settings.clusters.into());
    println!("{} states in {} macro-states", system.states(), system.macro_states());
    let mut options = Options::default();
    options.focus = Some(StateSet::from_indices(system.macro_states(), [0])?);

    let kinds = [
        ("interval", Method::Interval, settings.interval_detail),
        ("order", Method::Ll2, settings.order_detail),
    ];
    for (name, method, detail) in kinds {
        println!("\n{name} lumping");
        report_size(&system, method, &options)?;
        let (coarser, started) = (system.coarser(detail)?, Instant::now());
        let lumping = Lumping::from_events(&system, Some(&coarser), method, &options)?;
        println!("  joined into {} blocks in {:.1?}", coarser.blocks(), started.elapsed());
        let down = system.down()?;
        let mission = Measure::Until { safe: None, target: &down, window: Window::up_to(settings.mission) };
        let unreliability = format!("unreliability at {} h", settings.mission);
        for (title, measure) in [
            ("steady-state unavailability", Measure::LongRunShare { states: &down }),
            (&unreliability, mission),
        ] {
            let started = Instant::now();
            let bounds = lumping.bound(&measure, Optimum::Range, &options)?;
            let status = bounds.status().name();
            println!("  {title:<28} {:.7}  ({status}, {:.1?})", bounds.at(0), started.elapsed());
        }
    }
    Ok(())
}

/// Builds the chain in which every macro-state is a block, as the paper does.
fn report_size(system: &System, method: Method, options: &Options) -> Result<()> {
    let started = Instant::now();
    let lumping = Lumping::from_events(system, None, method, options)?;
    let transitions = lumping.lumped_chain(Side::Upper)?.transitions();
    println!("  {transitions} transitions between the macro-states, built in {:.1?}", started.elapsed());
    Ok(())
}
