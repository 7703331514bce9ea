package profile_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/arbor/arbor/profile"
)

type options = profile.Options

// describe writes a table as "loci | sample:alleles ...".
func describe(t *profile.Table) string {
	var words []string
	for locus := range t.NumLoci() {
		words = append(words, t.Locus(locus))
	}
	words = append(words, "|")
	for sample := range t.Len() {
		alleles := make([]string, t.NumLoci())
		for locus := range alleles {
			alleles[locus] = t.Allele(sample, locus)
		}
		words = append(words, t.Name(sample)+":"+strings.Join(alleles, ","))
	}
	return strings.Join(words, " ")
}

const clean = "x y z | a:1,2, b:1,,31"

var readable = []struct {
	name, input, want, warning string
	options                    options
}{
	{name: "chewBBACA", input: "FILE\tx.fasta\ty.fasta\tz.fasta\na\tINF-1\t*2\tPLOT3\nb\t1\tLNF\tINF-*31\n", want: clean},
	{name: "EnteroBase", input: "## made today\n#Name\tST\tx\ty\tz\t#note\na\t5\t1\t2\t-4\tq\n## more\nb\t6\t1\t0\t31\tr\n", want: clean},
	{name: "BIGSdb", input: "id\tx\ty\tz\tclonal_complex\tcgST (v1)\tLINcode[0]\na\t1;1\t2\tI\t\t3\t0\nb\t1\t1;2\t31\n", want: clean},
	{name: "SeqSphere", input: "Perc. Good Targets;Complex Type;Sample ID;x;y;z\n98,5;7;a;1;2;? (not found);\n99;8;b;1;?;31;\n", want: clean},
	{name: "mlst", input: "a\ts\t1\tx(1)\ty(2)\tz(~3)\nc\t-\t-\nb\ts\t-\tx(1)\ty(3,4)\tz(31)\n", want: clean, warning: `without any call: "c"`},
	{name: "mlst legacy", input: "FILE\tSCHEME\tST\tx\ty\tz\na\ts\t1\t1\t2\t3?\nb\ts\t-\t1\t-\t31\n", want: clean},
	{name: "pyMLST", input: "#GeneId\ta\tb\nx\t1\t1\ny\t2\t\nz\t\t31\n", want: clean},
	{name: "transposed", input: "locus,a,b\nx,1,1\nST,4,5\ny,2,\nz,,31\n", want: clean, options: options{Transpose: true}},
	{name: "cgMLSTFinder", input: "Genome\tx\ty\tz\na\t1\t2\thyp.allele_9\nb\t1\tN\t31\n", want: clean},
	{name: "pandas", input: "\ufeff,sample,x,y,z\r\n0,a,1,2.0,\r\n\r\n1,b,01,NaN,31.0\r\n", want: clean},
	{name: "R", input: "\"x\" \"y\" \"z\"\n\"a\" 1 2 NA\n\"b\" 1 NA 31\n", want: clean},
	{name: "a title, and decimal commas", input: "My isolates;;;\n;;;\n;x;y;z\na;1,0;2;\nb;1;;31,00\n", want: clean},
	{name: "options", input: "x,n,y,z,w,v\n1,a,2,999,7,7\n1,b,fail,31,7,7\n", want: clean,
		options: options{ID: "N", Loci: []string{"z.fasta", "x", "y", "w"}, Ignore: []string{"w"}, MissingCodes: []string{"fail", "999"}}},
	{name: "a column of percentages", input: "n,cov,x,y,z\na,98.5,1,2,0\nb,97.25,1,0,31\n", want: clean},
	{name: "long labels", input: "n,x,y,z\na,12345678901234567890,0123456789abcdef,acgt\nb,1e+05,1e345678,T\n", want: "x y z | a:12345678901234567890,0123456789abcdef,ACGT b:100000,1e345678,T"},
	{name: "unknown words", input: "n,x\na,failed\n", want: "x | a:failed", warning: `"failed" (line 2, "x"); use --missing-code`},
	{name: "grouped thousands", input: "n\tx\ty\na\t1\t1,000\n", want: "x y | a:1,", warning: "without grouping thousands"},
	{name: "a total", input: "n,x\nTotal,9\n", want: "x | Total:9", warning: "was read as a sample"},
	{name: "a poor sample", input: "n,w,x,y,z\na,1,1,1,1\nb,1,1,1,1\nc,1,0,0,0\n", want: "w x y z | a:1,1,1,1 b:1,1,1,1 c:1,,,", warning: `"c"; --min-called`},
	{name: "dropping it", input: "n,x,y\na,1,1\nc,1,0\n", want: "x y | a:1,1", warning: `below --min-called: "c"`, options: options{MinCalled: 0.51}},
	{name: "FASTA", input: "\n>a first\nAc\nG-\n\n>b\nNCgt\n", want: "1 2 3 4 | a:A,C,G, b:,C,G,T"},
}

