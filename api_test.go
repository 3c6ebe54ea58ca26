package evacsim_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// api has a line for each exported name, field and method.
type api struct {
	*testing.T
	lines []string
}

func (a *api) add(name *ast.Ident, format string, args ...any) {
	if name.IsExported() {
		a.lines = append(a.lines, strings.TrimSpace(fmt.Sprintf(format, args...)))
	}
}

func (a *api) addFunc(f *ast.FuncDecl) {
	signature := f.Name.Name + strings.TrimPrefix(types.ExprString(f.Type), "func")
	if f.Recv == nil {
		a.add(f.Name, "func %s", signature)
	} else if receiver := types.ExprString(f.Recv.List[0].Type); ast.IsExported(strings.TrimPrefix(receiver, "*")) {
		a.add(f.Name, "func (%s) %s", receiver, signature)
	}
}

func (a *api) addType(spec *ast.TypeSpec) {
	structure, isStruct := spec.Type.(*ast.StructType)
	if !isStruct || !spec.Name.IsExported() {
		a.add(spec.Name, "type %s %s", spec.Name, types.ExprString(spec.Type))
		return
	}
	a.add(spec.Name, "type %s struct", spec.Name)
	canGrow := false
	for _, field := range structure.Fields.List {
		if field.Names == nil {
			a.Errorf("%s embeds %s, and so exports its methods", spec.Name, types.ExprString(field.Type))
		}
		for _, name := range field.Names {
			canGrow = canGrow || !name.IsExported()
			a.add(name, "type %s struct: %s %s", spec.Name, name, types.ExprString(field.Type))
		}
	}
	if !canGrow {
		a.Errorf("a new field in %s would break programs that list its fields without names; give it a growable", spec.Name)
	}
}

func (a *api) addValues(kind token.Token, spec *ast.ValueSpec) {
	for i, name := range spec.Names {
		declared := kind.String() + " " + name.Name
		if spec.Type != nil {
			declared += " " + types.ExprString(spec.Type)
		}
		if i < len(spec.Values) {
			declared += " = " + types.ExprString(spec.Values[i])
		}
		a.add(name, "%s", declared)
	}
}

// Each line of testdata/api.txt is promised for good. Lines may be added, and never changed or removed.
func TestTheExportedAPIIsAsPromised(t *testing.T) {
	a := api{T: t}
	paths, _ := filepath.Glob("*.go")
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			switch d := declaration.(type) {
			case *ast.FuncDecl:
				a.addFunc(d)
			case *ast.GenDecl:
				for _, spec := range d.Specs {
					switch s := spec.(type) {
					case *ast.TypeSpec:
						a.addType(s)
					case *ast.ValueSpec:
						a.addValues(d.Tok, s)
					}
				}
			}
		}
	}
	listing, err := os.ReadFile(filepath.Join("testdata", "api.txt"))
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(listing), func(r rune) bool { return r == '\r' || r == '\n' })
	for _, line := range promised {
		if !slices.Contains(a.lines, line) {
			t.Errorf("programs may rely on this, which is gone or changed: %s", line)
		}
	}
	for _, line := range a.lines {
		if !slices.Contains(promised, line) {
			t.Errorf("unexport this, or promise it in testdata/api.txt: %s", line)
		}
		for _, qualifier := range regexp.MustCompile(`\b\w+\.[A-Z]`).FindAllString(line, -1) {
			if name, _, _ := strings.Cut(qualifier, "."); name != "time" && name != "context" {
				t.Errorf("this exposes the package %s: %s", name, line)
			}
		}
	}
}
