//! The cutoffs between methods. Moving one changes a call's speed, and not its result.
//!
//! Three other kinds of number stand beside their code: a bound that a method needs in order to be
//! right, the size of a batch, and the point at which a search gives up. The cutoffs of `decide` and
//! `decoding` also change how far a search gets within its limit.

// Products, quotients and gcds of integers.

pub mod product {
    /// The bits of the shorter operand, and of the product, from which a vectorised transform beats
    /// products of limbs.
    pub const TRANSFORM_CUTOFF: u64 = 6000;
    pub const PRODUCT_CUTOFF: u64 = 24_000;

    /// The most products of limbs for which copying them out of num-bigint doesn't pay.
    pub const TINY_PRODUCTS: usize = 16;
}

pub mod karatsuba {
    /// The limbs of the shorter factor from which halving wins, for a product and for a square.
    pub const PRODUCT_CUTOFF: usize = 32;
    pub const SQUARE_CUTOFF: usize = 56;
}

pub mod division {
    /// The bits of quotient and of divisor from which Newton's iteration beats division by rows.
    pub const NEWTON_CUTOFF: u64 = 40_000;

    /// The same, where one reciprocal serves many divisions.
    pub const PREPARED_CUTOFF: u64 = 18_000;
}

pub mod gcd {
    /// The bits from which recursion beats Lehmer's algorithm, by the number of rows that are tracked.
    pub const CUTOFFS: [u64; 3] = [48_000, 24_000, 16_000];
}

pub mod radix {
    /// The most groups that are converted without halving.
    pub const LEAF_GROUPS: usize = 40;

    /// Up to this many bits, decimal text takes too little time to let other threads run meanwhile.
    #[cfg(feature = "python")]
    pub const QUICK_BITS: u64 = 1 << 15;
}

pub mod wide_modulus {
    /// The shorter length from which a product is formed whole, and then added to the columns.
    pub const WHOLE_PRODUCT_CUTOFF: usize = 5;

    /// Above this length of the modulus, products by transforms win.
    pub const MAX_LIMBS: usize = 128;
}

pub mod primes {
    /// The most primes that are treated one by one.
    pub const LEAF_PRIMES: usize = 16;

    /// The longest number whose Baillie–PSW test is short enough to go uninterrupted.
    pub const BPSW_BITS: u64 = 2048;
}

// Polynomials and their roots.

pub mod poly {
    /// The shorter length from which one long product of integers beats many short ones.
    pub const KRONECKER_CUTOFF: usize = 4;

    /// The length of quotient and of divisor from which a series quotient beats long division.
    pub const SERIES_CUTOFF: usize = 128;

    /// The fewest products for which columns beat one product after another.
    pub const COLUMN_PAIRS: usize = 5;

    /// The most words of a second factor that goes into columns. A longer one repays an allocation.
    pub const COLUMN_WORDS: usize = 128;

    /// The fewest further terms of a dense recurrence that are found by products, not one at a time.
    pub const SHORTEST_BLOCK: usize = 32;

    /// The shorter length from which a vectorised transform beats the schoolbook product, even where
    /// the other factor is no longer.
    pub const TRANSFORM_CUTOFF: usize = 32;

    /// Up to this degree, coefficients of more than `ELIMINATION_BITS` are found sooner from linear
    /// equations over the integers than from ever more primes.
    pub const ELIMINATION_DEGREE: usize = 4;
    pub const ELIMINATION_BITS: u64 = 900;

    /// The numbers of short coefficients for which a check in doubles beats a product of polynomials.
    pub const DIGIT_CHECK_WEIGHTS: std::ops::RangeInclusive<usize> = 24..=1024;

    /// The weight of a divisor's coefficients from which a division is two products: modulo a word,
    /// and for big integers. See `CoefficientRing::DENSE_CUTOFF`.
    pub const DENSE_WORDS: usize = 100;
    pub const DENSE_INTEGERS: usize = 160;

