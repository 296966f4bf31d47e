// Showing the present answer and its mark. The words are in page.html.

const words = JSON.parse(document.body.dataset.words);
const element = (id) => document.getElementById(id);
const boxes = [...element("rubric").querySelectorAll("input")];
let position = 0;

function present() {
  return answers[position];
}

function say(name, values = {}) {
  return words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

function tell(text) {
  element("message").textContent = text;
}

function localised(number) {
  return document.documentElement.lang === "de" ? `${number}`.replace(".", ",") : `${number}`;
}

function pointsInWords(points) {
  if (points === null) return say("unmarked");
  return say("outOf", { points: localised(points), maximum: localised(maximum) });
}

function stateOf(answer) {
  const points = pointsInWords(markOf(answer).points);
  return needsReview(answer) ? `${say("toReview")} · ${points}` : points;
}

function numbersOf(some) {
  return some.map((answer) => answers.indexOf(answer) + 1).sort((a, b) => a - b).join(", ");
}

function showAnswer(newPosition) {
  position = newPosition;
  const answer = present();
  element("position").textContent = say("answer", { n: position + 1, total: answers.length });
  element("short-id").textContent = answer.shortId;
  element("content").replaceChildren(answer.template.content.cloneNode(true));
  element("answer").scrollTop = element("marking").scrollTop = 0;
  element("jump").selectedIndex = position;
  storage.attempt(() => sessionStorage.setItem(page.name, answer.id)); // for a reload
  showMark();
}

// `typing` is the field whose text must be left as it is.
function showMark(typing = null) {
  const answer = present();
  const { points, comment, ticks } = markOf(answer);
  boxes.forEach((box, line) => (box.checked = ticks[line]));
  if (typing !== element("points")) {
    element("points").value = points === null ? "" : localised(points);
    showRefusal("");
  }
  if (typing !== element("comment")) element("comment").value = comment;
  element("state").textContent = stateOf(answer);
  element("state").classList.toggle("marked", !isOpen(answer));
  element("changed").hidden = !needsReview(answer);
  element("no-lines").hidden = points === null || points === pointsFor(ticks);
  element("jump").options[position].text = optionText(answer, position);
  showOtherWork();
  showReusable(comment);
  showProgress();
}

function showRefusal(text) {
  element("refusal").textContent = text;
  element("points").setAttribute("aria-invalid", Boolean(text));
  if (text) element("refusal").scrollIntoView({ block: "nearest" });
}

function showNotice(id, text) {
  element(id).textContent = text;
  element(id).hidden = !text;
}

function showOtherWork() {
  const others = otherWork();
  const other = others.get(present().id);
  const mark = other && [pointsInWords(other.points), other.comment].filter(Boolean).join(" · ");
  showNotice("other-work", other ? say("otherWork", { mark }) : "");
  // Of a mark that is in a file, the import tells. Of these, nobody else would.
  const stranded = answers.filter((one) => others.get(one.id)?.isSaved === false && !workOn(one));
  showNotice("stranded", stranded.length ? say("stranded", { numbers: numbersOf(stranded) }) : "");
}

function showReusable(comment) {
  const make = (tag, ...children) => {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  };
  const items = reusableComments().map((text, index) => {
    const use = make("button", index < 9 ? make("kbd", `R ${index + 1}`) : "", ` ${text}`);
    use.dataset.use = index;
    use.setAttribute("aria-pressed", holds(comment, text));
    const remove = make("button", "×");
    remove.dataset.forget = index;
    remove.setAttribute("aria-label", say("forget", { n: index + 1 }));
    return make("li", use, remove);
  });
  element("reusable").replaceChildren(...items);
}

function holds(comment, lines) {
  return `\n${comment.trim()}\n`.includes(`\n${lines}\n`);
}

function showProgress() {
  const marked = answers.filter((answer) => !isOpen(answer)).length;
  const unsaved = unsavedCount();
  Object.assign(element("bar"), { max: answers.length, value: marked });
  element("progress").textContent = say("progress", { n: marked, total: answers.length });
  element("unsaved").textContent = unsaved ? say("unsaved", { n: unsaved }) : "";
  element("no-storage").hidden = storage.works;
}

function optionText(answer, index) {
  return `${index + 1} · ${answer.shortId} · ${stateOf(answer)}`;
}

function showList() {
  const options = answers.map((answer, index) => new Option(optionText(answer, index)));
  element("jump").replaceChildren(...options);
  element("jump").selectedIndex = position;
}
