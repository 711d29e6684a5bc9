//! Floats as the shortest decimals that read back exactly.

use std::io::Write;

/// Appends what `Display` would, several times faster for the usual coordinates and weights.
pub(super) fn push_decimal(out: &mut Vec<u8>, value: f32) {
    // Outside this range zmij writes an exponent.
    if (1e-4..1e7).contains(&value.abs()) {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(value).as_bytes();
        let decimals = text.iter().rev().take_while(|&&byte| byte != b'.').count();
        match exact_decimals(value) {
            0 => return out.extend_from_slice(&text[..text.len() - ".0".len()]),
            // Only a final 5 was dropped. Of two equally near decimals, zmij may take the other.
            exact if exact == decimals + 1 => {}
            _ => return out.extend_from_slice(text),
        }
    }
    write!(out, "{value}").expect("a vector takes any bytes");
}

/// How many digits follow the point when a normal float is written in full: one for each bit there.
fn exact_decimals(value: f32) -> usize {
    const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
    const EXPONENT_BIAS: u32 = 127;
    let bits = value.abs().to_bits();
    let lowest_bit = (bits >> FRACTION_BITS) + bits.trailing_zeros().min(FRACTION_BITS);
    (EXPONENT_BIAS + FRACTION_BITS).saturating_sub(lowest_bit) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_are_written_as_display_writes_them() {
        let spread = (0..=u32::MAX).step_by(40_009).map(f32::from_bits);
        let ties = (0..20_000).map(|steps| 1024.0 + steps as f32 / 256.0);
        let limits = [0.0, -0.0, 1.0, 1e-4, 9_999_999.0, 1e7, f32::MAX, f32::INFINITY];
        for value in spread.chain(ties).chain(limits) {
            let mut text = Vec::new();
            push_decimal(&mut text, value);
            assert_eq!(String::from_utf8(text).unwrap(), value.to_string());
        }
    }
}
