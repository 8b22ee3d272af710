//! Halving and the table in words against the definition, on the numbers that are hardest for them.

use fastrand::Rng;

use super::converter::Converter;
use super::signature::Signature;
use super::{WordTable, greedy};
use crate::arith::{Int, decimal};

fn signatures(rng: &mut Rng) -> Vec<Signature> {
    let small: [&[u64]; 18] = [
        &[2],
        &[10],
        &[1, 1],
        &[18, 10, 13, 3],
        &[1, 0, 0, 0, 1],
        &[1, 0, 0, 0, 0, 0, 0, 0, 1],
        // A second root outside the unit circle.
        &[1, 3],
        &[1, 1000],
        &[1, 0, 0, u64::MAX],
        // A factor without the dominant root, so that gaps drift.
        &[1, 2],
        &[2, 3],
        &[1, 1, 2],
        &[1, 6],
        &[2, 8],
        &[1, 90],
        &[1, 0, 4],
        &[1, 1, 1, 2],
        &[u64::MAX, 1],
    ];
    let widen = |list: &[u64]| list.iter().map(|&a| Int::from(a)).collect();
    let mut lists: Vec<Vec<Int>> = small.into_iter().map(widen).collect();
    lists.push(vec![Int::from(1), Int::from(7).pow(150), 1.into()]);
    for _ in 0..12 {
        let middle = (0..rng.usize(0..5))
            .map(|_| rng.u64(0..4))
            .collect::<Vec<_>>();
        lists.push(widen(
            &[&[rng.u64(1..4)], &middle[..], &[rng.u64(1..9)]].concat(),
        ));
    }
    let signature = |list| Signature::new(list, "test").unwrap();
    lists.into_iter().map(signature).collect()
}

/// Numbers with long runs of zeros, of largest digits or of one period, and their neighbours.
fn hard_number(rng: &mut Rng, places: &[Int]) -> Int {
    let mut n = Int::ZERO;
    let mut top = places.len();
    for _ in 0..rng.usize(1..5) {
        let j = rng.usize(top / 2..top);
        match rng.u8(0..5) {
            0 => n += &places[j],
            1 => n += &places[j] * rng.u8(1..4) - 1,
            2 => n -= &places[j] >> rng.usize(0..3),
            3 => n += places[..j].iter().step_by(rng.usize(1..4)).sum::<Int>() * rng.u8(1..4),
            _ => n += &places[j] / rng.u64(1..1000),
        }
        top = j + 1;
    }
    (n + rng.i8(-2..3)).abs()
}

#[test]
fn halving_agrees_with_the_table() {
    let mut rng = Rng::with_seed(1);
    for signature in signatures(&mut rng) {
        let length = signature.length_bound(2500.0) as usize;
        let places = signature.places_to(None, 2 * length + 40);
        let places = &places[signature.repeats()..];
        for leaf_bits in [1.0, 40.0, 1024.0] {
            let converter = Converter::halving(&signature, 0, 4 * length + 40, leaf_bits);
            for _ in 0..25 {
                let n = hard_number(&mut rng, &places[..length]);
                let mut expected =
                    greedy::digits(&n, &places[..places.partition_point(|w| w <= &n)]);
                expected.reverse();
                assert!(converter.digits(&n) == expected, "{signature:?} {n}");
                assert_eq!(converter.value(&expected), n);
            }
        }
    }
}

#[test]
fn words_agree_with_the_definition() {
    let mut rng = Rng::with_seed(4);
    let mut signatures = signatures(&mut rng);
    // Digits on both sides of the largest that a table takes.
    let wide = (59..64).map(|bits| vec![(Int::from(1) << bits) + rng.i8(-1..2), 1.into()]);
    signatures.extend(wide.map(|list| Signature::new(list, "test").unwrap()));
    let (mut tables, mut refused) = (0, 0);
    for signature in signatures {
        for bits in [1, 62, 63, 64, 65, 127, 128, 191, 192, 700] {
            let largest = (Int::from(1) << bits) - 1;
            let places = signature.places_to(Some(&largest), usize::MAX);
            let Some(table) = WordTable::new(&places, &largest) else {
                refused += 1;
                continue;
            };
            tables += 1;
            let (length, used) = (table.length(), &places[..places.len() - 1]);
            let hard = (0..20).map(|_| hard_number(&mut rng, &places).min(largest.clone()));
            let numbers: Vec<Int> = hard.chain([largest.clone()]).collect();
            let mut digits = vec![0; numbers.len() * length];
            assert!(table.digits(&mut table.batch(&numbers), &mut digits));
            assert_eq!(table.greedy_values(&digits), Some(table.batch(&numbers)));
            let widen = |row: &[u64]| Vec::from_iter(row.iter().rev().map(|&d| Int::from(d)));
            for (n, row) in numbers.iter().zip(digits.chunks_mut(length)) {
                assert_eq!(widen(row), greedy::digits(n, used), "{signature:?} {n}");
                row[rng.usize(..length)] += rng.choice([1, 1, 1 << 62, 1 << 63]).unwrap();
                let n: Int = widen(row).iter().zip(used).map(|(d, w)| d * w).sum();
                let is_greedy = n <= largest && widen(row) == greedy::digits(&n, used);
                assert_eq!(
                    table.greedy_values(row),
                    is_greedy.then(|| table.batch(&[n]))
                );
            }
        }
    }
    assert!(tables > 200 && refused > 10, "{tables} {refused}");
}

#[test]
fn the_length_bound_holds() {
    for signature in signatures(&mut Rng::with_seed(2)) {
        let places = signature.places_to(None, 300);
        for (j, place) in places.iter().enumerate() {
            assert!(signature.length_bound(place.bits() as f64) > j as f64);
            assert!(crate::arith::log2(place) <= j as f64 * signature.rate);
        }
    }
}

#[test]
fn decimal_text_agrees_with_num_bigint() {
    let mut rng = Rng::with_seed(3);
    for length in [1, 18, 19, 9000, 9100, 10_000, 10_001, 50_000] {
        let text: String = (0..length).map(|_| rng.digit(10)).collect();
        let n: Int = text.parse().unwrap();
        assert_eq!(decimal::parse(text.as_bytes()).unwrap(), n);
        assert_eq!(decimal::format(&n).unwrap(), n.to_string());
    }
}
