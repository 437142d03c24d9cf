package memory

import (
	"context"
	"testing"
)

func TestOnceOutlivesAShortage(t *testing.T) {
	short, calls := new(Error), 0
	value := OnceValue(func() int {
		if calls++; calls == 1 {
			panic(short) // as Claim does
		}
		return calls
	})
	for _, want := range []error{short, nil, nil} {
		got := 0
		err := Run(t.Context(), func(context.Context) error {
			got = value()
			return nil
		})
		if err != want || err == nil && got != 2 {
			t.Errorf("got %d and %v, want 2 or %v", got, err, want)
		}
	}
}
