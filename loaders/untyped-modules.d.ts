// These packages have no type declarations.
declare module "@observablehq/framework/dist/*";
declare module "@observablehq/runtime";
declare module "jsdom";
declare module "markdown-it-deflist";
declare module "markdown-it-footnote";