    /// Up to this length a gcd is first tried modulo a tiny prime. That is quadratic even for sparse
    /// polynomials, where Euclid's algorithm with inverses need not be.
    pub const TINY_PRIME_LENGTH: usize = 4000;

    /// Up to this many pairs of short coefficients are multiplied as machine integers.
    pub const SHORT_PAIRS: usize = 48 * 48;

    /// The fewest bits in a digit with which sums in doubles are quicker than products of words.
    pub const LEAST_DIGIT_BITS: u32 = 12;
}

pub mod berlekamp_massey {
    /// The terms that are taken one by one, before any product of polynomials.
    pub const PLAIN_TERMS: usize = 256;

    /// The most steps whose matrix is found one step at a time.
    pub const PLAIN_STEPS: usize = 64;

    /// From this many terms on, the quicker algorithm for primes is worth testing a long modulus.
    pub const PRIME_TEST_TERMS: usize = 200;

    /// Up to this many terms modulo 2, packed bits are quicker than halving, even for noise.
    pub const PACKED_TERMS: u64 = 1 << 21;
}

pub mod roots {
    /// Up to this precision, a logarithm starts from a float. Above, from a shorter logarithm.
    pub const FLOAT_START_BITS: u64 = 1200;
}

// Terms.

pub mod terms {
    /// Exact terms are quick, done in a few hundred microseconds, up to this many bits in all.
    pub const QUICK_BITS: u64 = 1 << 18;

    /// A term modulo a word, at an index that fits one, is quick up to this order.
    pub const QUICK_ORDER: usize = 32;

    /// The start of a run is reached by steps up to this many times the order, and by a power beyond.
    pub const STEPS_PER_ORDER: u64 = 32;

    /// From this order, a single term is computed in its own class alone.
    pub const CLASS_ORDER: usize = 12;

    /// A window of k terms, reached by a power, takes as long as this many single terms.
    pub const TERMS_PER_WINDOW: f64 = 2.0;

    /// Up to this many bits in all, the bound from the largest coefficient is close enough.
    pub const ROUGH_CUTOFF: f64 = 1e5;

    /// Up to this many times the order, x⁻ⁿ is reached by dividing by x again and again.
    pub const INVERSE_STEPS: usize = 4;

    /// The work, for each position, of sorting it into a group and picking its term.
    pub const GROUPING_WORK: f64 = 200.0;

    /// Fractions at depths that are at most this far apart, on average, are picked from a run of all.
    pub const CLOSE_DEPTHS: usize = 4;

    /// Steps stand in for a power that may not fit the memory limit, if at most this much slower.
    pub const FALLBACK_SLOWDOWN: f64 = 16.0;

    /// Modulo a number of up to this many bits, every residue is taken to be of full size.
    pub const FULL_RESIDUE_BITS: f64 = 256.0;

    /// The word operations in setting out for a term on its own, and in handing it over.
    pub const TERM_OVERHEAD: f64 = 500.0;

    /// The highest order that is stepped in limbs. Every term of the window takes the room of the longest.
    pub const LIMB_STREAM_ORDER: usize = 64;
}

pub mod unit_roots {
    /// The bits by which an exponent must be longer than the period, for the binomial sum to pay.
    pub const CUTOFF_BITS: u64 = 40;

    /// The search for roots of unity is quadratic in the order. Up to this order for each bit of the exponent, it costs
    /// less than the squarings that it may save.
    pub const ORDER_PER_BIT: u64 = 4;

    /// The highest order that is searched, so that a refusal still comes at once.
    pub const MAX_ORDER: u64 = 2000;
}

pub mod squaring {
    /// The limbs in a coefficient above which a vectorised transform wins: for a step that gives a
    /// polynomial, and for one that gives a term.
    pub fn limb_cutoffs(order: usize, takes_two_squares: bool) -> [usize; 2] {
        match order {
            1 => [250, 250],
            2 if takes_two_squares => [200, 210],
            2 => [130, 150],
            3 => [90, 170],
            _ => [50, 90],
        }
    }

