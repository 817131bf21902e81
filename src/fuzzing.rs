//! The ways in for the targets in `fuzz/`. Each panics on a fault, and says whether the input was one for its parser.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::concept::STACK_BYTES;
use crate::terminology::Syntax;
use crate::{Problem, edit, load, syntax, text_file};

/// Runs the work on one thread that is kept.
fn run<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<ThreadPool> = LazyLock::new(|| {
        let pool = ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build();
        pool.unwrap_or_else(|error| unreachable!("{error}"))
    });
    POOL.install(work)
}

fn ontology(bytes: &[u8], syntaxes: &[Syntax]) -> bool {
    let text = text_file::decode(bytes.into());
    let fits = syntax::detect(&text).is_ok_and(|syntax| syntaxes.contains(&syntax));
    if fits {
        run(|| drop(load::read_text("input", text).map(load::Documents::into_terminology)));
    }
    fits
}

/// Functional syntax.
pub fn functional(bytes: &[u8]) -> bool {
    ontology(bytes, &[Syntax::Functional])
}

/// The OBO format.
pub fn obo(bytes: &[u8]) -> bool {
    ontology(bytes, &[Syntax::Obo])
}

/// Manchester syntax.
pub fn manchester(bytes: &[u8]) -> bool {
    ontology(bytes, &[Syntax::Manchester])
}

/// The mapping from triples to axioms, by way of Turtle, TriG and N-Quads.
pub fn triples(bytes: &[u8]) -> bool {
    ontology(bytes, &[Syntax::Turtle])
}

/// Entities, comments and the other repairs of RDF/XML and OWL/XML.
pub fn xml(bytes: &[u8]) -> bool {
    ontology(bytes, &[Syntax::RdfXml, Syntax::OwlXml])
}

/// OBO Graphs and JSON-LD.
pub fn json(bytes: &[u8]) -> bool {
    ontology(bytes, &[Syntax::OboGraphs, Syntax::JsonLd])
}

/// The text edits of `merge`. The last four bytes pick two pairs.
pub fn merge(bytes: &[u8]) -> bool {
    let Some((text, picks)) = bytes.split_last_chunk::<4>() else { return false };
    let [a, b, c, d] = picks.map(usize::from);
    let text = text_file::decode(text.into());
    run(|| edit::merge_text(&text, &[(a, b), (c, d)]).is_ok())
}

/// Problem files, with their class expressions.
pub fn problem(bytes: &[u8]) -> bool {
    let text = text_file::decode(bytes.into());
    let fits = !load::is_ontology(&text);
    if fits {
        run(|| drop(Problem::parse(&text)));
    }
    fits
}
