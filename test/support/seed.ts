import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.NEXTOR_TEST_SEED ?? 1983) });
