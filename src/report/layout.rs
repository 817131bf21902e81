//! Styled text within a terminal's width.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(super) const PLAIN: Style = Style::new();
pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const ACCENT: Style = AnsiColor::Cyan.on_default();
pub(super) const WARNING: Style = AnsiColor::Yellow.on_default();
pub(super) const ALARM: Style = AnsiColor::Red.on_default().bold();

/// Whether a terminal would act on the character, or turn the text after it round.
pub(crate) fn steers(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Text from a file, which must not steer the terminal.
pub(crate) fn safe(text: &str) -> String {
    text.chars().map(|letter| if steers(letter) { ' ' } else { letter }).collect()
}

/// The start of the text that fits into so many columns.
fn start_within(text: &str, width: usize) -> &str {
    let mut used = 0;
    let overflows = |&(_, letter): &(usize, char)| {
        used += letter.width().unwrap_or(0);
        used > width
    };
    &text[..text.char_indices().find(overflows).map_or(text.len(), |(at, _)| at)]
}

/// The text, or its start and an ellipsis.
pub(super) fn fitted(text: &str, width: usize) -> String {
    let text = safe(text);
    if text.width() <= width { text } else { format!("{}…", start_within(&text, width.saturating_sub(1)).trim_end()) }
}

/// One line on the screen.
#[derive(Clone, Default)]
pub(super) struct Line {
    pub text: String,
    /// Its columns, not counting its styles.
    pub width: usize,
}

impl Line {
    fn push(&mut self, style: Style, text: &str) {
        let _ = write!(self.text, "{style}{text}{style:#}");
        self.width += text.width();
    }
}

/// Pieces of text, each with its style.
#[derive(Clone, Default)]
pub(super) struct Paragraph(Vec<(Style, String)>);

impl Paragraph {
    pub fn new(style: Style, text: &str) -> Self {
        Self::default().and(style, text)
    }

    pub fn and(mut self, style: Style, text: &str) -> Self {
        self.0.push((style, safe(text)));
        self
    }

    /// Breaks between words, and inside one only where it is longer than a line. Later lines hang by `hang` columns.
    pub fn lines(&self, width: usize, hang: usize) -> Vec<Line> {
        let (mut lines, mut line) = (Vec::new(), Line::default());
        let mut gap = 0;
        for (style, text) in &self.0 {
            let mut run = String::new();
            for (place, mut word) in text.split(' ').enumerate() {
                gap += usize::from(place > 0);
                while !word.is_empty() {
                    let used = line.width + run.width() + gap;
                    let room = width.saturating_sub(used);
                    let is_fresh = used - gap <= if lines.is_empty() { 0 } else { hang };
                    if word.width() > room && !is_fresh {
                        line.push(*style, &std::mem::take(&mut run));
                        lines.push(std::mem::take(&mut line));
                        line.push(PLAIN, &" ".repeat(hang));
                        gap = 0;
                        continue;
                    }
                    let part = start_within(word, room.max(2));
                    run += &" ".repeat(std::mem::take(&mut gap));
                    run += part;
                    word = &word[part.len()..];
                }
            }
            line.push(*style, &run);
        }
        lines.push(line);
        lines
    }
}

/// A text that grows line by line.
pub(super) struct Screen {
    pub text: String,
    pub width: usize,
    pub lines: usize,
}

impl Screen {
    pub fn new(width: usize) -> Self {
        Self { text: String::new(), width, lines: 0 }
    }

    pub fn line(&mut self, indent: usize, styled: &str) {
        let _ = writeln!(self.text, "{:indent$}{styled}", "");
        self.lines += 1;
    }

    /// An empty line, unless nothing stands above it.
    pub fn gap(&mut self) {
        if self.lines > 0 {
            self.line(0, "");
        }
    }

    pub fn wrapped(&mut self, indent: usize, hang: usize, paragraph: &Paragraph) {
        for line in paragraph.lines(self.width - indent, hang) {
            self.line(indent, &line.text);
        }
    }

    /// One line: a dim lead, and as much of the text as fits.
    pub fn cut(&mut self, indent: usize, lead: &str, style: Style, text: &str) {
        let lead = fitted(lead, self.width - indent - 1);
        let text = fitted(text, self.width - indent - lead.width());
        self.line(indent, &format!("{DIM}{lead}{DIM:#}{style}{text}{style:#}"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_keeps_every_letter_within_the_width() {
        let mut chance = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut piece = || {
                (0..chance.usize(..60))
                    .map(|_| chance.choice(['a', 'b', 'c', 'é', '漢', ' ']).unwrap())
                    .collect::<String>()
            };
            let pieces = [piece(), piece(), piece()];
            let paragraph = Paragraph::new(BOLD, &pieces[0]).and(PLAIN, &pieces[1]).and(DIM, &pieces[2]);
            let (width, hang) = (chance.usize(70..90) / chance.usize(1..6), chance.usize(..6));
            let lines: Vec<String> = paragraph
                .lines(width, hang)
                .iter()
                .map(|line| anstream::adapter::strip_str(&line.text).to_string())
                .collect();
            assert!(lines.iter().all(|line| line.width() <= width), "{lines:?}");
            assert_eq!(lines.concat().replace(' ', ""), pieces.concat().replace(' ', ""));
        }
    }
}
