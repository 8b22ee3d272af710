//! The search for the cheapest codeword, and for a proof that it is.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::f64::consts::LN_2;

use super::nearest::NearestSoFar;
use super::plan::{ProofPlan, ProofStep};
use super::rows::{BlockBits, Rows};
use super::scan::scan;
use super::tails::Effect;
use super::window::{FILTER_BITS, InformationWindow, take_places};
use crate::arith::simd::with_bit_counts;
use crate::code::bit_weights::BitWeights;
use crate::code::decode::Status;
use crate::lattice::{Flow, Halt, SearchBudget};
use crate::runtime::{Limit, spend};

/// The most errors in a filter that a first pass allows. One random word in 1,300 has so few, so
/// the pass is quick even while the best codeword is a poor one, and it seldom misses the right one.
const FIRST_PASS_ERRORS: usize = 19;

/// A step of up to so many nodes is taken even if no proof is in sight.
const CHEAP_NODES: f64 = 25_000.0;

/// But only until they have taken so many in all. A long block has many windows, and as they share
/// one filter, they can all miss the right codeword.
const ALL_CHEAP_NODES: u64 = 200_000;

/// Without a proof, a search ends once a random code would have a rival as cheap as its best with
/// a chance below 2 to the minus this.
const CONVINCING_BITS: f64 = 20.0;

/// The plan for a block with these `weights`.
pub fn plan_for(generator: &Rows, length: usize, weights: &BitWeights) -> ProofPlan {
    spend(length * generator.count * (2 + generator.width / 2));
    let mut order: Vec<usize> = (0..length).filter(|&at| weights.of(at) > 0.0).collect();
    order.sort_by_cached_key(|&place| Reverse(weights.of(place).to_bits()));
    with_bit_counts(
        #[inline(always)]
        || ProofPlan::new(generator, &order, weights),
    )
}

/// The errors of the best codeword that the search limit finds, and what is proved of it.
pub fn decode(
    plan: &ProofPlan,
    (length, dimension): (usize, usize),
    received: &BlockBits,
    weights: &BitWeights,
) -> (BlockBits, Status) {
    let starts: Vec<_> = plan.windows.iter().map(|w| w.errors(received)).collect();
    let mut search = WindowSearch {
        nearest: NearestSoFar::new(weights, length.div_ceil(64), starts[0].0),
        covered: vec![0.0; plan.steps.len()],
        budget: SearchBudget::default(),
        convincing: OnceCell::new(),
        chance: 0,
        plan,
        length,
        received,
    };
    let (proved, nearest) = (search.prove(&starts).is_ok(), search.nearest);
    let status = match () {
        () if !proved => Status::Limit,
        () if nearest.tied || plan.rank() < dimension => Status::Ambiguous,
        () if nearest.is_impossible() => Status::Ambiguous,
        () => Status::Corrected,
    };
    (nearest.errors, status)
}

struct WindowSearch<'a> {
    plan: &'a ProofPlan,
    length: usize,
    received: &'a BlockBits,
    nearest: NearestSoFar<'a>,
    /// For each step, a cost below which it has missed no codeword.
    covered: Vec<f64>,
    budget: SearchBudget,
    convincing: OnceCell<f64>,
    /// The state of a random generator, which starts anew for each block.
    chance: u64,
}

