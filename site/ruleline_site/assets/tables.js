// Running a decision table, as ruleline_model.runtime does. The tests compare the two.
"use strict";
Ruleline.tables = (() => {
  const PLACES = 30;
  const ONE = 10n ** BigInt(PLACES);
  const NUMBER = /^(?:(?:[1-9]\d{0,2}(?:,\d{3}){1,4}|\d{1,15})(?:\.\d{0,12})?|\.\d{1,12})$/;
  const BOUNDS = {
    at_least: (a, b) => a >= b,
    above: (a, b) => a > b,
    at_most: (a, b) => a <= b,
    below: (a, b) => a < b,
  };

  // Prices are exact decimals, never floats.
  function decimal(text) {
    const [whole, part = ""] = text.split(".");
    return BigInt(whole + part.padEnd(PLACES, "0").slice(0, PLACES));
  }

  const isNumeric = (field) => field.type === "number" || field.type === "whole";
  const options = (field) => (field.type === "yes-no" ? ["true", "false"] : field.choices);

  // The fact that a typed value stands for, or null if the field cannot take it.
  function read(field, typed) {
    if (isNumeric(field)) {
      let text = field.unit === "percent" ? typed : typed.replace(/^\$/, "");
      text = (!field.unit || field.unit === "percent" ? text.replace(/%$/, "") : text).trim();
      const number = NUMBER.test(text) ? decimal(text.replaceAll(",", "")) : null;
      return field.type === "whole" && number !== null && number % ONE ? null : number;
    }
    if (field.type !== "symbol") return typed;
    const symbol = typed.toUpperCase();
    return /^[A-Z0-9][A-Z0-9./-]{0,11}$/.test(symbol) ? (field.aliases[symbol] ?? symbol) : null;
  }

  function holds(condition, fact) {
    if (typeof fact === "bigint") {
      return Object.entries(BOUNDS).every(([name, test]) => !(name in condition) || test(fact, decimal(condition[name])));
    }
    return condition.one_of.length ? condition.one_of.includes(fact) : !condition.none_of.includes(fact);
  }

  // One value from each stretch that the conditions tell apart.
  function samples(field, conditions) {
    if (!isNumeric(field)) {
      return options(field).length ? options(field) : ["", ...new Set(conditions.flatMap((c) => [...c.one_of, ...c.none_of]))];
    }
    const step = field.type === "whole" ? ONE : 1n;
    const bounds = conditions.flatMap((c) => Object.keys(BOUNDS).filter((name) => name in c).map((name) => decimal(c[name])));
    const near = bounds.map((bound) => bound - (bound % step)).flatMap((bound) => [bound, bound + step]);
    return [...new Set([0n, ...near])].filter((value) => value >= 0n);
  }

  const isCertain = (row, facts) => row.conditions.every((c) => facts.has(c.input));

  // The rows that could still be the first to hold.
  function alive(rows, facts) {
    const possible = rows.filter((row) => row.conditions.every((c) => !facts.has(c.input) || holds(c, facts.get(c.input))));
    const certain = possible.findIndex((row) => isCertain(row, facts));
    return certain < 0 ? possible : possible.slice(0, certain + 1);
  }

  function outcome(table, row) {
    const same = (field, value) => (value !== undefined && isNumeric(field) ? String(decimal(value)) : value);
    return row?.outputs ? JSON.stringify(table.outputs.map((field) => same(field, row.outputs[field.name]))) : "";
  }

  // The one outcome that every completion of the facts gives, or null if they differ.
  function settled(table, rows, facts) {
    const left = alive(rows, facts);
    const ends = new Set(left.map((row) => outcome(table, row)));
    if (!left.length || !isCertain(left.at(-1), facts)) ends.add("");
    if (ends.size === 1) return [...ends][0];
    const open = left[0].conditions.find((c) => !facts.has(c.input)).input;
    const tests = left.flatMap((row) => row.conditions).filter((c) => c.input === open);
    let found;
    for (const sample of samples(table.inputs.find((field) => field.name === open), tests)) {
      const end = settled(table, left, new Map(facts).set(open, sample));
      if (end === null || (found !== undefined && end !== found)) return null;
      found = end;
    }
    return found;
  }

  // Gives {bad: field}, {missing: fields}, or {row, assumed}, where no row means that none covers the case.
  function run(table, typed) {
    const facts = new Map();
    for (const field of table.inputs) {
      const value = typed[field.name]?.trim() || field.default;
      if (value) facts.set(field.name, read(field, value));
      if (facts.get(field.name) === null) return { bad: field };
    }
    const left = alive(table.rows, facts);
    const end = settled(table, left, facts);
    if (end === null) {
      const tested = new Set(left.flatMap((row) => row.conditions.map((c) => c.input)));
      return { missing: table.inputs.filter((field) => tested.has(field.name) && !facts.has(field.name)) };
    }
    const telling = left.length && isCertain(left.at(-1), facts) && outcome(table, left.at(-1)) === end;
    const matters = (field) => settled(table, table.rows, new Map([...facts].filter(([name]) => name !== field.name))) === null;
    const assumed = table.inputs.filter((field) => field.default && !typed[field.name]?.trim() && matters(field));
    return { row: telling ? left.at(-1) : left[0], assumed };
  }

  function periodOn(periods, day, proposal) {
    return periods.find((period) => period.proposal === (proposal || null) && Ruleline.holds(period.start, period.end, day));
  }

  return { run, periodOn };
})();
