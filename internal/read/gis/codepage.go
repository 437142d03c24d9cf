package gis

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/earshot-graph/earshot/internal/read/stream"
)

// languageBytes lists, by code page, the values of a .dbf header's language byte.
var languageBytes = map[string][]byte{
	"437": {1, 9, 11, 13, 15, 17, 21, 24, 25, 27}, "850": {2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55},
	"737": {106, 134}, "852": {31, 34, 35, 64, 100, 135}, "857": {107, 136}, "860": {36}, "861": {103},
	"863": {28, 108}, "865": {8, 23, 102}, "866": {38, 101}, "874": {80, 124},
	"932": {19, 123}, "936": {77, 122}, "949": {78, 121}, "950": {79, 120},
	"1250": {200}, "1251": {201}, "1252": {3, 88, 89}, "1253": {203}, "1254": {202}, "1255": {125}, "1256": {126}, "1257": {204},
	"10000": {4}, "10007": {150},
	"system": {87}, // whatever the writer's Windows used
}

// pageNames has the code pages whose names do not follow from their numbers.
var pageNames = map[string]string{
	"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "54936": "gb18030",
	"858": "ibm00858", "10000": "macintosh", "10007": "x-mac-cyrillic", "20866": "koi8-r", "21866": "koi8-u",
	"28591": "latin1", "28592": "latin2", "28605": "iso-8859-15", "euc": "euc-jp", "utf 8": "utf-8",
}

// dBaseDecoder returns what turns a table's text into UTF-8: by the user's choice, or
// the .cpg, or the language byte. Without any, text is passed on as it is.
func (l *Layer) dBaseDecoder(language byte, beside companions, opts Options) (func([]byte) []byte, error) {
	name := opts.Encoding
	if name == "" {
		cpg, err := beside.text(".cpg")
		if err != nil {
			return nil, err
		}
		name = declaredPage(cpg, language)
	}
	switch code := codePage(name); {
	case code == nil && opts.Encoding != "":
		return nil, stream.Refuse("use a name such as utf-8, windows-1251 or cp850", "{encoding=%q} is not a known encoding", name)
	case name == "system":
		return func(text []byte) []byte { text, _ = stream.UTF8(text); return text }, nil
	case code == nil && name != "":
		l.Warn("the .dbf declares the code page %.40q, which is not known; if its text looks wrong, name one with {encoding}", name)
	case code != nil:
		if canonical, _ := htmlindex.Name(code); canonical != "utf-8" {
			return decoderOf(code), nil
		}
	}
	return func(text []byte) []byte { return text }, nil
}

func declaredPage(cpg string, language byte) string {
	cpg = strings.ToLower(cpg)
	if number, err := strconv.ParseUint(strings.TrimPrefix(cpg, "ldid/"), 10, 8); err == nil {
		language = byte(number)
	} else if cpg != "" {
		return cpg
	}
	for page, values := range languageBytes {
		if slices.Contains(values, language) {
			return page
		}
	}
	return ""
}

// codePage takes the usual names, and those of a .cpg: 1251, ANSI 1251, OEM 866, 88592.
func codePage(name string) encoding.Encoding {
	bare := strings.ToLower(name)
	for _, prefix := range []string{"ansi", "oem", "iso", "cp", "windows"} {
		bare = strings.TrimLeft(strings.TrimPrefix(bare, prefix), " -_")
	}
	part := strings.TrimLeft(strings.TrimPrefix(bare, "8859"), "-_")
	for _, spelling := range []string{pageNames[bare], name, "windows-" + bare, "ibm" + bare, "iso-8859-" + part} {
		if code := stream.CodePage(spelling); code != nil {
			return code
		}
	}
	return nil
}

func decoderOf(code encoding.Encoding) func([]byte) []byte {
	decoder := code.NewDecoder()
	return func(text []byte) []byte {
		if !slices.ContainsFunc(text, func(c byte) bool { return c >= utf8.RuneSelf }) {
			return text
		}
		decoded, _ := decoder.Bytes(text) // what it cannot read, it replaces
		return decoded
	}
}
