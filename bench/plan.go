package main

import (
	"fmt"
	"slices"
	"strings"
)

// planQuestions are the commands of the plan suite, each with its flags.
var planQuestions = [][]string{
	{"critical"},
	{"least-range"},
	{"choose", "--count", "1000"},
}

// planSuite sets the planner's questions against the default spanner, whole process against whole process.
func (l *lab) planSuite() {
	header("Input", "Command", "Whole process", "÷ `spanner -t 2`", "Peak memory a site")
	compare := func(name, sites string) {
		spanner := l.spanner(sites, "2")
		for _, question := range planQuestions {
			run := l.command(question[0], slices.Concat([]string{sites}, question[1:])...)
			row(name, "`"+strings.Join(question, " ")+"`", seconds(run.seconds), times(run.seconds/spanner.seconds), threeDigits(run.peak/float64(spanner.Sites)))
		}
	}
	for _, degree := range []int{1000, 5} {
		compare(fmt.Sprintf("`uniform`, degree %d", degree), l.input("uniform", million, degree))
	}
	if l.peru != "" {
		compare("Peru", l.peru)
	}
}
