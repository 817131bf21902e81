//! The options that may stand both on the command line and in `owltwin.toml`.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use regex::Regex;

use crate::audit::{self, Check, Designation, Entity};
use crate::error::{Error, Result};
use crate::reason::{Effort, Logic};
use crate::review::DEFAULT_LIMIT;
use crate::review::gate::Condition;
use crate::terminology::Conventions;

#[derive(Args, Default)]
#[command(next_help_heading = "Loading")]
pub(super) struct Loading {
    /// Ontology files or folders, read as one terminology; - reads standard input
    #[arg(value_name = "INPUT", help_heading = None::<&str>)]
    pub input: Vec<PathBuf>,
    /// Take options from this file [default: owltwin.toml in the working folder, if there is one]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Look up imports in this XML catalog first; repeatable
    #[arg(long, value_name = "FILE")]
    pub catalog: Vec<PathBuf>,
    /// Do not follow imports
    #[arg(long)]
    pub no_imports: bool,
    /// Fail on a missing import or a statement that cannot be read
    #[arg(long)]
    pub strict: bool,
    /// List every unread statement and skipped file on standard error
    #[arg(long)]
    pub list_unread: bool,
    /// Prefer labels in this language; repeatable [default: en]
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    pub lang: Vec<String>,
    /// Prefer this annotation property for labels; repeatable
    #[arg(long, value_name = "IRI")]
    pub label_property: Vec<String>,
    /// Take exact synonyms from this annotation property too; repeatable
    #[arg(long, value_name = "IRI")]
    pub synonym_property: Vec<String>,
    /// Take text definitions from this property too, given by label, CURIE or IRI; repeatable
    #[arg(long, value_name = "NAME")]
    pub definition_property: Vec<String>,
    /// Count the terms of this OBO id space, prefix or namespace as your own; repeatable
    #[arg(long, value_name = "PREFIX", value_delimiter = ',')]
    pub own: Vec<String>,
    /// How far to reason [default: dl]
    #[arg(long, value_enum, help_heading = "Reasoning")]
    pub logic: Option<Logic>,
    /// The steps that reasoning beyond EL may take [default: 60000000]
    #[arg(long, value_name = "STEPS", help_heading = "Reasoning")]
    pub logic_budget: Option<u64>,
    /// In a merge, point from the retired term to its survivor with this property [default: as the file does]
    #[arg(long, value_name = "IRI")]
    pub replaced_by_property: Option<String>,
    /// In a merge, give the survivor the retired term's label under this property [default: as the file does]
    #[arg(long, value_name = "IRI")]
    pub merged_label_property: Option<String>,
    /// In a merge, put this before the retired term's label; '' for nothing [default: as the file does]
    #[arg(long, value_name = "TEXT")]
    pub obsolete_prefix: Option<String>,
    /// How many threads to use [default: one per core]
    #[arg(short, long, value_name = "N", value_parser = jobs)]
    pub jobs: Option<usize>,
    /// Show no progress and no warnings
    #[arg(short, long)]
    pub quiet: bool,
}

impl Loading {
    pub fn effort(&self) -> Effort {
        Effort { logic: self.logic.unwrap_or_default(), steps: self.logic_budget.unwrap_or(Effort::STEPS) }
    }
}

pub(super) fn jobs(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|jobs| *jobs <= 1024).ok_or("expected a whole number up to 1024")
}

#[derive(Args, Default)]
#[command(next_help_heading = "Variables (with none, they are proposed pair by pair)")]
pub(super) struct Variables {
    /// A class or property that may be replaced, by label, exact synonym, local name, CURIE or IRI; repeatable
    #[arg(long, value_name = "NAME")]
    pub variable: Vec<String>,
    /// The classes and properties whose full IRI matches; repeatable
    #[arg(long, value_name = "REGEX")]
    pub variable_pattern: Vec<Regex>,
    /// The classes and properties that this input introduces; repeatable
    #[arg(long, value_name = "FILE")]
    pub variable_file: Vec<PathBuf>,
    /// The classes or properties below this one; repeatable
    #[arg(long, value_name = "NAME")]
    pub variable_under: Vec<String>,
    /// A name that is never replaced; repeatable
    #[arg(long, value_name = "NAME")]
    pub constant: Vec<String>,
    /// The steps after which a pair counts as undecided [default: 200000]
    #[arg(long, value_name = "STEPS")]
    pub pair_budget: Option<u64>,
}

