// Shows how each line of the list is read, while it is typed. The server does the reading.
"use strict";

{
  const PAUSE_MS = 200;
  const text = document.getElementById("text");
  const shown = document.getElementById("readings");
  const listing = shown.closest(".listing");
  const SENT = ["csrfmiddlewaretoken", "text", "unit", "kerf", "waste"];
  let timer = 0;
  let asking = new AbortController();

  // On a new, empty line, the line just finished is still the one of interest.
  function followCaret() {
    const typed = text.value.slice(0, text.selectionStart).split("\n").length;
    const rows = [...shown.querySelectorAll(".readings > li")];
    const current = rows.findLast((row) => +row.dataset.number <= typed);
    for (const row of rows) row.classList.toggle("current", row === current);
    for (const flag of shown.querySelectorAll(".flags > li")) {
      flag.classList.toggle("current", +flag.dataset.number === typed);
    }
  }

  // A blade that the list or a saved profile sets is shown in place of the field that it overrules.
  function showBlade() {
    const used = document.getElementById("blade-used");
    if (!used) return;
    used.textContent = shown.querySelector("[data-blade]")?.dataset.blade || "";
    used.hidden = !used.textContent;
    document.getElementById("kerf").hidden = !used.hidden;
  }

  function fields() {
    const all = [...new FormData(text.form)];
    return new URLSearchParams(all.filter(([name]) => SENT.includes(name)));
  }

  async function ask() {
    const { signal } = asking;
    let html = "";
    try {
      const reply = await fetch(shown.dataset.address, { method: "POST", body: fields(), signal });
      if (reply.ok) html = await reply.text();
    } catch {
      // With no reply, no reading is better than an old one. Planning will tell the cause.
    }
    if (signal.aborted) return;
    shown.innerHTML = html;
    listing.classList.remove("behind");
    showBlade();
    followCaret();
  }

  function askSoon() {
    asking.abort();
    asking = new AbortController();
    listing.classList.add("behind");
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE_MS);
  }

  text.form.addEventListener("input", ({ target }) => SENT.includes(target.name) && askSoon());
  for (const event of ["keyup", "click", "focus"]) text.addEventListener(event, followCaret);
  document.addEventListener("selectionchange", followCaret);

  listing.classList.add("live");
  followCaret();
  // A draft, or the browser's own memory, may have replaced the list that the page came with.
  if (text.value !== text.defaultValue) askSoon();
}
