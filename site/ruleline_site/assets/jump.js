// From a typed citation to its page. `key` and `shard` are the twins of those in jump.py.
"use strict";
Ruleline.jump = (() => {
  const SHARDS = 16;
  const SUB_RULE = /,? ?\b(?:interpretations? (?:and|&) polic(?:y|ies)|interpretations?|i&ps?|supplementa(?:ry|l) materials?|commentary|sm) ?\.?(?=\d\d\b)/gi;
  const FEES = /\b(?:fees? schedule|pricing schedule|price list|schedule of fees)\b/i;

  function key(name) {
    const plain = name.toLowerCase().replace(/\b(?:rules?|no|file|release)\b|^sr\b/g, "");
    return (plain.match(/[a-z0-9]+(?:\.[a-z0-9]+)*/g) ?? []).map((part) => part.replace(/(?<![\d.])0+(?=\d)/g, "")).join(" ");
  }

  const load = (name) => Ruleline.load(`jump/${name}`);
  const shard = (plain) => [...plain].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % SHARDS;
  const own = (table, name) => (Object.hasOwn(table, name) ? table[name] : null);
  const lookUp = async (plain) => own(await load(shard(plain)), plain) ?? [];
  const target = ([, name, title, href], steps = []) => ({
    name: name + steps.join(""),
    title,
    href: href + (steps.length ? `#p${steps.map(anchor).join("")}` : ""),
  });
  const anchor = (step) => (step[0] === "." ? step : `-${step.replace(/^[(, ]+|\)$/g, "").replace(/[^A-Za-z0-9]/g, "_")}`);

  // Every way to cut the text into a rule and the steps below it, the longest rule first.
  function* cuts(text) {
    const steps = [];
    for (let rest = text.trim(), last; ; rest = rest.slice(0, last.index)) {
      yield [rest, [...steps]];
      last = rest.match(/[ ,]*(?:(\(\w[\w.-]{0,7}\)|\.\d{2,3})|(?:footnote|fn\.?|note) ?(\w+))$/i);
      if (!last) return;
      steps.unshift(last[1] ?? `, Footnote ${last[2]}`);
    }
  }

  async function rules(text) {
    const books = await load("books");
    for (const [rule, steps] of cuts(text)) {
      const words = key(rule).split(" ");
      for (let named = words.length - 1; named >= 0; named--) {
        const book = own(books, words.slice(0, named).join(" "));
        if (named && !book) continue;
        const found = (await lookUp(words.slice(named).join(" "))).filter(([code]) => code && (!named || code === book));
        if (found.length) return found.map((entry) => target(entry, steps));
      }
    }
    return [];
  }

  async function find(typed) {
    const plain = key(typed.replace(/^\s*(?:file (?:no\.? )?)?/i, ""));
    if (!plain) return [];
    const named = [...(await lookUp(plain)), ...(/^\d{5,6}$/.test(plain) ? await lookUp(key(`34-${plain}`)) : [])];
    const text = typed
      .replace(/\s+/g, " ")
      .replace(/^(.*?[\d)]) (?:of|to) (?:the )?(.+)/i, "$2 $1")
      .replace(SUB_RULE, ".")
      .replace(/,? ?\b(?:sub)?paragraph (?=\()|['’]s\b/gi, "")
      .replace(/(?:\bsec\b\.?|§) ?/gi, "Section ")
      .replace(FEES, "Fees Schedule")
      .replace(/\.$/, "");
    return [...(await rules(text)), ...named.filter(([book]) => !book).map((entry) => target(entry))];
  }

  // Where full-text search cannot run: the pages whose names and titles hold every word.
  async function titled(typed) {
    const words = key(typed).split(" ");
    const shards = await Promise.all(Array.from({ length: SHARDS }, (_, number) => load(number)));
    return shards
      .flatMap((table) => Object.values(table).flat())
      .filter(([, name, title]) => words.every((word) => key(`${name} ${title}`).includes(word)))
      .sort((a, b) => Boolean(b[0]) - Boolean(a[0]) || a[1].localeCompare(b[1], "en", { numeric: true }))
      .map((entry) => target(entry));
  }

  return { find, titled };
})();
