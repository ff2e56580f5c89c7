// Exact lengths and list text, for the survey page, which must work with no server.
"use strict";

const measures = (() => {
  // A fraction is [numerator, denominator], in BigInts.
  const times = ([a, b], [c, d]) => [a * c, b * d];
  const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
  const fraction = (text) => [...text.split("/"), "1"].slice(0, 2).map(BigInt);
  const MILLIMETRES = { mm: [1n, 1n], cm: [10n, 1n], m: [1000n, 1n], in: [127n, 5n], ft: [1524n, 5n] };
  const mark = document.documentElement.lang.startsWith("pt") ? "," : ".";
  const { wording } = padData.data;
  const UNITS = { ...wording.units, '"': "in", "'": "ft" };

  // The forms of a length. They follow order/spelling.py, and a test holds the two together.
  const anyOf = (words) => `(?:${words.map((word) => word.replace(/[.*+?^$()|[\]\\]/g, "\\$&")).join("|")})`;
  const named = (...units) => anyOf(Object.keys(UNITS).filter((word) => units.includes(UNITS[word])));
  const numberWords = (fits) => anyOf(Object.keys(wording.numbers).filter((word) => fits(wording.numbers[word])));
  const AND = anyOf(wording.and);
  const HALF = anyOf(wording.half);
  const DIGITS = String.raw`(?:\d{1,12}(?:[.,]\d{1,20}){0,4}|[.,]\d{1,20})`;
  const MIXED = String.raw`(?:\d{1,6}(?: ?- ?| ))?\d{1,3}/(?:256|128|64|32|16|12|10|[2-9])`;
  const TENS_AND_UNITS = `${numberWords((value) => value >= 20)}(?:-| | ${AND} )${numberWords((value) => value < 10)}`;
  const SPELLED = String.raw`(?:${TENS_AND_UNITS}|${numberWords(() => true)})\b`;
  const NUMBER = `(?:${DIGITS}|${SPELLED})`;
  const UNIT = `(?<unit> ?${named("mm", "cm", "m", "in")}|[ -]?${named("ft")})`;
  const AND_A_HALF = `(?<half> ${AND} (?:a )?${HALF})`;
  const FEET = `(?<whole>${NUMBER})(?<unit>[ -]?${named("ft")})`;
  const METRES = String.raw`(?<whole>\d{1,2}|${SPELLED})(?<unit> ?${named("m")})`;
  const FORMS = [
    `(?<whole>${NUMBER})${AND_A_HALF}${UNIT}`,
    `(?<whole>${NUMBER})${UNIT}${AND_A_HALF}`,
    `(?<half>${HALF})(?: an?)?(?= )${UNIT}`,
    `${FEET}(?:[.]? ${AND} |[.]?[ -]{0,3})(?<part>${MIXED}|${NUMBER})(?<small> ?${named("in")})?`,
    `${METRES}(?: ${AND} | ?)(?<part>${NUMBER})(?<small> ?${named("mm", "cm")})`,
    String.raw`${METRES}(?: ${AND} )?(?<part>\d{1,3}|${SPELLED})`,
    `(?<whole>${MIXED}|${NUMBER})${UNIT}`,
    `(?<whole>${MIXED}|${DIGITS})`,
  ].map((form) => new RegExp(`^${form}$`));
  const THOUSANDS = /^[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*$/;

  // Lower case, with plain signs and no accents.
  function folded(text) {
    return text
      .replace(/(\d)[ -]?(?=[¼-¾⅓-⅞])/g, "$1 ")
      .replace(/[“”„″]/g, '"')
      .replace(/[‘’′´]/g, "'")
      .replace(/[−–—‑]/g, "-")
      .replace(/[¼-¾⅓-⅞！-～]/g, (sign) => sign.normalize("NFKD"))
      .normalize("NFD")
      .replace(/[\p{M}\p{Cf}]/gu, "")
      .replaceAll("⁄", "/")
      .replace(/(\d)''/g, '$1"')
      .replace(/\s+/g, " ")
      .trim()
      .toLowerCase();
  }

  function readDecimal(text, mayBeThousands) {
    const marks = text.match(/[.,]/g) ?? [];
    const digits = BigInt(text.replace(/[.,]/g, ""));
    if (!marks.length || (marks.length > 1 && THOUSANDS.test(text))) return [digits, 1n];
    const at = text.lastIndexOf(marks.at(-1));
    const whole = text.slice(0, at);
    if (marks.length > 1 && (whole.includes(marks.at(-1)) || !THOUSANDS.test(whole))) return null;
    if (mayBeThousands && THOUSANDS.test(text)) return null;
    return [digits, 10n ** BigInt(text.length - at - 1)];
  }

  function readAmount(text, mayBeThousands = false) {
    if (text.includes("/")) {
      const [bottom, top, whole] = text.match(/\d+/g).map(BigInt).reverse();
      return whole !== undefined && top >= bottom ? null : plus([whole ?? 0n, 1n], [top, bottom]);
    }
    if (/\d/.test(text)) return readDecimal(text, mayBeThousands);
    return [BigInt(text.split(/[ -]/).reduce((sum, word) => sum + (wording.numbers[word] ?? 0), 0)), 1n];
  }

  const unitNamed = (word = "") => UNITS[word.replace(/^[ -]/, "")];

  // The inches after feet, or the centimetres after metres. The 5 of 1m5 could be 5 cm or 50.
  function readPart({ unit, part, small }) {
    if (!part) return [0n, 1n];
    let partUnit = unitNamed(unit) === "ft" ? "in" : unitNamed(small);
    if (!partUnit && part.length === 1) return null;
    partUnit ??= /^\d{3}$/.test(part) ? "mm" : "cm";
    const amount = readAmount(part);
    return amount && times(amount, MILLIMETRES[partUnit]);
  }

  const isWhole = ([top, bottom]) => top % bottom === 0n;
  const inUnit = (millimetres, unit) => times(millimetres, [...MILLIMETRES[unit]].reverse());

  // Whether a list can hold the length in this unit.
  function isExact(millimetres, unit) {
    if (unit !== "in" && unit !== "ft") return isWhole(times(millimetres, [1000n, 1n]));
    return [768n, 10000n].some((steps) => isWhole(times(inUnit(millimetres, "in"), [steps, 1n])));
  }

  // A typed length in millimetres, or null if it is none or could be read in two ways.
  function read(text, padUnit) {
    const typed = folded(text).replace(/\.+$/, "");
    const parts = FORMS.map((form) => typed.match(form)).find(Boolean)?.groups;
    if (!parts) return null;
    const unit = unitNamed(parts.unit) ?? (parts.whole.includes("/") ? "in" : padUnit);
    const whole = readAmount(parts.whole ?? "", unit === "mm" || unit === "cm");
    const part = readPart(parts);
    if (!whole || !part) return null;
    const length = plus(times(plus(whole, [parts.half ? 1n : 0n, 2n]), MILLIMETRES[unit]), part);
    const [top, bottom] = length;
    const fits = top > 0n && top <= BigInt(wording.mostMetres) * 1000n * bottom;
    return fits && isExact(length, unit) ? length : null;
  }

  // A length that was read, as list text that loses nothing. Its words could run into the label's.
  function writeExactly(millimetres, unit) {
    if (!isExact(millimetres, unit)) {
      return unit === "in" ? `${writeExactly(millimetres, "mm")}mm` : `${writeExactly(millimetres, "in")}"`;
    }
    const [top, bottom] = inUnit(millimetres, unit);
    const fractions = unit === "in" ? [2n, 3n, 4n, 6n, 8n, 12n, 16n, 32n, 64n, 128n, 256n] : [];
    const steps = fractions.find((each) => isWhole([top * each, bottom]));
    if (steps && top % bottom) return `${top / bottom || ""} ${((top % bottom) * steps) / bottom}/${steps}`.trim();
    const decimals = String(((top % bottom) * 10n ** 8n) / bottom).padStart(8, "0").replace(/0+$/, "");
    // A fourth decimal tells the reader that the mark is not one for thousands.
    return `${top / bottom}${decimals && mark}${decimals}${decimals.length === 3 && unit !== "m" ? "0" : ""}`;
  }

  // Whether a piece is within the longest length, and does not round to nothing at 0.1 mm or 1/64 in.
  function isCuttable(millimetres, unit) {
    const [steps, perStep] = times(millimetres, unit === "in" ? [320n, 127n] : [10n, 1n]);
    const [top, bottom] = millimetres;
    return 2n * steps >= perStep && top <= BigInt(wording.mostMetres) * 1000n * bottom;
  }

  function partLength(part, width, height) {
    const [across, up, constant] = part.length.map(fraction);
    return plus(plus(times(across, width), times(up, height)), constant);
  }

  const plain = (text) => text.replace(/\s+/g, " ").replace(/#[# ]*( |$)/g, "").trim();

  // Quotes keep a label with a number or a unit in it from being read as one.
  function label(text) {
    const words = plain(text);
    const reserved = folded(words).split(/[ .:-]+/).some((word) => word === "x" || wording.reserved.includes(word));
    const safe = !reserved && /^\p{L}[\p{L} .:-]*$/u.test(words);
    return safe || !words ? words : `"${words.replaceAll('"', '""')}"`;
  }

  const lastRef = (text) => text.match(/^\s*(?:ref|perfil|profile)\b.*/gim)?.at(-1).trim();

  // `text` with a piece line added, under a new Ref line if the profile changes.
  function append(text, profile, line) {
    const ref = `Ref:${plain(profile)}`;
    const current = lastRef(text) ?? "Ref:";
    return [text.trimEnd(), ...(current.toLowerCase() === ref.toLowerCase() ? [] : [ref]), line, ""].join("\n");
  }

  // What `now` has after `earlier`, as a list of its own. All of it, if earlier lines changed too.
  function linesAdded(earlier, now) {
    if (now.trim() === earlier.trim()) return "";
    const start = `${earlier.trimEnd()}\n`;
    if (!now.startsWith(start)) return now;
    const added = now.slice(start.length).trimStart();
    const unit = earlier.match(/^\s*(?:units?|unidades?)\s*:.*/i)?.[0];
    const ref = lastRef(added.split("\n")[0]) ? "" : lastRef(earlier);
    return [unit, ref, added].filter(Boolean).join("\n");
  }

  return { read, writeExactly, partLength, isCuttable, label, append, linesAdded };
})();
