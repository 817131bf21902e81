//! `owltwin explain`

use clap::Args;

use super::config::Options;
use super::console::{self, Rendered};
use super::options::{Loading, Reviewing, TextOrJson, Variables};
use super::{Status, inputs};
use crate::audit::{self, Fingerprints};
use crate::error::Result;
use crate::report::{cards, explanation, json};
use crate::review::decisions::Decisions;

#[derive(Args)]
#[command(after_help = "Examples:
  owltwin explain family.ofn --pair MotherOfDaughters DaughtersOnly
  owltwin explain go.obo --pair GO:0006915 'programmed cell death'
  owltwin explain pizza.owl --class IceCream")]
pub(super) struct Explain {
    /// The two classes, each by label, exact synonym, local name, CURIE or IRI
    #[arg(long, num_args = 2, value_names = ["A", "B"], required_unless_present = "class", action = clap::ArgAction::Set)]
    pub pair: Vec<String>,
    /// Show why this class is unsatisfiable; Thing shows why the ontology is inconsistent
    #[arg(long, value_name = "NAME", conflicts_with = "pair")]
    pub class: Option<String>,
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

pub(super) fn run(arguments: Explain) -> Result<Status> {
    let Explain { pair, class, format, variables, reviewing, loading } = arguments;
    let Options { loading, variables, reviewing, reporting } =
        Options { loading, variables, reviewing, ..Options::default() }.with_config()?;
    super::start_threads(loading.jobs)?;
    let mut decisions = Decisions::gather(&reviewing.decisions, reporting.out_dir.as_deref())?;
    let loaded = inputs::load(&loading, &mut decisions, true)?;
    if let Some(class) = class {
        let explained = audit::explain_class(&loaded.terminology, &class, loading.effort())?;
        loaded.warn(&loading);
        let prints = Fingerprints::new(&loaded.terminology, &loaded.assumed);
        let entities = audit::cards(&loaded.terminology, &prints, [explained.class.as_str()].into_iter());
        let rendered = match format {
            TextOrJson::Text => {
                let place =
                    entities.values().map(|card| format!("\n{}", cards::side_by_side(&[card], console::width())));
                Rendered::Styled(explanation::class_text(&explained) + &place.collect::<String>())
            }
            TextOrJson::Json => Rendered::Plain(json::with_entities(&explained, &entities)),
        };
        return rendered.print().map(|()| Status::Done);
    }
    let settings = audit::Settings { imports_last: !reporting.rank_imported, ..variables.settings(loading.effort()) };
    let explained = audit::explain(&loaded.terminology, &settings, [&pair[0], &pair[1]])?;
    loaded.warn(&loading);
    let (terminology, sides) = (&loaded.terminology, [&*explained.finding.class_a, &*explained.finding.class_b]);
    let entities = audit::cards(terminology, &Fingerprints::new(terminology, &loaded.assumed), sides.into_iter());
    match format {
        TextOrJson::Text => {
            let cards = cards::side_by_side(&sides.map(|iri| &entities[iri]), console::width());
            Rendered::Styled(explanation::text(&explained, &cards))
        }
        TextOrJson::Json => Rendered::Plain(json::with_entities(&explained, &entities)),
    }
    .print()?;
    Ok(Status::Done)
}
