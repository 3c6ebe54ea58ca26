package outline

import (
	"os"
	"strconv"
)

func Env(k string, d float64) float64 {
	if v, e := strconv.ParseFloat(os.Getenv(k), 64); e == nil {
		return v
	}
	return d
}

var capf = Env("CAP", 1)
