//! The tables of Haddad and Moreaux, against values recomputed by dense algebra and linear programming.

#[path = "../../examples/conditional_reward/service.rs"]
mod service;

use crate::assert_ends;
use chainbounds::classical::conditional;
use chainbounds::{Options, Status};
use service::{Service, service};

#[test]
fn every_row_classical_and_sharp() {
    let rows = [
        (1, 0.0, [10.07, 787.99], [10.071, 787.989]),
        (1, 0.1, [8.14, 863.93], [9.061, 817.438]),
        (1, 0.2, [6.72, 906.90], [8.236, 840.728]),
        (1, 0.5, [4.13, 961.40], [6.476, 887.038]),
        (2, 0.1, [8.14, 744.09], [9.061, 677.808]),
        (2, 0.5, [4.13, 882.01], [6.476, 719.051]),
        (3, 0.1, [136.07, 991.86], [182.562, 990.939]),
        (3, 0.5, [38.60, 995.87], [112.962, 993.524]),
        (4, 0.1, [8.12, 4666.83], [9.022, 4465.512]),
        (4, 0.5, [4.16, 4920.32], [6.457, 4645.939]),
        (5, 0.0, [109.13, 808.03], [109.127, 808.033]),
        (5, 0.5, [22.58, 972.94], [52.340, 904.161]),
    ];
    let options = Options::with_precision(1e-9);
    for (table, spread, classical, sharp) in rows {
        let Service { model, subset, reward } = service(table, spread, 0.0).unwrap();
        let found = conditional::bound(&model, &subset, &reward, &options).unwrap();
        assert_ends(found.value, classical[0], classical[1], 5.1e-3);
        let best = conditional::sharp(&model, &subset, &reward, &options).unwrap();
        assert_ends(best.value, sharp[0], sharp[1], 5.1e-4);
        assert_eq!([found.status, best.status], [Status::Converged; 2], "table {table}, {spread}");
    }
}

#[test]
fn uncertain_rewards_scale_the_upper_bound() {
    let Service { model, subset, reward } = service(1, 0.1, 0.2).unwrap();
    let found = conditional::bound(&model, &subset, &reward, &Options::default()).unwrap();
    assert_ends(found.value, 8.14, 1.2 * 863.93, 7e-3);
}
