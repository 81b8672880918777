//! Quick answers for the native engine, from input that is already buffered.

use super::{Reader, Source};

impl Reader {
    /// Reads as [`Reader::read`] does and returns what it prints, if that is ASCII and all there.
    #[inline]
    pub(crate) fn read_buffered_ascii<'a>(
        self,
        source: &'a mut Source<'_>,
        strip_newline: bool,
    ) -> Option<&'a [u8]> {
        let buffered = source.buffered();
        let length = match self {
            Reader::Character | Reader::CharacterNoHang => 1,
            Reader::Line if !strip_newline => memchr::memchr(b'\n', buffered)? + 1,
            _ => return None,
        };
        let is_plain = source.position.unread.is_none() && buffered.get(..length)?.is_ascii();
        is_plain.then(|| source.take(length))
    }

    /// Whether this read could have to wait for more input.
    pub(crate) fn may_wait(self, source: &Source<'_>) -> bool {
        match self {
            Reader::Character | Reader::CharacterNoHang => {
                source.buffered().len() < char::MAX.len_utf8()
            }
            Reader::Line => !source.buffered().contains(&b'\n'),
            Reader::Object | Reader::ObjectPreservingWhitespace => true,
        }
    }
}

impl Source<'_> {
    fn buffered(&self) -> &[u8] {
        &self.buffer[self.pending.clone()]
    }

    fn take(&mut self, length: usize) -> &[u8] {
        self.pending.start += length;
        self.position.bytes += length as u64;
        &self.buffer[self.pending.start - length..self.pending.start]
    }

    /// Notes a place to [`rewind`](Self::rewind) to. Input is kept from there on, until the next mark.
    #[inline]
    pub(crate) fn mark(&mut self) {
        self.mark = Some(self.position);
        self.ends_since_mark = 0;
    }

    /// Goes back to the mark, so that a lifetime can be run again.
    pub(crate) fn rewind(&mut self) {
        if let Some(mark) = self.mark.take() {
            self.pending.start -= (self.position.bytes - mark.bytes) as usize;
            self.position = mark;
            self.ends_to_repeat += std::mem::take(&mut self.ends_since_mark);
        }
    }
}
