// Offers the workshop's profiles while a Ref line is being typed.
"use strict";

{
  const text = document.getElementById("text");
  const chips = document.getElementById("suggestions");
  const known = JSON.parse(document.getElementById("known-profiles").textContent);
  const plain = (words) => words.toLowerCase().replace(/[\s:]+/g, "");

  function suggest() {
    const start = text.value.slice(0, text.selectionStart).lastIndexOf("\n") + 1;
    const line = text.value.slice(start).split("\n", 1)[0];
    const typed = line.match(/^\s*(?:ref|perfil|profile)\b(.*)/i);
    const wanted = typed && plain(typed[1]);
    const matches = typed ? known.filter((ref) => plain(ref.slice(3)).includes(wanted) && ref !== line) : [];
    chips.replaceChildren(
      ...matches.slice(0, 6).map((ref) => {
        const chip = Object.assign(document.createElement("button"), { type: "button", textContent: ref.slice(4) });
        chip.addEventListener("click", () => {
          const last = start + line.length === text.value.length;
          text.focus();
          text.setRangeText(last ? `${ref}\n` : ref, start, start + line.length, "end");
          text.dispatchEvent(new Event("input", { bubbles: true }));
        });
        return chip;
      }),
    );
  }
  text.addEventListener("input", suggest);
}
