// Bundles the pages into the node's package, gzipped, as the node serves them.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const OUT = "../reflexarc_node/pages";
const PAGES = ["console", "headset", "home"];
const BUNDLED = ["fflate", "preact", "three", "uplot", "uqr"];

const bundles = await build({
  entryPoints: Object.fromEntries(PAGES.map((page) => [page, `src/${page}/main.tsx`])),
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "none",
  outdir: OUT,
  write: false,
});

const files = new Map<string, Uint8Array | string>([
  ...bundles.outputFiles.map((file) => [basename(file.path), file.contents] as const),
  ...readdirSync("cues").map((name) => [name, readFileSync(join("cues", name))] as const),
  ...PAGES.map((page) => [`${page}.html`, readFileSync(`src/${page}/${page}.html`)] as const),
  ["icon.svg", readFileSync("src/shared/icon.svg")],
  [
    "licences.txt",
    BUNDLED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`)}`).join("\n"),
  ],
]);

rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT);
for (const [name, content] of files) {
  writeFileSync(join(OUT, `${name}.gz`), gzipSync(content, { level: 9 }));
}
