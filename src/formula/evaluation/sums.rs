//! Sums and products over a range.
//!
//! A range of fixed length is written out. Otherwise the summand is separated into products f(j)·h(t),
//! where j counts the summands from 0, and each f is summed alone. One factor may be a binomial
//! coefficient in both j and t, which turns the series of f into another quotient of polynomials.

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::component::Component;
use super::functions::floor;
use super::numbers::{STEP_WORK, exponent_size, one, zero};
use super::operations::{along, prefixed};
use super::scope::Scope;
use super::sparse::Sparse;
use super::surds::SurdSequence;
use crate::arith::thresholds::formula::WRITTEN_OUT_SUMMANDS;
use crate::arith::{Int, Ratio};
use crate::formula::source::{fault, no_recurrence};
use crate::formula::syntax::{Expression, Iteration, Node, is_function};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Result, afford, spend};

/// slope·t + start, in integers.
type Line = (Int, Int);

/// Σ f(j)·h(t), as the pairs (f, h).
type Separated = Vec<(SurdSequence, SurdSequence)>;

fn inseparable() -> Error {
    fault("a summand must be a product of powers, polynomials and terms with linear indices, and of at most \
        one binomial such as binomial(n, k); other sums have no linear recurrence in general").because("no_recurrence")
}

/// The first t ≥ 0 from which on the line is not negative.
fn settles((slope, start): &Line) -> Option<Int> {
    match slope.is_positive() {
        true => Some((-start).div_ceil(slope).max(Int::ZERO)),
        false => (slope.is_zero() && !start.is_negative()).then_some(Int::ZERO),
    }
}

fn insert(all: &mut Separated, f: SurdSequence, h: SurdSequence) -> Result<()> {
    spend(STEP_WORK * all.len());
    match all.iter_mut().find(|pair| pair.0 == f) {
        Some(pair) => pair.1 = std::mem::take(&mut pair.1).add(h)?,
        None => all.push((f, h)),
    }
    Ok(())
}

fn product(left: &Separated, right: &Separated) -> Result<Separated> {
    let mut all = Vec::new();
    for (f, h) in left {
        for (g, i) in right {
            insert(&mut all, f.mul(g)?, h.mul(i)?)?;
        }
    }
    Ok(all)
}

/// Refuses a product of so many sums in j and t. It has as many pairs, each of that degree.
fn afford_factors(count: usize) -> Result<()> {
    afford(
        0.0,
        (count as f64).powi(3) * (10 * STEP_WORK) as f64,
        "a product in the sum",
    )
}

fn constant(value: Ratio) -> Separated {
    vec![(one().into(), value.into())]
}

/// The series Σ_N x^N Σ_j f(j)·binomial(N + βj, δj + ε), with δ > max(β, 0) and ε ≥ 0. It is
/// x^ε/(1 − x)^(ε+1) times the series of f at x^(δ−β)/(1 − x)^δ.
fn binomial_series(
    f: &RationalRecurrence,
    beta: &Int,
    delta: &Int,
    epsilon: &Int,
) -> Result<RationalRecurrence> {
    let mut complement = Sparse::one();
    complement.add_term(1, -&one());
    let (rise, epsilon) = (
        Sparse::monomial(one(), exponent_size(&(delta - beta))?),
        exponent_size(epsilon)?,
    );
    let fall = complement.pow(exponent_size(delta)?)?;
    let (p, q) = f.generating_function()?;
    let substituted = |polynomial: &[Ratio]| {
        let (mut sum, mut scale) = (Sparse::default(), Sparse::one());
        for i in (0..p.len().max(q.len())).rev() {
            sum = sum.mul(&rise)?;
            sum.add(scale.mul(&Sparse::monomial(
                polynomial.get(i).cloned().unwrap_or_else(zero),
                0,
            ))?);
            scale = scale.mul(&fall)?;
        }
        Ok::<_, Error>(sum)
    };
    let above = substituted(&p)?.mul(&Sparse::monomial(one(), epsilon))?;
    let below = substituted(&q)?.mul(&complement.pow(epsilon + 1)?)?;
    RationalRecurrence::from_generating_function(&above.dense()?, &below.dense()?, Int::ZERO)
}

/// A sum whose limits are linear in t.
struct Summation<'s, 'a> {
    outer: &'s Scope<'a>,
    /// The scope in which t is j, the letter less its least value.
    inner: Scope<'a>,
    sum: &'s Iteration,
    low: Line,
    /// The number of summands, which is never negative, unless the sum is endless.
    count: Option<Line>,
}

