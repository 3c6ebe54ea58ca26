package geodata

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/evacsim/evacsim/internal/text"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
)

// codePage is the encoding of a dBASE table.
type codePage struct {
	decoder *encoding.Decoder
	guessed func() // is called for text that needs the decoder, if nothing names that
	certain bool   // a .cpg file names it; the table's own header is often wrong about UTF-8
}

// languageDrivers gives the code pages for a byte of a table's header, where they are not Windows-1252.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950", 0x64: "852", 0x65: "866", 0x66: "865",
	0x78: "950", 0x79: "949", 0x7a: "936", 0x7b: "932", 0x7c: "874", 0x7d: "1255", 0x7e: "1256",
	0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

func (l *Layer) readCodePage(f file, language byte) (codePage, error) {
	data, err := l.sidecar(f, ".cpg")
	name, _ := text.Decode(data)
	if name = strings.TrimSpace(name); name != "" {
		if named := encodingNamed(name); named != nil {
			return codePage{decoder: named.NewDecoder(), certain: true}, err
		}
		l.warn("has the unknown code page %.20q, so accented letters in its fields may be wrong", name)
	}
	if named := encodingNamed(languageDrivers[language]); named != nil {
		return codePage{decoder: named.NewDecoder()}, err
	}
	page := codePage{decoder: charmap.Windows1252.NewDecoder()}
	if western := []byte{0x03, 0x57, 0x58, 0x59}; name == "" && !slices.Contains(western, language) {
		page.guessed = func() {
			l.warnOnce("names no code page, so its fields are read as Windows-1252; if they are garbled, add a .cpg file that holds the right one, such as 1251")
		}
	}
	return page, err
}

func (l *Layer) warnOnce(message string) {
	if !slices.Contains(l.Warnings, l.Path+" "+message) {
		l.warn("%s", message)
	}
}

var (
	numberedPage = regexp.MustCompile(`^(?:ansi|oem|cp|windows)?[ _-]*(\d+)$`)
	isoPage      = regexp.MustCompile(`^(?:iso)?[ _-]*8859[ _-]*(\d+)$`)
	pageAliases  = map[string]string{
		"utf8": "utf-8", "65001": "utf-8", "sjis": "shift_jis", "932": "shift_jis", "936": "gbk", "gb2312": "gbk", "949": "euc-kr", "950": "big5",
	}
)

// encodingNamed returns nil for a name that it does not know.
func encodingNamed(name string) encoding.Encoding {
	name = strings.ToLower(name)
	if match := isoPage.FindStringSubmatch(name); match != nil {
		name = "iso-8859-" + match[1]
	} else if match := numberedPage.FindStringSubmatch(name); match != nil {
		name = match[1]
	}
	for _, spelling := range []string{cmp.Or(pageAliases[name], name), "windows-" + name, "ibm" + name} {
		if named, _ := ianaindex.IANA.Encoding(spelling); named != nil {
			return named
		}
	}
	return nil
}

func (c codePage) decode(raw []byte) string {
	if utf8.Valid(raw) && (!c.certain || utf8.RuneCount(raw) == len(raw)) {
		return string(raw)
	}
	if c.guessed != nil {
		c.guessed()
	}
	decoded, err := c.decoder.Bytes(raw)
	if err != nil {
		decoded = raw
	}
	return strings.ToValidUTF8(string(decoded), string(utf8.RuneError))
}
