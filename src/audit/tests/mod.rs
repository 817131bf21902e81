mod pairs;
mod ranking;
mod renamings;
