//! The passes over a row, four terms at a time.

use super::Terms;
use super::sums::{Sums, add_terms, nearest_of};
use std::arch::x86_64::*;

#[inline]
#[target_feature(enable = "avx2,fma")]
fn load(four: &[f64; 4]) -> __m256d {
    _mm256_set_pd(four[3], four[2], four[1], four[0])
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn total(lanes: __m256d) -> f64 {
    let pair = _mm_add_pd(_mm256_castpd256_pd128(lanes), _mm256_extractf128_pd::<1>(lanes));
    _mm_cvtsd_f64(_mm_add_sd(pair, _mm_unpackhi_pd(pair, pair)))
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn sums(terms: Terms, threshold: f64) -> Sums {
    let ((values, last_values), (lower, last_lower), (upper, last_upper)) =
        (terms.values.as_chunks(), terms.lower.as_chunks(), terms.upper.as_chunks());
    let (thresholds, sign) = (_mm256_set1_pd(threshold), _mm256_set1_pd(-0.0));
    let [mut value, mut size, mut mass, mut tied_room] = [_mm256_setzero_pd(); 4];
    for ((values, lower), upper) in values.iter().zip(lower).zip(upper) {
        let (values, lower, upper) = (load(values), load(lower), load(upper));
        let weights = _mm256_blendv_pd(lower, upper, _mm256_cmp_pd::<_CMP_GT_OQ>(values, thresholds));
        let products = _mm256_mul_pd(weights, values);
        value = _mm256_add_pd(value, products);
        size = _mm256_add_pd(size, _mm256_andnot_pd(sign, products));
        mass = _mm256_add_pd(mass, weights);
        let tied = _mm256_cmp_pd::<_CMP_EQ_OQ>(values, thresholds);
        tied_room = _mm256_add_pd(tied_room, _mm256_and_pd(tied, _mm256_sub_pd(upper, lower)));
    }
    let sums =
        Sums { value: total(value), size: total(size), mass: total(mass), tied_room: total(tied_room) };
    add_terms(sums, Terms { values: last_values, lower: last_lower, upper: last_upper }, threshold)
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn nearest(terms: Terms, threshold: f64, direction: f64) -> (f64, u32) {
    let ((values, last_values), (lower, last_lower), (upper, last_upper)) =
        (terms.values.as_chunks(), terms.lower.as_chunks(), terms.upper.as_chunks());
    let (directions, start, far) =
        (_mm256_set1_pd(direction), _mm256_set1_pd(direction * threshold), _mm256_set1_pd(f64::INFINITY));
    let (mut least, mut found, mut edges) = (far, _mm256_setzero_pd(), _mm256_set_pd(3.0, 2.0, 1.0, 0.0));
    for ((values, lower), upper) in values.iter().zip(lower).zip(upper) {
        let values = _mm256_mul_pd(load(values), directions);
        let has_room = _mm256_cmp_pd::<_CMP_GT_OQ>(load(upper), load(lower));
        let values = _mm256_blendv_pd(
            far,
            values,
            _mm256_and_pd(has_room, _mm256_cmp_pd::<_CMP_GT_OQ>(values, start)),
        );
        found = _mm256_blendv_pd(found, edges, _mm256_cmp_pd::<_CMP_LT_OQ>(values, least));
        least = _mm256_min_pd(least, values);
        edges = _mm256_add_pd(edges, _mm256_set1_pd(4.0));
    }
    let last = Terms { values: last_values, lower: last_lower, upper: last_upper };
    let (value, edge) = nearest_of(last, threshold, direction);
    let rest = (value, edge.wrapping_add(4 * values.len() as u32));
    let lanes = lanes(least).into_iter().zip(lanes(found).map(|edge| edge as u32));
    lanes.fold(rest, |best, lane| std::hint::select_unpredictable(lane.0 < best.0, lane, best))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn lanes(vector: __m256d) -> [f64; 4] {
    let (low, high) = (_mm256_castpd256_pd128(vector), _mm256_extractf128_pd::<1>(vector));
    [low, _mm_unpackhi_pd(low, low), high, _mm_unpackhi_pd(high, high)].map(|lane| _mm_cvtsd_f64(lane))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_scalar_twin() {
        if !crate::solve::vector_units::has_avx2() {
            return;
        }
        let mut rng = fastrand::Rng::with_seed(4);
        for length in 1..70 {
            // Small whole numbers make every sum exact, in any order.
            let mut draw =
                |from: i32| (0..length).map(|_| f64::from(rng.i32(from..from + 9))).collect::<Vec<_>>();
            let (values, lower, upper) = (draw(-4), draw(0), draw(9));
            let terms = Terms { values: &values, lower: &lower, upper: &upper };
            // SAFETY: the features were checked above.
            let (vector, next) = unsafe { (sums(terms, values[0]), nearest(terms, values[0], -1.0)) };
            assert_eq!(next.0, nearest_of(terms, values[0], -1.0).0);
            assert!(next.0.is_infinite() || values[next.1 as usize] == -next.0);
            assert_eq!(vector, add_terms(Sums::default(), terms, values[0]));
        }
    }
}