    /// The 60-bit digits in a coefficient above which a vectorised transform wins.
    pub fn digit_cutoff(order: usize) -> usize {
        4 + 100 / order
    }

    /// The limbs from which a sum is taken in a pass for each input, and not in one for all.
    pub const PASS_LIMBS: usize = 28;

    /// The highest order with tables. Their map costs k² products at each point of the transform.
    pub const MAX_ORDER: usize = 48;
}

pub mod modular_power {
    /// Up to this order, code that is unrolled for it beats vectors.
    pub const UNROLLED_ORDER: usize = 5;

    /// Up to this order, xⁿ modulo a word is k terms, each of a sequence that starts with one 1.
    pub const UNIT_SEEDS_ORDER: usize = 2;

    /// The order from which a vectorised transform beats the schoolbook step.
    pub const TRANSFORM_CUTOFF: usize = 72;

    /// Up to this order, a power p is kept as the matrix of p, x·p, …, xᵏ⁻¹·p, which moves a window on
    /// in half the products, and with no allocation.
    pub const MATRIX_ORDER: usize = 32;

    /// Above that order, tables of powers serve moduli of these lengths. For others, a single term has
    /// a method that is about as quick.
    pub const PRODUCT_TABLE_BITS: std::ops::RangeInclusive<u64> = 49..=64;

    /// Above this many limbs in all the coefficients, one long product of integers wins.
    pub const MAX_TOTAL_LIMBS: usize = 400;

    /// The most bytes in tables of powers. Larger ones would be read from the memory, not from the cache.
    pub const TABLE_BYTES: f64 = 16e6;

    /// Above this order, transforms beat schoolbook squaring in vectors.
    pub const VECTOR_ORDER: usize = 96;

    /// Above this order, they beat packed bits modulo 2.
    pub const PACKED_ORDER: usize = 400;
}

// The algebra, decisions and formulas.

pub mod algebra {
    /// Up to this many terms are found one by one, and not by products of polynomials.
    pub const STEPPED_TERMS: usize = 24;

    /// The same, where the coefficients that those terms need fit a word.
    pub const STEPPED_TERMS_BY_WORDS: usize = 128;

    /// Up to this bound on its order, a power is taken in one step.
    pub const DIRECT_BOUND: f64 = 300.0;

    /// Up to this bound on its order, a power of residues is taken in one step: their terms are cheap.
    pub const RESIDUE_DIRECT_BOUND: f64 = 1e5;

    /// Up to this step, all the terms in between are computed. A longer step costs powers.
    pub const SHORT_STEP: usize = 12;

    /// Up to this length, a polynomial goes through the binomial substitution by Horner's rule.
    pub const HORNER_LENGTH: usize = 48;

    /// Above this bound on a product's order, repeated roots are sought to lower it.
    pub const REFINED_FROM: f64 = 64.0;

    /// The highest exponent that is tried in search of products of roots that coincide.
    pub const TRIAL_EXPONENT: u32 = 8;

    /// Sequences whose offsets are more than this many bits apart are compared by residues first.
    pub const FAR_OFFSET_BITS: u64 = 12;
}

pub mod decide {
    /// Up to this many terms before a lasting sign are left for the caller to look at.
    pub const FEW_TERMS: f64 = 1024.0;

    /// A term is computed to be compared, and not bounded, up to about this many bits, beside this many
    /// times those of the number that it is compared with.
    pub const SHORT_TERM_BITS: (f64, f64) = (1e4, 64.0);

    /// From positions of this many bits, a logarithm is tried before a power of x.
    pub const LOGARITHM_BITS: u64 = 20;

    /// Above this order, no root is sought until inductions have failed up to the stride that follows.
    pub const CHEAP_ROOTS_ORDER: usize = 64;

    /// One more class costs about as much as a look at this many terms.
    pub const TERMS_PER_CLASS: f64 = 1000.0;

