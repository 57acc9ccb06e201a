// Writes src/unicode/data from the Unicode Character Database, as packaged for npm.
// The formats are described in src/unicode/property.rs and src/unicode/case.rs.
//
// usage: npm install --no-package-lock && node generate.mjs
import { readFileSync, writeFileSync } from "node:fs";
import index from "ucd/index.mjs";
import propertyNames from "unicode-canonical-property-names-ecmascript";
import propertyAliases from "unicode-property-aliases-ecmascript";
import valueAliases from "unicode-property-value-aliases-ecmascript";

// ECMA-262, "Binary Unicode properties of strings".
const STRING_PROPERTIES = [
  "Basic_Emoji",
  "Emoji_Keycap_Sequence",
  "RGI_Emoji",
  "RGI_Emoji_Flag_Sequence",
  "RGI_Emoji_Modifier_Sequence",
  "RGI_Emoji_Tag_Sequence",
  "RGI_Emoji_ZWJ_Sequence",
];

const load = async (path) => (await import(`ucd/${path}.mjs`)).default;
const write = (name, data) =>
  writeFileSync(new URL(`../../src/unicode/data/${name}`, import.meta.url), data);
const ascending = (a, b) => a - b;

function leb128(number) {
  const bytes = [];
  for (; number >= 0x80; number >>= 7) bytes.push((number & 0x7f) | 0x80);
  return [...bytes, number];
}

function rangesOf(codePoints) {
  const ranges = [];
  for (const codePoint of codePoints.toSorted(ascending)) {
    if (ranges.at(-1)?.last === codePoint - 1) ranges.at(-1).last = codePoint;
    else ranges.push({ first: codePoint, last: codePoint });
  }
  return ranges;
}

const records = [];
const offsets = new Map();

// Returns the record's offset. Equal records, as most scripts and their extensions are, share one.
function addRecord(codePoints, strings = []) {
  const ranges = rangesOf(codePoints);
  const numbers = [
    strings.length,
    ranges.length,
    ...ranges.flatMap(({ first, last }, i) => [first - (ranges[i - 1]?.last ?? 0), last - first]),
    ...strings.flatMap((string) => [string.length, ...string]),
  ];
  const key = numbers.join();
  if (!offsets.has(key)) {
    offsets.set(key, records.length);
    for (const byte of numbers.flatMap(leb128)) records.push(byte);
  }
  return offsets.get(key);
}

async function rowsOf(folder, names, aliases) {
  const rows = [];
  for (const name of names) {
    const others = [...aliases].filter(([, canonical]) => canonical === name).map(([each]) => each);
    const offset = addRecord(await load(`${folder}/${name}/code-points`));
    for (const alias of new Set([name, ...others])) rows.push([alias, offset]);
  }
  return rows;
}

async function stringRows() {
  const rows = [];
  for (const name of STRING_PROPERTIES) {
    const texts = (await load(`Sequence_Property/${name}/index`)).toSorted();
    const members = texts.map((text) => Array.from(text, (ch) => ch.codePointAt(0)));
    const singles = members.filter((member) => member.length === 1).flat();
    const strings = members.filter((member) => member.length > 1);
    rows.push([name, addRecord(singles, strings)]);
  }
  return rows;
}

async function caseLinks() {
  const cycles = new Map();
  for (const status of ["C", "S"]) {
    for (const [from, to] of await load(`Case_Folding/${status}/code-points`)) {
      cycles.set(to, [...(cycles.get(to) ?? [to]), from].sort(ascending));
    }
  }
  const links = [...cycles.values()].flatMap((cycle) =>
    cycle.map((codePoint, i) => [codePoint, cycle[(i + 1) % cycle.length]]),
  );
  const words = links.sort((a, b) => a[0] - b[0]).flat();
  const bytes = Buffer.alloc(4 * words.length);
  words.forEach((word, i) => bytes.writeUInt32LE(word, 4 * i));
  return bytes;
}

// UTS #18, annex C. Uniting these when a pattern is compiled would take far longer than the rest.
async function wordRecord() {
  const parts = [
    "Binary_Property/Alphabetic",
    "Binary_Property/Join_Control",
    "General_Category/Mark",
    "General_Category/Decimal_Number",
    "General_Category/Connector_Punctuation",
  ];
  const members = await Promise.all(parts.map((part) => load(`${part}/code-points`)));
  return addRecord([...new Set(members.flat())]);
}

const looseKey = (alias) => alias.replaceAll("_", "").toLowerCase();

function rustTable(name, rows) {
  const keys = rows.map(([alias]) => looseKey(alias));
  if (new Set(keys).size < keys.length) throw new Error(`two names in ${name} are spelt alike`);
  const sorted = rows.toSorted(([a], [b]) => (looseKey(a) < looseKey(b) ? -1 : 1));
  const lines = [""];
  for (const entry of sorted.map(([alias, offset]) => ` ("${alias}", ${offset}),`)) {
    if (lines.at(-1).length + entry.length > 97) lines.push("");
    lines[lines.length - 1] += entry;
  }
  const body = lines.map((line) => `   ${line}\n`).join("");
  return `pub const ${name}: &[(&str, u32)] = &[\n${body}];\n`;
}

const valuesOf = (property) => rowsOf(property, index[property], valueAliases.get(property));
const binaryNames = [...propertyNames].filter((name) => !valueAliases.has(name));
const binaryRows = await rowsOf("Binary_Property", binaryNames, propertyAliases);
const tables = [
  rustTable("BINARY", [...binaryRows, ...(await stringRows())]),
  rustTable("CATEGORIES", await valuesOf("General_Category")),
  rustTable("SCRIPTS", await valuesOf("Script")),
  rustTable("SCRIPT_EXTENSIONS", await valuesOf("Script_Extensions")),
];
const word = await wordRecord();
const { name } = JSON.parse(readFileSync(new URL(import.meta.resolve("ucd/package.json"))));
const version = name.match(/\d+/g);
const spaces = await load("General_Category/Space_Separator/code-points");

write("properties.bin", Buffer.from(records));
write("cases.bin", await caseLinks());
write(
  "index.rs",
  `//! Generated by scripts/unicode/generate.mjs. Do not edit.

pub const VERSION: (u8, u8, u8) = (${version.join(", ")});

pub const WORD: u32 = ${word};

pub const SPACE_SEPARATORS: &[u32] = &[
    ${spaces.join(", ")},
];

${tables.join("\n")}`,
);
