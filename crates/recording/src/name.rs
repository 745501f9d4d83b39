//! Column names: their units, and finding the one a user means.

use crate::{Error, error::quoted};

const VALUE_UNITS: &str = "% pct percent bpm b/min /min 1/min min-1 beats/min breaths/min rpm brpm hz v mv uv µv ma na \
    mmhg kpa g/dl g/l °c °f lx lux mm cm nm count counts lsb au a.u.";

const TIME_UNITS: [(&str, f64, &str); 7] = [
    ("seconds", 1.0, "s sec secs second seconds sek sekunden secondes segundos"),
    ("milliseconds", 1e-3, "ms msec msecs millis millisecond milliseconds"),
    ("microseconds", 1e-6, "us µs μs usec micros microsecond microseconds"),
    ("nanoseconds", 1e-9, "ns nanos nanosecond nanoseconds"),
    ("minutes", 60.0, "min mins minute minutes minuten"),
    ("hours", 3600.0, "h hrs hour hours stunden"),
    ("days", 86_400.0, "d day days"),
];

/// Whether `word` is in a list of lower-case words separated by spaces.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The name and length in seconds of a lower-case unit of time.
pub(crate) fn time_unit(unit: &str) -> Option<(&'static str, f64)> {
    TIME_UNITS
        .iter()
        .find(|(.., spellings)| is_among(unit, spellings))
        .map(|&(name, seconds, _)| (name, seconds))
}

pub(crate) fn is_unit(text: &str) -> bool {
    let text = text.to_lowercase();
    is_among(&text, VALUE_UNITS) || time_unit(&text).is_some()
}

/// Whether a cell could belong to a row of units: `%`, `(bpm)`, `hh:mm:ss`, `dd/mm/yyyy`.
pub(crate) fn is_unit_label(text: &str) -> bool {
    let is_pattern = text.chars().all(|c| "dmyhsftj:./- ".contains(c.to_ascii_lowercase()));
    is_pattern || is_unit(text) || (text.starts_with(['(', '[']) && text.ends_with([')', ']']))
}

/// `SpO2(%)`, `Time [s]`, `time_ms`, `t/s` and `timeMs` as a name and a lower-case unit.
pub(crate) fn split_unit(name: &str) -> (&str, Option<String>) {
    let bracketed =
        name.strip_suffix([')', ']', '）']).and_then(|name| name.rsplit_once(['(', '[', '（']));
    let suffixed = || {
        let starts_word = |at: usize| {
            name[..at].ends_with([' ', '_', '/', '-', '.'])
                || name[at..].starts_with('%')
                || (name[..at].ends_with(char::is_lowercase)
                    && name[at..].starts_with(char::is_uppercase))
        };
        // No unit is longer than this, and a name can be as long as a line.
        let starts = name.char_indices().rev().take(12).map(|(at, _)| at);
        starts
            .filter(|&at| starts_word(at) && is_unit(&name[at..]))
            .last()
            .map(|at| name.split_at(at))
    };
    match bracketed.or_else(suffixed) {
        Some((base, unit)) => {
            (base.trim_end_matches([' ', '_', '/', '-', '.']), Some(unit.trim().to_lowercase()))
        }
        None => (name, None),
    }
}

/// Lower-case letters and digits only.
pub(crate) fn fold(name: &str) -> String {
    name.to_lowercase().replace('₂', "2").chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Whether a column of this name holds the time of each row.
pub(crate) fn is_time_name(name: &str) -> bool {
    const NAMES: &str = "t ts time times timer timestamp timestamps datetime elapsed elapsedtime timeelapsed epoch \
        epochtime unix unixtime unixtimestamp uptime runtime clock sampletime relativetime reltime timein timeoffset \
        zeit zeitin uhrzeit zeitstempel temps heure tiempo hora tempo ora tijd tid aika czas время 时间 時間 時刻";
    let base = fold(split_unit(name).0);
    is_among(&base, NAMES)
        || time_unit(&base).is_some_and(|(unit, _)| unit != "days" && base != "h")
}

/// Equal but for case, punctuation and units.
pub(crate) fn is_alike(a: &str, b: &str) -> bool {
    fold(split_unit(a).0) == fold(split_unit(b).0)
}

pub(crate) fn is_date_name(name: &str) -> bool {
    is_among(&fold(split_unit(name).0), "date datum fecha dato дата 日期 日付")
}

type Comparison<'a> = &'a dyn Fn(usize, &str) -> bool;

/// Finds a column by name or by its number from 1. The strictest comparison that matches decides.
pub(crate) fn find(names: &[String], wanted: &str) -> Result<usize, Error> {
    let wanted = wanted.trim();
    let (folded, (base, unit)) = (fold(wanted), split_unit(wanted));
    let base = fold(base);
    let comparisons: [Comparison<'_>; 5] = [
        &|_, name| !name.is_empty() && name == wanted,
        &|index, _| wanted.parse() == Ok(index + 1),
        &|_, name| !name.is_empty() && name.to_lowercase() == wanted.to_lowercase(),
        &|_, name| {
            !folded.is_empty() && fold(name) == folded && name.contains('%') == wanted.contains('%')
        },
        &|_, name| {
            let (own_base, own_unit) = split_unit(name);
            !base.is_empty()
                && fold(own_base) == base
                && (unit.is_none() || own_unit.is_none() || unit == own_unit)
        },
    ];
    for matches in comparisons {
        let found: Vec<usize> =
            (0..names.len()).filter(|&index| matches(index, &names[index])).collect();
        match found[..] {
            [] => {}
            [index] => return Ok(index),
            [first, second, ..] => {
                let [first, second] =
                    [first, second].map(|at| format!("{} (column {})", quoted(&names[at]), at + 1));
                return Err(Error::new(format!(
                    "{} could be {first} or {second}; give its number",
                    quoted(wanted)
                )));
            }
        }
    }
    Err(Error::new(format!(
        "there is no column {}{}",
        quoted(wanted),
        alternatives(names, &folded)
    )))
}

fn alternatives(names: &[String], folded: &str) -> String {
    const MAX_LISTED: usize = 24;
    let named: Vec<&String> = names.iter().filter(|name| !name.is_empty()).collect();
    if named.is_empty() {
        return format!("; no header was found, so give a number from 1 to {}", names.len());
    }
    let likeness = |name: &str| strsim::jaro_winkler(&fold(split_unit(name).0), folded);
    let nearest =
        named.iter().rev().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    let hint = match nearest {
        Some((likeness, name)) if likeness > 0.75 => format!("; did you mean {}?", quoted(name)),
        _ => ".".to_owned(),
    };
    let mut listed: Vec<String> = named.iter().take(MAX_LISTED).map(|name| quoted(name)).collect();
    if named.len() > MAX_LISTED {
        listed.push(format!("and {} more", named.len() - MAX_LISTED));
    }
    format!("{hint} The columns, numbered 1 to {}, are {}", names.len(), listed.join(", "))
}
