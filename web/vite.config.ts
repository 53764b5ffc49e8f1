import { createHash } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { defineConfig, type Plugin, transformWithOxc } from "vite";

const LICENCES = "licences.txt";

/** The service worker, with the list of what it keeps from the start. */
function serviceWorker(): Plugin {
  return {
    name: "service-worker",
    enforce: "post",
    async generateBundle(_, bundle): Promise<void> {
      const assets = Object.keys(bundle).filter((file) => file.startsWith("assets/") && !file.includes("Liberation"));
      const files = ["./", "icon.svg", ...assets.sort()];
      const name = createHash("sha256")
        .update(files.join() + readFileSync("index.html"))
        .digest("hex");
      const { code } = await transformWithOxc(readFileSync("src/service-worker.ts", "utf8"), "service-worker.ts");
      const source = `const BUILD = ${JSON.stringify({ name, files })};\n${code.replace("export {};", "")}`;
      this.emitFile({ type: "asset", fileName: "service-worker.js", source });
    },
  };
}

/** The engine's licences, and after them those of the scripts, which Vite gathers. */
function licences(): Plugin {
  return {
    name: "licences",
    closeBundle(): void {
      const engine = readFileSync("generated/licences.txt", "utf8");
      writeFileSync(`dist/${LICENCES}`, `\ufeff${engine}${readFileSync(`dist/${LICENCES}`, "utf8")}`);
    },
  };
}

export default defineConfig({
  base: "./",
  define: { ENGINE_BYTES: statSync("generated/engine_bg.wasm").size },
  build: { chunkSizeWarningLimit: 1000, license: { fileName: LICENCES } },
  worker: { format: "es" },
  plugins: [serviceWorker(), licences()],
});
