//! The search for a confident wrong reading.
//!
//! ```text
//! bounds -> space -> seeded runs -> wrong stretches -> the worst not yet explained -> shrink
//!                                                         ^------------------------ finds
//! ```

mod bounds;
mod dimension;
mod draft;
mod find;
mod ladder;
pub(crate) mod report;
mod shrink;
mod space;
#[cfg(test)]
mod tests;
mod wrong;

pub(crate) use draft::Draft;
pub(crate) use find::Find;
pub(crate) use space::{Narrowing, Space};

use crate::error::{self, Error, Result};
use crate::terminal::Progress;
use crate::wording;
use oxitwin_analysis::{AnyFirmware, Outcome, run_with};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use space::Case;
use std::cmp::Reverse;
use wrong::{Symptom, Wrong};

/// Shrinking may lead to a find that is known. This many tries are made for each find wanted.
const TRIES_PER_FIND: usize = 2;
/// Making a find milder may not cut its wrong stretch below this.
const CLEAR_S: u32 = 10;

/// All that settles a hunt.
#[derive(Serialize, Deserialize)]
pub(crate) struct Plan {
    pub(crate) space: Space,
    pub(crate) seed: u64,
    pub(crate) runs: usize,
    pub(crate) most_finds: usize,
    /// The words that name an external firmware. They are shown, and never run from here.
    pub(crate) firmware_flags: Vec<String>,
}

/// A plan with its firmware.
pub(crate) struct Hunt<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) firmware: &'a AnyFirmware,
}

/// What a hunt came to. Serialised, it is the output of `--json`.
#[derive(Serialize)]
pub(crate) struct Bag {
    format: u32,
    pub(crate) device: String,
    pub(crate) firmware: String,
    pub(crate) seed: u64,
    pub(crate) runs: usize,
    /// Runs of the search that showed anything. A firmware that never does is never wrong.
    pub(crate) runs_with_readings: usize,
    pub(crate) wrong_runs: usize,
    pub(crate) finds: Vec<Find>,
    pub(crate) broken_runs: usize,
    pub(crate) first_breakdown: Option<String>,
}

/// What one run of the search saw.
#[derive(Serialize, Deserialize)]
pub(crate) struct Sighting {
    has_readings: bool,
    wrong: Vec<Wrong>,
}

/// The runs that showed one symptom, and what they have been shrunk to.
struct Trail {
    symptom: Symptom,
    /// Severity and run, the worst last.
    hits: Vec<(u64, Reverse<usize>)>,
    known: Vec<Case>,
}

