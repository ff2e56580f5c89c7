// Exact lengths and list text, for the survey page, which must work with no server.
"use strict";

const measures = (() => {
  // A fraction is [numerator, denominator], in BigInts.
  const times = ([a, b], [c, d]) => [a * c, b * d];
  const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
  const fraction = (text) => [...text.split("/"), "1"].slice(0, 2).map(BigInt);
  const MILLIMETRES = { mm: [1n, 1n], cm: [10n, 1n], m: [1000n, 1n], in: [127n, 5n] };
  const mark = document.documentElement.lang.startsWith("pt") ? "," : ".";

  // A typed length in millimetres, or null if it is none or could be read in two ways.
  function read(text, unit) {
    const mixed = unit === "in" && text.match(/^(?:(\d{1,4})[ -])?(\d{1,3})\/(2|4|8|16|32|64)$/);
    const decimal = text.match(/^(\d{1,6})(?:[.,](\d{1,4}))?$/);
    if (!mixed && (!decimal || (unit.match(/^[mc]m$/) && /^[1-9]\d{0,2}[.,]\d{3}$/.test(text)))) return null;
    const value = mixed
      ? plus([BigInt(mixed[1] || 0), 1n], [BigInt(mixed[2]), BigInt(mixed[3])])
      : [BigInt(decimal[1] + (decimal[2] || "")), 10n ** BigInt((decimal[2] || "").length)];
    return value[0] > 0n ? times(value, MILLIMETRES[unit]) : null;
  }

  // Millimetres as list text, rounded to 0.1 mm or 1/64 in. Null if nothing is left.
  function write(millimetres, unit) {
    const [top, bottom] = times(millimetres, unit === "in" ? [320n, 127n] : [10n, 1n]);
    const steps = (2n * top + bottom) / (2n * bottom);
    if (steps <= 0n) return null;
    if (unit === "in") {
      let [part, whole] = [steps % 64n, 64n];
      while (part && part % 2n === 0n) [part, whole] = [part / 2n, whole / 2n];
      return [steps / 64n || "", part ? `${part}/${whole}` : ""].join(" ").trim();
    }
    const places = { mm: 1, cm: 2, m: 4 }[unit];
    const digits = String(steps).padStart(places + 1, "0");
    return (digits.slice(0, -places) + mark + digits.slice(-places)).replace(/[.,]?0*$/, "");
  }

  function partLength(part, width, height) {
    const [across, up, constant] = part.length.map(fraction);
    return plus(plus(times(across, width), times(up, height)), constant);
  }

  const plain = (text) => text.replace(/\s+/g, " ").replace(/#[# ]*( |$)/g, "").trim();

  // Quotes keep a label with a number or a unit in it from being read as one.
  function label(text) {
    const words = plain(text);
    const safe = /^(?!(?:[mc]?m|mts?|in|inch\w*|pol\w*|ft|x)\b|(?:cent.|mill?.)?met)\p{L}[\p{L} .:-]*$/iu.test(words);
    return safe || !words ? words : `"${words.replaceAll('"', '""')}"`;
  }

  // `text` with a piece line added, under a new Ref line if the profile changes.
  function append(text, profile, line) {
    const ref = `Ref:${plain(profile)}`;
    const current = text.match(/^\s*(?:ref|perfil|profile)\b.*/gim)?.at(-1).trim() ?? "Ref:";
    return [text.trimEnd(), ...(current.toLowerCase() === ref.toLowerCase() ? [] : [ref]), line, ""].join("\n");
  }

  return { read, write, partLength, label, append };
})();
