//! Which names the user lets the audit replace.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use regex::Regex;

use crate::concept::{Hierarchy, NameId, Set};
use crate::error::{Error, Result};
use crate::reason::told_hierarchy;
use crate::terminology::{Kind, Source, Terminology};

#[derive(Clone, Debug, Default)]
pub(crate) struct Designation {
    pub names: Vec<String>,
    pub patterns: Vec<Regex>,
    pub files: Vec<PathBuf>,
    pub ancestors: Vec<String>,
    pub constants: Vec<String>,
}

pub(in crate::audit) struct Designated {
    /// Nothing where the audit is to propose them.
    pub variables: Option<Set<NameId>>,
    pub constants: Set<NameId>,
}

/// The sources that are this file, or lie in this folder.
pub(crate) fn sources_at<'t>(terminology: &'t Terminology, path: &Path) -> Result<Vec<&'t Source>> {
    let wanted = path.canonicalize().map_err(|error| Error::io(path, &error))?;
    let sources =
        terminology.sources.iter().filter(|source| source.path.as_ref().is_some_and(|own| own.starts_with(&wanted)));
    Some(sources.collect::<Vec<_>>())
        .filter(|found| !found.is_empty())
        .ok_or_else(|| Error::option("it is not among the inputs").in_file(path.display()))
}

pub(in crate::audit) fn introduces(terminology: &Terminology, sources: &[&Source], name: NameId) -> bool {
    sources.iter().any(|&source| std::ptr::eq(source, terminology.home(name)))
}

impl Designation {
    pub(in crate::audit) fn resolve(&self, terminology: &Terminology) -> Result<Designated> {
        let replaceable = Kind::CLASS | Kind::PROPERTY;
        let named = |texts: &[String], option: &str| {
            let found = texts.iter().map(|text| {
                terminology
                    .find_all(text, Some(replaceable))
                    .map_err(|cause| Error::option(format!("{option}: {cause}")))
            });
            found.collect::<Result<Vec<_>>>().map(|found| found.concat())
        };
        let constants: Set<NameId> = named(&self.constants, "constant")?.into_iter().collect();
        if self.names.is_empty() && self.patterns.is_empty() && self.files.is_empty() && self.ancestors.is_empty() {
            return Ok(Designated { variables: None, constants });
        }
        let mut variables = named(&self.names, "variable")?;
        let all: Vec<NameId> = terminology.names.ids().filter(|&name| terminology.is(name, replaceable)).collect();
        let mut add = |fits: &(dyn Fn(NameId) -> bool + Sync), if_none: String| {
            let found: Vec<NameId> = all.par_iter().copied().filter(|&name| fits(name)).collect();
            variables.extend(&found);
            if found.is_empty() { Err(Error::option(if_none)) } else { Ok(()) }
        };
        for pattern in &self.patterns {
            add(
                &|name| pattern.is_match(terminology.iri(name)),
                format!("variable-pattern: `{pattern}` matches the IRI of no class or property"),
            )?;
        }
        for file in &self.files {
            let sources = sources_at(terminology, file)?;
            add(
                &|name| introduces(terminology, &sources, name),
                format!("variable-file: {} introduces no class or property", file.display()),
            )?;
        }
        let classes = (!self.ancestors.is_empty()).then(|| told_hierarchy(terminology));
        for (text, classes) in self.ancestors.iter().zip(classes.iter().cycle()) {
            let (ancestors, properties) =
                (named(std::slice::from_ref(text), "variable-under")?, Hierarchy::new(&terminology.roles.below));
            let under = |name| {
                ancestors
                    .iter()
                    .any(|&above| name != above && (classes.is_below(name, above) || properties.is_below(name, above)))
            };
            add(&under, format!("variable-under: nothing lies under {text:?}"))?;
        }
        Ok(Designated {
            variables: Some(variables.into_iter().filter(|name| !constants.contains(name)).collect()),
            constants,
        })
    }
}
