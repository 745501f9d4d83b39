// Keeps a dragged slider from queueing work.

let running = 0;

/** @param {number} change */
function count(change) {
  running += change;
  document.documentElement.toggleAttribute("data-busy", running > 0);
}

/**
 * Returns a function that starts `job`. However often it is called meanwhile, the job runs just once
 * more afterwards, so answers arrive in order and the last one is for the latest state.
 * @param {() => Promise<void>} job
 */
export function coalesce(job) {
  let busy = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (busy) return;
    busy = true;
    count(1);
    try {
      while (wanted) {
        wanted = false;
        await job();
      }
    } finally {
      busy = false;
      count(-1);
    }
  };
}
