//go:build amd64 || arm64

package meso

import "unsafe"

// fetchLines starts to load two values into the cache, given the offsets of their last bytes, and does not wait.
// Go has no such instruction of its own. It changes nothing, and cannot fault.
//
//go:noescape
func fetchLines(a unsafe.Pointer, lastA uintptr, b unsafe.Pointer, lastB uintptr)
