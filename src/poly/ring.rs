//! What the polynomial operations need of their coefficients.

use std::fmt::Debug;
use std::ops::Range;

use num_traits::Zero;

use crate::arith::Int;
use crate::runtime::spend;

/// Coefficients in `R`, from the lowest degree up.
pub type Polynomial<R> = Vec<<R as CoefficientRing>::Element>;

/// The product of one polynomial with any other that is not empty, up to some length.
pub type PreparedFactor<E> = Box<dyn Fn(&[E]) -> Vec<E> + Send>;

/// The integers, or the integers modulo some number. `Element::default()` is zero.
///
/// Each operation reports its work to the meter, but for [`Self::dot`] on machine words.
pub trait CoefficientRing: Clone + Send + Sync + 'static {
    type Element: Clone + Debug + Default + PartialEq + Zero + Send + Sync;

    /// The total [`Self::weight`] of its coefficients from which dividing by a polynomial takes two
    /// products, rather than one term at a time.
    const DENSE_CUTOFF: usize;

    fn element(&self, n: &Int) -> Self::Element;

    /// The element as an integer. A residue is at least 0.
    fn integer(&self, a: Self::Element) -> Int;

    fn neg(&self, a: &Self::Element) -> Self::Element;

    /// `1/a`, if `a` is a unit.
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// `start + Σ a·b`. It is quickest with the zeros and small factors as `a`.
    fn dot<'a>(
        &self,
        start: Self::Element,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element
    where
        Self::Element: 'a;

    /// Adds `scale·source` to `target`, as far as the shorter goes.
    fn add_scaled(
        &self,
        target: &mut [Self::Element],
        scale: &Self::Element,
        source: &[Self::Element],
    );

    /// The product of two polynomials that are not empty, by the ring's method for dense ones.
    /// Pass one slice twice for a square. [`super::mul`] also suits sparse and uneven factors.
    fn product(&self, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element>;

    /// The word operations in [`Self::product`]. This and the next choose the method of a product.
    fn product_work(&self, a: Shape, b: Shape) -> f64;

    /// The word operations in multiplying each nonzero coefficient of `a` by all those of `b`.
    fn termwise_work(&self, a: Shape, b: Shape) -> f64;

    /// The bits of a residue of full size.
    fn residue_bits(&self) -> u64;

    /// A zero that keeps the memory of `a`, to start a sum with.
    fn recycle(a: Self::Element) -> Self::Element;

    /// The cost of a product by `a`, in additions, not counting its length.
    fn weight(a: &Self::Element) -> usize;

    /// The word operations in adding `a` to something.
    fn words(a: &Self::Element) -> usize;

    fn bits(a: &Self::Element) -> u64;

    /// A quicker way than [`Self::product`], if the ring has one, to multiply `factor` by many
    /// polynomials of up to this length.
    fn multiplier(
        &self,
        _factor: &[Self::Element],
        _length: usize,
    ) -> Option<PreparedFactor<Self::Element>> {
        None
    }

    /// The coefficients of `a·b` at the `degrees`, if the ring has a way to them that takes less time
    /// than choosing a method would.
    fn quick_product(
        &self,
        _factors: [&[Self::Element]; 2],
        _degrees: Range<usize>,
    ) -> Option<Vec<Self::Element>> {
        None
    }

    fn one(&self) -> Self::Element {
        self.element(&Int::ONE)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.dot(Self::Element::default(), std::iter::once((a, b)))
    }

    fn elements(&self, values: &[Int]) -> Vec<Self::Element> {
        let element = |n: &Int| {
            spend(5 + 3 * n.words());
            self.element(n)
        };
        values.iter().map(element).collect()
    }

    fn integers(&self, values: Vec<Self::Element>) -> Vec<Int> {
        values.into_iter().map(|a| self.integer(a)).collect()
    }
}

/// The sizes of a polynomial that the cost of a product depends on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    pub length: usize,
    pub nonzero: usize,
    pub total_bits: u64,
    pub max_bits: u64,
}

impl Shape {
    pub fn of<R: CoefficientRing>(p: &[R::Element]) -> Self {
        let add = |shape: Self, bits: u64| Self {
            length: p.len(),
            nonzero: shape.nonzero + usize::from(bits > 0),
            total_bits: shape.total_bits + bits,
            max_bits: shape.max_bits.max(bits),
        };
        p.iter().map(R::bits).fold(Self::default(), add)
    }

    /// `length` coefficients of `bits` bits each.
    pub fn dense(length: usize, bits: u64) -> Self {
        Self {
            length,
            nonzero: length,
            total_bits: bits.saturating_mul(length as u64),
            max_bits: bits,
        }
    }
}

/// The product of two polynomials that are not empty by its definition, with one reduction for each
/// coefficient.
pub(super) fn schoolbook<R: CoefficientRing>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
) -> Polynomial<R> {
    let coefficient = |s: usize| {
        let first = (s + 1).saturating_sub(b.len());
        let pairs = a[first..].iter().zip(b[..=s - first].iter().rev());
        ring.dot(R::Element::default(), pairs)
    };
    (0..a.len() + b.len() - 1).map(coefficient).collect()
}
