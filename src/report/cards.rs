//! Two cards side by side in a terminal.

use super::layout::{BOLD, DIM, Line, PLAIN, Paragraph, Screen};
use super::overview::counted;
use crate::audit::Card;

const HEADINGS: usize = 13;
const GUTTER: usize = 3;

struct Field {
    heading: &'static str,
    text: fn(&Card) -> String,
}

const FIELDS: [Field; 9] = [
    Field { heading: "", text: |card| card.label.clone() },
    Field { heading: "id", text: |card| card.curie.clone() + if card.imported { ", imported" } else { "" } },
    Field { heading: "definition", text: |card| card.text_definition.clone().unwrap_or_default() },
    Field { heading: "synonyms", text: |card| card.synonyms.join("; ") },
    Field { heading: "also called", text: |card| card.other_synonyms.join("; ") },
    Field { heading: "xrefs", text: |card| card.cross_references.join(", ") },
    Field {
        heading: "parents",
        text: |card| card.parents.iter().map(|parent| parent.label.as_str()).collect::<Vec<_>>().join("; "),
    },
    Field {
        heading: "used",
        text: |card| format!("{}, {}", counted(card.children, "child"), counted(card.uses, "use")),
    },
    Field { heading: "place", text: Card::place },
];

/// A row that is empty on every side is left out. Links stand below, whole, so that a terminal can open them.
pub(crate) fn side_by_side(cards: &[&Card], width: usize) -> String {
    let mut screen = Screen::new(width);
    let column = ((width - HEADINGS + GUTTER) / cards.len().max(1) - GUTTER).max(2);
    for field in &FIELDS {
        let texts: Vec<String> = cards.iter().map(|card| (field.text)(card)).collect();
        if texts.iter().all(String::is_empty) {
            continue;
        }
        let style = if field.heading.is_empty() { BOLD } else { PLAIN };
        let cell =
            |text: &String| if text.is_empty() { Paragraph::new(DIM, "none") } else { Paragraph::new(style, text) };
        let columns: Vec<Vec<Line>> = texts.iter().map(|text| cell(text).lines(column, 0)).collect();
        for row in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let mut text = format!("{DIM}{:HEADINGS$}{DIM:#}", if row == 0 { field.heading } else { "" });
            for line in columns.iter().map(|lines| lines.get(row).cloned().unwrap_or_default()) {
                text += &line.text;
                text += &" ".repeat((column + GUTTER).saturating_sub(line.width));
            }
            screen.line(0, text.trim_end());
        }
    }
    for (place, link) in cards.iter().filter_map(|card| card.link.as_ref()).enumerate() {
        let heading = if place == 0 { "links" } else { "" };
        screen.line(0, &format!("{DIM}{heading:HEADINGS$}{DIM:#}{}", super::layout::safe(link)));
    }
    screen.text
}
