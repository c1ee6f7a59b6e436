// Real editors, each set up from the manual's own blocks, in a project on TypeScript 7.
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { FILES, M, MAIN } from "../e2e/editors.mjs";
import { NODES, PackedProject } from "../e2e/packed-project.mjs";
import { launchBrowser } from "../support/browser.mjs";
import { Project, plainEnvironment, ROOT, succeed } from "../support/project.mjs";

const CODE_SERVER = join(ROOT, "test/editors/node_modules/code-server");
const PATIENTLY = { timeout: 90_000 };

const projectFor = (section) =>
  new PackedProject(
    section,
    { ...FILES, [M]: `${MAIN}a & b;\n` },
    { version: "7.1", page: "docs/editor.md" },
  );

test("Neovim shows the true hover, completions and diagnostics", () => {
  const project = projectFor("Neovim").write({
    "probe.lua": `vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
      local function ask(method, line, character)
        local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
        return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))).result
      end
      io.stdout:write(vim.fn.json_encode({
        diagnostics = vim.tbl_map(function(each) return { each.lnum + 1, each.message } end, vim.diagnostic.get(0)),
        hover = ask("hover", 2, 30).contents.value,
        completions = vim.tbl_map(function(each) return each.label end, ask("completion", 2, 66).items),
      }))`,
  });
  const seen = JSON.parse(
    succeed(
      project.shell(
        `XDG_CACHE_HOME=.cache nvim --headless -n -i NONE -u init.lua ${M} -c "luafile probe.lua" -c "qa!"`,
      ),
    ),
  );
  expect(seen).toEqual({
    diagnostics: [[11, expect.stringContaining("'&'")]],
    hover: expect.stringContaining("const tripled: Vec"),
    completions: expect.arrayContaining(["scale", "size"]),
  });
});

/** Its own installer would compile native modules that the editor does without. */
function completeCodeServer() {
  for (const folder of ["lib/vscode", "lib/vscode/extensions"]) {
    const cwd = join(CODE_SERVER, folder);
    if (!existsSync(join(cwd, "node_modules")))
      execFileSync(
        "npm",
        ["install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"],
        { cwd, env: plainEnvironment() },
      );
  }
}

async function startCodeServer(project) {
  completeCodeServer();
  const home = new Project({
    "data/User/settings.json": {
      "telemetry.telemetryLevel": "off",
      "workbench.startupEditor": "none",
      "extensions.autoCheckUpdates": false,
    },
  });
  const args = [
    join(CODE_SERVER, "out/node/entry.js"),
    "--config",
    home.path("config.yaml"),
    "--user-data-dir",
    home.path("data"),
    "--disable-telemetry",
    "--disable-update-check",
  ];
  const env = { ...plainEnvironment(), HOME: home.directory, EXTENSIONS_GALLERY: "{}" };
  execFileSync(
    NODES.lts,
    [...args, "--install-extension", join(ROOT, "editors/vscode/dist/ts-dunder.vsix")],
    { env },
  );
  const server = spawn(
    NODES.lts,
    [
      ...args,
      "--auth",
      "none",
      "--bind-addr",
      "127.0.0.1:0",
      "--disable-workspace-trust",
      project.directory,
    ],
    { env, detached: true },
  );
  onTestFinished(() => process.kill(-server.pid));
  for await (const line of createInterface(server.stdout))
    if (/listening on http:/.test(line)) return /http:\S+/.exec(line)[0];
  throw new Error("code-server did not start");
}

test("VS Code shows the true hover and completions, and each diagnostic once", async () => {
  const project = projectFor("VS Code");
  const origin = await startCodeServer(project);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(PATIENTLY.timeout);
  await page.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await page.goto(origin);
  await page.getByRole("treeitem", { name: "src" }).click();
  await page.getByRole("treeitem", { name: "main.ts" }).click();
  await page.locator(".squiggly-error").first().waitFor({ state: "attached" });
  await page.keyboard.press("Control+Shift+M");
  const problems = () =>
    page.locator(".markers-panel .marker-message-details-container").allInnerTexts();
  await expect.poll(problems, PATIENTLY).toEqual([expect.stringContaining("77001")]);

  await page.locator(".view-line", { hasText: "take(1" }).click();
  await page.keyboard.press("End");
  await page.keyboard.type(" tripled.s", { delay: 100 });
  await page.keyboard.press("Control+Space");
  const offered = async () =>
    (await page.locator(".suggest-widget .label-name").allInnerTexts())
      .slice(0, 3)
      .filter((name) => name.startsWith("s"));
  await expect.poll(offered, PATIENTLY).toEqual(["scale", "size"]);
  await page.keyboard.type("ize;", { delay: 100 });

  await page
    .locator(".view-line span span", { hasText: /^\s*tripled\s*$/ })
    .first()
    .hover();
  await expect
    .poll(
      () => page.locator(".monaco-hover:visible .monaco-tokenized-source").allInnerTexts(),
      PATIENTLY,
    )
    .toEqual(["const tripled: Vec"]);
  await expect.poll(problems, PATIENTLY).toEqual([expect.stringContaining("77001")]);
  mkdirSync(join(ROOT, "test-results"), { recursive: true });
  await page.screenshot({ path: join(ROOT, "test-results/vscode.png") });
});
