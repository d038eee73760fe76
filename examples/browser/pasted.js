// Finds the hash in pasted text. `compare` answers false for most damage, which would look like a
// wrong password, so this names what is wrong instead. It names a cause only where that is sure.
/* exported readPasted */

const HASH_LENGTH = 60;
const MIN_COST = 4;

/** The start of a hash, its cost, and all of bcrypt's alphabet that follows. */
const HASH = /\$2[aby]\$(\d\d)\$[./A-Za-z\d]*/g;
const WHOLE_HASH = /\$2[aby]\$\d\d\$[./A-Za-z\d]{53}(?![./A-Za-z\d])/;
const WITHOUT_FIRST_DOLLAR = /2[aby]\$\d\d\$[./A-Za-z\d]{53}/;
/** Nothing, or text that ends in a space, a sign such as = or :, a bracket or a quote of any language. */
const HARMLESS_START = /^$|^[^$]*[\s:=,;<>"'`\p{Ps}\p{Pe}\p{Pi}\p{Pf}]$/u;

/** Undoes what config files, URLs and word processors do to a hash, even if they did it twice. */
function unescaped(pasted) {
  const visible = pasted.replace(/\p{Cf}/gu, "");
  const withDollars = visible.replace(/\\+(\$|u0024)|%(25)*24/g, "$");
  const undoubled = withDollars.replace(/\$+/g, "$");
  return undoubled.replace(/\\+\/|%(25)*2F/gi, "/");
}

/** Says why a text holds no whole hash. `start` is as much of one as it has. */
function faultIn(text, start) {
  if (WHOLE_HASH.test(text.replace(/\s/g, ""))) {
    return "This hash is split by a space or a line break.";
  }
  if (!start) {
    if (WITHOUT_FIRST_DOLLAR.test(text)) return "This hash must start with a dollar sign.";
    return "This page finds no hash that it can read. It reads those that start like $2b$10$.";
  }
  const isShortened = start.endsWith("...") || text.includes(`${start}…`);
  if (isShortened && start.length < HASH_LENGTH) {
    return "This hash has an ellipsis in it. Copy the whole hash.";
  }
  const what = start.length < HASH_LENGTH ? "breaks off after" : "runs on to";
  return `A bcrypt hash has ${HASH_LENGTH} characters, and this one ${what} ${start.length}.`;
}

/** Returns `{ stored }`, the hash alone, or `{ fault }`, a sentence for the user. */
function readPasted(pasted, maxCost) {
  const text = unescaped(pasted);
  const [found, second] = text.matchAll(HASH);
  if (second) return { fault: "There is more than one hash here. Paste only one." };
  if (found?.[0].length !== HASH_LENGTH) return { fault: faultIn(text, found?.[0]) };

  // Formats such as WordPress's put a prefix before bcrypt, and hash the password differently.
  if (!HARMLESS_START.test(text.slice(0, found.index))) {
    return {
      fault: "The text before this hash may be part of it. This page reads only plain bcrypt.",
    };
  }
  const cost = Number(found[1]);
  if (cost < MIN_COST || cost > maxCost) {
    return { fault: `This hash has cost ${cost}, and this page takes ${MIN_COST} to ${maxCost}.` };
  }
  return { stored: found[0] };
}
