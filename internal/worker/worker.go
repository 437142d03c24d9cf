// Package worker serves the Python package earshot_graph: it holds graphs, and answers
// one call at a time over standard input and output. The protocol is private to the wheel,
// and python/earshot_graph/_wire.py is its other end.
//
// The worker ends when its input does. That is how Python stops a call, and why the worker
// cannot outlive it.
package worker

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/memory"
	"github.com/earshot-graph/earshot/internal/base/parallel"
)

// Command is the first argument that makes the program a worker. The second is the protocol.
const Command = "python-worker"

// protocol changes with the calls, so that an upgrade under a running Python is noticed.
const protocol = "3"

// tidyTime is the longest wait for a cancelled call to remove its temporary files.
const tidyTime = 2 * time.Second

// A server is the state that lasts between calls.
type server struct {
	out       *replies
	graphs    map[int]*ask.Network
	usesFiles atomic.Bool // set during a call that may have temporary files
}

// A call is one request, and the way to answer it.
type call struct {
	*server
	message
	ctx     context.Context
	g       *ask.Network // nil for a call that needs no graph
	threads int
}

var calls = map[string]func(*call) error{
	"new": (*call).newGraph, "what if": (*call).whatIf, "widen": (*call).widen, "stats": (*call).stats,
	"read": (*call).read, "read points": (*call).readPoints, "save": (*call).save, "write": (*call).write,
	"spanner": (*call).spanner, "links": (*call).links, "cover": (*call).cover, "verify": (*call).verify,
	"bfs": (*call).bfs, "distances": (*call).distances, "route": (*call).route, "components": (*call).components,
	"reaches": (*call).reaches, "reaches points": (*call).reachesPoints, "linked": (*call).linked, "distance": (*call).distance,
	"coverage": (*call).coverage, "area": (*call).area,
	"critical": (*call).critical, "least range": (*call).leastRange, "choose": (*call).choose, "place": (*call).place, "plot": (*call).plot,
}

// Main serves calls until standard input ends, and returns the exit code. A call may still
// be running then, so the caller must exit. args are those after [Command].
func Main(args []string) int {
	if len(args) != 1 || args[0] != protocol {
		fmt.Fprintln(os.Stderr, "earshot: this program belongs to another version of earshot_graph; restart Python, or install the package again")
		return 2
	}
	signal.Ignore(os.Interrupt, syscall.SIGPIPE) // Python decides what Ctrl-C stops
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := &server{out: newReplies(os.Stdout), graphs: map[int]*ask.Network{}}
	requests, ended := make(chan message), make(chan error, 1)
	go func() { ended <- readRequests(os.Stdin, requests) }()
	go func() {
		for request := range requests {
			s.answer(ctx, request)
		}
	}()

	code := 0
	select {
	case err := <-ended:
		if err != io.EOF {
			fmt.Fprintln(os.Stderr, "earshot:", err)
			code = 2
		}
	case err := <-memory.Watch():
		fmt.Fprintln(os.Stderr, "earshot:", err)
		code = exitNoMemory
	case caught := <-signals:
		code = 128 + int(caught.(syscall.Signal))
	}
	s.out.mute()
	cancel()
	for start := time.Now(); s.usesFiles.Load() && time.Since(start) < tidyTime; {
		time.Sleep(time.Millisecond)
	}
	return code
}

// exitNoMemory has Python raise MemoryError.
const exitNoMemory = 3

func readRequests(in io.Reader, requests chan<- message) error {
	for r := bufio.NewReader(in); ; {
		request, err := readMessage(r)
		if err != nil {
			return err
		}
		requests <- request
	}
}

func (s *server) answer(ctx context.Context, request message) {
	for _, handle := range list[int64](request, "drop") {
		if g := s.graphs[int(handle)]; g != nil && g.Index != nil {
			g.Index.Close()
		}
		delete(s.graphs, int(handle))
	}
	c := &call{server: s, message: request, ctx: ctx, g: s.graphs[request.whole("graph")], threads: request.whole("threads")}
	if c.g != nil {
		c.g.Threads = c.threads
		defer func() { c.g.IDs, c.g.Demand = nil, nil }() // Python holds them
	}
	s.out.begin()
	err := calls[request.text("call")](c)
	s.usesFiles.Store(false)
	if err != nil {
		s.out.putError(err)
	}
	s.out.end()
}

// putError tells Python what to raise.
func (r *replies) putError(err error) {
	r.putText("error", err.Error())
	_, isPathError := errors.AsType[*fs.PathError](err)
	if errno, ok := errors.AsType[syscall.Errno](err); ok || isPathError {
		r.putWhole("errno", int(errno))
	} else if _, ok := errors.AsType[*memory.Error](err); ok {
		r.putWhole("no memory", 1)
	}
}

// options returns the library options of a call.
func (c *call) options() []earshot.Option {
	return []earshot.Option{earshot.WithThreads(c.threads), earshot.WithProgress(c.out.report)}
}

// keep holds a graph under the handle in a field.
func (c *call) keep(field string, g *earshot.Graph) {
	report := c.out.report
	c.graphs[c.whole(field)] = &ask.Network{Graph: g, Progress: func(string) func(int, int) { return report }}
}

// putSummary sends the figures of an answer, which are whatever encoding/json takes.
func (c *call) putSummary(summary any) error {
	text, err := json.Marshal(summary)
	put(c.out, "summary", text...)
	return err
}

// named returns the place of a field's text among names.
func (c *call) named(field string, names ...string) (int, error) {
	for i, name := range names {
		if name == c.text(field) {
			return i, nil
		}
	}
	return 0, fmt.Errorf("%s is %q; use one of %s", field, c.text(field), strings.Join(names, ", "))
}

// inParallel calls body on pieces of [0, n), and reports progress if there are several.
func (c *call) inParallel(n int, body func(lo, hi int)) error {
	const grain = 1 << 13
	if n <= grain {
		body(0, n)
		return nil
	}
	job := parallel.Job{Threads: c.threads, Progress: c.out.report}
	return job.For(c.ctx, n, grain, func(_, lo, hi int) { body(lo, hi) })
}
