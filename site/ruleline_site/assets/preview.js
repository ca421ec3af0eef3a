// What a citation or a defined term leads to, shown on hover and on focus.
"use strict";
(() => {
  const { make } = Ruleline;
  const previews = JSON.parse(document.getElementById("previews").textContent);
  const card = make("div", { id: "preview", className: "preview", role: "tooltip", hidden: true });
  document.querySelector("main").append(card);
  const show = ({ target }) => {
    if (card.contains(target)) return;
    const link = target.closest?.("a[data-preview]");
    card.hidden = !link;
    if (!link) return;
    const [heading, words] = previews[link.dataset.preview];
    const box = link.getBoundingClientRect();
    card.replaceChildren(make("b", {}, heading), words);
    link.setAttribute("aria-describedby", card.id);
    card.style.top = `${box.bottom + scrollY + 2}px`;
    card.style.left = `${Math.max(8, Math.min(box.left, innerWidth - card.offsetWidth - 24)) + scrollX}px`;
  };
  document.addEventListener("mouseover", show);
  document.addEventListener("focusin", show);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && (card.hidden = true));
})();
