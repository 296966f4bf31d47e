// What keys and buttons do. No letter changes points: someone may begin a comment without C.

const FIELDS = "#points, #comment, #jump";
const undoSteps = [];
let markOnEntering = null; // the state when the points field got the focus
let lastKey = ""; // outside the fields

function snapshot() {
  return { position, mark: markOf(present()), confirms: !needsReview(present()) };
}

function change(part, typing = null) {
  const last = undoSteps.at(-1);
  // All that is typed into a field in one go is one step.
  if (!typing || last?.typing !== typing || last.position !== position) {
    undoSteps.push({ ...snapshot(), typing });
  }
  setMark(present(), { ...markOf(present()), ...part });
  showMark(typing);
}

function undo() {
  const step = undoSteps.pop();
  if (!step) return;
  setMark(answers[step.position], step.mark, step);
  showAnswer(step.position);
}

// Taking the last tick away leaves the answer open: 0 points are never given by accident.
function toggleLine(line) {
  const ticks = markOf(present()).ticks.map((tick, other) => (other === line ? !tick : tick));
  change({ ticks, points: ticks.includes(true) ? pointsFor(ticks) : null });
}

function tickAll(tick) {
  const ticks = rubric.map(() => tick);
  change({ ticks, points: pointsFor(ticks) });
}

function enterPoints() {
  element("points").focus();
  element("points").select();
}

function typePoints() {
  const field = element("points");
  const text = field.value.trim();
  const points = text === "" ? null : Number(text.replace(",", "."));
  const isValid = text === "" || (/^(\d+[.,]?|\d*[.,]\d\d?)$/.test(text) && points <= maximum);
  showRefusal(isValid ? "" : say("badPoints", { maximum: localised(maximum) }));
  if (isValid) return change({ points }, field);
  // The 1 of a refused 15 must not stay.
  if (markOf(present()).points !== markOnEntering.mark.points || !markOnEntering.confirms) {
    setMark(present(), markOnEntering.mark, markOnEntering);
  }
  showMark(field);
}

// Whoever types 1,5 without P means points, and not the lines 1 and 5.
function beginDecimal(digit, separator) {
  if (keys[digit]) undo();
  element("points").focus();
  element("points").value = digit + separator;
  typePoints();
}

// Refused points hold everything up, so that they cannot be overlooked.
function isHeldUp() {
  const isRefused = element("points").getAttribute("aria-invalid") === "true";
  if (isRefused) element("points").focus();
  return isRefused;
}

function toggleComment(index) {
  const text = reusableComments()[index];
  if (text === undefined) return;
  const comment = markOf(present()).comment.trim();
  const without = `\n${comment}\n`.replace(`\n${text}\n`, "\n");
  change({ comment: (holds(comment, text) ? without : `${comment}\n${text}`).trim() });
}

function memoriseComment() {
  const lines = markOf(present()).comment.split("\n").map((line) => line.trim());
  memorise(lines.filter(Boolean));
  if (!reusableComments().length) tell(say("noComments"));
  showMark();
}

function forgetComment(index) {
  forget(reusableComments()[index]);
  showMark();
}

function go(newPosition) {
  if (newPosition >= 0 && newPosition < answers.length) showAnswer(newPosition);
  element("answer").focus();
}

function goToNextOpen() {
  const later = answers.findIndex((answer, index) => index > position && isOpen(answer));
  const found = later >= 0 ? later : answers.findIndex(isOpen);
  if (found < 0 || found === position) tell(say(found < 0 ? "allMarked" : "lastOpen"));
  go(found);
}

function save() {
  const file = marksFile();
  if (!file.marks.length) return tell(say("nothingToSave"));
  const link = document.createElement("a");
  link.download = `${page.name}.marks.json`;
  link.href = URL.createObjectURL(
    new Blob([JSON.stringify(file, null, 1)], { type: "application/json" }),
  );
  link.click();
  tell(say("saved", { name: link.download, n: file.marks.length }));
  showProgress();
}

async function load() {
  const chosen = element("file").files[0];
  const file = await chosen?.text().then(JSON.parse).catch(() => null);
  element("file").value = "";
  if (faultOf(file)) return tell(say(faultOf(file)));
  const tally = takeFile(file);
  const refused = tally.refused.length ? say("notLoaded", { numbers: numbersOf(tally.refused) }) : "";
  tell(`${say("loaded", tally)} ${refused}`);
  showList();
  showMark();
}

