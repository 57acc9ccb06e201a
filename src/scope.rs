//! Options for the regexes that other code compiles.

use std::cell::Cell;
use std::marker::PhantomData;

use crate::options::{Grammar, Options, Switches};

// It needs no destructor, which would keep a plugin that holds this library from being unloaded.
thread_local!(static ADDED: Cell<Switches> = const { Cell::new(Switches::NONE) });

/// While it lives, its options are added to those of each ECMAScript regex that this thread
/// compiles. A regex keeps them for good. Scopes nest, and must end in the opposite order.
///
/// ```
/// use stdrex::{Options, Regex, ScopedSyntax};
///
/// let scope = ScopedSyntax::new(&Options::new().unicode(true));
/// let one_character = Regex::new(".")?;
/// drop(scope);
/// assert!(one_character.is_whole_match("é")?);
/// assert!(!Regex::new(".")?.is_whole_match("é")?);
/// # Ok::<(), stdrex::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the scope ends when this is dropped"]
pub struct ScopedSyntax {
    outer: Switches,
    on_this_thread: PhantomData<*const ()>,
}

impl ScopedSyntax {
    /// Only the options that are switched on or off count, not the grammar, traits or limits.
    pub fn new(options: &Options) -> Self {
        Self { outer: enter(options.switches()), on_this_thread: PhantomData }
    }
}

impl Drop for ScopedSyntax {
    fn drop(&mut self) {
        leave(self.outer);
    }
}

/// Returns what [`leave`] takes.
pub(crate) fn enter(switches: Switches) -> Switches {
    ADDED.replace(Switches(ADDED.get().0 | switches.0))
}

pub(crate) fn leave(outer: Switches) {
    ADDED.set(outer);
}

/// What this thread's scopes add to a regex of this grammar.
#[inline]
pub(crate) fn added_to(grammar: Grammar) -> Switches {
    if grammar == Grammar::EcmaScript { ADDED.get() } else { Switches::NONE }
}