func TestRead(t *testing.T) {
	for _, test := range readable {
		table, err := profile.Read(strings.NewReader(test.input), test.options)
		if err != nil {
			t.Errorf("%s: %v", test.name, err)
			continue
		}
		warnings := strings.Join(table.Warnings(), "\n")
		if got := describe(table); got != test.want || !strings.Contains(warnings, test.warning) || test.warning == "" && warnings != "" {
			t.Errorf("%s:\n got %s, %s\nwant %s, %s", test.name, got, warnings, test.want, test.warning)
		}
	}
}

var unreadable = []struct {
	input, want string
	options     options
}{
	{input: "", want: "holds no table"},
	{input: "n,x,y\n", want: "holds no samples"},
	{input: "n,x,y\na,0,0\n", want: "no sample is left"},
	{input: "n,x,y\na,1,1\nb,1,1\na,2,2\n", want: `line 4: the sample "a" is also on line 2`},
	{input: "n,x,y\na,1,1\nb,1\nc,1,1\n", want: "line 3: the row has 2 fields, but line 1 has 3"},
	{input: "n\tx\ty\na\t1\t1\nb\t1\t1\t1\n", want: "line 3: the row has 4 fields"},
	{input: "n\tx\ty\na\t1\t1\nb\t1", want: "line 3: the row has 2 fields, but line 1 has 3; the file may be cut short"},
	{input: "n,x,y\na,1,1\n,1,2\n", want: "line 3: the sample has no name"},
	{input: "a,1,1,2\nb,1,2,2\n", want: `line 1: two columns are named "1"`},
	{input: "sample\ta\tb\na\t0\t3\nb\t3\t0\n", want: "line 1: this is a distance matrix"},
	{input: "id,ST\na,1\n", want: "no column is a locus"},
	{input: "name,x\na,1\n", want: `--id "namr" is not among the columns; did you mean "name"?`, options: options{ID: "namr"}},
	{input: "n,x\na,1\n", want: `lacks 1 name of --loci: "q"`, options: options{Loci: []string{"q", "x"}}},
	{input: "#GeneId,a,a\nx,1,1\n", want: `line 1: two columns name the sample "a"`},
	{input: "a\ts\t1\tx(1)\ty(2)\nb\tt\t1\tp(1)\tq(2)\n", want: "line 2: \"p(1)\" stands where line 1 has the locus \"x\""},
	{input: ">a\nACGT\n>b\nAC", want: `line 3: the sequence "b" has 2 letters`},
	{input: ">a\nA\n>a\nC\n", want: `line 3: the sample "a" is also on line 1`},
	{input: ">a\n", want: "line 1: the sequence \"a\" is empty"},
	{input: "PK\x03\x04 and no more", want: "cut short or damaged"},
}

func TestErrors(t *testing.T) {
	for _, test := range unreadable {
		_, err := profile.Read(strings.NewReader(test.input), test.options)
		if _, ok := errors.AsType[*profile.ParseError](err); !ok || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%q:\n got %v\nwant %s", test.input, err, test.want)
		}
	}
}

