//! Integers as decimal text, in subquadratic time and within the limits.

use std::f64::consts::LOG10_2;

use num_traits::{Signed, ToPrimitive};

use super::radix::Radix;
use crate::arith::Int;
use crate::runtime::{Result, afford, spend};

/// The digits in a group of [`Radix::DECIMAL`].
const GROUP: usize = Radix::DECIMAL.group_digits();

/// The number that `text`, all ASCII digits, stands for.
pub fn parse(text: &[u8]) -> Result<Int> {
    let word = |group: &[u8]| group.iter().fold(0, |n, d| 10 * n + u64::from(d - b'0'));
    if text.len() <= GROUP {
        return Ok(word(text).into());
    }
    let digits = text.len();
    afford(
        digits as f64,
        digits as f64,
        format_args!("a number of {digits} digits"),
    )?;
    Ok(Radix::DECIMAL.value(&Vec::from_iter(text.rchunks(GROUP).map(word))))
}

/// The decimal digits of `n`, after a minus sign if it is negative.
pub fn format(n: &Int) -> Result<String> {
    format_as(n, "the decimal text of a number")
}

/// [`format`], whose refusal names `what`.
pub fn format_as(n: &Int, what: &str) -> Result<String> {
    if let Some(words) = n.to_i128() {
        return Ok(words.to_string());
    }
    let digits = n.bits() as f64 * LOG10_2;
    // The text is held twice: here, and by the caller.
    afford(2.0 * digits, digits, what)?;
    let groups = Radix::DECIMAL.groups(n);
    let mut text = Vec::with_capacity(1 + GROUP * groups.len());
    text.extend(n.is_negative().then_some(b'-'));
    let mut groups = groups.iter().rev();
    let top = figures(groups.next().copied().unwrap_or_default());
    text.extend(top.iter().skip_while(|&&figure| figure == b'0'));
    for &group in groups {
        spend(GROUP);
        text.extend_from_slice(&figures(group));
    }
    Ok(String::from_utf8(text).expect("figures are ASCII"))
}

/// All the digits of one group.
fn figures(mut group: u64) -> [u8; GROUP] {
    let mut figures = [0; GROUP];
    for figure in figures.iter_mut().rev() {
        (group, *figure) = (group / 10, b'0' + (group % 10) as u8);
    }
    figures
}
