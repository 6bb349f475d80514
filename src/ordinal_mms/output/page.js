const buttons = document.querySelectorAll("button[data-status]");
const claims = [...document.querySelectorAll(".claim")];

function filter(status) {
  for (const button of buttons) button.ariaPressed = button.dataset.status === status;
  for (const claim of claims) claim.hidden = status !== "all" && claim.dataset.status !== status;
}

// A link may lead to something that is folded, or that the filter hides.
function reveal(hash) {
  const target = document.getElementById(hash.slice(1));
  if (target?.hidden) filter("all");
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
}

for (const button of buttons) button.addEventListener("click", () => filter(button.dataset.status));
for (const link of document.links) link.addEventListener("click", () => reveal(link.hash));
reveal(location.hash);
