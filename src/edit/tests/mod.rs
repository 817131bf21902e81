mod models;
mod random;
mod syntaxes;
