export {projectionLine, xAxis, yAxis, yearAxis} from "./axis.js";
export {NEUTRAL, seriesColor, seriesStyle, TONES, type LineStyle} from "./color.js";
export {figure, type Panel} from "./figure.js";
export * from "./format.js";
export type {LegendItem} from "./legend.js";
export * from "./quantity.js";
export * from "./scenario.js";
export {selected} from "./subjects.js";
export {tooltip} from "./tooltip.js";