impl WindowSearch<'_> {
    /// Takes the steps with few errors allowed, and then again in full those that may have missed a rival.
    fn prove(&mut self, starts: &[(BlockBits, Effect)]) -> Flow {
        let (plan, mut affordable) = (self.plan, false);
        for cap in [FIRST_PASS_ERRORS, FILTER_BITS] {
            for (i, step) in plan.steps.iter().enumerate() {
                if step.floor > self.nearest.reach {
                    break;
                }
                if self.covered[i] > self.nearest.reach {
                    continue;
                }
                let is_cheap = step.nodes <= CHEAP_NODES && self.budget.spent() <= ALL_CHEAP_NODES;
                if !affordable && (!is_cheap || cap == FILTER_BITS) {
                    self.guess_until_affordable()?;
                    affordable = true;
                }
                let window = &plan.windows[step.window];
                self.scan((window, &starts[step.window]), step, cap)?;
                let missed = window.filter_floors.get(cap + 1).filter(|_| step.flips > 0);
                self.covered[i] = step.beyond_filter
                    + window.floors[step.flips]
                    + missed.unwrap_or(&f64::INFINITY);
            }
        }
        Ok(())
    }

    fn scan(
        &mut self,
        window: (&InformationWindow, &(BlockBits, Effect)),
        step: &ProofStep,
        cap: usize,
    ) -> Flow {
        with_bit_counts(
            #[inline(always)]
            || scan(window, step, cap, &mut self.nearest, &self.budget),
        )
    }

    /// The nodes that a proof of the best codeword still needs, roughly.
    fn proof_nodes(&self) -> f64 {
        let (reach, mut nodes) = (self.nearest.reach, 0.0);
        let steps = self.plan.steps.iter().zip(&self.covered);
        for (step, &covered) in steps.take_while(|(step, _)| step.floor <= reach) {
            if covered <= reach {
                let window = &self.plan.windows[step.window];
                let most = window.most_flips(window.floors[step.flips] + step.beyond_filter, reach);
                let offers = window.passing_share(most) * self.nearest.offer_nodes() as f64;
                nodes += step.nodes + step.patterns * offers;
            }
        }
        nodes
    }

    /// Looks for a codeword so cheap that the budget can prove it. Random windows find one sooner
    /// than the next steps of a proof would.
    fn guess_until_affordable(&mut self) -> Flow {
        let mut needed = self.proof_nodes();
        while needed > (Limit::Search.get() - self.budget.spent()) as f64 {
            let cost = self.nearest.cost;
            Halt::when(cost < *self.convincing.get_or_init(|| self.convincing_cost()))?;
            self.guess()?;
            if self.nearest.cost < cost {
                needed = self.proof_nodes();
            }
        }
        Ok(())
    }

    /// Tries a few flips in a random window, which prefers heavy bits.
    fn guess(&mut self) -> Flow {
        let (weights, mut rows) = (self.nearest.weights, self.plan.windows[0].rows.clone());
        let rank = rows.count;
        (self.budget).spend((self.length + rank * rank * rows.width / 64) as u64)?;
        let mut order: Vec<usize> = (0..self.length)
            .filter(|&at| weights.of(at) > 0.0)
            .collect();
        order.sort_by_cached_key(|&at| Reverse((weights.of(at) * self.random_factor()).to_bits()));
        let window = with_bit_counts(
            #[inline(always)]
            || {
                let mut places = Vec::with_capacity(rank);
                let mut filter = take_places(&mut rows, &mut places, &order);
                filter.truncate(FILTER_BITS);
                // With no places of its own, the window's flips are never cut short by their cost.
                InformationWindow::new(rows, (places, 0), Vec::new(), filter, weights)
            },
        );
        let start = window.errors(self.received);
        for (flips, patterns) in window.patterns().into_iter().enumerate() {
            let step = ProofStep::alone(flips, patterns);
            if step.nodes > CHEAP_NODES {
                break;
            }
            self.scan((&window, &start), &step, FIRST_PASS_ERRORS)?;
        }
        Ok(())
    }

    /// A number from 1 to 2, from the high bits of a linear congruential generator.
    fn random_factor(&mut self) -> f64 {
        self.chance = (self.chance.wrapping_add(1)).wrapping_mul(0x5851_f42d_4c95_7f2d);
        f64::from_bits(1f64.to_bits() | self.chance >> 12)
    }

    /// The cost below which a codeword is convincing, by Chernoff's bound at a few slopes.
    fn convincing_cost(&self) -> f64 {
        let weights = (0..self.length).map(|place| self.nearest.weights.of(place));
        let mut weights: Vec<f64> = weights.filter(|&weight| weight > 0.0).collect();
        weights.sort_unstable_by(f64::total_cmp);
        let median = weights.get(weights.len() / 2).unwrap_or(&1.0);
        let rivals = (self.plan.rank() as f64 + CONVINCING_BITS) * LN_2;
        let cost = |slope: f64| {
            let rarity = |weight: &f64| LN_2 - (-slope * weight).exp().ln_1p();
            (weights.iter().map(rarity).sum::<f64>() - rivals) / slope
        };
        let slopes = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0].map(|slope| slope / median);
        slopes.into_iter().map(cost).fold(0.0, f64::max)
    }
}
