package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
)

// indexSuite sets one question to an index against the same question to its CSV. Both
// files are in the system's cache.
func (l *lab) indexSuite() {
	const sites = 10 * million
	csv, index := l.input("uniform", sites, 5), l.path("sites.earshot")
	saved := l.earshot("index", csv, "-o", index)
	info, err := os.Stat(index)
	l.check(err)
	header("Saving", "Peak memory a site", "File, bytes a site")
	row(seconds(saved.seconds), threeDigits(saved.peak/sites), threeDigits(float64(info.Size())/sites))

	fmt.Println()
	header("Question", "From CSV", "From the index", "Gain")
	for _, target := range [][]string{{"--to", "4021"}, {"--point", "0.5,0.5"}} {
		slow := l.command("reach", csv, "--from", "17", target[0], target[1])
		fast := l.command("reach", index, "--from", "17", target[0], target[1])
		if !bytes.Equal(slow.output, fast.output) {
			l.check(errors.New("the index and the CSV give different answers"))
		}
		row("`reach "+target[0]+"`", seconds(slow.seconds), seconds(fast.seconds), times(slow.seconds/fast.seconds))
	}
}
