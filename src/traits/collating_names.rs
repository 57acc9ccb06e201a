//! The names of the portable and control character sets (POSIX.1, XBD 6.1 and 6.4).

/// Runs of consecutive characters: the first of each, and the names. A `/` separates synonyms.
const RUNS: [(u8, &str); 4] = [
    (
        0,
        "NUL SOH STX ETX EOT ENQ ACK alert/BEL backspace/BS tab/HT newline/LF vertical-tab/VT \
         form-feed/FF carriage-return/CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC \
         IS4/FS IS3/GS IS2/RS IS1/US space exclamation-mark quotation-mark number-sign \
         dollar-sign percent-sign ampersand apostrophe left-parenthesis right-parenthesis \
         asterisk plus-sign comma hyphen/hyphen-minus period/full-stop slash/solidus zero one two \
         three four five six seven eight nine colon semicolon less-than-sign equals-sign \
         greater-than-sign question-mark commercial-at",
    ),
    (
        b'[',
        "left-square-bracket backslash/reverse-solidus right-square-bracket \
         circumflex/circumflex-accent underscore/low-line grave-accent",
    ),
    (b'{', "left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde"),
    (0x7F, "DEL"),
];

pub(super) fn lookup(name: &[u32]) -> Option<u32> {
    let is_wanted = |known: &str| known.bytes().map(u32::from).eq(name.iter().copied());
    let mut entries =
        RUNS.iter().flat_map(|&(first, names)| (u32::from(first)..).zip(names.split(' ')));
    entries.find(|(_, synonyms)| synonyms.split('/').any(is_wanted)).map(|(ch, _)| ch)
}
