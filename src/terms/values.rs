//! The many values of one result, computed as they are read.
//!
//! A caller that converts each batch before it asks for the next holds the result only once.

use super::ExactTerms;
use crate::arith::{Int, Ratio};
use crate::runtime::Result;

/// Numbers are handed over in batches of this many bits, which stay in the cache.
const BATCH_BITS: u64 = 1 << 19;

pub type Lazy<T> = Box<dyn Iterator<Item = Result<T>> + Send>;

pub type LazyBlocks<T> = Box<dyn Iterator<Item = Vec<T>> + Send>;

/// Values in the form in which their method makes them. There is room for them all.
pub enum Values {
    /// This many exact terms, which can be read without a copy.
    Stepped(Box<ExactTerms>, usize),
    /// Residues modulo one word, in blocks.
    Words(LazyBlocks<u64>),
    Numbers(Lazy<Ratio>),
}

impl Values {
    pub fn numbers(numbers: impl Iterator<Item = Result<Ratio>> + Send + 'static) -> Self {
        Self::Numbers(Box::new(numbers))
    }

    pub fn integers(integers: impl Iterator<Item = Int> + Send + 'static) -> Self {
        Self::numbers(integers.map(|n| Ok(n.into())))
    }

    /// The values one by one, whatever their form.
    pub fn into_numbers(self) -> Lazy<Ratio> {
        match self {
            Self::Stepped(mut terms, count) => {
                Box::new((0..count).map(move |_| Ok(terms.step()?.clone().into())))
            }
            Self::Words(blocks) => {
                Box::new(blocks.flatten().map(|word| Ok(Int::from(word).into())))
            }
            Self::Numbers(numbers) => numbers,
        }
    }

    /// Some of the values: the first, and then each one as far on as the next of `gaps`, which
    /// start with 0.
    pub fn pick(self, gaps: Vec<usize>) -> Lazy<Ratio> {
        let skips = gaps.into_iter().map(|gap| gap.saturating_sub(1));
        match self {
            Self::Stepped(mut terms, _) => Box::new(skips.map(move |skip| {
                for _ in 0..skip {
                    terms.advance();
                }
                Ok(terms.step()?.clone().into())
            })),
            Self::Words(mut blocks) => {
                let (mut block, mut next) = (Vec::new(), 0);
                Box::new(skips.map(move |skip| {
                    next += skip + 1;
                    while next > block.len() {
                        next -= block.len();
                        block = blocks.next().expect("the gaps stay within the values");
                    }
                    Ok(Int::from(block[next - 1]).into())
                }))
            }
            Self::Numbers(mut numbers) => Box::new(skips.map_while(move |skip| numbers.nth(skip))),
        }
    }
}

/// The values for indices in any order. Equal indices may share one.
#[derive(Default)]
pub struct Scattered {
    pub parts: Vec<Values>,
    /// The number of values in all the parts.
    pub count: usize,
    /// For each index, the place of its value among those.
    pub places: Vec<usize>,
}

impl Scattered {
    /// Each of `values` is at one of the `places`, at least.
    pub fn new(values: Values, places: Vec<usize>) -> Self {
        Self {
            parts: vec![values],
            count: places.iter().max().map_or(0, |last| last + 1),
            places,
        }
    }

    /// Takes in the values of `part`, whose indices are at these `slots` among all.
    pub fn absorb(&mut self, part: Self, slots: &[usize]) {
        for (&slot, place) in slots.iter().zip(part.places) {
            self.places[slot] = self.count + place;
        }
        self.count += part.count;
        self.parts.extend(part.parts);
    }

    /// The same, with other values in place of these.
    pub fn map(self, change: impl FnOnce(Lazy<Ratio>) -> Lazy<Ratio>) -> Self {
        let values = Box::new(self.parts.into_iter().flat_map(Values::into_numbers));
        Self {
            parts: vec![Values::Numbers(change(values))],
            ..self
        }
    }
}

/// A stretch of a result. A method that runs against the result's order gives a reversed one.
pub struct Segment {
    pub values: Values,
    /// Whether `values` starts at the stretch's end.
    pub reversed: bool,
}

/// The next few of `numbers`, and whether those were the last.
pub fn next_batch(numbers: &mut Lazy<Ratio>) -> Result<(Vec<Ratio>, bool)> {
    let (mut batch, mut bits) = (Vec::new(), 0);
    while bits < BATCH_BITS {
        let Some(number) = numbers.next().transpose()? else {
            return Ok((batch, true));
        };
        bits += 256 + number.numerator.bits() + number.denominator.bits();
        batch.push(number);
    }
    Ok((batch, false))
}

/// All the values of `segments`, in the result's order.
pub fn collect(segments: impl IntoIterator<Item = Segment>) -> Result<Vec<Ratio>> {
    let mut all = Vec::new();
    for Segment { values, reversed } in segments {
        let start = all.len();
        for number in values.into_numbers() {
            all.push(number?);
        }
        if reversed {
            all[start..].reverse();
        }
    }
    Ok(all)
}
