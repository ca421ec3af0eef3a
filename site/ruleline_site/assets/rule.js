// A rule's pages: the date picker, the age of the text, and copying a citation.
"use strict";
(() => {
  const { make, query } = Ruleline;
  const rule = document.getElementById("rule");
  const { stem } = document.querySelector("[data-stem]").dataset;
  const pageFrom = (start) => `${stem}--${start || "earliest"}.html`;
  const picker = document.getElementById("picker");
  const typed = query.get("on") === "today" ? Ruleline.today() : query.get("on");
  const asked = Ruleline.isDay(typed) ? typed : null;

  function say(words) {
    const note = document.getElementById("asked");
    note.append(`${words} `);
    note.hidden = false;
  }

  async function pageOn(day) {
    const starts = await Ruleline.load("dates", `${stem}--dates.js`);
    const begun = starts.filter((start) => !start || start <= day);
    return pageFrom(begun.length ? begun.at(-1) : starts[0]);
  }

  async function answerForDay() {
    const { start, end } = rule.dataset;
    const known = document.getElementById("known")?.dataset.all;
    if (!Ruleline.holds(start, end, asked)) {
      const page = await pageOn(asked);
      if (page !== pageFrom(start)) return location.replace(`${page}?on=${asked}${location.hash}`);
      say(`No text is known for ${Ruleline.day(asked)}. This is the earliest version, which starts later.`);
    } else if (known && asked > known) {
      say(`You asked about ${Ruleline.day(asked)}. The documents vouch for all of this text only through ${Ruleline.day(known)}.`);
    } else if (known && !start) {
      say(`You asked about ${Ruleline.day(asked)}. The start of this text is unknown, so it may have read differently then.`);
    }
  }

  function tellAge() {
    const known = document.getElementById("known");
    if (!known || rule.dataset.end) return;
    const days = Math.floor((Date.parse(Ruleline.today()) - Date.parse(known.dataset.day)) / 864e5);
    const [size, unit] = days >= 730 ? [365.25, "year"] : days >= 61 ? [30.4, "month"] : [1, "day"];
    if (days > 0) known.after(` (${new Intl.RelativeTimeFormat("en").format(-Math.floor(days / size), unit)})`);
  }

  // A typed citation may name a paragraph that this version lacks.
  function findNearest() {
    let id = location.hash.slice(1);
    if (!/^p[-.][\w.-]+$/.test(id) || document.getElementById(id)) return;
    while (id.length > 1 && !document.getElementById(id)) id = id.replace(/[-.][^-.]*$/, "");
    say("The paragraph that you asked for is not in this version, as far as it is known. Another version may have it.");
    if (id.length > 1) document.getElementById(id).scrollIntoView();
  }

  function citation(provision) {
    const { rule: name, start, end } = rule.dataset;
    const day = asked && Ruleline.holds(start, end, asked) ? asked : null;
    const evidence = ["partial", "described"].find((kind) => provision.classList.contains(kind));
    const facts = [
      day ? `as of ${day}` : start ? `version of ${start}` : "start unknown",
      end && `superseded on ${end}`,
      provision.dataset.known && `known through ${provision.dataset.known}`,
      evidence && `evidence: ${evidence}`,
      `source: ${provision.dataset.source}`,
    ];
    const page = start || end ? pageFrom(start) : `${stem}.html`;
    const link = new URL(`${page}${day ? `?on=${day}` : ""}#${provision.id}`, location.href);
    return `${name}${provision.dataset.pin} (${facts.filter(Boolean).join("; ")}) ${link}`;
  }

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      prompt("Copy this citation:", text); // over plain HTTP a page has no clipboard
      return false;
    }
  }

  function addCopyButtons() {
    for (const provision of document.querySelectorAll(".provision[data-source]")) {
      const button = make("button", { type: "button", ariaLive: "polite" }, "copy citation");
      button.onclick = async () => {
        if (await copy(citation(provision))) button.textContent = "copied";
      };
      button.onblur = () => (button.textContent = "copy citation");
      provision.querySelector(".tools").append(button);
    }
  }

  if (picker) {
    picker.elements.on.value = asked ?? "";
    picker.onsubmit = async (event) => {
      event.preventDefault();
      const day = picker.elements.on.value;
      location.href = `${await pageOn(day)}?on=${day}`;
    };
    const current = document.querySelector(".timeline [aria-current]");
    current.closest("nav").scrollLeft = current.offsetLeft - 60;
  }
  if (rule) {
    if (asked) answerForDay();
    tellAge();
    findNearest();
    addCopyButtons();
  }
})();
