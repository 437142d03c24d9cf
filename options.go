package earshot

import "github.com/earshot-graph/earshot/internal/base/parallel"

// settings is the sum of a call's options.
type settings struct {
	job     parallel.Job
	spanner spannerSettings
	verify  verifySettings
	bfs     bfsSettings
	cover   CoverMethod
}

type option interface{ apply(*settings) }

// A setter is the one implementation of every kind of option. The functions that
// make options return it as the interface of the calls that it suits.
type setter func(*settings)

func (f setter) apply(s *settings) { f(s) }
func (setter) forSpanner()         {}
func (setter) forVerify()          {}
func (setter) forBFS()             {}
func (setter) forCover()           {}

// A SpannerOption adjusts [Graph.Spanner].
type SpannerOption interface {
	option
	forSpanner()
}

// A VerifyOption adjusts [Graph.Verify].
type VerifyOption interface {
	option
	forVerify()
}

// A BFSOption adjusts [Graph.BFS].
type BFSOption interface {
	option
	forBFS()
}

// A CoverOption adjusts [Graph.Cover].
type CoverOption interface {
	option
	forCover()
}

// An Option suits every call that takes options.
type Option interface {
	SpannerOption
	VerifyOption
	BFSOption
	CoverOption
}

func settingsOf[O option](opts []O) settings {
	var s settings
	for _, o := range opts {
		if option(o) != nil {
			o.apply(&s)
		}
	}
	return s
}

// WithThreads limits a call to n threads. The default, and any n below 1, uses
// every core.
func WithThreads(n int) Option { return setter(func(s *settings) { s.job.Threads = n }) }

// WithProgress has a long call report that done out of total steps are complete.
// Reports may come from any goroutine, one at a time, and should return quickly.
func WithProgress(report func(done, total int)) Option {
	return setter(func(s *settings) { s.job.Progress = report })
}
