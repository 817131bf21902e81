//! Decides what a merge removes, replaces and adds, for every syntax alike.

mod axioms;
mod marks;
mod texts;
mod tidy;

use super::customs::{Customs, Usage};
use super::plan::Plan;
use super::rename::{referenced, rename};
use crate::concept::{Map, Set};
use crate::error::Result;
use crate::load;
use crate::syntax::{Change, Document, Entities, Form, Head, Identity, Literal, Sort, Statement, Term, functional};
use crate::terminology::iri;
use crate::terminology::{Kind, Source, Syntax};

/// An input, with the statements that the merge may concern.
pub(super) struct File<'f> {
    pub source: &'f Source,
    pub document: Document<'f>,
    customs: Customs,
}

/// What a merge is to do.
pub(super) struct Decided {
    /// Per file.
    pub changes: Vec<Vec<Change>>,
    /// What the survivors do not take over, each with its place.
    pub losses: Vec<String>,
}

/// A statement of one of the files.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Origin {
    file: usize,
    statement: usize,
}

/// A file, and one of its graphs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Part {
    file: usize,
    graph: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unchanged,
    Changed,
    /// It was a retired term's, or is new.
    Received,
    /// It is the synonym that a retired term's label has become.
    FromLabel,
    Dropped,
}

/// A statement as the merge leaves it so far.
struct Item {
    origin: Option<Origin>,
    part: Part,
    form: Form,
    state: State,
}

/// Why the survivor does not take something over.
#[derive(Clone, Copy)]
enum Loss {
    TextDefinition,
    Comment,
    Definition,
    Disjointness,
    LinkToItself,
    SecondValue,
    Foreign,
    SourcesOfSynonym,
    Hierarchy,
    Unread,
}

struct Rules<'r> {
    plan: &'r Plan<'r>,
    files: &'r [File<'r>],
    items: Vec<Item>,
    /// Per name, where new statements about it go.
    homes: Map<String, Part>,
    /// The texts of SKOS-XL labels.
    literal_forms: Map<Identity, Literal>,
    losses: Vec<(Option<Origin>, String)>,
}

/// Reads the texts again, each of which is that of its source.
pub(super) fn open<'f>(plan: &Plan<'f>, texts: &[(&'f Source, &'f str)]) -> Result<Vec<File<'f>>> {
    let (terminology, has_concepts) =
        (plan.terminology, plan.merges().any(|merge| plan.kind(merge.retired).is(Kind::SKOS_CONCEPT)));
    let is_wanted = |form: &Form| {
        form.any_name(|name| plan.concerns(name))
            || referenced(plan, form).is_some_and(|name| plan.concerns(&name))
            || form
                .parts
                .first()
                .and_then(|own| own.iri())
                .is_some_and(|own| texts::is_literal_form(own) || (has_concepts && tidy::is_related(own)))
    };
    let usages = Usage::of_all(terminology);
    let usage = |source: &Source| {
        terminology.sources.iter().position(|own| std::ptr::eq(own, source)).map(|place| &usages[place])
    };
    let file = |&(source, text): &(&'f Source, &'f str)| {
        let document = Document::open(text, source.syntax, &load::base_of(&source.name), &is_wanted)
            .map_err(|error| error.in_file(&source.name))?;
        let usages: Vec<&Usage<'_>> =
            [source].into_iter().chain(texts.iter().map(|own| own.0)).filter_map(usage).collect();
        Ok(File { source, customs: Customs::of(terminology, source.syntax, &document, &usages), document })
    };
    texts.iter().map(file).collect()
}

pub(super) fn decide(plan: &Plan<'_>, files: &[File<'_>]) -> Result<Decided> {
    let mut rules = Rules::new(plan, files);
    // Where retired terms compete for a place, the first by IRI has it.
    let mut order: Vec<usize> = (0..rules.items.len()).collect();
    order.sort_by_cached_key(|&item| {
        (rules.items[item].form.subject().map(String::from), &files[rules.items[item].part.file].source.name)
    });
    let (mut texts, definitions) = (rules.survivors_texts(), rules.kept_definitions());
    for item in order {
        let form = &rules.items[item].form;
        match form.as_assertion().and_then(|(_, subject, _)| plan.merge_of(subject)) {
            _ if matches!(form.head, Head::Declaration(_))
                || files[rules.items[item].part.file].document.is_fixed(form) => {}
            Some(merge) => rules.annotation_of_retired(item, merge, &mut texts),
            None => rules.axiom(item, &definitions),
        }
    }
    rules.mark_retired();
    rules.add_expansions()?;
    rules.tidy();
    rules.declare();
    Ok(rules.finish())
}

