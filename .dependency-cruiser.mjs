// Keeps circles out of the imports. ESLint holds the rules on which folder may import which.
export default {
  forbidden: [{ name: "no-circular", severity: "error", from: {}, to: { circular: true } }],
  options: {
    includeOnly: "^(sdk|cli|provider|simulator|tools)/",
    // An import of types alone counts too, because a reader has to follow it all the same.
    tsPreCompilationDeps: true,
  },
};