    /// The terms after the initial values that are looked at before any proof is tried, and the word
    /// operations that they may take.
    pub const FIRST_LOOK: (f64, f64) = (64.0, 1e8);

    /// The same for the unsettled terms, before they are bounded in stretches.
    pub const SECOND_LOOK: (f64, f64) = (8192.0, 1e9);

    /// The terms that `find` looks at before any proof is tried, beside a few times the order.
    pub const STEPS_BEFORE_PROOF: f64 = 256.0;

    /// The residues that it looks at before anything is factored.
    pub const STEPS_BEFORE_FACTORING: f64 = 4096.0;

    /// The share of their allowance that the open classes get before a long scan.
    pub const FIRST_SHARE: f64 = 0.02;
}

pub mod formula {
    /// A product is taken term by term while it has at most this many pairs of terms for each degree.
    pub const TERMWISE_PAIRS_PER_DEGREE: usize = 16;

    /// A sum of more summands than this is not written out.
    pub const WRITTEN_OUT_SUMMANDS: usize = 1000;
}

// Numeration, the cipher and the codes.

pub mod numeration {
    /// The most bits in one number that is converted in limbs.
    pub const SHORT_BITS: f64 = 6000.0;

    /// The same in an ordinary base, which has a faster method for more.
    pub const SHORT_ORDINARY_BITS: f64 = 128.0;

    /// The most places of such a number.
    pub const SHORT_PLACES: f64 = 10_000.0;

    /// The bits that some digits span when they are halved no further.
    pub const LEAF_BITS: f64 = 1024.0;

    /// The most bytes that a table of place values takes where halving would take fewer.
    pub const TABLE_BYTES: f64 = 64e6;

    /// The most places times bits in a table in words. Beyond it, halving the numbers is faster.
    pub const WORD_TABLE_BITS: f64 = 3e8;

    /// The fewest numbers that repay building a table in words, if they have more than
    /// `SMALL_TABLE_BITS`.
    pub const WORD_TABLE_NUMBERS: usize = 4;

    /// The most bits in numbers whose table in words is built even for one of them.
    pub const SMALL_TABLE_BITS: u64 = 512;

    /// The fewest bits worth cutting.
    pub const CUT_BITS: u64 = 64;

    /// The longest row that is filled with zeros without a checkpoint.
    pub const QUICK_LENGTH: usize = 1 << 14;
}

pub mod attacks {
    /// The word operations that go into solving equations before asking whether that pays.
    pub const CHEAP_EQUATIONS: f64 = 1e8;
}

pub mod decoding {
    /// An ellipsoid that is expected to hold more points than this is tried in other proportions.
    pub const RESHAPE_CUTOFF: f64 = 256.0;

    /// The longest line whose points are sifted with machine words before any exact arithmetic.
    pub const SIFT_CUTOFF: f64 = 16.0;

    /// The vectors of a strand are listed once they have been searched for this often.
    pub const LISTING_CUTOFF: usize = 4;

    /// The most vectors in a list. Scanning more is slower than reducing a lattice.
    pub const LIST_CAPACITY: usize = 8192;

    /// Tables, and not lattices, serve strands of up to so many bits, in windows of up to so many.
    pub const TABLE_BITS: (usize, usize) = (16, 20);

    /// The most limbs of a row for which tables are made.
    pub const TABLE_LIMBS: usize = 4;

    /// A window that leaves more strands than this is made wider.
    pub const CROWDED: f64 = 16.0;

    /// Windows that leave no more strands than this, on average, need no second plan.
    pub const FEW_STRANDS: f64 = 2.0;
}

// Shift registers and transfer matrices.

pub mod registers {
    /// The most taps for which XORs of packed bits are quicker than products of polynomials.
    pub const PACKED_TAPS: usize = 512;

    /// The fewest terms after the first state that are worth packing.
    pub const PACKED_RUN: usize = 64;
}

pub mod transfer {
    /// A product of words takes as long as this many of doubles.
    pub const DOUBLES_PER_WORD: f64 = 12.0;
}
