// Ways to do less work than there are requests for it.

/** Calls `action` once calls have stopped for `milliseconds`. */
export function debounced(milliseconds: number, action: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

/** Never has two calls of `action` under way. Calls that come meanwhile cause one more. */
export function serialised(action: () => Promise<void>): () => Promise<void> {
  let [isBusy, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isBusy) return;
    isBusy = true;
    try {
      while (isWanted) {
        isWanted = false;
        await action();
      }
    } finally {
      isBusy = false;
    }
  };
}
