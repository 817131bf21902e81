//! Parts of a finding for a terminal, at full length. Colours are stripped wherever they are not wanted.

use std::fmt::Write;

use super::layout::WARNING;
pub(super) use super::layout::{ACCENT, BOLD, DIM};
pub(crate) use super::layout::{safe, steers};
use crate::audit::Finding;
use crate::terminology::iri;

pub(super) fn names(finding: &Finding) -> String {
    let same_namespace = iri::namespace(&finding.class_a) == iri::namespace(&finding.class_b);
    let name = |label: &str, curie: &str| {
        let plain = same_namespace && finding.label_a != finding.label_b && curie.rsplit(':').next() == Some(label);
        format!("{BOLD}{}{BOLD:#}", safe(label))
            + &if plain { String::new() } else { format!(" {DIM}({}){DIM:#}", safe(curie)) }
    };
    format!("{} / {}", name(&finding.label_a, &finding.sides[0].curie), name(&finding.label_b, &finding.sides[1].curie))
}

pub(super) fn definitions(out: &mut String, finding: &Finding, longest: usize) {
    for (label, definition, side) in
        [(&finding.label_a, &finding.definition_a, 0), (&finding.label_b, &finding.definition_b, 1)]
    {
        let (relation, end) = (
            if finding.sides[side].is_defined { "EquivalentTo" } else { "SubClassOf" },
            definition.floor_char_boundary(longest),
        );
        let more = if end < definition.len() { "…" } else { "" };
        let _ = writeln!(
            out,
            "      {} {DIM}{relation}{DIM:#} {}{more}",
            safe(&crate::concept::manchester::quoted(label)),
            safe(&definition[..end])
        );
    }
}

pub(super) fn evidence(out: &mut String, finding: &Finding) {
    for sentence in &finding.evidence {
        let style = if sentence.starts_with("Warning") { WARNING } else { DIM };
        let _ = writeln!(out, "      {style}- {}{style:#}", safe(sentence));
    }
}
