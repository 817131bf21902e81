//! The commands and their help.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::options::{Loading, Reporting, Reviewing, Variables};
use crate::api::Limits;

#[derive(Parser)]
#[command(
    name = "owltwin",
    version,
    about,
    max_term_width = 110,
    after_help = "Exit status: 0 done, 1 --fail-on applied, 2 error.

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
  owltwin audit ontology/ --out-dir report --baseline report/findings.json --fail-on new")]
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum TextOrJson {
    Text,
    Json,
}

#[derive(Args)]
#[command(after_help = "Examples:
  owltwin explain family.ofn --pair MotherOfDaughters DaughtersOnly
  owltwin explain go.obo --pair GO:0006915 'programmed cell death'")]
pub(super) struct Explain {
    /// The two classes, each by label, local name, CURIE or IRI
    #[arg(long, num_args = 2, value_names = ["A", "B"], required = true, action = clap::ArgAction::Set)]
    pub pair: Vec<String>,
    /// How to print the explanation
    #[arg(long, value_enum, default_value = "text")]
    pub format: TextOrJson,
    #[command(flatten)]
    pub variables: Variables,
    #[command(flatten)]
    pub reviewing: Reviewing,
    #[command(flatten)]
    pub loading: Loading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MatchFormat {
    Text,
    Csv,
    Json,
}

#[derive(Args)]
#[command(after_help = "Examples:
  owltwin match 'child only ?X' family.ofn
  owltwin match \"pump and (moves some ?X)\" plant.owl --where \"?X SubClassOf 'process fluid'\" -o pumps.csv")]
pub(super) struct Match {
    /// A class expression in Manchester syntax, with variables such as ?X and labels in single quotes
    pub pattern: String,
    /// A side condition, such as '?X SubClassOf Liquid'; repeatable
    #[arg(long = "where", visible_alias = "condition", value_name = "CONDITION")]
    pub conditions: Vec<String>,
    /// Ask that the class be equivalent to the pattern, not only below it
    #[arg(long)]
    pub equivalent: bool,
    /// [default: by -o's ending, else text]
    #[arg(long, value_enum)]
    pub format: Option<MatchFormat>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub limits: LimitOptions,
    #[command(flatten)]
    pub loading: Loading,
}

#[derive(Args)]
#[command(after_help = "A problem file has lines like these. An OWL file whose variables end in _var is a problem too.
  logic: fl0
  axiom: A and C SubClassOf B
  goal: (r only ?X) and A EquivalentTo ?Y and (r only (s only A))

Examples:
  owltwin unify problems/*.unif --format json
  owltwin unify --logic flreg --goal '?X SubClassOf A and (r only ?X)'
  owltwin unify --ontology family.ofn --goal 'DaughtersOnly EquivalentTo ?X and (child only ?X)'")]
pub(super) struct Unify {
    /// Problem files; - or none reads standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A goal of a problem given inline; repeatable
    #[arg(long = "goal", value_name = "GOAL")]
    pub goals: Vec<String>,
    /// A flat axiom for the inline problem; repeatable
    #[arg(long = "axiom", value_name = "AXIOM", requires = "goals")]
    pub axioms: Vec<String>,
    /// The logic of the inline problem [default: the smallest that fits]
    #[arg(long, value_parser = ["fl0", "flreg", "aln", "el"], requires = "goals")]
    pub logic: Option<String>,
    /// Take names, definitions and the flat TBox from this file or folder; repeatable
    #[arg(long, value_name = "FILE")]
    pub ontology: Vec<PathBuf>,
    /// How to print the answers; json gives one line per problem
    #[arg(long, value_enum, default_value = "text")]
    pub format: TextOrJson,
    #[command(flatten)]
    pub limits: LimitOptions,
}

#[derive(Args)]
pub(super) struct LimitOptions {
    /// Answer "unknown" after this long on one problem or class
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Answer "unknown" when a solver's tables grow beyond this
    #[arg(long, value_name = "MB", default_value = "2048")]
    memory: usize,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        Limits::default().with_timeout(self.timeout).with_memory(self.memory.saturating_mul(1 << 20))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0).ok_or("expected a number above zero")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ExportFormat {
    /// A mapping for `robot rename --allow-duplicates true`
    RobotRename,
    /// KGCL commands that obsolete each retired name
    Kgcl,
    /// An ontology of equivalence axioms, in functional syntax
    Owl,
    /// SSSOM mappings, with rejected pairs negated
    Sssom,
}

#[derive(Args)]
#[command(after_help = "Examples:
  owltwin export plant.owl --decisions reviewed.csv --format robot-rename -o mappings.csv
  owltwin export plant.owl --decisions report/reviewed --format owl -o accepted.ofn")]
pub(super) struct Export {
    /// What to write
    #[arg(long, value_enum)]
    pub format: ExportFormat,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reviewing: Reviewing,
    #[command(flatten)]
    pub loading: Loading,
}
