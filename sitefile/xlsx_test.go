package sitefile

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func zipOf(parts map[string]string) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, text := range parts {
		header := &zip.FileHeader{Name: name}
		if len(text) > 1<<20 {
			header.Method = zip.Deflate
		}
		part, _ := w.CreateHeader(header)
		part.Write([]byte(text))
	}
	w.Close()
	return data.Bytes()
}

// The styles are, from 0: plain, a date, 000, kilometres, two decimals in red.
const someStyles = `<numFmts><numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode="0.0 &quot;km&quot;"/>` +
	`<numFmt numFmtId="166" formatCode="[Red]0.00"/></numFmts>` +
	`<cellXfs><xf/><xf numFmtId="16"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs>`

// workbook makes an xlsx file whose sheets are called S1, S2 and so on.
func workbook(shared, styles string, sheets ...string) []byte {
	parts := map[string]string{"xl/strings.xml": "<sst>" + shared + "</sst>", "xl/styles.xml": "<styleSheet>" + styles + "</styleSheet>"}
	list, links := "", `<Relationship Type="t/sharedStrings" Target="/xl/strings.xml"/><Relationship Type="t/styles" Target="styles.xml"/>`
	for i, rows := range sheets {
		list += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i+1)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="t/worksheet" Target="%[1]d.xml"/>`, i+1)
		parts[fmt.Sprintf("xl/%d.xml", i+1)] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	}
	parts["xl/workbook.xml"] = "<workbook><sheets>" + list + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	return zipOf(parts)
}

// sheetRow takes each cell as XML, as a number or as text.
func sheetRow(cells ...string) string {
	for i, text := range cells {
		if strings.Trim(text, "0123456789.") == "" {
			cells[i] = "<c><v>" + text + "</v></c>"
		} else if text[0] != '<' {
			cells[i] = `<c t="inlineStr"><is><t>` + text + "</t></is></c>"
		}
	}
	return "<row>" + strings.Join(cells, "") + "</row>"
}

var (
	sheetHeader = sheetRow("id", "lon", "lat", "r")
	goodSheet   = sheetHeader + sheetRow("a", "1", "2", "3")
	zeroFormula = "<c><f>A1</f><v>0</v></c>"
	someStrings = `<si><r><t>東</t></r><r><t>_x000A_京</t></r><rPh><t>とう</t></rPh></si>`

	workbookExamples = []struct {
		sheets []string
		opts   Options
		want   string
	}{
		{[]string{sheetRow("Masts") + goodSheet + sheetRow("", "") + sheetRow("# end")}, Options{}, "earth a{1 2 0 3} "},
		{[]string{sheetHeader + sheetRow(`<c s="2"><v>7</v></c>`, `<c s="4"><f>1/8</f><v>0.125</v></c>`, "2", `<c s="3"><v>1.5</v></c>`)}, Options{}, "earth 007{0.125 2 0 1500} "},
		{[]string{sheetHeader + sheetRow(`<c t="s"><v>0</v></c>`, "1,5", "2", "3", "a note")}, Options{}, "earth 東\n京{1.5 2 0 3} "},
		{[]string{sheetHeader + sheetRow("a", "1", "2", `<c s="1"><v>45413</v></c>`)}, Options{}, `row 2: r "2024-05-01"`},
		{[]string{sheetHeader + sheetRow("a", "1", "2", `<c t="b"><v>1</v></c>`)}, Options{}, `r "true"`},
		{[]string{sheetHeader + `<row r="9"><c r="A9"><v>1</v></c><c r="C9"><v>1</v></c></row>`}, Options{}, `row 9: lon "" is empty`},
		{[]string{sheetHeader + sheetRow(`<c t="s"><v>1</v></c>`)}, Options{}, "no shared string"},
		{[]string{sheetHeader + sheetRow("a", "1", "2", `<c t="inlineStr"><v>3</v><is><t>3</t></is></c>`)}, Options{}, "earth a{1 2 0 3} "},
		{[]string{sheetHeader + sheetRow("a", "1", "2", "3", zeroFormula) + sheetRow("b", "1", "2", "3", zeroFormula)}, Options{}, "earth a{1 2 0 3} b{1 2 0 3} "},
		{[]string{sheetHeader + sheetRow("a", "1", "2", zeroFormula) + sheetRow("b", "1", "2", zeroFormula)}, Options{}, "every formula in column D has the value 0"},
		{[]string{goodSheet + sheetRow("", "<c><f>B2</f></c>")}, Options{}, "row 3 was left out as empty, but has a formula in column B"},
		{[]string{goodSheet + "<row>"}, Options{}, "cut off"},
		{[]string{sheetRow("Read me"), "", goodSheet}, Options{}, "earth a{1 2 0 3} "},
		{[]string{goodSheet, goodSheet}, Options{}, `the sheets "S1", "S2" could each be the one to read; choose one with --sheet`},
		{[]string{sheetHeader, goodSheet}, Options{Sheet: "s2"}, "earth a{1 2 0 3} "},
		{[]string{sheetHeader, goodSheet}, Options{Sheet: "2"}, "earth a{1 2 0 3} "},
		{[]string{goodSheet}, Options{Sheet: "2"}, "matches no sheet"},
	}
)

func TestWorkbooks(t *testing.T) {
	for _, e := range workbookExamples {
		expect(t, fmt.Sprint(e.sheets), outcomeOf(workbook(someStrings, someStyles, e.sheets...), e.opts), e.want)
	}
	expect(t, "CSV", outcome("x,y,r", Options{Sheet: "1"}), "not an xlsx workbook")
	expect(t, "a bomb", outcomeOf(workbook("", "", strings.Repeat(" ", 33<<20)), Options{}), "beyond the limit")
	damaged := bytes.Replace(workbook("", "", goodSheet), []byte("<v>3"), []byte("<v>4"), 1)
	expect(t, "a changed byte", outcomeOf(damaged, Options{}), "checksum")
}

func TestWorkbookRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, n := range []int{1, 2, 30, 3000} {
		sites, ids := randomSites(rng, n, "", "00", "é", `"`, "\n", "<&", " ", "塔")
		var shared, rows bytes.Buffer
		for i, s := range sites {
			shared.WriteString("<si><t>")
			xml.EscapeText(&shared, []byte(ids[i]))
			shared.WriteString("</t></si>")
			fmt.Fprintf(&rows, `<row r="%d"><c t="s"><v>%d</v></c><c s="4"><v>%.17g</v></c><c><v>%E</v></c><c><v>%v</v></c><c r="AB%[1]d"><v>1</v></c></row>`,
				2*i+2, i, s.X, s.Y, s.Range)
		}
		expectSites(t, workbook(shared.String(), someStyles, sheetHeader+rows.String()), Options{}, sites, ids)
	}
}
