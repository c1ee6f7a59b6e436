// A new user's road: a framework's template, the tarball, `init`, and then the project's own scripts.
// With SCAFFOLDS set, a folder there with a template's name is used in place of its shape.
import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, dirname, join } from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.mjs";
import { ROOT, succeed, TOOLS } from "../support/project.mjs";
import { PATIENT, start } from "../support/running.mjs";
import { emptyFolder } from "./installing.mjs";
import { NODES } from "./packed-project.mjs";
import { levelFiles, OTHER_TEMPLATES, TAGGED_LEVEL, WEB_TEMPLATES } from "./templates.mjs";

const ENVIRONMENT = {
  PATH: [dirname(NODES.lts), process.env.PATH, join(TOOLS, ".bin")].join(delimiter),
  NO_COLOR: "1",
  npm_config_audit: "false",
  npm_config_prefer_offline: "true",
};

function initialised(name, { shape, written, install = "npm install" }) {
  const scaffold = join(process.env.SCAFFOLDS ?? ROOT, name);
  const project = emptyFolder(existsSync(scaffold) ? {} : shape);
  if (existsSync(scaffold))
    cpSync(scaffold, project.directory, {
      recursive: true,
      filter: (path) => !/node_modules|bun\.lock/.test(path),
    });
  project.shell = (line) => project.exec("sh", ["-c", line], ENVIRONMENT);
  succeed(project.shell(`${install} "${inject("tarball")}"`));
  expect(succeed(project.shell("node_modules/.bin/ts-dunder init"))).not.toContain("does not know");
  expect(succeed(project.shell("node_modules/.bin/ts-dunder init"))).not.toMatch(
    /Added|Created|Running/,
  );
  return project.write(written);
}

async function freePort() {
  const server = createServer().listen(0, "localhost");
  await once(server, "listening");
  const { port } = server.address();
  server.close();
  return port;
}

async function served(project, command) {
  const port = await freePort();
  const server = start(project, "sh", ["-c", `${command} --port ${port}`], ENVIRONMENT);
  await server.until(/Local:/);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await expect
    .poll(
      () =>
        page.goto(`http://localhost:${port}`).then(
          () => true,
          () => false,
        ),
      PATIENT,
    )
    .toBe(true);
  const shows = (selector, text) =>
    expect.poll(() => page.locator(selector).allInnerTexts(), PATIENT).toEqual([text]);
  return {
    page,
    shows,
    until: server.until,
    stop: () => Promise.all([browser.close(), server.stop()]),
  };
}

/** A click before the page is live does nothing. */
async function clickOpensGate({ page, shows }) {
  await shows("main b", "shut");
  await expect
    .poll(
      () =>
        page
          .getByText("grant")
          .click()
          .then(() => page.locator("main b").innerText()),
      PATIENT,
    )
    .toBe("open");
}

test.each(Object.entries(WEB_TEMPLATES))("%s", async (name, template) => {
  const { view, written, check = "build" } = template;
  const [folder, isNext] = [dirname(view), name === "next"];
  const project = initialised(name, template).write(levelFiles(folder));
  const local = isNext ? "--hostname localhost" : "";

  for (const bundler of isNext ? ["--webpack", "--turbopack"] : [""]) {
    project.write({ ...written, ...levelFiles(folder) });
    for (const script of new Set([check, "build"]))
      succeed(project.shell(`npm run ${script} -- ${bundler}`));
    const built = await served(project, `npm run ${isNext ? "start" : "preview"} -- ${local}`);
    await clickOpensGate(built);
    await built.stop();

    const live = await served(project, `npm run dev -- ${bundler} ${local}`);
    await clickOpensGate(live);
    await live.shows("main i", "present");
    await live.page.evaluate(() => {
      window.wasNotReloaded = true;
    });
    project.write({ [view]: written[view].replace(">grant<", ">grant again<") });
    await live.shows("main button", "grant again");
    expect(await live.page.evaluate(() => window.wasNotReloaded), await live.until(/^/)).toBe(true);
    project.write({ [`${folder}/type.ts`]: TAGGED_LEVEL });
    await live.shows("main i", "empty");
    await live.stop();
  }

  project.write({ [view]: written[view].replace("(Perm.Read)", "(Perm.Read | Perm.Reed)") });
  const { status, output } = project.shell(`npm run ${check}`);
  expect([status === 0, output]).toEqual([
    false,
    expect.stringMatching(new RegExp(`${view}\\(\\d+,\\d+\\): error TS2339`)),
  ]);
});

test.each(Object.entries(OTHER_TEMPLATES))("%s", (name, template) => {
  const project = initialised(name, template);
  expect(
    template.commands
      .map((line) => succeed(project.shell(line)))
      .at(-1)
      .split("\n")
      .at(-1),
  ).toBe("shut");
});

test("the example application starts with one command, and its server refuses what the view was talked into", async () => {
  const { page, shows } = await served({ directory: ROOT }, "npm run application --");
  const publish = page.getByRole("button", { name: "Publish" });
  await page.getByLabel("Draft").waitFor();
  expect([await publish.count(), await page.getByLabel("Draft").isEditable()]).toEqual([0, false]);
  // React marks an element once it listens to it.
  await page.waitForFunction(() =>
    Object.keys(document.querySelector("input")).some((key) => key.startsWith("__reactProps")),
  );
  await page.getByRole("checkbox", { name: "Publish" }).click();
  await publish.click();
  await shows("main [role=status]", "Refused: you lack Write | Publish.");
});