impl<'r> Rules<'r> {
    fn new(plan: &'r Plan<'r>, files: &'r [File<'r>]) -> Self {
        let (mut items, mut homes) = (Vec::new(), Map::<String, Part>::default());
        for (file, own) in files.iter().enumerate() {
            for (statement, Statement { form, graph, .. }) in own.document.contents.statements.iter().enumerate() {
                let part = Part { file, graph: *graph };
                if let Some(subject) = form.subject().filter(|subject| plan.home(subject) == Some(&own.source.name)) {
                    let home = homes.entry(subject.into()).or_insert(part);
                    *home = part.min(*home);
                }
                items.push(Item {
                    origin: Some(Origin { file, statement }),
                    part,
                    form: form.clone(),
                    state: State::Unchanged,
                });
            }
        }
        let literal_form = |item: &Item| match &item.form.parts[..] {
            [property, label, text] if texts::is_literal_form(property.iri()?) => {
                Some((label.identity(), text.literal()?.clone()))
            }
            _ => None,
        };
        let literal_forms = items.iter().filter_map(literal_form).collect();
        Self { plan, files, items, homes, literal_forms, losses: Vec::new() }
    }

    /// A name may be at home in a file that only uses it.
    fn home(&self, name: &str) -> Option<Part> {
        let file = || self.files.iter().position(|file| self.plan.home(name) == Some(&file.source.name));
        self.homes.get(name).copied().or_else(|| Some(Part { file: file()?, graph: 0 }))
    }

    fn is_obo(&self, part: Part) -> bool {
        self.files[part.file].source.syntax == Syntax::Obo && part.graph == 0
    }

    /// The items that are not dropped, each with its number.
    fn standing(&self) -> impl Iterator<Item = (usize, &Item)> {
        self.items.iter().enumerate().filter(|(_, item)| item.state != State::Dropped)
    }

    fn add(&mut self, part: Part, form: Form) -> usize {
        self.items.push(Item { origin: None, part, form, state: State::Received });
        self.items.len() - 1
    }

    fn drop_item(&mut self, item: usize) {
        self.items[item].state = State::Dropped;
    }

    /// The statement stays with its subject, and its other names are renamed.
    fn leave(&mut self, item: usize) {
        let item = &mut self.items[item];
        let subject = item.form.subject_place();
        if rename(self.plan, &mut item.form, Some(subject)).is_changed {
            item.state = State::Changed;
        }
    }

    /// Where a statement about a survivor goes: to the survivor's file if that knows all that it speaks of and can say
    /// it. Else a module would gain a dependency, and it stays where it is.
    fn destination(&self, from: Part, form: &Form) -> Part {
        let Some(home) = form.subject().and_then(|subject| self.home(subject)).filter(|home| home.file != from.file)
        else {
            return from;
        };
        let (there, is_text) =
            (&self.files[home.file], form.as_assertion().is_some_and(|own| own.2.literal().is_some()));
        // The syntaxes that do not tell what a property is leave that open.
        let is_clear = there.source.syntax == self.files[from.file].source.syntax
            || (form.head == Head::Assertion && form.sort == Sort::Annotation)
            || (form.head == Head::SubClassOf && form.parts.iter().all(|part| part.iri().is_some()));
        let is_known =
            |name: &str| there.document.contents.mentions(name) || (is_text && form.parts[0].iri() == Some(name));
        let is_strange = |leaf: &Term| matches!(leaf, Term::Anonymous(_));
        let mut values = form.annotations.iter().filter_map(|own| own.parts.get(1)?.iri());
        let knows_all = !Form::new(form.head, form.parts.clone()).any_name(|name| !is_known(name))
            && (!self.is_obo(home) || values.all(is_known));
        if is_clear && knows_all && !form.any_leaf(is_strange) && there.document.can_say(form) { home } else { from }
    }

    /// Gives a statement of a retired term, which has been renamed, to the survivor.
    fn hand_over(&mut self, item: usize, form: Form) {
        let part = self.destination(self.items[item].part, &form);
        self.items[item] = Item { part, form, state: State::Received, ..self.items[item] };
    }

    fn report(&mut self, loss: Loss, item: usize, survivor: &str) {
        let survivor = self.plan.described(survivor);
        let why = match loss {
            Loss::TextDefinition => {
                format!("{survivor} keeps its text definition, and this one stays with the obsolete term")
            }
            Loss::Comment => format!("{survivor} keeps its comment, and this one stays with the obsolete term"),
            Loss::Definition => format!("{survivor} keeps its logical definition, and this one is dropped"),
            Loss::Disjointness => format!("{survivor} cannot differ from itself, so that is dropped from this"),
            Loss::LinkToItself => format!("this would link {survivor} to itself, and is dropped"),
            Loss::SecondValue => format!("{survivor} keeps its own value, and this one is dropped"),
            Loss::Foreign => format!("{survivor} is a term of another ontology, and is not given this"),
            Loss::SourcesOfSynonym => format!("this synonym is a label of {survivor}, and is dropped with its sources"),
            Loss::Hierarchy => format!("this would not fit the place of {survivor} in the hierarchy, and is dropped"),
            Loss::Unread => format!("this cannot be read as a statement, so {survivor} is not given it"),
        };
        let Item { origin, part, ref form, .. } = self.items[item];
        let (place, quote) = match origin {
            Some(Origin { file, statement }) => {
                let (file, line) = (&self.files[file], self.files[file].document.contents.statements[statement].line);
                (
                    format!("{}:{line}", file.source.name).trim_end_matches(":0").to_owned(),
                    file.document.quote(statement),
                )
            }
            None => (self.files[part.file].source.name.clone(), functional::text(form)),
        };
        let value = |form: &Form| {
            let value = form.parts.last()?;
            value.literal().map(|own| format!("{:?}", own.text)).or(value.iri().map(iri::bracketed))
        };
        let quote = match loss {
            Loss::SourcesOfSynonym => {
                let sources: Vec<String> = form.annotations.iter().filter_map(value).collect();
                format!("{} from {}", value(form).unwrap_or(quote), sources.join(", "))
            }
            _ => quote,
        };
        self.losses
            .push((origin, format!("{place}: {why}: {}", quote.split_whitespace().collect::<Vec<_>>().join(" "))));
    }

    fn finish(mut self) -> Decided {
        let mut changes: Vec<Vec<Change>> = self.files.iter().map(|_| Vec::new()).collect();
        for Item { origin, part, form, state } in self.items {
            match origin {
                _ if state == State::Unchanged => {}
                Some(origin) if state != State::Dropped && origin.file == part.file => {
                    changes[origin.file].push(Change::Replace(origin.statement, form));
                }
                _ => {
                    origin.into_iter().for_each(|origin| changes[origin.file].push(Change::Remove(origin.statement)));
                    let statement = || Statement { form: form.without_spans(), line: 0, graph: part.graph };
                    changes[part.file].extend((state != State::Dropped).then(|| Change::Add(statement())));
                }
            }
        }
        let line = |origin: Origin| self.files[origin.file].document.contents.statements[origin.statement].line;
        self.losses.sort_by_key(|(origin, _)| origin.map(|origin| (origin.file, line(origin))).ok_or(()));
        let mut seen = Set::default();
        Decided {
            changes,
            losses: self.losses.into_iter().map(|loss| loss.1).filter(|loss| seen.insert(loss.clone())).collect(),
        }
    }
}

/// The names of a merge, as one file's printer sees them.
pub(super) struct Names<'n>(pub &'n Plan<'n>, pub &'n File<'n>);

impl Entities for Names<'_> {
    fn kind(&self, name: &str) -> Kind {
        self.0.kind(name)
    }

    fn label(&self, name: &str) -> Option<&str> {
        self.0.label(name)
    }

    fn label_prefix(&self, name: &str) -> &str {
        self.0.merge_of(name).and(self.0.label(name)).map_or("", |label| self.1.customs.prefix_for(label))
    }

    fn renamed<'i>(&'i self, name: &'i str) -> &'i str {
        self.0.renamed(name)
    }
}
