//! What the audit could see of the terminology.

use super::report::Summary;
use crate::concept::{Node, Uses};
use crate::reason::Forms;
use crate::terminology::{Kind, Terminology};

/// Fills in all that does not depend on the findings.
pub(in crate::audit) fn coverage(terminology: &Terminology, forms: &Forms) -> Summary {
    let (gaps, store) = (&terminology.gaps, &forms.unfolding.store);
    let live = |test: &dyn Fn(_) -> bool| terminology.live_classes().filter(|&class| test(class)).count();
    let classes = live(&|_| true);
    // An axiom that could not be read is complex too.
    let defined = |class| terminology.is_defined(class) || terminology.is(class, Kind::PARTLY_DEFINED);
    let described =
        |class| !defined(class) && (terminology.is_described(class) || terminology.is(class, Kind::PARTLY_DESCRIBED));
    let by_metadata =
        live(&|class| terminology.is(class, Kind::ANNOTATED_BY_RELATION) && !defined(class) && !described(class));
    let mut summary = Summary {
        classes,
        defined_classes: live(&defined),
        described_classes: live(&described) + by_metadata,
        described_by_metadata: by_metadata,
        partly_read_classes: live(&|class| terminology.is(class, Kind::PARTLY_DESCRIBED | Kind::PARTLY_DEFINED)),
        deprecated_classes: terminology.kinds.iter().filter(|kind| kind.is(Kind::CLASS)).count() - classes,
        files: terminology.sources.iter().filter(|source| !source.assumed).count(),
        cyclic_definitions: forms.unfolding.cyclic,
        oversized_definitions: forms.unfolding.oversized + forms.unreduced,
        unread_statements: gaps.unread.len(),
        unused_axioms: gaps.unused.clone(),
        missing_imports: gaps.missing_imports.keys().cloned().collect(),
        skipped_files: gaps.skipped_files.len(),
        fragments: ["fl0", "aln", "el", "mixed", "opaque"].map(|fragment| (fragment, 0)).into(),
        ..Summary::default()
    };
    let (mut opaque, mut last) = (Vec::new(), None);
    for (class, form) in forms.of.iter() {
        if last.replace((class, form.written)) == Some((class, form.written)) {
            continue;
        }
        let uses = store.uses(form.written);
        let fragments = [("fl0", Uses::FL0), ("el", Uses::EL), ("aln", Uses::ALN)];
        let fragment = fragments.iter().find(|fragment| uses.within(fragment.1)).map(|fragment| fragment.0);
        *summary
            .fragments
            .entry(fragment.unwrap_or(if uses.any(Uses::OPAQUE) { "opaque" } else { "mixed" }))
            .or_default() += 1;
        opaque.extend(uses.any(Uses::OPAQUE).then_some(form.written));
    }
    for part in store.subconcepts(opaque) {
        let kind = match store.node(part) {
            Node::Or => "unions",
            Node::OneOf => "enumerations",
            Node::Value(..) => "value restrictions",
            Node::HasSelf(_) => "self restrictions",
            Node::Not(inner) if inner.as_name().is_none() => "complements",
            _ => continue,
        };
        *summary.opaque_parts.entry(kind).or_default() += 1;
    }
    summary
}
