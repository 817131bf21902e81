//! The clauses that are annotations in OWL.

use super::line::{Value, free_text, quoted, reference};
use super::reader::{Alternative, Read, Reader};
use crate::concept::NameId;
use crate::load::draft::Object;
use crate::load::vocabulary::{COMMENT, DEFINITION, LABEL};
use crate::terminology::{Kind, iri};

pub(super) const REPLACED_BY: &str = "http://purl.obolibrary.org/obo/IAO_0100001";
pub(super) const WHY_OBSOLETE: &str = "http://purl.obolibrary.org/obo/IAO_0000231";
pub(super) const MERGED: &str = "http://purl.obolibrary.org/obo/IAO_0000227";

impl Reader<'_> {
    /// A tag that the format does not know is a property in `oboInOwl`, as most known ones are.
    pub(super) fn annotation(&mut self, name: NameId, tag: &str, value: &str) -> Read<()> {
        match tag {
            "id" => {}
            "name" => {
                self.named.insert(name);
                self.text(name, LABEL, &free_text(value));
            }
            "comment" => self.text(name, COMMENT, &free_text(value)),
            "is_obsolete" => self.draft.deprecate_if(name, &free_text(value)),
            "xref" | "xref_analog" | "xref_unk" => self.obo_in_owl(name, "hasDbXref", &reference(value)),
            "def" => self.text(name, DEFINITION, &text_and_rest(value)?.0),
            "synonym" | "exact_synonym" | "related_synonym" | "broad_synonym" | "narrow_synonym" => {
                let (text, rest) = text_and_rest(value)?;
                let local = match (tag, rest.split([' ', '[', '{', '!']).next()) {
                    ("exact_synonym", _) | ("synonym", Some("EXACT")) => "hasExactSynonym",
                    ("broad_synonym", _) | ("synonym", Some("BROAD")) => "hasBroadSynonym",
                    ("narrow_synonym", _) | ("synonym", Some("NARROW")) => "hasNarrowSynonym",
                    _ => "hasRelatedSynonym",
                };
                self.obo_in_owl(name, local, &text);
            }
            "namespace" => self.obo_in_owl(name, "hasOBONamespace", &free_text(value)),
            "alt_id" => {
                let id = free_text(value);
                self.obo_in_owl(name, "hasAlternativeId", &id);
                if !id.is_empty() {
                    let id = self.name(&id);
                    self.alternatives.push(Alternative { id, owner: name, line: self.draft.line });
                }
            }
            "replaced_by" => self.link(name, REPLACED_BY, &free_text(value)),
            "consider" => self.link(name, "http://www.geneontology.org/formats/oboInOwl#consider", &free_text(value)),
            "subset" => self.link(name, "http://www.geneontology.org/formats/oboInOwl#inSubset", &free_text(value)),
            "property_value" | "relationship" => self.property_value(name, value)?,
            _ => self.obo_in_owl(name, tag, &free_text(value)),
        }
        Ok(())
    }

    fn text(&mut self, name: NameId, property: &str, text: &str) {
        self.draft.annotate(self.vocabulary, name, property, Object::Literal(text, None));
    }

    pub(super) fn obo_in_owl(&mut self, name: NameId, local: &str, text: &str) {
        self.scratch.clear();
        self.scratch.extend([iri::OBO_IN_OWL, local]);
        self.draft.annotate(self.vocabulary, name, &self.scratch, Object::Literal(text, None));
    }

    fn link(&mut self, name: NameId, property: &str, id: &str) {
        self.ids.write_iri(id, &mut self.scratch);
        self.draft.annotate(self.vocabulary, name, property, Object::Iri(&self.scratch));
    }

    /// `property "text" datatype`, `property text datatype` or `property id`. Of an instance it may be an assertion.
    pub(super) fn property_value(&mut self, name: NameId, value: &str) -> Read<()> {
        let (id, rest) = value.split_once([' ', '\t']).ok_or("the clause has no value")?;
        let (rest, mut property, text) =
            (rest.trim_ascii_start(), String::new(), text_and_rest(rest.trim_ascii_start())?.0);
        self.ids.write_iri(id, &mut property);
        let object = if rest.starts_with('"') {
            Object::Literal(&text, None)
        } else if let Some((text, _)) = text.rsplit_once(" xsd:") {
            Object::Literal(text, None)
        } else {
            let main = Value::new(rest).map_or(rest, |value| value.main);
            self.ids.write_iri(main, &mut self.scratch);
            Object::Iri(&self.scratch)
        };
        if self.draft.kind(name).is(Kind::INDIVIDUAL) {
            self.draft.triple(self.vocabulary, name, &property, object);
        } else {
            self.draft.annotate(self.vocabulary, name, &property, object);
        }
        Ok(())
    }
}

fn text_and_rest(value: &str) -> Read<(std::borrow::Cow<'_, str>, &str)> {
    if value.starts_with('"') { quoted(value).ok_or("the text is not closed") } else { Ok((free_text(value), "")) }
}