impl Summation<'_, '_> {
    fn depends_on_t(&self, e: &Expression) -> bool {
        e.free_name(&|name| name != self.sum.letter && self.outer.varies(name))
            .is_some()
    }

    fn separate(&self, e: &Expression) -> Result<Separated> {
        if !e.mentions(&self.sum.letter) {
            return Ok(vec![(one().into(), self.outer.value(e)?)]);
        } else if !self.depends_on_t(e) {
            return Ok(vec![(self.inner.value(e)?, one().into())]);
        }
        let separated = match &e.node {
            Node::Sum(operands) => {
                operands
                    .iter()
                    .try_fold(Vec::new(), |mut all, (negated, operand)| {
                        for (f, h) in self.separate(operand)? {
                            insert(&mut all, f, if *negated { h.times(-&one())? } else { h })?;
                        }
                        Ok(all)
                    })
            }
            Node::Product(factors) => self.separate_product(factors.iter()),
            Node::Power(base, exponent) => self.separate_power(base, exponent),
            Node::Call(name, arguments) => self.separate_call(name, arguments),
            _ => Err(inseparable()),
        };
        self.outer.source.locate(e.at, separated)
    }

    #[inline(never)]
    fn separate_product<'e>(
        &self,
        mut factors: impl Iterator<Item = &'e (bool, Expression)>,
    ) -> Result<Separated> {
        factors.try_fold(constant(one()), |all, (divides, factor)| {
            let separated = match (divides, &self.separate(factor)?[..]) {
                (false, pairs) => pairs.to_vec(),
                (true, [(f, h)]) => vec![(f.recip()?, h.recip()?)],
                (true, _) => return Err(inseparable()),
            };
            product(&all, &separated)
        })
    }

    #[inline(never)]
    fn separate_power(&self, base: &Expression, exponent: &Expression) -> Result<Separated> {
        let (pairs, [j, t, start]) = (self.separate(base)?, self.linear(exponent)?);
        if j.is_zero() && t.is_zero() && !start.is_negative() {
            afford_factors(exponent_size(&start)?)?;
            return (0..exponent_size(&start)?)
                .try_fold(constant(one()), |all, _| product(&all, &pairs));
        } else if base.mentions(&self.sum.letter) || self.depends_on_t(base) {
            return Err(inseparable());
        }
        let base = self.outer.value(base)?;
        Ok(vec![(
            base.raised(&j.into(), &zero())?,
            base.raised(&t.into(), &start.into())?,
        )])
    }

    /// With u(x + y) = Σ u(x + i)·e_i(y), where the e_i obey u's rule from the unit vectors.
    #[inline(never)]
    fn separate_call(&self, name: &str, arguments: &[Expression]) -> Result<Separated> {
        if let ("binomial", [upper, lower]) = (name, arguments)
            && !lower.mentions(&self.sum.letter)
            && !self.depends_on_t(lower)
        {
            let (upper, k) = (
                self.separate(upper)?,
                self.outer.integer(lower, "the lower argument")?,
            );
            afford_factors(exponent_size(&k)?)?;
            let first = constant(Int::from(!k.is_negative()).into());
            return (0..exponent_size(&k)?).try_fold(first, |all, i| {
                let factor = [upper.clone(), constant((-Int::from(i)).into())].concat();
                product(
                    &product(&all, &factor)?,
                    &constant(Ratio::from(Int::from(i + 1)).recip()),
                )
            });
        }
        let ([argument], false) = (arguments, is_function(name)) else {
            return Err(inseparable());
        };
        let (u, [j, t, start]) = (self.outer.sequence(name)?, self.linear(argument)?);
        let (order, from) = (u.order(), |r| SurdSequence::from(Component::from(r)));
        if u.delay() > 0 {
            return Err(fault(
                "a sequence whose rule starts late may have only one letter in its index within a sum",
            ));
        }
        let pair = |i: usize| {
            let unit = (0..order)
                .map(|place| Int::from(place == i).into())
                .collect();
            let unit =
                RationalRecurrence::new(u.coefficients().into_owned(), Some(unit), Int::ZERO)?;
            Ok((
                from(along(&u, &j, &(&start + i))?),
                from(along(&unit, &t, &Int::ZERO)?),
            ))
        };
        (0..order).map(pair).collect()
    }

    /// The integers (a, b, c) with `e` = a·j + b·t + c.
    fn linear(&self, e: &Expression) -> Result<[Int; 3]> {
        let mut sum = [zero(), zero(), zero()];
        for (f, h) in self.separate(e)? {
            let lines = f.as_line().zip(h.as_line());
            let ((a, b), (c, d)) = lines
                .filter(|(f, h)| (&f.0 * &h.0).numerator.is_zero())
                .ok_or_else(inseparable)?;
            sum = [
                &sum[0] + &(&a * &d),
                &sum[1] + &(&b * &c),
                &sum[2] + &(&b * &d),
            ];
        }
        match sum.iter().all(Ratio::is_integer) {
            true => Ok(sum.map(|x| x.numerator)),
            false => Err(inseparable()),
        }
    }

    fn total(&self, body: &Expression) -> Result<SurdSequence> {
        let alone = [(false, body.clone())];
        let factors = match &body.node {
            Node::Sum(operands) if self.count.is_none() || self.depends_on_t(body) => {
                return operands.iter().try_fold(
                    SurdSequence::default(),
                    |sum, (negated, operand)| {
                        if *negated {
                            sum.sub(self.total(operand)?)
                        } else {
                            sum.add(self.total(operand)?)
                        }
                    },
                );
            }
            Node::Product(factors) => &factors[..],
            _ => &alone,
        };
        for (place, (divides, factor)) in factors.iter().enumerate() {
            if let Node::Call(name, arguments) = &factor.node
                && let ("binomial", [upper, lower], false) =
                    (name.as_str(), &arguments[..], divides)
                && lower.mentions(&self.sum.letter)
                && (self.count.is_none() || self.depends_on_t(factor))
            {
                let others =
                    self.separate_product(factors[..place].iter().chain(&factors[place + 1..]))?;
                let total =
                    self.with_binomial(body, [self.linear(upper)?, self.linear(lower)?], others);
                return self.outer.source.locate(factor.at, total);
            }
        }
        let (slope, count) = self
            .count
            .as_ref()
            .ok_or_else(|| fault("an endless sum needs a factor such as binomial(n, k)"))?;
        let mut total = SurdSequence::default();
        for (f, h) in self.separate(body)? {
            let sums = f.map(|f| {
                let before = prefixed(vec![zero()], &f.recurrence()?.partial_sums(&Int::ZERO)?)?;
                let skipped = along(&before, &self.low.0, &Int::ZERO)?;
                Ok(along(&before, &(slope + &self.low.0), count)?
                    .sub(&skipped)?
                    .into())
            })?;
            total = total.add(sums.mul(&h)?)?;
        }
        Ok(total)
    }

    /// The sum of `others` times binomial(β·j + α·t + γ, δ·j + ε).
    #[inline(never)]
    fn with_binomial(
        &self,
        body: &Expression,
        [upper, mut lower]: [[Int; 3]; 2],
        others: Separated,
    ) -> Result<SurdSequence> {
        if !lower[1].is_zero() {
            lower = [0, 1, 2].map(|i| &upper[i] - &lower[i]);
        }
        let ([beta, alpha, gamma], [delta, slope, epsilon]) = (&upper, &lower);
        let gain = delta - beta;
        if !slope.is_zero() || !delta.is_positive() || !gain.is_positive() || !self.low.0.is_zero()
        {
            return Err(inseparable());
        }
        // The series takes in every summand with 0 ≤ lower ≤ upper, and counts any other as 0.
        let (mut conditions, mut beyond) = (vec![(alpha.clone(), gamma.clone())], Int::ZERO);
        if let Some((p, q)) = &self.count {
            conditions.push((alpha + beta * p, gamma + beta * (q - 1u8)));
            let margin = (&gain * p - alpha, &gain * q + epsilon - gamma - 1u8);
            match margin.0.is_zero() {
                true => beyond = (-margin.1).div_ceil(&gain).max(Int::ZERO),
                false => conditions.push(margin),
            }
        }
        let delays: Option<Vec<Int>> = conditions.iter().map(settles).collect();
        let refuse = || {
            fault(
                "a sum with a binomial must run until that is 0, and end before its upper argument is negative",
            )
        };
        let delay = delays
            .ok_or_else(refuse)?
            .into_iter()
            .max()
            .unwrap_or_default();
        if delay.is_positive() {
            let part = Iteration {
                body: body.clone(),
                ..self.sum.clone()
            };
            return self.outer.split(&delay, 1, &|scope| scope.iterated(&part));
        }
        let skipped = (-epsilon).div_ceil(delta).max(Int::ZERO);
        let (first, mut total) = (gamma + beta * &skipped, SurdSequence::default());
        for (f, h) in others {
            let sums = f.map(|f| {
                let f = along(&*f.recurrence()?, &Int::ONE, &skipped)?;
                let series = binomial_series(&f, beta, delta, &(epsilon + delta * &skipped))?;
                let zeros = vec![zero(); exponent_size(&first.clone().min(Int::ZERO))?];
                Ok(along(
                    &prefixed(zeros, &series)?,
                    alpha,
                    &first.clone().max(Int::ZERO),
                )?
                .into())
            })?;
            total = total.add(sums.mul(&h)?)?;
        }
        if let Some((p, q)) = &self.count {
            for extra in 0..exponent_size(&beyond)? {
                let scope = self.outer.with(
                    &self.sum.letter,
                    p.clone(),
                    (&self.low.1 + q + extra).into(),
                );
                total = total.sub(scope.value(body)?)?;
            }
        }
        Ok(total)
    }
}

