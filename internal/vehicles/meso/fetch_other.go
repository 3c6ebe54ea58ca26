//go:build !amd64 && !arm64

package meso

import "unsafe"

func fetchLines(unsafe.Pointer, uintptr, unsafe.Pointer, uintptr) {}
