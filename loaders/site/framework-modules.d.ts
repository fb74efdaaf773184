// Framework ships no types for its insides.
declare module "@observablehq/framework/dist/*";
