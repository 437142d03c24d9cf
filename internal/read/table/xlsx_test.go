package table

import (
	"fmt"
	"testing"
)

var numberFormats = []struct{ code, stored, want string }{
	{"General", "1.1000000000000001", "1.1"},
	{"0.00E+00", "1.2345678E7", "12345678"},
	{"0", "12345678901234567890", "12345678901234567890"},
	{"000", "7.0", "007"},
	{`#,##0 "m"`, "1500", "1500 m"},
	{`General\ \k\m`, "1.5", "1.5 km"},
	{`0.0 [$km-407]`, "1.5", "1.5 km"},
	{`0.0,"km"`, "1100", "1.1 km"},
	{`0.0,,"M"`, "1500000", "1500000"},
	{`0,`, "1500", "1500"},
	{`[>=1000]0.0,"km";0"m"`, "800", "800 m"},
	{`[>=1000]0.0,"km";0"m"`, "1000", "1 km"},
	{`[<1]0.0"mi";[Red][<>5]0"ft";0";"`, "2", "2 ft"},
	{`0"km";-0"km";"-"`, "0", "0"},
	{`0.00"°S"`, "33.87", "33.87 S"},
	{`0.00"°N";0.00"°S"`, "-33.87", "-33.87"},
	{`0.00"°S";0.00"°N"`, "-33.87", "-33.87?"},
	{`0.00°`, "4", "4"},
	{`\-0.00`, "4", "4?"},
	{`0 "furlongs"`, "4", "4?"},
	{`0%`, "0.5", "0.5?"},
	{`_(* #,##0_);_(* \(#,##0\);_(* "-"??_);_(@_)`, "4", "4"},
	{`[$-409]d\-mmm;@`, "45413", "2024-05-01"},
	{`yyyy-mm-dd hh:mm`, "45413.5", "2024-05-01T12:00:00"},
	{`[$-411]ggge"年"`, "1", "1900-01-01"},
	{`ว/ด/ปปปป`, "45413", "2024-05-01"},
	{`h:mm AM/PM`, "0.75", "T18:00:00"},
	{`[h]:mm`, "1.5", "PT36H0M0S"},
	{`d`, "-1", "date or time -1"},
}

func TestNumberFormats(t *testing.T) {
	for _, e := range numberFormats {
		format := parseFormat(e.code)
		got, isDoubtful := format.append(nil, []byte(e.stored), calendar{})
		if isDoubtful {
			got = append(got, '?')
		}
		expect(t, e.code, string(got), e.want)
	}
	for id, want := range map[int]string{2: "1", 14: "1904-01-02", 81: "1904-01-02", 100: "~unknown format"} {
		format := builtInFormat(id)
		got, _ := format.append(nil, []byte("1"), calendar{from1904: true})
		expect(t, fmt.Sprint(id), string(got), want)
	}
}

func TestEscapes(t *testing.T) {
	for text, want := range map[string]string{"_xD83D__xDCE1_": "📡", "_x005F_x000A_": "_x000A_", "_xD83D_a_x": "_xD83D_a_x", "_x_x0041_": "_xA"} {
		expect(t, text, string(appendUnescaped(nil, []byte(text))), want)
	}
}

func FuzzNumberFormat(f *testing.F) {
	for _, e := range numberFormats {
		f.Add(e.code, e.stored)
	}
	f.Fuzz(func(t *testing.T, code, stored string) {
		format := parseFormat(code)
		if got, _ := format.append(nil, []byte(stored), calendar{}); len(got) == 0 && stored != "" {
			t.Fatal("the number is lost")
		}
	})
}
