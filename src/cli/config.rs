//! `owltwin.toml`. A single value on the command line wins over the file's, and lists are joined.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use regex::Regex;
use toml::{Spanned, Value};

use super::options::{self, Loading, Reporting, Reviewing, Variables};
use crate::audit::{Check, Entity};
use crate::error::{Error, Result};
use crate::text_file;

const DEFAULT_FILE: &str = "owltwin.toml";

const KEYS: &[&str] = &[
    "input",
    "catalog",
    "no-imports",
    "strict",
    "list-unread",
    "lang",
    "label-property",
    "synonym-property",
    "definition-property",
    "own",
    "logic",
    "logic-budget",
    "replaced-by-property",
    "merged-label-property",
    "obsolete-prefix",
    "jobs",
    "quiet",
    "variable",
    "variable-pattern",
    "variable-file",
    "variable-under",
    "constant",
    "pair-budget",
    "decisions",
    "format",
    "output",
    "out-dir",
    "limit",
    "min-score",
    "select",
    "entity",
    "focus",
    "baseline",
    "since",
    "fail-on",
    "rank-imported",
    "all-pairs",
    "verbose",
    "timings",
];

/// The options of `audit`. The other commands take from it those that they have.
#[derive(Default)]
pub(super) struct Options {
    pub loading: Loading,
    pub variables: Variables,
    pub reviewing: Reviewing,
    pub reporting: Reporting,
}

impl Options {
    pub fn with_config(mut self) -> Result<Self> {
        self.loading.config =
            self.loading.config.or_else(|| Path::new(DEFAULT_FILE).exists().then(|| DEFAULT_FILE.into()));
        let Some(path) = self.loading.config.clone() else { return Ok(self) };
        self.apply(&text_file::read(&path)?, path.parent().unwrap_or(Path::new("")))
            .map_err(|error| error.in_file(path.display()))?;
        Ok(self)
    }

    fn apply(&mut self, text: &str, folder: &Path) -> Result<()> {
        let table: BTreeMap<Spanned<String>, Value> = toml::from_str(text).map_err(|error| {
            Error::new(error.message().replace('\n', "; ")).at(text, error.span().map_or(0, |span| span.start))
        })?;
        if let Some((since, _)) = table.get_key_value("since").filter(|_| table.contains_key("baseline")) {
            return Err(Error::new("since: it cannot stand beside baseline").at(text, since.span().start));
        }
        for (key, value) in &table {
            // `variable_patterns` is as good as `variable-pattern`.
            let written = key.get_ref().replace('_', "-");
            let spellings =
                |known: &&str| [(*known).into(), format!("{known}s"), known.replace("ty", "ties")].contains(&written);
            let outcome = match KEYS.iter().copied().find(spellings) {
                Some(known) => {
                    self.set(known, &Setting { value, folder }).map_err(|cause| format!("{}: {cause}", key.get_ref()))
                }
                None => {
                    let nearest = KEYS
                        .iter()
                        .min_by_key(|known| strsim::osa_distance(known, &written))
                        .filter(|known| strsim::osa_distance(known, &written) <= 3);
                    Err(format!(
                        "unknown key {:?}; {}",
                        key.get_ref(),
                        nearest.map_or("the keys are the long options of `owltwin audit`".into(), |known| format!(
                            "did you mean {known}?"
                        ))
                    ))
                }
            };
            outcome.map_err(|cause| Error::new(cause).at(text, key.span().start))?;
        }
        Ok(())
    }

