//! Terms that take less time than planning them would. They run unmetered.

use num_traits::ToPrimitive;

use super::power::modular;
use super::power::squaring::{self, SquaringTables};
use super::{ExactTerms, Indices, Recurrence};
use crate::arith::thresholds::squaring::MAX_ORDER;
use crate::arith::thresholds::terms::{QUICK_BITS, QUICK_ORDER, STEPS_PER_ORDER};
use crate::arith::{Int, LimbView, dot, max_bits};
use crate::poly::ResidueRing;
use crate::runtime::Limit;

/// What a term of a run counts for beyond its growth: its seed's bits, and the object that holds it.
const TERM_BITS: u64 = 256;

/// The most bits of terms in a quick call. A user's lower limits apply to every call.
#[inline]
fn quick_bits() -> u64 {
    QUICK_BITS.min(Limit::Memory.get()).min(Limit::Work.get())
}

impl Recurrence {
    /// The distance of index `n` from the seed's start, if it is not before that and fits a word.
    #[inline]
    fn short_position(&self, n: &Int) -> Option<u64> {
        let index = n.to_i64()?.checked_sub(self.offset().to_i64()?)?;
        u64::try_from(index).ok()?.checked_sub(self.delay() as u64)
    }

    /// The tables, if the call is quick. `bits` gives its size from the bits gained at each index.
    #[inline]
    fn quick_tables(&self, bits: impl Fn(u64) -> Option<u64>) -> Option<&SquaringTables> {
        let most = quick_bits();
        let is_quick = |rate| bits(rate).is_some_and(|bits| bits <= most);
        // A call that is long even at one bit for each index makes no tables here.
        is_quick(1)
            .then(|| self.tables())?
            .filter(|tables| is_quick(tables.rate))
    }

    /// Lends `read` term `n`, if it is quick.
    #[inline]
    pub fn quick_term<T>(&self, n: &Int, read: impl FnMut(LimbView) -> T) -> Option<T> {
        let position = self.short_position(n)?;
        let tables = self.quick_tables(|rate| position.checked_mul(rate * self.order() as u64))?;
        let (reduce, term) = (&tables.reduce, tables.term.as_ref()?);
        Some(squaring::with_term(reduce, term, &position.into(), read))
    }

    /// Term `n` modulo `modulus`, if it is quick.
    #[inline]
    pub fn quick_residue(&self, n: &Int, modulus: &Int) -> Option<u64> {
        let position = self.short_position(n)?.into();
        match ResidueRing::new(modulus) {
            ResidueRing::OneWord(word) if self.order() <= QUICK_ORDER => Some(modular::word_term(
                word,
                self.coefficients(),
                self.seed(),
                &position,
            )),
            _ => None,
        }
    }

    /// The exact terms at rising `indices`, and on, if that many are quick.
    #[inline]
    pub fn quick_terms(&self, indices: &Indices) -> Option<ExactTerms> {
        let (first, k) = (self.short_position(&indices.start)?, self.order() as u64);
        let step = indices.step.to_u16().filter(|&step| step > 0)?;
        let span = u64::from(u16::try_from(indices.count).ok()?) * u64::from(step);
        let each = |rate| (first + span / 2).checked_mul(rate)?.checked_add(TERM_BITS);
        let bits = |rate| each(rate)?.checked_mul(span + k * k);
        let (coefficients, seed) = (self.coefficients(), self.seed());
        if first <= STEPS_PER_ORDER * k {
            let rate = (self.order() <= MAX_ORDER).then(|| max_bits(coefficients))?;
            let is_quick = rate.max(max_bits(seed)) < 64 && bits(rate.max(1))? <= quick_bits();
            let terms = is_quick.then(|| ExactTerms::from_window(coefficients, seed))?;
            return Some(terms.spaced(first as usize, step.into()));
        }
        let tables = self.quick_tables(bits)?;
        let term = tables.term.as_ref()?;
        // The weights that take a square to a term are the first 2k terms.
        let power = squaring::power(&tables.reduce, &tables.reduce, &first.into());
        let terms = Vec::from_iter(term.first_row().iter().map(|&term| Int::from(term)));
        let later = |j| dot(&terms[j..], &power);
        let window = Vec::from_iter((0..self.order()).map(later));
        Some(ExactTerms::from_window(coefficients, &window).spaced(0, step.into()))
    }
}
