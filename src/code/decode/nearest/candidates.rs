//! Whole messages from the vectors of their strands, with or without a given determinant.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use num_traits::Zero;

use crate::arith::thresholds::decoding::{LIST_CAPACITY, LISTING_CUTOFF};
use crate::arith::{Int, Matrix, log2, max_bits};
use crate::code::search::{ReceivedStrand, StrandSearch, VectorVisitor};
use crate::lattice::{Flow, Halt, wrap_u64};

/// A strand, and the number of entries in which it agrees.
type AgreementLevel = (usize, usize);

/// The vectors of a level.
#[derive(Default)]
struct VectorList {
    vectors: Vec<Vec<Int>>,
    /// Their entries modulo 2⁶⁴, which rule out nearly all wrong determinants.
    wrapped: Vec<u64>,
}

/// Collects messages, and halts the search with [`Halt::Enough`] once it has `cap` of them.
pub struct MessageCandidates<'a> {
    pub search: &'a StrandSearch<'a>,
    pub strands: &'a [ReceivedStrand<'a>],
    cap: usize,
    found: RefCell<BTreeSet<Vec<Int>>>,
    levels: RefCell<BTreeMap<AgreementLevel, Visits>>,
}

/// How often a level has been searched, and its list once there is one.
#[derive(Default)]
struct Visits {
    count: usize,
    list: Option<Rc<VectorList>>,
}

/// The row whose product with any x is the determinant of `lines` with line `at` replaced by x.
fn cofactors(lines: &[Vec<Int>], at: usize) -> Vec<Int> {
    let k = lines.len();
    let cofactor = |column: usize| {
        let minor = Matrix::from_fn(k - 1, k - 1, |i, j| {
            lines[i + usize::from(i >= at)][j + usize::from(j >= column)].clone()
        });
        minor.determinant()
            * if (at + column).is_multiple_of(2) {
                1
            } else {
                -1
            }
    };
    (0..k).map(cofactor).collect()
}

/// Whether |`determinant`| exceeds (k + 1)^((k+1)/2)·(top/2)ᵏ, which is Hadamard's bound for
/// entries from 0 to `top`.
fn is_beyond(determinant: &Int, k: usize, top: &Int) -> bool {
    let k = k as f64;
    let bound = (k + 1.0) / 2.0 * (k + 1.0).log2() + k * (log2(top) - 1.0);
    log2(determinant) > bound * (1.0 + 1e-9) + 1e-9
}

