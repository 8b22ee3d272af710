//! An index from which the terms keep one sign, and why.
//!
//! A root r > 0 *rules* if every other root is smaller, or as large and less often repeated. Its
//! top weight then gives the sign. The lower weights, its own and those of the roots as large as
//! it, fall behind by powers of t. All the other roots lie inside a circle of radius c < r, and
//! Cauchy's integral over it bounds their part by a constant times cᵗ.
//!
//! Where other roots tie with r, in size and in multiplicity, it still rules if its top weight is
//! above the sum of theirs. What is left of that weight, the *margin*, then takes its place.

use std::cmp::Ordering;
use std::iter::successors;

use num_traits::{Signed, Zero};

use super::complex_interval::ComplexInterval;
use super::induction::least_ratio;
use super::poles::Transform;
use crate::arith::{Int, max_bits};
use crate::poly::BigIntegers;
use crate::poly::roots::{Interval, Spectrum};
use crate::runtime::Result;
use crate::terms::{Recurrence, Stream};

/// A margin is given up at this many bits, beside this many for each bit of the data.
const LAST_ACCURACY: (u64, u64) = (64, 8);

/// From index `from` on, each term compares with 0 as `sign` says, which is never `Equal`.
#[derive(Clone, Debug)]
pub struct LastingSign {
    pub from: Int,
    pub sign: Ordering,
    pub cause: SignCause,
    /// Whether the terms seem not to tend to 0. It only guides the choice of a method.
    pub persists: bool,
}

#[derive(Clone, Debug)]
pub enum SignCause {
    /// No coefficient is negative, and k terms in a row have the sign.
    PositiveRule,
    /// The rule keeps each term at least a fixed multiple of the one before.
    GrowingRule,
    /// This root outweighs all the others together.
    RulingRoot {
        root: Interval,
        multiplicity: usize,
        /// Whether others are as large and as often repeated, so that the weights decide.
        is_tied: bool,
    },
}

impl LastingSign {
    /// That of the terms of `scaled`, each over a power of `scale`. The recurrence must be a
    /// shortest one that does not end in zeros. `None` unless a positive root rules.
    pub(in crate::decide) fn of(scaled: &Recurrence, scale: &Int) -> Result<Option<Self>> {
        let seed_index = scaled.offset() + (scaled.initial().len() - scaled.order());
        let found = match Self::by_induction(scaled, scale) {
            None => Self::by_ruling_root(scaled, scale)?,
            found => found,
        };
        Ok(found.map(|found| Self {
            from: found.from + seed_index,
            ..found
        }))
    }

    /// Here and below, `from` is counted from the seed.
    fn by_induction(scaled: &Recurrence, scale: &Int) -> Option<Self> {
        let (rule, k) = (scaled.coefficients(), scaled.order());
        let stream = Stream::new(BigIntegers::EXACT, rule, scaled.seed().to_vec());
        let mut terms: Vec<Int> = stream.take(3 * k + 16).collect();
        let sign = terms[terms.len() - 1].cmp(&Int::ZERO);
        if sign.is_lt() {
            terms.iter_mut().for_each(|a| *a = -&*a);
        }
        let run = terms.iter().rev().take_while(|a| a.is_positive()).count();
        let ratio = least_ratio(rule, &terms).filter(|_| run >= k)?;
        let (cause, persists) = match ratio.is_zero() {
            // The root is at least the scale where the characteristic polynomial is at most 0.
            true => {
                let at_scale = rule.iter().fold(Int::ONE, |value, c| value * scale - c);
                (SignCause::PositiveRule, !at_scale.is_positive())
            }
            false if ratio >= *scale => (SignCause::GrowingRule, true),
            false => return None,
        };
        Some(Self {
            from: (terms.len() - run).into(),
            sign,
            cause,
            persists,
        })
    }

    fn by_ruling_root(scaled: &Recurrence, scale: &Int) -> Result<Option<Self>> {
        let transform = Transform::of(scaled);
        let mut spectrum = Spectrum::new(&transform.denominator)?;
        let Some((ruler, ties)) = find_ruler(&transform, &mut spectrum)? else {
            return Ok(None);
        };
        let (mut accuracy, is_tied) = (64, !ties.is_empty());
        let (from, sign) = loop {
            match outweighs_from(&transform, &mut spectrum, (ruler, &ties), accuracy) {
                Some(found) => break found,
                None => accuracy *= 2,
            }
        };
        // Enough bits to show an integer root of the scaled recurrence.
        let bits = accuracy + spectrum.size() as u64;
        let [root, _] = spectrum.parts(ruler, bits);
        let root = &root / &Interval::point(scale, 0, bits);
        let multiplicity = spectrum.roots()[ruler].multiplicity;
        Ok(Some(Self {
            persists: (&root - &Interval::point(&Int::ONE, 0, 1)).sign() != Some(Ordering::Less),
            cause: SignCause::RulingRoot {
                root,
                multiplicity,
                is_tied,
            },
            from,
            sign,
        }))
    }
}

fn is_above_zero(x: &Interval) -> bool {
    x.sign() == Some(Ordering::Greater)
}

