import fc from "fast-check";

fc.configureGlobal({ seed: 20_240_510, numRuns: 200 });
