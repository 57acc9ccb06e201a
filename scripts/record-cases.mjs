// Writes random cases with V8's answers as JSON Lines, for tests/conformance to replay.
// It needs Node 23 or later, with the same version of Unicode as src/unicode.
//
// usage: node record-cases.mjs SET SEED COUNT
// SET: core | flags | modern | unicode | sets | syntax | posix
const [set, seed, count] = process.argv.slice(2);

let state = Number(seed) >>> 0 || 1;
function below(bound) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % bound;
}
const pick = (list) => list[below(list.length)];
const chance = (percent) => below(100) < percent;
const times = (length, make) => Array.from({ length }, make);
const words = (strings) => strings.raw[0].trim().split(/\s+/).map((w) => w.replaceAll("%", "\\"));

// In these lists `%` is a backslash.
const ASCII = {
  atoms: words`a a a b b c A %x20 1 . [ab] [^a] [a-c] %w %W %d %s %S [%d%s] [^%W1] %n %x61 [^]`,
  letters: [..."aaaaabbbcAB 1_-\n\r"],
};
const ASTRAL = {
  atoms: words`a b é я 😀 😀 𐐀 . . [^a] [😀-😎] [^😀] [а-я] %u{1F600} %uD83D%uDE00 %p{L} %P{Lu}
    [^%P{Ll}] %p{Script=Cyrillic} %w %W [^%W] %s %S k ß ſ`,
  letters: [..."aabs é яЯ😀😀😎𐐀𐐨\u212Aẞ\u2028\n"],
};
const POSIX = { atoms: words`a a b b c . [ab] [^a]`, letters: [..."aaabbc"] };
// Not `\p{ASCII}`, which V8 fails to fold under `iv`.
const SET_OPERANDS = words`a b k é Я 😀 %w %W %s %p{Ll} %P{Ll} %p{Lu} %P{AHex} %q{ab|a} %q{aab|ba}
  %q{|ba} %q{яЯ}`;
const SYNTAX_TOKENS = words`a b z 0 1 , - - -- & && ^ $ . * + ? | ( ( ) ) [ [ [^ ] ] ] { } {1} {1,}
  {2,1} (?: (?= (?<! (?<n> (?<m> (?<1> (?<%u{6E}> (?<é> (?i: (?-s: (?i-i: (?-: (? % %b %B %d %1 %2
  %0 %k %k<n> %c %cA %x4 %x41 %u0041 %u{41} %u{110000} %- %/ %& %a %p{L} %P{L} %p{l} %p %q{ab}
  %q{a|} %q %p{Emoji_Keycap_Sequence} !! ~ / é`;
const QUANTIFIERS = words`* * + + ? ? {2} {0,2} {1,3} {2,}`;

const isPosix = set === "posix";
const isUnicode = ["unicode", "sets", "syntax"].includes(set);
const isModern = isUnicode || set === "modern";
const { atoms, letters } = isUnicode ? ASTRAL : isPosix ? POSIX : ASCII;

function classSet(depth) {
  const operator = pick(["", "", "&&", "--"]);
  const operand = () => {
    if (depth && chance(25)) return classSet(depth - 1);
    return !operator && chance(20) ? pick(["a-k", "А-я"]) : pick(SET_OPERANDS);
  };
  return `[${chance(20) ? "^" : ""}${times(1 + below(3), operand).join(operator)}]`;
}

// A pattern is a list of tokens, so that match flags can be expressed by rewriting its assertions.
function pattern() {
  let groups = 0;
  const enclosed = (open, depth) => [open, ...alternation(depth - 1), ")"];
  const sequence = (depth) => times(!isPosix && chance(7) ? 0 : 1 + below(3), () => term(depth));
  function alternation(depth) {
    const branches = times(chance(35) ? 2 + below(2) : 1, () => sequence(depth).flat());
    return branches.flatMap((branch, i) => (i ? ["|", ...branch] : branch));
  }
  function term(depth) {
    if (!isPosix && chance(9)) {
      return [pick(["^", "$", "\\b", set === "flags" || isUnicode ? "\\b" : "\\B"])];
    }
    if (!isPosix && depth && chance(isModern ? 14 : 7)) {
      return enclosed(pick(["(?=", "(?!", ...(isModern ? ["(?<=", "(?<=", "(?<!"] : [])]), depth);
    }
    if (!chance(45)) return atom(depth);
    return [...atom(depth), pick(QUANTIFIERS) + (!isPosix && chance(30) ? "?" : "")];
  }
  function atom(depth) {
    if (set === "sets" && chance(60)) return [classSet(2)];
    if (!isPosix && groups && chance(6)) return [`(?:\\${1 + below(groups)})`];
    if (!depth || chance(62)) return [pick(atoms)];
    if (!isPosix && chance(30)) {
      const isModified = set === "modern" && chance(30);
      return enclosed(isModified ? pick(["(?i:", "(?-i:", "(?s:", "(?m:"]) : "(?:", depth);
    }
    groups++;
    return enclosed(isModern && chance(25) ? `(?<g${groups}>` : "(", depth);
  }
  if (set === "syntax") return times(1 + below(6), () => pick(SYNTAX_TOKENS));
  return alternation(set === "sets" ? 1 : 2);
}

const LENGTH_IN = {
  char: (text) => Buffer.byteLength(text),
  char16_t: (text) => text.length,
  wchar_t: (text) => [...text].length,
};
const JS_FLAGS = { icase: "i", multiline: "m", dotall: "s", unicode: "u", unicode_sets: "v" };
const REWRITES = {
  match_not_bol: { "^": "^(?<=[\\s\\S])" },
  match_not_eol: { $: "$(?=[\\s\\S])" },
  match_not_bow: { "\\b": "\\b(?<=[\\s\\S])" },
  match_not_eow: { "\\b": "\\b(?=[\\s\\S])" },
};
const MATCH_FLAGS = [
  ...Object.keys(REWRITES),
  ...["match_not_null", "match_continuous", "match_prev_avail"],
];

