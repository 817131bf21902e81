//! Findings to text, CSV, JSON, HTML and exports.

pub(crate) mod answers;
pub(crate) mod cards;
pub(crate) mod ci;
pub(crate) mod csv;
pub(crate) mod explanation;
pub(crate) mod export;
pub(crate) mod html;
mod items;
pub(crate) mod json;
mod layout;
pub(crate) mod markdown;
pub(crate) mod output;
pub(crate) mod overview;
mod problems;
pub(crate) mod sssom;
pub(crate) mod terminal;
pub(crate) mod text;
