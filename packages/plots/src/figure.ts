/** One tidy row. A number that does not exist is `null`, and leaves a gap. */
export type Row = Readonly<Record<string, string | number | null | undefined>>;

/** The field of the rows that an axis shows, and how it is scaled and labelled. */
export interface Axis {
  /** The name of the field of each row that holds the value. */
  readonly field: string;
  /** The text beside the axis, with its units. */
  readonly label: string;
  /** `whole` suits years and ages: ticks at whole numbers, with no thousands separator. */
  readonly type?: "linear" | "log" | "whole" | "category" | "percent";
  /** Values that the axis must reach, such as 0. */
  readonly include?: readonly number[];
  /** The axis ends here at the latest, and what lies beyond is cut off. */
  readonly most?: number;
}

interface Styled {
  /** Draws only the rows whose field has this value. A rule is drawn only in the panels that have such rows. */
  readonly where?: readonly [field: string, value: string | number];
  /** In the text's colour, whatever the series. */
  readonly ink?: boolean;
  /** In this colour, whatever the series. */
  readonly color?: string;
  readonly dashed?: boolean;
  readonly opacity?: number;
  /** Its entry in the legend. */
  readonly label?: string;
}

/** Unless it names another field, a layer draws the `y` axis's. */
export type Layer = Styled &
  /** `arrows` show the order of its rows. */
  (
    | { readonly mark: "line"; readonly y?: string; readonly by?: string; readonly arrows?: boolean }
    | { readonly mark: "dot" | "bar" | "stack"; readonly y?: string }
    /** An interval that has a `from` and no `to` has no upper end. */
    | { readonly mark: "band" | "whisker" | "span"; readonly from: string; readonly to: string }
    | { readonly mark: "text"; readonly text: string }
    /** Coloured by `value`, about 0 if it is `signed`. A bubble's area is its size. `range` widens the scale of either. */
    | {
        readonly mark: "tile" | "bubble";
        readonly value: string;
        readonly signed?: boolean;
        readonly range?: readonly [number, number];
      }
    | { readonly mark: "horizontal" | "vertical"; readonly at: number; readonly text?: string }
    | { readonly mark: "diagonal" }
    /** A tinted part of the plane. An absent side is the frame's. */
    | {
        readonly mark: "zone";
        readonly x: readonly [number | null, number | null];
        readonly y: readonly [number | null, number | null];
        readonly color: string;
        readonly text: string;
      }
  );

/** A figure as plain data, which `render` draws at any width. */
export interface Figure {
  /** The data, with the fields that the axes, the layers, `series` and `panel` name. */
  readonly rows: readonly Row[];
  /** The horizontal axis. */
  readonly x: Axis;
  /** The vertical axis. Its label is written above the panels. */
  readonly y: Axis;
  /** The marks, drawn in this order, so that later ones lie on top. */
  readonly layers: readonly Layer[];
  /** The field that tells series apart. Names get the palette's colours, and numbers a ramp. */
  readonly series?: string;
  /** Colours by name, so that a fleet or a stock keeps its own in every figure. */
  readonly colors?: Readonly<Record<string, string>>;
  /** The field that splits the rows into small panels, one for each of its values. */
  readonly panel?: string;
  /** The axes that each panel scales to its own rows. By default the panels share both. */
  readonly free?: "x" | "y" | "both";
  /** The least width of a panel, in pixels. By default 280. */
  readonly panelWidth?: number;
  /** A panel's height over its width. */
  readonly aspect?: number;
  /** A warning that is written on the figure itself, so that no copy of it is without it. */
  readonly stamp?: string;
}
