// Runs at the end of a report: points, drags and clicks, then leaves what it saw in the page for BrowserTests.
(async () => {
  const seen = { errors };
  const settle = () => new Promise(resolve => setTimeout(resolve, 50));
  const titled = title => figures.find(figure => figure.chart.title === title);
  const elementOf = figure => figure.holder.closest("figure");

  async function mouse({ plot }, type, x, y) {
    const box = plot.over.getBoundingClientRect();
    plot.over.dispatchEvent(
      new MouseEvent(type, {
        bubbles: true,
        movementX: 1,
        clientX: box.left + plot.valToPos(x, "x"),
        clientY: box.top + plot.valToPos(y, "y"),
      }),
    );
    await settle();
  }

  // Axes and grid are grey, so a strongly blue pixel belongs to a curve or a marker.
  function hasCurve({ plot: { ctx } }) {
    const { data } = ctx.getImageData(0, 0, ctx.canvas.width, ctx.canvas.height);
    return data.some((red, i) => i % 4 === 0 && data[i + 2] - red > 80 && data[i + 3] > 100);
  }

  try {
    await settle();
    seen.heading = document.querySelector("h1").textContent;
    seen.images = document.images.length;
    seen.drawn = figures.filter(hasCurve).map(figure => figure.chart.title);

    const magnitude = titled("Magnitude"),
      range = () => [magnitude.plot.scales.x.min, magnitude.plot.scales.x.max];
    await mouse(magnitude, "mouseenter", 50, -20);
    await mouse(magnitude, "mousemove", 50, -20);
    const values = [...elementOf(magnitude).querySelectorAll(".u-value")].map(cell =>
      Number(cell.textContent.replace("−", "-")),
    );
    [seen.readHz, seen.readDb] = [values[0], values.at(-1)];

    for (const [type, hz] of [
      ["mousemove", 100],
      ["mousedown", 100],
      ["mousemove", 200],
      ["mouseup", 200],
    ]) {
      await mouse(magnitude, type, hz, -20);
    }
    seen.zoomed = range();
    await mouse(magnitude, "dblclick", 150, -20);
    seen.reset = range();

    elementOf(magnitude).querySelector("button").click();
    await settle();
    seen.shareOfLogMiddle =
      magnitude.plot.valToPos(Math.sqrt(range()[0] * range()[1]), "x") / magnitude.plot.over.clientWidth;

    const plane = titled("Poles and zeros");
    const zero = plane.frame.markers[0].points.find(point => Math.abs(Math.hypot(...point) - 1) < 1e-9);
    await mouse(plane, "mouseenter", ...zero);
    await mouse(plane, "mousemove", ...zero);
    seen.zero = elementOf(plane).querySelector("output").textContent;

    const slider = document.querySelector(".step input");
    slider.value = 0;
    slider.dispatchEvent(new Event("input"));
    await settle();
    seen.firstStep = slider.nextSibling.textContent;
  } catch (error) {
    errors.push(`${error}`);
  }

  document.body.appendChild(
    Object.assign(document.createElement("pre"), { id: "findings", textContent: JSON.stringify(seen) }),
  );
})();
