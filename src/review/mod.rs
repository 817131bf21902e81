//! What curators have decided and seen before. Nothing here knows of terminals.

pub(crate) mod baseline;
pub(crate) mod decisions;
pub(crate) mod spreadsheet;
