// The planner's comforts: line numbers, the slider's figure, a draft that survives a reload.
"use strict";

{
  const [form, text, gutter, unit, kerf, waste, rack, result] = ["list", "text", "gutter", "unit", "kerf", "waste", "rack", "result"].map(
    (id) => document.getElementById(id),
  );
  const MOST_NUMBERED = 3000;
  const inputs = () => JSON.stringify([text.value, unit.value, kerf.value, waste.value, rack.checked]);
  let planned = inputs();
  let asked = planned;
  let frame = 0;

  function numberLines() {
    const lines = text.value.split("\n");
    gutter.hidden = lines.length > MOST_NUMBERED;
    if (gutter.hidden) return;
    const links = result.querySelectorAll(":is(.errors .problems, [data-refused]) [data-line]");
    const bad = new Set([...links].map((link) => +link.dataset.line));
    while (gutter.children.length > lines.length) gutter.lastChild.remove();
    lines.forEach((line, at) => {
      const copy = gutter.children[at] || gutter.appendChild(document.createElement("div"));
      if (copy.textContent !== line) copy.textContent = line;
      copy.classList.toggle("marked", bad.has(at + 1));
    });
    // clientWidth is rounded, and a fraction of a pixel can decide where a line wraps.
    gutter.style.width = `${text.getBoundingClientRect().width - text.offsetWidth + text.clientWidth}px`;
    gutter.scrollTop = text.scrollTop;
  }

  function showWaste() {
    const stated = text.value.split(/^\s*(?:ref|perfil|profile)\b/im)[0].match(/^\s*(?:units?|unidades?)\s*[:=]\s*(\S+)/im);
    const jobUnit = (stated ? stated[1] : unit.value).toLowerCase();
    const cm = +waste.value;
    const figures = { mm: `${cm * 10} mm`, m: `${(cm / 100).toLocaleString(document.documentElement.lang)} m` };
    const shown = /^(in|pol|")/.test(jobUnit) ? `${(cm * 2) / 5} in` : figures[jobUnit] || `${cm} cm`;
    document.getElementById("waste-shown").value = shown;
    waste.setAttribute("aria-valuetext", shown);
  }

  // A plan for an older list must not be taken for the plan of this one.
  function markStale() {
    const stale = inputs() !== planned && !!result.querySelector("[data-planned]");
    result.classList.toggle("edited", inputs() !== planned);
    result.classList.toggle("stale", stale);
    result.inert = stale;
    document.getElementById("stale").hidden = !stale || inputs() === asked || [waste, rack].includes(document.activeElement);
  }

  function refresh() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => (numberLines(), showWaste()));
    markStale();
  }

  // The blade stays as wide as it was when the unit of its box changes. One never touched is the usual one of that unit.
  function convertKerf() {
    const label = document.getElementById("kerf-unit");
    const [from, to] = [label.textContent, unit.value === "in" ? "in" : "mm"];
    const value = kerf.value.trim();
    const usual = document.getElementById("usual-kerf");
    if (usual && value === usual.dataset[from]) kerf.value = usual.dataset[to];
    else if (from !== to && /^[\d.,]*[1-9][\d.,]*$/.test(value)) kerf.value = value + from;
    else if (value.endsWith(to)) kerf.value = value.slice(0, -to.length);
    label.textContent = to;
    kerf.inputMode = to === "in" ? "text" : "decimal";
  }

  function selectLine(number) {
    const lines = text.value.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    text.focus();
    text.setSelectionRange(start, start + (lines[number - 1] || "").length);
    const height = parseFloat(getComputedStyle(text).lineHeight);
    const copy = !gutter.hidden && gutter.children[number - 1];
    text.scrollTop = (copy ? copy.offsetTop : (number - 1) * height) - 3 * height;
  }

  // The server rewrote the list. What was typed while it did so wins, and the plan is then stale.
  function takeMended() {
    const mended = document.getElementById("mended");
    if (!mended || inputs() !== asked) return;
    text.value = mended.value;
    asked = inputs();
    text.dispatchEvent(new Event("input", { bubbles: true }));
  }

  if ("fresh" in form.dataset) text.value = kept.get("list") || text.value;
  if (!form.jobs) text.addEventListener("input", () => kept.set("list", text.value));
  text.addEventListener("scroll", () => (gutter.scrollTop = text.scrollTop));
  new ResizeObserver(refresh).observe(text);
  text.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  unit.addEventListener("input", convertKerf);
  kerf.addEventListener("input", () => document.getElementById("usual-kerf")?.remove());
  form.addEventListener("input", refresh);

  // The server finishes a plan that the page has dropped, so a run of changes must not send one each.
  // Only the last is sent, when the plan under way is back, and again if the server is busy.
  const [PAUSE_MS, RETRY_MS, RETRIES] = [200, 1000, 5];
  let [underWay, timer, retries] = [null, 0, 0];
  function replanIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(() => (underWay ? replanIn(PAUSE_MS) : htmx.trigger(form, "replan")), delay);
  }
  for (const control of [waste, rack]) {
    control.addEventListener("change", () => {
      retries = RETRIES;
      replanIn(PAUSE_MS);
    });
  }
  form.addEventListener("htmx:responseError", (event) => {
    if (event.detail.xhr.status !== 429 || event.detail.requestConfig.triggeringEvent?.type !== "replan" || retries-- <= 0) return;
    event.stopPropagation();
    replanIn(RETRY_MS);
  });

  // The profiles that were opened stay open when the plan is drawn anew.
  let opened = [];
  result.addEventListener("htmx:beforeSwap", () => (opened = [...result.querySelectorAll(".profile-plan > [open]")].map((fold) => fold.id)));
  result.addEventListener("htmx:afterSwap", () => opened.forEach((id) => document.getElementById(id)?.setAttribute("open", "")));

  form.addEventListener("htmx:beforeRequest", (event) => {
    clearTimeout(timer);
    underWay = event.detail.xhr;
    asked = inputs();
  });
  form.addEventListener("htmx:afterRequest", (event) => {
    if (event.detail.xhr === underWay) underWay = null;
    if (event.detail.successful) return;
    if (!document.getElementById("planner").matches(".htmx-request")) asked = planned;
    markStale();
  });
  result.addEventListener("htmx:afterSwap", (event) => {
    const { elt, triggeringEvent } = event.detail.requestConfig;
    if (elt.id === "waiting") refresh();
    if (elt !== form) return;
    takeMended();
    planned = asked;
    refresh();
    if (triggeringEvent?.type !== "submit") return;
    // Whoever mends one line of a long list goes on from there.
    const mended = document.getElementById(triggeringEvent.submitter?.closest(".lines > li")?.id);
    if (mended) {
      mended.querySelector("summary").focus({ preventScroll: true });
      return mended.scrollIntoView({ block: "nearest" });
    }
    result.focus({ preventScroll: true });
    const top = result.getBoundingClientRect().top;
    if (top < 0 || top > innerHeight / 2) result.scrollIntoView({ behavior: "smooth" });
  });

  // On a new install the list waits on the server, and the last poll is the one that plans it.
  result.addEventListener("htmx:configRequest", ({ detail }) => {
    if (detail.elt.id === "waiting") detail.timeout = htmx.config.timeout;
  });
  result.addEventListener("list-wanted", () => form.requestSubmit());

  result.addEventListener("click", (event) => {
    if (event.target.closest("#use-rack")) rack.checked = true;
    const link = event.target.closest("a");
    if (link?.dataset.line) {
      event.preventDefault();
      selectLine(+link.dataset.line);
    } else if (link && "named" in link.dataset) {
      const address = new URL(link.href);
      address.searchParams.set("name", document.getElementById("name").value);
      link.href = address;
    } else if (link?.closest("[data-picks]")) {
      // A point of the chart does what its twin among the choices does.
      event.preventDefault();
      [...result.querySelectorAll(".choice")].find((choice) => choice.getAttribute("href") === link.getAttribute("href")).click();
    }
  });

  convertKerf();
  planned = asked = inputs();
  refresh();
}
