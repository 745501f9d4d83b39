//! `oxitwin hunt`: searches for confident wrong readings, and saves each as a small scenario.

use super::Exit;
use super::overrides::Overrides;
use super::own_firmware::OwnFirmware;
use crate::batch::{self, Merged, Results, Work};
use crate::error::{Error, Result};
use crate::hunt::{Bag, Draft, Find, Hunt, Narrowing, Plan, Sighting, Space, report};
use crate::output::{self, Output, Outputs};
use crate::terminal::{self, one_line};
use crate::wording;
use clap::builder::Resettable;
use std::fs;
use std::num::{NonZeroU16, NonZeroUsize};
use std::path::{Path, PathBuf};

pub(super) const COMMAND: &str = "hunt";
const DEFAULT_FOLDER: &str = "finds";

#[derive(clap::Args)]
pub(super) struct Args {
    /// How many cases to try before shrinking
    #[arg(long, value_name = "N", default_value = "300")]
    runs: NonZeroUsize,
    /// The most distinct finds to shrink and keep
    #[arg(long, value_name = "N", default_value = "8")]
    finds: NonZeroU16,
    /// Print the dimensions that would be searched, and stop
    #[arg(long)]
    list_bounds: bool,
    /// A folder for a file of each find, or a new file for the worst [default: finds]
    #[arg(long, value_name = "FOLDER|X.ron", conflicts_with = "shard")]
    out: Option<PathBuf>,
    /// Print the finds as JSON
    #[arg(long, conflicts_with_all = ["shard", "list_bounds"])]
    json: bool,
    /// Write a self-contained page of plots
    #[arg(long, value_name = "X.html", conflicts_with = "shard")]
    report: Option<PathBuf>,
    #[command(flatten)]
    narrowing: Narrowing,
    #[command(flatten)]
    overrides: Overrides,
    #[command(flatten)]
    batch: batch::Flags,
}

/// What `oxitwin merge` needs besides, since shrinking runs the firmware again.
#[derive(clap::Args)]
#[command(next_help_heading = "Merging a hunt")]
#[command(mut_arg("firmware_cmd", |arg| arg.conflicts_with(Resettable::Reset)))]
pub(super) struct MergeArgs {
    /// A folder for a file of each find, or a new file for the worst [default: finds]
    #[arg(long, value_name = "FOLDER|X.ron")]
    out: Option<PathBuf>,
    #[command(flatten)]
    own: OwnFirmware,
}

impl MergeArgs {
    pub(super) fn is_given(&self) -> bool {
        self.out.is_some() || self.own.is_given()
    }
}

/// Where a hunt's result goes.
struct Destination {
    outputs: Outputs,
    json: bool,
    report: Option<Output>,
    out: PathBuf,
}

pub(super) fn execute(args: &Args) -> Result<Exit> {
    let (overrides, seed) = args.overrides.apart_from_seed()?;
    let own = &args.overrides.own;
    let plan = &Plan {
        space: Space::new(Draft::of(&overrides)?, &args.narrowing)?,
        seed: seed.unwrap_or(1),
        runs: args.runs.get(),
        most_finds: args.finds.get().into(),
        firmware_flags: words(own),
    };
    if args.list_bounds {
        return terminal::say(report::bounds(&plan.space)).map(|()| Exit::Fine);
    }
    let hunt = Hunt { plan, firmware: &own.firmware()? };
    let command = own.flags().filter(|(flag, _)| *flag == "firmware-cmd");
    let mut inputs: Vec<_> = command.flat_map(|(_, it)| batch::files_of_command(&it)).collect();
    inputs.extend(plan.space.files());
    let outputs = Outputs::sparing(inputs.iter().map(PathBuf::as_path).chain(args.batch.journal()));
    let to = Destination::open(outputs, args.json, args.report.as_deref(), args.out.as_deref())?;

    let work = Work { command: COMMAND, plan, inputs, runs: plan.runs };
    let conclude = |results: &Results<Sighting>| finish(&hunt, results, args.batch.jobs(), to);
    Ok(batch::run(&args.batch, work, |index| hunt.search(index), conclude)?.unwrap_or(Exit::Fine))
}

