// The tutor's work: marks and reusable comments, in the browser's storage and in the saved file.
// marks_file.py reads that file.
"use strict";

const page = JSON.parse(document.body.dataset.page);
const rubric = page.heading.rubric;
const maximum = pointsFor(rubric.map(() => true));

const answers = [...document.querySelectorAll("template[data-answer]")]
  .map((template) => ({ ...JSON.parse(template.dataset.answer), template }))
  .sort((a, b) => b.hasChanged - a.hasChanged || b.isOpen - a.isOpen);

function pointsFor(ticks) {
  const sum = rubric.reduce((total, points, line) => total + (ticks[line] ? points : 0), 0);
  return Math.round(sum * 100) / 100;
}

// A copy of this question's part of localStorage, which carries on if the browser refuses.
const storage = {
  prefix: `lehrmodul-marking:${page.heading.folder}:${page.heading.question}:${rubric}:`,
  items: new Map(),
  works: true,
  read() {
    this.attempt(() => {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
      const item = (key) => [key.slice(this.prefix.length), JSON.parse(localStorage[key])];
      if (this.works) this.items = new Map(keys.map(item));
    });
  },
  get(key) {
    return this.items.get(key);
  },
  set(key, value) {
    this.items.set(key, value);
    this.attempt(() => localStorage.setItem(this.prefix + key, JSON.stringify(value)));
  },
  remove(key) {
    this.items.delete(key);
    this.attempt(() => localStorage.removeItem(this.prefix + key));
  },
  attempt(action) {
    try {
      action();
    } catch {
      this.works = false;
    }
  },
};

// Work belongs to one version of an answer and to the mark that the gradebook had. So it carries
// over to a later export exactly if neither has changed.
function keyOf(answer) {
  return `${answer.id}:${answer.version}:${answer.before}`;
}

function workOn(answer) {
  return storage.get(keyOf(answer));
}

// A mark here is {points, comment, ticks}, with null points for "not marked".
function markOf(answer) {
  const { points, comment, ticks } = workOn(answer) ?? withTicks(answer.exported);
  return { points, comment, ticks };
}

function withTicks({ points, comment, met }) {
  return { points, comment, ticks: met ?? rubric.map(() => false) };
}

function forFile({ points, comment, ticks }) {
  return { points, comment: comment.trim(), met: points === pointsFor(ticks) ? ticks : null };
}

function isSameMark(a, b) {
  return JSON.stringify(forFile(a)) === JSON.stringify(forFile(b));
}

function needsReview(answer) {
  return answer.hasChanged && !workOn(answer);
}

function isOpen(answer) {
  return needsReview(answer) || markOf(answer).points === null;
}

// `history` gains a word when a mark that is in a file changes. By it the import knows a revision.
function setMark(answer, mark, { confirms = true } = {}) {
  const work = workOn(answer);
  const history = [...(work?.history ?? [])];
  if (!work || work.isSaved) history.push(randomWord());
  const isAsExported = isSameMark(mark, withTicks(answer.exported));
  const saysNothing = isAsExported && !(answer.hasChanged && confirms);
  if (saysNothing && history.length === 1 && mark.comment === answer.exported.comment) {
    storage.remove(keyOf(answer));
  } else {
    storage.set(keyOf(answer), { ...mark, history, isSaved: false });
  }
}

function randomWord() {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((n) => n.toString(36)).join("");
}

// Marks that were given to an answer but do not count on this page, by the answer's id.
function otherWork() {
  const byId = new Map(answers.map((answer) => [answer.id, answer]));
  const found = new Map();
  for (const [key, work] of storage.items) {
    const [id, version] = key.split(":");
    const answer = byId.get(id);
    if (!answer || key === keyOf(answer)) continue;
    const agrees = version === answer.version && isSameMark(work, markOf(answer));
    if (!agrees && (found.get(id)?.isSaved ?? true)) found.set(id, work);
  }
  return found;
}

function unsavedCount() {
  return answers.filter((answer) => workOn(answer)?.isSaved === false).length;
}

function reusableComments() {
  return storage.get("comments") ?? [];
}

function memorise(comments) {
  storage.set("comments", [...new Set([...reusableComments(), ...comments])]);
}

function forget(comment) {
  storage.set("comments", reusableComments().filter((other) => other !== comment));
}

function marksFile() {
  const marks = answers.filter(workOn).map((answer) => {
    const { id, version, before } = answer;
    const work = workOn(answer);
    storage.set(keyOf(answer), { ...work, isSaved: true });
    return { answer: id, version, before, ...forFile(work), history: work.history };
  });
  return { ...page.heading, comments: reusableComments(), marks };
}

// Gives the name of the message that refuses the file, or nothing.
function faultOf(file) {
  if (!file?.lehrmodul_marks || !Array.isArray(file.marks)) return "badFile";
  const differs = ([key, value]) => JSON.stringify(file[key]) !== JSON.stringify(value);
  if (Object.entries(page.heading).some(differs)) return "otherFile";
  const allAre = (type, list) => Array.isArray(list) && list.every((one) => typeof one === type);
  const isSound = (mark) =>
    mark &&
    allAre("string", [mark.answer, mark.version, mark.before, mark.comment]) &&
    allAre("string", mark.history) &&
    mark.history.length > 0 &&
    (mark.met === null || (allAre("boolean", mark.met) && mark.met.length === rubric.length)) &&
    (mark.points === null ||
      (typeof mark.points === "number" && mark.points >= 0 && mark.points <= maximum));
  return file.marks.every(isSound) && allAre("string", file.comments) ? "" : "badFile";
}

// Never replaces work that the file does not know of.
function takeFile(file) {
  const byId = new Map(answers.map((answer) => [answer.id, answer]));
  const tally = { taken: 0, known: 0, absent: 0, refused: [] };
  for (const entry of file.marks) {
    const answer = byId.get(entry.answer);
    if (!answer) {
      tally.absent++;
      continue;
    }
    const theirs = { ...withTicks(entry), history: entry.history, isSaved: true };
    const ours = workOn(answer);
    const revises = (later, earlier) => later.history.slice(0, -1).includes(earlier.history.at(-1));
    const isSameText = entry.version === answer.version;
    if (isSameText && entry.before === answer.before && (!ours || revises(theirs, ours))) {
      storage.set(keyOf(answer), theirs);
      tally.taken++;
    } else if (isSameText && (isSameMark(theirs, markOf(answer)) || (ours && revises(ours, theirs)))) {
      tally.known++;
    } else {
      storage.set(`${entry.answer}:${entry.version}:file`, theirs);
      tally.refused.push(answer);
    }
  }
  memorise(file.comments);
  return tally;
}
