import type { Fault } from "@wham-ts/formats";
import type { Item } from "@wham-ts/report";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { faultsOf } from "../engine/client.js";
import { beside, isTableName } from "../files/paths.js";
import { withFile } from "../files/references.js";
import type { ViewProps } from "../model/file-view.js";
import { WriteOut } from "../model/write-out.js";
import { FaultList } from "../parts/fault-list.js";
import { Field } from "../parts/field.js";
import { Items } from "../parts/sections.js";
import { saveProject } from "../results/downloads.js";
import { type Cells, cellOf, cellsOf, csvOf, NO_CELLS, type Rows } from "./cells.js";
import { Grid } from "./grid.js";
import { type Listed, tablesOf, withTable } from "./listing.js";
import { plotOf } from "./plots.js";

const ALL = "*";
/** The table that was last open, which outlasts a visit to another tab. */
let lastOpen: string | undefined;

function TableView({
  bench,
  project,
  faults,
  warnings,
  sought,
  table,
  onRename,
}: ViewProps & { table: Listed; onRename(id: string): void }): JSX.Element {
  const content = project.files[table.file];
  const { cells, unread } = useMemo((): { cells: Cells; unread?: readonly Fault[] } => {
    try {
      return { cells: content === undefined ? NO_CELLS : cellsOf(content, table.file, table.sheet) };
    } catch (error) {
      return { cells: NO_CELLS, unread: faultsOf(error) };
    }
  }, [content]);
  const plot = useMemo(() => (cells.rows.length > 0 ? [plotOf(content, table)] : []), [cells]);
  const marked = (list: readonly Fault[], tone: "bad" | "caution") =>
    list
      .filter(({ file }) => file === table.id)
      .map((fault) => [cellOf(fault, cells).join(), { tone, text: fault.message }] as const);
  const place = useMemo(
    () => (sought?.fault.file === table.id ? { place: cellOf(sought.fault, cells) } : undefined),
    [sought],
  );
  const onChange = (rows: Rows, what: string): void => {
    const [changed, id] = withTable(bench.state.project ?? project, table, csvOf(rows, cells));
    bench.edit(changed, `${what} in ${table.id}`);
    onRename(id);
  };
  return (
    <>
      {unread && (
        <FaultList
          tone="bad"
          title="This file cannot be shown as cells. Paste a table in its place, or drop a mended file."
          faults={unread}
        />
      )}
      <p class="caption">
        {!table.key && "The model does not use this table until the model file names it. "}
        {cells.rows.length === 0
          ? "Click the first cell, and paste a table with its headings."
          : "Type in a cell, or paste from a spreadsheet. To replace the whole table, press Ctrl-A first."}
        {/\.xlsx$/i.test(table.file) && " A change turns this sheet into a CSV file."}
      </p>
      <Grid
        label={table.id}
        rows={cells.rows}
        marks={new Map([...marked(warnings, "caution"), ...marked(faults, "bad")])}
        sought={place}
        onChange={onChange}
        onFailure={(error) =>
          bench.set({ notice: { tone: "bad", title: "That could not be pasted", faults: faultsOf(error) } })
        }
      />
      <Items items={plot} />
    </>
  );
}

export function TablesView(props: ViewProps): JSX.Element {
  const { bench, project, faults, warnings, sought } = props;
  const [wanted, setWanted] = useState(lastOpen);
  const [isNaming, setIsNaming] = useState(false);
  useLayoutEffect(() => {
    if (sought) setWanted(sought.fault.file);
  }, [sought]);
  lastOpen = wanted;
  const tables = tablesOf(project);
  const table = wanted === ALL ? undefined : (tables.find(({ id }) => id === wanted) ?? tables[0]);
  const plots = useMemo(
    (): Item[] =>
      table ? [] : tables.flatMap((each) => (each.isMissing ? [] : plotOf(project.files[each.file], each))),
    [table === undefined, project],
  );
  const describe = ({ id, key, isMissing }: Listed): string => {
    const count = [...faults, ...warnings].filter(({ file }) => file === id).length;
    const use = isMissing ? "missing" : (key?.join(".").replace(/\.data$/, "") ?? "not used");
    return `${id} (${use})${count > 0 ? `: ${count} to look at` : ""}`;
  };
  const add = (typed: string): void => {
    const name = beside(project.main, isTableName(typed) ? typed : `${typed}.csv`);
    if (!(name in project.files)) bench.edit(withFile(project, name, ""), `add ${name}`);
    setWanted(name);
    setIsNaming(false);
  };
  const remove = ({ file }: Listed): void => {
    const { [file]: _, ...files } = project.files;
    bench.edit({ ...project, files }, `remove ${file}`);
  };
  const { imported } = project;
  return (
    <div class="tables">
      <div class="row">
        {tables.length > 0 && (
          <select
            aria-label="Table"
            value={table?.id ?? ALL}
            onChange={({ currentTarget }) => setWanted(currentTarget.value)}
          >
            {tables.map((each) => (
              <option key={each.id} value={each.id}>
                {describe(each)}
              </option>
            ))}
            <option value={ALL}>Plots of all the tables</option>
          </select>
        )}
        {table && (
          <button type="button" onClick={() => setWanted(ALL)}>
            Plot all
          </button>
        )}
        <button type="button" aria-expanded={isNaming} onClick={() => setIsNaming(!isNaming)}>
          New table
        </button>
        {table && !table.key && (
          <button type="button" onClick={() => remove(table)}>
            Remove
          </button>
        )}
      </div>
      {isNaming && (
        <Field
          aria-label="The new table's name"
          placeholder="Its name, such as autumn.csv, and then Enter"
          value=""
          autofocus
          onCommit={add}
        />
      )}
      {table ? <TableView key={table.id} {...props} table={table} onRename={setWanted} /> : <Items items={plots} />}
      {!tables.some(({ key }) => key) && (
        <div>
          <p class="caption">This model names no tables: its data are within its own file, or an ASAP3 file.</p>
          <WriteOut bench={bench} project={project} />
        </div>
      )}
      <div class="row">
        <button type="button" onClick={() => saveProject(project)}>
          Download the model and its tables
        </button>
        {imported && (
          <button type="button" onClick={() => bench.set({ opening: { account: imported } })}>
            Show how it was imported
          </button>
        )}
      </div>
    </div>
  );
}