impl Variables {
    pub fn settings(self, effort: Effort) -> audit::Settings {
        let designation = Designation {
            names: self.variable,
            patterns: self.variable_pattern,
            files: self.variable_file,
            ancestors: self.variable_under,
            constants: self.constant,
        };
        let pair_budget = self.pair_budget.unwrap_or(audit::DEFAULT_PAIR_BUDGET);
        audit::Settings {
            designation,
            pair_budget,
            effort,
            limit: Some(DEFAULT_LIMIT),
            imports_last: true,
            ..Default::default()
        }
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Review")]
pub(super) struct Reviewing {
    /// A reviewed findings.csv or renamings.csv, or a folder of them; repeatable
    #[arg(long, value_name = "FILE")]
    pub decisions: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Text,
    Csv,
    Json,
    Markdown,
    Html,
    Sssom,
    Sarif,
    Github,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

impl ValueEnum for Check {
    fn value_variants<'v>() -> &'v [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.word()))
    }
}

impl ValueEnum for Entity {
    fn value_variants<'v>() -> &'v [Self] {
        &[Self::Class, Self::Property, Self::Individual]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.word()))
    }
}

/// Nothing for `none`.
#[derive(Clone, Copy)]
pub(super) struct FailOn(pub Option<Condition>);

impl ValueEnum for FailOn {
    fn value_variants<'v>() -> &'v [Self] {
        &[
            Self(None),
            Self(Some(Condition::New)),
            Self(Some(Condition::Check(Check::Equivalent))),
            Self(Some(Condition::Any)),
            Self(Some(Condition::Unsatisfiable)),
            Self(Some(Condition::Incomplete)),
            Self(Some(Condition::Pending)),
            Self(Some(Condition::Check(Check::SameLabel))),
            Self(Some(Condition::Check(Check::LabelIsSynonym))),
            Self(Some(Condition::Check(Check::SharedSynonym))),
            Self(Some(Condition::Check(Check::SameTextDefinition))),
            Self(Some(Condition::Check(Check::SameIdentifier))),
            Self(Some(Condition::Check(Check::Unifies))),
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.0.map_or("none", Condition::word)))
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Report")]
pub(super) struct Reporting {
    /// [default: by -o's ending, else text]
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write findings.csv, renamings.csv, findings.json and report.html into this folder
    #[arg(long, value_name = "DIR")]
    pub out_dir: Option<PathBuf>,
    /// Report the best N findings, or items as text; 0 for all [default: 1000, and about 20 as text]
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
    /// Report only findings with at least this score, from 0 to 1
    #[arg(long, value_name = "SCORE", value_parser = score)]
    pub min_score: Option<f64>,
    /// Report only, and all, the findings that meet this check, whatever their score; repeatable
    #[arg(long, value_enum, value_name = "CHECK", value_delimiter = ',')]
    pub select: Vec<Check>,
    /// Report only pairs of this kind; repeatable
    #[arg(long, value_enum, value_name = "KIND", value_delimiter = ',')]
    pub entity: Vec<Entity>,
    /// Report only pairs with a class defined in this file, which is read too; repeatable
    #[arg(long, value_name = "FILE")]
    pub focus: Vec<PathBuf>,
    /// Mark findings as new or known against this earlier findings.json or findings.csv
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Take the inputs as they were at this git revision for the baseline
    #[arg(long, value_name = "REVISION", conflicts_with = "baseline")]
    pub since: Option<String>,
    /// Exit with status 1 on a new finding, a pair that meets a check, an unsatisfiable class, an
    /// accepted pair that is not merged, or any finding; repeatable [default: none]
    #[arg(long, value_enum, value_name = "WHEN", value_delimiter = ',')]
    pub fail_on: Vec<FailOn>,
    /// Rank pairs of two imported classes like any others
    #[arg(long)]
    pub rank_imported: bool,
    /// Test every pair, without an index
    #[arg(long)]
    pub all_pairs: bool,
    /// Show all evidence, every pair of a family, and the counts of work
    #[arg(short, long)]
    pub verbose: bool,
    /// Show the time per stage on standard error
    #[arg(long)]
    pub timings: bool,
}

pub(super) fn score(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|score| (0.0..=1.0).contains(score)).ok_or("expected a number from 0 to 1")
}

impl Loading {
    pub fn options(&self) -> Result<crate::load::Options> {
        let vocabulary = crate::load::Vocabulary::new(&self.lang, &self.label_property, &self.synonym_property)
            .map_err(Error::new)?;
        Ok(crate::load::Options {
            catalogs: self.catalog.clone(),
            no_imports: self.no_imports,
            vocabulary,
            conventions: Conventions {
                definition_properties: self.definition_property.clone(),
                own: self.own.clone(),
                replaced_by_property: self.replaced_by_property.clone(),
                merged_label_property: self.merged_label_property.clone(),
                obsolete_prefix: self.obsolete_prefix.clone(),
            },
            ..Default::default()
        })
    }
}
