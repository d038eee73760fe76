// How much of its bare kernel's speed the product keeps.
import { contestant, interleave, withField } from "./contest.js";
import { FIXED_FORMS } from "./libraries.js";
import { quiet, quietAtLeast, seriesOf } from "./report.js";

const LENGTH = 12;

/** Races twelve calls at once to each of `libraries` against each form of `kernel`, on one core. */
export function againstBestForm(libraries, kernel, rounds) {
  const names = [...libraries, FIXED_FORMS];
  const start = (name) => contestant(name, { oneCore: true });
  return withField(names, start, async (race, field) => {
    await race(0, "warmUp", undefined, libraries);
    const results = await interleave(rounds, names, (name) =>
      field[name].run(name === FIXED_FORMS ? "eachForm" : "atOnce", { kernel, length: LENGTH }),
    );
    const timesOf = (form) => seriesOf(results, form)[FIXED_FORMS];
    const forms = Object.keys(results[FIXED_FORMS][0]);
    const [best] = forms.sort((a, b) => quiet(timesOf(a)) - quiet(timesOf(b)));
    const [inUse] = (await field[libraries[0]].run("status")).kernelForms;
    const times = seriesOf(results, "ms");
    const work = "twelve at once on one core, × the best bare kernel";
    return {
      note: `The library chose the kernel's form "${inUse}". Timed alone, the fastest form was "${best}".`,
      targets: libraries.map((name) =>
        quietAtLeast(`${name}: ${work}`, times[name], timesOf(best), 0.96),
      ),
    };
  });
}