/// The positive root that rules, and the roots that tie with it.
fn find_ruler(
    transform: &Transform,
    spectrum: &mut Spectrum,
) -> Result<Option<(usize, Vec<usize>)>> {
    let data = transform.numerator.iter().chain(&transform.denominator);
    let last = LAST_ACCURACY.0 + LAST_ACCURACY.1 * max_bits(data);
    for ruler in spectrum.positive_outer_roots() {
        // The weights come first, since a tie takes far longer to prove than to find useless.
        let has_margin = |accuracy: u64| {
            let rivals = spectrum.rivals(ruler, accuracy);
            rivals.is_empty() || margin(transform, spectrum, (ruler, &rivals), accuracy).is_some()
        };
        let mut accuracies = successors(Some(64), |&bits| (bits < last).then_some(2 * bits));
        if accuracies.any(has_margin)
            && let Some(ties) = spectrum.ties(ruler, true, true)?
        {
            return Ok(Some((ruler, ties)));
        }
    }
    Ok(None)
}

/// By how much the top weight of the root `ruler` exceeds those of its `ties` together, in absolute
/// value. `None` unless this `accuracy` shows that it does.
fn margin(
    transform: &Transform,
    spectrum: &mut Spectrum,
    (ruler, ties): (usize, &[usize]),
    accuracy: u64,
) -> Option<Interval> {
    let m = spectrum.roots()[ruler].multiplicity;
    let mut top_weight = |i: usize| {
        let root = ComplexInterval(spectrum.parts(i, accuracy));
        transform.complex_weights(&root, m, accuracy)?[0].absolute()
    };
    let own = top_weight(ruler)?;
    (ties.iter()).try_fold(own, |rest, &i| {
        Some(&rest - &top_weight(i)?).filter(is_above_zero)
    })
}

/// The position from which the top weight of the root `ruler` outweighs all else, and its sign.
/// `None` if this `accuracy` does not show them.
fn outweighs_from(
    transform: &Transform,
    spectrum: &mut Spectrum,
    (ruler, ties): (usize, &[usize]),
    accuracy: u64,
) -> Option<(Int, Ordering)> {
    let m = spectrum.roots()[ruler].multiplicity;
    let [root, _] = spectrum.parts(ruler, accuracy);
    let weights = transform.weights(m, m, |f| root.evaluate(f), |x| x.sign().is_some())?;
    let sign = weights[0].sign().filter(|_| weights[0].accuracy() > 2.0)?;
    // Entry j > 0 bounds the weights that go with C(t, m − 1 − j), and may work against that sign.
    let bound = |(j, weight): (usize, &Interval)| match j > 0 && weight.sign() == Some(sign) {
        true => Interval::point(&Int::ZERO, 0, accuracy),
        false => weight.abs(),
    };
    let mut weights: Vec<Interval> = weights.iter().enumerate().map(bound).collect();
    if !ties.is_empty() {
        let margin = margin(transform, spectrum, (ruler, ties), accuracy);
        weights[0] = margin.filter(|x| x.accuracy() > 2.0)?;
    }

    let (mut smaller, mut outside) = (Vec::new(), vec![(root.clone(), m)]);
    for i in (0..spectrum.roots().len()).filter(|&i| i != ruler) {
        let times = spectrum.roots()[i].multiplicity;
        // Only the roots that are nearly as large need the full accuracy.
        let mut absolute = spectrum.absolute(i, 12);
        if (&root - &absolute).accuracy() < 4.0 {
            absolute = spectrum.absolute(i, accuracy);
        }
        if is_above_zero(&(&root - &absolute)) {
            smaller.push((absolute, times));
            continue;
        }
        // Any other root that is as often repeated is smaller, as more accuracy will show.
        let lag = m
            .checked_sub(times)
            .filter(|&lag| lag > 0 || ties.contains(&i))?;
        let rival = ComplexInterval(spectrum.parts(i, accuracy));
        let own = transform.complex_weights(&rival, times, accuracy)?;
        // The top weight of a tie is in the margin.
        for (sum, weight) in weights[lag..]
            .iter_mut()
            .zip(&own)
            .skip(usize::from(lag == 0))
        {
            *sum = &*sum + &weight.bound();
        }
        outside.push((absolute, times));
    }

    // From here on, entry j is at most 4⁻ʲ of the top one, and so all are at most a third of it.
    let lag = |j: usize| (&(&weights[j] * &root.pow(&j.into())) / &weights[0]).ceiling();
    let longest = (1..m).map(|j| lag(j).nth_root(j as u32) + 1).max();
    let past_lower_weights: Int = m * (4 * longest.unwrap_or(Int::ZERO) + 1);
    let sizes = smaller.iter().map(|(absolute, _)| absolute.clone());
    let Some(second) = sizes.reduce(|a, b| a.max(&b)) else {
        return Some((past_lower_weights, sign));
    };

    let half = Interval::point(&Int::ONE, -1, accuracy);
    let circle = (&(&root + &second) * &half).centre(accuracy + 16);
    let inner_gaps = smaller.iter().map(|(z, times)| (&circle - z, *times));
    let outer_gaps = outside.iter().map(|(z, times)| (z - &circle, *times));
    let mut least_f = Interval::point(&Int::ONE, 0, accuracy);
    for (gap, times) in inner_gaps.chain(outer_gaps) {
        least_f = &least_f * &Some(gap).filter(is_above_zero)?.pow(&times.into());
    }
    let magnitudes: Vec<Int> = transform.numerator.iter().map(Int::abs).collect();
    let most_n = circle.evaluate(&magnitudes);
    // The smaller roots add less than half of the top weight's part once (r/c)ᵗ is twice this.
    let lead = &(&(&most_n * &root.pow(&m.into())) / &least_f) / &weights[0];
    // By Bernoulli's inequality, that power doubles within so many steps.
    let doubling = (&circle / &(&root - &circle)).ceiling();
    let past_smaller_roots = doubling * (lead.ceiling().bits() + 1);
    Some((past_lower_weights.max(past_smaller_roots), sign))
}
