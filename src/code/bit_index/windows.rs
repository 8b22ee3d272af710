//! The choice of disjoint windows in a strand's bits. It depends on the stored code alone.
//!
//! The more windows there are, the fewer bits must be flipped in each. So each takes few more bits
//! than a strand has data: first from single rows, from the top down, and then from what all the
//! rows have left.

use std::ops::Range;

use once_cell::race::OnceBox;

use super::form::{BitField, Form, IndexedCode};
use super::solver::{BitSegment, Window};
use crate::arith::mul_work;
use crate::arith::thresholds::decoding::{CROWDED, FEW_STRANDS, TABLE_BITS, TABLE_LIMBS};
use crate::lattice::{Flow, Halt, SearchBudget, WORK_PER_NODE};
use crate::runtime::{Result, afford};

/// The most bits that a window gets beyond its need.
const SPARE_BITS: usize = 3;

/// The most windows that single rows give, unless there are more rows.
const ROW_WINDOWS: usize = 32;

/// The operations in reducing lattices after which no more windows are made.
const REDUCTION_WORK: f64 = 1e10;

/// The most bytes in the steps of one window.
const STEP_BYTES: f64 = (1 << 25) as f64;

/// What searches keep of a stored code.
pub struct BitIndex {
    pub form: Form,
    pub windows: Vec<Window>,
}

impl BitIndex {
    /// The index in `cache`, which is made if need be, of a `code` that is stored in `fields`.
    /// The limits are checked either way.
    pub fn cached<'a>(
        cache: &'a OnceBox<Self>,
        code: IndexedCode,
        fields: &[BitField],
    ) -> Result<&'a Self> {
        let entry_bits = code.entry_bits();
        let (size, limbs) = (code.map.size(), Form::limbs_for(fields));
        let (map, data) = ((size * size * limbs) as f64, size * entry_bits);
        let rows: usize = fields[..size].iter().map(|field| field.width).sum();
        let windows = (rows / data).clamp(1, ROW_WINDOWS.max(size)) as f64;
        let (bytes, work) = if data <= TABLE_BITS.0 {
            (12.0 * (1 << data) as f64, 20.0 * (1 << data) as f64)
        } else {
            let bytes = step_bytes(size + 1, entry_bits, data).min(STEP_BYTES);
            (bytes, reduction_work(size + 1, data))
        };
        let work = 50.0 * map + REDUCTION_WORK.min(windows * work);
        let what = "decoding the bits of this code";
        afford(16.0 * map + windows * bytes, work, what)?;
        Ok(cache.get_or_init(|| {
            let form = Form::new(code, fields);
            let windows = choose_windows(code, &form);
            Box::new(Self { form, windows })
        }))
    }
}

/// The bytes of the steps of a window of `width` bits, whose point has `dimension` numbers.
fn step_bytes(dimension: usize, entry_bits: usize, width: usize) -> f64 {
    8.0 * (1 + entry_bits.div_ceil(64)) as f64 * dimension as f64 * width as f64
}

/// About the operations in reducing the lattice of a window of `width` bits.
fn reduction_work(dimension: usize, width: usize) -> f64 {
    let (dimension, width) = (dimension as f64, width as f64);
    5.0 * dimension * dimension * width * mul_work(4.0 * width)
}

/// The windows, least crowded first. Tables are quickly made, so they get a second plan if the
/// first is crowded.
fn choose_windows(code: IndexedCode, form: &Form) -> Vec<Window> {
    let crowding = |windows: &[Window]| windows.iter().map(|window| window.crowding).sum::<f64>();
    let mut windows = WindowPlan::new(code, form, Cuts::AlongRows).windows();
    if has_tables(form) && crowding(&windows) > FEW_STRANDS * windows.len() as f64 {
        let other = WindowPlan::new(code, form, Cuts::AcrossRows).windows();
        if other.len() >= windows.len() && crowding(&other) < crowding(&windows) {
            windows = other;
        }
    }
    windows.sort_by(|a, b| a.crowding.total_cmp(&b.crowding));
    windows
}

fn has_tables(form: &Form) -> bool {
    form.strand_bits() <= TABLE_BITS.0 && form.limbs <= TABLE_LIMBS
}

/// How a plan cuts the bits below each row's top window.
#[derive(Clone, Copy, PartialEq)]
enum Cuts {
    /// A window takes all that it can from one row, and then goes on to the next.
    AlongRows,
    /// A window takes the highest bits of all rows alike.
    AcrossRows,
}

struct WindowPlan<'a, 'c> {
    code: IndexedCode<'c>,
    form: &'a Form,
    cuts: Cuts,
    /// The bits of each row that no window has yet.
    free: Vec<Range<usize>>,
    windows: Vec<Window>,
    budget: SearchBudget,
}

