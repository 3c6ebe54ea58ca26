package results

import "runtime/debug"

// released is set by the linker in the programs that cmd/release builds.
var released string

// Version is a release's version, or else this module's as the Go tool stamped it, which names the commit when built from a clone.
func Version() string {
	if released != "" {
		return released
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == "github.com/evacsim/evacsim" && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "devel"
}
