//! Exact sums of doubles.

/// Limbs below the binary point: enough for the smallest subnormal number.
const FRACTION_LIMBS: usize = 17;

/// In all: as many again for the largest double, with room to add up 2^60 of them.
const LIMBS: usize = 2 * FRACTION_LIMBS;

/// A number in two's complement that is wide enough to hold any sum of finite doubles without rounding.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FixedPoint([u64; LIMBS]);

impl Default for FixedPoint {
    fn default() -> Self {
        Self([0; LIMBS])
    }
}

impl From<f64> for FixedPoint {
    /// `value` is finite.
    fn from(value: f64) -> Self {
        let (exponent, fraction) =
            ((value.to_bits() >> 52 & 0x7ff) as usize, value.to_bits() & ((1 << 52) - 1));
        let mantissa = if exponent == 0 { fraction } else { fraction | 1 << 52 };
        let lowest_bit = exponent.max(1) + 64 * FRACTION_LIMBS - 1075;
        let shifted = u128::from(mantissa) << (lowest_bit % 64);
        let mut size = Self::default();
        (size.0[lowest_bit / 64], size.0[lowest_bit / 64 + 1]) = (shifted as u64, (shifted >> 64) as u64);
        if value < 0.0 { Self::default().minus(&size) } else { size }
    }
}

impl FixedPoint {
    fn combine(&self, other: &Self, flip: u64) -> Self {
        let mut carry = u128::from(flip & 1);
        Self(std::array::from_fn(|limb| {
            let sum = u128::from(self.0[limb]) + u128::from(other.0[limb] ^ flip) + carry;
            carry = sum >> 64;
            sum as u64
        }))
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.combine(other, 0)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.combine(other, u64::MAX)
    }

    /// A double less than one ulp away.
    pub fn rounded(&self) -> f64 {
        if self.0[LIMBS - 1] >> 63 == 1 {
            return -Self::default().minus(self).rounded();
        }
        let top = self.0.iter().rposition(|&limb| limb != 0).unwrap_or(0).max(1);
        let leading = (u128::from(self.0[top]) << 64 | u128::from(self.0[top - 1])) as f64;
        // Two factors, as the scale itself may be beyond the range of a double.
        let half_scale = f64::from_bits(((1023 + 32 * (top - 1) - 32 * FRACTION_LIMBS) as u64) << 52);
        leading * half_scale * half_scale
    }
}

#[cfg(test)]
mod tests {
    use super::FixedPoint;

    #[test]
    fn sums_lose_nothing() {
        let sizes = [5e-324, 3e-310, 1e-200, 0.1, 1.0, 7e15, 1e300, f64::MAX];
        for a in sizes.into_iter().flat_map(|size| [size, -size]) {
            for b in sizes.into_iter().flat_map(|size| [size, -size]) {
                let sum = FixedPoint::from(a).plus(&b.into());
                assert_eq!(sum.rounded(), a + b);
                assert_eq!(sum.minus(&a.into()).rounded(), b);
            }
        }
    }
}
