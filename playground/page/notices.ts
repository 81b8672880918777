// Messages at the foot of the page.

import { action, element, make } from "./elements.ts";

const NOTICE_MILLISECONDS = 6000;
/** A notice with a button stays long enough to reach it. */
const OFFER_MILLISECONDS = 15_000;

export interface Offer {
  label: string;
  accept(): void;
}

let passing: HTMLElement | undefined;

/** Shows a message for a few seconds, in place of the last such. */
export function notify(message: string, offer?: Offer): void {
  withdrawNotice();
  const notice = (passing = show(message, offer ? [offer] : []));
  setTimeout(() => notice.remove(), offer ? OFFER_MILLISECONDS : NOTICE_MILLISECONDS);
}

export function withdrawNotice(): void {
  passing?.remove();
}

/** Shows a message until the user dismisses it. */
export function warn(message: string, offer?: Offer): void {
  const isShown = [...element("notice").querySelectorAll("p")].some(({ textContent }) => textContent === message);
  if (!isShown) show(message, [...(offer ? [offer] : []), { label: "Dismiss", accept() {} }]);
}

function show(message: string, offers: Offer[]): HTMLElement {
  const buttons = offers.map(({ label, accept }) => action("", label, () => {
    notice.remove();
    accept();
  }));
  const notice = make("div", "", make("p", "", message), ...buttons);
  element("notice").append(notice);
  return notice;
}
