package earshot_test

import (
	"encoding/csv"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/sitefile"
)

func TestCriticalSitesOfAMesh(t *testing.T) {
	const path, nameColumn, roleColumn = "examples/mesh.csv", 1, 2
	read, err := sitefile.ReadFile(t.Context(), path, sitefile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	mesh, err := earshot.NewGeographic(read.Sites)
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	var relays []bool
	for _, row := range rows[1:] {
		names, relays = append(names, row[nameColumn]), append(relays, row[roleColumn] == "ROUTER" || row[roleColumn] == "REPEATER")
	}
	source := slices.Index(names, "Rep-2")
	for _, want := range []struct {
		rules                     earshot.Rules
		reached, critical, cutOff int
		worst                     []string
	}{
		{earshot.Rules{}, 118, 6, 12, []string{"Rep-41"}},
		{earshot.Rules{Link: earshot.TwoWay}, 85, 6, 5, []string{"Rou-39", "Rou-68"}},
		{earshot.Rules{Relays: relays}, 111, 6, 8, []string{"Rep-14", "Rou-39"}},
		{earshot.Rules{Link: earshot.TwoWay, Relays: relays}, 75, 7, 20, []string{"Rou-39"}},
	} {
		g, err := mesh.WithRules(want.rules)
		if err != nil {
			t.Fatal(err)
		}
		sites, err := g.CriticalFor(t.Context(), earshot.CriticalGoal{From: []int{source}, MaxHops: new(3)})
		if err != nil || len(sites) != 1+want.critical || sites[0] != (earshot.CriticalSite{Site: source, CutOff: want.reached - 1}) {
			t.Fatalf("%+v: got %v, %v", want, sites, err)
		}
		var worst []string
		for _, s := range sites[1:] {
			if s.CutOff >= want.cutOff {
				worst = append(worst, names[s.Site])
			}
		}
		if sites[1].CutOff != want.cutOff || !slices.Equal(worst, want.worst) {
			t.Errorf("%+v: the worst are %v of %v", want, worst, sites)
		}
	}
}

func TestCriticalGoals(t *testing.T) {
	ctx := t.Context()
	g, _ := earshot.New([]earshot.Site{{Range: 1}, {X: 1, Range: 1}, {X: 2, Range: 1}})
	for _, goal := range []earshot.CriticalGoal{{Reverse: true}, {MaxHops: new(1)}, {From: []int{3}}, {From: []int{0}, MaxHops: new(-1)}} {
		if _, err := g.CriticalFor(ctx, goal); err == nil {
			t.Errorf("%+v is accepted", goal)
		}
	}
	if sites, err := g.CriticalFrom(ctx, nil); err != nil || sites != nil {
		t.Errorf("no sources lose %v, %v", sites, err)
	}

	g, _ = g.WithRules(earshot.Rules{Relays: []bool{false, false, false}})
	for _, limit := range []*int{nil, new(1)} {
		if sites, err := g.CriticalFor(ctx, earshot.CriticalGoal{From: []int{}, MaxHops: limit}); err != nil || sites != nil {
			t.Errorf("no sources among clients lose %v, %v", sites, err)
		}
	}
	_, critical := g.Critical(ctx)
	_, leastRange := g.LeastRange(ctx, earshot.RangeGoal{})
	for _, err := range []error{critical, leastRange} {
		if _, ok := errors.AsType[*earshot.RuleError](err); !ok {
			t.Errorf("with clients and no sources: got %v, want a refusal", err)
		}
	}
}
