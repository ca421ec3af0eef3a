// The search page: a citation leads straight to its page, and words go to Pagefind.
"use strict";
(() => {
  const { make, query, jump } = Ruleline;
  const AT_ONCE = 15;
  const [form, said, results, more] = ["search", "said", "results", "more"].map((id) => document.getElementById(id));
  const typed = (query.get("q") ?? "").trim();
  const item = ({ href, name, title }, ...rest) =>
    make("li", {}, make("a", { href }, [name, title].filter(Boolean).join(" ")), ...rest);
  const counted = (number) => `${number || "No"} ${number === 1 ? "page" : "pages"}`;

  // `entries` are functions that give list items.
  async function list(entries, from = 0) {
    const items = await Promise.all(entries.slice(from, from + AT_ONCE).map((entry) => entry()));
    if (from) results.append(...items);
    else results.replaceChildren(...items);
    more.hidden = from + AT_ONCE >= entries.length;
    more.onclick = () => list(entries, from + AT_ONCE);
  }

  // Only the text of Pagefind's excerpt is used, and its marks are made anew.
  function excerpt(html) {
    const entities = { lt: "<", gt: ">", amp: "&", quot: '"' };
    const parts = html.split(/<\/?mark>/).map((part) => part.replace(/&(lt|gt|amp|quot);/g, (_, name) => entities[name]));
    return make("p", {}, ...parts.map((part, number) => (number % 2 ? make("mark", {}, part) : part)));
  }

  async function openIndex(parts) {
    const folder = (number) => new URL(`pagefind/${number}/`, location.href).pathname;
    const baseUrl = new URL(".", location.href).pathname;
    const pagefind = await import(`${folder(1)}pagefind.js`);
    await pagefind.options({ baseUrl, excerptLength: 36 });
    await pagefind.init();
    const others = Array.from({ length: parts - 1 }, (_, number) => folder(number + 2));
    await Promise.all(others.map((other) => pagefind.mergeIndex(other, { baseUrl })));
    return pagefind;
  }

  async function searchText(parts) {
    const pagefind = await openIndex(parts);
    const filters = {};
    const search = async () => {
      const found = (await pagefind.search(typed, { filters })).results;
      await list(found.map((result) => async () => {
        const { url, meta, excerpt: words, filters: own } = await result.data();
        return item({ href: url, name: meta.title }, make("small", {}, [own.Type, own.SRO].flat().filter(Boolean).join(" · ")), excerpt(words));
      }));
      said.textContent = `${counted(found.length)} found.`;
    };
    for (const [name, values] of Object.entries(await pagefind.filters()).sort().reverse()) {
      const options = Object.keys(values).sort().map((value) => make("option", {}, value));
      const select = make("select", { name }, make("option", { value: "" }, "All"), ...options);
      select.onchange = () => {
        if (select.value) filters[name] = select.value;
        else delete filters[name];
        search();
      };
      document.getElementById("filters").append(make("label", {}, `${name} `, select));
    }
    await search();
  }

  async function searchTitles(why) {
    const found = await jump.titled(typed);
    await list(found.map((entry) => () => item(entry)));
    said.textContent = `${counted(found.length)} with these words in the title. ${why}`;
  }

  async function start() {
    const targets = /\d|schedule|appendix|article|chapter|price list/i.test(typed) ? await jump.find(typed) : [];
    if (targets.length === 1) return location.replace(targets[0].href);
    document.getElementById("jumps").append(...targets.map((target) => item(target)));
    said.textContent = "Searching…";
    const parts = Number(form.dataset.parts);
    if (!parts) return searchTitles("This site was built without a full-text index.");
    if (location.protocol === "file:") return searchTitles("Full-text search needs the site to be served: run “ruleline serve”.");
    return searchText(parts).catch(() => searchTitles("The full-text index could not be loaded."));
  }

  form.elements.q.value = typed;
  if (typed) start();
  else form.elements.q.focus();
})();
