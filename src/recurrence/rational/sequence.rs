//! A rational recurrence with its initial values, and the integer recurrence behind it.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use num_traits::One;

use super::scaling::{common_denominator, least_scale, over_powers, times_powers};
use crate::arith::{Int, Ratio, brief};
use crate::runtime::{Error, Result};
use crate::terms::Recurrence;

static ONE: Int = Int::ONE;

/// A [`Recurrence`] whose coefficients and initial values may be fractions, or residues.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RationalRecurrence {
    scaled: Recurrence,
    /// `None` where all is whole, so that `scaled` is the recurrence itself.
    fractions: Option<Box<Fractions>>,
    /// If there is one, there are no fractions, and the values of `scaled` lie in `0..modulus`.
    modulus: Option<Box<Int>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Fractions {
    coefficients: Vec<Ratio>,
    initial: Vec<Ratio>,
    scale: Int,
    denominator: Int,
}

impl Hash for RationalRecurrence {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.scaled.hash(state);
        if let Some(fractions) = &self.fractions {
            fractions.hash(state);
        }
        if let Some(modulus) = &self.modulus {
            modulus.hash(state);
        }
    }
}

impl From<Recurrence> for RationalRecurrence {
    #[inline]
    fn from(scaled: Recurrence) -> Self {
        Self {
            scaled,
            fractions: None,
            modulus: None,
        }
    }
}

fn numerators(values: Vec<Ratio>) -> Vec<Int> {
    values.into_iter().map(|value| value.numerator).collect()
}

fn as_ratios(values: &[Int]) -> Cow<'static, [Ratio]> {
    values.iter().cloned().map(Ratio::from).collect()
}

impl RationalRecurrence {
    /// Like [`Recurrence::new`].
    pub fn new(coefficients: Vec<Ratio>, initial: Option<Vec<Ratio>>, offset: Int) -> Result<Self> {
        let mut values = coefficients.iter().chain(initial.iter().flatten());
        if values.all(Ratio::is_integer) {
            let whole = Recurrence::new(numerators(coefficients), initial.map(numerators), offset);
            return whole.map(Self::from);
        }
        let initial = initial.unwrap_or_else(|| {
            let is_last = |i| Int::from(i == coefficients.len()).into();
            (1..=coefficients.len()).map(is_last).collect()
        });
        let scale = least_scale(&coefficients);
        let (whole, denominator) = common_denominator(&times_powers(&initial, &scale, 0)?)?;
        let rule = numerators(times_powers(&coefficients, &scale, 1)?);
        Ok(Self {
            scaled: Recurrence::new(rule, Some(whole), offset)?,
            fractions: Some(Box::new(Fractions {
                coefficients,
                initial,
                scale,
                denominator,
            })),
            modulus: None,
        })
    }

    /// The sequence modulo `modulus ≥ 2`, for a recurrence whose values all lie in `0..modulus`.
    pub(crate) fn of_residues(residues: Recurrence, modulus: &Int) -> Self {
        Self {
            modulus: Some(Box::new(modulus.clone())),
            ..residues.into()
        }
    }

    #[inline]
    pub fn modulus(&self) -> Option<&Int> {
        self.modulus.as_deref()
    }

    /// The sequence whose term at offset + i is that of `scaled` over denominator·scaleⁱ. Both
    /// factors are positive, and need not be the least.
    pub fn from_scaled(scaled: Recurrence, scale: &Int, denominator: &Int) -> Result<Self> {
        if scale.is_one() && denominator.is_one() {
            return Ok(scaled.into());
        }
        Self::new(
            over_powers(scaled.coefficients(), &ONE, scale, 1)?,
            Some(over_powers(scaled.initial(), denominator, scale, 0)?),
            scaled.offset().clone(),
        )
    }

    /// The same terms, numbered from `offset`.
    pub fn with_offset(mut self, offset: Int) -> Self {
        self.scaled.set_offset(offset);
        self
    }

    pub fn coefficients(&self) -> Cow<'_, [Ratio]> {
        match &self.fractions {
            Some(fractions) => Cow::Borrowed(&fractions.coefficients),
            None => as_ratios(self.scaled.coefficients()),
        }
    }

    pub fn initial(&self) -> Cow<'_, [Ratio]> {
        match &self.fractions {
            Some(fractions) => Cow::Borrowed(&fractions.initial),
            None => as_ratios(self.scaled.initial()),
        }
    }

    pub fn offset(&self) -> &Int {
        self.scaled.offset()
    }

    pub fn order(&self) -> usize {
        self.scaled.order()
    }

    /// The number of initial values before the last k.
    pub fn delay(&self) -> usize {
        self.scaled.delay()
    }

    /// The index of the first of the last k initial values.
    pub fn seed_index(&self) -> Int {
        self.scaled.seed_index()
    }

    /// The integer sequence a(offset + i)·denominator·scaleⁱ, with the same offset, order and delay.
    /// Its roots are this one's times the scale.
    pub fn scaled(&self) -> &Recurrence {
        &self.scaled
    }

    /// It is 1 just where the coefficients are whole.
    pub fn scale(&self) -> &Int {
        self.fractions.as_ref().map_or(&ONE, |f| &f.scale)
    }

    pub fn denominator(&self) -> &Int {
        self.fractions.as_ref().map_or(&ONE, |f| &f.denominator)
    }

    /// The recurrence itself, if its coefficients and its initial values are all whole, and no residues.
    #[inline]
    pub fn integer(&self) -> Option<&Recurrence> {
        (self.fractions.is_none() && self.modulus.is_none()).then_some(&self.scaled)
    }

    /// An error, if the sequence has a modulus, that says which `job` needs numbers with a size.
    pub fn require_no_modulus(&self, job: &str) -> Result<()> {
        self.refuse_modulus("mod", job)
    }

    fn refuse_modulus(&self, argument: &'static str, job: &str) -> Result<()> {
        let Some(modulus) = self.modulus().map(brief) else {
            return Ok(());
        };
        let cause = format!("{job} needs real sizes, but the terms are residues modulo {modulus}");
        Err(Error::invalid(argument, cause).because("has_modulus"))
    }

    /// [`Self::integer`], or an error about `argument` that says which `job` needs integers.
    pub fn require_integer(&self, argument: &'static str, job: &str) -> Result<&Recurrence> {
        self.refuse_modulus(argument, job)?;
        let Some(fractions) = &self.fractions else {
            return Ok(&self.scaled);
        };
        let (kind, values) = match fractions.scale.is_one() {
            true => ("initial value", &fractions.initial),
            false => ("coefficient", &fractions.coefficients),
        };
        let value = values.iter().find(|value| !value.is_integer());
        let value = value.expect("some value is a fraction");
        let (above, below) = (brief(&value.numerator), brief(&value.denominator));
        let cause =
            format!("{job} needs integers, but the recurrence has the {kind} {above}/{below}");
        Err(Error::invalid(argument, cause))
    }
}
