// Asks V8 about every property and every case pair, on every code point, and writes digests of its
// answers to src/unicode/data/v8.txt, against which `cargo test` holds the tables.
// Node must have the tables' version of Unicode (`node -p process.versions.unicode`).
//
// usage: npm install --no-package-lock && node record.mjs
import { writeFileSync } from "node:fs";
import index from "ucd/index.mjs";
import emojiTest from "ucd/Sequence_Property/Emoji_Test/index.mjs";
import emoji from "ucd/Sequence_Property/RGI_Emoji/index.mjs";
import propertyAliases from "unicode-property-aliases-ecmascript";
import valueAliases from "unicode-property-value-aliases-ecmascript";

const codePoints = Array.from({ length: 0x110000 }, (_, codePoint) => codePoint);
const characters = codePoints.map((codePoint) => String.fromCodePoint(codePoint));
const pointsOf = (text) => Array.from(text, (ch) => ch.codePointAt(0));
const sequences = [...new Set([...emoji, ...emojiTest])].filter((text) => [...text].length > 1);
const escaped = (codePoint) => `\\u{${codePoint.toString(16)}}`;

// FNV-1a over whole numbers.
const digest = (numbers) =>
  numbers.reduce((hash, number) => Math.imul(hash ^ number, 0x01000193) >>> 0, 0x811c9dc5);

function compiled(source) {
  try {
    return new RegExp(`^${source}$`, "v");
  } catch {
    return null;
  }
}

// The ends of each range, then the sum of the strings' digests, which needs no order.
function digestOf(regex) {
  const isMember = characters.map((ch) => regex.test(ch));
  const ends = [];
  isMember.forEach((member, codePoint) => {
    if (member && !isMember[codePoint - 1]) ends.push(codePoint);
    if (member && !isMember[codePoint + 1]) ends.push(codePoint);
  });
  const strings = sequences.filter((text) => regex.test(text)).map(pointsOf);
  return digest([...ends, strings.reduce((sum, string) => (sum + digest(string)) >>> 0, 0)]);
}

// Every name in the database, so that those which ECMA-262 leaves out are seen to be refused.
function spellings() {
  const lone = [...index.Binary_Property, ...index.Sequence_Property, ...propertyAliases.keys()];
  const short = { General_Category: "gc", Script: "sc", Script_Extensions: "scx" };
  const pairs = [...valueAliases].flatMap(([property, aliases]) =>
    [...aliases].flat().flatMap((value) => [value, `${short[property]}=${value}`]),
  );
  const long = ["General_Category=Lu", "Script=Han", "Script_Extensions=Han"];
  return new Set([...lone, ...pairs, ...long]);
}

// Each character that is not the lowest of those it matches, with that lowest one.
function caseDigest() {
  const cased = codePoints.filter((each) => /[\p{Cased}\p{CWCF}\p{CWCM}]/u.test(characters[each]));
  const casedText = String.fromCodePoint(...cased);
  assertCaseless(new Set(cased));
  const lowest = (each) => new RegExp(escaped(each), "iu").exec(casedText)[0].codePointAt(0);
  return digest(cased.flatMap((each) => (lowest(each) === each ? [] : [each, lowest(each)])));
}

// Two characters differ in some bit. So if the class of those with any one bit matches no uncased
// character beyond its members, and likewise for those without it, none matches another.
function assertCaseless(cased) {
  const uncased = codePoints.filter((each) => !cased.has(each));
  for (let bit = 1; bit <= 0x100000; bit *= 2) {
    for (const wanted of [0, bit]) {
      const members = codePoints.filter((each) => (each & bit) === wanted);
      const regex = new RegExp(`[${members.map(escaped).join("")}]`, "iu");
      const stray = uncased.find((each) => (each & bit) !== wanted && regex.test(characters[each]));
      if (stray !== undefined) throw new Error(`${escaped(stray)} has another case`);
    }
  }
}

const groups = Map.groupBy(spellings(), (spelling) => {
  const regex = compiled(`\\p{${spelling}}`);
  return regex ? digestOf(regex) : "refused";
});
const lines = [
  `unicode ${process.versions.unicode}`,
  `cases ${caseDigest()}`,
  `spaces ${digestOf(compiled("\\s"))}`,
  ...Array.from(groups, ([answer, names]) => `${answer} ${names.join(" ")}`),
];
writeFileSync(new URL("../../src/unicode/data/v8.txt", import.meta.url), lines.join("\n") + "\n");
