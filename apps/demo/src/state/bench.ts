// The state of the page. Each change to the model or to a run is a step of one history, and is stored at once.
import type { Fault } from "@wham-ts/formats";
import type { Schema } from "../model/schema.js";
import type { Draft, Fitted, Notice, Progress, Project, Run } from "../types.js";
import { holdsAllOf, isSameModel, nameOfRun } from "./changes.js";
import { History } from "./history.js";
import type { Opening } from "./open.js";
import type { Kept, Storage } from "./storage.js";

export interface State extends Kept {
  readonly schema?: Schema;
  readonly selectedId?: string;
  readonly busy?: Progress & { readonly title: string };
  readonly notice?: Notice;
  /** The import that is being shown. */
  readonly opening?: Opening;
  /** The fault whose cell or line was last asked for. */
  readonly sought?: { readonly fault: Fault };
}

const byAge = <T extends Run | Draft>(all: readonly T[], id: string, own: T | undefined): T[] =>
  [...all.filter((each) => each.id !== id), ...(own ? [own] : [])].sort((a, b) => a.created - b.created);

export class Bench {
  state: State = { runs: [], drafts: [] };
  readonly history = new History();
  onChange?: () => void;
  private runCount = 0;
  private lastCreated = 0;

  constructor(private readonly storage: Storage) {}

  get selected(): Run | undefined {
    const { runs, selectedId } = this.state;
    return runs.find(({ id }) => id === selectedId) ?? runs.at(-1);
  }

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    this.onChange?.();
  }

  async recall(): Promise<void> {
    const kept = await this.storage.recall();
    const { runs, project } = kept;
    this.runCount = Math.max(runs.length, ...runs.map(({ name }) => Number(/^Run (\d+)/.exec(name)?.[1] ?? 0)));
    this.set({ ...kept, selectedId: project && runs.findLast((run) => isSameModel(run.project, project))?.id });
  }

  /** Changes the model, as a step that can be undone. With `isTyping`, quick changes with one label make one step. */
  edit(project: Project, label: string, isTyping = false): void {
    const before = this.state.project;
    if (!before) this.show(project);
    else this.history.take({ label, undo: () => this.show(before), redo: () => this.show(project) }, isTyping);
  }

  /** Undoes the last edit so that it cannot be redone, and shows `project`. */
  takeBack(project: Project): void {
    this.history.takeBack();
    this.show(project);
  }

  /** Shows another model. The present one is set aside as a draft, unless a run or a draft holds it. `from` is the draft that is being brought back. */
  replace(project: Project, label: string, from?: Draft): void {
    const { project: before, runs, drafts } = this.state;
    if (!before) {
      this.show(project);
      return;
    }
    const isHeld = [{ project }, ...runs, ...drafts].some((each) => holdsAllOf(each.project, before));
    const aside = isHeld ? undefined : { ...this.stamp(), project: before };
    const swap = (shown: Project, kept?: Draft, dropped?: Draft) => (): void => {
      if (kept) this.putDraft(kept.id, kept);
      this.show(shown);
      if (dropped) this.putDraft(dropped.id, undefined);
    };
    this.history.take({ label, undo: swap(before, from, aside), redo: swap(project, aside, from) });
  }

  /** Adds a run and selects it. Without a label, the run is named by how it differs from an earlier one. */
  addRun(fit: Fitted, project: Project, label?: string): void {
    const { name, from } = label
      ? { name: label, from: undefined }
      : nameOfRun(project, this.state.runs, this.state.schema);
    const run = { ...fit, ...this.stamp(), name: `Run ${++this.runCount}: ${name}`, from, project };
    this.putRun(run.id, run);
    this.set({ selectedId: run.id });
  }

  /** Adds results to a run as it is now, unless it has been deleted. */
  update(id: string, change: Partial<Run>): void {
    const run = this.state.runs.find((each) => each.id === id);
    if (run) this.putRun(id, { ...run, ...change });
  }

  /** Changes one field of a run, as a step that can be undone. */
  amend<Key extends keyof Run>(run: Run, key: Key, value: Run[Key], label: string, isTyping = false): void {
    const to = (own: Run[Key]) => () => this.update(run.id, { [key]: own });
    const now = this.state.runs.find(({ id }) => id === run.id) ?? run;
    this.history.take({ label, undo: to(now[key]), redo: to(value) }, isTyping);
  }

  remove({ id, name }: Run): void {
    let last: Run | undefined;
    this.history.take({
      label: `delete ${name}`,
      undo: () => this.putRun(id, last),
      redo: () => {
        last = this.state.runs.find((each) => each.id === id);
        this.putRun(id, undefined);
      },
    });
  }

  discard(draft: Draft): void {
    const to = (own?: Draft) => () => this.putDraft(draft.id, own);
    this.history.take({ label: "delete a model that was set aside", undo: to(draft), redo: to() });
  }

  private stamp(): { id: string; created: number } {
    this.lastCreated = Math.max(Date.now(), this.lastCreated + 1);
    return { id: String(this.lastCreated), created: this.lastCreated };
  }

  private show(project: Project): void {
    this.set({ project });
    this.keep("project", project, "The model");
  }

  private putRun(id: string, run: Run | undefined): void {
    this.set({ runs: byAge(this.state.runs, id, run) });
    this.keep(`run ${id}`, run, run?.name);
  }

  private putDraft(id: string, draft: Draft | undefined): void {
    this.set({ drafts: byAge(this.state.drafts, id, draft) });
    this.keep(`draft ${id}`, draft, draft && "The model that was set aside");
  }

  private async keep(...[key, value, what]: [...Parameters<Storage["keep"]>, string | undefined]): Promise<void> {
    if ((await this.storage.keep(key, value)) || !what) return;
    const message = "This browser would not store it. Download it if you want to keep it.";
    this.set({ notice: { tone: "caution", title: `${what} will be lost on a reload`, faults: [{ message }] } });
  }
}
