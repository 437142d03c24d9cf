package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// rulesSuite sets each link rule, and clients, against one-way links between relays, whole process against whole process.
func (l *lab) rulesSuite() {
	header("Input", "Command", "Rule", "Whole process", "÷ `one-way`", "Memory ÷ `one-way`", "Growth for 4× the sites")
	symmetric := [][]string{{"--link-rule", "two-way"}, {"--link-rule", "overlap"}}
	withClients := append([][]string{{"--relays", "relays=yes"}}, symmetric...)
	for _, kind := range []string{"uniform", "pareto"} {
		// A quarter of the sites in the same space have a quarter of the degree.
		sites, quarter := l.withRelays(l.input(kind, million, 1000)), l.withRelays(l.input(kind, million/4, 250))
		compare := func(rules [][]string, command string, flags ...string) {
			run := func(path string, rule ...string) process {
				return l.command(command, slices.Concat([]string{path, "-o", l.path("answer.csv")}, flags, rule)...)
			}
			oneWay := run(sites)
			for _, rule := range rules {
				ruled := run(sites, rule...)
				row("`"+kind+"`", "`"+command+"`", "`"+strings.Join(rule, " ")+"`", seconds(ruled.seconds),
					times(ruled.seconds/oneWay.seconds), times(ruled.peak/oneWay.peak), times(ruled.seconds/run(quarter, rule...).seconds))
			}
		}
		compare(symmetric, "spanner")
		compare(symmetric, "components")
		compare(withClients, "bfs", "--from", "0")
	}
}

// withRelays returns a copy of a file of sites with a column, relays, that says yes for every tenth.
func (l *lab) withRelays(sites string) string {
	text, err := os.ReadFile(sites)
	l.check(err)
	head, rows, _ := bytes.Cut(text, []byte("\n"))
	return l.writeFile("relays-"+filepath.Base(sites), func(w io.Writer) {
		fmt.Fprintf(w, "%s,relays\n", head)
		for i, row := range bytes.Fields(rows) {
			relays := "no"
			if i%10 == 0 {
				relays = "yes"
			}
			fmt.Fprintf(w, "%s,%s\n", row, relays)
		}
	})
}
