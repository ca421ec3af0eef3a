// Comparing any two days in the browser, so that the site need not hold a page for each pair.
"use strict";
(() => {
  const { make, query } = Ruleline;
  const TOKEN = /\(\w{1,5}\)|\$?\.?\w+(?:[.,'’]\w+)*%?|[^]/gu;
  const MOST_CELLS = 16e6;

  // The longest common subsequence of tokens, as [tag, text] pieces. Too long a text goes line by line.
  function diff(before, after, token = TOKEN) {
    const [a, b] = [before, after].map((text) => text.match(token) ?? []);
    const width = b.length + 1;
    if ((a.length + 1) * width > MOST_CELLS) {
      return token === TOKEN ? diff(before, after, /[^\n.]*[\n.]|[^\n.]+/g) : [["del", before], ["ins", after]];
    }
    const common = new Uint16Array((a.length + 1) * width);
    for (let i = a.length - 1; i >= 0; i--) {
      for (let j = b.length - 1; j >= 0; j--) {
        const at = i * width + j;
        common[at] = a[i] === b[j] ? common[at + width + 1] + 1 : Math.max(common[at + width], common[at + 1]);
      }
    }
    const runs = [{ kept: "", del: "", ins: "" }];
    for (let i = 0, j = 0; i < a.length || j < b.length; ) {
      let run = runs.at(-1);
      if (i < a.length && a[i] === b[j]) {
        run.kept += a[i++];
        j++;
        continue;
      }
      // A space or a small word between two changes only gets in the way.
      if (/^[^\t\n\d]{0,4}$/.test(run.kept) && (run.del || run.ins)) {
        Object.assign(run, { del: run.del + run.kept, ins: run.ins + run.kept, kept: "" });
      } else if (run.kept) runs.push((run = { kept: "", del: "", ins: "" }));
      const isDeleted = j === b.length || (i < a.length && common[(i + 1) * width + j] >= common[i * width + j + 1]);
      if (isDeleted) run.del += a[i++];
      else run.ins += b[j++];
    }
    return runs.flatMap((run) => [["del", run.del], ["ins", run.ins], ["", run.kept]]).filter(([, text]) => text);
  }

  function typeset(pieces) {
    const lines = [[[]]];
    for (const [tag, text] of pieces) {
      for (const part of text.split(/([\n\t])/)) {
        if (part === "\n") lines.push([[]]);
        else if (part === "\t") lines.at(-1).push([]);
        else if (part) lines.at(-1).at(-1).push(tag ? make(tag, {}, part) : part);
      }
    }
    const blocks = [];
    for (const cells of lines) {
      if (cells.length === 1) {
        if (cells[0].length) blocks.push(make("p", {}, ...cells[0]));
        continue;
      }
      if (blocks.at(-1)?.className !== "scroll") {
        blocks.push(make("div", { className: "scroll", tabIndex: 0 }, make("table", {})));
      }
      blocks.at(-1).firstChild.append(make("tr", {}, ...cells.map((cell) => make("td", {}, ...cell))));
    }
    return blocks;
  }

  const isKnown = (version) => !version || version.text !== null || version.evidence === "exact";
  const columns = (text) => Math.max(...text.split("\n").map((line) => line.split("\t").length));

  function verdict(old, now) {
    if (!old || !now) return now ? "add" : "delete";
    if (old.label !== now.label) return "move";
    if (old === now || (old.text === now.text && (old.evidence === "exact" || old.filing === now.filing))) return null;
    return "amend";
  }

  function words(old, now) {
    const absent = () => make("p", { className: "absent" }, "Text not in the loaded documents");
    const sides = (kind, ...both) =>
      make("div", { className: `sides law ${kind}` }, ...both.map((side) => make("div", {}, ...side)));
    if (!isKnown(old) || !isKnown(now)) {
      return [sides("only", ...[old, now].map((v) => (isKnown(v) ? typeset([["", v?.text ?? ""]]) : [absent()])))];
    }
    const texts = [old?.text ?? "", now?.text ?? ""];
    const pieces = diff(...texts);
    const without = (tag) => typeset(pieces.filter(([own]) => own !== tag));
    const runTogether = columns(pieces.map(([, text]) => text).join("")) > Math.max(...texts.map(columns));
    const inline = runTogether ? [...without("ins"), ...without("del")] : typeset(pieces);
    const doubt = [old, now].some((version) => version && version.evidence !== "exact");
    return [
      make("div", { className: "inline law" }, ...inline),
      sides("", without("ins"), without("del")),
      doubt && make("p", { className: "remark doubt" }, "Known only in part: more may have changed than is marked."),
    ];
  }

  function row([old, now]) {
    const kind = verdict(old, now);
    const name = kind === "move" ? `${old.label} → ${now.label}` : (now ?? old).label || "Opening words";
    const said = { add: "added", delete: "deleted", amend: "amended", move: "moved" }[kind];
    const what = make("div", { className: "what" }, make("b", {}, name), make("span", { className: "verdict" }, said));
    return make("div", { className: `change ${kind}` }, what, make("div", { className: "words" }, ...words(old, now)));
  }

  // Paired by lineage, in the new order, with what is deleted where it stood.
  function paired(before, after) {
    const staying = new Set(after.map((version) => version.lineage));
    const deleted = new Map([[null, []]]);
    let last = null;
    for (const version of before) {
      if (staying.has(version.lineage)) deleted.set((last = version.lineage), []);
      else deleted.get(last).push([version, null]);
    }
    const old = new Map(before.map((version) => [version.lineage, version]));
    const rest = after.flatMap((now) => [[old.get(now.lineage), now], ...(deleted.get(now.lineage) ?? [])]);
    return [...deleted.get(null), ...rest];
  }

  async function compare(form) {
    const days = [form.elements.from.value, form.elements.to.value].sort();
    const { stem } = form.closest("[data-stem]").dataset;
    const versions = (await Ruleline.load("versions", `${stem}--versions.js`)).map(([lineage, label, start, end, evidence, text, filing]) => (
      { lineage, label, start, end, evidence, text, filing }
    ));
    const sides = days.map((day) => versions.filter(({ start, end }) => Ruleline.holds(start, end, day)));
    const changed = paired(...sides).filter((pair) => verdict(...pair));
    const shown = document.getElementById("comparison");
    const number = changed.length === 1 ? "1 provision differs" : `${changed.length || "No"} provisions differ`;
    const [from, to] = days.map(Ruleline.day);
    shown.querySelector("[role=status]").textContent = `${number} between ${from} and ${to}, as far as the loaded documents show.`;
    shown.querySelector(".redline").replaceChildren(...changed.map(row));
    shown.hidden = false;
  }

  const form = document.getElementById("compare");
  if (form && ["from", "to"].every((name) => Ruleline.isDay(query.get(name)))) {
    for (const name of ["from", "to"]) form.elements[name].value = query.get(name);
    compare(form);
  }
})();
