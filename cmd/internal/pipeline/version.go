package pipeline

import "runtime/debug"

// version is set by the release build, through the linker.
var version string

// Version returns the release, or else what the Go tool recorded of the checkout.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
