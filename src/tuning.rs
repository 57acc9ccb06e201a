//! Which engines and shortcuts are in use. Only the tests change these, so that each can be held
//! against the plain engine.

/// A choice of engines and shortcuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    pub(crate) backtracker: bool,
    pub(crate) dfa: bool,
    /// The DFA needs no trial, and the prefilter is used however seldom it skips or refuses.
    pub(crate) dfa_first: bool,
    /// Off, the Pike VM takes all that it can.
    pub(crate) memo: bool,
    pub(crate) vectors: bool,
    pub(crate) prefilter: bool,
    /// Guards, switches and possessive runs in the backtracker's code.
    pub(crate) guards: bool,
    /// Rewriting the tree into one that matches the same with fewer choices, and writing small
    /// counts out.
    pub(crate) rewrites: bool,
    /// Refusing a text by its length, and starts by an anchor.
    pub(crate) bounds: bool,
    /// Greedy matching for the POSIX patterns on which it gives the same answer.
    pub(crate) greedy_posix: bool,
    pub(crate) warm_up: WarmUp,
    /// Searches over which the backtracker's work is held against what the DFA would have cost.
    pub(crate) trial_searches: u32,
    /// The searches of a replace or a split take at least so many steps before they turn into one
    /// sweep of the Pike VM. With none, they do so after the first.
    pub(crate) steps_before_sweep: u64,
    /// Engines give up at the first excuse, and the DFA's cache holds a state or two.
    pub(crate) cramped: bool,
}

/// When a regex gets its tuned code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WarmUp {
    WithUse,
    AtOnce,
    Never,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            backtracker: true,
            dfa: true,
            dfa_first: false,
            memo: true,
            vectors: true,
            prefilter: true,
            guards: true,
            rewrites: true,
            bounds: true,
            greedy_posix: true,
            warm_up: WarmUp::WithUse,
            trial_searches: 256,
            steps_before_sweep: 1 << 13,
            cramped: false,
        }
    }
}

#[cfg(feature = "testing")]
impl Tuning {
    /// The memoizing backtracker alone, with no shortcut.
    pub fn plain() -> Self {
        let (backtracker, dfa, prefilter, rewrites, bounds) = Default::default();
        Self { backtracker, dfa, prefilter, rewrites, bounds, greedy_posix: false, ..Self::warm() }
    }

    /// Everything, from the first search on.
    pub fn warm() -> Self {
        Self { warm_up: WarmUp::AtOnce, trial_searches: 2, ..Self::default() }
    }

    /// Each engine forced in turn and each shortcut off, by name.
    pub fn all() -> Vec<(&'static str, Self)> {
        let (plain, warm) = (Self::plain(), Self::warm());
        vec![
            ("default", Self::default()),
            ("plain", plain),
            ("pike", Self { memo: false, steps_before_sweep: 0, ..plain }),
            ("dfa", Self { dfa: true, ..plain }),
            ("tiny dfa", Self { dfa: true, cramped: true, ..plain }),
            ("cold", Self { warm_up: WarmUp::Never, ..warm }),
            ("warm", warm),
            ("skipping dfa", Self { dfa_first: true, ..warm }),
            ("cramped", Self { cramped: true, steps_before_sweep: 0, ..warm }),
            ("no vectors", Self { vectors: false, ..warm }),
            ("no prefilter", Self { prefilter: false, ..warm }),
            ("no guards", Self { guards: false, ..warm }),
            ("no rewrites", Self { rewrites: false, ..warm }),
            ("no bounds", Self { bounds: false, ..warm }),
        ]
    }
}
