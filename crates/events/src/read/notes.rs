//! What the user should be told of a file.

/// The most notes about one file.
const MAX_NOTES: usize = 20;

/// What was passed over or assumed, with each kind of thing told once.
#[derive(Default)]
pub(super) struct Notes {
    kinds: Vec<String>,
    pub(super) untold: Vec<String>,
}

impl Notes {
    /// Adds a note, unless one that differs only in its numbers has been told.
    pub(super) fn add(&mut self, note: String) {
        let kind =
            note.replace(|letter: char| letter.is_ascii_digit() || "+-".contains(letter), "");
        self.add_kind(&kind, || note);
    }

    pub(super) fn add_kind(&mut self, kind: &str, note: impl FnOnce() -> String) {
        if self.kinds.len() <= MAX_NOTES && !self.kinds.iter().any(|known| known == kind) {
            let last = || format!("there is more to note than these {MAX_NOTES} things");
            self.untold.push(if self.kinds.len() < MAX_NOTES { note() } else { last() });
            self.kinds.push(kind.to_owned());
        }
    }
}