func workbook(t testing.TB, rows ...[]any) []byte {
	t.Helper()
	book := excelize.NewFile()
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	buffer, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

func TestWorkbook(t *testing.T) {
	data := workbook(t, []any{"A title"}, nil, []any{"Sample ID", "x", "y", "z"}, []any{"a", 1, 2.0}, []any{"b", "1", "? (failed)", 31})
	if table, err := profile.Read(bytes.NewReader(data), options{}); err != nil || describe(table) != clean {
		t.Errorf("got %v", err)
	}
	for length := 4; length < len(data); length += 97 {
		if _, err := profile.Read(bytes.NewReader(data[:length]), options{}); err == nil {
			t.Errorf("the first %d bytes were read", length)
		}
	}
	_, err := profile.Read(bytes.NewReader(workbook(t, []any{"n", "x"}, []any{"a", 1}, nil, []any{"a", 2})), options{})
	if err == nil || !strings.Contains(err.Error(), "line 4: the sample \"a\" is also on line 2") {
		t.Errorf("got %v", err)
	}
}

func TestLargeTables(t *testing.T) {
	t.Parallel()
	for _, shape := range [][2]int{{70_000, 2}, {3, 60_000}} {
		var text strings.Builder
		for sample := range shape[0] + 1 {
			fmt.Fprint(&text, "s", sample)
			for locus := range shape[1] {
				if sample == 0 {
					fmt.Fprint(&text, "\tlocus", locus)
				} else {
					fmt.Fprint(&text, "\t", sample*4096+locus)
				}
			}
			text.WriteString("\n")
		}
		table, err := profile.Read(strings.NewReader(text.String()), options{})
		if err != nil || table.Len() != shape[0] || table.Allele(shape[0]-1, shape[1]-1) != fmt.Sprint(shape[0]*4096+shape[1]-1) {
			t.Errorf("%v: %v", shape, err)
		}
	}
}

func TestMetadata(t *testing.T) {
	const table = "Study of 2026\nno;isolate;country\n1;a;Perú\n2;b.fasta;Chile\n"
	for _, data := range [][]byte{[]byte(table), workbook(t, []any{"no", "isolate", "country"}, []any{1, "a", "Perú"}, []any{2, "b.fasta"})} {
		m, err := profile.ReadMetadata(bytes.NewReader(data), []string{"a", "b.fa"}, profile.MetadataOptions{})
		if err != nil {
			t.Fatal(err)
		}
		want := `[no country] [1 Perú] [ ] [1 sample has no metadata: "b.fa" (nearest: "b.fasta") 1 row names no sample: "b.fasta" (nearest: "b.fa")]`
		if got := fmt.Sprint(m.Columns(), m.Values("a"), m.Values("b.fa"), m.Warnings()); got != want {
			t.Error(got)
		}
	}
	if _, err := profile.ReadMetadata(strings.NewReader("id,c\na,1\na,2\n"), []string{"a"}, profile.MetadataOptions{}); err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, test := range readable {
		f.Add(test.input, false)
	}
	for _, test := range unreadable {
		f.Add(test.input, true)
	}
	f.Add(string(workbook(f, []any{"n", "x"}, []any{"a", 1})), false)
	f.Fuzz(func(t *testing.T, input string, transpose bool) {
		read := func(o options) string {
			o.Transpose = transpose
			table, err := profile.Read(strings.NewReader(input), o)
			if _, typed := errors.AsType[*profile.ParseError](err); err != nil && !typed {
				t.Fatalf("untyped error %v", err)
			} else if err != nil {
				return err.Error()
			}
			return describe(table)
		}
		// A code that no cell can be keeps rows off the shortcut, and must change nothing.
		if fast, slow := read(options{}), read(options{MissingCodes: []string{"\x00"}}); fast != slow {
			t.Fatalf("%s\n%s", fast, slow)
		}
		if m, err := profile.ReadMetadata(strings.NewReader(input), []string{"a"}, profile.MetadataOptions{}); err == nil && len(m.Values("a")) != len(m.Columns()) {
			t.Fatal("the metadata is ragged")
		}
	})
}

func ExampleRead() {
	file := strings.NewReader("FILE\tST\tabcZ.fasta\tadk.fasta\nisolate1\t19\tINF-31\tPLOT3\n")
	table, err := profile.Read(file, profile.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s has %q at %s and %q at %s; set aside: %v\n",
		table.Name(0), table.Allele(0, 0), table.Locus(0), table.Allele(0, 1), table.Locus(1), table.SetAside())
	// Output: isolate1 has "31" at abcZ and "" at adk; set aside: [ST]
}
