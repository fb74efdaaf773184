// These packages have no type declarations.
declare module "@observablehq/framework/dist/*";
declare module "@observablehq/runtime";
declare module "cross-spawn";
declare module "jsdom";
declare module "markdown-it-deflist";
