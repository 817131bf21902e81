//! What an audit gives: findings, cards, counts, and what a later run needs to tell what is new.

pub(super) mod card;
pub(super) mod describe;
pub(super) mod finding;
pub(super) mod fingerprint;
pub(super) mod report;
pub(super) mod snapshot;
pub(super) mod summary;
