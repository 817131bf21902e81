//! Where to cut a large text, so that its pieces can be read in parallel. No result depends on the cuts.

const SMALLEST: usize = 1 << 20;

/// How many pieces to make of so many bytes. Each more makes names repeat, which the merge must undo.
pub(super) fn count(bytes: usize) -> usize {
    (bytes / SMALLEST).clamp(1, 2 * rayon::current_num_threads())
}

/// Offsets from `start` to the end of the text, about evenly spaced. Those between are starts of lines that `fit`.
pub(super) fn cuts(text: &str, start: usize, count: usize, fits: impl Fn(&str) -> bool) -> Vec<usize> {
    let mut cuts = vec![start];
    for piece in 1..count {
        let from = (start + (text.len() - start) / count * piece).max(cuts[cuts.len() - 1]);
        let mut starts = memchr::memchr_iter(b'\n', &text.as_bytes()[from..]).map(|end| from + end + 1);
        match starts.find(|&line| fits(&text[line..])) {
            Some(cut) => cuts.push(cut),
            None => break,
        }
    }
    cuts.push(text.len());
    cuts
}