// By the id of the button.
const actions = {
  all: () => tickAll(true),
  none: () => tickAll(false),
  clear: () => change({ points: null, ticks: rubric.map(() => false) }),
  confirm: () => needsReview(present()) && change({}),
  memorise: memoriseComment,
  previous: () => go(position - 1),
  next: () => go(position + 1),
  "next-open": goToNextOpen,
  save,
  load: () => element("file").click(),
};

const keys = {
  "+": actions.all,
  0: actions.none,
  delete: actions.clear,
  "=": actions.confirm,
  arrowleft: actions.previous,
  arrowright: actions.next,
  enter: goToNextOpen,
  m: memoriseComment,
  s: save,
  l: actions.load,
  c: () => element("comment").focus(),
  g: () => element("jump").focus(),
  p: enterPoints,
  q: () => element("question").toggleAttribute("open"),
  a: () => element(element("model").toggleAttribute("open") ? "background" : "answer").focus(),
  r: () => tell(say(reusableComments().length ? "whichComment" : "noComments")),
};
rubric.slice(0, 9).forEach((_, line) => (keys[line + 1] = () => toggleLine(line)));

function leaveField() {
  tell("");
  showMark();
  element("answer").focus();
}

function actionFor(event, last) {
  const key = event.key.toLowerCase();
  const isInField = event.target.matches(FIELDS);
  if (event.altKey || event.isComposing) return null;
  if (event.ctrlKey || event.metaKey) {
    return { enter: goToNextOpen, s: save, z: isInField || event.shiftKey ? null : undo }[key];
  }
  if (isInField) {
    return key === "enter" && { points: goToNextOpen, jump: leaveField }[event.target.id];
  }
  if (last === "r" && /^\d$/.test(key)) return () => toggleComment(key - 1);
  if (/^\d[.,]$/.test(last + key)) return () => beginDecimal(last, key);
  if (key === "enter" && event.target.matches("button, summary")) return null;
  return keys[key];
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Shift") return; // some keyboards need it for digits
  const action = actionFor(event, lastKey);
  const isPlain = !(event.ctrlKey || event.metaKey || event.altKey);
  const choosesComment = lastKey === "r" && /^\d$/.test(event.key);
  lastKey = isPlain && !choosesComment && !event.target.matches(FIELDS) ? event.key.toLowerCase() : "";
  if (event.key === "Escape") return leaveField();
  if (!action) return;
  event.preventDefault();
  if (isHeldUp() || (event.repeat && !event.key.startsWith("Arrow"))) return;
  tell("");
  action();
});

document.addEventListener("click", (event) => {
  const target = event.target.closest("button, .line");
  lastKey = "";
  if (!target) return;
  if (isHeldUp()) return event.preventDefault();
  tell("");
  const { use, forget: unwanted } = target.dataset;
  if (target.matches(".line")) toggleLine(boxes.indexOf(target.querySelector("input")));
  else if (use) toggleComment(use);
  else if (unwanted) forgetComment(unwanted);
  else actions[target.id]();
  // After the mouse, Enter is to go on, and not to press the same button again.
  if (event.detail || !target.isConnected) element("answer").focus();
});

element("points").addEventListener("focus", () => (markOnEntering = snapshot()));
element("points").addEventListener("input", typePoints);
element("comment").addEventListener("focus", isHeldUp);
element("comment").addEventListener("input", ({ target }) => change({ comment: target.value }, target));
element("jump").addEventListener("focus", isHeldUp);
element("jump").addEventListener("change", ({ target }) => showAnswer(target.selectedIndex));
element("file").addEventListener("change", load);

// The same page may be open in another tab.
addEventListener("storage", () => {
  storage.read();
  showList();
  showMark();
});
addEventListener("beforeunload", (event) => {
  if (!storage.works && unsavedCount()) event.preventDefault();
});

function start() {
  storage.read();
  storage.set("works", true); // so that a refusal shows before any work is done
  let last = null;
  storage.attempt(() => (last = sessionStorage.getItem(page.name)));
  const resumed = answers.findIndex((answer) => answer.id === last);
  showList();
  go(resumed >= 0 ? resumed : Math.max(answers.findIndex(isOpen), 0));
}

start();