impl Hunt<'_> {
    /// Run `index` of the search.
    pub(crate) fn search(&self, index: usize) -> Result<Sighting> {
        let outcome = self.run(&self.case(index))?;
        let is_shown = |it: &oxitwin_analysis::Reading| it.spo2.or(it.heart_rate_bpm).is_some();
        Ok(Sighting {
            has_readings: outcome.readings.iter().any(is_shown),
            wrong: Symptom::ALL.iter().filter_map(|symptom| symptom.find(&outcome)).collect(),
        })
    }

    /// Shrinks the worst distinct wrong readings among all the search's results.
    pub(crate) fn conclude(
        &self,
        results: impl Iterator<Item = Result<Result<Sighting>>>,
    ) -> Result<Bag> {
        let mut bag = self.empty_bag()?;
        let mut trails =
            Symptom::ALL.map(|symptom| Trail { symptom, hits: Vec::new(), known: Vec::new() });
        for (index, result) in results.enumerate() {
            let Ok(sighting) = result?.inspect_err(|cause| bag.note(cause)) else { continue };
            bag.runs_with_readings += usize::from(sighting.has_readings);
            bag.wrong_runs += usize::from(!sighting.wrong.is_empty());
            for wrong in sighting.wrong {
                trails[wrong.symptom as usize].hits.push((wrong.severity, Reverse(index)));
            }
        }
        trails.iter_mut().for_each(|trail| trail.hits.sort_unstable());

        // The symptoms take turns, so that one with large errors cannot crowd out the others.
        let most = self.plan.most_finds;
        let mut progress = Progress::new(most as u64, "finds shrunk");
        let mut tries = 0;
        while bag.finds.len() < most && tries < TRIES_PER_FIND * most {
            let round: Vec<_> = trails.par_iter_mut().filter_map(|it| self.follow(it)).collect();
            if round.is_empty() {
                break;
            }
            tries += round.len();
            for result in round {
                if let Ok(Some(find)) = result.inspect_err(|cause| bag.note(cause)) {
                    bag.finds.push(find);
                    progress.advance();
                }
            }
        }
        bag.finds.sort_by_key(|find| Reverse((find.is_repeatable(), find.severity)));
        bag.finds.truncate(most);
        Ok(bag)
    }

    /// Shrinks the worst hit that nothing known explains, if one is left. It may lead to no new find.
    fn follow(&self, trail: &mut Trail) -> Option<Result<Option<Find>>> {
        let space = &self.plan.space;
        let hits = std::iter::from_fn(|| trail.hits.pop()).map(|(_, index)| self.case(index.0));
        let hit = { hits }.find(|hit| !trail.known.iter().any(|it| space.explains(it, hit)))?;
        Some(self.shrink(hit, trail))
    }

    fn shrink(&self, hit: Case, trail: &mut Trail) -> Result<Option<Find>> {
        let (space, symptom) = (&self.plan.space, trail.symptom);
        let wrong_s = |case: &Case| -> Result<u32> {
            Ok(symptom.find(&self.run(case)?).map_or(0, |it| it.to_s + 1 - it.from_s))
        };
        let is_new = |case: &Case| !trail.known.iter().any(|it| space.are_alike(it, case));
        let core = shrink::fewest(space, hit, &|case| Ok(wrong_s(case)? > 0))?;
        if !is_new(&core) {
            trail.known.push(core);
            return Ok(None);
        }

        // Shrunk to the very edge on one seed, a find would end where only luck keeps it wrong.
        let twin = |case: &Case| Case { seed: case.seed + 1, ..case.clone() };
        let (own_s, twin_s) = (wrong_s(&core)?.min(CLEAR_S), wrong_s(&twin(&core))?.min(CLEAR_S));
        let holds = |case: &Case| {
            Ok(wrong_s(case)? >= own_s && (twin_s == 0 || wrong_s(&twin(case))? >= twin_s))
        };
        let mild = shrink::mildest(space, core.clone(), &holds)?;
        let mut find = is_new(&mild).then(|| Find::new(self, &mild, symptom)).transpose()?;
        if twin_s > 0 && mild != core && find.as_ref().is_some_and(|it| !it.is_repeatable()) {
            find = Some(Find::new(self, &core, symptom)?).filter(Find::is_repeatable).or(find);
        }
        trail.known.push(mild);
        Ok(find)
    }

    fn case(&self, index: usize) -> Case {
        self.plan.space.draw(self.plan.seed, index as u64)
    }

    fn run(&self, case: &Case) -> Result<Outcome> {
        let draft = self.plan.space.draft(case);
        let outcome = error::contain(|| Ok(run_with(&draft.load()?, self.firmware)?));
        outcome.map_err(|cause| cause.help(format!("repeat with: {}", self.repeat(&draft))))
    }

    /// The command that runs `draft` without a file.
    fn repeat(&self, draft: &Draft) -> String {
        let sets = draft.overrides().flat_map(|set| ["--set".to_owned(), set.to_string()]);
        let start = ["run", "healthy-adult"].map(String::from).into_iter();
        wording::command(start.chain(sets).chain(self.plan.firmware_flags.iter().cloned()))
    }

    fn empty_bag(&self) -> Result<Bag> {
        let scenario = self.plan.space.fixed.load()?;
        Ok(Bag {
            format: 1,
            device: scenario.device.name().to_owned(),
            firmware: self.firmware.name(&scenario).to_owned(),
            seed: self.plan.seed,
            runs: self.plan.runs,
            runs_with_readings: 0,
            wrong_runs: 0,
            finds: Vec::new(),
            broken_runs: 0,
            first_breakdown: None,
        })
    }
}

impl Bag {
    fn note(&mut self, breakdown: &Error) {
        self.broken_runs += 1;
        self.first_breakdown.get_or_insert_with(|| breakdown.to_string());
    }
}
