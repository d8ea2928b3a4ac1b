//! Printing that rounds outward, so that the text is still a bound.

use super::Interval;

/// No double has more significant decimal digits.
const ALL_DIGITS: usize = 767;

impl Interval {
    /// Both ends as decimals of at most `digits` significant digits (1 to 19), rounded outward.
    ///
    /// Finite ends are valid JSON numbers; the others are `inf` and `-inf`.
    pub fn to_decimal(self, digits: usize) -> (String, String) {
        let digits = digits.clamp(1, 19);
        (directed(self.lower, digits, false), directed(self.upper, digits, true))
    }
}

fn directed(value: f64, digits: usize, up: bool) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let exact = format!("{:.*e}", ALL_DIGITS, value.abs());
    let Some((mantissa, exponent)) = exact.split_once('e') else { return value.to_string() };
    let all: Vec<u8> = mantissa.bytes().filter(u8::is_ascii_digit).collect();
    let (kept, cut) = all.split_at(digits);
    let away_from_zero = up == (value > 0.0) && cut.iter().any(|&digit| digit != b'0');
    let kept = kept.iter().fold(0u64, |sum, digit| 10 * sum + u64::from(digit - b'0'));
    let text = (kept + u64::from(away_from_zero)).to_string();
    let exponent = exponent.parse::<i32>().unwrap_or(0) + (text.len() - digits) as i32;
    let sign = if value < 0.0 { "-" } else { "" };
    format!("{sign}{}", place_point(text.trim_end_matches('0'), exponent))
}

/// Writes the digits so that the first has the weight `10^exponent`.
fn place_point(digits: &str, exponent: i32) -> String {
    let split = |at: usize| match digits.split_at(at) {
        (whole, "") => whole.to_owned(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    };
    match exponent {
        -4..0 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..15 if digits.len() <= exponent as usize => format!("{digits:0<0$}", exponent as usize + 1),
        0..15 => split(exponent as usize + 1),
        _ => format!("{}e{exponent}", split(1)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ends_are_rounded_outward() {
        let text = |value: f64| format!("{:.3}", Interval::point(value));
        assert_eq!(text(0.1), "[0.1, 0.101]");
        assert_eq!(text(-0.1), "[-0.101, -0.1]");
        assert_eq!(text(0.99999), "[0.999, 1]");
        assert_eq!(text(1200.0), "[1200, 1200]");
        assert_eq!(text(1.2345e-9), "[1.23e-9, 1.24e-9]");
        assert_eq!(text(f64::INFINITY), "[inf, inf]");
        assert_eq!(Interval::new(-0.0, 0.3).to_string(), "[0, 0.29999999999999999]");
    }
}
