//! Findings to text, CSV, JSON, HTML and exports, and reviewed files back in.

pub(crate) mod answers;
pub(crate) mod baseline;
pub(crate) mod csv;
pub(crate) mod decisions;
pub(crate) mod explanation;
pub(crate) mod export;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod markdown;
pub(crate) mod output;
mod overview;
mod spreadsheet;
pub(crate) mod sssom;
pub(crate) mod text;
