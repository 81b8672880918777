// The script of the manual's pages.

import { savedTheme } from "../drafts/storage.ts";
import { toFragment } from "../link.ts";

document.documentElement.style.colorScheme = savedTheme();

addEventListener("click", ({ target }) => {
  const work = target instanceof HTMLElement && target.dataset.work;
  if (work) void toFragment(JSON.parse(work)).then((fragment) => location.assign(`../index.html${fragment}`));
});
