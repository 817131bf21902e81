//! Findings to text, CSV, JSON, HTML and exports.

pub(crate) mod answers;
pub(crate) mod csv;
pub(crate) mod explanation;
pub(crate) mod export;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod markdown;
pub(crate) mod output;
mod overview;
pub(crate) mod sssom;
pub(crate) mod text;