    fn set(&mut self, key: &str, setting: &Setting<'_>) -> Result<(), String> {
        let Self { loading, variables, reviewing, reporting } = self;
        match key {
            "input" => Some(setting.paths()?)
                .filter(|_| loading.input.is_empty())
                .into_iter()
                .for_each(|paths| loading.input = paths),
            "catalog" => loading.catalog.extend(setting.paths()?),
            "no-imports" => loading.no_imports |= setting.flag()?,
            "strict" => loading.strict |= setting.flag()?,
            "list-unread" => loading.list_unread |= setting.flag()?,
            "lang" => loading.lang.extend(setting.texts()?),
            "label-property" => loading.label_property.extend(setting.texts()?),
            "synonym-property" => loading.synonym_property.extend(setting.texts()?),
            "definition-property" => loading.definition_property.extend(setting.texts()?),
            "own" => loading.own.extend(setting.texts()?),
            "logic" => fill(&mut loading.logic, setting.choice()?),
            "logic-budget" => fill(&mut loading.logic_budget, setting.whole()?),
            "replaced-by-property" => fill(&mut loading.replaced_by_property, setting.text()?),
            "merged-label-property" => fill(&mut loading.merged_label_property, setting.text()?),
            "obsolete-prefix" => fill(&mut loading.obsolete_prefix, setting.text()?),
            "jobs" => fill(&mut loading.jobs, options::jobs(&setting.number()?)?),
            "quiet" => loading.quiet |= setting.flag()?,
            "variable" => variables.variable.extend(setting.texts()?),
            "variable-pattern" => variables.variable_pattern.extend(setting.patterns()?),
            "variable-file" => variables.variable_file.extend(setting.paths()?),
            "variable-under" => variables.variable_under.extend(setting.texts()?),
            "constant" => variables.constant.extend(setting.texts()?),
            "pair-budget" => fill(&mut variables.pair_budget, setting.whole()?),
            "decisions" => reviewing.decisions.extend(setting.paths()?),
            // The file's format is for the file's output. Keys come in order, so an output here is the command line's.
            "format" if reporting.output.is_some() => _ = setting.choice::<options::Format>()?,
            "format" => fill(&mut reporting.format, setting.choice()?),
            "output" => fill(&mut reporting.output, setting.path()?),
            "out-dir" => fill(&mut reporting.out_dir, setting.path()?),
            "limit" => fill(&mut reporting.limit, setting.whole()?),
            "min-score" => fill(&mut reporting.min_score, options::score(&setting.number()?)?),
            "focus" => reporting.focus.extend(setting.paths()?),
            "entity" => reporting.entity.extend(setting.choices::<Entity>()?),
            "select" => reporting.select.extend(setting.choices::<Check>()?),
            // The two are one choice, so either on the command line wins over both here.
            "baseline" if reporting.since.is_some() => _ = setting.path()?,
            "baseline" => fill(&mut reporting.baseline, setting.path()?),
            "since" if reporting.baseline.is_some() => _ = setting.text()?,
            "since" => fill(&mut reporting.since, setting.text()?),
            "fail-on" if reporting.fail_on.is_empty() => reporting.fail_on = setting.choices()?,
            "fail-on" => _ = setting.choices::<options::FailOn>()?,
            "verbose" => reporting.verbose |= setting.flag()?,
            "rank-imported" => reporting.rank_imported |= setting.flag()?,
            "all-pairs" => reporting.all_pairs |= setting.flag()?,
            "timings" => reporting.timings |= setting.flag()?,
            _ => return Err("it cannot be set here".into()),
        }
        Ok(())
    }
}

fn fill<T>(option: &mut Option<T>, value: T) {
    option.get_or_insert(value);
}

struct Setting<'s> {
    value: &'s Value,
    /// Paths are relative to the configuration file.
    folder: &'s Path,
}

impl Setting<'_> {
    fn flag(&self) -> Result<bool, &'static str> {
        self.value.as_bool().ok_or("expected true or false")
    }

    fn number(&self) -> Result<String, &'static str> {
        self.value
            .as_integer()
            .map(|whole| whole.to_string())
            .or(self.value.as_float().map(|real| real.to_string()))
            .ok_or("expected a number")
    }

    fn whole<T: std::str::FromStr>(&self) -> Result<T, &'static str> {
        self.number()?.parse().map_err(|_| "expected a whole number, zero or above")
    }

    fn text(&self) -> Result<String, &'static str> {
        self.value.as_str().map(String::from).ok_or("expected a string")
    }

    fn texts(&self) -> Result<Vec<String>, &'static str> {
        let values = self.value.as_array().map_or(std::slice::from_ref(self.value), Vec::as_slice);
        values
            .iter()
            .map(|value| value.as_str().map(String::from).ok_or("expected a string or a list of strings"))
            .collect()
    }

    fn patterns(&self) -> Result<Vec<Regex>, String> {
        let cause = |error: regex::Error| error.to_string().lines().last().unwrap_or("").replace("error: ", "");
        self.texts()?
            .iter()
            .map(|text| {
                Regex::new(text).map_err(|error| format!("`{text}` is no regular expression: {}", cause(error)))
            })
            .collect()
    }

    fn paths(&self) -> Result<Vec<PathBuf>, &'static str> {
        Ok(self.texts()?.iter().map(|text| if text == "-" { text.into() } else { self.folder.join(text) }).collect())
    }

    fn path(&self) -> Result<PathBuf, &'static str> {
        self.paths()?.pop().filter(|_| self.value.is_str()).ok_or("expected one path")
    }

    fn choices<T: ValueEnum>(&self) -> Result<Vec<T>, String> {
        let values = self.value.as_array().map_or(std::slice::from_ref(self.value), Vec::as_slice);
        values.iter().map(|value| Setting { value, folder: self.folder }.choice()).collect()
    }

    fn choice<T: ValueEnum>(&self) -> Result<T, String> {
        let words: Vec<String> = T::value_variants()
            .iter()
            .filter_map(|variant| Some(variant.to_possible_value()?.get_name().to_owned()))
            .collect();
        self.value
            .as_str()
            .and_then(|word| T::from_str(word, true).ok())
            .ok_or_else(|| format!("expected one of {}", words.join(", ")))
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_option_of_audit_is_a_key() {
        let command = super::super::args::Arguments::command();
        let options =
            command.find_subcommand("audit").unwrap().get_arguments().filter_map(|argument| argument.get_long());
        for option in options.filter(|option| *option != "config") {
            let accepted = ["true", "1", "'csv'", "'equivalent'", "'class'", "'el'"]
                .iter()
                .any(|value| Options::default().apply(&format!("{option} = {value}"), Path::new("")).is_ok());
            assert!(accepted, "{option}");
        }
    }
}
