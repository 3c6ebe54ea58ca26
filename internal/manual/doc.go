// Package manual has only tests. They take every example from README.md and docs/, and run it on a tiny town.
//
// A new example needs no change here unless it names a new file (add it to testdata/files.txtar), starts with a new
// program (see commands_test.go), or is slow (see reductions there). A block that only shows output is fenced as text.
// One that follows the words "save this as `NAME`:" becomes that file, for the rest of its page.
package manual
