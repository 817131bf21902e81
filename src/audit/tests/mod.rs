mod pairs;
mod ranking;
