package earshot_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/brute"
	"github.com/earshot-graph/earshot/sitefile"
)

func TestChooseRefusesBadGoals(t *testing.T) {
	g, one := graphOf(t, brute.Generated("uniform", 10, 3)), []earshot.Point{{}}
	for want, goal := range map[string]earshot.ChoiceGoal{
		"hop limit":           {Hops: -1},
		"count":               {Count: new(-1)},
		"effort":              {Effort: math.NaN()},
		"no range":            {Demand: one, Reverse: true},
		"2 weights for 1":     {Demand: one, Weights: []float64{1, 2}},
		"demand 0: the weigh": {Demand: one, Weights: []float64{-1}},
		"demand 1: the point": {Demand: []earshot.Point{{}, {X: math.Inf(1)}}},
		"10":                  {Keep: []int{10}},
	} {
		if _, err := g.Choose(t.Context(), goal); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error with %q", goal, err, want)
		}
	}
}

// The best values are proven by integer programming, but for pcb3038's, which is the best known.
func TestChooseComesCloseToTheBest(t *testing.T) {
	data := os.Getenv("EARSHOT_DATA")
	if data == "" {
		t.Skip("set EARSHOT_DATA")
	}
	const netherlands, usa = "real/opencellid-netherlands-204.csv.gz", "real/opencellid-usa-313-2025.csv"
	for _, c := range []struct {
		file, fixedRange string
		goal             earshot.ChoiceGoal
		best             float64
	}{
		{"points/u1060.tsp", "2273.085", earshot.ChoiceGoal{}, 10},
		{"points/u1060.tsp", "904.925", earshot.ChoiceGoal{}, 50},
		{"points/u1060.tsp", "570.015", earshot.ChoiceGoal{}, 100},
		{"points/u1060.tsp", "447.015", earshot.ChoiceGoal{}, 149},
		{"points/pcb3038.tsp", "206.605", earshot.ChoiceGoal{}, 100},
		{netherlands, "", earshot.ChoiceGoal{}, 156},
		{netherlands, "", earshot.ChoiceGoal{Hops: earshot.AnyHops}, 46},
		{usa, "", earshot.ChoiceGoal{}, 1008},
		{usa, "", earshot.ChoiceGoal{Hops: 2}, 823},
		{usa, "", earshot.ChoiceGoal{Hops: 3}, 757},
		{usa, "", earshot.ChoiceGoal{Hops: earshot.AnyHops}, 675},
		{usa, "", earshot.ChoiceGoal{Count: new(10)}, 1538},
		{usa, "", earshot.ChoiceGoal{Count: new(100)}, 3741},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			file, err := sitefile.ReadFile(t.Context(), filepath.Join(data, c.file), sitefile.Options{FixedRange: c.fixedRange})
			if err != nil {
				t.Fatal(err)
			}
			build := earshot.New
			if file.Layout.Geographic {
				build = earshot.NewGeographic
			}
			g, err := build(file.Sites)
			if err != nil {
				t.Fatal(err)
			}
			choice, err := g.Choose(t.Context(), c.goal)
			if err != nil {
				t.Fatal(err)
			}
			got := float64(len(choice.Sites))
			if c.goal.Count != nil {
				got = choice.Reached
			}
			if math.Abs(got-c.best) > 0.02*c.best || c.best < min(got, choice.Bound) || c.best > max(got, choice.Bound) {
				t.Errorf("got %g with the bound %g, want within 2%% of %g", got, choice.Bound, c.best)
			}
		})
	}
}
