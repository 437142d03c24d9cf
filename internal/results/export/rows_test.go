package export

import (
	"bytes"
	"io"
	"testing"
)

var noteColumns = []Column{{`=a "note"`, Text}, {"ok", Flag}}

// writeNotes streams three rows through one Batch.
func writeNotes(t *testing.T, name string) []byte {
	format, err := ChooseFormat(name, "", Plain)
	must(t, err)
	var out bytes.Buffer
	rows, err := format.Rows(&out, noteColumns, nil, Options{})
	must(t, err)
	batch, columns := new(Batch), make([]Values, 2)
	for _, notes := range [][]string{{""}, {}, {"=1", "a,\n"}} {
		columns[0].Reset()
		columns[1].Reset()
		for i, note := range notes {
			columns[0].AddText([]byte(note))
			columns[1].AddFlag(i > 0)
		}
		rows.Encode(batch, columns)
		must(t, rows.Write(batch))
	}
	must(t, rows.Close())
	return out.Bytes()
}

func TestRowsOfTextAndFlags(t *testing.T) {
	for name, want := range map[string]string{
		"csv": `"'=a ""note""",ok` + "\n,false\n'=1,false\n\"a,\n\",true\n",
		"jsonl": `{"=a \"note\"":"","ok":false}
{"=a \"note\"":"=1","ok":false}
{"=a \"note\"":"a,\n","ok":true}
`,
	} {
		if got := writeNotes(t, name); string(got) != want {
			t.Errorf("%s: got\n%swant\n%s", name, got, want)
		}
	}
}

func TestArrowReadsTextAndFlags(t *testing.T) {
	need(t, "parquetdump", installDump)
	want := `{"columns":["=a \"note\" BYTE_ARRAY String","ok BOOLEAN None"],"groups":1,"rows":3}
["",false]
["=1",false]
["a,\n",true]
`
	if got := runOnFile(t, writeNotes(t, "parquet"), "parquet", "parquetdump"); string(got) != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTypedColumnsNeedNamesOfTheirOwn(t *testing.T) {
	for _, format := range formats {
		for _, name := range []string{"", "ok", "\xff"} {
			_, err := format.Rows(io.Discard, []Column{{name, Text}, {"ok", Flag}}, nil, Options{})
			if delimited := format.Name == "csv" || format.Name == "tsv"; (err == nil) != delimited {
				t.Errorf("%q as %s: the error is %v", name, format.Name, err)
			}
		}
	}
}
