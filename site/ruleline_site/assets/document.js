// Marks the words that a link names with ?at=START-END, which count characters of the document's text.
"use strict";
(() => {
  const [start, end] = (Ruleline.query.get("at")?.match(/^(\d+)-(\d+)$/) ?? []).slice(1).map(Number);
  if (!(start < end)) return;
  const found = [];
  for (const block of document.querySelectorAll("[data-at]")) {
    let at = Number(block.dataset.at);
    if (at >= end || at + block.textContent.length < start) continue;
    const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (node.parentElement.closest(".mark")) continue; // footnote marks are not in the text
      const characters = [...node.data];
      const ends = [start, end].map((place) => characters.slice(0, Math.max(place - at, 0)).join("").length);
      if (ends[0] < ends[1]) found.push([node, ...ends]);
      at += characters.length;
    }
  }
  const marks = found.map(([node, first, last]) => {
    const range = new Range();
    const mark = document.createElement("mark");
    range.setStart(node, first);
    range.setEnd(node, last);
    range.surroundContents(mark);
    return mark;
  });
  // After the browser has gone to the anchor, which is only near.
  addEventListener("load", () => setTimeout(() => marks[0]?.scrollIntoView({ block: "center" })));
})();
