// Whether the trial of forms finds the best one.
import { contestant, interleave, withField } from "./contest.js";
import { FIXED_FORMS } from "./libraries.js";
import { quiet, quietAtLeast, seriesOf } from "./report.js";

const LENGTH = 12;

/** Races twelve calls at once to `library` against each form of `kernel`, on one core. */
export function againstBestForm(library, kernel, rounds) {
  const start = (name) => contestant(name, { oneCore: true });
  return withField([library, FIXED_FORMS], start, async (_, field) => {
    const TASKS = {
      [library]: ["atOnce", { length: LENGTH }],
      [FIXED_FORMS]: ["eachForm", { kernel, length: LENGTH }],
    };
    await field[library].run("warmUp");
    const results = await interleave(rounds, Object.keys(TASKS), (name) =>
      field[name].run(...TASKS[name]),
    );
    const timesOf = (form) => seriesOf(results, form)[FIXED_FORMS];
    const forms = Object.keys(results[FIXED_FORMS][0]);
    const [best] = forms.sort((a, b) => quiet(timesOf(a)) - quiet(timesOf(b)));
    const [chosen] = (await field[library].run("status")).kernelForms;
    const own = seriesOf(results, "ms")[library];
    const work = `${library}: twelve at once on one core, × the best form held fixed`;
    return {
      note: `The trial chose the form "${chosen}", and the fastest held fixed was "${best}".`,
      target: quietAtLeast(work, own, timesOf(best), 0.96),
    };
  });
}