impl<'a, 'c> WindowPlan<'a, 'c> {
    fn new(code: IndexedCode<'c>, form: &'a Form, cuts: Cuts) -> Self {
        Self {
            code,
            form,
            cuts,
            free: form.live.clone(),
            windows: Vec::new(),
            budget: SearchBudget::new((REDUCTION_WORK / WORK_PER_NODE) as u64),
        }
    }

    fn windows(mut self) -> Vec<Window> {
        // A plan that runs out of its budget keeps the windows that it has.
        let _ = self.cut_rows();
        let (size, entry_bits) = (self.form.size, self.form.entry_bits);
        let fits = step_bytes(size, entry_bits, self.form.strand_bits()) <= STEP_BYTES;
        if self.windows.is_empty() && fits {
            self.windows
                .extend(Window::by_inverse(self.code, self.form));
            if !self.windows.is_empty() {
                (self.free.iter_mut()).for_each(|bits| bits.start = entry_bits);
            }
        }
        let _ = self.cut_rest();
        self.windows
    }

    /// Makes the windows that lie in one row.
    fn cut_rows(&mut self) -> Flow {
        let size = self.form.size;
        // A ball holds about 2^(size − 2) times as many points as the cube in it.
        let least = self.form.strand_bits() + size - 2;
        // Wider windows are quicker to solve, as long as there are no fewer of them.
        let total: usize = self.free.iter().map(Range::len).sum();
        let share = (total / (total / least).max(1)).clamp(least, least + SPARE_BITS);
        let rounds = match self.cuts {
            Cuts::AlongRows => ROW_WINDOWS.div_ceil(size),
            Cuts::AcrossRows => 1,
        };
        for _ in 0..rounds {
            for row in 0..size {
                let free = self.free[row].len();
                // Spare bits go to the upper windows, where the values are least even.
                let width = match free / least {
                    0 => continue,
                    1 => share.min(free),
                    count => free.div_ceil(count).min(share + 1),
                };
                self.cut(row..row + 1, width)?;
            }
        }
        Ok(())
    }

    /// Makes windows of the bits that are left, across rows.
    fn cut_rest(&mut self) -> Flow {
        let size = self.form.size;
        while self.windows.len() < ROW_WINDOWS + size {
            let (free, least) = (
                self.free.iter().map(Range::len).sum::<usize>(),
                self.form.strand_bits(),
            );
            let share = (free / (free / least).max(1)).clamp(least, least + size + SPARE_BITS);
            if !self.cut(0..size, share)? {
                break;
            }
        }
        Ok(())
    }

    /// Makes a window of the first `width` free bits of `rows`, or of more, and says if it could.
    fn cut(&mut self, rows: Range<usize>, mut width: usize) -> Flow<bool> {
        let free: usize = self.free[rows.clone()].iter().map(Range::len).sum();
        while width <= free {
            let segments = self.segments(rows.clone(), width);
            let window = self.window(&segments, width)?;
            if window.crowding <= CROWDED {
                for BitSegment { row, bits } in segments {
                    self.free[row].end = bits.start;
                }
                self.windows.push(window);
                return Ok(true);
            }
            if width == free {
                break;
            }
            let missing = (4.0 * window.crowding / CROWDED).log2().min(free as f64);
            width = free.min(width + missing as usize);
        }
        Ok(false)
    }

    /// The first `width` free bits of `rows`, which have so many.
    fn segments(&self, rows: Range<usize>, width: usize) -> Vec<BitSegment> {
        let empty = |row: usize| BitSegment {
            row,
            bits: self.free[row].end..self.free[row].end,
        };
        let mut segments: Vec<_> = rows.map(empty).collect();
        for _ in 0..width {
            let mut open = (segments.iter_mut()).filter(|s| s.bits.start > self.free[s.row].start);
            let next = match self.cuts {
                Cuts::AlongRows => open.next(),
                Cuts::AcrossRows => open.max_by_key(|segment| segment.bits.start),
            };
            if let Some(segment) = next {
                segment.bits.start -= 1;
            }
        }
        segments.retain(|segment| !segment.bits.is_empty());
        segments
    }

    fn window(&self, segments: &[BitSegment], width: usize) -> Flow<Window> {
        let form = self.form;
        if has_tables(form) && width <= TABLE_BITS.1 {
            return Ok(Window::by_table(form, segments));
        }
        let dimension = form.size + segments.len();
        if reduction_work(dimension, width) > REDUCTION_WORK
            || step_bytes(dimension, form.entry_bits, width) > STEP_BYTES
        {
            return Err(Halt::Exhausted);
        }
        Window::by_lattice(self.code, form, segments, &self.budget)
    }
}
