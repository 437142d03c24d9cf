package worker

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"github.com/earshot-graph/earshot"
	"github.com/earshot-graph/earshot/internal/ask"
	"github.com/earshot-graph/earshot/internal/base/hugepage"
)

// A message is a run of fields, of which the last is called "end". A field is a named
// array, in one piece or several. Each piece has a head:
//
//	name, padded with zeros | NumPy's letter for the type | bytes in the piece | bytes in the field
//	         23                           1                         8                    8
//
// Numbers are in the machine's byte order. A request's fields come whole.
const (
	nameBytes = 23
	headBytes = 40
)

// An element is what an array may hold.
type element interface {
	bool | byte | int32 | int64 | float32 | float64 | earshot.Point | earshot.Site
}

func typeLetter[T element]() byte {
	switch any(*new(T)).(type) {
	case bool:
		return '?'
	case byte:
		return 'B'
	case int32:
		return 'i'
	case int64:
		return 'q'
	case float32:
		return 'f'
	}
	return 'd'
}

func sizeOf[T element]() int { return int(unsafe.Sizeof(*new(T))) }

// cast returns the same memory as another type. It must be aligned for that.
func cast[To, From element](values []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*sizeOf[From]()/sizeOf[To]())
}

// A message is a request's fields. One that is absent reads as nil or zero.
type message map[string][]byte

func readMessage(r io.Reader) (message, error) {
	m := message{}
	for head := make([]byte, headBytes); ; {
		if _, err := io.ReadFull(r, head); err != nil {
			return nil, err
		}
		name, size := string(bytes.TrimRight(head[:nameBytes], "\x00")), int(binary.NativeEndian.Uint64(head[nameBytes+1:]))
		if name == "end" {
			return m, nil
		}
		m[name] = cast[byte](hugepage.Make[int64](size/8 + 4))[:size] // with room to point at any element
		if _, err := io.ReadFull(r, m[name]); err != nil {
			return nil, err
		}
	}
}

func list[T element](m message, name string) []T { return cast[T](m[name]) }

func first[T element](m message, name string) (value T) {
	if m.has(name) {
		value = list[T](m, name)[0]
	}
	return value
}

func (m message) has(name string) bool       { return m[name] != nil }
func (m message) text(name string) string    { return string(m[name]) }
func (m message) whole(name string) int      { return int(first[int64](m, name)) }
func (m message) flag(name string) bool      { return m.whole(name) != 0 }
func (m message) number(name string) float64 { return first[float64](m, name) }

// sites returns the sites that a field numbers. Only an absent field gives the zero value.
func (m message) sites(name string) ask.Sites {
	if !m.has(name) {
		return ask.Sites{}
	}
	return ask.Sites{Numbers: converted[int](list[int32](m, name))}
}

// optional returns a whole number, or nil for an absent field.
func (m message) optional(name string) *int {
	if !m.has(name) {
		return nil
	}
	return new(m.whole(name))
}

func converted[To, From int | int32](values []From) []To {
	result := make([]To, len(values))
	for i, v := range values {
		result[i] = To(v)
	}
	return result
}

// texts are strings laid end to end.
type texts struct {
	bytes []byte
	ends  []int64
}

func (m message) texts(name string) texts { return texts{m[name], list[int64](m, name+" ends")} }

func (t texts) Len() int { return len(t.ends) }

func (t texts) at(i int) []byte {
	if i == 0 {
		return t.bytes[:t.ends[0]]
	}
	return t.bytes[t.ends[i-1]:t.ends[i]]
}

// pulse is the time between reports of progress. They are sent even if there is none,
// because on Windows Python sees Ctrl-C only when a read returns.
const pulse = 100 * time.Millisecond

// replies writes the answers. It ignores errors: if Python has gone, the input ends too.
type replies struct {
	muted atomic.Bool

	mu      sync.Mutex // guards w and running
	w       *bufio.Writer
	running bool
	timer   *time.Timer

	progress atomic.Pointer[[2]int64] // done and total; nil before the first report
}

func newReplies(out *os.File) *replies {
	r := &replies{w: bufio.NewWriter(out)}
	r.timer = time.AfterFunc(time.Hour, r.beat)
	return r
}

func (r *replies) report(done, total int) { r.progress.Store(&[2]int64{int64(done), int64(total)}) }

// mute drops all further replies, so that a call that the worker's own end cancels has none.
func (r *replies) mute() { r.muted.Store(true) }

func (r *replies) begin() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.running = true
	r.progress.Store(nil)
	r.timer.Reset(pulse)
}

func (r *replies) beat() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.running {
		r.writeProgress()
		r.w.Flush()
		r.timer.Reset(pulse)
	}
}

func (r *replies) end() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.running = false
	if r.progress.Load() != nil {
		r.writeProgress()
	}
	r.writePiece("end", 'B', nil, 0)
	r.w.Flush()
}

func (r *replies) writeProgress() {
	var data []byte
	if progress := r.progress.Load(); progress != nil {
		data = cast[byte](progress[:])
	}
	r.writePiece("progress", 'q', data, int64(len(data)))
}

func (r *replies) writePiece(name string, letter byte, data []byte, fieldBytes int64) {
	if r.muted.Load() {
		return
	}
	var head [headBytes]byte
	copy(head[:nameBytes], name)
	head[nameBytes] = letter
	binary.NativeEndian.PutUint64(head[nameBytes+1:], uint64(len(data)))
	binary.NativeEndian.PutUint64(head[nameBytes+9:], uint64(fieldBytes))
	r.w.Write(head[:])
	r.w.Write(data)
}

// putPiece sends the next values of a field that has total of them.
func putPiece[T element](r *replies, name string, values []T, total int64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.writePiece(name, typeLetter[T](), cast[byte](values), total*int64(sizeOf[T]()))
}

func put[T element](r *replies, name string, values ...T) {
	putPiece(r, name, values, int64(len(values)))
}

// putEach sends value(i) for each i below n, which it works out on every core.
func putEach[T element](c *call, name string, n int, value func(i int) T) error {
	values := hugepage.Make[T](n)
	err := c.inParallel(n, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			values[i] = value(i)
		}
	})
	put(c.out, name, values...)
	return err
}

func (r *replies) putText(name, text string)         { put(r, name, []byte(text)...) }
func (r *replies) putWhole(name string, value int)   { put(r, name, int64(value)) }
func (r *replies) putSites(name string, sites []int) { put(r, name, converted[int32](sites)...) }

// putTexts sends n strings, each of which appendText adds to those before it.
func (r *replies) putTexts(name string, n int, appendText func(dst []byte, i int) []byte) {
	t := texts{ends: make([]int64, n)}
	for i := range n {
		t.bytes = appendText(t.bytes, i)
		t.ends[i] = int64(len(t.bytes))
	}
	put(r, name, t.bytes...)
	put(r, name+" ends", t.ends...)
}

func (r *replies) putStrings(name string, values ...string) {
	r.putTexts(name, len(values), func(dst []byte, i int) []byte { return append(dst, values[i]...) })
}
