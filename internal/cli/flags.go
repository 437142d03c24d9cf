package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/decimal"
	"github.com/earshot-graph/earshot/internal/base/words"
)

// countFlag is a flag for a whole number in base ten, within limits.
type countFlag struct {
	value       *int
	least, most int
}

func (f countFlag) Type() string   { return "int" }
func (f countFlag) String() string { return strconv.Itoa(*f.value) }

func (f countFlag) Set(text string) error {
	n, err := decimal.Parse([]byte(text))
	if err != nil || n != math.Trunc(n) || n < float64(f.least) || n > float64(f.most) {
		return errors.New("use a whole number from " + words.Count(f.least) + " to " + words.Count(f.most))
	}
	*f.value = int(n)
	return nil
}

// idFlag is a flag for one site. It refuses a second, since bfs takes many and the
// other commands would otherwise answer for the last alone.
type idFlag struct{ site *ask.Sites }

func (f idFlag) Type() string   { return "string" }
func (f idFlag) String() string { return strings.Join(f.site.IDs, "") }

func (f idFlag) Set(text string) error {
	if f.site.Given() {
		return errors.New("this command takes one site here, so give the flag once")
	}
	if text != "" {
		f.site.IDs = []string{text}
	}
	return nil
}

// onceFlag is a flag for a file of places or sites. A second would silently drop those of the first.
type onceFlag struct {
	text  *string
	given bool
}

func (f *onceFlag) Type() string   { return "string" }
func (f *onceFlag) String() string { return *f.text }

func (f *onceFlag) Set(text string) error {
	if f.given {
		return errors.New("this command takes one file here, so give the flag once")
	}
	*f.text, f.given = text, true
	return nil
}

// hopsFlag is a flag for how far a chosen site counts.
type hopsFlag struct{ hops *int }

func (f hopsFlag) Type() string   { return "number" }
func (f hopsFlag) String() string { return strconv.Itoa(*f.hops) }

func (f hopsFlag) Set(text string) error {
	var hops float64
	whole := numberFlag{&hops, func(h float64) bool { return h >= 1 && h == math.Trunc(h) }, "use a whole number from 1, or inf"}
	if err := whole.Set(text); err != nil {
		return err
	}
	*f.hops = earshot.AnyHops
	if hops <= math.MaxInt32 {
		*f.hops = int(hops)
	}
	return nil
}

// limitFlag is a flag for a count that is nil until it is given.
type limitFlag struct{ value **int }

func (f limitFlag) Type() string   { return "int" }
func (f limitFlag) String() string { return "0" } // which help does not show

func (f limitFlag) Set(text string) error {
	*f.value = new(int)
	return countFlag{*f.value, 0, math.MaxInt32}.Set(text)
}

// numberFlag is a flag for a number that must pass a test.
type numberFlag struct {
	value *float64
	valid func(float64) bool
	hint  string
}

func (f numberFlag) Type() string   { return "number" }
func (f numberFlag) String() string { return formatStretch(*f.value) }

func (f numberFlag) Set(text string) error {
	n, err := decimal.Parse([]byte(text))
	if strings.EqualFold(text, "inf") {
		n, err = math.Inf(1), nil
	}
	if err != nil || !f.valid(n) {
		return errors.New(f.hint)
	}
	*f.value = n
	return nil
}

func positiveFlag(value *float64) numberFlag {
	return numberFlag{value, func(n float64) bool { return n > 0 && !math.IsInf(n, 1) }, "use a positive number"}
}

func stretchFlag(value *float64) numberFlag {
	return numberFlag{value, func(t float64) bool { return t > 1 }, "use a number above 1, or inf"}
}

func formatStretch(t float64) string {
	if math.IsInf(t, 1) {
		return "inf"
	}
	return decimal.Format(t)
}

func (a *app) addThreadsFlag(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().Var(countFlag{&a.threads, 0, 4096}, "threads", "use at most `N` cores (default all)")
}

// completeWith offers values for a flag in the shell.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
