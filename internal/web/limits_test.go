package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func TestHostCheck(t *testing.T) {
	s := serverOf(t, oneWay)
	status := func(host string) int {
		w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil)
		r.Host = host
		s.ServeHTTP(w, r)
		if policy := w.Header().Get("Content-Security-Policy"); !strings.Contains(policy, "default-src 'none'") {
			t.Errorf("the policy is %q", policy)
		}
		return w.Code
	}
	for host, want := range map[string]int{
		"localhost": 200, "LOCALHOST:1": 200, "127.0.0.1:8080": 200, "[::1]:8080": 200,
		"": 403, "example.test": 403, "localhost.example.test:8080": 403, "127.0.0.1.example.test": 403,
	} {
		if got := status(host); got != want {
			t.Errorf("Host %q gives %d, want %d", host, got, want)
		}
	}
	if s.AnyHost = true; status("example.test") != 200 {
		t.Error("a server that is open to others refuses their name for it")
	}
}

func TestBusyServerRefusesCleanly(t *testing.T) {
	s := serverOf(t, oneWay)
	s.timeout = time.Millisecond
	for s.heavy.tryEnter() || s.export.tryEnter() {
	}
	checkProblem(t, call(s, http.MethodGet, "/api/bfs?from=A", ""), 503, "too long")
	checkProblem(t, call(s, http.MethodGet, "/api/components?format=csv", ""), 503, "downloads")
	for s.requests.tryEnter() {
	}
	w := call(s, http.MethodGet, "/api/map", "")
	if checkProblem(t, w, 429, "too many"); w.Header().Get("Retry-After") == "" {
		t.Error("there is no Retry-After")
	}
}

func TestCacheWorksUntilTheLastClientLeaves(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := newCache[string](1<<20, newGate(2), func(int) int { return 0 })
		var running []context.Context
		var leave []context.CancelFunc
		for range 2 {
			ctx, cancel := context.WithCancel(t.Context())
			leave = append(leave, cancel)
			go c.get(ctx, "key", func(ctx context.Context) (int, error) {
				running = append(running, ctx)
				<-ctx.Done()
				return 0, ctx.Err()
			})
			synctest.Wait()
		}
		for i, cancel := range leave {
			cancel()
			if synctest.Wait(); len(running) != 1 || (running[0].Err() != nil) != (i == 1) {
				t.Fatalf("after %d clients left, the work is %v", i+1, running)
			}
		}
		if v, err := c.get(t.Context(), "key", func(context.Context) (int, error) { return 7, nil }); v != 7 || err != nil {
			t.Errorf("the next client gets %v, %v", v, err)
		}
	})
}

func TestCacheDropsTheLeastRecentlyUsed(t *testing.T) {
	c, computed := newCache[rune](2*entryBytes, newGate(1), func(int) int { return 0 }), ""
	for _, key := range "abacab!!" {
		_, err := c.get(t.Context(), key, func(context.Context) (int, error) {
			if computed += string(key); key == '!' {
				return 0, io.EOF
			}
			return 1, nil
		})
		if errors.Is(err, io.EOF) != (key == '!') {
			t.Errorf("%c: %v", key, err)
		}
	}
	if computed != "abcb!!" || len(c.entries) != 2 {
		t.Errorf("computed %s and kept %d", computed, len(c.entries))
	}
}

// Run under the race detector, this checks all that the requests share.
func TestManyClientsGetWhatOneGets(t *testing.T) {
	text := generated(t, "cities", 1500, 20)
	alone, shared := serverOf(t, text), serverOf(t, text)
	shared.searches.budget, shared.spanners.budget, shared.tiles.budget = 0, 0, 0
	var paths, want []string
	for i := range 4 {
		for _, format := range []string{"/api/bfs?from=%d", "/api/route?from=%d&to=9", "/api/spanner?t=2.%d", "/tiles/1/0/0.png?from=%d&t=2"} {
			path := fmt.Sprintf(format, i)
			paths, want = append(paths, path), append(want, call(alone, http.MethodGet, path, "").Body.String())
		}
	}
	var wg sync.WaitGroup
	for client := range 50 {
		wg.Go(func() {
			for step := range 6 {
				i := (client + 5*step) % len(paths)
				if w := call(shared, http.MethodGet, paths[i], ""); w.Code != http.StatusOK || w.Body.String() != want[i] {
					t.Errorf("%s: %d %.100q", paths[i], w.Code, w.Body)
				}
			}
		})
	}
	wg.Wait()
}

func TestShutdownFinishesARequest(t *testing.T) {
	s := serverOf(t, oneWay)
	ctx, stop := context.WithCancel(t.Context())
	s.mux.HandleFunc("/slow", func(w http.ResponseWriter, _ *http.Request) {
		stop()
		time.Sleep(50 * time.Millisecond)
		io.WriteString(w, "{}")
	})
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	served := make(chan error)
	go func() { served <- s.Serve(ctx, listener) }()
	response, err := http.Get("http://" + listener.Addr().String() + "/slow")
	must(t, err)
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); string(body) != "{}" {
		t.Errorf("got %s %q", response.Status, body)
	}
	must(t, <-served)
}

func TestBasemapTemplates(t *testing.T) {
	b, err := NewBasemap("https://tiles.example.test:8443/{z}/{x}/{y}.png?key=1", "")
	if err != nil || b.origin != "https://tiles.example.test:8443" || !strings.Contains(b.Credit, "tiles.example.test") || b.Licence != "" {
		t.Errorf("got %+v, %v", b, err)
	}
	for _, bad := range []string{"", "https://example.test/{z}/{x}", "ftp://example.test/{z}/{x}/{y}", "https://{s}.example.test/{z}/{x}/{y}", "https://a;b.test/{z}/{x}/{y}"} {
		if _, err := NewBasemap(bad, ""); err == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}
