package stream

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const utf8Mark = "\xef\xbb\xbf"

// decode turns the text into UTF-8 without a byte-order mark.
func (f *File) decode(name string) error {
	code := Wide(f.Head)
	if code == nil && name != "" && !bytes.HasPrefix(f.Head, []byte(utf8Mark)) {
		if code = CodePage(name); code == nil {
			return Refuse("use a name such as windows-1251, latin2, macintosh, cp850 or shift_jis", "{encoding=%q} is not a known encoding", name)
		}
	}
	if code != nil {
		if err := f.start(code.NewDecoder().Reader(f.Text)); err != nil {
			return err
		}
	}
	for bytes.HasPrefix(f.Head, []byte(utf8Mark)) {
		f.Head = f.Head[len(utf8Mark):]
		if _, err := f.Text.Discard(len(utf8Mark)); err != nil {
			return err
		}
	}
	return nil
}

// CodePage returns the one that browsers or IANA call by this name, or nil.
func CodePage(name string) encoding.Encoding {
	code, _ := htmlindex.Get(name)
	if code == nil {
		code, _ = ianaindex.IANA.Encoding(name)
	}
	return code
}

// Wide returns UTF-16 or UTF-32 if head shows one, by its byte-order mark or
// by the zero bytes in its first two characters.
func Wide(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	plain := func(at int) bool {
		return len(head) >= 4 && head[at] != 0 && head[at+2] != 0 && head[1-at] == 0 && head[3-at] == 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), plain(0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), plain(1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// UTF8 returns text itself if it is UTF-8, and otherwise takes it for
// Windows-1252, the commonest legacy code page.
func UTF8(text []byte) (_ []byte, guessed bool) {
	if utf8.Valid(text) {
		return text, false
	}
	decoded := make([]byte, 0, 2*len(text))
	for _, c := range text {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError { // unassigned: keep different ids different
			r = rune(c)
		}
		decoded = utf8.AppendRune(decoded, r)
	}
	return decoded, true
}