impl<'a> MessageCandidates<'a> {
    pub fn new(
        search: &'a StrandSearch<'a>,
        strands: &'a [ReceivedStrand<'a>],
        cap: usize,
    ) -> Self {
        Self {
            search,
            strands,
            cap,
            found: RefCell::default(),
            levels: RefCell::default(),
        }
    }

    pub fn into_found(self) -> BTreeSet<Vec<Int>> {
        self.found.into_inner()
    }

    pub fn is_empty(&self) -> bool {
        self.found.borrow().is_empty()
    }

    /// Collects the messages whose strands fall short of `needs` by `deficit` entries in all.
    pub fn short_of(&self, needs: &[usize], deficit: usize, determinant: &Int) -> Flow {
        if self
            .search
            .side
            .is_some_and(|side| is_beyond(determinant, self.search.code.order(), &side.high))
        {
            return Ok(());
        }
        self.share_out(&mut needs.to_vec(), 0, deficit, determinant)
    }

    /// Tries every way to take `left` entries from the `needs` of the strands `from` this one on.
    fn share_out(&self, needs: &mut [usize], from: usize, left: usize, wanted: &Int) -> Flow {
        if left == 0 {
            return self.collect(needs, Some(wanted));
        }
        for strand in from..needs.len() {
            let need = needs[strand];
            for share in (1..=left.min(need)).rev() {
                self.search.budget.step()?;
                needs[strand] = need - share;
                self.share_out(needs, strand + 1, left - share, wanted)?;
            }
            needs[strand] = need;
        }
        Ok(())
    }

    /// Collects the messages in which each strand agrees in its `needs` entries.
    pub fn collect(&self, needs: &[usize], determinant: Option<&Int>) -> Flow {
        if let ([whole], &[need]) = (self.strands, needs) {
            let hint = |trusted: &[usize]| {
                determinant.map_or(Ok(None), |d| self.line_equation(trusted, d))
            };
            return whole.visit(need..=need, &hint, &mut |x| self.offer(x, determinant));
        }
        // The strand that we know least about comes last, where the determinant is linear in it.
        let mut order: Vec<AgreementLevel> = needs.iter().copied().enumerate().collect();
        order.sort_by_key(|&(_, need)| Reverse(need));
        let chosen = RefCell::new(vec![Vec::new(); needs.len()]);
        self.extend(&order, &chosen, determinant)
    }

    /// Chooses a vector for each level of `order` in turn, beside those already `chosen`.
    fn extend(
        &self,
        order: &[AgreementLevel],
        chosen: &RefCell<Vec<Vec<Int>>>,
        determinant: Option<&Int>,
    ) -> Flow {
        let Some((&(strand, need), later)) = order.split_first() else {
            return self.offer(
                &self.search.code.map.join_strands(chosen.borrow().clone()),
                determinant,
            );
        };
        let nonzero = determinant.is_some_and(|d| !d.is_zero());
        if nonzero && need == 0 && !later.is_empty() && self.dependent(&chosen.borrow())? {
            return Ok(());
        }
        let equation = || {
            let Some(wanted) = determinant.filter(|_| later.is_empty()) else {
                return Ok(None);
            };
            Ok(Some((
                self.cofactors(&chosen.borrow(), strand)?,
                wanted.clone(),
            )))
        };
        let mut choose = |x: &[Int]| {
            x.clone_into(&mut chosen.borrow_mut()[strand]);
            self.extend(later, chosen, determinant)
        };
        if let Some(list) = self.list((strand, need))? {
            self.search.budget.spend_work(list.wrapped.len() as f64)?;
            list.visit(equation()?, &mut choose)?;
        } else {
            self.strands[strand].visit(need..=need, &|_| equation(), &mut choose)?;
        }
        chosen.borrow_mut()[strand].clear();
        Ok(())
    }

    /// The vectors of a level that is visited again and again, unless they are too many.
    fn list(&self, level @ (strand, need): AgreementLevel) -> Flow<Option<Rc<VectorList>>> {
        let mut levels = self.levels.borrow_mut();
        let visits = levels.entry(level).or_default();
        visits.count += 1;
        if visits.count == LISTING_CUTOFF && need > 0 && self.search.side.is_some() {
            let mut list = VectorList::default();
            let flow = self.strands[strand].visit(need..=need, &|_| Ok(None), &mut |x| {
                list.vectors.push(x.to_vec());
                list.wrapped.extend(x.iter().map(wrap_u64));
                Halt::when(list.vectors.len() > LIST_CAPACITY)
            });
            visits.list = (!Halt::reached(flow)?).then(|| Rc::new(list));
        }
        Ok(visits.list.clone())
    }

    fn charge_determinants(&self, count: usize, bits: u64) -> Flow {
        let work = self.search.code.determinant_work(bits as f64);
        self.search.budget.spend_work(count as f64 * work)
    }

    fn cofactors(&self, lines: &[Vec<Int>], at: usize) -> Flow<Vec<Int>> {
        self.charge_determinants(lines.len(), max_bits(lines.iter().flatten()))?;
        Ok(cofactors(lines, at))
    }

    /// Whether the strands chosen so far already force the determinant to 0.
    fn dependent(&self, chosen: &[Vec<Int>]) -> Flow<bool> {
        let (k, entries) = (chosen.len(), chosen.concat());
        self.charge_determinants(2, 2 * max_bits(&entries))?;
        let lines = Matrix::new(entries.len() / k, k, entries);
        Ok(lines.mul(&lines.transpose()).determinant().is_zero())
    }

    /// In a two-sided word whose doubtful entries share a row or a column, the determinant is a
    /// linear equation on that line of the codeword, and so on the message.
    fn line_equation(&self, trusted: &[usize], wanted: &Int) -> Flow<Option<(Vec<Int>, Int)>> {
        let (map, k) = (&self.search.code.map, self.search.code.order());
        let doubtful: Vec<usize> = (0..k * k).filter(|at| !trusted.contains(at)).collect();
        let (Some(first), true) = (doubtful.first(), self.search.noise.is_zero()) else {
            return Ok(None);
        };
        // The distances between two lines, and between two entries of a line.
        let holds_all =
            |&(gap, _): &(usize, usize)| doubtful.iter().all(|at| at / gap % k == first / gap % k);
        let Some((gap, step)) = [(k, 1), (1, k)].into_iter().find(holds_all) else {
            return Ok(None);
        };
        let received = &self.strands[0].received;
        let line = |i: usize| {
            (0..k)
                .map(|j| received[i * gap + j * step].clone())
                .collect()
        };
        let at = first / gap % k;
        let cofactors = self.cofactors(&(0..k).map(line).collect::<Vec<_>>(), at)?;
        self.charge_determinants(2 * k, map.bits())?;
        let mut row = vec![Int::ZERO; k * k];
        for (j, cofactor) in cofactors.iter().enumerate() {
            for (sum, entry) in row.iter_mut().zip(map.row(at * gap + j * step)) {
                *sum += cofactor * &entry;
            }
        }
        let sides = [&map.first].into_iter().chain(&map.second);
        let target = sides.fold(wanted.clone(), |target, side| &target * &side.determinant());
        Ok(Some((row, target)))
    }

    /// Keeps a message, unless it lacks the given determinant.
    fn offer(&self, message: &[Int], determinant: Option<&Int>) -> Flow {
        self.charge_determinants(usize::from(determinant.is_some()), max_bits(message))?;
        if determinant.is_some_and(|d| d != &self.search.code.message_determinant(message)) {
            return Ok(());
        }
        let mut found = self.found.borrow_mut();
        found.insert(message.to_vec());
        Halt::when(found.len() >= self.cap)
    }
}

impl VectorList {
    /// Visits the vectors that satisfy the `equation`, if there is one, modulo 2⁶⁴.
    fn visit(&self, equation: Option<(Vec<Int>, Int)>, visit: &mut VectorVisitor) -> Flow {
        let Some((row, target)) = equation else {
            return self.vectors.iter().try_for_each(|x| visit(x));
        };
        let (row, target): (Vec<u64>, _) = (row.iter().map(wrap_u64).collect(), wrap_u64(&target));
        for (x, wrapped) in self
            .vectors
            .iter()
            .zip(self.wrapped.chunks_exact(row.len()))
        {
            let products = row.iter().zip(wrapped).map(|(a, b)| a.wrapping_mul(*b));
            if products.fold(0, u64::wrapping_add) == target {
                visit(x)?;
            }
        }
        Ok(())
    }
}
