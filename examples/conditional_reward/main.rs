//! Tables 1 to 5 of Haddad and Moreaux: their Algorithm 1 beside the sharp range for the same inputs.

mod service;

use chainbounds::classical::conditional;
use chainbounds::{Options, Result};
use service::{Service, service};

const TABLES: [(&str, &[u32]); 5] = [
    ("10 clients, decreasing reward", &[0, 10, 20]),
    ("10 clients, perturbed reward", &[0]),
    ("10 clients, increasing reward", &[0]),
    ("50 clients, perturbed reward", &[0]),
    ("10 clients, decreasing reward, fast returns", &[0, 10, 20]),
];

fn main() -> Result<()> {
    let options = Options::with_precision(1e-9);
    for (table, (title, reward_spreads)) in (1..).zip(TABLES) {
        println!("Table {table}: {title}\n  reward  rates  {:<22}  sharp", "Algorithm 1");
        for &reward_spread in reward_spreads {
            for rate_spread in [0, 10, 20, 50] {
                let Service { model, subset, reward } =
                    service(table, f64::from(rate_spread) / 100.0, f64::from(reward_spread) / 100.0)?;
                let classical =
                    format!("{:.7}", conditional::bound(&model, &subset, &reward, &options)?.value);
                let sharp = conditional::sharp(&model, &subset, &reward, &options)?.value;
                println!("  {reward_spread:>5}%  {rate_spread:>4}%  {classical:<22}  {sharp:.7}");
            }
        }
        println!();
    }
    Ok(())
}
