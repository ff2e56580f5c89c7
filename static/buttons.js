// Buttons that fill a field, or copy or share one. Without this, the same can be done by hand.
"use strict";

{
  const fill = (button) => {
    const field = document.getElementById(button.dataset.fill);
    field.value = button.value;
    field.focus();
  };

  // Browsers offer the clipboard only under HTTPS or on localhost, so not on a shop's network.
  const copied = async (field) => {
    try {
      await navigator.clipboard.writeText(field.value);
      return true;
    } catch {
      field.closest("details")?.setAttribute("open", "");
      field.select();
      return document.execCommand("copy");
    }
  };

  const copy = async (button) => {
    const field = document.getElementById(button.dataset.copy);
    if (await copied(field)) button.textContent = button.dataset.done;
  };

  const share = async (button) => {
    const field = document.getElementById(button.dataset.share);
    try {
      await navigator.share({ text: field.value });
    } catch (error) {
      // Closing the device's sheet is no failure.
      if (error.name !== "AbortError") copy(document.querySelector(`[data-copy="${field.id}"]`));
    }
  };
  for (const button of document.querySelectorAll("[data-share]")) button.hidden = !navigator.share;

  document.addEventListener("click", ({ target }) => {
    if (target.dataset.fill) fill(target);
    if (target.dataset.copy) copy(target);
    if (target.dataset.share) share(target);
  });
}
