package message

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSpelling(t *testing.T) {
	text := Sprintf("%s is odd; use {lon=%d} {lat=%[2]d}, or %s{file= with }{skip-bad}{frame= by hand}", At("line", 3, 7), 1, Text("{z}"))
	if got, want := text.String(), "lines 3, 7 is odd; use --lon 1 --lat 1, or --z with --skip-bad"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	prefixed := text.Spell(func(option string) string { return "demand-" + option })
	if want := "lines 3, 7 is odd; use --demand-lon 1 --demand-lat 1, or --demand-z with --demand-skip-bad"; prefixed != want {
		t.Errorf("got %q, want %q", prefixed, want)
	}
	if parts, want := text.Parts()[3:6], []Part{{"lon", "1"}, {"and", " "}, {"lat", "1"}}; !slices.Equal(parts, want) {
		t.Errorf("got %q, want %q", parts, want)
	}
}

func TestUsersTextIsNeverAMark(t *testing.T) {
	pieces := []string{"{", "}", "{x}", "{x=1}", "=", "%", "%7B", "%25", "%s", "7D", " ", "--x", "\xff", "é"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		user := ""
		for range 1 + random.IntN(5) {
			user += pieces[random.IntN(len(pieces))]
		}
		text := Sprintf("<%s> %.3q: %s", Plain(user), user, Sprintf("use {id=%s}.", user))
		got := text.Spell(func(option string) string { return "p-" + option })
		if want := fmt.Sprintf("<%s> %.3[1]q: use --p-id %[1]s.", user); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}
