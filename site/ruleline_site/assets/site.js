// What every page needs. These are classic scripts, since modules do not load from disk.
"use strict";
document.documentElement.classList.add("js");

const Ruleline = {
  data: {},
  query: new URLSearchParams(location.search),

  today() {
    const now = new Date();
    return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())).toISOString().slice(0, 10);
  },

  isDay: (text) => /^\d{4}-\d\d-\d\d$/.test(text ?? "") && !Number.isNaN(Date.parse(text)),

  day: (iso) => new Date(iso).toLocaleDateString("en-US", { dateStyle: "medium", timeZone: "UTC" }),

  holds: (start, end, day) => (!start || start <= day) && (!end || day < end),

  // Strings become text nodes, so nothing from a document is ever read as markup.
  make(name, properties, ...children) {
    const element = Object.assign(document.createElement(name), properties);
    element.append(...children.filter(Boolean));
    return element;
  },

  load(name, src = `${name}.js`) {
    return new Promise((resolve, reject) => {
      if (name in Ruleline.data) return resolve(Ruleline.data[name]);
      const onload = () => resolve(Ruleline.data[name]);
      document.head.append(Ruleline.make("script", { src, onload, onerror: reject }));
    });
  },
};

// No page depends on the day when it was built, so what depends on the reader's day is settled here.
document.addEventListener("DOMContentLoaded", () => {
  const today = Ruleline.today();
  const asked = Ruleline.isDay(Ruleline.query.get("on")) ? Ruleline.query.get("on") : today;
  for (const element of document.querySelectorAll("[data-show-before]")) {
    element.hidden = today >= element.dataset.showBefore;
  }
  for (const element of document.querySelectorAll("[data-show-after]")) {
    element.hidden = asked <= element.dataset.showAfter;
  }
  for (const element of document.querySelectorAll("[data-until]")) {
    if (today < element.dataset.day) {
      element.textContent = element.dataset.until;
      element.className = "status upcoming";
    }
  }
});
