// The panel's headline for the demand, and the downloads of what is covered.

import { countsDemand, parametersOf, sendersOf, showsChoice } from "./scenario.js";
import { $, amount, counted, offer, share, write } from "./text.js";

export class Coverage {
  // The app has info and asked.
  constructor(app) {
    this.app = app;
    const { demand, colours } = app.info;
    $("coverage").hidden = $("demand-row").hidden = !demand;
    if (!demand) return;
    $("count-all").onclick = () => $("clear-from").click();
    $("partly-key").hidden = !demand.spread;
    const [covered, partly, uncovered] = $("coverage-key").querySelectorAll("i");
    covered.style.background = colours.shares.at(-1);
    partly.style.background = `linear-gradient(to left, ${colours.shares})`;
    uncovered.style.background = colours.shares[0];
    write("intro-lead", "Click a spot to see what covers it.");
    write("intro-more", "Click a site to count only what a message from it covers.");
  }

  show(state) {
    const { info, asked } = this.app;
    const senders = sendersOf(state);
    $("area-download").hidden = showsChoice(state); // the downloads would be of all sites, and the map is not
    offer("area", "area", { ...senders, ...parametersOf(state) }, asked.components.answer?.formats);
    if (!info.demand) return;
    const { answer, parameters } = asked.coverage;
    const choice = countsDemand(state) && showsChoice(state) ? asked.choice.answer : null;
    const covered = choice?.reached ?? answer?.covered;
    const limit = senders.max_hops == null ? "" : ` within ${counted(senders.max_hops, "hop")}`;
    const by = choice ? `by ${counted(choice.chosen, "chosen site")}` : senders.from === undefined ? "by all sites" : `from ${senders.from}${limit}`;
    write("covered-share", !answer ? "…" : answer.demand > 0 ? share(covered, answer.demand) : "Nothing");
    write("covered-of", answer ? `${amount(covered)} of ${amount(answer.demand, info.demand)}, ${by}` : "Counting…");
    $("count-all").hidden = senders.from === undefined;
    $("coverage-key").hidden = !countsDemand(state);
    $("gaps-download").hidden = showsChoice(state) || answer?.covered_points === answer?.points;
    offer("gaps", "coverage", { ...parameters, uncovered: true }, answer?.formats);
  }
}
