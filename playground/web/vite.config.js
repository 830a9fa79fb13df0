import { defineConfig } from "vitest/config";

export default defineConfig({
  // Blockly fetches its icons by name, from its authors' site unless it is given a copy.
  publicDir: "node_modules/blockly/media",
  // Blockly is one large chunk, loaded when the Blocks tab is first opened.
  build: { chunkSizeWarningLimit: 1000, license: { fileName: "licences.txt" } },
  // The manual and the examples are outside this folder.
  server: { fs: { allow: ["../.."] } },
  test: {
    projects: [
      { extends: true, test: { name: "unit", dir: "tests/unit", environment: "jsdom" } },
      {
        extends: true,
        test: {
          name: "e2e",
          dir: "tests/e2e",
          globalSetup: "tests/e2e/server.ts",
          fileParallelism: false,
          // These only end a hang. No test measures time.
          testTimeout: 180_000,
          hookTimeout: 180_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});
