package solver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

// CBC runs in the folder of these files, so that no path of the user's reaches its command line.
const (
	modelFile    = "model.mps"
	startFile    = "start.txt"
	warmFile     = "warm.bas"
	basisFile    = "final.bas"
	verdictFile  = "solution.txt"
	solutionFile = "solution.bin"
)

// prepare writes CBC's input and returns its arguments, which it carries out in order.
func (a attempt) prepare(ctx context.Context, dir string) ([]string, error) {
	f, err := os.Create(filepath.Join(dir, modelFile))
	if err != nil {
		return nil, err
	}
	if err := errors.Join(a.model.writeMPS(f, false, a.Relax), f.Close()); err != nil {
		return nil, err
	}
	args := []string{modelFile}
	if deadline, ok := ctx.Deadline(); ok {
		args = append(args, "-timeMode", "elapsed", "-seconds", number(max(time.Until(deadline).Seconds(), 0.001)))
	}
	commands := a.integerCommands
	if a.Relax {
		commands = a.linearCommands
	}
	more, err := commands(dir)
	return append(append(args, more...), "-solution", verdictFile, "-saveSolution", solutionFile), err
}

func (a attempt) linearCommands(dir string) (args []string, err error) {
	vars, rows := a.model.Size()
	switch {
	case a.plain:
		args = []string{"-presolve", "off", "-scaling", "off", "-primalSimplex"}
	case a.Warm != nil && a.Warm.file != nil && a.Warm.vars <= vars && a.Warm.rows <= rows:
		err = os.WriteFile(filepath.Join(dir, warmFile), a.Warm.file, 0o600)
		// New variables leave a basis feasible, and new rows or limits leave it dual feasible.
		method := "-dualSimplex"
		if vars > a.Warm.vars {
			method = "-primalSimplex"
		}
		args = []string{"-presolve", "off", "-basisIn", warmFile, method}
	default:
		args = []string{"-initialSolve"}
	}
	return append(args, "-basisOut", basisFile), err
}

func (a attempt) integerCommands(dir string) (args []string, err error) {
	// By default CBC passes over improvements of less than 1e-5.
	args = []string{"-ratioGap", number(min(a.Gap, 1)), "-increment", "1e-9"}
	switch {
	case a.plain:
		args = append(args, "-presolve", "off", "-preprocess", "off", "-integerTolerance", "1e-9")
	case a.Start != nil:
		var start bytes.Buffer
		for i, x := range a.Start {
			fmt.Fprintf(&start, "%d x%d %s\n", i, i, number(x))
		}
		err = os.WriteFile(filepath.Join(dir, startFile), start.Bytes(), 0o600)
		// Preprocessing can fix variables against the start, which CBC then drops.
		args = append(args, "-preprocess", "off", "-mipStart", startFile)
	}
	return append(args, "-solve"), err
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
