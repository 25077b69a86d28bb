// One history for every control, so that Ctrl-Z takes back the last change wherever it was made.

export interface Step {
  /** What it did, for the buttons' titles. */
  readonly label: string;
  undo(): void;
  redo(): void;
}

const MOST_STEPS = 500;
/** Typing is one step until it pauses for this long. */
const PAUSE_MS = 1000;

export class History {
  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private typedAt = -Infinity;

  get last(): Step | undefined {
    return this.done.at(-1);
  }

  get next(): Step | undefined {
    return this.undone.at(-1);
  }

  /** Does a step. */
  take(step: Step, isTyping = false): void {
    const goesOn = isTyping && this.last?.label === step.label && performance.now() - this.typedAt < PAUSE_MS;
    this.done.push(goesOn ? { ...step, undo: (this.done.pop() as Step).undo } : step);
    if (this.done.length > MOST_STEPS) this.done.shift();
    this.undone = [];
    this.typedAt = isTyping ? performance.now() : -Infinity;
    step.redo();
  }

  undo(): void {
    this.move(this.done, this.undone)?.undo();
  }

  redo(): void {
    this.move(this.undone, this.done)?.redo();
  }

  /** Undoes the last step for good. */
  takeBack(): void {
    this.move(this.done, [])?.undo();
  }

  private move(from: Step[], to: Step[]): Step | undefined {
    this.typedAt = -Infinity;
    const step = from.pop();
    if (step) to.push(step);
    return step;
  }
}
