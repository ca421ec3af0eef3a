// The form on a decision's page. Its answer, and the row that fired, follow the facts and the day.
"use strict";
(() => {
  const { make, tables, query } = Ruleline;
  const form = document.getElementById("calculator");
  const periods = JSON.parse(document.getElementById("periods").textContent);
  const label = (name) => name.replaceAll("_", " ");
  const shown = (value) => ({ true: "yes", false: "no" })[value] ?? value;
  const output = (...words) => make("p", { className: "output" }, ...words);
  const caution = (words) => make("p", { className: "caution" }, words);

  function cautions(ground, day) {
    const said = [
      ground.evidence === "described" && "is only described in a filing’s prose; its text is not loaded",
      ground.evidence === "partial" && "is known only in part",
      ground.proposal && `is as proposed by ${ground.proposal}, and is applied as if in force`,
      !ground.proposal && day > ground.known_through && `is known through ${Ruleline.day(ground.known_through)}, and may have changed since`,
      !ground.proposal && ground.start_unknown && !(day > ground.known_through) && "has an unknown start",
      day > ground.expires && `rests on a pilot or term that expired on ${Ruleline.day(ground.expires)}`,
    ].filter(Boolean);
    return [said.length && `${ground.address} ${said.join("; it ")}.`, ...(ground.notes ?? [])].filter(Boolean);
  }

  function withUnit(field, value) {
    const plain = { dollar: `$${value}`, percent: `${value}%` }[field.unit];
    return plain ?? (field.unit ? `${value} ${field.unit}${value === "1" ? "" : "s"}` : shown(value));
  }

  function explained(period, { row, assumed }, day) {
    const notes = assumed.map((field) => make("p", { className: "aside" }, `Assumed ${label(field.name)}: ${shown(field.default)}.`));
    if (!row) return [output("Undetermined"), make("p", {}, "The known text does not cover this case."), ...notes];
    const number = period.rows.indexOf(row) + 1;
    const fired = document.getElementById(`row-${periods.indexOf(period)}-${number}`);
    fired.classList.add("fired");
    const given = period.outputs.filter((field) => row.outputs && field.name in row.outputs);
    return [
      ...given.map((field) => output(`${label(field.name)}: `, make("b", {}, withUnit(field, row.outputs[field.name])))),
      ...(row.outputs ? [] : [output("Undetermined"), make("p", {}, row.undetermined)]),
      make("p", {}, "By ", make("a", { href: `#${fired.id}` }, `row ${number}`), " of the table:"),
      ...[...fired.querySelectorAll(".because p")].map((reason) => reason.cloneNode(true)),
      ...notes,
      ...[...new Set(row.grounds.flatMap((ground) => cautions(ground, day)))].map(caution),
    ];
  }

  function answer(typed) {
    const day = typed[":day"];
    if (!day) return [make("p", {}, "Choose a day.")];
    const period = tables.periodOn(periods, day, typed[":proposal"]);
    periods.forEach((each, number) => period && (document.getElementById(`period-${number}`).open = each === period));
    if (!period?.rows) {
      const hint = periods.some((each) => each.proposal) && !typed[":proposal"] ? " Under Rules, you can try a proposal." : "";
      return [output("Undetermined"), make("p", {}, `No text that settles this is known for ${Ruleline.day(day)}.${hint}`)];
    }
    const result = tables.run(period, typed);
    const wanted = result.bad ? [result.bad] : (result.missing ?? []);
    for (const row of form.querySelectorAll("[data-input]")) {
      row.hidden = !period.inputs.some((field) => field.name === row.dataset.input);
      row.classList.toggle("wanted", wanted.some((field) => field.name === row.dataset.input));
    }
    if (result.bad) {
      const kinds = { symbol: "a trading symbol, such as SPY", whole: "a whole number" };
      return [caution(`The ${label(result.bad.name)} must be ${kinds[result.bad.type] ?? "a number, such as 1.05"}.`)];
    }
    if (result.missing) return [output("More facts needed"), make("p", {}, `The answer may depend on: ${wanted.map((field) => label(field.name)).join(", ")}.`)];
    return explained(period, result, day);
  }

  function update() {
    document.querySelector(".fired")?.classList.remove("fired");
    for (const row of form.querySelectorAll(".wanted")) row.classList.remove("wanted");
    document.getElementById("answer").replaceChildren(...answer(Object.fromEntries(new FormData(form))));
  }

  form.querySelector("[name=':day']").value = Ruleline.isDay(query.get("on")) ? query.get("on") : Ruleline.today();
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
})();
