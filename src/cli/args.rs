//! The commands and their help.

use clap::{Args, Parser, Subcommand};

use super::explain::Explain;
use super::export::Export;
use super::matching::Match;
use super::merge::Merge;
use super::options::{Loading, Reporting, Reviewing, Variables};
use super::unify::Unify;

#[derive(Parser)]
#[command(
    name = "owltwin",
    version,
    about,
    max_term_width = 110,
    after_help = "Exit status: 0 done, 1 --fail-on applied or a merge refused, 2 error.

Examples:
  owltwin audit plant.owl
  owltwin audit plant.owl --out-dir report --baseline report/findings.json
  owltwin explain plant.owl --pair 'feed pump' 'supply pump'
  owltwin unify --goal '?X and (r only ?X) EquivalentTo A and (r only A)'"
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Report the classes that an ontology may define twice
    Audit(Box<Audit>),
    /// Show why two classes are twins, or where they differ
    Explain(Box<Explain>),
    /// List the classes that fit a pattern, with each variable's least binding
    Match(Box<Match>),
    /// Solve unification and matching problems in FL0, FLreg, ALN or EL
    Unify(Box<Unify>),
    /// Merge accepted duplicates in OBO or functional syntax, and print the diff
    Merge(Box<Merge>),
    /// Turn accepted decisions into changes that other tools apply
    Export(Box<Export>),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  owltwin completions bash > ~/.local/share/bash-completion/completions/owltwin")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(after_help = "Each option may also stand in owltwin.toml, under its long name.

Examples:
  owltwin audit plant.owl
  owltwin audit family.ofn --variable Woman -o findings.csv
  owltwin audit master.owl --focus new-schema.ttl --format markdown
  owltwin audit ontology/ --out-dir report --baseline report/findings.json --fail-on new
  owltwin audit ontology/ --since origin/main --fail-on new --fail-on equivalent --format github
  owltwin audit ontology/ --select same-label")]
pub(super) struct Audit {
    #[command(flatten)]
    pub reporting: Reporting,
    #[command(flatten)]
    pub variables: Variables,
    #[command(flatten)]
    pub reviewing: Reviewing,
    #[command(flatten)]
    pub loading: Loading,
}
