//! Searching text that arrives in pieces.

mod feeder;

use std::fmt;

pub(crate) use feeder::{Feeder, Found};

use super::{Captures, Regex};
use crate::error::Error;
use crate::text::Unit;

/// Finds what [`Regex::captures_iter`] would find in a whole text, however that is cut into chunks.
///
/// Each match is reported as soon as no further text could change it, with its offset in the whole
/// text. The offsets within the [`Captures`] count from some earlier place. A stream keeps only the
/// text that a match or a lookbehind may still need, up to the [limit on
/// memory](crate::Limits::memory).
///
/// ```
/// let number = stdrex::Regex::new(r"\d+(\.\d+)?")?;
/// let (mut stream, mut found) = (number.stream()?, Vec::new());
/// let mut note = |number: &stdrex::Captures, offset| {
///     found.push((offset, number.whole().units().to_vec()));
/// };
/// stream.feed("pi 3.", &mut note)?;
/// stream.feed("14, e 2", &mut note)?;
/// stream.finish(&mut note)?;
/// assert_eq!(found, [(3, b"3.14".to_vec()), (11, b"2".to_vec())]);
/// # Ok::<(), stdrex::Error>(())
/// ```
pub struct Stream<'r, U: Unit = u8> {
    regex: &'r Regex<U>,
    feeder: Feeder<U>,
}

impl<U: Unit> Regex<U> {
    /// A search of text that is still to arrive.
    pub fn stream(&self) -> Result<Stream<'_, U>, Error> {
        Ok(Stream { regex: self, feeder: Feeder::new(&self.searcher)? })
    }
}

impl<'r, U: Unit> Stream<'r, U> {
    /// Adds `chunk` to the text. After an error the stream takes no more until it is finished.
    pub fn feed(
        &mut self,
        chunk: impl AsRef<[U]>,
        on_match: impl FnMut(&Captures<'r, '_, U>, u64),
    ) -> Result<(), Error> {
        self.feeder.feed(&self.regex.searcher, chunk.as_ref(), &mut reporter(self.regex, on_match))
    }

    /// Ends the text. Whatever the result, the stream is then ready for a new one.
    pub fn finish(&mut self, on_match: impl FnMut(&Captures<'r, '_, U>, u64)) -> Result<(), Error> {
        self.feeder.finish(&self.regex.searcher, &mut reporter(self.regex, on_match))
    }
}

fn reporter<'r, U: Unit>(
    regex: &'r Regex<U>,
    mut on_match: impl FnMut(&Captures<'r, '_, U>, u64),
) -> impl FnMut(Found<U>) -> Result<(), Error> {
    move |Found { text, base, spans }| {
        let mut groups = Captures::unmatched(regex, text)?;
        for spans in spans.chunks_exact(groups.spans.len()) {
            groups.spans.copy_from_slice(spans);
            on_match(&groups, base + spans[0].start as u64);
        }
        Ok(())
    }
}

impl<U: Unit> fmt::Debug for Stream<'_, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("regex", self.regex).finish_non_exhaustive()
    }
}
