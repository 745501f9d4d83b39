// The lessons: a list, and each one as predict, try, explain.

/** @import { Catalog, Lesson, View as Picture } from "../api.js" */
/** @import { Part, View } from "../parts.js" */
import { box, button, html } from "../dom.js";
import { choiceField, sliderField } from "../fields.js";
import { curveFigure } from "../figures/curve.js";
import { plethFigure } from "../figures/pleth.js";
import { scopeFigure } from "../figures/scope.js";
import { spectraFigure } from "../figures/spectra.js";
import { trendFigure } from "../figures/trend.js";
import { prose } from "../format.js";
import { fragment, openScenario } from "../link.js";
import { session } from "../session.js";

/** The lessons followed to their explanation on this visit. */
const finished = new Set();

/** @param {Lesson} lesson */
const linkTo = ({ id }) => fragment({ view: "lessons", lesson: id });

/** @param {string[]} texts */
const paragraphs = (texts) => texts.map((text) => html("p", {}, prose(text)));

/**
 * @param {Picture} picture
 * @returns {Part}
 */
function figure(picture) {
  if (picture.kind === "scope") return scopeFigure(picture, { withSpectrum: picture.spectrum, withStart: true });
  return { pleth: plethFigure, trend: trendFigure, spectra: spectraFigure, curve: curveFigure }[picture.kind]();
}

/**
 * @param {Catalog} catalog
 * @returns {View}
 */
export function lessonListView({ lessons }) {
  const items = lessons.map((lesson, index) => {
    const number = html("span", { class: "count" }, finished.has(lesson.id) ? "✓" : String(index + 1));
    const about = html("div", {}, html("h3", {}, lesson.title), html("p", {}, prose(lesson.question.ask)));
    return html("li", {}, html("a", { class: "card", href: linkTo(lesson) }, number, about));
  });
  const heading = html("h2", { class: "headline", tabindex: -1 }, "How a pulse oximeter works");
  const lead = html("p", { class: "lead" }, "One idea at a time. Predict what will happen, try it on the twin, then read why.");
  return { element: html("div", {}, heading, lead, html("ol", { class: "lessons" }, ...items)), parts: [] };
}

/**
 * Each step appears once the one before it is done.
 * @param {Lesson} lesson
 * @param {Part[]} controls
 */
function steps({ id, question, try: task }, controls) {
  const radios = question.choices.map(() => html("input", { type: "radio", name: "prediction" }));
  const labels = question.choices.map((text, index) => html("label", { class: "choice" }, radios[index], text));
  const choices = html("fieldset", {}, html("legend", {}, prose(question.ask)), ...labels);
  const verdict = html("p", { class: "verdict", tabindex: -1 });
  const explanation = html("section", { id: "explanation", hidden: true }, html("h3", {}, "Why"), verdict, ...paragraphs(question.why));
  const explain = button("Show the explanation", () => {
    const right = radios[question.answer].checked;
    verdict.textContent = right ? "✓ You predicted it." : `Not quite. The answer: ${question.choices[question.answer]}`;
    verdict.classList.add(right ? "good" : "caution");
    labels[question.answer].classList.add("right");
    choices.disabled = explain.hidden = true;
    explanation.hidden = false;
    finished.add(id);
    verdict.focus();
  }, { class: "primary" });
  const fields = box("fields", ...controls.map(({ element }) => element));
  const trial = html("section", { id: "trial", hidden: true }, html("h3", {}, "Try it"), html("p", {}, prose(task)), fields, explain);
  choices.addEventListener("change", () => (trial.hidden = false));
  return box("steps", html("section", {}, html("h3", {}, "Predict"), choices), trial, explanation);
}

/**
 * @param {Catalog} catalog
 * @param {HTMLElement} monitor
 * @param {Lesson} lesson
 * @returns {View}
 */
export function lessonView({ lessons }, monitor, lesson) {
  const index = lessons.indexOf(lesson);
  const next = lessons[index + 1];
  const controls = lesson.controls.map((control) => (control.kind === "slider" ? sliderField(control) : choiceField(control)));
  const figures = lesson.show.map(figure);
  const article = html(
    "article",
    { class: "card" },
    html("p", { class: "crumbs" }, html("a", { href: "#view=lessons" }, "Lessons"), ` · ${index + 1} of ${lessons.length}`),
    html("h2", { class: "headline", tabindex: -1 }, lesson.title),
    ...paragraphs(lesson.intro),
    steps(lesson, controls),
    box(
      "onward",
      button("Take it to the bench", () => openScenario(session.text, "bench")),
      next ? html("a", { href: linkTo(next) }, `Next: ${next.title} →`) : html("a", { href: "#view=lessons" }, "All lessons"),
    ),
  );
  return {
    element: box("lesson", article, box("stack", monitor, ...figures.map(({ element }) => element))),
    parts: [...controls, ...figures],
  };
}
