// The panel's part that proposes new sites, and adds them to the scenario.

import { api, busy } from "./api.js";
import { countsDemand, parametersOf, sendersOf } from "./scenario.js";
import { $, amount, counted, notARange, readLength, unitName, write } from "./text.js";

export class Place {
  #asking = null; // what stops the request under way
  #about = null; // the question that the note under the form, or the request, belongs to

  // The app has info, state, asked, map and whatIf.
  constructor(app, onError) {
    this.app = app;
    $("place").ontoggle = () => busy(this.#suggestRange()).catch(onError);
    $("place-form").onsubmit = (event) => {
      event.preventDefault();
      busy(this.#propose()).catch((error) => {
        if (error.name === "AbortError") return;
        write("placed", "");
        onError(error);
      });
    };
  }

  #question(state) {
    return { ...sendersOf(state), demand: countsDemand(state), ...parametersOf(state) };
  }

  async #suggestRange() {
    const { asked, map, whatIf } = this.app;
    this.#suggest(asked.source.answer ?? (await whatIf.likeNearest(map.position(map.view.middle))));
  }

  // A field shows its default value until the user types in it.
  #suggest({ range }) {
    $("place-range").defaultValue = `${range} ${unitName(this.app.info.unit)}`.trim();
  }

  async #propose() {
    const { info, state, whatIf } = this.app;
    const [wanted, text] = [$("place-count").valueAsNumber, $("place-range").value];
    const [range, question] = [readLength(text, info.unit), this.#question(state)];
    this.#asking?.abort();
    this.#about = JSON.stringify(question);
    if (!(range > 0)) return write("placed", notARange(text, info.unit));
    write("placed", "Searching…");
    this.#asking = new AbortController();
    const found = await api("place", { ...question, demand: String(question.demand), count: wanted, new_range: range }, this.#asking.signal);
    if (found.placed > 0) whatIf.addAll(found.sites.map((site) => site.with.split(",").map(Number)));
    this.#about = JSON.stringify(this.#question(this.app.state));
    write("placed", this.#describe(found, wanted, question.demand));
    $("placed").scrollIntoView({ block: "nearest" });
  }

  #describe({ placed, before, after, demand: all }, wanted, forDemand) {
    if (before === all) return `No new site is needed: all are ${forDemand ? "covered" : "reached"}.`;
    if (placed === 0) return "Found no place where a new site of that range helps.";
    const gain = forDemand ? `Newly covered: ${amount(after - before, this.app.info.demand)}.` : `Newly reached: ${counted(after - before, "site")}.`;
    const fewer = placed === wanted ? "" : after === all ? " No more are needed." : " Found no use for more.";
    return `Placed ${counted(placed, "new site")}. ${gain}${fewer}`;
  }

  show(state) {
    const question = this.#question(state);
    if (this.app.asked.source.answer) this.#suggest(this.app.asked.source.answer);
    const { from, max_hops: hops, demand } = question;
    const origin = from === undefined ? "" : ` from ${from}${hops === null ? "" : ` within ${counted(hops, "hop")}`}`;
    $("place-go").disabled = !demand && from === undefined;
    write("place-how", $("place-go").disabled ? "First select the site that messages start from." : `They go where they ${demand ? "cover the most" : "reach the most sites"}${origin}.`);
    if (this.#about === JSON.stringify(question)) return;
    this.#asking?.abort();
    write("placed", "");
  }
}
