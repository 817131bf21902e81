//! Fits the weights of the ranking to curators' merges and experts' alignments. `docs/ranking.md` says how to run it.

fn main() -> Result<(), owltwin::Error> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    print!("{}", owltwin::fit_weights(&arguments)?);
    Ok(())
}
