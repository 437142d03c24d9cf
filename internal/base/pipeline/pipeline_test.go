package pipeline

import (
	"context"
	"errors"
	"io"
	"runtime"
	"testing"
)

func TestOrderAndFirstError(t *testing.T) {
	errRead, errEmit := errors.New("read"), errors.New("emit")
	for _, c := range []struct {
		end             error
		failAt, emitted int
		want            error
	}{{io.EOF, -1, 1000, nil}, {errRead, -1, 1000, errRead}, {errRead, 999, 999, errEmit}, {io.EOF, 5, 5, errEmit}} {
		for _, threads := range []int{1, 8} {
			read, emitted := 0, 0
			err := Run(t.Context(), threads, func(b *int) error {
				if *b = read; read == 1000 {
					return c.end
				}
				read++
				return nil
			}, func(b *int) {
				if *b%3 == 0 {
					runtime.Gosched()
				}
			}, func(b *int) error {
				if *b != emitted {
					t.Errorf("block %d came in place %d", *b, emitted)
				}
				if *b == c.failAt {
					return errEmit
				}
				emitted++
				return nil
			})
			if err != c.want || emitted != c.emitted {
				t.Errorf("%+v: got %v after %d blocks", c, err, emitted)
			}
		}
	}
}

func TestCancelEndsAnEndlessStream(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	pass := func(*int) error { return nil }
	if err := Run(ctx, 0, pass, func(*int) { cancel() }, pass); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}
