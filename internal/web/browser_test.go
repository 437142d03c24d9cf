package web

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

// startBrowser returns the context of a headless Chromium.
func startBrowser(t *testing.T) context.Context {
	if testing.Short() {
		t.Skip("-short leaves out the browser")
	}
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" && os.Getenv("EARSHOT_REQUIRE_TOOLS") != "" {
		t.Fatal("Chromium is not on the PATH, and EARSHOT_REQUIRE_TOOLS is set")
	} else if path == "" {
		t.Skip("install Chromium to test the page")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	must(t, chromedp.Do(ctx))
	return ctx
}

// A tab shows one server's page, and records its console and its requests.
type tab struct {
	*testing.T
	ctx    context.Context
	server *httptest.Server

	mu                sync.Mutex
	console, requests []string
}

func openTab(t *testing.T, browser context.Context, handler http.Handler, width, height int64) *tab {
	p := &tab{T: t, server: httptest.NewServer(handler)}
	t.Cleanup(p.server.Close)
	ctx, cancel := chromedp.NewContext(browser)
	t.Cleanup(cancel)
	p.ctx = ctx
	record := func(list *[]string, text string) {
		p.mu.Lock()
		defer p.mu.Unlock()
		*list = append(*list, text)
	}
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	go func() {
		for m, err := range messages {
			if err == nil && m.Type != "debug" && m.Type != "warning" {
				record(&p.console, m.Text)
			}
		}
	}()
	go func() {
		for r, err := range requests {
			if err == nil {
				record(&p.requests, r.Request.URL)
			}
		}
	}()
	p.do(chromedp.EmulateViewport(width, height), chromedp.Navigate(p.server.URL))
	return p
}

// do acts, and waits for the page to settle.
func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	must(p.T, chromedp.Do(p.ctx, steps...))
	p.until(`document.body.ariaBusy === "false"`)
}

func (p *tab) until(condition string) {
	p.Helper()
	_, err := chromedp.Run(p.ctx, chromedp.Poll[bool](condition, chromedp.WithPollingTimeout(20*time.Second)))
	if err != nil {
		p.Fatalf("waiting for %s: %v\nThe page says:\n%s", condition, err, evaluate[string](p, "location.hash + document.body.innerText"))
	}
}

// shows waits until an element is on show with some text in it.
func (p *tab) shows(id, text string) {
	p.Helper()
	p.until("(e => e.checkVisibility() && e.textContent.includes(" + strconv.Quote(text) + "))(document.getElementById('" + id + "'))")
}

func (p *tab) says(id, text string) {
	p.Helper()
	p.until("document.getElementById('" + id + "').textContent === " + strconv.Quote(text))
}

func evaluate[T any](p *tab, expression string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	must(p.T, err)
	return value
}

// checkQuiet wants no console message, and no request but to the server and the other origins.
func (p *tab) checkQuiet(others ...string) {
	p.Helper()
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.console) > 0 || len(p.requests) == 0 {
		p.Errorf("after %d requests the console says %q", len(p.requests), p.console)
	}
	for _, url := range p.requests {
		allowed := false
		for _, origin := range append(others, p.server.URL) {
			allowed = allowed || strings.HasPrefix(url, origin+"/")
		}
		if !allowed {
			p.Errorf("the page asked for %s", url)
		}
	}
}
