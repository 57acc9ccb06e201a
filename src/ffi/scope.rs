//! Options for the regexes that other code compiles.

use super::boundary::perform;
use super::options::{GRAMMARS, grammar_of};
use super::pointers::Output;
use super::status::{require, stdrex_status};
use crate::options::{Grammar, Switches};
use crate::scope;

/// From now on, adds the options in `syntax` to each ECMAScript regex that this thread compiles.
/// It may name no other grammar. `outer` gets the value that ends the scope. Scopes nest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_syntax_scope_enter(syntax: u32, outer: *mut u32) -> stdrex_status {
    perform(|| {
        require(grammar_of(syntax)? == Grammar::EcmaScript)?;
        // SAFETY: the header's contract.
        unsafe { Output::new(outer) }?.set(scope::enter(Switches(syntax & !GRAMMARS)).0);
        Ok(())
    })
}

/// Ends the scope that gave `outer`, and any within it. Regexes keep the options that they got.
#[unsafe(no_mangle)]
pub extern "C" fn stdrex_syntax_scope_leave(outer: u32) {
    scope::leave(Switches(outer));
}

/// `syntax`, with the options that this thread's scopes would add to it.
#[unsafe(no_mangle)]
pub extern "C" fn stdrex_syntax_scope_apply(syntax: u32) -> u32 {
    grammar_of(syntax).map_or(syntax, |grammar| syntax | scope::added_to(grammar).0)
}
