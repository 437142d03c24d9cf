package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/base/memory"
)

// ServeHTTP applies the checks and limits that hold for every route.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	images := "'self'"
	if s.Basemap != nil && s.Graph.Geographic() {
		images += " " + s.Basemap.origin
	}
	header := w.Header()
	header.Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src "+
		images+"; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "strict-origin")
	header.Set("Cache-Control", "no-store") // the next run may serve another file here

	if !s.AnyHost && !isLoopback(r.Host) {
		sendProblem(w, problem{http.StatusForbidden, "this server answers only to localhost and loopback addresses; --addr opens it to others"})
		return
	}
	if !s.requests.tryEnter() {
		sendProblem(w, problem{http.StatusTooManyRequests, "too many requests are under way; try again in a moment"})
		return
	}
	defer s.requests.leave()
	ctx, cancel := context.WithTimeout(r.Context(), s.timeout)
	defer cancel()
	r = r.WithContext(ctx)
	r.Body = http.MaxBytesReader(w, r.Body, mostBody)
	s.mux.ServeHTTP(w, r)
}

func isLoopback(hostAndPort string) bool {
	host := (&url.URL{Host: hostAndPort}).Hostname()
	addr, err := netip.ParseAddr(host)
	return err == nil && addr.IsLoopback() || strings.EqualFold(host, "localhost")
}

// A handler either answers or returns an error, without having written anything.
type handler func(http.ResponseWriter, *request) error

// A route has a handler for each method that it allows.
type route struct{ get, post handler }

func (rt route) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	handle, allowed := rt.get, "GET, HEAD"
	if rt.post != nil {
		allowed += ", POST"
	}
	if r.Method == http.MethodPost && rt.post != nil {
		handle = rt.post
	} else if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", allowed)
		sendProblem(w, problem{http.StatusMethodNotAllowed, fmt.Sprintf("%s takes %s", r.URL.Path, allowed)})
		return
	}
	err := memory.Run(r.Context(), func(ctx context.Context) error { return handle(w, newRequest(r.WithContext(ctx))) })
	if err != nil {
		sendProblem(w, asProblem(err))
	}
}

// A problem is an error with its HTTP status.
type problem struct {
	status  int
	message string
}

func (p problem) Error() string { return p.message }

func badRequest(format string, args ...any) problem {
	return problem{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

func asProblem(err error) problem {
	if p, ok := errors.AsType[problem](err); ok {
		return problem{p.status, err.Error()}
	}
	if _, ok := errors.AsType[*memory.Error](err); ok {
		return problem{http.StatusServiceUnavailable, err.Error()}
	}
	if e, ok := errors.AsType[*earshot.RuleError](err); ok && e.Clients {
		return badRequest("%v; or ask with all_relay=true", err)
	} else if ok {
		return badRequest("%v", err)
	}
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) {
		return problem{http.StatusServiceUnavailable, "the answer took too long; try again, or use the command line"}
	}
	return problem{http.StatusInternalServerError, err.Error()}
}

func sendProblem(w http.ResponseWriter, p problem) {
	if p.status == http.StatusTooManyRequests || p.status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	w.Header().Del("Content-Disposition")
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(p.status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": p.message}) // fails only if the client has left
}

func sendJSON[T any](w http.ResponseWriter, document T) error {
	text, err := json.Marshal(document)
	if err != nil {
		return err
	}
	return send(w, "application/json", append(text, '\n'))
}

func send(w http.ResponseWriter, mediaType string, content []byte) error {
	w.Header().Set("Content-Type", mediaType)
	_, _ = w.Write(content) // fails only if the client has left
	return nil
}
