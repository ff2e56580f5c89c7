// A second tap that follows at once is a slip of the glove, not a second piece.
"use strict";

{
  const saw = document.getElementById("saw");
  let lastTap = -Infinity;
  saw.addEventListener(
    "click",
    (event) => {
      if (!event.target.closest("[name=do]")) return;
      if (event.timeStamp - lastTap < 350) {
        event.preventDefault();
        event.stopPropagation();
      } else lastTap = event.timeStamp;
    },
    true,
  );
  saw.addEventListener("htmx:afterSettle", (event) => {
    if (event.detail.requestConfig.verb === "post") document.getElementById("onward")?.scrollIntoView({ block: "nearest", behavior: "smooth" });
  });
}
