package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/earshot-graph/earshot/internal/base/words"
)

// A console writes notes, warnings and progress to standard error.
type console struct {
	quiet bool

	mu     sync.Mutex
	shown  int // the width of the progress line on the screen
	closed bool
}

func (c *console) note(format string, args ...any) {
	if !c.quiet {
		c.print(fmt.Sprintf(format, args...), false)
	}
}

func (c *console) warn(text string) { c.print("warning: "+text, false) }

// last prints text, if any, and nothing after it.
func (c *console) last(text string) { c.print(text, true) }

func (c *console) clearProgress() { c.print("", false) }

func (c *console) print(text string, last bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.shown > 0 {
		fmt.Fprintf(os.Stderr, "\r%*s\r", c.shown, "")
		c.shown = 0
	}
	if text != "" && !c.closed {
		fmt.Fprintln(os.Stderr, text)
	}
	c.closed = c.closed || last
}

// progress returns a function that shows how far a step is, on a terminal and
// once the step has taken a moment. A total of 0 means unknown.
func (c *console) progress(step string) func(done, total int) {
	const interval = 200 * time.Millisecond
	if c.quiet || !isTerminal(os.Stderr) {
		return func(int, int) {}
	}
	drawn := time.Now()
	return func(done, total int) {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.closed || time.Since(drawn) < interval {
			return
		}
		line := step + ": " + words.Count(done)
		if total > 0 {
			line = fmt.Sprintf("%s: %d%%", step, 100*int64(done)/int64(total))
		}
		fmt.Fprintf(os.Stderr, "\r%-*s", c.shown, line)
		drawn, c.shown = time.Now(), max(c.shown, len(line))
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// elapsed writes a duration to about three digits.
func elapsed(d time.Duration) string {
	if d < time.Second {
		return strings.TrimSuffix(fmt.Sprintf("%.1f", d.Seconds()*1000), ".0") + " ms"
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}
