// What every page shares. Each page also works without it.
"use strict";

{
  const trouble = document.getElementById("trouble");
  // The server gives its own reason, as plain text, when it is busy or cannot store.
  const tell = (kind) => ({ detail: { xhr, elt, requestConfig } }) => {
    // What the page fetched unasked has a button to ask for it, so its failure needs no words.
    if (elt.matches("[data-unasked]") && !requestConfig.triggeringEvent?.isTrusted) return;
    const reason = xhr.getResponseHeader("Content-Type")?.startsWith("text/plain") && xhr.responseText;
    trouble.textContent = reason || trouble.dataset[kind];
    trouble.hidden = false;
  };
  if (trouble) {
    document.addEventListener("htmx:sendError", tell("offline"));
    document.addEventListener("htmx:timeout", tell("slow"));
    document.addEventListener("htmx:responseError", tell("failed"));
    document.addEventListener("htmx:beforeSwap", (event) => (trouble.hidden ||= !event.detail.isError));
    trouble.addEventListener("click", () => (trouble.hidden = true));
  }

  // htmx's own timeout, in base.html, is long enough to plan. A poll only reads, and comes again.
  const POLL_PATIENCE_MS = 10_000;
  const hurryPoll = ({ detail }) => {
    if (detail.verb === "get") detail.timeout = POLL_PATIENCE_MS;
  };
  // On the way down, so that a page's own script has the last word.
  document.addEventListener("htmx:configRequest", hurryPoll, true);

  // A newer request aborts an older one on purpose, but htmx would log that as an error.
  document.addEventListener("htmx:beforeSend", ({ detail: { xhr } }) => {
    const aborted = xhr.onabort;
    xhr.onabort = () => {
      const log = console.error;
      console.error = () => {};
      aborted();
      console.error = log;
    };
  });

  // Once told to leave, a page must stop polling: each new reply would start a slow page's loading over.
  let leaving = false;
  document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr } }) => (leaving ||= !!xhr.getResponseHeader("HX-Redirect")));
  document.addEventListener("htmx:beforeRequest", (event) => leaving && event.preventDefault());
  addEventListener("pageshow", () => (leaving = false));

  // A wide table that is drawn anew stays where it was scrolled to.
  let scrolled = null;
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    const cells = detail.target.querySelector("#cells");
    scrolled = cells && [cells.scrollLeft, cells.scrollTop];
  });
  document.addEventListener("htmx:afterSwap", () => scrolled && document.getElementById("cells")?.scrollTo(...scrolled));

  // Browsers offer this only under HTTPS or on localhost.
  navigator.serviceWorker?.register("/worker.js").catch(() => {});

  // Past 16 MB, the server would drop the upload before Cutapp could say why.
  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.tooLarge) return;
    target.setCustomValidity(target.files[0]?.size > 8 * 1024 * 1024 ? target.dataset.tooLarge : "");
    target.reportValidity();
  });

  for (const button of document.querySelectorAll("[data-print]")) {
    button.hidden = false;
    button.addEventListener("click", () => window.print());
  }
}

// The device's own storage. A private window may refuse it, which only means that nothing is kept.
const kept = {
  get(key) {
    try {
      return JSON.parse(localStorage.getItem(`cutapp:${key}`));
    } catch {
      return null;
    }
  },
  set(key, value) {
    try {
      localStorage.setItem(`cutapp:${key}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
};