// C++'s operations, in terms of V8's anchored match.
class Oracle {
  constructor(source, flags, subject) {
    Object.assign(this, { source: `(?:${source})`, flags, subject });
  }

  anchored(at, { notNull, whole } = {}) {
    const skipped = [...this.subject.slice(0, at)].length;
    const moved = notNull ? `(?<!(?<![\\s\\S])[\\s\\S]{${skipped}})` : "";
    const atEnd = whole ? "(?![\\s\\S])" : "";
    const regex = new RegExp(this.source + moved + atEnd, `${this.flags}dy`);
    regex.lastIndex = at;
    return regex.exec(this.subject);
  }

  next(at) {
    return at + (this.subject.codePointAt(at) > 0xffff ? 2 : 1);
  }

  // One attempt for each code point, as ECMA-262 says; V8's own loop can stop inside a pair.
  search(from, conditions) {
    for (let at = from; at <= this.subject.length; at = this.next(at)) {
      const found = this.anchored(at, conditions);
      if (found) return found;
    }
    return null;
  }

  all(retriesAfterEmpty) {
    const matches = [];
    for (let found = this.search(0); found; ) {
      matches.push(found);
      const end = found.index + found[0].length;
      const longer = !found[0] && retriesAfterEmpty && this.anchored(end, { notNull: true });
      found = longer || this.search(found[0] ? end : this.next(end));
    }
    return matches;
  }

  replace(retriesAfterEmpty) {
    const matches = this.all(retriesAfterEmpty);
    const hasGroup = matches[0]?.length > 1;
    let [expect, at] = ["", 0];
    for (const found of matches) {
      expect += this.subject.slice(at, found.index);
      expect += hasGroup ? `<${found[0]}|${found[1] ?? ""}>` : `<${found[0]}>`;
      at = found.index + found[0].length;
    }
    return { format: hasGroup ? "<$&|$1>" : "<$&>", expect: expect + this.subject.slice(at) };
  }
}

function answer(oracle, { op, char, subject, flags: [flag] = [] }) {
  const offset = (index) => LENGTH_IN[char](subject.slice(0, index));
  const spans = (found) => found && [...found.indices].map((span) => span?.map(offset) ?? null);
  const [from, notNull] = [flag === "match_prev_avail" ? 1 : 0, flag === "match_not_null"];
  switch (op) {
    case "search":
      if (flag === "match_continuous") return { expect: spans(oracle.anchored(0)) };
      return { expect: spans(oracle.search(from, { notNull })) };
    case "match":
      return { expect: spans(oracle.anchored(from, { notNull, whole: true })) };
    case "iterate":
    case "ecma_match_all":
      return { expect: oracle.all(op === "iterate").map(spans) };
    case "ecma_split": {
      const pieces = subject.split(new RegExp(oracle.source, oracle.flags));
      const isWhole = pieces.every((piece) => piece?.isWellFormed() ?? true);
      return isWhole ? { expect: pieces.map((piece) => piece ?? null) } : null;
    }
    default:
      return oracle.replace(op === "replace");
  }
}

// The leftmost of the longest matches, by trying every span. Only group 0 is given.
function longest({ pattern, subject }) {
  const regex = new RegExp(`^(?:${pattern})$`);
  for (let start = 0; start <= subject.length; start++) {
    for (let end = subject.length; end >= start; end--) {
      if (regex.test(subject.slice(start, end))) return [[start, end]];
    }
  }
  return null;
}

function isValid(source, flags) {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

// Returns null for a case that is not worth keeping.
function makeCase() {
  const tokens = pattern();
  const subject = times(below(11), () => pick(letters)).join("");
  const char = pick(Object.keys(LENGTH_IN));
  const each = { char, syntax: [], pattern: tokens.join(""), subject };
  if (each.pattern.length > 70) return null;
  if (isPosix) {
    return { ...each, syntax: [pick(["extended", "egrep", "awk"])], expect: longest(each) };
  }

  if (chance(set === "sets" ? 40 : 15)) each.syntax.push("icase");
  if (chance(15)) each.syntax.push("multiline");
  if (isModern && chance(15)) each.syntax.push("dotall");
  const hasSets = set === "sets" || (set === "syntax" && chance(50));
  if (isUnicode) each.syntax.push(hasSets ? "unicode_sets" : "unicode");
  const flags = each.syntax.map((option) => JS_FLAGS[option]).join("");
  if (!isValid(each.pattern, flags)) return chance(20) ? { ...each, error: true } : null;

  const operations = ["search", "search", "match"];
  if (set === "flags") each.flags = [pick(MATCH_FLAGS)];
  else operations.push("iterate", "replace");
  if (isModern) operations.push("ecma_match_all", "ecma_replace", "ecma_split");
  each.op = pick(operations);
  if (each.flags?.includes("match_prev_avail") && !subject) return null;

  const source = tokens.map((token) => REWRITES[each.flags?.[0]]?.[token] ?? token).join("");
  const result = answer(new Oracle(source, flags, subject), each);
  return !result || (result.expect === null && chance(70)) ? null : { ...each, ...result };
}

for (let made = 0; made < Number(count); ) {
  const each = makeCase();
  if (each) console.log(JSON.stringify({ id: `${set}-${seed}-${made++}`, ...each }));
}
