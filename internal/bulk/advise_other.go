//go:build !linux

package bulk

func adviseHugePages(uintptr, int) {}

func prefault(uintptr, int) {}
