//! The language of a text.

/// The languages that are told apart for certain, by their main tags.
const KNOWN: [&str; 18] =
    ["en", "ar", "da", "de", "el", "es", "fi", "fr", "hu", "it", "nl", "no", "pt", "ro", "ru", "sv", "ta", "tr"];

/// A language without its region, in one byte, since an ontology may have millions of texts.
///
/// Two languages outside [`KNOWN`] may get one number. Their texts are then compared too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Language(u8);

impl Language {
    pub const ENGLISH: Self = Self(0);
    pub const UNTAGGED: Self = Self(u8::MAX);

    pub fn of(tag: &str) -> Self {
        let main = tag.split('-').next().unwrap_or(tag).to_ascii_lowercase();
        let main = if main == "nb" { "no" } else { &main };
        let hash = || main.bytes().fold(0, |hash: usize, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
        let known = KNOWN.iter().position(|known| *known == main);
        Self(known.unwrap_or_else(|| KNOWN.len() + hash() % (usize::from(u8::MAX) - KNOWN.len())) as u8)
    }

    /// Its main tag, if it is one of [`KNOWN`].
    pub fn tag(self) -> Option<&'static str> {
        KNOWN.get(usize::from(self.0)).copied()
    }

    pub fn number(self) -> u8 {
        self.0
    }
}

/// The language of a text, and how much the user prefers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tag {
    /// Lower for a more preferred language. A language and its regional forms differ in the last bit.
    pub rank: u8,
    pub language: Language,
}

impl Tag {
    /// Preferred languages rank before it.
    pub const NONE: Self = Self { rank: 100, language: Language::UNTAGGED };

    /// Whether a text with this tag belongs beside a label with that one.
    pub fn goes_with(self, label: Self) -> bool {
        self == Self::NONE || self.rank / 2 == label.rank / 2 || (self.rank < 2 && label == Self::NONE)
    }
}
