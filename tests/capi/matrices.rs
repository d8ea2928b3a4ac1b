//! The Rust side of matrix input: sprs, compressed rows, and rewards by pair of states.

use chainbounds::{ChainType, ErrorKind, Model, ModelBuilder, Reward};
use sprs::{CsMat, TriMat};

fn rows(model: &Model) -> Vec<(usize, usize, f64, f64)> {
    let row = |state| model.row(state).map(move |to| (state, to.target, to.lower.value(), to.upper.value()));
    (0..model.states()).flat_map(row).collect()
}

#[test]
fn sparse_bounds_may_differ_in_pattern_and_storage() {
    let lower: CsMat<f64> = TriMat::from_triplets((2, 2), vec![0, 1], vec![0, 0], vec![0.5, 1.0]).to_csr();
    let upper: CsMat<f64> =
        TriMat::from_triplets((2, 2), vec![0, 0, 1], vec![0, 1, 0], vec![1.0, 0.5, 1.0]).to_csc();
    let expected = [(0, 0, 0.5, 1.0), (0, 1, 0.0, 0.5), (1, 0, 1.0, 1.0)];
    assert_eq!(
        rows(&Model::from_sparse_bounds(ChainType::Dtmc, lower.view(), upper.view()).unwrap()),
        expected
    );
    let arrays = Model::from_compressed_rows(
        ChainType::Dtmc,
        &[0, 2, 3],
        &[0, 1, 0],
        &[0.5, 0.0, 1.0],
        Some(&[1.0, 0.5, 1.0]),
    );
    assert_eq!(rows(&arrays.unwrap()), expected);
    let swapped = Model::from_sparse_bounds(ChainType::Dtmc, upper.view(), lower.view());
    assert_eq!(swapped.unwrap_err().kind(), ErrorKind::InvalidModel);
}

#[test]
fn a_slice_of_a_matrix_is_read_from_its_own_offsets() {
    let tall = CsMat::new((3, 2), vec![0, 2, 3, 4], vec![0, 1, 1, 0], vec![9.0, 9.0, 2.0, 3.0]);
    assert!(Model::from_sparse(ChainType::Ctmc, tall.view()).unwrap_err().to_string().contains("not square"));
    let model = Model::from_sparse(ChainType::Ctmc, tall.slice_outer(1..3)).unwrap();
    assert_eq!(rows(&model), [(0, 1, 2.0, 2.0), (1, 0, 3.0, 3.0)]);
}

#[test]
fn repeated_entries_add_up_without_hiding_a_negative_one() {
    let build = |lower: [(usize, usize, f64); 2]| {
        let mut builder = ModelBuilder::new(ChainType::Ctmc);
        builder.add_entry_bounds(lower.into_iter(), [(0, 1, 4.0)].into_iter()).and_then(|()| builder.build(2))
    };
    assert_eq!(rows(&build([(0, 1, 1.0), (0, 1, 2.0)]).unwrap()), [(0, 1, 3.0, 4.0)]);
    assert!(build([(0, 1, -1.0), (0, 1, 2.0)]).unwrap_err().to_string().contains("negative"));
}

#[test]
fn malformed_rows_are_refused() {
    for offsets in [&[][..], &[1, 2], &[0, 1], &[0, 3, 2]] {
        let model = Model::from_compressed_rows(ChainType::Ctmc, offsets, &[0, 0], &[1.0, 1.0], None);
        assert_eq!(model.unwrap_err().kind(), ErrorKind::InvalidArgument, "{offsets:?}");
    }
}

#[test]
fn rewards_of_a_repeated_pair_are_listed_once_or_once_for_each() {
    let model =
        Model::from_compressed_rows(ChainType::Ctmc, &[0, 4, 4], &[1, 0, 1, 1], &[1.0; 4], None).unwrap();
    let laid_out =
        |values: &[f64]| Reward::transition_values(&model, values.iter().map(|&value| (0, 1, value))).ok();
    assert_eq!(laid_out(&[5.0]), Some(vec![0.0, 5.0, 5.0, 5.0]));
    assert_eq!(laid_out(&[5.0, 0.0, 7.0]), Some(vec![0.0, 5.0, 0.0, 7.0]));
    assert_eq!((laid_out(&[5.0, 6.0]), laid_out(&[5.0; 4])), (None, None));
}
