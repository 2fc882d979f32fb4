import assert from "node:assert/strict";

import {
  MARKUP,
  colourAt,
  column,
  placeOf,
  previewMission,
  rectangle,
  withBrowser,
  withData,
} from "./harness.js";

withBrowser("the preview of a mission", async (pageTest) => {
  // The wall cuts off the strip to its east.
  const preview = previewMission({
    area: { size: [200, 120], keep_out: [rectangle(160, -5, 170, 125)] },
    target: [{ gaussian: { mean: [120, 90], sigma: 10 } }],
    agents: [{ name: "scout", max_speed: 10, start: [30, 20] }],
  });

  await pageTest("tells free, kept-out and unreachable ground apart", preview, async (page) => {
    const ground = page.locator(".ground");
    assert.equal((await colourAt(ground, 100, 60))[3], 0);
    for (const [label, east] of Object.entries({ "keep-out": 165, unreachable: 185 })) {
      const swatch = page.locator(".legend .key", { hasText: label }).locator(".swatch");
      const [red, green, blue] = await colourAt(ground, east, 60);
      const key = await swatch.evaluate((one) => one.style.backgroundColor);
      assert.equal(`rgb(${red}, ${green}, ${blue})`, key);
    }
    assert.match(await page.textContent(".facts"), /19,200\sm² to cover/);
  });

  await pageTest("has north at the top, for the target and the starts", preview, async (page) => {
    const target = page.locator("#map canvas").first();
    assert.ok((await colourAt(target, 120, 90))[1] > (await colourAt(target, 120, 30))[1] + 100);
    const { west, east, south, north } = await placeOf(page, ".agent");
    assert.ok(Math.hypot((west + east) / 2 - 30, (south + north) / 2 - 20) < 0.5);
    assert.equal(await page.textContent(".name"), "scout-1");
    assert.equal(await page.textContent("#north"), "N");
  });

  await pageTest("has a true scale bar, on a phone too", preview, async (page) => {
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 800 });
      await colourAt(page.locator(".ground"), 1, 1);
      const { west, east } = await placeOf(page, "#scale-bar path");
      const stated = parseFloat(await page.textContent("#scale-bar"));
      assert.ok(Math.abs((east - west) / stated - 1) < 0.05, `${east - west} for ${stated}`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
  });

  const turning = withData(preview, (data) => {
    data.starts[0].heading_deg = 0;
    data.frame = [100, 200, 100, 0].map((x, corner) => [x, [0, 60, 120, 60][corner]]);
  });
  await pageTest("shows a heading and the planner's box", turning, async (page) => {
    const { south, north } = await placeOf(page, "path.agent");
    assert.ok(north - 20 > 1.3 * (20 - south), "the tip is to the north");
    assert.ok(Math.abs((await placeOf(page, "#frame")).north - 120) < 1);
  });

  for (const size of [[200], [200, 120, 50]]) {
    const other = previewMission({ area: { size }, target: null });
    await pageTest(`marks the starts with ${size.length} axes`, other, async (page) => {
      await page.locator(".agent").nth(2).waitFor();
      assert.equal(await page.locator("#starts th").count(), 1 + size.length);
    });
  }

  const named = previewMission({ name: MARKUP, agents: [{ name: MARKUP, max_speed: 10 }] });
  await pageTest("keeps names that look like markup as text", named, async (page) => {
    assert.equal(await page.textContent("h1"), MARKUP);
    assert.deepEqual(await column(page, "#starts", 1), [`${MARKUP}-1`]);
    assert.equal(await page.textContent(".agent title"), `${MARKUP}-1`);
    assert.equal(await page.locator("#made").count(), 0);
  });
});
