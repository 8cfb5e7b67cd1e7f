// The records of Chart.cs, as JSON.

type Point = [number, number];
type Span = [number, number];

interface Axis {
  label: string;
  min: number;
  max: number;
  logMin?: number | null;
  isLog?: boolean;
  floor?: number | null;
}

interface Curve {
  label: string;
  y: (number | null)[];
  color: string;
  style: "line" | "backdrop" | "stems";
}

interface Markers {
  label: string;
  points: Point[];
  color: string;
  shape: "dot" | "ring" | "cross";
}

interface Frame {
  x: number[];
  curves: Curve[];
  label?: string;
  markers: Markers[];
}

interface Mask {
  limit: Point[];
  isAbove: boolean;
}

interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  frames: Frame[];
  caption: string;
  masks: Mask[];
  snaps: number[];
  shape: "half" | "wide" | "complexPlane";
  stage?: number | null;
  underlay?: Frame | null;
}

type Plot = import("uplot");
