// Bundles the page into the files that the binary embeds. With --check, only compares them.
import { readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";

const { outputFiles } = await build({
  absWorkingDir: import.meta.dirname,
  entryPoints: [
    { in: "src/main.tsx", out: "bundle" },
    { in: "src/styles/main.css", out: "bundle" },
  ],
  outdir: "../crates/workbench/page",
  banner: { js: "/* Built from web/. Includes Preact, (c) Jason Miller, MIT licence. */" },
  bundle: true,
  minify: true,
  target: "es2023",
  write: false,
});

for (const file of outputFiles) {
  if (!process.argv.includes("--check")) {
    await writeFile(file.path, file.contents);
  } else if ((await readFile(file.path, "utf8")) !== file.text) {
    console.error(`${file.path} is out of date: run \`npm run build\` in web/`);
    process.exitCode = 1;
  }
}
