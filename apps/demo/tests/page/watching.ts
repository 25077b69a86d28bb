// These functions run in the page. They tell a test when the page has finished its work, so that no test depends on speed.

/** Runs before the page's own scripts. It follows the workers' jobs and the writes to the store, and can hold answers back. */
export function watch() {
  const watched = { jobs: new Map(), writes: 0, held: [], answers: [] };
  window.watched = watched;

  window.Worker = class extends Worker {
    constructor(...given) {
      super(...given);
      watched.jobs.set(this, new Map());
      this.addEventListener("message", (event) => {
        const [{ data }, jobs] = [event, watched.jobs.get(this)];
        if (data.progress) return;
        if (!watched.held.includes(jobs.get(data.id))) return void jobs.delete(data.id);
        event.stopImmediatePropagation();
        watched.answers.push(() => this.dispatchEvent(new MessageEvent("message", { data })));
      });
    }

    postMessage(message) {
      watched.jobs.get(this).set(message.id, message.job);
      super.postMessage(message);
    }

    terminate() {
      watched.jobs.get(this).clear();
      super.terminate();
    }
  };

  const { transaction } = IDBDatabase.prototype;
  IDBDatabase.prototype.transaction = function (...given) {
    const own = transaction.apply(this, given);
    if (own.mode !== "readwrite") return own;
    watched.writes++;
    for (const end of ["complete", "abort"]) own.addEventListener(end, () => watched.writes--);
    return own;
  };
}

export function hold(jobs) {
  window.watched.held = jobs;
}

export function release() {
  window.watched.held = [];
  for (const deliver of window.watched.answers.splice(0)) deliver();
}

/**
 * Waits until no job is out, all is stored and nothing is marked as busy; or, while jobs are held, until only they are
 * out. With `isDrawn` it waits for the figures too. Each look follows a frame, in which the page starts what a change
 * calls for, and two looks in a row must agree.
 */
export async function rest({ isDrawn, patience }) {
  const { watched } = window;
  const unfinished = () =>
    [
      ...[...watched.jobs.values()].flatMap((jobs) => [...jobs.values()]).filter((job) => !watched.held.includes(job)),
      watched.writes > 0 && "a write to the store",
      watched.held.length === 0 && document.querySelector("[aria-busy=true]")?.outerHTML.slice(0, 150),
      isDrawn &&
        [...document.querySelectorAll(".plot")].some(
          (plot) => plot.checkVisibility() && !plot.closest("[data-drawn]"),
        ) &&
        "a figure",
    ].filter(Boolean);
  const end = performance.now() + patience;
  for (let calm = 0; calm < 2; calm = unfinished().length > 0 ? 0 : calm + 1) {
    if (performance.now() > end) throw new Error(`The page is still waiting for: ${unfinished().join(", ")}`);
    // A wait for a worker is not spent on frames, which would take the processor from it.
    if (unfinished().length > 0) await new Promise((resolve) => setTimeout(resolve, 20));
    else await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }
}
