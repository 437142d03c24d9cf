package main

import (
	"fmt"
	"os"
)

// threadsSuite sets the lab's threads against one. The two take turns, so that drift
// in the machine's speed meets both, and the pair with the median ratio counts.
func (l *lab) threadsSuite() {
	sites := l.input("uniform", million, 1000)
	once := *l
	once.runs = 1
	pair := median(l, func() ([2]spannerRun, float64) {
		one, all := once.spanner(sites, "2", "--threads", "1"), once.spanner(sites, "2")
		return [2]spannerRun{one, all}, one.seconds / all.seconds
	})
	one, all := pair[0], pair[1]
	header("Step", "One thread", fmt.Sprintf("%d threads", l.threads), "Ratio")
	row("Build", seconds(one.Seconds.Build), seconds(all.Seconds.Build), times(one.Seconds.Build/all.Seconds.Build))
	row("Whole process", seconds(one.seconds), seconds(all.seconds), times(one.seconds/all.seconds))
}

// scaleSuite sets ten million sites against one million.
func (l *lab) scaleSuite() {
	header("Input", "1 million", "10 million", "10 million ÷ 1 million", "The same for the build", "Peak bytes a site")
	for _, kind := range []string{"uniform", "globe"} {
		small, large := l.spanner(l.input(kind, million, 1000), "2"), l.spanner(l.input(kind, 10*million, 1000), "2")
		row("`"+kind+"`, degree 1000", seconds(small.seconds), seconds(large.seconds), times(large.seconds/small.seconds),
			times(large.Seconds.Build/small.Seconds.Build), threeDigits(large.peak/float64(large.Sites)))
	}
}

// worldSuite runs the main commands on as many sites as the world has cell towers. It
// needs 20 GB of disk.
func (l *lab) worldSuite() {
	const n = 50 * million
	sites := l.input("globe", n, 1000)
	header("Command", "Time", "Peak bytes a site")
	report := func(name string, p process) { row(name, seconds(p.seconds), threeDigits(p.peak/n)) }
	run := l.spanner(sites, "1.5")
	report(fmt.Sprintf("`spanner -t 1.5`, %d edges", run.Edges), run.process)
	report("`verify -t 1.5 --sample 100000`", l.earshot("verify", sites, l.edgesFile(), "-t", "1.5", "--sample", "100000"))
	l.check(os.Remove(l.edgesFile()))
	report("`bfs --from 0`", l.earshot("bfs", sites, "--from", "0", "-o", l.path("hops.csv")))
	report("`index`", l.earshot("index", sites, "-o", l.path("world.earshot")))
}