pub(super) fn merge(
    merged: Merged,
    args: &MergeArgs,
    outputs: Outputs,
    json: bool,
    report: Option<&Path>,
) -> Result<Exit> {
    let (plan, results): (Plan, _) = merged.into_parts()?;
    // A journal never gets to name a command that is run.
    if words(&args.own) != plan.firmware_flags {
        let start = ["merge", "..."].map(String::from).into_iter();
        let command = one_line(wording::command(start.chain(plan.firmware_flags)));
        return Err(Error::new("shrinking needs the firmware that the shards ran")
            .help(format!("name it as they did: {command}")));
    }
    let hunt = Hunt { plan: &plan, firmware: &args.own.firmware()? };
    finish(&hunt, &results, None, Destination::open(outputs, json, report, args.out.as_deref())?)
}

fn words(own: &OwnFirmware) -> Vec<String> {
    own.flags().flat_map(|(flag, value)| [format!("--{flag}"), value]).collect()
}

/// Shrinks what the search saw, then saves and shows it.
fn finish(
    hunt: &Hunt<'_>,
    results: &Results<Sighting>,
    jobs: Option<NonZeroUsize>,
    to: Destination,
) -> Result<Exit> {
    // A thread for each symptom is all that shrinking can use.
    let threads = jobs.map_or(4, NonZeroUsize::get).min(4);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::new)?;
    let bag = pool.install(|| hunt.conclude(results.iter()))?;

    to.report.map(|file| file.finish_with(report::html(&bag, &hunt.plan.space))).transpose()?;
    let say = |text: String| terminal::say_beside(to.outputs.stdout_is_taken(), text);
    if to.json {
        terminal::say_json(&bag)?
    } else {
        say(report::text(&bag))?
    }
    for path in save(&bag, &to.out)? {
        let path = path.display().to_string();
        let guard = if path.starts_with('-') { "./" } else { "" };
        let words = ["run".to_owned(), format!("{guard}{path}")].into_iter();
        let command = wording::command(words.chain(hunt.plan.firmware_flags.iter().cloned()));
        say(format!("saved; repeat with: {}", one_line(command)))?;
    }
    if let Some(cause) = &bag.first_breakdown {
        let runs = wording::count(bag.broken_runs, "run");
        terminal::complain(&Error::new(format!("{runs} broke down, the first with: {cause}")));
        return Ok(Exit::Error);
    }
    if bag.runs_with_readings == 0 {
        terminal::warn("the firmware never showed a reading, so it could not be wrong");
    }
    Ok(if bag.finds.is_empty() { Exit::Fine } else { Exit::Failed })
}

impl Destination {
    /// Refuses what could not be written, before the search starts.
    fn open(
        mut outputs: Outputs,
        json: bool,
        report: Option<&Path>,
        out: Option<&Path>,
    ) -> Result<Self> {
        let out = out.unwrap_or(Path::new(DEFAULT_FOLDER)).to_owned();
        if out.symlink_metadata().is_ok() && (is_one_file(&out) || !out.is_dir()) {
            return Err(Error::new(format!("{} already exists", out.display()))
                .help("`oxitwin hunt` never overwrites: give --out another name, or a folder"));
        }
        if json {
            outputs.reserve_stdout("--json");
        }
        let report = outputs.open_if("--report", report)?;
        Ok(Self { outputs, json, report, out })
    }
}

fn is_one_file(out: &Path) -> bool {
    out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}

/// The files that hold the finds, in their order.
fn save(bag: &Bag, out: &Path) -> Result<Vec<PathBuf>> {
    let write = |find: &Find, path: PathBuf| {
        let is_saved = fs::read_to_string(&path).is_ok_and(|old| old == find.scenario);
        if !is_saved {
            output::create(&path, &find.scenario).map_err(|it| Error::io("write", &path, &it))?;
        }
        Ok(path)
    };
    if is_one_file(out) {
        return bag.finds.iter().take(1).map(|find| write(find, out.to_owned())).collect();
    }
    let free_path = |find: &Find| {
        let mut path = out.join(format!("{}.ron", find.name));
        let mut number = 1;
        while path.symlink_metadata().is_ok()
            && fs::read_to_string(&path).ok().as_ref() != Some(&find.scenario)
        {
            number += 1;
            path = out.join(format!("{}-v{number}.ron", find.name));
        }
        path
    };
    bag.finds.iter().map(|find| write(find, free_path(find))).collect()
}
