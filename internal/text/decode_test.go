package text

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestOnlyWhatIsNotUTF8IsGuessed(t *testing.T) {
	decoded, guessed, ok := DecodeOrGuess([]byte("\ufeffŁódź,1\r\n2,Ca\xf1on City\rrâlü-teçsöfä \x80"))
	if decoded != "Łódź,1\n2,Cañon City\nrâlü-teçsöfä €" || guessed != "Cañon" || !ok {
		t.Errorf("got %q, %q, %v", decoded, guessed, ok)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"避難所,1\n", "Ca\xf1on\r\n", "\xff\xfea\x00\x00\xd8", "a\x00,\x00b\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		decoded, ok := Decode([]byte(content))
		if ok && (!utf8.ValidString(decoded) || strings.ContainsAny(decoded, "\r\x00")) {
			t.Fatalf("got %q", decoded)
		}
		if !ok || !utf8.ValidString(content) || strings.Contains(content, "\x00") {
			return
		}
		for _, wide := range []func(string) (string, error){
			unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
			utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String,
		} {
			encoded, _ := wide(content)
			if again, _ := Decode([]byte(encoded)); again != decoded {
				t.Fatalf("%q gives %q, and its UTF-8 gives %q", encoded, again, decoded)
			}
		}
	})
}
