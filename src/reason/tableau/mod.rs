//! A tableau for SROIQ(D), the logic of OWL 2 DL.
//!
//! Axioms become formulas ([`translate`]), and those become rules over terms ([`absorb`]). A [`Tableau`] then tries to
//! build a graph that stands for a model: it applies the rules that leave no choice ([`propagate`], [`merge`],
//! [`data`]), makes choices and takes them back ([`search`], [`count`]), and adds nodes until they repeat
//! ([`generate`], [`blocking`]). What one question has built serves the next ([`lessons`], [`guess`]).
//!
//! The rules are those of Horrocks, Kutz and Sattler, "The Even More Irresistible SROIQ". From Motik, Shearer and
//! Horrocks, "Hypertableau Reasoning for Description Logics", come blocking by any earlier node and the NI rule.

mod absorb;
mod automata;
mod blocking;
mod count;
mod data;
mod formula;
mod generate;
mod graph;
mod guess;
mod lessons;
mod merge;
mod propagate;
mod prover;
mod reasons;
mod role_box;
mod rules;
mod search;
mod translate;

pub(super) use self::absorb::{Compiled, compile};
pub(super) use self::lessons::{Lessons, TestId};
pub(super) use self::prover::{Model, Outcome, Prover, Start};
pub(super) use self::rules::{Rules, Term};
