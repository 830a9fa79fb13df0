// Runs the real server, on a free port, for as long as the tests do.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  interface ProvidedContext {
    address: string;
  }
}

export default async function serve(project: TestProject) {
  const args = [
    "run",
    "--locked",
    "--package",
    "playground",
    "--",
    "--site",
    "dist",
    "--port",
    "0",
  ];
  const server = spawn("cargo", args, { stdio: ["ignore", "pipe", "inherit"] });
  for await (const line of createInterface(server.stdout)) {
    const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)?.[0];
    if (!address) continue;
    project.provide("address", address);
    return () => void server.kill();
  }
  throw new Error("the server ended without printing its address");
}
