//! Fits the weights to sets of known duplicates, and measures each set with weights that were fitted without it.

mod regression;
mod sets;

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Parser;
use rayon::prelude::*;

use self::sets::Set;
use super::signal::{SHAPES, Trend};
use super::weights::Weights;
use crate::error::{Error, Result};

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Arguments {
    /// Folders of sets. A set is a folder with an ontology's files and a pairs.tsv; ONTOLOGY-VERSION is its name
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// The ontology of the sets that hold none
    #[arg(long, value_name = "FILE")]
    ontology: Option<PathBuf>,
    /// Where to write the weights that are fitted to all sets
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Where to write ONTOLOGY.txt, the weights that are fitted without that ontology
    #[arg(long, value_name = "FOLDER")]
    left_out: Option<PathBuf>,
}

/// The entry point of `examples/fit.rs`. It returns the figures, and is no part of the library's interface.
pub fn fit_weights(arguments: &[String]) -> Result<String> {
    let arguments = Arguments::try_parse_from(arguments).map_err(|error| Error::new(error.to_string()))?;
    let pool = rayon::ThreadPoolBuilder::new().stack_size(crate::concept::STACK_BYTES).build();
    pool.map_err(|error| Error::new(error.to_string()))?.install(|| run(&arguments))
}

fn run(arguments: &Arguments) -> Result<String> {
    let sets = sets::read_all(&arguments.folders, arguments.ontology.as_deref())?;
    let without =
        |ontology: &str| regression::fit(&sets.iter().filter(|set| set.ontology() != ontology).collect::<Vec<_>>());
    let left_out: Vec<Weights> = sets.par_iter().map(|set| without(set.ontology())).collect();
    if let Some(path) = &arguments.output {
        write(path, &without(""))?;
    }
    if let Some(folder) = &arguments.left_out {
        for (set, weights) in sets.iter().zip(&left_out) {
            write(&folder.join(format!("{}.txt", set.ontology())), weights)?;
        }
    }
    Ok(figures(&sets, &left_out))
}

fn write(path: &Path, weights: &Weights) -> Result<()> {
    let mut text = String::new();
    for (shape, worths) in SHAPES.iter().zip(&weights.0).filter(|signal| signal.0.trend != Trend::Set) {
        let numbers: String =
            worths.iter().map(|worth| format!(" {:.2}", (worth * 100.0).round() / 100.0 + 0.0)).collect();
        let _ = writeln!(text, "{}{numbers}", shape.name);
    }
    std::fs::write(path, text).map_err(|error| Error::io(path, &error))
}

fn figures(sets: &[Set], left_out: &[Weights]) -> String {
    let mut text =
        format!("{:20}{:>8}{:>12}{:>9}{:>9}{:>8}\n", "left out", "pairs", "candidates", "top 100", "top 500", "F1");
    let mut totals = [0; 4];
    for (set, weights) in sets.iter().zip(left_out) {
        let ranked = set.ranked(weights);
        let among = |top: usize| ranked.iter().take(top).filter(|row| row.is_duplicate).count();
        let (name, pairs, found) = (&set.name, set.duplicates, among(usize::MAX));
        if set.is_alignment {
            let _ = writeln!(text, "{name:20}{pairs:8}{found:12}{:26.3}", set.best_f1(&ranked));
        } else {
            let counts = [pairs, found, among(100), among(500)];
            let _ = writeln!(text, "{name:20}{pairs:8}{found:12}{:9}{:9}", counts[2], counts[3]);
            totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
        }
    }
    let _ = writeln!(text, "{:20}{:8}{:12}{:9}{:9}", "all merges", totals[0], totals[1], totals[2], totals[3]);
    text
}
