//! The chain of lemmas from a frame to its message and flags.

use anyhow::{Result, ensure};
use locogen_hdl::outline::{Parts, Sum};
use locogen_model::{BigUint, Code};

use crate::{
    Property,
    graph::{Bit, Word, constant, field, resized},
    lane::Lane,
    lemma::{Claim, Lemma},
    names,
    rule::{self, Rule},
    run::Run,
};

pub fn lemmas(lane: Lane) -> Result<Vec<Lemma>> {
    let (sums, codec) = (&lane.outline.decoder.sums, &lane.core.codec);
    let mut summed = positions_in(sums, sums.len() - 1);
    summed.sort_unstable();
    let is_whole = summed.into_iter().eq(0..codec.spec().length);
    ensure!(is_whole, "the decoder's outline does not sum each position once");

    let (mut lemmas, mut bounds) = (Vec::new(), Vec::<BigUint>::new());
    for sum in sums {
        match &sum.parts {
            &Parts::Position(position) => {
                let largest = codec.modes().iter().map(|code| largest_term(code, position));
                bounds.push(largest.max().unwrap_or_default());
                let claim = move |lane: Lane, run: &Run| term(lane, run, sum, position);
                lemmas.push(lane.lemma(Property::Terms, &format!("position {position}"), claim));
            }
            Parts::Sums(places) => {
                let parts: Vec<_> =
                    places.iter().map(|&at| (&sums[at], bounds[at].clone())).collect();
                bounds.push(parts.iter().map(|(_, bound)| bound).sum());
                let case = format!("{} at clock {}", sum.value.signal, sum.value.time);
                lemmas.push(
                    lane.lemma(Property::Sums, &case, move |lane, run| add(lane, run, sum, &parts)),
                );
            }
        }
    }
    lemmas.push(lane.lemma(Property::Message, "the fields and flags", message));
    Ok(lemmas)
}

fn positions_in(sums: &[Sum], place: usize) -> Vec<usize> {
    match &sums[place].parts {
        Parts::Position(position) => vec![*position],
        Parts::Sums(parts) => parts.iter().flat_map(|&part| positions_in(sums, part)).collect(),
    }
}

fn largest_term(code: &Code, position: usize) -> BigUint {
    let all = rule::reachable(code, position).flat_map(|at| rule::thresholds(code, at, position));
    all.map(|(_, threshold)| threshold).max().unwrap_or_default()
}

/// Any index, and so any part of the sum for a valid codeword, fits in this width: N(m) < 2^(s+1).
fn index_width(lane: Lane) -> usize {
    lane.core.codec.widest(Code::index_bits) + 1
}

/// A frame's bridge pattern and codeword.
fn split(rule: &Rule, frame: &[Bit]) -> (Vec<Word>, Vec<Word>) {
    let mut pattern = rule.symbols(frame, rule.code.frame_symbols());
    let codeword = pattern.split_off(rule.code.bridge().symbols());
    (pattern, codeword)
}

/// If the codeword is valid up to this position, the term is the counting rule's threshold.
fn term(lane: Lane, run: &Run, sum: &Sum, position: usize) -> Result<Claim> {
    let (g, frame) = (run.g, lane.data(run)?);
    let in_mode = |(chosen, rule): (Bit, Rule)| {
        let (_, codeword) = split(&rule, &frame);
        let threshold =
            rule.threshold(&rule.walk(&codeword[..position]), &codeword[position], position);
        (g.and(chosen, rule.accepts(&codeword[..=position])), threshold)
    };
    let cases: Vec<(Bit, Word)> = lane.modes(run)?.into_iter().map(in_mode).collect();
    let premise = g.any(cases.iter().map(|case| case.0));
    Ok(Claim::new(run, premise, [run.has(&lane.inner(&sum.value), &g.select(cases))?]))
}

/// An adder gives the exact sum of any parts that a valid codeword can have.
fn add(lane: Lane, run: &Run, sum: &Sum, parts: &[(&Sum, BigUint)]) -> Result<Claim> {
    let (g, width) = (run.g, index_width(lane));
    let (mut total, mut premise) = (Word::new(), Bit::ONE);
    for (part, bound) in parts {
        let part = run.cut(&lane.inner(&part.value))?;
        total = g.add(&total, &part);
        let fits = g.is(&field(&total, width, total.len()), 0);
        premise = g.all([premise, fits, !g.less(&constant(bound), &part)]);
        total.truncate(width);
    }
    Ok(Claim::new(run, premise, [run.has(&lane.inner(&sum.value), &total)?]))
}

/// For any frame, valid or not, the message and flags are as the interface defines them.
fn message(lane: Lane, run: &Run) -> Result<Claim> {
    let (g, frame, sums) = (run.g, lane.data(run)?, &lane.outline.decoder.sums);
    let total = run.cut(&lane.inner(&sums[sums.len() - 1].value))?;
    let (mut messages, mut flags) = (Vec::new(), Vec::new());
    for (chosen, rule) in lane.modes(run)? {
        let (code, (pattern, codeword)) = (rule.code, split(&rule, &frame));
        let (valid, (label, in_use)) = (rule.accepts(&codeword), rule.label(&pattern));
        let mut index = resized(&g.choose(valid, &total, &[]), code.index_bits() + 1);
        let out_of_range = index.remove(code.index_bits());
        let columns = rule.columns(&frame, code.frame_symbols());
        let lower = columns.iter().flat_map(|column| resized(column, code.uncoded_tracks()));
        messages.push((chosen, [index, label, lower.collect()].concat()));
        flags.push((chosen, vec![!valid, out_of_range, !in_use]));
    }
    let flags = g.select(flags);
    let holds = [
        run.has(&lane.result(), &g.select(messages))?,
        run.has(&lane.port(names::FLAGS, lane.depth()), &flags)?,
        lane.keeps_mode(run)?,
    ];
    Ok(Claim::new(run, Bit::ONE, holds).covering("a frame without flags", g.is(&flags, 0)))
}
