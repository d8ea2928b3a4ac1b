//! Runs of decimal digits, converted eight at a time.

const WHOLE_POWERS_OF_TEN: [u64; 9] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Appends the digits at `at` to `sum` and returns where they end; `None` on overflow.
#[inline(always)]
pub(crate) fn read_digits(text: &[u8], mut at: usize, sum: &mut u64) -> Option<usize> {
    while *sum < 100_000_000_000
        && let Some(&block) = text.get(at..).and_then(<[u8]>::first_chunk)
    {
        let (value, count) = leading_digits(block);
        *sum = *sum * WHOLE_POWERS_OF_TEN[count] + value;
        at += count;
        if count < block.len() {
            return Some(at);
        }
    }
    while let Some(digit) = text.get(at).map(|byte| byte.wrapping_sub(b'0')).filter(|&digit| digit < 10) {
        if *sum >= 1_000_000_000_000_000_000 {
            return None;
        }
        *sum = *sum * 10 + u64::from(digit);
        at += 1;
    }
    Some(at)
}

/// The value and the number of the digits that `block` begins with, found for all eight bytes at once.
#[inline]
fn leading_digits(block: [u8; 8]) -> (u64, usize) {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(block) ^ (0x30 * EACH_BYTE);
    // The top bit of a byte is set if it is above 9. A carry only spoils bytes after the first such one.
    let others = (digits | digits.wrapping_add(0x76 * EACH_BYTE)) & (0x80 * EACH_BYTE);
    let count = others.trailing_zeros() / 8;
    let digits = digits.unbounded_shl(64 - 8 * count);
    let twos = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
    ((fours & 0xFFFF) * 10_000 + (fours >> 32), count as usize)
}