impl Scope<'_> {
    #[inline(never)]
    pub(super) fn iterated(&self, iteration: &Iteration) -> Result<SurdSequence> {
        let is_endless = iteration.high.as_name() == Some("infinity");
        let mut limits = Vec::new();
        for limit in [&iteration.low, &iteration.high]
            .into_iter()
            .take(2 - usize::from(is_endless))
        {
            let mut value = self.value(limit)?;
            // An upper limit such as n/2 need not be reached.
            if !limits.is_empty() && value.as_whole_line().is_none() {
                value = self.source.locate(limit.at, floor(value))?;
            }
            let Some(line) = value.as_whole_line() else {
                let refuse = || {
                    self.source.error(
                        limit.at,
                        "a limit must be an integer, and linear in the index",
                    )
                };
                return self
                    .by_classes(&value, true, &|scope| scope.iterated(iteration))?
                    .ok_or_else(refuse);
            };
            limits.push(line);
        }
        let count = limits
            .get(1)
            .map(|high| (&high.0 - &limits[0].0, &high.1 - &limits[0].1 + 1u8));
        let low = limits.swap_remove(0);
        match count.as_ref().filter(|count| count.0.is_zero()) {
            Some((_, count)) if iteration.is_product || *count <= WRITTEN_OUT_SUMMANDS.into() => {
                self.written_out(iteration, &low, count)
            }
            _ => self.summed(iteration, low, count),
        }
    }

    #[inline(never)]
    fn written_out(&self, iteration: &Iteration, low: &Line, count: &Int) -> Result<SurdSequence> {
        let count = count
            .clone()
            .max(Int::ZERO)
            .to_usize()
            .unwrap_or(usize::MAX);
        afford(
            0.0,
            count as f64 * (1000 * STEP_WORK) as f64,
            "a product in the formula",
        )?;
        let mut total = SurdSequence::from(Ratio::from(Int::from(iteration.is_product)));
        for i in 0..count {
            let value = self
                .with(&iteration.letter, low.0.clone(), (&low.1 + i).into())
                .value(&iteration.body)?;
            total = if iteration.is_product {
                total.mul(&value)
            } else {
                total.add(value)
            }?;
        }
        Ok(total)
    }

    #[inline(never)]
    fn summed(&self, sum: &Iteration, low: Line, count: Option<Line>) -> Result<SurdSequence> {
        if sum.is_product {
            return Err(no_recurrence("a product of more and more factors"));
        }
        let delay = count
            .as_ref()
            .map_or(Some(Int::ZERO), settles)
            .filter(|_| !low.0.is_negative());
        let delay = delay.ok_or_else(|| {
            fault("the lower limit of a sum may not fall, nor may its range shrink")
        })?;
        // At first the range may be empty.
        if !delay.is_zero() {
            return self.split(&delay, 1, &|scope| scope.iterated(sum));
        }
        let inner = self.with(&sum.letter, Int::one(), low.1.clone().into());
        Summation {
            outer: self,
            inner,
            sum,
            low,
            count,
        }
        .total(&sum.body)
    }
}
