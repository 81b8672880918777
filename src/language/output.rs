//! The end of a program's output.

/// How many bytes are sure to be kept.
const KEPT: usize = 4096;

/// The last few thousand bytes that a program has output.
#[derive(Clone, Default)]
pub(crate) struct OutputTail {
    tail: Vec<u8>,
    length: u64,
}

impl OutputTail {
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        self.length += bytes.len() as u64;
        self.tail.extend_from_slice(last(bytes, KEPT));
        if self.tail.len() > 2 * KEPT {
            self.tail.drain(..self.tail.len() - KEPT);
        }
    }

    /// How many bytes have been output in all.
    pub(crate) fn length(&self) -> u64 {
        self.length
    }

    /// Whether `text` has been output, ending after the first `earlier` bytes.
    pub(crate) fn has_gained(&self, text: &str, earlier: u64) -> bool {
        let fresh = (self.length - earlier) as usize;
        let searched = last(&self.tail, (fresh + text.len()).saturating_sub(1));
        fresh > 0 && memchr::memmem::find(searched, text.as_bytes()).is_some()
    }

    /// The kept text, and how many bytes came before it.
    pub(crate) fn text(&self) -> (String, u64) {
        let kept = last(&self.tail, KEPT);
        (
            String::from_utf8_lossy(kept).into_owned(),
            self.length - kept.len() as u64,
        )
    }
}

fn last(bytes: &[u8], count: usize) -> &[u8] {
    &bytes[bytes.len().saturating_sub(count)..]
}
