package stream

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

func gzipped(text string) string {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	io.WriteString(w, text)
	w.Close()
	return data.String()
}

func unpacked(data string, into io.Writer) error {
	f, err := Open(strings.NewReader(data), "")
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.Copy(into, f.Text)
	return err
}

func TestGzipMembers(t *testing.T) {
	zeros := strings.Repeat("\x00", 70_000)
	for data, want := range map[string]string{
		gzipped("a") + gzipped("") + gzipped("b") + zeros: "ab<nil>",
		gzipped("a") + zeros + gzipped("b"):               "ab<nil>",
		gzipped("a") + zeros + "some more rows":           "the gzip data is damaged",
		gzipped("a") + "\x1f":                             "the gzip data is cut off",
	} {
		var text strings.Builder
		err := unpacked(data, &text)
		if got := text.String() + fmt.Sprint(err); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestBombsAreRefused(t *testing.T) {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	defer encoder.Close()
	frames := strings.Repeat(string(encoder.EncodeAll(bytes.Repeat([]byte("\n"), 1<<20), nil)), 300)
	if err := unpacked(gzipped(frames), io.Discard); !strings.Contains(fmt.Sprint(err), "expands more than") {
		t.Errorf("got %v", err)
	}
}

func TestRepeatedRowsAreRead(t *testing.T) {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	defer encoder.Close()
	for _, row := range []string{"0,0,1,not surveyed\n", `{"x":0,"y":0,"r":1}` + "\n"} {
		frames := strings.Repeat(string(encoder.EncodeAll(bytes.Repeat([]byte(row), 1<<16), nil)), 40)
		if err := unpacked(frames, io.Discard); err != nil {
			t.Error(err)
		}
	}
}

func TestCompressedIndexIsNamed(t *testing.T) {
	if err := unpacked(gzipped("\x89EARSHOT\x01\x00\x00\x00"), io.Discard); !strings.Contains(fmt.Sprint(err), "an index") {
		t.Errorf("got %v", err)
	}
}
